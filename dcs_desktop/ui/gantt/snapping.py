"""Where a dragged bar may start and end: at days of its own calendar, or zoomed in at hours."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from dcs_desktop.model.calendar import DAY, Minutes, Moment
from dcs_desktop.model.progress import work_within
from dcs_desktop.model.project import ONE, Activity, Project
from dcs_desktop.model.work_calendars import calendar_of
from dcs_desktop.ui.gantt.timeline import Timeline
from solver.worktime import WorkTime

_PIXELS_AN_HOUR = 12.5
"""From this scale on, a drag snaps to hours instead of days."""


class Snapper:
    """Finds one activity's starts and durations that lie nearest to places on the axis."""

    def __init__(self, project: Project, activity: Activity, timeline: Timeline) -> None:
        self._activity, self._clock, self._time = activity, project.clock, timeline.time
        self._calendar = calendar_of(project, activity)
        self._hours = project.hours_of(activity.calendar)
        an_hour = timeline.scale * 60 / self._time.cell_minutes
        self._by_hours = self._time.by_clock or an_hour >= _PIXELS_AN_HOUR

    def start_near(self, place: float) -> Minutes:
        """The start of a day's work, or a full hour of work."""
        # An undated project's pins count its working days, so they can name no other time.
        calendar = self._calendar if self._clock.dated else self._clock.work
        instant = self._time.instant_at(place)
        if self._by_hours:
            return calendar.next_work(round(instant / 60) * 60)
        starts = _day_starts(calendar, instant)
        return starts[self._nearest(starts, place)]

    def pinned(self, start: Minutes) -> tuple[Moment, Minutes]:
        """The pin for a start, and the instant at which work so pinned begins."""
        pin = self._clock.moment(start, calendar=self._calendar)
        instant = self._clock.at_work(pin, self._calendar)
        return pin, self._calendar.next_work(instant) if self._activity.duration else instant

    def finish(self, start: Minutes, duration: Fraction) -> Minutes:
        """When so many days of work, with the activity's splits, end."""
        gaps = sum(each.gap for each in self._activity.splits if 0 < each.after < duration)
        position = self._calendar.position(start) + self._hours.minutes(duration + gaps)
        return self._calendar.closing(position) if duration else start

    def duration_near(self, start: Minutes, place: float) -> Fraction:
        """The whole days or hours, one at least, whose finish lies nearest to a place."""
        step = 1 / self._hours.hours_per_day if self._by_hours else ONE
        worked = self._calendar.between(start, self._time.instant_at(place))
        days = work_within(self._activity, Fraction(worked, self._hours.day_minutes))
        durations = [max(1, round(days / step) + more) * step for more in (0, -1, 1)]
        return durations[self._nearest([self.finish(start, each) for each in durations], place)]

    def _nearest(self, instants: Sequence[Minutes], place: float) -> int:
        """The index of the first of the instants that lie nearest to a place."""
        return int(abs(self._time.places(np.array(instants, np.float64)) - place).argmin())


def _day_starts(calendar: WorkTime, around: int) -> list[int]:
    """When work begins on the days about an instant: after each day's longest pause."""
    first, last = calendar.last_work(around) - 2 * DAY, calendar.next_work(around) + 2 * DAY
    pauses = sorted(
        calendar.pauses_within(first, last).tolist(), key=lambda each: each[1] - each[0]
    )
    starts = {end // DAY: end for _, end in pauses}
    for day in range(around // DAY - 1, around // DAY + 2):
        if calendar.between(day * DAY, (day + 1) * DAY) == DAY:
            starts[day] = day * DAY
    return sorted(starts.values()) or [calendar.next_work(around)]
