"""How a schedule differs from the baseline that was kept."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from dcs_desktop.model.project import Project
from dcs_desktop.scheduling.schedule import Schedule


class Change(NamedTuple):
    """How many working days later than in the baseline a row starts and finishes.

    Both are None for an activity that the baseline lacks.
    """

    row: int
    start: Fraction | None
    finish: Fraction | None


def baseline_span(project: Project, activity_id: str) -> tuple[Fraction, Fraction] | None:
    """An activity's baseline start and finish, in working days from the project's start.

    None if it has no baseline, or if that is in dates and the project has no start date.
    """
    kept, calendar = project.baseline.get(activity_id), project.calendar
    if kept is None or (calendar.start is None and (kept[0].day or kept[1].day)):
        return None
    return calendar.offset(kept[0]), calendar.offset(kept[1])


def changes(schedule: Schedule) -> Iterator[Change]:
    """The rows that have moved since the baseline or are new. Nothing if there is no baseline."""
    project = schedule.project
    for each, row in project.rows.items() if project.baseline else ():
        if (kept := baseline_span(project, each)) is None:
            yield Change(row, None, None)
        elif kept != (schedule.start(row), schedule.finish(row)):
            yield Change(row, schedule.start(row) - kept[0], schedule.finish(row) - kept[1])
