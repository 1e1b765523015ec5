"""How much of a started activity is done, and how much remains."""

from __future__ import annotations

from fractions import Fraction

from dcs_desktop.model.project import ONE, ZERO, Activity, Project
from dcs_desktop.model.work_calendars import calendar_of
from dcs_desktop.model.working_hours import turn_of_day
from solver.worktime import WorkTime


def remaining_days(
    project: Project, activity: Activity, calendar: WorkTime | None = None
) -> Fraction:
    """The work that is left. Where that is not stated, it went as planned up to the status date."""
    progress = activity.progress
    if progress is None or progress.actual_finish:
        return ZERO if progress else activity.duration
    if progress.remaining is not None:
        return progress.remaining
    if (status := project.status_of(activity)) is None:
        return activity.duration
    clock, calendar = project.clock, calendar or calendar_of(project, activity)
    began = clock.at_work(progress.actual_start, calendar)
    worked = calendar.between(began, turn_of_day(calendar, clock.instant(status)))
    days = Fraction(max(0, worked), project.hours_of(activity.calendar).day_minutes)
    return max(ZERO, activity.duration - work_within(activity, days))


def work_within(activity: Activity, days: Fraction) -> Fraction:
    """The work that is done in so many days from the activity's start: all but its splits."""
    for split in activity.splits:
        days -= min(split.gap, max(ZERO, days - split.after))
    return days


def share_done(
    project: Project, activity: Activity, calendar: WorkTime | None = None
) -> Fraction | None:
    """From 0 to 1: the share of its duration that no longer remains. None if it has not started."""
    if activity.progress is None:
        return None
    if activity.progress.actual_finish or not activity.duration:
        return ONE if activity.progress.actual_finish else ZERO
    return max(ZERO, 1 - remaining_days(project, activity, calendar) / activity.duration)
