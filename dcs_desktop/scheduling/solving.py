"""Gets a schedule for a project: from its links alone, at once after an edit, or by a search."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import solver
from dcs_desktop.model.limits import MOST_DAYS
from dcs_desktop.model.project import Project
from dcs_desktop.scheduling.faults import TOO_LONG, Fault, PlanError
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.scheduling.to_problem import ProblemMapping, Starts, to_problem
from solver.longest_paths import heads, start_gaps
from solver.problem import link_order

AT_ONCE = solver.Params(schedules=1, threads=1, seed=0)
"""Settings for no search: the better of the priority rule and the schedule to start from."""


_SMALL = 400
"""The most activities for which `replanned` searches because of deadlines."""


_BRIEFLY = solver.Params(schedules=20_000, seconds=0.15, threads=1, seed=0)


def unlevelled_schedule(project: Project) -> Schedule:
    """The earliest schedule that links and dates allow, with resources ignored and no search."""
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
    """Solves the problem, going on from an earlier schedule's `starts` if they are given.

    The result has passed the solver's checker. Raises PlanError if no schedule is found, or if it
    is too long.
    """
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
    """The schedule after an edit, from the earlier `starts` and usually without a search.

    A brief search follows if work must be reordered to meet a pin, or if the priority rule has
    displaced the earlier schedule just by being less late.
    """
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
