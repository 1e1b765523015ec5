"""Drops the times of day that say nothing, so that a plan in whole days shows only dates."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from dcs_desktop.model.calendar import DAY, Moment
from dcs_desktop.model.clock import Clock
from dcs_desktop.model.project import Activity, Project
from dcs_desktop.scheduling.faults import dates_of

_STARTS = "pin", "earliest_start", "latest_start", "status"
_FINISHES = "pinned_finish", "earliest_finish", "latest_finish", "deadline"


def with_plain_dates(project: Project) -> Project:
    """The project with a date alone for each start at the opening and finish at the close of work.

    With several calendars those differ, so such a project keeps its times.
    """
    clock = project.clock
    if project.calendars_named() or not clock.hours.days_a_week:
        return project
    return replace(
        project,
        activities=tuple(_plain_activity(clock, each) for each in project.activities),
        status=project.status and _plain(clock, project.status),
        start_minute=project.start_minute if clock.work.between(clock.midnight, clock.start) else 0,
        baseline={
            key: (_plain(clock, start), _plain(clock, finish, evening=True))
            for key, (start, finish) in project.baseline.items()
        },
    )


def _plain_activity(clock: Clock, activity: Activity) -> Activity:
    if not dates_of(activity):
        return activity
    changes: dict[str, Any] = {
        name: moment and _plain(clock, moment, evening=name in _FINISHES)
        for name in (*_STARTS, *_FINISHES)
        for moment in [getattr(activity, name)]
    }
    progress = activity.progress
    if progress and progress.actual_start != progress.actual_finish:
        finish = progress.actual_finish
        progress = replace(
            progress,
            actual_start=_plain(clock, progress.actual_start),
            actual_finish=finish and _plain(clock, finish, evening=True),
            resume=progress.resume and _plain(clock, progress.resume),
        )
    return replace(activity, progress=progress, **changes)


def _plain(clock: Clock, moment: Moment, *, evening: bool = False) -> Moment:
    timed = 0 < moment.minute < DAY
    return clock.moment(clock.instant(moment), evening=evening) if timed else moment
