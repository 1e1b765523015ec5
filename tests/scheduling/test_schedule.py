from dataclasses import replace
from datetime import date
from fractions import Fraction as F

import pytest

from dcs_desktop.analysis.headline import headline
from dcs_desktop.analysis.load_blocks import stack_blocks
from dcs_desktop.analysis.loads import resource_load
from dcs_desktop.assets import EXAMPLES
from dcs_desktop.formats.registry import read_file
from dcs_desktop.model.calendar import OFFICE_HOURS, Calendar, SpecialDays
from dcs_desktop.scheduling.faults import PlanError
from dcs_desktop.scheduling.to_problem import to_problem
from tests.support import solved, spans, table


def test_hours_and_half_people_are_exact():
    project = table("""
        Name,Duration,Resources
        A,1h,Ann[0.5]
        B,90min,Ann[0.5]
        C,1d,Ann
    """).project
    assert solved(project).makespan == 1 + F(3, 16)
    assert to_problem(project).notes == []


def test_a_grain_finer_than_can_be_held_is_rounded_up_with_a_note():
    mapping = to_problem(table("Name,Duration\nA,0.123457").project)
    assert (mapping.axis.period, mapping.problem.activities[0].duration) == (1, 60)
    assert "rounded up" in mapping.notes[0]


def test_a_link_on_a_summary_applies_to_its_activities():
    schedule = solved(table("""
        Id,Name,Duration,Predecessors,Outline level
        1,First,,,1
        2,A,2,,2
        3,B,4,,2
        4,Second,,1FS+1d,1
        5,C,1,,2
        6,Inner,,,2
        7,D,3,,3
        8,E,2,4FF,1
    """).project)  # fmt: skip
    assert spans(schedule) == {
        "First": (0, 4), "A": (0, 2), "B": (0, 4), "Second": (5, 8), "C": (5, 6),
        "Inner": (5, 8), "D": (5, 8), "E": (6, 8),
    }  # fmt: skip


def test_a_link_from_a_summary_to_its_own_activity_is_a_cycle():
    project = table("Id,Name,Duration,Predecessors,Level\n1,All,,,1\n2,Part,1,1,2").project
    with pytest.raises(PlanError, match="cycle") as error:
        to_problem(project)
    assert set(error.value.faults[0].activities) == {"1", "2"}


def test_dates_skip_weekends_and_holidays_and_use_extra_days():
    project = table(
        "Id,Name,Duration,Predecessors\n1,Go,0,\n2,A,3,1\n3,Done,0,2\n4,B,0.5,3"
    ).project
    calendar = Calendar(
        exceptions=(
            SpecialDays(*[date(2027, 3, 26)] * 2),
            SpecialDays(*[date(2027, 3, 28)] * 2, OFFICE_HOURS),
        )
    )
    schedule = solved(replace(project, calendar=calendar, start=date(2027, 3, 25)))
    days = [tuple(each.day for each in schedule.dates(row)) for row in range(4)]
    assert days == [(25, 25), (25, 29), (29, 29), (30, 30)]
    assert headline(schedule) == "Finishes 30 Mar 2027 · 3.5 days · optimal"


@pytest.mark.parametrize("text", ["1,A,40000,", "1,A,30000,\n2,B,30000,1"])
def test_more_than_a_hundred_years_is_refused(text):
    with pytest.raises(PlanError, match="100 years"):
        solved(table(f"Id,Name,Duration,Predecessors\n{text}").project)


def test_blocks_fill_the_load_exactly_without_overlap():
    schedule = solved(read_file(EXAMPLES["Community library"]).project)
    for resource in schedule.project.resources:
        load = resource_load(schedule, resource)
        blocks = stack_blocks(load)
        assert not load.overloaded.any()
        for time, used in zip(load.times, load.used, strict=False):
            running = [b for b in blocks if b.start <= time < b.end]
            units = [unit for b in running for unit in range(int(b.low), int(b.high))]
            assert len(units) == len(set(units)) == used
            assert max(units, default=0) < resource.capacity
