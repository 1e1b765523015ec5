"""Edits that take their dates from a schedule: pins, the baseline and progress."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from dcs_desktop.editing import edits
from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.project import Progress, Project
from dcs_desktop.scheduling.schedule import Schedule


def pin_in_place(project: Project, schedule: Schedule, ids: Iterable[str]) -> Project:
    """Pins the activities, or a summary's, at their scheduled starts, unless they have started."""
    leaves = (leaf for each in ids for leaf in project.leaves(each) if not leaf.progress)
    return edits.change(
        project, {leaf.id: {"pin": schedule.moments(project.rows[leaf.id])[0]} for leaf in leaves}
    )


def release_pins(project: Project, ids: Iterable[str]) -> Project:
    """Removes the pins of the activities, and of all that a summary among them holds."""
    return edits.change(
        project, {leaf.id: {"pin": None} for each in ids for leaf in project.leaves(each)}
    )


def keep_baseline(project: Project, schedule: Schedule) -> Project:
    """Stores every activity's scheduled start and finish as the project's baseline."""
    return replace(
        project, baseline={each: schedule.moments(row) for each, row in project.rows.items()}
    )


def progress_as_planned(project: Project, schedule: Schedule, status: Moment) -> Project:
    """Sets the status date, and records that the work before it went as scheduled."""
    now, recorded = project.calendar.offset(status), {}
    for activity_id in schedule.starts:
        row, known = project.rows[activity_id], project[activity_id].progress
        (first, last), finish = schedule.moments(row), schedule.finish(row)
        if schedule.start(row) < now and not (known and known.actual_finish):
            first = known.actual_start if known else first
            recorded[activity_id] = {
                "progress": Progress(first, last)
                if finish <= now
                else Progress(first, None, finish - now)
            }
    return replace(edits.change(project, recorded), status=status)
