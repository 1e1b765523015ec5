"""A solver's result, read back in the planner's terms."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

import solver
from dcs_desktop.analysis.floats import total_floats
from dcs_desktop.analysis.reasons import Reasons
from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.limits import MOST_DAYS
from dcs_desktop.model.project import Project
from dcs_desktop.scheduling.faults import TOO_LONG, Fault, PlanError
from dcs_desktop.scheduling.to_problem import ProblemMapping, Starts, to_problem
from solver.longest_paths import heads, start_gaps
from solver.problem import link_order

AT_ONCE = solver.Params(schedules=1, threads=1, seed=0)
"""No search: the better of the priority rule and the schedule to start from."""
_SMALL = 400
_BRIEFLY = solver.Params(schedules=20_000, seconds=0.15, threads=1, seed=0)


@dataclass(frozen=True, eq=False)
class Schedule:
    """Arrays are by the project's rows. A summary spans its activities."""

    mapping: ProblemMapping
    result: solver.Result
    interim_critical: NDArray[np.bool_] | None = None
    """Set on a schedule that is shown before its floats and reasons have been worked out."""

    @property
    def analysed(self) -> bool:
        return self.interim_critical is None

    @property
    def project(self) -> Project:
        return self.mapping.project

    @property
    def makespan(self) -> Fraction:
        return self.mapping.days(self.result.makespan)

    @cached_property
    def starts(self) -> Starts:
        ids, count, per_day = (
            self.mapping.ids,
            len(self.mapping.index),
            self.mapping.per_day,
        )
        listed = (position for position in self.result.activity_list if position < count)
        return {ids[position]: self.result.starts[position] / per_day for position in listed}

    @cached_property
    def periods(self) -> tuple[list[int], list[int]]:
        """Starts and finishes."""
        project, mapping = self.project, self.mapping
        starts = [self.result.makespan] * len(project.activities)
        finishes = [0] * len(project.activities)
        for activity_id, position in mapping.index.items():
            row = project.rows[activity_id]
            starts[row] = self.result.starts[position]
            finishes[row] = starts[row] + mapping.problem.activities[position].duration
        if project.summaries:
            for row in reversed(range(len(starts))):
                if (parent := project.activities[row].parent) is not None:
                    above = project.rows[parent]
                    starts[above] = min(starts[above], starts[row])
                    finishes[above] = max(finishes[above], finishes[row])
        return starts, finishes

    @cached_property
    def spans(self) -> NDArray[np.float64]:
        """Starts and finishes in working days, for drawing."""
        return np.array(self.periods, np.float64) / self.mapping.per_day

    @cached_property
    def floats(self) -> list[int]:
        """In periods. A summary has the least float of its activities."""
        project, mapping = self.project, self.mapping
        found = total_floats(mapping.problem, self.result.starts)
        floats = [self.result.makespan] * len(project.activities)
        for activity_id, position in mapping.index.items():
            for each in (activity_id, *project.ancestors(activity_id)):
                floats[project.rows[each]] = min(floats[project.rows[each]], found[position])
        return floats

    @cached_property
    def critical(self) -> NDArray[np.bool_]:
        """Work that is still to do, and has no float."""
        if self.interim_critical is not None:
            return self.interim_critical
        done = [bool(a.progress and a.progress.actual_finish) for a in self.project.activities]
        return np.asarray((np.array(self.floats) == 0) & ~np.array(done, bool))

    @cached_property
    def reasons(self) -> Reasons:
        return Reasons(self)

    def start(self, row: int) -> Fraction:
        return self.mapping.days(self.periods[0][row])

    def finish(self, row: int) -> Fraction:
        return self.mapping.days(self.periods[1][row])

    def dates(self, row: int) -> tuple[date, date] | None:
        """The first and the last day worked, if the project has a start date."""
        first, last = (moment.day for moment in self.moments(row))
        return (first, last) if first and last else None

    def moments(self, row: int) -> tuple[Moment, Moment]:
        calendar, start, finish = self.project.calendar, self.start(row), self.finish(row)
        evening = start < finish or row not in self.morning_milestones
        return calendar.moment(start, evening=evening and start == finish), calendar.moment(
            finish, evening=evening
        )

    @cached_property
    def last_day(self) -> float:
        """The latest that a chart must show: the finish, or a deadline or baseline beyond it."""
        project = self.project
        moments = [each.deadline for each in project.activities if each.deadline]
        moments += [finish for _, finish in project.baseline.values()]
        dated = (each for each in moments if project.calendar.start or not each.day)
        latest = max(map(project.calendar.offset, dated), default=self.makespan)
        return float(min(max(latest, self.makespan), self.makespan * 3 / 2))

    @property
    def finish_date(self) -> date | None:
        return self.project.calendar.moment(self.makespan, evening=True).day

    @cached_property
    def morning_milestones(self) -> set[int]:
        """A milestone belongs to the evening on which work ends, unless a start sets it."""
        project, (starts, finishes) = self.project, self.periods
        rows = set()
        for activity_id in self.starts:
            row = project.rows[activity_id]
            if starts[row] != finishes[row]:
                continue
            activity = project.activities[row]
            if activity.start_milestone and not activity.progress:
                rows.add(row)
            actual = activity.progress and activity.progress.actual_start
            for moment in (actual, activity.pin, activity.earliest_start, project.status):
                if moment and project.calendar.offset(moment) == self.start(row):
                    if moment.part == 0:
                        rows.add(row)
                    break
            else:
                for link in project.incoming.get(activity_id, ()):
                    before = project.rows[link.predecessor]
                    from_start = link.type[0] == "S" or before in rows
                    if from_start and self.start(before) + link.lag == self.start(row):
                        rows.add(row)
        return rows

    def for_project(self, project: Project) -> Schedule:
        """The same schedule, for a project that differs only in what the solver does not see."""
        same = replace(self, mapping=replace(self.mapping, project=project))
        # Keeps what has been worked out, except the reasons, which have names in them.
        vars(same).update(
            {key: value for key, value in vars(self).items() if key != "reasons"} | vars(same)
        )
        return same


def unlevelled_schedule(project: Project) -> Schedule:
    """Everything as early as links and dates allow, whatever the resources. Needs no search."""
    mapping = to_problem(project, ignore_resources=True)
    activities, order = mapping.problem.activities, link_order(mapping.problem)
    releases = [max(each.earliest_start, each.fixed_start or 0) for each in activities]
    starts = heads(start_gaps(mapping.problem), order, releases)
    finishes = [
        (start + each.duration, each.deadline)
        for start, each in zip(starts, activities, strict=True)
    ]
    makespan = max((finish for finish, _ in finishes), default=0)
    result = solver.Result(
        starts=tuple(starts),
        activity_list=tuple(order),
        makespan=makespan,
        lateness=sum(max(0, finish - due) for finish, due in finishes if due is not None),
        lower_bound=makespan,
        optimal=True,
        baseline=makespan,
        flock_mean=makespan,
        schedules=0,
        seconds=0.0,
        seed=0,
    )
    return Schedule(mapping, result)


def find_schedule(
    mapping: ProblemMapping,
    params: solver.Params = AT_ONCE,
    starts: Starts | None = None,
    on_progress: Callable[[solver.Result], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Schedule:
    """Searches on from an earlier schedule's `starts`. The solver's checker passes the result."""
    try:
        result = solver.solve(
            mapping.problem,
            params,
            on_progress=on_progress,
            should_stop=should_stop,
            start_from=mapping.start_from(starts) if starts else None,
        )
    except solver.ProblemError as error:
        raise mapping.as_plan_error(error) from None
    calendar = mapping.project.calendar
    too_long = (
        mapping.days(result.makespan) > len(calendar.working_days)
        if calendar.start
        else mapping.days(result.lower_bound) > MOST_DAYS
    )
    if too_long:
        raise PlanError([Fault(TOO_LONG)])
    return Schedule(mapping, result)


def replanned(mapping: ProblemMapping, starts: Starts) -> Schedule:
    """At once, as a rule. A brief search follows if work must be reordered to meet a pin, or if the
    priority rule has displaced the earlier schedule just by being less late."""
    try:
        schedule = find_schedule(mapping, starts=starts)
    except PlanError:
        return find_schedule(mapping, _BRIEFLY, starts)
    activities, result = mapping.problem.activities, schedule.result
    displaced = starts and result.makespan == result.baseline and schedule.starts != starts
    if (
        displaced
        and len(activities) <= _SMALL
        and any(each.deadline is not None for each in activities)
    ):
        return find_schedule(mapping, replace(_BRIEFLY, schedules=2_000), starts)
    return schedule
