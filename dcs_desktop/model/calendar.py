"""Working days, and the dates that they fall on."""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import lru_cache

from dcs_desktop.model.limits import MOST_DAYS

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
FIRST_DATE, LAST_DATE = date(1900, 1, 1), date(2999, 12, 31)


@dataclass(frozen=True, slots=True)
class Moment:
    """A point in time that stays on its date when the calendar changes.

    With a `day`, `part` is the share of that day's work that has passed: 0 is its morning and
    1 its evening. Without one, `part` counts working days from the project's start.
    """

    day: date | None
    part: Fraction = Fraction(0)


@dataclass(frozen=True)
class Calendar:
    """Which days are worked from the project's start date on, and for how many hours."""

    start: date | None = None
    """The project's start date. Without one, times are only counted in working days."""
    weekdays: frozenset[int] = frozenset(range(5))
    """The days of the week that are worked. Monday is 0."""
    holidays: tuple[tuple[date, str], ...] = ()
    """The dates that are not worked, each with its name."""
    extra_days: tuple[date, ...] = ()
    """The dates that are worked although their weekday is not."""
    hours_per_day: Fraction = Fraction(8)

    @property
    def working_days(self) -> list[int]:
        """The ordinal of every working day in the hundred years from the start."""
        return _working_days(self)

    def is_working(self, day: date) -> bool:
        """Whether a date is worked, by its weekday, the holidays and the extra days."""
        holidays, extra = _exceptions(self)
        return day in extra or (day.weekday() in self.weekdays and day not in holidays)

    def offset(self, moment: Moment) -> Fraction:
        """Converts a moment to working days from the start. One before the start gives 0."""
        if moment.day is None:
            return moment.part
        days, ordinal = self.working_days, moment.day.toordinal()
        index = bisect_left(days, ordinal)
        worked = index < len(days) and days[index] == ordinal
        return index + moment.part if worked else Fraction(index)

    def moment(self, offset: Fraction, *, evening: bool = False) -> Moment:
        """Converts working days from the start to a moment.

        Between two days, it gives the next morning, or with `evening` the evening before.
        """
        if self.start is None:
            return Moment(None, offset)
        index = max(0, math.ceil(offset) - 1 if evening else math.floor(offset))
        index = min(index, len(self.working_days) - 1)
        return Moment(date.fromordinal(self.working_days[index]), min(Fraction(1), offset - index))


@lru_cache(8)
def _exceptions(calendar: Calendar) -> tuple[frozenset[date], frozenset[date]]:
    """The calendar's holidays and its extra days, as sets."""
    return frozenset(day for day, _ in calendar.holidays), frozenset(calendar.extra_days)


@lru_cache(8)
def _working_days(calendar: Calendar) -> list[int]:
    if calendar.start is None:
        return []
    first = calendar.start.toordinal()
    days = {day for day in range(first, first + MOST_DAYS) if (day - 1) % 7 in calendar.weekdays}
    days -= {day.toordinal() for day, _ in calendar.holidays}
    days |= {day.toordinal() for day in calendar.extra_days if day >= calendar.start}
    return sorted(days)


def show_date(day: date) -> str:
    """Writes a date as 12 Apr 2024, a form that nobody can misread."""
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"
