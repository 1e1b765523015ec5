"""How a schedule differs from the baseline that was kept."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from dcs_desktop.model.calendar import Minutes
from dcs_desktop.model.project import Project
from dcs_desktop.scheduling.schedule import Schedule


class Change(NamedTuple):
    """How many working days later than in the baseline a row starts and finishes.

    Both are None for an activity that the baseline lacks.
    """

    row: int
    start: Fraction | None
    finish: Fraction | None


def baseline_span(project: Project, activity_id: str) -> tuple[Minutes, Minutes] | None:
    """The instants of an activity's start and finish in the baseline; None if that lacks it."""
    kept, clock = project.baseline.get(activity_id), project.clock
    if kept is None or (project.start is None and (kept[0].day or kept[1].day)):
        return None
    return clock.at_work(kept[0], clock.work), clock.at_work(kept[1], clock.work, evening=True)


def changes(schedule: Schedule) -> Iterator[Change]:
    """The rows that are new or have moved since the baseline, in the project's working days."""
    project = schedule.project
    for each, row in project.rows.items() if project.baseline else ():
        if (kept := baseline_span(project, each)) is None:
            yield Change(row, None, None)
            continue
        start, finish = map(project.clock.days, kept)
        if (start, finish) != (schedule.start(row), schedule.finish(row)):
            yield Change(row, schedule.start(row) - start, schedule.finish(row) - finish)
