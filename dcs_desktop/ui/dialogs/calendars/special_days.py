"""From a range of selected days to a calendar's exceptions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import groupby

from dcs_desktop.editing.calendar_notation import write_recurrence
from dcs_desktop.model.calendar import Period, Recurrence, SpecialDays
from dcs_desktop.model.working_hours import WorkingHours

Repeats = list[tuple[date, Recurrence]]
"""The recurrences that together repeat a range of days, each with the day on which it begins."""

_LONGEST_YEARLY, _LONGEST_MONTHLY = 62, 14
"""In days: the longest range for which such a repeat is offered."""


def days_between(first: date, last: date) -> list[date]:
    """The days from `first` to `last`, both included."""
    return list(map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1)))


def usual_repeats(first: date, last: date) -> dict[str, Repeats]:
    """The ways in which a planner is likely to repeat a range of days, by their words."""
    if (last - first).days >= _LONGEST_YEARLY:
        return {}
    days, found = days_between(first, last), dict[str, Repeats]()
    for every in (1, 2) if len(days) < 7 else ():
        weeks = [list(week) for _, week in groupby(days, lambda day: day.isocalendar().week)]
        words = write_recurrence(Recurrence(Period.WEEK, every, _weekdays(days)))
        found[words] = [
            (week[0], Recurrence(Period.WEEK, every, _weekdays(week))) for week in weeks
        ]
    for period in (Period.MONTH, Period.YEAR)[len(days) > _LONGEST_MONTHLY :]:
        months = [day.month if period == Period.YEAR else 1 for day in days]
        rules = [Recurrence(period, day=d.day, month=m) for d, m in zip(days, months, strict=True)]
        if len(days) > 1:
            found[f"every {period} on these dates"] = list(zip(days, rules, strict=True))
            continue
        nth = (first.day + 6) // 7 if first.day <= 28 else -1
        rules.append(Recurrence(period, weekdays=_weekdays(days), nth=nth, month=months[0]))
        found |= {write_recurrence(rule): [(first, rule)] for rule in rules}
    return found


def worked_stretches(
    hours: WorkingHours, first: date, last: date
) -> Iterator[tuple[date, date, Recurrence | None]]:
    """Just the days of a range that are worked now, in as few stretches as the exceptions allow."""
    special = hours.special_days(first, last)
    weekdays = frozenset(weekday for weekday, shifts in enumerate(hours.week) if shifts)

    def works(day: date) -> bool:
        return bool(special[day].hours) if day in special else day.weekday() in weekdays

    runs = groupby(days_between(first, last), lambda day: works(day) == (day.weekday() in weekdays))
    for as_the_week, run in runs:
        if not (days := list(filter(works, run))):
            continue
        unbroken = len(days) == (days[-1] - days[0]).days + 1
        worked = weekdays if as_the_week else _weekdays(days)
        yield days[0], days[-1], None if unbroken else Recurrence(Period.WEEK, 1, worked)


def days_off_in_force(hours: WorkingHours, among: Iterable[SpecialDays]) -> list[SpecialDays]:
    """Those holidays and shutdowns, without a repeat, on none of whose days work is done."""
    return [
        each
        for each in among
        if not (each.hours or each.repeat)
        and not any(other.hours for other in hours.special_days(each.first, each.last).values())
    ]


def _weekdays(days: list[date]) -> frozenset[int]:
    return frozenset(day.weekday() for day in days)
