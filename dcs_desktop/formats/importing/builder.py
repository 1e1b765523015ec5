"""Collects what a tool's file says, and makes a project and an import report of it."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from fractions import Fraction
from itertools import count
from typing import Any

from dcs_desktop.editing.link_notation import tightest
from dcs_desktop.editing.numbers import sentence, show_days, show_number
from dcs_desktop.editing.references import resource_key
from dcs_desktop.formats.base import Contents, FileError
from dcs_desktop.formats.importing.reconcile import StoredDates, reconcile
from dcs_desktop.formats.importing.worktime import WorkTime
from dcs_desktop.model.calendar import LAST_DATE, Moment, show_date
from dcs_desktop.model.limits import over_limit
from dcs_desktop.model.project import (
    ONE,
    ZERO,
    Activity,
    CapacityRange,
    Link,
    Project,
    Resource,
    in_outline_order,
)
from solver import LinkType


@dataclass
class Builder:
    """Assembles a project from another tool's file, noting what had to change.

    Activities and resources are known by the file's own keys, which need not be their ids.
    """

    worktime: WorkTime
    start: date
    notes: list[str]
    """The import report."""
    problems: list[str]
    """Errors in the file, which `finish` raises together."""
    stored: StoredDates = field(default_factory=StoredDates)

    def __post_init__(self) -> None:
        self.calendar = self.worktime.calendar(self.start, self.notes)
        self.activities: dict[str, Activity] = {}
        self.resources: dict[str, Resource] = {}
        self.baseline: dict[str, tuple[Moment, Moment]] = {}
        self.own_weeks: set[str] = set()
        """The resources that do not work the project's week."""
        self._places: dict[str, str] = {}
        self._links: list[Link] = []
        self._left_out: dict[str, str] = {}
        self._names: set[str] = set()

    def moment(self, time: datetime | None) -> Moment | None:
        """A time of the file as a moment of the project's calendar; None for None."""
        return self.worktime.moment(time) if time else None

    def note(self, key: str, text: str) -> None:
        """Adds a note about an activity to the import report."""
        self.notes.append(sentence(f"{self.activities[key].label}: {text}."))

    def add(self, key: str, activity: Activity, place: str) -> None:
        """Adds an activity, making its id unique. `place` is where it stands in the file."""
        if key in self.activities:
            self.problems.append(
                f"{place}: its key {key} is already used by {self.activities[key].label}."
            )
        own = _unused(activity.id or key or "?", self._places)
        self.activities[key] = replace(activity, id=own)
        self._places[own] = place
        if excess := over_limit(activities=len(self.activities)):
            raise FileError(excess)
        if own != activity.id:
            self.note(key, f"its id in the file is {activity.id or 'empty'}, which is not unique")

    def change(self, key: str, **values: Any) -> None:
        """Replaces fields of an activity that has been added."""
        self.activities[key] = replace(self.activities[key], **values)

    def leave_out(self, key: str, label: str, reason: str) -> None:
        """Reports an activity as left out. Its links are then dropped without further notes."""
        self._left_out[key] = label
        self.notes.append(f"{label} was left out, with its links and assignments: {reason}.")

    def remember_dates(self, key: str, start: datetime | None, finish: datetime | None) -> None:
        """Keeps the file's start and finish of an activity, if it has both, for `reconcile`."""
        if start and finish:
            self.stored.dates[self.activities[key].id] = (
                self.worktime.moment(start),
                self.worktime.moment(finish),
            )

    def take_duration_from_dates(self, key: str, reason: str) -> None:
        """Sets an activity's duration to the working days between its dates in the file.

        This is for work that follows another calendar than the project's. `reason` goes into the
        report.
        """
        dates = self.stored.dates.get(self.activities[key].id)
        span = self.calendar.offset(dates[1]) - self.calendar.offset(dates[0]) if dates else ZERO
        if span > 0 and self.activities[key].duration:
            self.change(key, duration=span)
        days = show_days(self.activities[key].duration)
        self.note(key, f"{reason}; it takes {days} of the project's calendar here")

    def constrain(self, key: str, kind: str, time: datetime | None) -> None:
        """Applies a date constraint as a pin ("on"), earliest start ("from") or deadline ("by").

        `kind` is "start" or "finish", then "on", "from" or "by".
        """
        moment, (end, how) = self.moment(time), kind.split()
        if moment is None:
            return
        duration, offset = self.activities[key].duration, self.calendar.offset(moment)
        if how == "by":
            due = (
                self.calendar.moment(offset + duration, evening=True) if end == "start" else moment
            )
            earlier = self.activities[key].deadline
            self.change(key, deadline=min(due, earlier or due, key=self.calendar.offset))
            self.note(
                key, f"its latest {end} became a deadline, which is missed only if it must be"
            )
            return
        if end == "finish" and duration:
            moment = self.calendar.moment(max(ZERO, offset - duration))
        self.change(key, **{"pin" if how == "on" else "earliest_start": moment})

    def link(self, predecessor: str, successor: str, kind: LinkType, lag: Fraction) -> None:
        """Adds a link, with its lag in working days, if both its activities have been added."""
        if predecessor in self.activities and successor in self.activities:
            ends = self.activities[predecessor].id, self.activities[successor].id
            self._links.append(Link(*ends, kind, lag))
        elif predecessor not in self._left_out and successor not in self._left_out:
            for key in {predecessor, successor} & self.activities.keys():
                self.note(key, "its link with an activity that is not in the file was left out")

    def add_resource(self, key: str, name: str, capacity: Fraction, *, levelled: bool) -> None:
        """Adds a resource, making its name unique."""
        name = name or f"Resource {key}"
        own = next(each for each in _variants(name) if resource_key(each) not in self._names)
        if own != name:
            self.notes.append(f"Two resources are called {name}; one is now {own}.")
        self._names.add(resource_key(own))
        self.resources[key] = Resource(own, capacity, levelled=levelled)

    def set_availability(self, key: str, changes: Sequence[tuple[date, Fraction]]) -> None:
        """Sets a resource's capacity over time, from pairs of a date and a capacity.

        Each capacity holds from its date until the next. There is none before the first.
        """
        steps = {self.start: ZERO} | {
            max(day, self.start): units for day, units in sorted(changes, key=lambda c: c[0])
        }
        last = steps[max(steps)]
        self.resources[key] = replace(self.resources[key], capacity=last)
        for (first, units), following in zip(steps.items(), list(steps)[1:], strict=False):
            if units != last:
                self.add_range(key, first, following - timedelta(1), units)

    def add_range(self, key: str, first: date, last: date, capacity: Fraction) -> None:
        """Gives a resource another capacity from `first` to `last`, both days included."""
        if max(first, self.start) <= last:
            span = CapacityRange(
                Moment(max(first, self.start)), Moment(min(last, LAST_DATE), ONE), capacity
            )
            self.resources[key] = replace(
                self.resources[key], ranges=(*self.resources[key].ranges, span)
            )

    def apply_own_calendar(self, key: str, own: WorkTime) -> None:
        """Turns the days off in a resource's own calendar into ranges of zero capacity.

        A working week of its own is reported and left out.
        """
        if not own.same_week(self.worktime):
            self.own_weeks.add(key)
            self.notes.append(
                f"{self.resources[key].name} has a working week of its own, which was left out."
            )
        spans: list[list[date]] = []
        for day in sorted(own.exceptions):
            if day >= self.start and not own.on(day) and self.worktime.on(day):
                if spans and day - spans[-1][1] == timedelta(1):
                    spans[-1][1] = day
                else:
                    spans.append([day, day])
        for first, last in spans:
            self.add_range(key, first, last, ZERO)
        if spans:
            self.notes.append(
                f"{self.resources[key].name} has days off from {show_date(spans[0][0])}. Work is "
                "not split, so it is planned wholly before or after them."
            )

    def assign(self, activity: str, resource: str, units: Fraction) -> None:
        """Adds `units` of a resource to an activity's demands, if both have been added."""
        if activity in self.activities and resource in self.resources and units:
            demands, name = self.activities[activity].demands, self.resources[resource].name
            self.change(activity, demands={**demands, name: demands.get(name, ZERO) + units})

    def finish(
        self, name: str, status: datetime | None, begins: datetime | None = None
    ) -> Contents:
        """Builds and reconciles the project, or raises `FileError` with all the problems found.

        `status` is the status date. `begins` is when work may start, if the calendar's start had to
        be put before that.
        """
        if self.problems:
            raise FileError(self.problems)
        if excess := over_limit(links=len(self._links), resources=len(self.resources)):
            raise FileError(excess)
        activities = in_outline_order(self._without_summary_work())
        if len(activities) < len(self.activities):
            raise FileError("Its outline is damaged: a summary lies within itself.")
        project = Project(
            name,
            activities,
            tuple(tightest(self._links)),
            tuple(self._with_enough_capacity(activities)),
            self.calendar,
            self.moment(status),
            self.baseline,
        )
        if project.status and status:
            self.notes.append(
                f"Unstarted work is planned from the status date, {show_date(status.date())}."
            )
        self.stored.begins = self.moment(begins)
        return Contents(
            reconcile(project, self.stored, self.notes), self.notes, places=self._places
        )

    def _without_summary_work(self) -> Iterable[Activity]:
        """The activities, with summaries cleared of duration, demands and progress.

        A summary's pin becomes its earliest start.
        """
        summaries = {activity.parent for activity in self.activities.values()}
        for key, activity in self.activities.items():
            if activity.id in summaries:
                if activity.demands:
                    self.note(key, "a summary needs no resources itself, so they were left out")
                earliest = activity.pin or activity.earliest_start
                activity = replace(
                    activity,
                    duration=ONE,
                    demands={},
                    pin=None,
                    earliest_start=earliest,
                    progress=None,
                )
            yield activity

    def _with_enough_capacity(self, activities: Sequence[Activity]) -> Iterable[Resource]:
        """The resources, each levelled one raised to the largest demand of an unstarted activity.

        Other tools allow one activity to overload a resource; no levelling can mend that.
        """
        largest: dict[str, tuple[Fraction, str]] = {}
        for activity in activities:
            for name, units in (
                activity.demands.items() if activity.duration and not activity.progress else ()
            ):
                largest[name] = max(largest.get(name, (ZERO, "")), (units, activity.label))
        for resource in self.resources.values():
            units, label = largest.get(resource.name, (ZERO, ""))
            if resource.levelled and units > resource.peak:
                self.notes.append(
                    f"The capacity of {resource.name} was raised from "
                    f"{show_number(resource.capacity)} to {show_number(units)}, for {label}."
                )
                resource = replace(resource, capacity=units)
            yield resource


def _variants(text: str) -> Iterable[str]:
    """`text`, then "text (2)", "text (3)" and so on without end."""
    yield text
    yield from (f"{text} ({number})" for number in count(2))


def _unused(text: str, taken: Container[str]) -> str:
    """`text`, numbered if that is needed to keep it out of `taken`."""
    return next(each for each in _variants(text) if each not in taken)
