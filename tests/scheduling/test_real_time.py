"""Small projects, each of which shows one rule of calendars, constraints or progress."""

from dataclasses import replace
from datetime import date
from fractions import Fraction as F

import pytest

from dcs_desktop.analysis.baseline import changes
from dcs_desktop.analysis.headline import headline
from dcs_desktop.analysis.loads import resource_load
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.editing.calendar_edits import TEMPLATES
from dcs_desktop.editing.calendar_notation import parse_hours
from dcs_desktop.editing.entry import enter, retyped_resource
from dcs_desktop.editing.fields import field_text
from dcs_desktop.model.calendar import DAY, Calendar, Moment, SpecialDays
from dcs_desktop.model.clock import time_of
from dcs_desktop.model.moments import undated
from dcs_desktop.model.project import Activity, Link, Project, in_outline_order
from dcs_desktop.model.rules import HeldFinish, LagCalendar, Rules, StartedWork
from dcs_desktop.scheduling.faults import PlanError
from dcs_desktop.scheduling.replanning import keep_baseline
from dcs_desktop.scheduling.solving import reopened
from solver import LinkType
from tests.scheduling.random_projects import START, on
from tests.support import solved, spans


def plan(activities, resources=None, status=None, **rules):
    """From Monday 1 March 2027. Each activity is `name: {field: text}`, with any `parent`."""
    rows = (
        Activity(name, name, parent=fields.get("parent")) for name, fields in activities.items()
    )
    project = Project(
        "",
        in_outline_order(rows),
        status=status,
        start=START,
        calendars=TEMPLATES,
        rules=Rules(**rules),
    )
    entries = [
        (name, field, str(text))
        for name, fields in activities.items()
        for field, text in fields.items()
        if field != "parent"
    ]
    project = enter(project, entries)
    changed = []
    for resource in project.resources:
        for field, text in (resources or {}).get(resource.name, {}).items():
            resource = retyped_resource(project, resource, field, text)
        changed.append(resource)
    return solved(replace(project, resources=tuple(changed)))


def times(schedule, name):
    first, last = (time_of(each[schedule.project.rows[name]]) for each in schedule.instants)
    return f"{first:%a %d %H:%M} - {last:%a %d %H:%M}"


def messages(schedule):
    return [each.message(schedule) for each in Analysis(schedule).misses]


@pytest.mark.parametrize(
    ("first", "second", "why"),
    [
        (
            {},
            {"predecessors": "A"},
            "Starts when A finishes, but has to wait 3 days for the leave of Ann.",
        ),
        (
            {"resources": "Ann"},
            {"predecessors": "A"},
            "Starts when A finishes, but has to wait 3 days for the leave of Ann.",
        ),
        ({}, {"predecessors": "A+1d"}, "Starts 1 day after A finishes, but has to wait 2 days"),
        (
            {"resources": "Ann"},
            {},
            "Waits 2 days for Ann, in use by A, and then 3 days for the leave of Ann.",
        ),
        ({}, {"predecessors": "A;AFF+4d"}, "Finishes 4 days after A finishes."),
        (
            {},
            {"predecessors": "A", "earliest_start": "5 Mar 2027"},
            "Waits for its earliest start, and then 1 day for the leave of Ann.",
        ),
        ({}, {"predecessors": "A+3d"}, "Starts 3 days after A finishes."),
        ({}, {"predecessors": "AFF+4d"}, "Finishes 4 days after A finishes."),
    ],
)
def test_leave_that_delays_a_start_is_part_of_the_reason(first, second, why):
    schedule = plan(
        {
            "A": {"duration": 2, "priority": 900, **first},
            "B": {"duration": 1, "resources": "Ann", **second},
        },
        {"Ann": {"leave": "3 Mar 2027 to 5 Mar 2027"}},
    )
    assert Analysis(schedule).reasons.of(1).text.startswith(why)


def test_a_night_workers_rest_is_no_wait():
    work = {"duration": 1, "resources": "Ann"}
    schedule = plan(
        {"A": work, "B": {**work, "predecessors": "A"}},
        {"Ann": {"calendar": "Night shift", "leave": "24 Mar 2027"}},
    )
    assert Analysis(schedule).reasons.of(1).text == "Starts when A finishes."


def test_a_day_of_leave_makes_a_job_one_day_longer():
    schedule = plan({"A": {"duration": 21, "resources": "Ann"}}, {"Ann": {"leave": "24 Mar 2027"}})
    assert spans(schedule) == {"A": (0, 22)}
    assert Analysis(schedule).reasons.pauses(0) == "Pauses 1 day while Ann is not working."


def test_fridays_off_carry_a_five_day_job_into_monday():
    schedule = plan({"A": {"duration": 5, "resources": "Ann"}}, {"Ann": {"calendar": "Four days"}})
    assert times(schedule, "A") == "Mon 01 08:00 - Mon 08 17:00"


def test_concrete_cures_through_the_weekend():
    schedule = plan({
        "Pour": {"duration": 5},
        "Cure": {"duration": "3ed", "predecessors": "Pour"},
        "Strip": {"predecessors": "Cure"},
        "Saw": {"predecessors": "PourFS+2ed"},
    })  # fmt: skip
    assert times(schedule, "Cure") == "Fri 05 17:00 - Mon 08 17:00"
    assert times(schedule, "Strip") == "Tue 09 08:00 - Tue 09 17:00"
    assert times(schedule, "Saw") == "Mon 08 08:00 - Mon 08 17:00"


def test_a_night_shift_has_the_crane_while_the_day_shift_sleeps():
    schedule = plan({
        "Day": {"duration": 3, "resources": "Crane"},
        "Night": {"duration": 2, "resources": "Crane", "calendar": "Night shift"},
        "Long": {"duration": 4},
    })  # fmt: skip
    assert times(schedule, "Night") == "Mon 01 22:00 - Wed 03 06:00"
    assert Analysis(schedule).floats == [1, 1, 0]


def test_a_percent_lag_follows_the_duration():
    for days in (4, 10):
        assert (
            spans(plan({"A": {"duration": days}, "B": {"predecessors": "ASS+50%"}}))["B"][0]
            == days // 2
        )


@pytest.mark.parametrize(
    ("rule", "start"), [("project", "Wed 10"), ("predecessor", "Mon 08"), ("elapsed", "Mon 08")]
)
def test_whose_calendar_counts_a_lag(rule, start):
    activities = {"A": {"duration": 5, "calendar": "Seven days"}, "B": {"predecessors": "AFS+2d"}}
    assert times(plan(activities, lag_calendar=LagCalendar(rule)), "B").startswith(start)


def test_a_resource_is_free_after_its_part_and_in_a_split():
    schedule = plan({
        "A": {"duration": 4, "resources": "Crane[1 for 1d]; Ann", "splits": "2d after 2d"},
        "B": {"duration": 5, "resources": "Crane"},
        "C": {"duration": 2, "resources": "Ann"},
    })  # fmt: skip
    assert spans(schedule) == {"A": (0, 6), "B": (1, 6), "C": (2, 4)}


def test_a_summary_as_predecessor_starts_with_its_first_activity():
    schedule = plan({
        "S": {}, "A": {"duration": 3, "parent": "S"}, "B": {"parent": "S", "predecessors": "A"},
        "C": {"predecessors": "SSS+1d"},
    })  # fmt: skip
    assert spans(schedule)["C"] == (1, 2)


def test_as_late_as_possible_moves_nothing_else_and_keeps_to_the_capacity():
    schedule = plan({
        "Frame": {"duration": 8},
        "Lift": {"duration": 2, "resources": "Crane", "pin": "9 Mar 2027"},
        "Deliver": {"duration": 2, "resources": "Crane", "as_late_as_possible": "yes"},
        "Glaze": {"predecessors": "Frame; Deliver"},
    })  # fmt: skip
    assert (spans(schedule)["Deliver"], schedule.makespan) == ((4, 6), 9)
    assert time_of(Analysis(schedule).early[0][2]).day == 1


def test_late_dates_and_total_free_and_negative_float():
    analysis = Analysis(plan({
        "A": {}, "B": {"predecessors": "A"}, "C": {"duration": 5},
        "D": {"duration": 2}, "E": {"predecessors": "D", "deadline": "1 Mar 2027"},
    }))  # fmt: skip
    assert (analysis.floats, analysis.free_floats) == ([3, 3, 0, -2, -2], [0, 3, 0, 0, 0])
    assert [time_of(each).day for each in analysis.late[0]] == [4, 5, 1, 25, 1]


def test_a_pin_that_cannot_be_met_is_measured_and_explained():
    schedule = plan({"Dig": {"duration": 3}, "Pour": {"predecessors": "Dig", "pin": "3 Mar 2027"}})
    assert messages(schedule) == [
        '"Pour" (Pour) misses its pin by 1 day, because of its link from Dig.'
    ]
    assert headline(schedule) == "Finishes 4 Mar 2027 · 4 days · 1 pin missed · optimal"


def test_of_two_pins_that_clash_the_one_that_loses_least_gives_way():
    schedule = plan({
        "Long": {"duration": 10, "resources": "Crane", "pin": "1 Mar 2027"},
        "Short": {"resources": "Crane", "pin": "2 Mar 2027"},
    })  # fmt: skip
    assert messages(schedule) == [
        '"Long" (Long) misses its pin by 2 days, because of Crane, in use by Short.'
    ]


def test_a_mandatory_date_overrides_its_link_and_says_so():
    schedule = plan(
        {
            "A": {"duration": 5},
            "B": {"predecessors": "A", "pin": "3 Mar 2027", "overrides_links": "yes"},
        }
    )
    assert (spans(schedule)["B"], Analysis(schedule).floats[0]) == ((2, 3), -3)
    assert "3 days earlier than its links allow" in messages(schedule)[0]


def test_a_resource_that_runs_out_is_overrun_by_as_little_as_can_be():
    schedule = plan(
        {"A": {"duration": 10, "resources": "Ann"}},
        {"Ann": {"capacity": "0", "ranges": "1 Mar 2027 to 10 Mar 2027: 1"}},
    )
    assert spans(schedule) == {"A": (0, 10)}
    assert messages(schedule) == ['"A" (A) needs Ann until 2 days after there is no longer enough.']


def test_work_that_needs_little_cannot_use_a_capacity_that_has_ended():
    activities = {name: {"duration": 2, "resources": "Crew"} for name in "BC"} | {
        "A": {"duration": 2, "resources": "Crew[2]"}
    }
    schedule = plan(
        activities, {"Crew": {"capacity": "1", "ranges": "1 Mar 2027 to 2 Mar 2027: 2"}}
    )
    assert (schedule.makespan, messages(schedule)) == (6, [])


def test_work_before_the_start():
    activities = {
        "Permit": {"duration": 2, "earliest_start": "22 Feb 2027"},
        "Order": {"duration": 9, "predecessors": "Permit"},
    }
    assert spans(plan(activities, work_before_start=True)) == {"Permit": (-5, -3), "Order": (-3, 6)}
    assert spans(plan(activities))["Permit"] == (0, 2)


@pytest.mark.parametrize(
    ("rule", "finish"), [("last work", "Fri 05 17:00"), ("as linked", "Mon 08 08:00")]
)
def test_a_finish_that_a_start_holds(rule, finish):
    activities = {"Fit": {"earliest_start": "8 Mar 2027"}, "Deliver": {"predecessors": "FitSF"}}
    assert times(plan(activities, held_finish=HeldFinish(rule)), "Deliver").endswith(finish)


def test_a_finish_link_holds_across_calendars():
    schedule = plan(
        {"Build": {"duration": 7, "calendar": "Seven days"}, "Ship": {"predecessors": "BuildFF"}}
    )
    assert times(schedule, "Ship") == "Fri 05 08:00 - Sun 07 17:00"


def test_actual_dates_stay_as_entered_even_on_a_day_off():
    schedule = plan(
        {
            "A": {"actual_start": "27 Feb 2027", "actual_finish": "7 Mar 2027"},
            "B": {"predecessors": "A"},
        }
    )
    assert schedule.dates(0) == (date(2027, 2, 27), date(2027, 3, 7))
    assert times(schedule, "B").startswith("Mon 08")


OUT_OF_SEQUENCE = {
    "Dig": {"duration": 10, "actual_start": "1 Mar 2027"},
    "Pipes": {"duration": 5, "predecessors": "Dig", "actual_start": "4 Mar 2027", "remaining": 3},
}


@pytest.mark.parametrize(
    ("rule", "span"), [("retained logic", (3, 13)), ("progress override", (3, 8))]
)
def test_remaining_work_obeys_its_links_unless_progress_overrides_them(rule, span):
    assert (
        spans(plan(OUT_OF_SEQUENCE, status=on(7), started_work=StartedWork(rule)))["Pipes"] == span
    )


def test_remaining_work_can_resume_later():
    schedule = plan(
        {
            "A": {
                "duration": 5,
                "actual_start": "1 Mar 2027",
                "remaining": 3,
                "resume": "15 Mar 2027",
            }
        },
        status=on(2),
    )
    assert spans(schedule) == {"A": (0, 13)}
    assert [(time_of(a).day, time_of(b).day) for a, b in schedule.breaks(0)] == [(3, 15)]


def test_each_project_of_a_portfolio_has_its_status_date():
    schedule = plan(
        {"N": {}, "A": {"parent": "N"}, "S": {"status": "15 Mar 2027"}, "B": {"parent": "S"}},
        status=on(7),
    )
    assert (spans(schedule)["A"], spans(schedule)["B"]) == ((5, 6), (10, 11))


@pytest.mark.parametrize("rule", StartedWork)
def test_an_activity_in_progress_keeps_its_float(rule):
    activities = {"Short": {"duration": 5, "actual_start": "1 Mar 2027"}, "Long": {"duration": 100}}
    analysis = Analysis(plan(activities, started_work=rule))
    assert (analysis.floats, analysis.critical.tolist()) == ([95, 0], [False, True])


@pytest.mark.parametrize("rule", ["retained logic", "progress override"])
def test_a_finish_link_still_holds_once_its_successor_has_started(rule):
    activities = {
        "Build": {"duration": 10},
        "Ship": {"duration": 2, "predecessors": "BuildFF", "actual_start": "1 Mar 2027"},
    }
    assert spans(plan(activities, started_work=StartedWork(rule)))["Ship"] == (0, 10)


def test_a_lag_into_a_finished_summary_does_not_lengthen_the_project():
    done = {"parent": "S", "actual_start": "1 Mar 2027", "actual_finish": "1 Mar 2027"}
    schedule = plan({"A": {"duration": 3}, "S": {"predecessors": "AFS+20d"}, "B": done})
    assert (schedule.makespan, schedule.lower_bound, schedule.result.optimal) == (3, 3, True)


def test_a_summarys_deadline_counts_once():
    schedule = plan(
        {"S": {"deadline": "1 Mar 2027"}}
        | {name: {"duration": 3, "parent": "S"} for name in "ABCDE"}
    )
    assert messages(schedule) == ['"S" (S) misses its deadline by 2 days.']
    assert "deadlines missed by 2 days" in headline(schedule)
    assert schedule.mapping.days_of(0, schedule.result.lateness) == 2


def test_calendars_that_never_meet_still_give_a_schedule_and_a_note():
    schedule = plan(
        {"A": {"resources": "Ann", "calendar": "Seven days"}}, {"Ann": {"calendar": "Night shift"}}
    )
    assert schedule.makespan == 1
    assert "no working time in common with Ann" in schedule.mapping.notes[0]


def test_calendars_are_laid_out_as_far_as_a_long_project_needs():
    schedule = plan(
        {"A": {"duration": 4000, "resources": "Ann"}}, {"Ann": {"calendar": "Four days"}}
    )
    assert schedule.makespan == F(4999)


@pytest.mark.parametrize("hours", ["08:00-16:00", "00:00-16:00", "00:00-24:00"])
@pytest.mark.parametrize(
    ("link", "status", "pin", "day"),
    [
        (("Job", "FS", 0), None, None, 3),
        (("Job", "SS", 3), None, None, 4),
        (("Kick-off", "FS", 3), None, None, 3),
        (None, on(4, DAY), None, 5),
        (None, on(7), None, 8),
        (None, None, on(2, DAY), 3),
        (None, None, on(2), 3),
        (None, None, Moment.after(F(3)), 3),
        (None, None, None, 1),
    ],
)
def test_a_milestone_between_two_days_is_dated_by_what_sets_it(hours, link, status, pin, day):
    rows = Activity("Kick-off", duration=F(0)), Activity("Job", duration=F(3))
    project = Project(
        "",
        (*rows, Activity("Mark", duration=F(0), pin=pin)),
        (Link(link[0], "Mark", LinkType(link[1]), F(link[2])),) if link else (),
        calendar=Calendar(week=(parse_hours(hours),) * 5 + ((),) * 2),
        start=START,
        status=status,
    )
    assert solved(project).dates(2) == (date(2027, 3, day),) * 2


def test_started_work_keeps_the_dates_of_its_finish():
    started = {"duration": 5, "actual_start": "1 Mar 2027", "remaining": 1}
    schedule = plan({"A": {**started, "earliest_finish": "19 Mar 2027"}}, status=on(3))
    assert schedule.dates(0) == (START, date(2027, 3, 19))


def test_a_percent_lag_from_a_summary_is_pointed_out():
    schedule = plan({"S": {}, "A": {"parent": "S"}, "B": {"predecessors": "S FS+50%"}})
    assert "Write the lag in days" in schedule.mapping.notes[0]


def test_a_baseline_of_night_work_has_not_moved_when_it_is_kept():
    schedule = plan({"A": {"duration": 2, "calendar": "Night shift"}, "B": {"predecessors": "A"}})
    assert not list(changes(schedule.for_project(keep_baseline(schedule.project, schedule))))


def test_work_that_waited_and_is_now_done_shows_no_overload():
    schedule = plan(
        {
            "Slow": {
                "duration": 2,
                "resources": "Ann",
                "actual_start": "1 Mar 2027",
                "remaining": 1,
            },
            "Urgent": {
                "resources": "Ann",
                "actual_start": "2 Mar 2027",
                "actual_finish": "2 Mar 2027",
            },
        },
        status=on(3),
    )
    load = resource_load(schedule, schedule.project.resources[0])
    assert (load.used.max(), load.overloaded.any()) == (2, False)


def day_and_time(schedule, row=0):
    return [time_of(each[row]).strftime("%d %H:%M") for each in schedule.instants]


@pytest.mark.parametrize(
    ("fields", "status"),
    [
        ({"pin": "4 Mar 2027"}, None),
        ({"earliest_start": "4 Mar 2027"}, None),
        ({"pinned_finish": "4 Mar 2027"}, None),
        ({"actual_start": "4 Mar 2027", "actual_finish": "4 Mar 2027"}, None),
        ({"actual_finish": "4 Mar 2027"}, None),
        ({"actual_start": "4 Mar 2027", "percent_complete": "100%"}, None),
        ({"actual_start": "4 Mar 2027", "percent_complete": "100%"}, on(4)),
        ({}, on(3)),
    ],
)
def test_a_date_alone_means_the_night_shift_that_begins_on_it(fields, status):
    schedule = plan({"A": {"calendar": "Night shift", **fields}}, status=status)
    assert day_and_time(schedule) == ["04 22:00", "05 06:00"]


def test_night_work_that_starts_and_ends_at_midnight_is_pinned_and_saved_in_place():
    night = {"calendar": "Night shift"}
    schedule = plan({"A": {**night, "duration": "2h"}, "B": {**night, "predecessors": "A"}})
    assert day_and_time(schedule, 1) == ["02 00:00", "03 00:00"]
    rows = schedule.project.activities
    for field, moment in zip(("pin", "pinned_finish"), schedule.moments(1), strict=True):
        pinned = replace(
            schedule.project, activities=(rows[0], replace(rows[1], **{field: moment}))
        )
        typed = enter(pinned, [("B", field, field_text(pinned, "B", field))])
        assert (
            day_and_time(solved(pinned), 1)
            == day_and_time(solved(typed), 1)
            == day_and_time(schedule, 1)
        )


def test_work_waits_for_leave_of_several_years():
    away = {"Ann": {"leave": "1 Mar 2027 to 31 Dec 2029"}}
    assert plan({"A": {"resources": "Ann"}}, away).dates(0) == (date(2030, 1, 1),) * 2


def test_only_a_pinned_start_puts_work_before_the_project_and_that_is_pointed_out():
    schedule = plan(
        {"A": {"duration": 5, "pinned_finish": "2 Mar 2027"}, "B": {"pin": "25 Feb 2027"}}
    )
    assert spans(schedule) == {"A": (0, 5), "B": (-2, -1)}
    assert [each.days for each in Analysis(schedule).misses] == [3]
    assert "pinned before the project's start" in schedule.mapping.notes[0]


@pytest.mark.parametrize("other", ["1d", "1ed"])
def test_other_calendars_do_not_move_a_finish_that_a_start_holds(other):
    held = {"duration": 3, "predecessors": "A SF", "deadline": "5 Mar 2027"}
    schedule = plan({"A": {"earliest_start": "8 Mar 2027"}, "B": held, "C": {"duration": other}})
    assert (day_and_time(schedule, 1), Analysis(schedule).misses) == (["03 08:00", "05 17:00"], [])


def test_latest_dates_that_actual_ones_have_missed_are_listed():
    done = {"actual_start": "4 Mar 2027", "actual_finish": "5 Mar 2027"}
    schedule = plan({"A": {**done, "latest_start": "1 Mar 2027", "latest_finish": "3 Mar 2027"}})
    assert [each.text for each in Analysis(schedule).misses] == [
        "missed its latest start by 3 days",
        "missed its latest finish by 2 days",
    ]


def test_a_summary_has_the_days_of_its_work_whichever_way_its_milestones_lean():
    schedule = plan(
        {
            "Permit": {"duration": 5},
            "Shell": {},
            "Go": {"duration": 0, "predecessors": "Permit", "parent": "Shell"},
            "Walls": {"duration": 5, "predecessors": "Go", "parent": "Shell"},
        }
    )
    assert [schedule.dates(row)[0].day for row in (1, 2, 3)] == [8, 5, 8]


def test_without_its_start_date_a_project_keeps_its_schedule_in_days():
    dated = plan(
        {
            "Dig": {"duration": 3, "actual_start": "1 Mar 2027", "actual_finish": "3 Mar 2027"},
            "Pour": {"duration": 4, "earliest_start": "9 Mar 2027", "resources": "Ann"},
            "Tidy": {"duration": 1, "pin": "22 Mar 2027", "deadline": "22 Mar 2027"},
        },
        {"Ann": {"leave": "10 Mar 2027 to 11 Mar 2027; 13 Mar 2027"}},
        on(3),
    )
    counted = solved(undated(dated.project))
    assert counted.project.start is None
    assert spans(counted) == spans(dated) == {"Dig": (0, 3), "Pour": (6, 12), "Tidy": (15, 16)}
    assert messages(counted) == []


def test_what_cannot_be_meant_is_noted():
    schedule = plan(
        {
            "Split": {"duration": 2, "splits": "1d after 3d"},
            "Slip": {"duration": 1, "deadline": "1 Mar 1927"},
        }
    )
    split, slip = schedule.mapping.notes
    assert "ends before its last split" in split
    assert "more than 30 years before" in slip


def test_a_level_of_effort_spans_what_it_is_linked_to_and_holds_nothing_up():
    schedule = plan(
        {
            "Dig": {"duration": 3, "resources": "Ann"},
            "Pour": {"duration": 4, "predecessors": "Dig"},
            "Watch": {
                "duration": 50,
                "level_of_effort": "yes",
                "resources": "Ann",
                "predecessors": "DigSS+1d;PourFF",
            },
            "Hand over": {"duration": 1, "predecessors": "Watch"},
            "Office": {"duration": 1, "level_of_effort": "yes"},
        }
    )
    assert spans(schedule) == {
        "Dig": (0, 3),
        "Pour": (3, 7),
        "Watch": (1, 7),
        "Hand over": (0, 1),
        "Office": (0, 7),
    }
    assert not Analysis(schedule).critical[2]


def test_the_highest_priority_is_not_levelled_even_where_it_overloads():
    jobs = {
        "Long": {"duration": 5, "resources": "Ann"},
        "After": {"duration": 9, "predecessors": "Long"},
    }
    fixed = {"duration": 2, "resources": "Ann", "priority": 1000}
    assert spans(plan(jobs | {"Fixed": fixed}))["Long"] == (2, 7)
    both = plan(jobs | {"Fixed": fixed, "Too": fixed})
    assert spans(both)["Fixed"] == spans(both)["Too"] == (0, 2)
    assert both.mapping.notes == [
        "Work that has already started, or whose priority forbids levelling, overloads Ann."
    ]


def test_a_levelling_delay_counts_only_while_resources_are_ignored():
    schedule = plan(
        {
            "Dig": {"duration": 2, "levelling_delay": "2ed", "resources": "Ann"},
            "Pour": {"duration": 1, "predecessors": "Dig", "levelling_delay": "3.125ed"},
        }
    )
    assert schedule.makespan == 3
    delayed = solved(schedule.project, ignore_resources=True)
    assert (times(delayed, "Dig"), times(delayed, "Pour")) == (
        "Wed 03 08:00 - Thu 04 17:00",
        "Mon 08 11:00 - Tue 09 11:00",
    )


def test_each_project_of_a_portfolio_has_its_own_rule_and_its_own_finish():
    def running(name, rule):
        return {
            name: {"started_work": rule},
            f"{name} dig": {"duration": 5, "parent": name},
            f"{name} pour": {
                "duration": 2,
                "parent": name,
                "predecessors": f"{name} dig",
                "actual_start": "1 Mar 2027",
            },
            f"{name} order": {"duration": 1, "parent": name, "as_late_as_possible": "yes"},
        }

    found = spans(
        plan(
            running("North", "retained logic") | running("South", "progress override"), status=on(1)
        )
    )
    assert (found["North pour"], found["South pour"]) == ((0, 7), (0, 2))
    assert (found["North order"], found["South order"]) == ((6, 7), (5, 6))


AWAY = {"Ann": {"leave": "8 Mar 2027 to 19 Mar 2027"}}


def test_a_promise_does_not_pause_for_leave():
    pinned = plan({"B": {"duration": 2, "resources": "Ann", "pin": "9 Mar 2027"}}, AWAY)
    assert [(each.days, each.text[-5:]) for each in Analysis(pinned).misses] == [(9, "leave")]
    traded = plan(
        {
            "A": {"duration": 5, "resources": "Ann;Rig", "deadline": "5 Mar 2027"},
            "B": {"duration": 1, "resources": "Rig", "deadline": "1 Mar 2027"},
        },
        AWAY,
    )
    assert spans(traded) == {"A": (0, 5), "B": (5, 6)}
    held = plan({"B": {"duration": 2, "resources": "Ann", "earliest_finish": "17 Mar 2027"}}, AWAY)
    assert held.finish_date == date(2027, 3, 17)


def test_a_pin_in_a_shutdown_is_missed_and_one_on_a_saturday_is_not():
    project = plan({"A": {"pin": "6 Mar 2027"}, "B": {"pin": "16 Mar 2027"}}).project
    shutdown = SpecialDays(date(2027, 3, 15), date(2027, 3, 19))
    schedule = solved(replace(project, calendar=Calendar(exceptions=(shutdown,))))
    assert messages(schedule) == ['"B" (B) misses its pin by 4 days, because of days off.']


@pytest.mark.parametrize("through", ["Build", "Cured", "Done"])
def test_nothing_finishes_before_the_weekend_work_that_it_is_to_finish_with(through):
    done = {"calendar": "Seven days", "actual_start": "4 Mar 2027", "actual_finish": "6 Mar 2027"}
    schedule = plan(
        {
            "Build": {},
            "Form": {"duration": 2, "parent": "Build"},
            "Cure": {"duration": "4ed", "parent": "Build", "predecessors": "Form"},
            "Cured": {"duration": 0, "predecessors": "Cure"},
            "Done": done,
            "Ship": {"predecessors": f"{through}FF"},
        }
    )
    assert times(schedule, "Ship") == "Fri 05 08:00 - Sat 06 17:00"


@pytest.mark.parametrize("finish", ["1 Mar 2027", "2 Mar 2027"])
def test_one_night_may_be_recorded_with_the_dates_that_it_is_shown_with(finish):
    lift = {"calendar": "Night shift", "actual_start": "1 Mar 2027", "actual_finish": finish}
    assert times(plan({"Lift": lift}), "Lift") == "Mon 01 22:00 - Tue 02 06:00"


def test_a_draft_gives_way_to_a_schedule_that_misses_less():
    mapping = plan(
        {
            "A": {"duration": 2, "resources": "Ann"},
            "B": {"resources": "Ann", "deadline": "1 Mar 2027"},
        }
    ).mapping
    late = {"A": 8 * 60, "B": 2 * DAY + 8 * 60}
    assert [reopened(mapping, late, draft=each).start(1) for each in (False, True)] == [2, 0]


def test_a_calendar_that_has_ended_is_named():
    project = plan({"A": {"duration": 5}}).project
    weekend = SpecialDays(date(2027, 3, 6), date(2027, 3, 7), parse_hours("8-16"))
    closure = Calendar("Closure", ((),) * 7, (weekend,))
    with pytest.raises(PlanError, match="Closure has too few working days left for"):
        solved(enter(replace(project, calendars=(closure,)), [("A", "calendar", "Closure")]))
