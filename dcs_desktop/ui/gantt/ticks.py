"""The marks on the time axis, in two tiers: years, months, days or hours."""

from __future__ import annotations

import math
from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from dcs_desktop.editing.numbers import show_number
from dcs_desktop.model.calendar import DAY, MONTHS, WEEKDAYS, show_date, show_time
from dcs_desktop.model.clock import Clock, day_of
from dcs_desktop.ui.gantt.time_scale import TimeScale

Tier = list[tuple[float, str]]
"""Marks, each an instant and its label."""


def ticks(time: TimeScale, first: int, last: int, room: float) -> tuple[Tier, Tier]:
    """The upper and the lower tier between two instants. `room` is a day's width in digits."""
    if time.by_clock:
        return _hours(time, first, last, room)
    if not time.clock.dated:
        return [], _working_days(time.clock, first, last, room)
    latest = date.max.toordinal() - 400
    begin, end = (date.fromordinal(min(max(400, each // DAY), latest)) for each in (first, last))
    return _dates(begin, end, room)


def _hours(time: TimeScale, first: int, last: int, room: float) -> tuple[Tier, Tier]:
    days = range(first // DAY, last // DAY + 1)
    midnights = [day * DAY for day in days if (day - 1) % 7 in time.weekdays]
    step = 60 * next((hours for hours in (1, 2, 3, 4, 6) if room * hours / 24 >= 5.5), 12)
    return (
        [(each, _day_name(time.clock, each)) for each in midnights],
        [
            (each + minute, show_time(minute))
            for each in midnights
            for minute in range(0, DAY, step)
        ],
    )


def _day_name(clock: Clock, midnight: int) -> str:
    if clock.dated:
        day = day_of(midnight)
        return f"{WEEKDAYS[day.weekday()]} {show_date(day)}"
    works = clock.work.between(midnight, midnight + DAY)
    return f"Day {show_number(clock.days(midnight))}" if works else "Day off"


def _working_days(clock: Clock, first: int, last: int, room: float) -> Tier:
    begin, end = math.floor(clock.days(first)), math.ceil(clock.days(last)) + 1
    rough = (len(str(end)) + 4) / room
    steps = (m * 10**power for power in range(12) for m in (1, 2, 5))
    step = next(each for each in steps if each >= rough)
    days = range(begin // step * step, end, step)
    return [(float(clock.instant_after(Fraction(day))), str(day)) for day in days]


def _dates(first: date, last: date, room: float) -> tuple[Tier, Tier]:
    if room >= 3:
        coarse = ((day, show_date(day)) for day in _every(first, last, 7))
        fine = ((day, str(day.day)) for day in _every(first, last, 1))
    elif room * 7 >= 3:
        coarse = ((day, show_date(day)[2:]) for day in _months(first, last, 1))
        fine = ((day, str(day.day)) for day in _every(first, last, 7))
    else:
        months = next((m for m in (1, 3, 6) if room * 30 * m >= 4.5), 0)
        years = next((y for y in (1, 2, 5, 10, 25) if room * 365 * y >= 5.5), 100)
        coarse = ((day, str(day.year)) for day in _months(first, last, 12 * years))
        fine = ((day, MONTHS[day.month - 1]) for day in _months(first, last, months))
    return (
        [(day.toordinal() * DAY, text) for day, text in coarse],
        [(day.toordinal() * DAY, text) for day, text in fine],
    )


def _every(first: date, last: date, days: int) -> Iterator[date]:
    """Dates `days` apart, from `first` or just before it to `last`.

    Weeks begin on Monday, as ordinal 1 does.
    """
    begin = (first.toordinal() - 1) // days * days + 1
    return map(date.fromordinal, range(begin, last.toordinal() + 1, days))


def _months(first: date, last: date, months: int) -> Iterator[date]:
    """The first days of months, `months` apart, that cover `first` to `last`; none for 0."""
    if months:
        begin = (first.year * 12 + first.month - 1) // months * months
        for month in range(max(12, begin), last.year * 12 + last.month, months):
            yield date(month // 12, month % 12 + 1, 1)
