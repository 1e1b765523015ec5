from dataclasses import replace
from datetime import date
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from dcs_desktop.assets import EXAMPLES
from dcs_desktop.editing import edits
from dcs_desktop.formats.base import FileError, Output, ReadOptions
from dcs_desktop.formats.registry import read_file, write_file
from dcs_desktop.formats.tables import csv, workbook
from dcs_desktop.formats.tables.daily_loads import load_table
from dcs_desktop.formats.tables.writing import schedule_tables
from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.project import Activity, Link, Project, Resource
from tests.formats.samples import ods, unzipped, zipped
from tests.support import TABLES, VERSION_1, solved, table

SOURCES = [
    VERSION_1,
    EXAMPLES["Community library"],
    EXAMPLES["Bridge deck"],
    TABLES / "formula-names.csv",
    TABLES / "decimal-comma.csv",
]
each_source = pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
TABLE_FORMS = [(csv, ","), (csv, ";"), (csv, "\t"), (workbook, "")]


def comparable(project):
    """A table holds no positions, and lists links by successor."""
    project = edits.change(project, {each: {"position": None} for each in project.rows})
    return replace(project, links=tuple(sorted(project.links, key=lambda link: link.key)))


@each_source
@pytest.mark.parametrize(("module", "separator"), TABLE_FORMS)
def test_our_tables_open_as_the_same_project(source, module, separator):
    project = read_file(source).project
    again = module.read(module.write(Output(solved(project), separator=separator)), ReadOptions())
    assert comparable(again.project) == comparable(project)
    assert again.notes == []


names = st.text("=+-@'\",;[]%#\\ é基a1.\n_x0", min_size=1, max_size=8).map(str.strip).filter(bool)


@given(
    names,
    names,
    st.sampled_from(["7", "007", "1.10", "A-1", "x;y", "=1", "1FS"]),
    st.sampled_from(TABLE_FORMS),
)
def test_any_name_comes_back_unchanged(name, resource, first_id, form):
    activities = (
        Activity(first_id, name, demands={resource: Fraction(2), "Crew": Fraction(1)}, notes=name),
        Activity("b", "Name"),
    )
    project = Project(
        name,
        activities,
        (Link(first_id, "b"),),
        (Resource(resource, Fraction(2)), Resource("Crew")),
    )
    data = form[0].write(Output(solved(project), separator=form[1]))
    assert form[0].read(data, ReadOptions()).project == project


def test_the_workbook_has_real_dates_and_the_load(tmp_path):
    write_file(
        tmp_path / "a.xlsx", Output(solved(read_file(EXAMPLES["Community library"]).project))
    )
    book = CalamineWorkbook.from_path(tmp_path / "a.xlsx")
    assert book.get_sheet_by_name("Schedule").to_python()[1][5:7] == [
        date(2027, 3, 1),
        date(2027, 3, 3),
    ]
    load = book.get_sheet_by_name("Resource load").to_python()
    assert (load[0][1], load[1][:3]) == ("Labourers", [date(2027, 3, 1), 3, 0])


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_exports_of_the_first_release_keep_their_meaning(suffix):
    contents = read_file(TABLES / f"export-version-1.{suffix}")
    assert comparable(contents.project) == comparable(read_file(VERSION_1).project)
    assert contents.project["2"].progress.actual_start == Moment(date(2027, 3, 3), 11 * 60 + 45)
    assert contents.notes == []


def exported(text):
    """The tables of a CSV text's export, by title."""
    return schedule_tables(solved(table(text).project))


def results(text):
    headings, *rows = exported(text)["Schedule"]
    return dict(zip(headings, map(list, zip(*rows, strict=True)), strict=True))


def test_a_plain_project_gets_nothing_new():
    tables = exported("""
        Name,Duration,Predecessors
        A,2,
        B,1,A

        Setting,Value,Note
        Start date,2027-03-01
        Hours a day,7.5
        Holiday,2027-03-02,Fair
    """)
    assert list(tables) == ["Schedule", "Settings"]
    assert ",".join(tables["Schedule"][0]) == (
        "Id,Name,Duration,Predecessors,Resources,Start,Finish,Start day,Finish day,Float,Driving,Why"
    )
    assert tables["Settings"][1:] == [
        ["Start date", date(2027, 3, 1), None],
        ["Working week", "Mon Tue Wed Thu Fri", None],
        ["Hours a day", 7.5, None],
        ["Holiday", date(2027, 3, 2), "Fair"],
    ]


def test_floats_late_dates_and_times():
    found = results(
        "Name,Duration,Predecessors,Start\nA,5,,2027-03-01\nB,4h,,\nC,1.5,B,\nEnd,0,A;C,"
    )
    assert (found["Float"], found["Free float"]) == ([0, 3, 3, 0], [0, 0, 3, 0])
    assert [day.day for day in found["Late start"]] == [1, 4, 4, 5]
    assert [day.day for day in found["Late finish"]] == [5, 4, 5, 5]
    assert found["Start time"] == ["08:00", "08:00", "13:00", "17:00"]
    assert found["Finish time"] == ["17:00", "12:00", "17:00", "17:00"]


def test_what_is_missed_is_measured():
    found = results("Name,Duration,Predecessors,Pinned start,Deadline\nA,3,,,1\nB,1,A,2,")
    assert found["Days late"] == [2, None]
    assert found["Missed"][0] == "Misses its deadline by 2 days."
    assert found["Missed"][1].startswith("Misses its pin by 1 day")


def test_the_load_follows_calendars_leave_and_partial_demands():
    project = table("""
        Name,Duration,Predecessors,Resources,Calendar,Start
        Dig,3,,Ann;Crane[1 for 1d after 2d],,2027-03-02
        Pump,1,Dig,Crane[0.5],Seven days,
        Tidy,1,Pump,Ann,,

        Resource,Capacity,Leave
        Ann,1,2027-03-03
        Crane,1,
    """).project
    assert [(day.day, *used) for day, *used in load_table(solved(project))[1:]] == [
        (2, 1, 0), (3, 0, 0), (4, 1, 0), (5, 1, 1), (6, 0, 0.5), (8, 1, 0),
    ]  # fmt: skip


def test_the_load_of_an_undated_project_is_by_working_day():
    project = table("Name,Duration,Predecessors,Resources\nA,1.5,,X[2]\nB,1,A,X").project
    assert load_table(solved(project))[1:] == [[0, 2], [1, 2], [2, 1]]


def test_ods_with_its_usual_empty_filler():
    filler = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    data = ods(
        [["Id", "Name", "Duration", "Predecessors"], [1, "Dig", 2.5, ""], [2, "Pour", "4h", 1]],
        filler,
    )
    assert solved(workbook.read(data, ReadOptions()).project).makespan == 3


def test_a_workbook_that_unpacks_huge_is_refused():
    parts = unzipped(workbook.write(Output(solved(read_file(TABLES / "plain.csv").project))))
    sheet = "xl/worksheets/sheet1.xml"
    far_cell = parts[sheet].replace(
        b"</sheetData>", b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    )
    repeated = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="9999"/></table:table-row>'
    for data in (
        zipped({**parts, "pad": bytes(200_000_001)}),
        zipped({**parts, sheet: far_cell}),
        ods([], repeated),
    ):
        with pytest.raises(FileError, match="limit of 200 MB"):
            workbook.read(data, ReadOptions())
