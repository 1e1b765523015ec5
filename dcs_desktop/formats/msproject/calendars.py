"""Reads Microsoft Project's calendars, with their recurring exceptions."""

from __future__ import annotations

from calendar import monthrange
from collections.abc import Iterator
from datetime import date
from itertools import islice
from xml.etree.ElementTree import Element

from dcs_desktop.formats.importing.records import Record
from dcs_desktop.formats.importing.worktime import (
    OFFICE_HOURS,
    Shifts,
    WorkTime,
    days_between,
    shifts,
)
from dcs_desktop.formats.msproject.elements import record


def read_calendars(root: Element, problems: list[str]) -> dict[str, WorkTime]:
    """The file's calendars by UID, each with the week and exceptions of its base calendar."""
    calendars: dict[str, WorkTime] = {}
    found = [(element, record(element, problems)) for element in root.findall("Calendars/Calendar")]
    for element, fields in sorted(found, key=lambda pair: not pair[1].flag("IsBaseCalendar")):
        worktime = calendars.get(fields["BaseCalendarUID"], WorkTime()).derive(fields["Name"])
        worktime.week |= _week(element)
        for week in element.findall("WorkWeeks/WorkWeek"):
            hours = _week(week)
            for day in _period(week, problems):
                if day.weekday() in hours:
                    worktime.exceptions[day] = hours[day.weekday()], week.findtext("Name") or ""
        # Project 2003 lists exceptions among the weekdays; later ones write them both ways.
        exceptions = element.findall("Exceptions/Exception") or element.findall(
            "WeekDays/WeekDay[DayType='0']"
        )
        for exception in exceptions:
            rule = record(exception, problems)
            for day in _occurrences(rule, _period(exception, problems)):
                worktime.exceptions[day] = _hours(exception), rule["Name"]
        calendars[fields["UID"]] = worktime
    return calendars


def _week(element: Element) -> dict[int, Shifts]:
    """The working hours of the weekdays that `element` lists, with Monday as 0."""
    days = (
        (day, (day.findtext("DayType") or "").strip())
        for day in element.findall("WeekDays/WeekDay")
    )
    return {(int(kind) - 2) % 7: _hours(day) for day, kind in days if kind in tuple("1234567")}


def _hours(day: Element) -> Shifts:
    """The working spells of a weekday or exception; office hours if it works but lists none."""
    if not record(day, []).flag("DayWorking"):
        return ()
    times = day.findall("WorkingTimes/WorkingTime[FromTime]")
    return (
        shifts((each.findtext("FromTime", ""), each.findtext("ToTime", "")) for each in times)
        or OFFICE_HOURS
    )


def _period(element: Element, problems: list[str]) -> list[date]:
    """The dates of the element's TimePeriod, both ends included."""
    if (period := element.find("TimePeriod")) is None:
        return []
    fields = record(period, problems, "A calendar exception")
    first, last = fields.time("FromDate"), fields.time("ToDate")
    return list(days_between(first.date(), last.date())) if first and last else []


def _occurrences(rule: Record, days: list[date]) -> Iterator[date]:
    """Those of `days` on which a recurring exception falls."""
    kind, every = rule["Type"], max(1, int(rule.number("Period")))
    month, month_day, weekdays = (
        int(rule.number(name)) for name in ("Month", "MonthDay", "DaysOfWeek")
    )
    item, position = int(rule.number("MonthItem")), int(rule.number("MonthPosition"))

    def falls_on(day: date) -> bool:
        first, last_day = days[0], monthrange(day.year, day.month)[1]
        if kind == "6":
            weeks = day.toordinal() // 7 - first.toordinal() // 7
            return bool(weekdays >> day.isoweekday() % 7 & 1) and weeks % every == 0
        if kind not in ("2", "3", "4", "5"):
            return kind != "7" or (day - first).days % every == 0
        months = (day.year - first.year) * 12 + day.month - first.month
        if day.month != month + 1 if kind in ("2", "3") else months % every:
            return False
        if kind in ("2", "4"):
            return day.day == min(month_day, last_day)
        allowed = {0: range(7), 1: range(5), 2: (5, 6)}.get(item, ((item - 4) % 7,))
        candidates = [n for n in range(1, last_day + 1) if day.replace(day=n).weekday() in allowed]
        return day.day == candidates[position if position < 4 else -1]

    counted = rule.flag("EnteredByOccurrences") and kind != "1"
    return islice(
        filter(falls_on, days), int(rule.number("Occurrences")) or None if counted else None
    )
