"""A lower bound for a detailed problem, from the work that each resource has to do."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from solver.capacity import capacity_steps
from solver.detailed import ORDINARY, DetailedProblem
from solver.passes import BackwardPass
from solver.worktime import WorkTime


def work_bound(problem: DetailedProblem, heads: Sequence[int], low: int, high: int) -> int:
    """The least makespan from `low` to `high` by which all work fits between its earliest start
    and its latest finish. A resource counts as working whenever any of its users does."""
    uses: list[list[tuple[int, int]]] = [[] for _ in problem.resources]
    for index in range(len(problem.activities)):
        for resource, units, _, length in problem.pieces(index):
            uses[resource].append((index, units * length))
    supplies = [_Supply(problem, resource, rows) for resource, rows in enumerate(uses) if rows]
    details = (problem.details.get(index, ORDINARY) for index in range(len(heads)))
    binding = [
        [] if detail.first_of or detail.cap is not None else arrows
        for detail, arrows in zip(details, problem.arrows_into, strict=True)
    ]
    starts = np.array(heads)

    def fits(end: int) -> bool:
        late = BackwardPass(problem, end).run(binding)
        finishes = np.array([late.latest(index)[1] for index in range(len(heads))])
        return all(each.suffices(starts, finishes) for each in supplies)

    return low if fits(low) else low + bisect_left(range(low, high), True, key=fits)


class _Supply:
    """How much work one resource can have done by each time, and what is asked of it."""

    def __init__(
        self, problem: DetailedProblem, resource: int, uses: Sequence[tuple[int, int]]
    ) -> None:
        self._users = np.array([index for index, _ in uses])
        self._work = np.array([float(work) for _, work in uses])
        numbers = {problem.activity_calendars[index] for index, _ in uses}
        self._calendar = WorkTime.any_of([problem.calendars[number] for number in numbers])
        times, levels = np.array(capacity_steps(problem.resources[resource])).T
        self._edges = self._calendar.positions(np.append(times, 2**40))
        self._supplied = np.append(0, np.cumsum(np.diff(self._edges) * levels.astype(float)))

    def suffices(self, starts: np.ndarray, finishes: np.ndarray) -> bool:
        """Whether the work that starts latest, and that which must finish first, has room."""
        first, last = (
            np.interp(self._calendar.positions(times[self._users]), self._edges, self._supplied)
            for times in (starts, finishes)
        )
        for near, far in ((first, last), (-last, -first)):
            order = np.argsort(-near)
            room = np.maximum.accumulate(far[order]) - near[order]
            # Shaded a little, so that rounding in floats can never raise the bound.
            if (self._work[order].cumsum() > room + 1e-9 * (1 + abs(last).max())).any():
                return False
        return True
