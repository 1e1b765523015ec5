"""One run of the search: its clock, its rounds and slices, and its results."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor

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
from solver.result import Result
from solver.search import rounds
from solver.search.islands import Islands
from solver.search.rounds import Round
from solver.search.warmup import load_kernels

_SLICE_SECONDS = 0.015
_SLICE_PLACEMENTS = 600_000
"""A slice's length under a schedule budget: counted, not timed, so that a run can be repeated."""
_LEAST_PROOF, _MOST_PROOF = 200_000, 50_000_000
_PROOF_A_PLACEMENT = 8
"""About the nanoseconds that raising the lower bound may take for each placement of a round."""
_LEAST_SLICES = 25
"""The fewest slices in a round. The flock and the radius shrink from one slice to the next."""
_NO_SEARCH = 4
"""The largest schedule budget that is spent wholly on the first schedules."""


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
        load_kernels(detailed=isinstance(problem, DetailedProblem))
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
        self._preferred_lists = (
            [self._start_from(preferred)] if len(self._presolved.instance.preferred) else []
        )
        if start_from is not None:
            self._start_from(start_from)

        spent = self._islands.placements
        allowed = int(params.schedules) * self._count if params.schedules else NEVER
        share = max(0, allowed - sum(spent)) // self._count
        self._limits = [
            done + (share // threads + (thread < share % threads)) * self._count
            for thread, done in enumerate(spent)
        ]
        counted = min(_MOST_PROOF, share * self._count // threads // 2) if params.schedules else 0
        if searches or not isinstance(problem, DetailedProblem):
            self._islands.raise_bound(max(_LEAST_PROOF, counted))
        self._rate = 0.0
        """Placements a second on one thread."""
        self._shown: tuple[tuple[int, ...] | None, tuple[int, ...], tuple[int, ...]] = None, (), ()

    @property
    def feasible(self) -> bool:
        """Whether the best schedule so far keeps every fixed start and capacity range.

        A detailed problem has none that is hard.
        """
        return isinstance(self._problem, DetailedProblem) or not self._islands.standing[0]

    def slices(self) -> Iterator[None]:
        """Searches, yielding after each slice, until the budget is spent or a bound is reached."""
        yield
        with ThreadPoolExecutor(len(self._limits), "dcs") as pool:
            for current in self._rounds():
                if not self._is_over(current):
                    yield from self._run_round(pool, current)
                if not (self._params.schedules or self._is_over(current)):
                    self._islands.raise_bound(
                        min(_MOST_PROOF, _PROOF_A_PLACEMENT * current.schedules * self._count)
                    )

    def snapshot(self) -> Result:
        """The best schedule so far, unchecked, in the problem's periods."""
        islands, period = self._islands, self._presolved.period
        best = islands.best
        if self._shown[0] != islands.standing:
            self._shown = (
                islands.standing,
                tuple((best.starts * period).tolist()),
                tuple(best.order.tolist()),
            )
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

    def _rounds(self) -> Iterator[Round]:
        """The rounds to run, each planned when the one before it has ended."""
        params, islands = self._params, self._islands
        current = None
        while not self._is_over(current or Round(0)):
            if params.schedules or params.algorithm == "classic":
                current = Round(
                    (self._limits[0] - islands.placements[0]) // self._count,
                    None if params.schedules else self._seconds_left(),
                )
            else:
                current = rounds.next_round(
                    current, self._count, self._rate / self._count, self._seconds_left()
                )
            if self._preferred_lists and params.algorithm != "classic":
                shortening, stabilising = current.split()
                yield shortening
                if not islands.optimal:
                    yield stabilising
            else:
                yield current
        if self._preferred_lists and params.algorithm != "classic":
            yield rounds.closing_round(self._count)

    def _seconds_left(self) -> float:
        return (self._params.seconds or math.inf) - (time.perf_counter() - self._began)

    def _is_over(self, current: Round) -> bool:
        """Whether the budget is spent, or what this kind of round looks for is proved."""
        islands = self._islands
        spent = all(
            limit - done < self._count
            for done, limit in zip(islands.placements, self._limits, strict=True)
        )
        return (
            (islands.perfect if current.for_stability else islands.optimal)
            or spent
            or self._seconds_left() <= 0
        )

    def _run_round(self, pool: Executor, current: Round) -> Iterator[None]:
        """Runs one round, yielding after each slice."""
        islands, timed = self._islands, not self._params.schedules
        islands.begin_round(current, self._preferred_lists if current.for_stability else ())
        planned = max(1, current.schedules) * self._count
        first, opened = max(islands.placements), time.perf_counter()
        used = 0.0
        while used < 1 and not self._is_over(current):
            before, began = max(islands.placements), time.perf_counter()
            work = (
                int(self._rate * min(_SLICE_SECONDS, self._seconds_left()))
                if timed
                else _SLICE_PLACEMENTS
            )
            work = min(work, planned // _LEAST_SLICES)
            islands.advance(pool, max(1, work), self._limits, used, timed=timed)
            now, done = time.perf_counter(), max(islands.placements)
            rate = (done - before) / (now - began)
            self._rate = 0.8 * self._rate + 0.2 * rate if self._rate else rate
            used = (now - opened) / current.seconds if current.seconds else (done - first) / planned
            yield
