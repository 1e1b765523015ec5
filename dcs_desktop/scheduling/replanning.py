"""Edits that take their dates from a schedule: pins, the baseline and progress."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from dcs_desktop.editing import edits
from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.project import Progress, Project
from dcs_desktop.model.working_hours import turn_of_day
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
        project,
        {
            leaf.id: {"pin": None, "pinned_finish": None}
            for each in ids
            for leaf in project.leaves(each)
        },
    )


def keep_baseline(project: Project, schedule: Schedule) -> Project:
    """Stores every activity's scheduled start and finish as the project's baseline."""
    kept = {each: schedule.moments(row, project.clock.work) for each, row in project.rows.items()}
    return replace(project, baseline=kept)


def progress_as_planned(project: Project, schedule: Schedule, status: Moment) -> Project:
    """Sets the status date, and records that the work before it went as scheduled."""
    project = replace(project, status=status)
    clock, finishes, recorded = project.clock, schedule.instants[1], {}
    for activity_id, node in schedule.mapping.index.items():
        row, activity = project.rows[activity_id], project[activity_id]
        calendar, resumes = schedule.calendar(row), schedule.node_instants[0][node]
        now = turn_of_day(calendar, clock.instant(project.status_of(activity) or status))
        if resumes >= now:
            continue
        first, last = schedule.moments(row)
        first = activity.progress.actual_start if activity.progress else first
        own = schedule.mapping.network.nodes[node]
        passed = calendar.between(resumes, now)
        left = (
            own.minutes - passed - sum(max(0, end - max(start, passed)) for start, end in own.gaps)
        )
        if finishes[row] <= now:
            progress = Progress(first, last)
        else:
            # In a gap, the work goes on when the gap ends.
            gap_ends = [
                calendar.opening(calendar.position(resumes) + end)
                for start, end in own.gaps
                if start <= passed < end
            ]
            resume = clock.moment(gap_ends[0], calendar=calendar) if gap_ends else None
            progress = Progress(
                first,
                None,
                Fraction(max(0, left), project.hours_of(activity.calendar).day_minutes),
                resume,
            )
        recorded[activity_id] = {"progress": progress}
    return edits.change(project, recorded)
