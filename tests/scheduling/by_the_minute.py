"""What the default rules ask of a schedule, worked out on a list of every minute.

It shares no code with the product's calendars or its scheduling.
"""

from datetime import timedelta
from functools import cache

import numpy as np

from dcs_desktop.model.calendar import DAY, ELAPSED
from tests.scheduling.random_projects import START

BEFORE, DAYS = 21, 160
ZERO = (START.toordinal() - BEFORE) * DAY


def minute(moment):
    return moment.day.toordinal() * DAY + moment.minute - ZERO


class Minutes:
    def __init__(self, project):
        self.project = project
        self.calendar = cache(self._calendar)
        self.now = minute(project.status) if project.status else None

    def _calendar(self, name, leave=()):
        """For each minute, whether it is worked."""
        works = np.full(DAYS * DAY + DAY, name == ELAPSED)
        own = self.project.calendars_by_name[name or "Standard"]
        base = self.project.calendars_by_name[own.parent or own.name]
        for number in range(DAYS):
            day = START + timedelta(number - BEFORE)
            special = [
                each for each in (*own.exceptions, *base.exceptions)
                if each.first <= day <= each.last
                and (not each.repeat or day.weekday() in each.repeat.weekdays)
            ]  # fmt: skip
            if not special and not any(each.start.day <= day <= each.end.day for each in leave):
                for start, end in base.week[day.weekday()]:
                    works[number * DAY + start : number * DAY + end] = True
        return works

    def day(self, name):
        return {ELAPSED: DAY, "Odd": 616}.get(name, 480)

    def works(self, activity):
        own = self.calendar(activity.calendar)
        used = [each for each in self.project.resources if each.name in activity.demands]
        if not (used and activity.duration) or activity.calendar == ELAPSED:
            return own
        times = [self.calendar(each.calendar or activity.calendar, each.leave) for each in used]
        joint = np.logical_and.reduce(times + [own] * bool(activity.calendar))
        return joint if joint.any() else own

    def after_lag(self, link, time, spent_since=None):
        before = self.project[link.predecessor]
        name = link.calendar or (before.calendar if link.percent else None)
        lag = link.lag * (
            before.duration * self.day(before.calendar) if link.percent else self.day(link.calendar)
        )
        works = self.calendar(name)
        if spent_since is not None:
            lag = max(0, lag - works[spent_since : self.now or 0].sum())
        worked, count = np.flatnonzero(works), int(works[:time].sum() + lag)
        return (
            time
            if not lag
            else worked[count - 1] + 1
            if lag > 0 or link.type[1] == "F"
            else worked[count]
        )

    def asks(self, schedule, activity):
        """The times that links ask of the activity: each with whether that is of its finish."""
        project = self.project
        for holder in (activity.id, *project.ancestors(activity.id)):
            for link in project.incoming.get(holder, ()):
                end, leaves = link.type[0] == "F", project.leaves(link.predecessor)
                times = {
                    leaf.id: schedule.instants[end][project.rows[leaf.id]] - ZERO for leaf in leaves
                }
                if not end:
                    leaves = [
                        min(
                            [each for each in leaves if each.progress] or leaves,
                            key=lambda each: times[each.id],
                        )
                    ]
                for leaf in leaves:
                    yield link.type[1] == "F", self.after_lag(link, times[leaf.id])
                    # Retained logic passes links on through work that was finished out of turn.
                    if leaf.progress and leaf.progress.actual_finish:
                        for _, time in self.asks(schedule, leaf):
                            if self.is_held(leaf) or (self.now and time > self.now):
                                yield (
                                    link.type[1] == "F",
                                    self.after_lag(link, time, times[leaf.id]),
                                )

    def is_held(self, activity):
        """Whether unfinished work comes before a finished activity."""
        project = self.project
        links = [
            k
            for each in (activity.id, *project.ancestors(activity.id))
            for k in project.incoming.get(each, ())
        ]
        leaves = [(k, leaf) for k in links for leaf in project.leaves(k.predecessor)]
        return any(
            not leaf.progress
            or (self.is_held(leaf) if leaf.progress.actual_finish else k.type[0] == "F")
            for k, leaf in leaves
        )

    def floors(self, activity):
        """The times that dates ask of the activity, each with whether that is of its finish."""
        progress = activity.progress
        starts = [self.project.status, progress and progress.resume]
        if not progress:
            starts += [activity.pin, activity.earliest_start]
            starts += [
                self.project[each].earliest_start for each in self.project.ancestors(activity.id)
            ]
            if not activity.pin:
                yield False, BEFORE * DAY
        finishes = activity.earliest_finish, activity.pinned_finish
        for on_finish, moments in ((True, finishes), (False, starts)):
            for each in filter(None, moments):
                yield on_finish, self.past_the_night(self.calendars_of(activity), minute(each))

    def calendars_of(self, activity):
        used = [each for each in self.project.resources if each.name in activity.demands]
        waits = self.works(activity) is not self.calendar(activity.calendar)
        return [activity.calendar, *(each.calendar for each in used if waits)]

    def past_the_night(self, names, time):
        """A date alone leaves the night shift that began the day before to that day."""
        nights = "Nights" in names and not time % DAY and self.calendar("Nights")[time]
        return time + 6 * 60 * nights

    def plan(self, activity, remaining):
        """For each minute of its remaining work: the work done by then, or -1 in a gap."""
        day = self.day(activity.calendar)
        done = max(0, int((activity.duration - remaining) * day))
        work = np.arange(done, done + int(remaining * day))
        for split in activity.splits:
            if 0 < (place := int(split.after * day) - done) < len(work):
                work = np.insert(work, place, np.full(int(split.gap * day), -1))
        return work

    def uses(self, activity, start, remaining):
        """By resource: the minutes in which the remaining work needs it."""
        work, day = self.plan(activity, remaining), self.day(activity.calendar)
        minutes = start + np.flatnonzero(self.works(activity)[start:])[: len(work)]
        for name in activity.demands:
            span = activity.spans.get(name)
            first, last = (
                (int(span.delay * day), int((span.delay + span.length) * day))
                if span
                else (0, 10**9)
            )
            yield name, minutes[(first <= work) & (work < last)]

    def capacity(self, resource):
        units = np.full(DAYS * DAY + DAY, int(resource.capacity))
        for each in resource.ranges:
            start, end = (
                self.past_the_night([resource.calendar], minute(m)) for m in (each.start, each.end)
            )
            units[start:end] = int(each.capacity)
        return units
