"""A schedule in one line."""

from __future__ import annotations

import math

from dcs_desktop.editing.numbers import show_days, show_number
from dcs_desktop.model.calendar import show_date
from dcs_desktop.scheduling.schedule import Schedule


def outcome(schedule: Schedule) -> list[str]:
    """Phrases for a schedule's finish date, its length and any missed deadlines."""
    result, days = schedule.result, schedule.mapping.days
    parts = [show_days(schedule.makespan)]
    if finish := schedule.finish_date:
        parts.insert(0, f"Finishes {show_date(finish)}")
    if result.lateness:
        parts.append(f"deadlines missed by {show_days(days(result.lateness))}")
    return parts


def headline(schedule: Schedule) -> str:
    """One line: the schedule's outcome, its gain on the priority rule and its optimality gap."""
    result, days, parts = schedule.result, schedule.mapping.days, outcome(schedule)
    if (saved := result.baseline - result.makespan) > 0:
        parts.append(f"{show_number(days(saved))} shorter than priority-rule levelling")
    if result.optimal:
        parts.append("optimal")
    elif result.makespan > result.lower_bound > 0:
        gap = math.ceil(100 * (result.makespan - result.lower_bound) / result.lower_bound)
        parts.append(f"at most {gap}% from optimal")
    return " · ".join(parts)
