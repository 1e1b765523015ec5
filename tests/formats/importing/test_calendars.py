from datetime import date

import pytest

from dcs_desktop.formats.importing.calendars import FileCalendars
from dcs_desktop.formats.importing.times import shifts
from dcs_desktop.model.calendar import (
    DAY,
    ELAPSED,
    INHERITED_WEEK,
    OFFICE_HOURS,
    OFFICE_WEEK,
    Calendar,
    Moment,
    SpecialDays,
)
from dcs_desktop.model.project import Leave

MONDAY, FRIDAY = date(2027, 3, 1), date(2027, 3, 5)


@pytest.mark.parametrize(
    ("spells", "hours"),
    [
        ([("13:00:00", "17:00:00"), ("08:00:00", "12:00:00")], OFFICE_HOURS),
        ([("12:00 AM", "12:30 PM")], ((0, 750),)),
        ([("22:00", "06:00")], ((1320, 1800),)),
        ([("00:00", "00:00")], ((0, DAY),)),
        ([("08:00", "14:00"), ("12:00", "16:00")], ((480, 960),)),
    ],
)
def test_hours(spells, hours):
    assert shifts(spells) == hours


def test_only_added_days_off_are_leave():
    calendars = FileCalendars(
        {
            "1": Calendar(),
            "2": Calendar("Ann", INHERITED_WEEK, (SpecialDays(MONDAY, FRIDAY),), "1"),
            "3": Calendar("Bob", INHERITED_WEEK, (SpecialDays(MONDAY, FRIDAY, ((0, 60),)),), "1"),
            "4": Calendar("Copy"),
        },
        "1",
    )
    assert calendars.leave("2") == (Leave(Moment(MONDAY), Moment(FRIDAY, DAY)),)
    assert calendars.leave("3") is None
    assert [calendars.name(key) for key in "345"] == ["Bob", "Standard", None]


def test_names_become_unique_and_parents_are_kept_with_their_children():
    stated = {"1": Calendar("A"), "2": Calendar("a"), "3": Calendar(ELAPSED, parent="2")}
    calendars = FileCalendars({**stated, "4": Calendar("Unused")}, "1")
    kept = calendars.needed_for([f"{ELAPSED} (2)"])
    assert [(each.name, each.parent) for each in kept] == [
        ("a (2)", None),
        (f"{ELAPSED} (2)", "a (2)"),
    ]


def test_calendars_that_are_based_on_each_other_lose_their_parents():
    stated = {key: Calendar(key, INHERITED_WEEK, parent=other) for key, other in ("12", "21")}
    assert FileCalendars(stated, "1").own == Calendar("1", OFFICE_WEEK)
