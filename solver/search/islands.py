"""The state of a search: one island for each thread, and the best that any has found."""

from __future__ import annotations

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from typing import cast

import numpy as np

from solver.bounds import quick
from solver.bounds.calendar_work import work_bound
from solver.bounds.refuter import Refuter
from solver.detailed import DetailedProblem
from solver.kernels import starting
from solver.kernels.classic import search_classic
from solver.kernels.data import (
    NARROW_MASKS,
    NEVER,
    Egg,
    Flight,
    Indices,
    Island,
    Numbers,
    Record,
    Slice,
)
from solver.kernels.enhanced import search_detailed, search_enhanced
from solver.kernels.levy import mantegna_sigma
from solver.params import CLASSIC_NESTS, Params
from solver.presolve.arrays import Presolved
from solver.problem import Problem
from solver.search.allocation import new_flock, new_record, new_struct, new_workspace
from solver.search.pacing import shared_out, side_by_side
from solver.search.rounds import Round

_FIRST_LISTS_PER_NEST = 1.7
_MOST_PARALLEL_PLACEMENTS = 18_000
"""About how many activities the parallel scheme places at most, in a round's first lists.

They are better, but without a queue each takes as long as fifteen serial decodes.
"""
_MOST_PARALLEL_SHARE = 0.85
_WINDOWS = 3
_ALONE = 0.6
"""The share of a round in which an island takes in no list: the best would crowd out all others."""
_USUAL_LENGTH = 12
"""In mean durations. In a longer schedule starts differ by more, so the crowding radius grows."""
_HALF_PULLED = 200
"""With so many activities, half the flights are pulls. With more, a blind shift seldom matters."""
_WORK_BOUND_EFFORT = 2_000
"""The least effort for each activity at which a detailed problem's work bound is taken, once."""


def _standing(record: Record) -> tuple[int, ...]:
    """The fields of a record's Score, by which records are compared."""
    return cast(tuple[int, ...], cast(np.void, record.score).item())


class Islands:
    """Every thread's island, and the lower bounds. It starts with the priority rule's schedule.

    Times are in presolved periods, and work is counted in activities placed.
    """

    def __init__(
        self, problem: Problem, presolved: Presolved, params: Params, seed: int, threads: int
    ) -> None:
        self._problem, self._params, self._presolved = problem, params, presolved
        self._detailed = isinstance(problem, DetailedProblem)
        self._instance = instance = presolved.instance
        exponent = float(params.levy_exponent)
        self._flight = Flight(exponent, mantegna_sigma(exponent), int(params.max_steps))
        self._count = count = len(instance.duration)
        empty = new_flock(0, count)
        self._all = []
        for thread in range(threads):
            work = new_workspace(presolved, seed, 2 * thread)
            if work.profile == NARROW_MASKS:
                twin = new_workspace(presolved, seed, 2 * thread + 1)
            else:
                twin = work._replace(egg=new_struct(Egg))  # Always idle.
            self._all.append(Island(instance, work, twin, (empty, empty), new_record(count)))
        self._migrants: list[list[Indices]] = [[] for _ in range(threads)]
        self.preferred_lists: list[Indices] = []
        """What a round for stability starts from too."""
        self.breaks_ties = len(instance.preferred) > 0 and params.algorithm != "classic"
        self._halt, self._is_alone = np.zeros(1, np.int64), False
        self._round, self._nests, self._resolution = Round(0), 0, 1.0
        working = instance.duration[instance.duration > 0]
        self._mean_duration = float(working.mean()) if len(working) else 1.0

        self.lower_bound = presolved.least[2] if self._detailed else quick.quick_bound(presolved)
        self._proved: tuple[int, int, int] | None = None
        self._work_is_counted = False
        self._least_ties = quick.least_ties(presolved)
        self._refuter: Refuter | None = None
        starting.start_from(self._all[0], starting.PRIORITY_RULE)
        self.priority_rule_makespan = self.makespan

    @property
    def best(self) -> Record:
        """The record of the island that has found the best schedule."""
        return min((island.record for island in self._all), key=_standing)

    @property
    def standing(self) -> tuple[int, ...]:
        """The best schedule's breach, lateness, makespan, delay and deviation."""
        return _standing(self.best)

    @property
    def makespan(self) -> int:
        """The best schedule's makespan, in presolved periods."""
        return self.standing[2]

    @property
    def optimal(self) -> bool:
        """Whether the best schedule's breach, lateness and makespan are at their lower bounds."""
        return self.standing[:3] <= self._goal

    @property
    def perfect(self) -> bool:
        """Whether the best schedule is optimal, and its ties are at their lower bounds too."""
        return self.optimal and self.standing[3:] <= self._least_ties

    @property
    def placements(self) -> list[int]:
        """How many activities each island has placed so far."""
        return [int(island.record.counters.placements) for island in self._all]

    @property
    def flock_mean(self) -> float:
        """The mean makespan of all filled nests, or the best makespan if none is filled."""
        flocks = [flock for island in self._all for flock in island.flocks]
        makespans = np.concatenate([flock.makespans[: flock.filled[0]] for flock in flocks])
        return float(makespans.mean()) if len(makespans) else float(self.makespan)

    @property
    def _goal(self) -> tuple[int, int, int]:
        """The lower bounds on breach, lateness and makespan. A schedule at all three is optimal."""
        return self._proved or (*self._presolved.least[:2], self.lower_bound)

    def accept_as_best(self) -> None:
        """Notes a proof that no schedule is better. With deadlines, a worse one may be shorter."""
        breach, lateness, makespan = self.standing[:3]
        self._proved, instance = (breach, lateness, makespan), self._instance
        details = instance.details
        is_unlimited = details is None or not (len(details.limits) or len(details.capped))
        if is_unlimited and (instance.deadline == NEVER).all():
            self.lower_bound = makespan

    def spread_best(self) -> None:
        """Sends the best list to every island."""
        self._migrants = [[self.best.order.copy()] for _ in self._all]

    def start_from(self, starts: Numbers, *, valid: bool) -> Indices:
        """Scores the given starts, and returns their activity list.

        A valid schedule is taken as it is, and any other as priorities. It wins a tie with the best
        so far.
        """
        island = self._all[0]
        work, record = island.work, island.record
        order = self._presolved.order
        work.order[:], work.starts[:] = order[np.argsort(starts[order], kind="stable")], starts
        if self._detailed:
            work.detailed.state.reserves = 1
        # The best so far is made to look slightly worse, and restored if it still wins.
        before = _standing(record)
        if len(self._instance.preferred):
            record.score.deviation += 1
        else:
            record.score.makespan += 1
        raised = _standing(record)
        starting.start_from(island, starting.GIVEN_SCHEDULE if valid else starting.GIVEN_LIST)
        if _standing(record) == raised:
            record.score.makespan, record.score.delay, record.score.deviation = before[2:]
        return work.order.copy()

    def raise_bound(self, effort: int) -> None:
        """Tries to raise `lower_bound` for about `effort` nanoseconds, if that repays the setup."""
        if self.lower_bound >= self.makespan:
            return
        if isinstance(self._problem, DetailedProblem):
            if not self._work_is_counted and effort > _WORK_BOUND_EFFORT * self._count:
                heads, self._work_is_counted = self._presolved.heads.tolist(), True
                self.lower_bound = work_bound(self._problem, heads, self.lower_bound, self.makespan)
        elif effort > (self._count + len(self._instance.reserved)) ** 3:
            self._refuter = self._refuter or Refuter(self._presolved)
            self.lower_bound = self._refuter.raised(self.lower_bound, self.makespan, effort)

    def begin_round(self, current: Round) -> None:
        """Empties the flocks. The enhanced search takes in the best list so far, later on."""
        usual = CLASSIC_NESTS if self._params.algorithm == "classic" else current.nests(self._count)
        self._round, self._nests = current, int(self._params.nests or usual)
        self._resolution, nests = min(1.0, 255 / (1.1 * self.makespan + 1)), self._nests
        self._all = [
            island._replace(flocks=(new_flock(nests, self._count), new_flock(nests, self._count)))
            for island in self._all
        ]
        for island in self._all:
            island.record.counters.first_lists_left = round(_FIRST_LISTS_PER_NEST * nests)
            island.record.counters.turn = 0
        migrants = self.preferred_lists if current.for_stability else []
        self._migrants = [[*migrants, self.best.order.copy()] for _ in self._all]

    def advance(
        self, pool: Executor, work: int, limits: Sequence[int], used: float, *, timed: bool
    ) -> None:
        """Lets every island do about `work` more, but never pass its limit.

        `used` is the share of the round that has gone.
        In a `timed` slice, the first island to finish halts the others.
        """
        current, nests = self._round, self._nests
        stretch = math.sqrt(max(1.0, self.makespan / self._mean_duration / _USUAL_LENGTH))
        radius = max(1.0, current.radius(used) * stretch * self._mean_duration * self._count)
        has_queue = len(self._all[0].work.queue) > 0
        first_placements = _FIRST_LISTS_PER_NEST * nests * max(1, self._count)
        affordable = 1.0 if has_queue else _MOST_PARALLEL_PLACEMENTS / first_placements
        has_parallel_eggs = has_queue and not current.for_stability
        shared = Slice(
            until=0,
            limit=0,
            halt=self._halt,
            goal=self._goal,
            tie_goal=self._least_ties if current.for_stability else (NEVER, NEVER),
            flight=self._flight,
            abandon=round(self._params.abandon_rate * nests),
            slack=round(current.slack() * self._mean_duration),
            nests=max(2, round(nests * current.share_of_nests(used))),
            radius=int(radius * self._resolution),
            resolution=self._resolution,
            parallel_chance=min(_MOST_PARALLEL_SHARE, affordable),
            parallel_egg_chance=current.parallel_eggs(used) if has_parallel_eggs else 0.0,
            for_stability=current.for_stability,
            windows=_WINDOWS,
            pull_chance=0.0
            if current.for_stability
            else self._count / (self._count + _HALF_PULLED),
        )
        tasks = shared_out(shared, self.placements, work, limits, self._count)
        self._is_alone = used < _ALONE and not current.for_stability
        side_by_side(pool, self._run, tasks, timed=timed)
        for island, migrants in zip(self._all, self._migrants, strict=True):
            if _standing(island.record) > self.standing:
                migrants[:] = [self.best.order.copy()]

    def _run(self, index: int, task: Slice) -> None:
        """Runs one island's slice, taking in its migrants first."""
        island, migrants = self._all[index], self._migrants[index]
        if self._params.algorithm == "classic":
            search_classic(island, task)
        else:
            search = search_detailed if self._detailed else search_enhanced
            while migrants and not self._is_alone:
                island.work.order[:] = migrants.pop()
                search(island, task, True)
            search(island, task, False)
