"""Solve: the search for dates and, where a project leaves them open, for modes and people."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import solver
from dcs_desktop.model.choices import has_choices
from dcs_desktop.model.project import ZERO
from dcs_desktop.scheduling.axis import Axis
from dcs_desktop.scheduling.budgets import overspends, total_cost
from dcs_desktop.scheduling.choice_mapping import ChoiceMapping
from dcs_desktop.scheduling.mapping import ProblemMapping, Starts
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.scheduling.solving import find_dates, find_schedule, reopened_sparingly, restored
from dcs_desktop.scheduling.to_problem import to_problem
from solver.choices import Chosen
from solver.runtime.cache import CHOICES, DETAILED, is_filled
from solver.search.solve import with_a_budget
from solver.search.warmup import load_unless_stopped

_SHOWING_AT_FIRST, _SHOWING_SHARE = 0.15, 0.05
"""The seconds, and the share of the time, that turning results into plans may take."""
_LEAST_SEARCH_SHARE = 0.25
"""Of its time, a search keeps at least this, however long its problem took to lay out."""


def search(
    mapping: ProblemMapping,
    params: solver.Params,
    starts: Starts | None = None,
    on_progress: Callable[[Schedule], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Schedule:
    """Like `find_schedule`, but a schedule's project may have other modes and people in force."""
    if mapping.ignores_resources or not has_choices(mapping.project):
        return find_schedule(mapping, params, starts, on_progress, should_stop)
    first, stopped = find_schedule(mapping, starts=starts), should_stop or (lambda: False)
    if on_progress:
        on_progress(first)
    if not load_unless_stopped(CHOICES, stopped):
        return first
    from solver.search.chooser import Chooser  # Importing numba takes a while.

    began, params = time.perf_counter(), with_a_budget(params, stoppable=should_stop is not None)
    plans = Plans(first, first.mapping.horizon)
    if not plans.choices.problem.ways:
        return find_dates(first.mapping, params, first.starts, on_progress, should_stop)
    if params.seconds:
        left = params.seconds - (time.perf_counter() - began)
        params = replace(params, seconds=max(left, params.seconds * _LEAST_SEARCH_SHARE, 0.001))
    chooser, best, shown, spent = Chooser(plans.choices.problem, params), first, None, 0.0
    for _ in chooser.search(params, [(plans.choices.start_from(first.starts), {})]):
        if on_progress:
            now = time.perf_counter()
            chosen = chooser.snapshot(
                anew=spent < _SHOWING_AT_FIRST + _SHOWING_SHARE * (now - began)
            )
            if chosen.standing != shown:
                best, shown = _better(first, plans.schedule(chosen)), chosen.standing
                spent += time.perf_counter() - now
            on_progress(plans.with_news(best, chosen))
        if stopped():
            break
    chosen = chooser.finish()
    best = plans.with_news(_better(first, plans.schedule(chosen, checked=True)), chosen)
    return best.with_result(seconds=time.perf_counter() - began)


class Plans:
    """Turns the results of a search with choices into schedules of projects that have them."""

    def __init__(self, first: Schedule, horizon: int, *, for_cost_curve: bool = False) -> None:
        self._first, self._last = first, first.mapping
        self.choices = ChoiceMapping(first.project, horizon, for_cost_curve=for_cost_curve)

    def schedule(self, chosen: Chosen, *, checked: bool = False) -> Schedule:
        """Its starts if they are valid for its project, and else what follows from their order.

        A large one is sure to have passed the independent checker only if it is to be `checked`.
        Other choices can need other kernels, and a search is not held up to compile those.
        """
        project, starts = self.choices.project_with(chosen.choices), self.choices.starts_of(chosen)
        mapping = self._last = to_problem(project, horizon=self._last.horizon, earlier=self._last)
        quick = None if checked or not is_filled(DETAILED) else restored(mapping, starts)
        return quick or reopened_sparingly(mapping, starts)

    def with_news(self, schedule: Schedule, chosen: Chosen) -> Schedule:
        """The schedule with what the search knows, in the schedule's own periods."""
        result, axis, own = chosen.result, self.choices.axis, schedule.mapping.axis

        def period(other: float, on: Axis = axis) -> int:
            return own.period_at(on.instant(round(other), evening=True))

        exact, makespan = self.choices.exact, schedule.result.makespan
        return schedule.with_result(
            lower_bound=max(0, min(makespan, period(result.lower_bound))) if exact else 0,
            optimal=exact and result.optimal and makespan <= period(result.makespan),
            baseline=period(self._first.result.baseline, self._first.mapping.axis),
            flock_mean=period(result.flock_mean) + result.flock_mean - round(result.flock_mean),
            schedules=result.schedules,
            seconds=result.seconds,
            seed=result.seed,
        )


def _better(first: Schedule, found: Schedule) -> Schedule:
    """The one that was found, unless it is worse, as it can be with an inexact problem."""
    return min(found, first, key=standing)


def standing(schedule: Schedule) -> tuple[Fraction, ...]:
    """Its breach, its excess as shares of the budgets, its lateness, makespan and cost.

    Unlike a score, it compares schedules whose problems count in different periods.
    """
    mapping, (breach, lateness, _) = schedule.mapping, schedule.score
    day = mapping.detailed.weights[0] * mapping.calendars.day_minutes[0] / mapping.axis.period
    excess = sum((each.excess / (each.budget or 1) for each in overspends(schedule)), ZERO)
    return breach / day, excess, lateness / day, schedule.makespan, total_cost(schedule)
