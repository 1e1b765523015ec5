"""A calendar with all that it inherits, and the working time that it gives."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from functools import lru_cache

import numpy as np

from dcs_desktop.model.calendar import (
    DAY,
    ELAPSED,
    Calendar,
    Minutes,
    Shifts,
    SpecialDays,
    length_of,
)
from solver.worktime import WorkTime

ROUND_THE_CLOCK = Calendar(ELAPSED, (((0, DAY),),) * 7)


class WorkingHours:
    """The hours of a calendar on any day. Get one from `working_hours`, which shares them."""

    def __init__(self, lineage: Sequence[Calendar]) -> None:
        """`lineage` is a calendar, its parent, and so on."""
        stated = (
            [each.week[day] for each in lineage if each.week[day] is not None] for day in range(7)
        )
        self.week: tuple[Shifts, ...] = tuple((found[0] or ()) if found else () for found in stated)
        self.exceptions = tuple(
            special for each in reversed(lineage) for special in each.exceptions
        )
        """Its own and the inherited ones. Where two meet, the later one counts."""
        lengths = Counter(length_of(hours) for hours in self.week if hours)
        usual = max(lengths, key=lambda length: (lengths[length], length), default=480)
        # A stated length of the day goes with the week that it was stated for.
        for each in lineage:
            if each.hours_per_day or any(hours is not None for hours in each.week):
                usual = max(1, round(each.hours_per_day * 60)) if each.hours_per_day else usual
                break
        self.day_minutes: int = usual
        """The working minutes in a duration of one day."""
        self.days_a_week = lengths.total()

    @property
    def hours_per_day(self) -> Fraction:
        """The working hours in a duration of one day."""
        return Fraction(self.day_minutes, 60)

    def minutes(self, days: Fraction) -> Minutes:
        """A duration in its working minutes: an int wherever that is exact, which is quicker."""
        minutes, rest = divmod(days.numerator * self.day_minutes, days.denominator)
        return days * self.day_minutes if rest else minutes

    def special_days(self, first: date, last: date) -> dict[date, SpecialDays]:
        """The exception that counts on each day from `first` to `last` that has one."""
        found: dict[date, SpecialDays] = {}
        for each in self.exceptions:
            begin, end = max(first, each.first), min(last, each.last)
            if begin <= end and each.repeat:
                found |= {day: each for day in each.repeat.days(each.first, end) if day >= begin}
            elif begin <= end:
                found |= dict.fromkeys(
                    map(date.fromordinal, range(begin.toordinal(), end.toordinal() + 1)), each
                )
        return found

    def on(self, day: date) -> Shifts:
        """The shifts that begin on a day."""
        special = self.special_days(day, day).get(day)
        return special.hours if special else self.week[day.weekday()]


@lru_cache(512)
def working_hours(lineage: tuple[Calendar, ...]) -> WorkingHours:
    """The same object for the same calendars, so that what is worked out for it can be kept."""
    return WorkingHours(lineage)


@lru_cache(256)
def work_time(
    hours: WorkingHours,
    first: int,
    last: int,
    dated: bool,
    days_off: tuple[tuple[int, int], ...] = (),
) -> WorkTime:
    """The working minutes of the days from ordinal `first` to `last`. Beyond them all time works.

    Exceptions count only if the project is `dated`. `days_off` are further stretches of ordinals.
    """
    if all(each == ((0, DAY),) for each in hours.week) and not (
        days_off or (dated and hours.exceptions)
    ):
        return WorkTime()
    special = hours.special_days(date.fromordinal(first), date.fromordinal(last)) if dated else {}
    days = np.arange(first, last + 1)
    usual = np.ones(len(days), bool)
    for begin, end in days_off:
        usual[max(0, begin - first) : max(0, end - first + 1)] = False
    ordinals = {day.toordinal(): each.hours for day, each in special.items()}
    others = [
        (day * DAY + start, day * DAY + end)
        for day, shifts in ordinals.items()
        if usual[day - first]
        for start, end in shifts
    ]
    usual[[day - first for day in ordinals]] = False
    rows = [np.array(others, np.int64).reshape(-1, 2)]
    for weekday, shifts in enumerate(hours.week):
        midnights = days[usual & ((days - 1) % 7 == weekday)] * DAY
        rows += [midnights[:, None] + shift for shift in shifts]
    return WorkTime.from_shifts(np.vstack(rows), first * DAY, (last + 1) * DAY)
