"""Another tool's calendar, with its hours of the day, and its conversion to a `Calendar`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from fractions import Fraction

from dcs_desktop.editing.numbers import show_number
from dcs_desktop.model.calendar import WEEKDAYS, Calendar, Moment, show_date
from dcs_desktop.model.limits import MOST_DAYS

Shifts = tuple[tuple[int, int], ...]
"""A day's working spells, in seconds from midnight."""

DAY = 24 * 3600
"""In seconds."""
OFFICE_HOURS: Shifts = ((8 * 3600, 12 * 3600), (13 * 3600, 17 * 3600))


def shifts(spells: Iterable[tuple[str, str]]) -> Shifts:
    """Parses a day's working spells from pairs of times such as 8:00 or 17:00:00.

    A spell that ends at midnight, or after it, is kept whole: its end is `DAY` or more.
    """

    def seconds(text: str) -> int:
        hours, minutes, rest = map(int, [*re.findall(r"\d{1,2}", text), "0", "0", "0"][:3])
        return (hours * 3600 + minutes * 60 + rest) % DAY

    pairs = ((seconds(start), seconds(end)) for start, end in spells)
    return tuple(sorted((start, end if end > start else end + DAY) for start, end in pairs))


def length(spells: Shifts) -> int:
    """The working time of a day's spells, in seconds, and at most `DAY`."""
    return min(DAY, sum(end - start for start, end in spells))


def days_between(first: date, last: date) -> Iterator[date]:
    """The dates from `first` to `last`, both included, but at most `MOST_DAYS` of them."""
    return (first + timedelta(days) for days in range(min((last - first).days + 1, MOST_DAYS)))


@dataclass
class WorkTime:
    """Another tool's calendar: the working hours of each weekday, and of exceptional dates."""

    name: str = "Standard"
    week: dict[int, Shifts] = field(default_factory=lambda: dict.fromkeys(range(5), OFFICE_HOURS))
    """The working hours by weekday, with Monday as 0."""
    exceptions: dict[date, tuple[Shifts, str]] = field(default_factory=dict)
    """The working hours and the name of each date that departs from the week."""

    def derive(self, name: str) -> WorkTime:
        """A copy under another name, for a calendar that is based on this one."""
        return WorkTime(name, dict(self.week), dict(self.exceptions))

    def on(self, day: date) -> Shifts:
        """The working spells of a date; empty on a day off."""
        return (
            self.exceptions[day][0] if day in self.exceptions else self.week.get(day.weekday(), ())
        )

    @property
    def hours_per_day(self) -> Fraction:
        """The commonest length of the week's working days, in hours; 8 if there are none."""
        lengths = Counter(length(spells) for spells in self.week.values() if spells)
        return Fraction(lengths.most_common(1)[0][0], 3600) if lengths else Fraction(8)

    def same_week(self, other: WorkTime) -> bool:
        """Whether both have the same hours on each weekday, whatever their exceptions."""
        return all(self.week.get(day, ()) == other.week.get(day, ()) for day in range(7))

    def moment(self, time: datetime) -> Moment:
        """A time as its date and the part of that day's working time that has passed."""
        spells = self.on(time.date())
        second = time.hour * 3600 + time.minute * 60 + time.second
        # Tools write the end of a day as 23:59.
        second = DAY if second >= DAY - 60 else second
        worked = sum(min(max(second - start, 0), end - start) for start, end in spells)
        return Moment(time.date(), min(Fraction(1), Fraction(worked, length(spells) or 1)))

    def calendar(self, start: date, notes: list[str]) -> Calendar:
        """Converts to a `Calendar` from `start`, noting the days that are of unusual length."""
        weekdays = frozenset(day for day, spells in self.week.items() if spells)
        later = sorted(item for item in self.exceptions.items() if item[0] >= start)
        usual = self.hours_per_day * 3600
        odd = [WEEKDAYS[day] for day in sorted(weekdays) if length(self.week[day]) != usual]
        odd += [show_date(day) for day, (spells, _) in later if spells and length(spells) != usual]
        if odd:
            notes.append(
                f"Every working day counts as {show_number(self.hours_per_day)} hours, although "
                f"the calendar has other hours on {', '.join(odd[:8])}{'…' * (len(odd) > 8)}."
            )
        return Calendar(
            start,
            weekdays,
            tuple(
                (day, name)
                for day, (spells, name) in later
                if not spells and day.weekday() in weekdays
            ),
            tuple(day for day, (spells, _) in later if spells and day.weekday() not in weekdays),
            self.hours_per_day,
        )
