"""Reads Microsoft Project's calendars, with their recurring exceptions."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, time, timedelta
from itertools import islice
from xml.etree.ElementTree import Element

from dcs_desktop.formats.importing.records import Record
from dcs_desktop.formats.importing.times import shifts
from dcs_desktop.formats.msproject.elements import MONTH_ITEMS, record
from dcs_desktop.model.calendar import (
    OFFICE_HOURS,
    Calendar,
    Period,
    Recurrence,
    Shifts,
    SpecialDays,
)
from dcs_desktop.model.limits import MOST_DAYS


def read_calendars(root: Element, problems: list[str]) -> dict[str, Calendar]:
    """The file's calendars by UID. Each one's parent is the UID of its base calendar."""
    calendars = {}
    for element in root.findall("Calendars/Calendar"):
        fields, week = record(element, problems), _week(element)
        # Project 2003 lists exceptions among the weekdays; later ones write them both ways.
        listed = element.findall("Exceptions/Exception") or element.findall(
            "WeekDays/WeekDay[DayType='0']"
        )
        exceptions = filter(None, (_exception(each, problems) for each in listed))
        calendars[fields["UID"]] = Calendar(
            fields["Name"],
            tuple(map(week.get, range(7))),
            # A single exception counts before a recurring one, and that before a work week.
            (*_work_weeks(element, problems), *sorted(exceptions, key=lambda e: not e.repeat)),
            fields["BaseCalendarUID"] or None,
        )
    return calendars


def _week(element: Element) -> dict[int, Shifts]:
    """The working hours of the weekdays that `element` lists, with Monday as 0."""
    days = ((day, (day.findtext("DayType") or "").strip()) for day in element.findall("*/WeekDay"))
    return {(int(kind) - 2) % 7: _hours(day) for day, kind in days if kind in tuple("1234567")}


def _hours(day: Element) -> Shifts:
    """The hours of a weekday or exception; office hours if it works but lists none."""
    if not record(day, []).flag("DayWorking"):
        return ()
    times = day.findall("WorkingTimes/WorkingTime[FromTime]")
    return (
        shifts((each.findtext("FromTime", ""), each.findtext("ToTime", "")) for each in times)
        or OFFICE_HOURS
    )


def _period(element: Element, problems: list[str]) -> tuple[date, date] | None:
    """The first and the last day of the element's TimePeriod."""
    if (period := element.find("TimePeriod")) is None:
        return None
    fields = record(period, problems, "A calendar exception")
    first, last = fields.time("FromDate"), fields.time("ToDate")
    if not (first and last):
        return None
    # A time zone can shift both ends, so that the last day's 23:59 falls on the next.
    end = last.date() - timedelta(first.time() > time() and last.time() < first.time())
    return (first.date(), end) if first.date() <= end else None


def _work_weeks(calendar: Element, problems: list[str]) -> Iterator[SpecialDays]:
    """Stretches with another week, as a weekly exception for each kind of day in them."""
    for element in calendar.findall("WorkWeeks/WorkWeek"):
        week, name = _week(element), (element.findtext("Name") or "").strip()
        if period := _period(element, problems):
            for hours in dict.fromkeys(week.values()):
                weekdays = frozenset(day for day in week if week[day] == hours)
                yield SpecialDays(*period, hours, name, Recurrence(Period.WEEK, 1, weekdays))


def _exception(element: Element, problems: list[str]) -> SpecialDays | None:
    if not (period := _period(element, problems)):
        return None
    rule, (first, last) = record(element, problems), period
    repeat = _recurrence(rule)
    if repeat and repeat.period == Period.WEEK:
        if not repeat.weekdays:
            return None
        # Project's weeks begin on Sunday, so the first one that counts may be the next of ours.
        first += timedelta(first.weekday() == 6 and 6 not in repeat.weekdays and first < last)
    if repeat and rule.flag("EnteredByOccurrences"):
        count = min(MOST_DAYS, int(rule.number("Occurrences")))
        last = max(islice(repeat.days(first, last), count), default=last)
    return SpecialDays(first, last, _hours(element), rule["Name"], repeat)


def _recurrence(rule: Record) -> Recurrence | None:
    """How an exception repeats; None if it is for every day of its period."""

    def number(name: str, least: int, most: int) -> int:
        return min(most, max(least, int(rule.number(name))))

    kind, every = rule["Type"], number("Period", 1, 999)
    if kind == "6":
        bits = number("DaysOfWeek", 0, 127)
        weekdays = frozenset(day for day in range(7) if bits >> (day + 1) % 7 & 1)
        return Recurrence(Period.WEEK, every, weekdays)
    if kind not in ("2", "3", "4", "5"):
        return Recurrence(Period.DAY, every) if kind == "7" and every > 1 else None
    yearly = kind in ("2", "3")
    period, every = (Period.YEAR, 1) if yearly else (Period.MONTH, every)
    month = number("Month", 0, 11) + 1 if yearly else 1
    if kind in ("2", "4"):
        return Recurrence(period, every, day=number("MonthDay", 1, 31), month=month)
    nth = (1, 2, 3, 4, -1)[number("MonthPosition", 0, 4)]
    return Recurrence(period, every, MONTH_ITEMS[number("MonthItem", 0, 9)], nth, month=month)
