"""One run of the search: what it starts from, and its results."""

from __future__ import annotations

import math
import time
from collections.abc import Generator, Sequence
from contextlib import closing

import numpy as np

from solver.checker import check, is_valid
from solver.detailed import DetailedProblem
from solver.kernels.data import NEVER, Indices
from solver.longest_paths import fill_in_starts
from solver.params import Params
from solver.passes import forward_pass
from solver.presolve.detailed_instance import presolve_detailed
from solver.presolve.to_instance import presolve
from solver.problem import Problem, ProblemError, activity_label
from solver.proofs.finding import Finding, Score
from solver.proofs.prover import MOST_ACTIVITIES, Prover
from solver.result import Result
from solver.search.islands import Islands
from solver.search.pacing import LEAST_PROOF, MOST_PROOF, Pacer
from solver.search.warmup import kernels_for, load_kernels

_NO_SEARCH = 4
"""The largest schedule budget that is spent wholly on the first schedules."""
_LEAST_FOR_PROOF = 0.5
"""In seconds. A shorter search would be over before the prover had begun."""


class Run:
    """One search of a problem. Iterate over `slices`, then call `finish` for the result."""

    def __init__(
        self,
        problem: Problem,
        params: Params,
        seed: int,
        threads: int,
        start_from: Sequence[int | None] | None,
    ) -> None:
        load_kernels(kernels_for(problem, params))
        self._began = time.perf_counter()
        self._problem, self._params, self._seed = problem, params, seed
        self._count = max(1, len(problem.activities))
        searches = (params.schedules or NEVER) > _NO_SEARCH
        if isinstance(problem, DetailedProblem):
            self._presolved = presolve_detailed(problem, searches=searches)
        else:
            self._presolved = presolve(problem, drop_implied_links=searches)
        self._checked: tuple[int, ...] | None = None
        """Given starts that have passed the checker already."""
        self._islands = Islands(problem, self._presolved, params, seed, threads)
        preferred = [activity.preferred_start for activity in problem.activities]
        if len(self._presolved.instance.preferred):
            self._islands.preferred_lists = [self._start_from(preferred)]
        if searches and self._islands.breaks_ties and len(self._presolved.instance.urgency):
            # Each priority outweighs all lower ones, so flights alone take long to sort many.
            _, ranks = np.unique(-self._presolved.instance.urgency, return_inverse=True)
            self._islands.preferred_lists.append(self._islands.start_from(ranks, valid=False))
        if start_from is not None:
            self._start_from(start_from)

        self._pacer = Pacer(self._islands, params, self._count, self._began)
        placements = self._pacer.share * self._count // threads
        counted = min(MOST_PROOF, placements // 2) if params.schedules else 0
        if searches or not isinstance(problem, DetailedProblem):
            self._islands.raise_bound(max(LEAST_PROOF, counted))
        self._shown: tuple[object, tuple[int, ...], tuple[int, ...]] = None, (), ()

    @property
    def feasible(self) -> bool:
        """Whether the best schedule so far keeps every fixed start and capacity range.

        A detailed problem has none that is hard.
        """
        return isinstance(self._problem, DetailedProblem) or not self._islands.standing[0]

    def slices(self) -> Generator[None, None, None]:
        """Searches, yielding after each slice, until the budget is spent or a bound is reached.

        The prover goes by the clock, so a run that has to repeat does without it.
        """
        params = self._params
        if (
            params.schedules
            or self._count > MOST_ACTIVITIES
            or (params.seconds or 0) < _LEAST_FOR_PROOF
        ):
            yield from self._pacer.slices()
            return
        users = np.count_nonzero(np.diff(self._presolved.instance.demands.first))
        with closing(Prover(self._problem, int(users))) as prover:
            for _ in self._pacer.slices():
                if self.feasible and not self._islands.optimal:
                    self._take(prover.follow(self._score))
                yield

    @property
    def _score(self) -> Score:
        return tuple(each * self._presolved.period for each in self._islands.standing[:3])

    def _take(self, finding: Finding | None) -> None:
        if finding and finding.is_best and finding.score == self._score:
            self._islands.accept_as_best()
        elif finding and finding.starts and self._params.algorithm != "classic":
            self._start_from(finding.starts)
            self._islands.spread_best()

    def snapshot(self) -> Result:
        """The best schedule so far, unchecked, in the problem's periods."""
        islands, period = self._islands, self._presolved.period
        best = islands.best
        # Another island can draw level, and the result must not depend on who was seen first.
        if self._shown[0] != (which := (islands.standing, id(best))):
            self._shown = which, tuple((best.starts * period).tolist()), tuple(best.order.tolist())
        return Result(
            starts=self._shown[1],
            activity_list=self._shown[2],
            makespan=islands.makespan * period,
            lateness=islands.standing[1] * period,
            lower_bound=islands.lower_bound * period,
            optimal=islands.optimal,
            baseline=islands.priority_rule_makespan * period,
            flock_mean=islands.flock_mean * period,
            schedules=math.ceil(sum(islands.placements) / self._count),
            seconds=time.perf_counter() - self._began,
            seed=self._seed,
        )

    def finish(self) -> Result:
        """The final, checked result. Raises ProblemError if no feasible schedule was found."""
        if not self.feasible:
            instance = self._presolved.instance
            finishes = self._islands.best.starts + instance.duration
            missed = np.flatnonzero(finishes > instance.cutoff).tolist()
            names = ", ".join(activity_label(self._problem, index) for index in missed)
            raise ProblemError(
                f"No schedule was found that gets {names} done at the pinned time, or while "
                "there is capacity. Move or release a pin, raise a capacity, or search for longer.",
                missed,
            )
        result = self.snapshot()
        if result.starts != self._checked and (violations := check(self._problem, result.starts)):
            raise RuntimeError(f"The solver produced an invalid schedule. {violations[0]}")
        return result

    def _start_from(self, given: Sequence[int | None]) -> Indices:
        """Fills in and scores the given starts, and returns their activity list."""
        if len(given) != len(self._problem.activities):
            raise ValueError(f"start_from has {len(given)} starts, not one for each activity")
        presolved = self._presolved
        if not isinstance(self._problem, DetailedProblem):
            starts = fill_in_starts(
                presolved.gaps, presolved.order.tolist(), given, presolved.heads * presolved.period
            )
        elif None in given:
            starts = forward_pass(self._problem, given).starts
        else:
            starts = [start or 0 for start in given]
        scaled, rest = np.divmod(np.array(starts, np.int64).clip(0, NEVER // 4), presolved.period)
        # A detailed problem's masks end soon after the horizon, and its starts are booked in them.
        in_reach = (
            presolved.instance.details is None or scaled.max(initial=0) < presolved.instance.horizon
        )
        valid = in_reach and not rest.any() and is_valid(self._problem, starts)
        self._checked = tuple(starts) if valid else self._checked
        return self._islands.start_from(scaled, valid=valid)
