"""Tables as planners and other tools make them. The answers are model-labelled."""

from datetime import date
from fractions import Fraction

import pytest

from dcs_desktop.formats.base import FileError
from dcs_desktop.formats.tables.date_inference import AmbiguousDates
from tests.support import solved, spans, table

CHAIN = {"Dig": (0, 5), "Pour": (5, 8), "Roof": (8, 10)}


def work(contents):
    """The start and finish of each activity that is no summary, with resources ignored."""
    project = contents.project
    found = spans(solved(project, ignore_resources=True))
    return {a.name: found[a.name] for a in project.activities if a.id not in project.summaries}


def outline(contents):
    project = contents.project
    return " ".join(
        "." * depth + a.name for a, depth in zip(project.activities, project.depths, strict=True)
    )


FORMS = {
    "no headings": "1,Dig,5,\n2,Pour,3,1\n3,Roof,2,2",
    "no headings or ids": "Dig,5 days,\nPour,3 days,Dig\nRoof,2 days,Pour",
    "no headings, dates": "Dig,2027-03-01,2027-03-05\nPour,2027-03-08,2027-03-10\nRoof,2027-03-11,2027-03-12",
    "blank headings": ",,Duration,Predecessors\nx1,Dig,5,\nx2,Pour,3,x1\nx3,Roof,2,x2",
    "unknown language": "Tunnus;Tehtävä;Kesto;Edeltäjät\n10;Dig;5;\n20;Pour;3;10\n30;Roof;2;20",
    "unknown dates": "Plan for the yard\n\nMitä,Alkaa,Päättyy\nDig,1.3.2027,5.3.2027\nPour,8.3.2027,10.3.2027\nRoof,11.3.2027,12.3.2027",
    "russian": "Ид;Название задачи;Длительность;Предшественники\n1;Dig;5 дней;\n2;Pour;3 дня;1\n3;Roof;2 дня;2",
    "chinese": "序号,任务名称,工期,前置任务\n1,Dig,5 个工作日,\n2,Pour,3天,1\n3,Roof,2天,2",
    "textbook": "Activity,Description,Immediate Predecessor(s),Time (days)\nA,Dig,—,5\nB,Pour,A,3\nC,Roof,A and B,2",
    "three estimates": "Task,Optimistic,Most likely,Pessimistic,Preceded by\nDig,2,5,8,\nPour,1,3,9,Dig\nRoof,2,2,2,Pour",
    "several link columns": "ID,Task,Days,Predecessor 1,Predecessor 2\n1,Dig,5,,\n2,Pour,3,Task 1,\n3,Roof,2,1,#2",
    "links by WBS": "ID,WBS,Task,Days,Predecessors\n7,1.1,Dig,5,\n8,1.2,Pour,3,1.1\n9,2.1,Roof,2,1.2",
    "titles are not counted": "Task,Days,After\nGround,,\nDig,5,\nPour,3,1\nShell,,\nRoof,2,2",
    "two heading rows": "Task,Planned,,Actual,\n,Start,Finish,Start,Finish\nDig,2027-03-01,2027-03-05,,\nPour,2027-03-08,2027-03-10,,\nRoof,2027-03-11,2027-03-12,,",
    "periods": "ACTIVITY,PLAN START,PLAN DURATION,1,2,3,4,5\nDig,1,5\nPour,6,3\nRoof,9,2",
    "marks only": "Task,1,2,3,4,5,6,7,8,9,10\nDig,x,x,x,x,x\nPour,,,,,,x,x,x\nRoof,,,,,,,,,x,x",
    "no years": "Schedule 2027\nTask,Start,End\nDig,1-Mar,5-Mar\nPour,8-Mar,10-Mar\nRoof,11-Mar,12-Mar",
    "hours are effort": "Task,Start,End,Hours\nDig,46447,46451,7\nPour,46454,46456,7\nRoof,46457,46458,7",
    "words for durations": "Task,Duration,Depends on\nDig,5 working days,None\nPour,2-3 days,Dig\nRoof,2 day(s),Pour",
    "smartsheet": "Task Name,Duration,Start,Finish,Predecessors,Assigned To,% Complete,Status\nDig,5d,03/01/27,03/05/27,,a@b.org,,New\nPour,3d,03/08/27,03/10/27,1,,,\nRoof,2d,03/11/27,03/12/27,2,,,",
    "asana": "Task ID,Created At,Completed At,Name,Section/Column,Assignee,Assignee Email,Start Date,Due Date,Parent task,Blocked By (Dependencies),Blocking (Dependencies)\n"
    "1201,2027-01-04,,Dig,To do,Ann,a@b.org,2027-03-01,2027-03-05,,,Pour\n1202,2027-01-04,,Pour,To do,,,2027-03-08,2027-03-10,,Dig,\n1203,2027-01-04,,Roof,To do,,,2027-03-11,2027-03-12,,,",
    "jira": "Summary,Issue key,Issue id,Issue Type,Status,Priority,Assignee,Created,Original Estimate,Inward issue link (Blocks),Inward issue link (Blocks),Parent\n"
    "Dig,Y-1,10001,Task,To Do,Major,Ann,04/Jan/27 9:00 AM,144000,,,10000\nPour,Y-2,10002,Task,To Do,Minor,,04/Jan/27 9:00 AM,86400,Y-1,,\nRoof,Y-3,10003,Task,To Do,Minor,,04/Jan/27 9:00 AM,57600,Y-1,Y-2,",
    "p6": "task_code,status_code,wbs_id,task_name,target_drtn_hr_cnt,start_date,end_date\nActivity ID,Activity Status,WBS Code,Activity Name,Original Duration(h),(*)Start,(*)Finish\n"
    "A10,Not Started,Y.1,Dig,40,2027-03-01 08:00,2027-03-05 17:00\nA20,Not Started,Y.1.1,Pour,24,2027-03-08 08:00,2027-03-10 17:00\nA30,Not Started,Y.1.1,Roof,16,2027-03-11 08:00,2027-03-12 17:00",
    "labels in names": "Task,Days,Dependencies\nStep 1: Ground,,\nDig,5,\nStep 2: Shell,,\nPour,3,Step 1\nRoof,2,Pour",
    "link type and lag": "Id,Task,Days,Predecessor,Relationship,Lag\n1,Dig,5,,,0\n2,Pour,3,1,Start to Start,5\n3,Roof,2,\"1,2\",\"FS, FF\",2",
    "table of links": "Task,Days\nDig,5\nPour,3\nRoof,2\n\nPredecessor,Successor,Type,Lag\nDig,Pour,FS,0\nPour,Roof,SS,3",
    "constraints": "Task,Duration,Start,Constraint Type,Constraint Date\nDig,5,2027-03-01,As Soon As Possible,NA\nPour,3,,Start No Earlier Than,2027-03-08\nRoof,2,,Finish On,2027-03-12",
    "markdown": "| Task | Duration | Depends on |\n|---|---|---|\n| Dig | 1w | |\n| Pour | 3d | Dig |\n| Roof | 2d | Pour |",
    "unit in a second row": "Task,Duration,After\n,(hours),\nDig,40,\nPour,24,Dig\nRoof,16,Pour",
    "a first row without digits in front": 'Task,Start,End,Status\nDig,"March 1, 2027","March 5, 2027",Done\nPour,8 March 2027,10 March 2027,\nRoof,Mar 11th 2027,Mar 12th 2027,',
    "ranges of dates": "Task,When\nDig,1 Mar 2027 - 5 Mar 2027\nPour,8 Mar 2027 - 10 Mar 2027\nRoof,11 Mar 2027 to 12 Mar 2027",
    "weekdays give the order": "Task,Start,End\nDig,Mon 3/1/27,Fri 3/5/27\nPour,Mon 3/8/27,Wed 3/10/27\nRoof,Thu 3/11/27,Fri 3/12/27",
    "a, m and b": "Task,Predecessors,a,m,b\nDig,,2,5,8\nPour,Dig,1,3,9\nRoof,Pour,2,2,2",
    "arrows": "Code,Name,Days\n1-2,Dig,5\n2-3,Pour,3\n3-4,Roof,2",
    "only a finish": "Task,Days,Start,Finish\nDig,5,2027-03-01,2027-03-05\nPour,3,,2027-03-10\nRoof,2,,2027-03-12",
    "numbered days": "ID,Task,Start Day,Finish Day,Duration\n1,Dig,1,5,5\n2,Pour,6,8,3\n3,Roof,9,10,2",
    "inactive": "ID,Active,Task Mode,Name,Duration,Predecessors\n1,Yes,Auto,Dig,5 days,\n2,No,Auto,Wait,9 days,1\n3,Yes,Auto,Pour,3 days,1;2\n4,,,,,\n5,Yes,Auto,Roof,2 days,3",
    "unit in camel case": "TaskID,TaskName,DurationHours,DependsOn\n1,Dig,40,\n2,Pour,24,1\n3,Roof,16,2",
    "best and worst cases": "task,predecessorIDs,bestCaseHours,expectedHours,worstCaseHours\nDig,,8,40,99\nPour,Dig,8,24,99\nRoof,Pour,8,16,99",
    "a column of units": "Task,Duration,Unit,After\nDig,1,week,\nPour,24,hours,Dig\nRoof,2,,Pour",
    "null and nan": "Task,Start,Duration,Dependencies\nDig,null,5,nan\nPour,null,3,Dig\nRoof,NULL,2,Pour",
    "lists in brackets": 'id,name,days,deps\nA,Dig,5,[]\nB,Pour,3,[\'A\']\nC,Roof,2,"[\'A\', \'B\']"',
    "a link to minus one": 'id,name,days,predecessors\n0,Dig,5,-1\n1,Pour,3,0\n2,Roof,2,"(0, 1)"',
    "dotted ids that follow one another": "Id,Task,Days,After\n1,Dig,5,\n1.1,Pour,3,1\n1.1.1,Roof,2,1.1",
    "links without quotation marks": "Id,Task,Days,Predecessors\nA,Dig,5,\nB,Pour,3,A\nC,Roof,2,A,B",
    "notes without quotation marks": "Task,Days,After,Notes\nDig,5,,By hand, with care\nPour,3,Dig,\nRoof,2,Pour,",
    "links that run on without headings": "Dig,5\nPour,3,Dig\nRoof,2,Dig,Pour",
    "durations that were never set": "Task,Start,End,Duration\nDig,2027-03-01,2027-03-05,0\nPour,2027-03-08,2027-03-10,0\nRoof,2027-03-11,2027-03-12,0",
    "a worked exercise": "Task,Days,After,Earliest Start,Earliest Finish,Slack\nDig,5,,1,6,0\nPour,3,Dig,6,9,0\nRoof,2,Pour,9,11,0",
    "arrows in two columns": "From,To,Activity,Duration\n1,2,Dig,5\n2,3,Pour,3\n3,4,Roof,2",
    "arrows between nodes": "Activity,Start node,End node,Days\nDig,1,2,5\nPour,2,3,3\nRoof,3,4,2",
    "from and to as days": "From,To,Activity,Duration\n0,5,Dig,5\n5,8,Pour,3\n8,10,Roof,2",
    "a remark in the grid": "Task,1,2,3,4,5,6,7,8,9,10\nDig,x,x,x,x,x,,,,by hand\nPour,,,,,,x,x,x\nRoof,,,,,,,,,x,x",
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_one_chain_as_others_write_it(form):
    assert work(table(FORMS[form])) == CHAIN


def test_a_gantt_template():
    contents = table("""
        ,Project name:,Yard
        ,Project start:,"Mon, 3/1/2027",,,,,,1 Mar 2027
        ,Display week:,1,,,,,,1,2,3,4,5
        ,TASK,ASSIGNED TO,PROGRESS,START,END,,DAYS,M,T,W,T,F
        Do not delete this row.
        ,Ground,,,,,,
        ,Dig,Ann,0%,3/1/27,3/5/27,,5,x,x,x,x,x
        ,Pour,Bob,,3/8/27,3/10/27,,3
        ,Task 3,,,date,date,,
        ,Shell
        ,Roof,,,3/11/27,3/12/27,,2
        ,,,,,,,0
        ,Insert new rows ABOVE this one
    """)
    assert outline(contents) == "Ground .Dig .Pour .Task 3 Shell .Roof"
    assert (work(contents), contents.project.name) == (CHAIN | {"Task 3": (0, 0)}, "Yard")
    assert contents.project.custom_titles == []


def test_groups_with_headings_of_their_own():
    contents = table("""
        Yard board
        Ground
        Name,Person,Status,Timeline - Start,Timeline - End
        Dig,Ann,Done,2027-03-01,2027-03-05
        Pour,Bob,,2027-03-08,2027-03-10
        ,,,2027-03-01,2027-03-10

        Shell
        Name,Person,Status,Timeline - Start,Timeline - End
        Roof,Ann,,2027-03-11,2027-03-12
    """)
    assert (outline(contents), work(contents)) == ("Ground .Dig .Pour Shell .Roof", CHAIN)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Id,Task,Days\nGround works,,\n1,Dig,5\nShell,,\n2,Roof,1", "Ground works .Dig Shell .Roof"),
        ("Task,Days\nHouse,\nGround,\nDig,5\nShell,\nRoof,1\nPrepared by Ann,", "House .Ground ..Dig .Shell ..Roof"),
        ("Task,,Days\nGround,,9\n,Dig,5\nRoof,,1", "Ground .Dig Roof"),
        ("Task,Days,After\nBegin,,\nDig,5,Begin\nHandover,,Dig", "Begin Dig Handover"),
        ("Task,Start,End\nPhase 1,46447,46456\nDig,46447,46451\nPour,46454,46456", "Phase 1 .Dig .Pour"),
        ("Task,Start,End\nPhase 1,46447,46448\nDig,46447,46451", "Phase 1 Dig"),
        ("Phase,Task,Days\nBegin,,1\nGround,,5\n,Dig,5", "Begin Ground .Dig"),
        ("Task,Days\n(Stage one),\nSetup 1,5", "(Stage one) .Setup 1"),
        ("Task,Days,Level\nDig,1,3\nPour,1,1\nRoof,1,7", "Dig Pour Roof"),
    ],
)  # fmt: skip
def test_sections(text, expected):
    assert outline(table(text)) == expected


def test_a_run_of_letters_is_no_link_type_in_another_language():
    rows = "".join(f"{letter},1,\n" for letter in "ACF")
    links = table(f"Code,Days,Predecessors\n{rows}G,1,ACF\nH,1,AFF").project.links
    assert [link.predecessor + link.type for link in links] == ["AFS", "CFS", "FFS", "AFF"]


def test_a_name_with_a_comma_can_be_linked_to():
    contents = table('Name,Days,Blocked by\n"Dig, deep",5,\nOrder,1,\nPour,3,"Dig, deep, Order"')
    assert [link.predecessor for link in contents.project.links] == ["1", "2"]


def test_a_number_that_lost_its_zero_is_no_second_use_of_an_id():
    rows = "".join(f"1.{n},T{n},1,\n" for n in (*range(1, 10), 1))
    assert table(f"Id,Name,Days,After\n{rows}2.1,End,1,1.10").project.links[0].predecessor == "1.10"


@pytest.mark.parametrize(
    ("text", "capacities"),
    [
        ("Task,Days,Workers,R2,Labour cost,Area\nA,1,2,1,500,30", {"Workers": 2, "R2": 1}),
        ("Task,Days,Resources\nA,1,3", {"Resources": 3}),
        ("Task,Days,Pump (max 4),Area\nA,1,2,30", {"Pump": 4}),
        ("Task,Days,Pump,Area\nA,1,2,30\nAvailable,,5,", {"Pump": 5}),
        ("Task,Days,Pump,Area\nA,1,2,30\n\nResource,Capacity\nPump,3", {"Pump": 3}),
    ],
)
def test_numbers_are_a_resource_only_if_something_says_so(text, capacities):
    assert {each.name: each.capacity for each in table(text).project.resources} == capacities


def test_people_who_share_a_cell_or_are_spelled_two_ways():
    project = table(
        "Task,Days,Who\nA,1,Ann\nB,1,Ann & Bob\nC,1,TBD\nD,1,R & D\nE,1,Ａｎｎ\nF,1,Ann."
    ).project
    assert [each.name for each in project.resources] == ["Ann", "Bob", "R & D"]


@pytest.mark.parametrize(
    ("cells", "span"), [("Week 2,Week 3", (5, 15)), ("Mar 2027,Apr 2027", (0, 45))]
)
def test_whole_weeks_and_months(cells, span):
    assert work(table(f"Task,Start,End\nDig,{cells}"))["Dig"] == span


def test_the_planner_can_say_so_too():
    project = table("Task,Days,Pump\nA,1,2", capacities={"pump": Fraction(2)}).project
    assert project["1"].demands == {"Pump": 2}


def test_other_columns_are_custom_fields():
    project = table("""
        Task,Days,Priority,Milestone,Area,Area,,Dependencies,Resume
        Dig,1,P1,Gate 1,007,,x,Permit from the city,to follow
        Pour,1,High,,,North,,,
    """).project
    assert project["1"].custom == {
        "Priority": "P1", "Milestone": "Gate 1", "Area": "007", "Column 7": "x",
        "Dependencies": "Permit from the city", "Resume": "to follow",
    }  # fmt: skip
    assert project["2"].custom == {"Priority": "High", "Area (2)": "North"}


@pytest.mark.parametrize(("cells", "priority"), [(("High", "700"), 600), (("1", "2"), 500)])
def test_ranks_are_not_taken_for_priorities(cells, priority):
    project = table("Task,Days,Priority\nA,1,{}\nB,1,{}".format(*cells)).project
    assert project["1"].priority == priority


def test_work_at_a_weekend_keeps_its_dates():
    project = table("Task,Start,End\nA,2027-03-05,2027-03-05\nB,2027-03-06,2027-03-07").project
    assert solved(project).dates(1) == (date(2027, 3, 6), date(2027, 3, 7))


def test_dates_without_a_year_pass_into_the_next():
    project = table(
        "Plan 2027\nTask,Start,End\nA,Dec 20,Jan 7\nB,Dec 27,Dec 28\nC,Jan 10,Jan 11"
    ).project
    assert [solved(project).dates(row)[1] for row in range(3)] == [
        date(2028, 1, 7), date(2027, 12, 28), date(2028, 1, 11),
    ]  # fmt: skip


def test_a_start_that_is_kept_is_not_guessed():
    with pytest.raises(AmbiguousDates):
        table("Task,Days,Start\nA,1,1/1/27\nB,1,2/3/27")


def test_the_report_has_one_note_for_each_cause():
    rows = "".join(f"T{n},2027-03-01,2027-03-02,X{n}\n" for n in range(50))
    notes = table(f"Task,Start,End,Resources\n{rows}").notes
    assert len(notes) == 3
    assert notes[1].startswith('It has no duration, so its dates give one (50 rows): Row 2, "T0";')
    assert len(notes[2].subjects) == 50


def test_dates_that_the_links_do_not_give_are_reported():
    notes = table("Task,Days,After,Start\nA,1,,2027-03-01\nB,1,A,2027-03-04").notes
    assert 'Row 3, "B" (2 Mar 2027, not 4 Mar 2027)' in notes[-1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Task,Days,Resources\nA,1,#N/A", "error #N/A"),
        ("Task,Days,After\nA,1,#BEZUG!", "error #BEZUG!"),
        ("Task,Start,End\nA,2027-03-01,#VALUE!\nB,2027-03-01,2027-03-01", "error #VALUE!"),
        ("Task,Start,End\nA,2027-03-09,2027-03-01", "finish is before its start"),
        ("Task,Kesto,Miehet\nDig,2,3", '"Kesto" or "Miehet"'),
        ("Task,Start Time,End Time\nTalk,08:00,09:30", "No column is known to hold the durations"),
        ("Task,W1,W2,W3,W4\nDig,,,,\nPour,,,,", "coloured cells"),
        ("Name,Duration," + ",".join(f"c{n}" for n in range(20_000)) + "\nA" + ",1" * 20_001, "20,002 columns"),
    ],
    ids=lambda text: text[:20],
)  # fmt: skip
def test_refusals_name_the_cause(text, message):
    with pytest.raises(FileError, match=message):
        table(text)


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Task,Start Month,End Month\nDig,1,2\nPour,3,3", 20),
        ("Task,Start,End\nDig,M1,M2\nPour,Month 3,M3", 20),
        ("Task,2027,,,2028\n,Oct,Nov,Dec,Jan\nDig,x,x,,\nPour,,,x,", 20),
        ("Tarea,Semana inicio,Semana fin\nDig,1,2\nPour,3,3", 5),
    ],
)
def test_numbered_periods(text, days):
    assert work(table(text)) == {"Dig": (0, 2 * days), "Pour": (2 * days, 3 * days)}


@pytest.mark.parametrize("cells", ["2027,2027", "2027-01,2027-12", "01/2027,12/2027"])
def test_whole_months_and_years(cells):
    schedule = solved(table(f"Task,Start,End\nDig,{cells}").project)
    assert schedule.dates(0) == (date(2027, 1, 1), date(2027, 12, 31))


@pytest.mark.parametrize(
    "text",
    [
        "Task,Days,Start (Days),Finish (Days),Start Date,Finish Date\nDig,5,0,5,2027-03-01,2027-03-05",
        "Task,Alkaa,Päättyy,Days,완료\nDig,2027-03-01,2027-03-05,5,100",
        "Task,Deadline\nDig,2027-03-01",
        "Prazo,Atividade\n2027-03-01,Dig",
    ],
)
def test_dates_are_not_passed_over(text):
    assert table(text).project.start == date(2027, 3, 1)


def test_a_type_can_make_a_milestone():
    text = (
        "Task,Type,Start,End\nDig,task,2027-03-01,2027-03-01\nDug,Milestone,2027-03-02,2027-03-02"
    )
    assert [each.duration for each in table(text).project.activities] == [1, 0]


def test_rows_that_span_the_next_are_sections():
    rows = ["Ground,1,10", "Dig,1,5", "Pour,8,10", "Shell,8,16", "Walls,8,12", "Roof,15,16"]
    lines = ["{},2027-03-{:0>2},2027-03-{:0>2}".format(*row.split(",")) for row in rows]
    assert outline(table("\n".join(["Task,Start,End", *lines]))) == (
        "Ground .Dig .Pour Shell .Walls .Roof"
    )
    assert outline(table("\n".join(["Task,Start,End", *lines[:3]]))) == "Ground Dig Pour"


def test_outline_numbers_in_a_column_for_each_level():
    contents = table("""
        ,,,Description,Tag,a,m,b
        1.0,,,Yard,x,9,9,9
        ,1.1,,Ground,x,9,9,9
        ,,1.1.1,Dig,y,2,5,8
        ,1.2,,Roof,z,2,2,2
    """)
    assert outline(contents) == "Yard .Ground ..Dig .Roof"
    assert work(contents) == {"Dig": (0, 5), "Roof": (0, 2)}


@pytest.mark.parametrize("heading", ["Resources", "Phase,Notes"])
def test_a_shifted_row_is_refused(heading):
    last = ",".join("Site works" for _ in heading.split(","))
    with pytest.raises(FileError, match="cells under"):
        table(f"Id,Task,Days,After,{heading}\nA,Dig,5\nB,Pour,3\nC,Roof,2,A,B,{last}")


@pytest.mark.parametrize(
    "text",
    [
        "Id,Task,Days,After\nA,Plan,1,\nB,Order,2,A\nC,  Dig,5,A",
        "Id,Task,Start,End,After\nA,Phase 1,2027-03-01,2027-03-05,\nB,Dig,2027-03-01,2027-03-05,A",
    ],
)
def test_links_can_show_that_a_row_is_no_summary(text):
    assert not table(text).project.summaries


def test_prose_names_no_resources():
    assert not table("Task,Days,Assignment\nDig,5,Dig a trench for the drains").project.resources


def test_a_linked_milestone_keeps_a_day_of_its_own():
    contents = table("""
        Task,Type,Start,End,After
        Dig,task,2027-03-01,2027-03-01,
        Dug,milestone,2027-03-01,2027-03-01,Dig
        Visit,milestone,2027-03-02,2027-03-02,Dug
    """)
    assert work(contents) == {"Dig": (0, 1), "Dug": (1, 1), "Visit": (1, 2)}


def test_an_undecided_duration_is_named_in_the_report():
    notes = table("Name,Duration\nA,3\nB,TBC\nC,2").notes
    assert any("undecided" in each and "TBC" in each for each in notes)
