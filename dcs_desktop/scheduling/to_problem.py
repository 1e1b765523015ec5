"""From the planner's project to the solver's whole-number problem."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import solver
from dcs_desktop.editing.numbers import sentence
from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.limits import MOST_UNITS
from dcs_desktop.model.project import ZERO, Activity, Project, Resource
from dcs_desktop.scheduling.faults import Fault, PlanError, value_faults
from dcs_desktop.scheduling.progress import actual_span, room_for_actuals
from solver import LinkType

Starts = Mapping[str, float]
"""A schedule's starts in working days, by id, in the order of its activity list."""

MOST_PERIODS_A_DAY = 10_000
"""The most periods in a working day. A hundred years of them still fit the solver's 31 bits."""


@dataclass(frozen=True)
class ProblemMapping:
    """A project, its solver problem, and how their activities and times correspond.

    The problem's activities are the project's own, in order, and then the gates. A gate is a
    milestone that stands for one end of all of a summary's activities, so that a link between two
    summaries is one link and not one for every pair.
    """

    project: Project
    problem: solver.Problem
    per_day: int
    """Periods in a working day."""
    ids: Sequence[str]
    """For each of the problem's activities, the id of its activity or its summary."""
    index: Mapping[str, int]
    """The position in the problem of each activity that is no summary."""
    resources: Sequence[Resource]
    """The problem's resources: the levelled ones."""
    notes: Sequence[str]
    """Remarks for the planner on the conversion, such as that times were rounded."""

    def days(self, periods: int) -> Fraction:
        """Converts the solver's periods to working days."""
        return Fraction(int(periods), self.per_day)

    def as_plan_error(self, error: solver.ProblemError) -> PlanError:
        """The solver's error as a PlanError, with ids in place of positions."""
        return _plan_error(error, self.ids)

    def start_from(self, starts: Starts) -> list[int | None]:
        """Converts starts, perhaps from before an edit, to periods by position; None if unknown."""
        known = (starts.get(each) for each in self.ids[: len(self.index)])
        periods = [None if days is None else round(days * self.per_day) for days in known]
        return periods + [None] * (len(self.ids) - len(self.index))


def to_problem(project: Project, *, ignore_resources: bool = False) -> ProblemMapping:
    """Converts a project to the solver's problem, in whole periods and units.

    Raises PlanError with every fault that can be found without searching.
    """
    faults = list(value_faults(project))
    leaves = [each for each in project.activities if each.id not in project.summaries]
    ids = [activity.id for activity in leaves]
    index = {activity_id: position for position, activity_id in enumerate(ids)}
    if faults:
        # Without its values the project can still show a cycle, so that all is told at once.
        time_scale = _TimeScale(Project(), [])
        activities = [solver.Activity(0, name=activity.label) for activity in leaves]
        levelled, resources = [], []
    else:
        time_scale = _TimeScale(project, leaves)
        levelled = [each for each in project.resources if each.levelled and not ignore_resources]
        scales = _unit_scales(levelled, leaves)
        activities = [_activity(project, each, time_scale, scales, faults) for each in leaves]
        resources = [_resource(each, time_scale, scales[each.name][1]) for each in levelled]
        started = [activities[index[each.id]] for each in leaves if each.progress]
        resources = room_for_actuals(resources, started, time_scale.status, time_scale.notes)

    links = list(_links(project, index, ids, None if faults else time_scale))
    activities += [solver.Activity(0, name=project[each].label) for each in ids[len(leaves) :]]
    try:
        problem = solver.Problem(activities, resources, links)
    except solver.ProblemError as error:
        faults += _plan_error(error, ids).faults
    if faults:
        raise PlanError(faults)
    return ProblemMapping(
        project, problem, time_scale.per_day, ids, index, levelled, time_scale.notes
    )


def _plan_error(error: solver.ProblemError, ids: Sequence[str]) -> PlanError:
    culprits = dict.fromkeys(ids[position] for position in error.activities)
    return PlanError([Fault(sentence(str(error)), tuple(culprits))])


class _TimeScale:
    """Converts days to periods: the longest in which every duration, lag and date is whole."""

    def __init__(self, project: Project, leaves: Sequence[Activity]) -> None:
        self._calendar = project.calendar
        self.notes: list[str] = []
        self.per_day = math.lcm(*{time.denominator for time in _times(project, leaves)})
        if self.per_day > MOST_PERIODS_A_DAY:
            self.per_day = math.ceil(project.calendar.hours_per_day * 60)
            self.notes.append("Durations, lags and dates were rounded up to whole minutes.")
        self.status = self.at(project.status) if project.status else 0

    def periods(self, days: Fraction) -> int:
        """Converts working days to periods, rounding up."""
        return -(-days.numerator * self.per_day // days.denominator)

    def at(self, moment: Moment) -> int:
        """A moment in periods from the project's start."""
        return self.periods(self._calendar.offset(moment))


def _times(project: Project, leaves: Sequence[Activity]) -> Iterator[Fraction]:
    """Every duration, lag and part of a day that must be a whole number of periods."""
    yield from (activity.duration for activity in leaves)
    yield from (link.lag for link in project.links)
    moments = [project.status]
    for resource in project.resources:
        moments += [end for each in resource.ranges for end in (each.start, each.end)]
    for activity in project.activities:
        moments += (activity.earliest_start, activity.pin, activity.deadline)
        if progress := activity.progress:
            moments += (progress.actual_start, progress.actual_finish)
            yield progress.remaining or ZERO
    yield from (moment.part for moment in moments if moment)


def _unit_scales(
    resources: Sequence[Resource], leaves: Iterable[Activity]
) -> dict[str, tuple[int, int]]:
    """Each resource's position, and the factor that makes its demands whole."""
    denominators = {
        each.name: {each.capacity.denominator, *(r.capacity.denominator for r in each.ranges)}
        for each in resources
    }
    for activity in leaves:
        for name, units in activity.demands.items():
            if name in denominators:
                denominators[name].add(units.denominator)
    return {
        name: (position, min(math.lcm(*found), MOST_UNITS))
        for position, (name, found) in enumerate(denominators.items())
    }


def _whole(units: Fraction, scale: int) -> int:
    """Units times their resource's scale, rounded down."""
    return units.numerator * scale // units.denominator


def _resource(resource: Resource, time_scale: _TimeScale, scale: int) -> solver.Resource:
    spans = [
        (time_scale.at(each.start), time_scale.at(each.end), each.capacity)
        for each in resource.ranges
    ]
    ranges = [(start, end, _whole(units, scale)) for start, end, units in spans if start < end]
    return solver.Resource(_whole(resource.capacity, scale), resource.name, ranges)


def _activity(
    project: Project,
    activity: Activity,
    time_scale: _TimeScale,
    scales: Mapping[str, tuple[int, int]],
    faults: list[Fault],
) -> solver.Activity:
    """Converts an activity for the solver. A pin before the status date is added to `faults`."""
    demands = {
        scales[name][0]: _whole(units, scales[name][1])
        for name, units in activity.demands.items()
        if name in scales
    }
    earliest, deadline = time_scale.status, None
    holder: Activity | None = activity
    while holder:
        # A summary's dates hold for all of its activities.
        if holder.earliest_start:
            earliest = max(earliest, time_scale.at(holder.earliest_start))
        if holder.deadline:
            due = time_scale.at(holder.deadline)
            deadline = due if deadline is None else min(deadline, due)
        holder = None if holder.parent is None else project[holder.parent]

    if activity.progress:
        start, finish = map(time_scale.periods, actual_span(project, activity, activity.progress))
        return solver.Activity(finish - start, demands, activity.label, 0, start, deadline)
    pin = time_scale.at(activity.pin) if activity.pin else None
    if pin is not None and pin < time_scale.status:
        message = (
            f"{activity.label} is pinned before the status date, but has not started. "
            "Give it an actual start, or release the pin."
        )
        faults.append(Fault(sentence(message), (activity.id,)))
    duration = time_scale.periods(activity.duration)
    kept = project.baseline.get(activity.id)
    preferred = (
        time_scale.at(kept[0]) if kept and (project.calendar.start or not kept[0].day) else None
    )
    return solver.Activity(duration, demands, activity.label, earliest, pin, deadline, preferred)


def _links(
    project: Project, index: Mapping[str, int], ids: list[str], time_scale: _TimeScale | None
) -> Iterator[solver.Link]:
    """Converts the links for the solver, and adds the gates that they need to `ids`.

    What has started is no longer held by its predecessors.
    """
    gates: dict[tuple[str, str, bool], int] = {}
    inner: list[solver.Link] = []

    def gate(summary: str, end: str, leading: bool) -> int:
        if (summary, end, leading) not in gates:
            gates[summary, end, leading] = position = len(ids)
            ids.append(summary)
            for leaf in project.leaves(summary):
                if leading:
                    inner.append(solver.Link(index[leaf.id], position, LinkType(end + "S")))
                elif not leaf.progress:
                    inner.append(solver.Link(position, index[leaf.id], LinkType("S" + end)))
        return gates[summary, end, leading]

    started = {activity.id for activity in project.activities if activity.progress} & index.keys()
    for link in project.links:
        if link.successor not in started:
            first, second = index.get(link.predecessor), index.get(link.successor)
            yield solver.Link(
                gate(link.predecessor, link.type[0], True) if first is None else first,
                gate(link.successor, link.type[1], False) if second is None else second,
                link.type,
                time_scale.periods(link.lag) if time_scale else 0,
            )
    yield from inner
