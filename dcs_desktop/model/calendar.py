"""Calendars as the planner states them, and points in time."""

from __future__ import annotations

from calendar import monthrange
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from fractions import Fraction

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
FIRST_DATE, LAST_DATE = date(1900, 1, 1), date(2999, 12, 31)
DAY = 24 * 60
"""The minutes from one midnight to the next."""

Minutes = int | Fraction
"""A length of time, or an instant counted from the midnight before the date of ordinal 0."""
Shifts = tuple[tuple[int, int], ...]
"""A day's hours, as (start, end) in minutes from its midnight. A night shift ends beyond DAY."""
Week = tuple[Shifts | None, ...]
"""The hours from Monday to Sunday. None takes that day from the parent calendar."""

OFFICE_HOURS: Shifts = ((8 * 60, 12 * 60), (13 * 60, 17 * 60))
OFFICE_WEEK: Week = (*[OFFICE_HOURS] * 5, (), ())
INHERITED_WEEK: Week = (None,) * 7
ELAPSED = "Elapsed time"
"""The name of the calendar that never stops, which every project has."""


@dataclass(frozen=True, slots=True)
class Moment:
    """A point in time: a date and a minute of it, or without a date a count of working days."""

    day: date | None
    minute: Minutes = 0
    """From midnight. 0 and DAY stand for the start and the end of that day's work."""
    offset: Fraction = Fraction(0)
    """Working days from the project's start. It counts only where there is no `day`."""

    @classmethod
    def at(cls, time: datetime) -> Moment:
        """The moment of a date and time, to the minute."""
        return cls(time.date(), time.hour * 60 + time.minute)

    @classmethod
    def after(cls, days: Fraction | int) -> Moment:
        """The moment so many working days after the project's start."""
        return cls(None, 0, Fraction(days))


class Period(StrEnum):
    """The unit in which a recurrence repeats."""

    DAY = "day"
    WEEK = "week"
    MONTH = "month"
    YEAR = "year"


@dataclass(frozen=True, slots=True)
class Recurrence:
    """Which days of a stretch are meant, such as every other Friday or the last Monday of May."""

    period: Period
    every: int = 1
    """1 for each period, 2 for every other one, counted from the stretch's first day."""
    weekdays: frozenset[int] = frozenset()
    """Monday is 0. Weekly, these days are meant; with `nth`, they are the ones counted."""
    nth: int = 0
    """Monthly or yearly: the first (1) to fourth, or the last (-1), such day of the month."""
    day: int = 1
    """Monthly or yearly, without `nth`: the day of the month, or the last of a shorter month."""
    month: int = 1
    """Yearly: January is 1."""

    def days(self, first: date, last: date) -> Iterator[date]:
        """The days that are meant from `first` to `last`, both included."""
        begin, end = first.toordinal(), last.toordinal() + 1
        if self.period == Period.DAY:
            yield from map(date.fromordinal, range(begin, end, self.every))
        elif self.period == Period.WEEK:
            mondays = range(begin - first.weekday(), end, 7 * self.every)
            days = (monday + day for monday in mondays for day in sorted(self.weekdays))
            yield from (date.fromordinal(day) for day in days if begin <= day < end)
        else:
            yearly = self.period == Period.YEAR
            month = first.year * 12 + (self.month if yearly else first.month) - 1
            for each in range(
                month, last.year * 12 + last.month, self.every * (12 if yearly else 1)
            ):
                if (day := self._in_month(each // 12, each % 12 + 1)) and first <= day <= last:
                    yield day

    def _in_month(self, year: int, month: int) -> date | None:
        weekday, length = monthrange(year, month)
        if not self.nth:
            return date(year, month, min(self.day, length))
        days = [day for day in range(length) if (weekday + day) % 7 in self.weekdays]
        return date(year, month, days[self.nth - (self.nth > 0)] + 1) if days else None


@dataclass(frozen=True, slots=True)
class SpecialDays:
    """An exception to a calendar's week: a holiday, a shutdown, or days with other hours."""

    first: date
    last: date
    hours: Shifts = ()
    """Without any, they are days off."""
    name: str = ""
    repeat: Recurrence | None = None
    """Which days from `first` to `last` are meant. None means all."""


@dataclass(frozen=True)
class Calendar:
    """When work is done. A shift belongs to the day on which it begins."""

    name: str = "Standard"
    week: Week = OFFICE_WEEK
    exceptions: tuple[SpecialDays, ...] = ()
    """Where two meet, the later one counts. All count before the parent's, and before the week."""
    parent: str | None = None
    """The name of the calendar that it is based on."""
    hours_per_day: Fraction | None = None
    """What a duration of one day means on it. None takes the length of its usual working day."""


def usual_hours(minutes: int) -> Shifts:
    """Hours for a day of so much work: from 08:00 with an hour for lunch, where that fits."""
    if minutes > 14 * 60:
        return ((0, minutes),)
    return ((480, 720), (780, 540 + minutes)) if minutes > 4 * 60 else ((480, 480 + minutes),)


def length_of(hours: Shifts) -> int:
    """The minutes that are worked in a day's hours."""
    return sum(end - start for start, end in hours)


def show_date(day: date) -> str:
    """A date such as 12 Apr 2024, which nobody can misread."""
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"


def show_time(minute: Minutes) -> str:
    """A minute of the day such as 08:30. The end of the day is 24:00."""
    hours, minutes = divmod(int(minute), 60)
    return f"{hours:02}:{minutes:02}"


def minute_into_day(hours: Shifts, worked: Minutes, *, evening: bool) -> Minutes:
    """The minute of a day at which so much of it has been worked: 0 for none, DAY for all.

    Between two shifts it gives the start of the next, or with `evening` the end of the last.
    """
    if not 0 < worked < length_of(hours):
        return DAY if worked > 0 else 0
    for start, end in hours:
        if worked < end - start or (evening and worked == end - start):
            break
        worked -= end - start
    minute = min(start + worked, DAY)
    return int(minute) if minute.denominator == 1 else minute
