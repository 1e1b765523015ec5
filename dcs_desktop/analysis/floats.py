"""How far each activity of a valid schedule can slip, with resources respected.

Every unit of a resource is followed from one user to the next. A schedule that keeps the links
and these handovers is valid, so floats are then a matter of shortest paths.
"""

from __future__ import annotations

import heapq
from bisect import bisect_left, insort
from collections.abc import Sequence
from itertools import pairwise

from solver.capacity import capacity_steps
from solver.longest_paths import Gaps, start_gaps
from solver.problem import Problem

_FIXED = -1
"""Stands for a taker that cannot move: the project's end, or a drop in capacity."""


def total_floats(problem: Problem, starts: Sequence[int]) -> list[int]:
    """Each activity's total float in periods, with resources respected.

    Slipping by this much, with others following as they must, moves neither the finish nor a pinned
    activity, and makes no deadline later.
    """
    activities = problem.activities
    finishes = [start + each.duration for start, each in zip(starts, activities, strict=True)]
    end = max(finishes, default=0)
    floats = [end - finish for finish in finishes]
    for index, activity in enumerate(activities):
        if activity.fixed_start is not None:
            floats[index] = 0
        elif activity.deadline is not None:
            floats[index] = max(0, min(floats[index], activity.deadline - finishes[index]))
    gaps = start_gaps(problem)
    _spread(floats, gaps, starts)
    _add_handovers(problem, starts, finishes, gaps, floats)
    _spread(floats, gaps, starts)
    return floats


def _spread(floats: list[int], gaps: Gaps, starts: Sequence[int]) -> None:
    """Lowers each float to at most a successor's float plus the idle time between the two."""
    leaders: list[list[tuple[int, int]]] = [[] for _ in gaps]
    for index, successors in enumerate(gaps):
        for successor, gap in successors.items():
            leaders[successor].append((index, starts[successor] - starts[index] - gap))
    queue = sorted((slack, index) for index, slack in enumerate(floats))
    while queue:
        slack, index = heapq.heappop(queue)
        if slack == floats[index]:
            for leader, idle in leaders[index]:
                if slack + idle < floats[leader]:
                    floats[leader] = slack + idle
                    heapq.heappush(queue, (slack + idle, leader))


def _add_handovers(
    problem: Problem, starts: Sequence[int], finishes: Sequence[int], gaps: Gaps, floats: list[int]
) -> None:
    """Adds a link to `gaps` for each handover of a resource, and lowers `floats` to match.

    It goes back in time. At its finish an activity hands its units to those who can wait.
    """
    end = max(finishes, default=0)
    takers: list[list[tuple[int, int, int]]] = []
    """For each resource: (latest start, activity, units) of those who still need a giver."""
    events: list[tuple[int, bool, int, int, int]] = []
    for resource in range(len(problem.resources)):
        steps = [step for step in capacity_steps(problem.resources[resource]) if step[0] < end]
        top = max((capacity for _, capacity in steps), default=0)
        takers.append([(end, _FIXED, top)])
        for (start, capacity), (finish, _) in pairwise([*steps, (end, 0)]):
            if capacity < top:
                events.append((finish, False, _FIXED, resource, top - capacity))
                events.append((start, True, _FIXED, resource, top - capacity))
    for index, (start, finish) in enumerate(zip(starts, finishes, strict=True)):
        if start < finish:
            events += ((finish, False, index, 0, 0), (start, True, index, 0, 0))

    for time, is_start, index, resource, units in sorted(events, reverse=True):
        needs = problem.activities[index].demands.items() if index >= 0 else [(resource, units)]
        if is_start:
            for resource, units in needs:
                insort(
                    takers[resource], (time + (floats[index] if index >= 0 else 0), index, units)
                )
            continue
        latest = time
        if index >= 0:
            duration = time - starts[index]
            latest += floats[index]
            for successor, gap in gaps[index].items():
                latest = min(latest, starts[successor] + floats[successor] - gap + duration)
        for resource, units in needs:
            waiting = takers[resource]
            while units:
                # The most urgent taker that costs no float; failing that, the least urgent.
                place = min(bisect_left(waiting, (latest,)), len(waiting) - 1)
                needed_at, taker, wanted = waiting.pop(place)
                if wanted > units:
                    waiting.insert(place, (needed_at, taker, wanted - units))
                units, latest = max(0, units - wanted), min(latest, needed_at)
                if index >= 0 and taker >= 0:
                    gaps[index][taker] = max(duration, gaps[index].get(taker, duration))
        if index >= 0:
            floats[index] = latest - time
