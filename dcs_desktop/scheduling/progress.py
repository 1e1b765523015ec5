"""Schedules work that has started: it keeps its dates, whatever links and capacities say."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import solver
from dcs_desktop.model.project import Activity, Progress, Project
from solver.capacity import capacity_at


def actual_span(
    project: Project, activity: Activity, progress: Progress
) -> tuple[Fraction, Fraction]:
    """The start and finish, in working days, of an activity that has started."""
    offset = project.calendar.offset
    start = offset(progress.actual_start)
    if progress.actual_finish:
        return start, offset(progress.actual_finish)
    resumes = max(start, offset(project.status)) if project.status else start
    if progress.remaining is None:
        return start, max(resumes, start + activity.duration)
    if project.status is None:
        return start, start + max(activity.duration, progress.remaining)
    return start, resumes + progress.remaining


def room_for_actuals(
    resources: Sequence[solver.Resource],
    started: Sequence[solver.Activity],
    status: int,
    notes: list[str],
) -> list[solver.Resource]:
    """Raises a capacity to just what started work takes, where that alone overloads it."""
    changes: list[defaultdict[int, int]] = [defaultdict(int) for _ in resources]
    for activity in started:
        start = activity.fixed_start or 0
        for position, units in activity.demands.items():
            changes[position][start] += units
            changes[position][start + activity.duration] -= units

    widened = []
    for resource, change in zip(resources, changes, strict=True):
        edges = {time for start, end, _ in resource.ranges for time in (start, end)}
        load, overloads = 0, []
        for time, following in pairwise(sorted(edges.union(change))):
            load += change[time]
            if load > capacity_at(resource, time):
                overloads.append((time, following, load))
        if overloads and overloads[-1][1] > status:
            notes.append(f"Work that has already started overloads {resource.name}.")
        widened.append(replace(resource, ranges=[*resource.ranges, *overloads]))
    return widened
