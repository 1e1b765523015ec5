"""Progress from a share that is complete, or from an actual finish alone."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.project import Activity, Progress, Project
from dcs_desktop.model.work_calendars import calendar_of
from dcs_desktop.model.working_hours import turn_of_day


def with_share_done(
    project: Project, activity: Activity, share: Fraction, planned: tuple[Moment, Moment] | None
) -> Progress | None:
    """An activity's progress once a share of it, from 0 to 1, is complete.

    Actual dates that it lacks are the `planned` ones, but no later than the status date allows.
    """
    progress, clock, status = activity.progress, project.clock, project.status_of(activity)
    if progress is None and not share:
        return None
    calendar, minutes = (
        calendar_of(project, activity),
        project.hours_of(activity.calendar).minutes(activity.duration),
    )
    now = (
        None if status is None else calendar.position(turn_of_day(calendar, clock.instant(status)))
    )
    if progress is None:
        start = (
            planned[0]
            if planned
            else clock.moment(calendar.next_work(clock.start), calendar=calendar)
        )
        if now is not None and calendar.position(clock.at_work(start, calendar)) >= now:
            earliest = calendar.position(clock.start)
            start = clock.moment(
                calendar.opening(max(min(earliest, now), now - round(minutes * share))),
                calendar=calendar,
            )
        progress = Progress(start)
    if share < 1:
        return replace(progress, actual_finish=None, remaining=activity.duration * (1 - share))
    if progress.actual_finish or not minutes:
        return Progress(progress.actual_start, progress.actual_finish or progress.actual_start)
    began = calendar.position(clock.at_work(progress.actual_start, calendar))
    end = (
        calendar.position(clock.at_work(planned[1], calendar, evening=True))
        if planned
        else began + minutes
    )
    end = end if now is None else min(end, now)
    finish = clock.moment(calendar.closing(end), evening=True, calendar=calendar)
    return Progress(progress.actual_start, finish if end > began else progress.actual_start)


def finished_on(project: Project, activity: Activity, finish: Moment) -> Progress:
    """The progress of an activity that is only known to have finished: it took its duration."""
    clock, calendar = project.clock, calendar_of(project, activity)
    end = calendar.position(clock.at_work(finish, calendar, evening=True))
    start = end - project.hours_of(activity.calendar).minutes(activity.duration)
    if (earliest := calendar.position(clock.start)) < end:
        start = max(start, earliest)
    return Progress(
        clock.moment(calendar.opening(start), calendar=calendar) if start < end else finish, finish
    )
