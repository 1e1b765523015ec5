from datetime import date

import pytest

from dcs_desktop.editing.calendar_notation import (
    parse_hours,
    parse_recurrence,
    parse_weekdays,
    write_hours,
    write_recurrence,
)
from dcs_desktop.editing.numbers import NotationError


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("08:00-12:00 13:00-17:00", [(8, 12), (13, 17)]),
        ("1pm to 5pm, 8-12", [(8, 12), (13, 17)]),
        ("7.30-16h30", [(7.5, 16.5)]),
        ("22:00-06:00", [(22, 30)]),
        ("22:00-02:00 02:30-06:00", [(22, 26), (26.5, 30)]),
        ("00:00-24:00", [(0, 24)]),
        ("off", []),
    ],
)
def test_hours(text, hours):
    shifts = parse_hours(text)
    assert [(start / 60, end / 60) for start, end in shifts] == hours
    assert parse_hours(write_hours(shifts)) == shifts


@pytest.mark.parametrize("text", ["all day", "8-25", "8:70-12", "8-12 11-15", "8-12 13"])
def test_what_are_no_hours(text):
    with pytest.raises(NotationError):
        parse_hours(text)


@pytest.mark.parametrize(
    ("text", "days"), [("Mon-Wed", {0, 1, 2}), ("Sat - Mon", {5, 6, 0}), ("monday, Fri", {0, 4})]
)
def test_weekdays(text, days):
    assert parse_weekdays(text) == days


@pytest.mark.parametrize(
    ("text", "first_days"),
    [
        ("every 3 days", ["01-01", "01-04"]),
        ("every Fri", ["01-01", "01-08"]),
        ("every other Fri", ["01-01", "01-15"]),
        ("every 2 weeks on Mon Sat", ["01-02", "01-11"]),
        ("every month on the 31st", ["01-31", "02-28"]),
        ("every 2 months on second Tue", ["01-12", "03-09"]),
        ("every year on 25 Dec", ["12-25", "12-25"]),
        ("every year on last Mon of May", ["05-31", "05-29"]),
    ],
)
def test_recurrences(text, first_days):
    rule = parse_recurrence(text)
    days = list(rule.days(date(2027, 1, 1), date(2028, 12, 31)))
    assert [f"{day:%m-%d}" for day in days[:2]] == first_days
    assert parse_recurrence(write_recurrence(rule)) == rule


@pytest.mark.parametrize("text", ["often", "every month", "every month on 32", "every year on 1"])
def test_what_is_no_recurrence(text):
    with pytest.raises(NotationError, match="not a repeat"):
        parse_recurrence(text)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("9-5", "09:00-17:00"),
        ("8:30-12 1-4:30", "08:30-12:00 13:00-16:30"),
        ("22-6", "22:00-06:00"),
        ("09:00-05:00", "09:00-05:00"),
        ("20:00-23:30 00:30-04:00", "20:00-23:30 00:30-04:00"),
        ("00:30-04:00 next day", "00:30-04:00 next day"),
    ],
)
def test_hours_are_read_as_they_are_meant(typed, shown):
    assert write_hours(parse_hours(typed)) == shown
