"""Gets a schedule for a project: from its links alone, at once after an edit, or by a search."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import cast

import numpy as np

import solver
from dcs_desktop.model.calendar import DAY
from dcs_desktop.model.choices import has_choices
from dcs_desktop.model.project import Project
from dcs_desktop.scheduling.faults import TOO_LONG, Fault, PlanError
from dcs_desktop.scheduling.first_pass import earliest_times
from dcs_desktop.scheduling.mapping import ProblemMapping, Starts
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.scheduling.to_problem import USUAL_HORIZON, to_problem
from solver import passes
from solver.checker import is_valid
from solver.problem import LARGEST_TIME, link_order
from solver.runtime.cache import DETAILED, ORDINARY, is_filled
from solver.search.warmup import kernels_for, load_unless_stopped

AT_ONCE = solver.Params(schedules=1, threads=1, seed=0)
"""No search: the better of the priority rule and the schedule to start from."""
SMALL = 400
"""The most activities for which an edit is planned and analysed in full before it is shown."""
_BRIEFLY = solver.Params(schedules=20_000, seconds=0.15, threads=1, seed=0)
_MOST_UNCOMPILED = 3_000
_HEADROOM = 1.25
"""Calendars reach this far beyond a first schedule, for those that a search tries on its way."""


def unlevelled_schedule(
    project: Project, horizon: int = USUAL_HORIZON, earlier: ProblemMapping | None = None
) -> Schedule:
    """Everything as early as links, dates and calendars allow. It needs no compiled solver."""

    def attempt(mapping: ProblemMapping) -> Schedule:
        return _as_given(mapping, earliest_times(mapping.detailed), optimal=True)

    return _within_horizon(
        to_problem(project, ignore_resources=True, horizon=horizon, earlier=earlier), attempt
    )


def find_schedule(
    mapping: ProblemMapping,
    params: solver.Params = AT_ONCE,
    starts: Starts | None = None,
    on_progress: Callable[[Schedule], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Schedule:
    """Searches on from an earlier schedule's `starts`. The solver's checker passes the result.

    There is always one, unless it would take too long. Its mapping may have a longer horizon.
    Modes and people stay as they are: `searching.search` chooses those too.
    """
    schedule = find_dates(mapping, params, starts, on_progress, should_stop)
    if has_choices(mapping.project):  # A bound for these choices is none for others.
        return schedule.with_result(optimal=False, lower_bound=0)
    return schedule


def find_dates(
    mapping: ProblemMapping,
    params: solver.Params,
    starts: Starts | None,
    on_progress: Callable[[Schedule], object] | None,
    should_stop: Callable[[], bool] | None,
) -> Schedule:
    """`find_schedule`, with a bound that holds for the modes and the people in force."""
    problem, given = mapping.problem, None
    if params is AT_ONCE or mapping.has_pins or mapping.is_cut_short:
        first, problem = _first_schedule(mapping, starts)
        if params is AT_ONCE:
            return first
        mapping, given = first.mapping, list[int | None](first.result.starts)
    elif starts:
        given = mapping.start_from(starts)
    if should_stop and not load_unless_stopped(kernels_for(problem, params), should_stop):
        params = AT_ONCE
    result = solver.solve(
        problem,
        params,
        on_progress=on_progress and (lambda result: on_progress(Schedule(mapping, result))),
        should_stop=should_stop,
        start_from=given,
    )
    found = Schedule(mapping, result)
    return (
        found
        if _days_needed(found) <= mapping.horizon
        else _first_schedule(mapping, found.starts)[0]
    )


def replanned(mapping: ProblemMapping, starts: Starts) -> Schedule:
    """A schedule after an edit: at once, as a rule.

    A brief search follows in a small project if more pins are missed than must be, or if the
    priority rule has displaced the earlier schedule just by being less late.
    """
    schedule = find_schedule(mapping, starts=starts)
    problem, result = schedule.mapping.detailed, schedule.result
    if len(problem.activities) > SMALL or not problem.limits or result.optimal:
        return schedule
    displaced = starts and result.makespan == result.baseline and schedule.starts != starts
    if displaced or schedule.score[0] > passes.score(problem, passes.forward_pass(problem))[0]:
        return find_schedule(schedule.mapping, replace(_BRIEFLY, schedules=2_000), schedule.starts)
    return schedule


def uncompiled(mapping: ProblemMapping, starts: Starts, *, keep: bool) -> Schedule | None:
    """Like `replanned`, or to `keep` valid starts like `reopened`, but it needs no compiled solver.

    It has no bound, and is None for a project that would take too long that way.
    """
    from solver.search.uncompiled import first_starts  # Importing numba takes a while.

    def attempt(mapping: ProblemMapping) -> Schedule:
        problem = mapping.detailed
        if not (keep and (times := valid_times(mapping, starts))):
            given = mapping.start_from(starts) if starts else None
            times = passes.forward_pass(problem, first_starts(problem, given))
        return with_times(mapping, times)

    return _within_horizon(mapping, attempt) if mapping.network.count <= _MOST_UNCOMPILED else None


def kernel_sets(mapping: ProblemMapping) -> set[str]:
    """Those that its schedules can need.

    A plain problem falls back on the detailed ones if it misses a pin, or its calendars part.
    """
    if mapping.problem is mapping.detailed:
        return {DETAILED}
    return {ORDINARY, DETAILED} if mapping.has_pins or mapping.is_cut_short else {ORDINARY}


def drafted(mapping: ProblemMapping, starts: Starts) -> Schedule | None:
    """Like `replanned`, but much quicker: it keeps the order of `starts`, and has no bound.

    It needs the detailed kernels, whatever the project.

    It is None where `replanned` is quick anyway, or must lay the calendars out further, or would
    keep `starts` because they are still valid and may be better.
    """
    from solver.search.draft import Drafter  # Importing numba takes a while.

    count = mapping.network.count
    if count <= SMALL or not starts:
        return None
    problem, given = mapping.detailed, mapping.start_from(starts)
    drafter = Drafter(problem, given)
    times = drafter.in_order()
    if None not in given[:count]:
        known = cast(list[int], given[:count])
        watched = [each.activity for each in problem.limits if each.activity < count]
        later = max(times.starts) > max(known) or any(times.starts[n] > known[n] for n in watched)
        if later and drafter.in_place():
            return None
    return _if_within_horizon(with_times(mapping, times))


def restored(mapping: ProblemMapping, starts: Starts) -> Schedule | None:
    """Like `reopened`, but much quicker: it has no bound, and needs the detailed kernels.

    It is None where `reopened` is quick anyway, or would not keep `starts` as they are.
    """
    from solver.search.draft import Drafter  # Importing numba takes a while.

    count = mapping.network.count
    if count <= SMALL or None in (given := mapping.start_from(starts))[:count]:
        return None
    if max(cast(list[int], given[:count])) > LARGEST_TIME:
        return None
    times = Drafter(mapping.detailed, given).in_place()
    return _if_within_horizon(with_times(mapping, times)) if times else None


def reopened(mapping: ProblemMapping, starts: Starts, *, draft: bool = False) -> Schedule:
    """The schedule that was saved, just as it was if it is still valid; else like `replanned`.

    A `draft` gives way to a schedule that misses less.
    """
    schedule = replanned(mapping, starts)
    mapping = schedule.mapping
    if schedule.starts == starts or (saved := valid_times(mapping, starts)) is None:
        return schedule
    kept = with_times(mapping, saved)
    if _days_needed(kept) > mapping.horizon or (draft and schedule.score[:2] < kept.score[:2]):
        return schedule
    known = {name: getattr(schedule.result, name) for name in ("lower_bound", "baseline")}
    optimal = schedule.result.optimal and kept.score == schedule.score
    return Schedule(mapping, replace(kept.result, optimal=optimal, **known))


def reopened_sparingly(mapping: ProblemMapping, starts: Starts) -> Schedule:
    """Like `reopened`, but compiles nothing if the same dates can be had without.

    The schedule then has no bound.
    """
    schedule = None
    if not all(map(is_filled, kernel_sets(mapping))):
        if not starts and _is_left_to_the_rule(mapping):
            schedule = uncompiled(mapping, starts, keep=True)
        elif times := valid_times(mapping, starts):
            kept = _if_within_horizon(with_times(mapping, times))
            schedule = kept or uncompiled(mapping, starts, keep=True)
    return schedule or reopened(mapping, starts)


def _is_left_to_the_rule(mapping: ProblemMapping) -> bool:
    """Whether `replanned` would try only the priority rule, and `uncompiled` both its schemes."""
    from solver.search.uncompiled import MOST_FOR_PARALLEL  # Importing numba takes a while.

    problem = mapping.detailed
    has_baseline = any(each.preferred_start is not None for each in problem.activities)
    has_other_aims = problem.limits or has_baseline or len(set(problem.priorities)) > 1
    return len(problem.activities) <= MOST_FOR_PARALLEL and not has_other_aims


def saved_schedule(project: Project, starts: Starts, *, levelled: bool) -> Schedule:
    """The schedule that a file holds, or else the priority rule's."""
    if not levelled:
        return unlevelled_schedule(project)
    return reopened_sparingly(to_problem(project), starts)


def with_times(mapping: ProblemMapping, times: passes.Timetable) -> Schedule:
    """The schedule with some valid times. It has no bound."""
    return _as_given(mapping, times, optimal=False)


def on_longer_calendars(schedule: Schedule, horizon: int) -> Schedule:
    """The same dates, with calendars that are laid out for so many days from the start."""
    old = schedule.mapping
    mapping = to_problem(old.project, ignore_resources=old.ignores_resources, horizon=horizon)
    starts = mapping.start_from(schedule.starts)
    return with_times(mapping, passes.forward_pass(mapping.detailed, starts))


def valid_times(mapping: ProblemMapping, starts: Starts) -> passes.Timetable | None:
    """The times that `starts` give, if they are a whole and valid schedule of the project."""
    if not starts.keys() >= mapping.index.keys():
        return None
    times = passes.forward_pass(mapping.detailed, mapping.start_from(starts))
    return times if is_valid(mapping.detailed, times.starts) else None


def _if_within_horizon(schedule: Schedule) -> Schedule | None:
    return schedule if _days_needed(schedule) <= schedule.mapping.horizon else None


def _first_schedule(
    mapping: ProblemMapping, starts: Starts | None
) -> tuple[Schedule, solver.Problem]:
    """A schedule without a search, and the form of the problem in which to search on from it.

    That is the plain form if a schedule that keeps all pins is found, for then none must be missed.
    """
    problem = mapping.problem

    def attempt(mapping: ProblemMapping) -> Schedule:
        nonlocal problem
        given = mapping.start_from(starts) if starts else None
        for params in (AT_ONCE, _BRIEFLY) if mapping.problem is not mapping.detailed else ():
            with suppress(solver.ProblemError):
                return Schedule(
                    mapping, solver.solve(problem := mapping.problem, params, start_from=given)
                )
        return Schedule(
            mapping, solver.solve(problem := mapping.detailed, AT_ONCE, start_from=given)
        )

    return _within_horizon(mapping, attempt), problem


def _days_needed(schedule: Schedule) -> int:
    mapping = schedule.mapping
    end = mapping.axis.instant(schedule.result.makespan, evening=True)
    return int((end - mapping.project.clock.midnight) // DAY)


def _within_horizon(
    mapping: ProblemMapping, attempt: Callable[[ProblemMapping], Schedule]
) -> Schedule:
    """Lays the calendars out further, until they reach beyond the schedule that is found."""
    while True:
        schedule = attempt(mapping)
        days = _days_needed(schedule)
        if not mapping.is_cut_short:
            if days > mapping.horizon:
                raise PlanError([_too_long(schedule)])
            return schedule
        if days * _HEADROOM <= mapping.horizon:
            return schedule
        # Beyond the horizon all time counts as working time, so the true schedule is longer still.
        horizon = int(1.5 * days + 2 * max(0, days - mapping.horizon))
        mapping = to_problem(
            mapping.project, ignore_resources=mapping.ignores_resources, horizon=horizon
        )


def _too_long(schedule: Schedule) -> Fault:
    """Names the first activity that runs past the limit, and its calendar if that has ended."""
    mapping, project = schedule.mapping, schedule.project
    limit, times = mapping.axis.period_at(mapping.calendars.last * DAY), schedule.early_times
    over = (each for each, node in mapping.index.items() if times.finishes[node] > limit)
    if (
        first := min(over, key=lambda each: times.starts[mapping.index[each]], default=None)
    ) is None:
        return Fault(TOO_LONG)
    activity = project[first]
    if project.hours_of(activity.calendar).days_a_week:
        return Fault(f"{TOO_LONG} The first to pass it is {activity.label}.", (first,))
    return Fault(
        f"The calendar {activity.calendar} has too few working days left for {activity.label}.",
        (first,),
    )


def _as_given(mapping: ProblemMapping, times: passes.Timetable, *, optimal: bool) -> Schedule:
    """A schedule from times that no search gave."""
    problem, starts = mapping.detailed, times.starts
    _, lateness, makespan = passes.score(problem, times)
    order = np.array(link_order(problem), np.intp)
    order = order[np.argsort(np.array(starts)[order], kind="stable")]
    result = solver.Result(
        starts=tuple(starts),
        activity_list=tuple(order.tolist()),
        makespan=makespan,
        lateness=lateness,
        lower_bound=makespan * optimal,
        optimal=optimal,
        baseline=makespan,
        flock_mean=makespan,
        schedules=0,
        seconds=0.0,
        seed=0,
    )
    schedule = Schedule(mapping, result)
    vars(schedule)["early_times"] = times  # Saves working them out again.
    return schedule
