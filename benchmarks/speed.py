"""Schedules a second on J120, search included, beside a plain compiled decoder; and memory."""

from __future__ import annotations

import resource
import time

import numba
import numpy as np

from benchmarks.generator import planner_like
from benchmarks.instances import instances
from dcs_desktop.scheduling.to_problem import to_problem
from solver import Params, Problem, solve
from solver.problem import link_order

_SCHEDULES = 200_000
_PLAIN_LISTS = 4_000


@numba.njit
def _decode_plainly(orders, duration, demand, capacity, first, predecessor):
    """The serial scheme with a loop over periods and resources, and no search around it."""
    free = np.empty((duration.sum() + 1, len(capacity)), np.int32)
    finish, makespan, total = np.zeros(len(duration), np.int32), len(free), 0
    for order in orders:
        for period in range(makespan):
            for each in range(len(capacity)):
                free[period, each] = capacity[each]
        for activity in order:
            start = 0
            for link in range(first[activity], first[activity + 1]):
                start = max(start, finish[predecessor[link]])
            period = start
            while period < start + duration[activity]:
                for each in range(len(capacity)):
                    if free[period, each] < demand[activity, each]:
                        start = period + 1
                        break
                period += 1
            finish[activity] = start + duration[activity]
            for period in range(start, finish[activity]):
                for each in range(len(capacity)):
                    free[period, each] -= demand[activity, each]
        makespan = finish.max()
        total += makespan
    return total


def _plain_seconds(problem: Problem) -> float:
    """For one random list."""
    count, resources = len(problem.activities), range(len(problem.resources))
    links = sorted((link.successor, link.predecessor) for link in problem.links)
    keys = np.random.default_rng(1).random((count, _PLAIN_LISTS))
    first = np.searchsorted([successor for successor, _ in links], range(count + 1))
    for activity in link_order(problem):
        for _, before in links[first[activity] : first[activity + 1]]:
            keys[activity] = np.maximum(keys[activity], keys[before] + 1e-9)
    arrays = (
        np.ascontiguousarray(keys.argsort(axis=0).T, np.uint32),
        np.array([each.duration for each in problem.activities]),
        np.array(
            [[each.demands.get(r, 0) for r in resources] for each in problem.activities], np.int32
        ),
        np.array([each.capacity for each in problem.resources], np.int32),
        first,
        np.array([before for _, before in links], np.uint32),
    )
    _decode_plainly(arrays[0][:1], *arrays[1:])
    began = time.perf_counter()
    _decode_plainly(*arrays)
    return (time.perf_counter() - began) / _PLAIN_LISTS


def main() -> None:
    costs = []
    for instance in instances("j120")[::10]:
        problem = instance.problem()
        runs = [solve(problem, Params(schedules=n * _SCHEDULES, seed=1, threads=n)) for n in (1, 2)]
        if not any(each.optimal for each in runs):
            costs.append(
                [_plain_seconds(problem), *(each.seconds / each.schedules for each in runs)]
            )
    plain, one, two = 1 / np.mean(costs, axis=0)
    print(f"On {len(costs)} instances that use their whole budget, in schedules a second:")
    print(f"  plain decoder alone  {plain:9,.0f}")
    print(f"  search, one thread   {one:9,.0f}  {one / plain:.1f} times the plain decoder")
    print(f"  search, two threads  {two:9,.0f}  {two / one:.2f} times one thread")
    solve(to_problem(planner_like(20_000)).problem, Params(seconds=10, threads=2))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Peak memory with 20,000 activities: {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
