"""A search's clock: it spends a budget in rounds, and rounds in slices."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace
from typing import Protocol

from solver.kernels.data import NEVER, Slice
from solver.params import Params
from solver.search import rounds
from solver.search.rounds import Round

_SLICE_SECONDS = 0.015
_SLICE_PLACEMENTS = 600_000
"""A slice's length under a schedule budget: counted, not timed, so that a run can be repeated."""
_QUICK_TO_PLACE = 300
"""With more activities each may have to look further for room, so a counted slice places fewer."""
LEAST_PROOF, MOST_PROOF = 200_000, 50_000_000
_PROOF_A_PLACEMENT = 8
"""About the nanoseconds that raising the lower bound may take for each placement of a round."""
_LEAST_SLICES = 25
"""The fewest slices in a round. The flock and the radius shrink from one slice to the next."""


class Searchers(Protocol):
    """What is paced. `Islands` explains the members."""

    breaks_ties: bool
    """Whether some rounds are to choose among equally short schedules."""

    @property
    def placements(self) -> list[int]: ...
    @property
    def optimal(self) -> bool: ...
    @property
    def perfect(self) -> bool: ...
    def raise_bound(self, effort: int) -> None: ...
    def begin_round(self, current: Round) -> None: ...
    def advance(
        self, pool: Executor, work: int, limits: Sequence[int], used: float, *, timed: bool
    ) -> None: ...


def shared_out(
    task: Slice, placements: Sequence[int], work: int, limits: Sequence[int], count: int
) -> list[Slice]:
    """Each island's task: about `work` more placements, but no decode that passes its limit."""
    return [
        task._replace(until=min(done + work, limit - count + 1), limit=limit)
        for done, limit in zip(placements, limits, strict=True)
    ]


def side_by_side(
    pool: Executor, run: Callable[[int, Slice], None], tasks: Sequence[Slice], *, timed: bool
) -> None:
    """Runs each island's task. In a `timed` slice, the first to finish halts the others."""

    def run_and_halt(index: int) -> None:
        run(index, tasks[index])
        tasks[index].halt[0] = timed

    tasks[0].halt[0] = 0
    others = [pool.submit(run_and_halt, index) for index in range(1, len(tasks))]
    run_and_halt(0)
    for other in others:
        other.result()


class Pacer:
    """Drives islands that have their first schedules. `began` is when the clock started."""

    def __init__(self, islands: Searchers, params: Params, count: int, began: float) -> None:
        self._islands, self._params, self._count, self._began = islands, params, count, began
        spent = islands.placements
        allowed = int(params.schedules) * count if params.schedules else NEVER
        self.share = max(0, allowed - sum(spent)) // count
        """How many schedules are left to decode, over all threads."""
        each, more = divmod(self.share, len(spent))
        self._limits = [done + (each + (n < more)) * count for n, done in enumerate(spent)]
        self._rate = 0.0
        """Placements a second on one thread."""

    def slices(self) -> Iterator[None]:
        """Searches, yielding after each slice, until the budget is spent or a bound is reached."""
        yield
        with ThreadPoolExecutor(len(self._limits), "dcs") as pool:
            for current in self._rounds():
                if not self._is_over(current):
                    yield from self._run_round(pool, current)
                if not (self._params.schedules or self._is_over(current)):
                    self._islands.raise_bound(
                        min(MOST_PROOF, _PROOF_A_PLACEMENT * current.schedules * self._count)
                    )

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
            if islands.breaks_ties:
                shortening, stabilising = current.split()
                yield shortening
                if not islands.optimal:
                    yield stabilising
            else:
                yield current
        if islands.breaks_ties:
            yield from self._closing_rounds()

    def _closing_rounds(self) -> Iterator[Round]:
        """The round that follows a proof, cut to what is left of the budget."""
        closing = rounds.closing_round(self._count)
        left = (self._limits[0] - self._islands.placements[0]) // self._count
        if not (self._params.schedules or self._rate):
            pilot = rounds.next_round(None, self._count, 0.0, math.inf).schedules
            yield replace(closing, schedules=min(closing.schedules, pilot))
        in_time = self._rate * self._seconds_left() / self._count
        if not self._params.schedules and in_time < closing.schedules:
            yield replace(closing, schedules=int(in_time) + 1, seconds=self._seconds_left())
        else:
            yield replace(closing, schedules=min(closing.schedules, left))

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
        islands.begin_round(current)
        planned = max(1, current.schedules) * self._count
        first, opened = max(islands.placements), time.perf_counter()
        counted = _SLICE_PLACEMENTS * _QUICK_TO_PLACE // max(_QUICK_TO_PLACE, self._count)
        used = 0.0
        while used < 1 and not self._is_over(current):
            before, began = max(islands.placements), time.perf_counter()
            work = int(self._rate * min(_SLICE_SECONDS, self._seconds_left())) if timed else counted
            work = min(work, planned // _LEAST_SLICES)
            islands.advance(pool, max(1, work), self._limits, used, timed=timed)
            now, done = time.perf_counter(), max(islands.placements)
            rate = (done - before) / (now - began)
            self._rate = 0.8 * self._rate + 0.2 * rate if self._rate else rate
            used = (now - opened) / current.seconds if current.seconds else (done - first) / planned
            yield
