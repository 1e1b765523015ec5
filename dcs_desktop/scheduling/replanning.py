"""Steering a running project: pins, the baseline, progress and missed deadlines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from dcs_desktop.editing import edits
from dcs_desktop.editing.numbers import show_days
from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.project import ZERO, Progress, Project
from dcs_desktop.scheduling.faults import Fault, sentence
from dcs_desktop.scheduling.schedule import Schedule


class Change(NamedTuple):
    """How many working days later than in the baseline; None for an activity that it lacks."""

    row: int
    start: Fraction | None
    finish: Fraction | None


def pin_in_place(project: Project, schedule: Schedule, ids: Iterable[str]) -> Project:
    leaves = (leaf for each in ids for leaf in project.leaves(each) if not leaf.progress)
    return edits.change(
        project, {leaf.id: {"pin": schedule.moments(project.rows[leaf.id])[0]} for leaf in leaves}
    )


def release_pins(project: Project, ids: Iterable[str]) -> Project:
    return edits.change(
        project, {leaf.id: {"pin": None} for each in ids for leaf in project.leaves(each)}
    )


def keep_baseline(project: Project, schedule: Schedule) -> Project:
    return replace(
        project, baseline={each: schedule.moments(row) for each, row in project.rows.items()}
    )


def baseline_span(project: Project, activity_id: str) -> tuple[Fraction, Fraction] | None:
    kept, calendar = project.baseline.get(activity_id), project.calendar
    if kept is None or (calendar.start is None and (kept[0].day or kept[1].day)):
        return None
    return calendar.offset(kept[0]), calendar.offset(kept[1])


def changes(schedule: Schedule) -> Iterator[Change]:
    project = schedule.project
    for each, row in project.rows.items() if project.baseline else ():
        if (kept := baseline_span(project, each)) is None:
            yield Change(row, None, None)
        elif kept != (schedule.start(row), schedule.finish(row)):
            yield Change(row, schedule.start(row) - kept[0], schedule.finish(row) - kept[1])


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


def days_late(schedule: Schedule, row: int) -> Fraction:
    deadline = schedule.project.activities[row].deadline
    return (
        max(ZERO, schedule.finish(row) - schedule.project.calendar.offset(deadline))
        if deadline
        else ZERO
    )


def missed_deadlines(schedule: Schedule) -> Iterator[Fault]:
    for row, activity in enumerate(schedule.project.activities if schedule.result.lateness else ()):
        if late := days_late(schedule, row):
            yield Fault(
                sentence(f"{activity.label} misses its deadline by {show_days(late)}."),
                (activity.id,),
            )
