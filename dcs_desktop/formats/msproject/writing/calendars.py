"""Writes calendars as Project can hold them: a base calendar has no parent, a shift no midnight."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from dcs_desktop.formats.importing.names import UniqueNames
from dcs_desktop.formats.importing.times import in_stretches
from dcs_desktop.formats.msproject.elements import MONTH_ITEMS, add, fill
from dcs_desktop.model.calendar import DAY, Period, Recurrence, Shifts, SpecialDays
from dcs_desktop.model.project import Project, Resource
from dcs_desktop.model.work_calendars import WorkCalendars, days_off
from solver.worktime import WorkTime

_LAST_DAY = date(2149, 12, 31)
"""Project knows no later one."""


class CalendarWriter:
    """Adds each calendar to a Calendars element when it is first asked for, and gives its UID."""

    def __init__(self, project: Project, first: date, last: date) -> None:
        """What Project has no rule for is listed day by day, from `first` to `last`."""
        self.element = Element("Calendars")
        self.times = WorkCalendars(project, first.toordinal() - 1, last.toordinal() + 1)
        """The working times of those days."""
        self._project, self._first, self._last = project, first, last
        self._numbers: dict[object, int] = {}
        self._names = UniqueNames(str.casefold)
        for each in (project.calendar, *project.calendars):
            self.named(each.name)

    def named(self, name: str | None) -> int:
        """One of the project's calendars, with all that it inherits."""
        name = name or self._project.calendar.name
        if name not in self._numbers:
            hours = self._project.hours_of(name)
            if self._needs_listing(name):
                self._numbers[name] = self._add_listed(name, self.times.usual(name))
            else:
                self._numbers[name] = self._add(name, hours.week, self._exceptions(name))
        return self._numbers[name]

    def joint(self, name: str, work: WorkTime) -> int:
        """A calendar that works at just the given times."""
        if work not in self._numbers:
            self._numbers[work] = self._add_listed(name, work)
        return self._numbers[work]

    def of_resource(self, resource: Resource) -> int:
        """A resource's own calendar, which adds its leave to its base calendar."""
        if resource.leave and self._needs_listing(resource.calendar):
            base = self.joint(resource.name, self.times.of_resource(resource))
            return self._add(resource.name, (), (), base)
        most = _LAST_DAY.toordinal()
        leave = {
            date.fromordinal(day): ((), "Leave")
            for first, last in days_off(self._project, resource)
            for day in range(max(1, first), min(last, most) + 1)
        }
        return self._add(resource.name, (), in_stretches(leave), self.named(resource.calendar))

    def _needs_listing(self, name: str | None) -> bool:
        hours = self._project.hours_of(name)
        days = (*hours.week, *(each.hours for each in hours.exceptions))
        return any(end > DAY for shifts in days for _, end in shifts) or any(
            each.repeat and not _recurrence(each.repeat) for each in hours.exceptions
        )

    def _exceptions(self, name: str) -> list[SpecialDays]:
        """The recurring exceptions, and the others on just those days on which they count."""
        hours = self._project.hours_of(name)
        single = [each for each in hours.exceptions if not each.repeat]
        first = min((each.first for each in single), default=_LAST_DAY)
        last = min(_LAST_DAY, max((each.last for each in single), default=first))
        days = hours.special_days(first, last).items()
        return [
            *(replace(e, last=min(e.last, _LAST_DAY)) for e in hours.exceptions if e.repeat),
            *in_stretches({day: (e.hours, e.name) for day, e in days if not e.repeat}),
        ]

    def _add_listed(self, name: str, work: WorkTime) -> int:
        """Adds each weekday's commonest hours as the week, and all other days as exceptions."""
        ordinals = range(self._first.toordinal(), self._last.toordinal() + 1)
        midnights = np.array(ordinals) * DAY
        parts = work.cut(work.positions(midnights), work.positions(midnights + DAY))
        days: dict[date, Shifts] = dict.fromkeys(map(date.fromordinal, ordinals), ())
        for index, start, end in zip(*(each.tolist() for each in parts), strict=True):
            midnight = ordinals[index] * DAY
            days[date.fromordinal(ordinals[index])] += ((start - midnight, end - midnight),)
        week = [
            Counter(days[day] for day in days if day.weekday() == weekday).most_common(1)[0][0]
            for weekday in range(7)
        ]
        others = {day: (hours, "") for day, hours in days.items() if hours != week[day.weekday()]}
        return self._add(name, week, in_stretches(others))

    def _add(
        self, name: str, week: Sequence[Shifts], exceptions: Iterable[SpecialDays], base: int = -1
    ) -> int:
        number = len(self.element) + 1
        calendar = add(
            self.element,
            "Calendar",
            UID=number,
            Name=self._names.claim(name) if week else name,
            IsBaseCalendar=bool(week),
            BaseCalendarUID=base,
        )
        if week:
            days = SubElement(calendar, "WeekDays")
            for kind in range(1, 8):
                _add_hours(add(days, "WeekDay", DayType=kind), week[(kind - 2) % 7])
        listed = Element("Exceptions")
        for each in exceptions:
            _add_exception(listed, each)
        if len(listed):
            calendar.append(listed)
        return number


def time_of_day(minute: int) -> time:
    """The time so many minutes after a midnight."""
    return time(*divmod(minute % DAY, 60))


def _add_hours(day: Element, hours: Shifts) -> None:
    fill(day, DayWorking=bool(hours))
    if hours:
        times = SubElement(day, "WorkingTimes")
        for start, end in hours:
            add(times, "WorkingTime", FromTime=time_of_day(start), ToTime=time_of_day(end))


def _add_exception(exceptions: Element, special: SpecialDays) -> None:
    first, last, count, rule = special.first, special.last, 1, {"Type": 1}
    if special.repeat:
        if not (days := list(special.repeat.days(first, last))):
            return
        first, last, count = days[0], days[-1], len(days)
        rule = _recurrence(special.repeat)
    exception = add(exceptions, "Exception", EnteredByOccurrences=False)
    add(
        exception,
        "TimePeriod",
        FromDate=datetime.combine(first, time()),
        ToDate=datetime.combine(last, time()) + timedelta(minutes=DAY - 1),
    )
    fill(exception, Occurrences=count, Name=special.name, **rule)
    _add_hours(exception, special.hours)


def _recurrence(repeat: Recurrence) -> dict[str, int]:
    """The fields that state a recurrence; none if Project has no such rule."""
    if repeat.period == Period.DAY:
        return {"Type": 7, "Period": repeat.every}
    if repeat.period == Period.WEEK:
        # Project's weeks begin on Sunday, so it would pair that day with the wrong week.
        if repeat.every > 1 and 6 in repeat.weekdays and len(repeat.weekdays) > 1:
            return {}
        bits = sum(1 << (day + 1) % 7 for day in repeat.weekdays)
        return {"Type": 6, "Period": repeat.every, "DaysOfWeek": bits}
    yearly = repeat.period == Period.YEAR
    if (yearly and repeat.every > 1) or (repeat.nth and repeat.weekdays not in MONTH_ITEMS):
        return {}
    fields = {"Type": (2 if yearly else 4) + bool(repeat.nth), "Period": repeat.every}
    if repeat.nth:
        fields["MonthItem"] = MONTH_ITEMS.index(repeat.weekdays)
        fields["MonthPosition"] = repeat.nth - 1 if repeat.nth > 0 else 4
    if yearly:
        fields["Month"] = repeat.month - 1
    return fields if repeat.nth else fields | {"MonthDay": repeat.day}
