"""The independent check of a schedule. It shares no code with the decoders, on purpose."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver import detailed_checker
from solver.detailed import DetailedProblem
from solver.problem import Problem, activity_label, resource_label


def check(problem: Problem, starts: Sequence[int]) -> list[str]:
    """Lists every rule that `starts` breaks, one sentence each; a valid schedule gives [].

    A missed deadline is no violation: it is the lateness that the search minimises.
    """
    if len(starts) != len(problem.activities):
        return [f"There are {len(starts)} starts for {len(problem.activities)} activities."]
    return list(_violations(problem, starts))


def is_valid(problem: Problem, starts: Sequence[int]) -> bool:
    """Whether `starts` breaks no rule. It stops at the first that is broken."""
    return next(_violations(problem, starts), None) is None


def _violations(problem: Problem, starts: Sequence[int]) -> Iterator[str]:
    if isinstance(problem, DetailedProblem):
        yield from detailed_checker.violations(problem, starts)
    else:
        yield from _check_dates(problem, starts)
        yield from _check_links(problem, starts)
        yield from _check_resources(problem, starts)


def _check_dates(problem: Problem, starts: Sequence[int]) -> Iterator[str]:
    for index, (activity, start) in enumerate(zip(problem.activities, starts, strict=True)):
        if start % 1 != 0:
            fault = "which is not a whole period"
        elif start < activity.earliest_start:
            fault = f"before its earliest start, {activity.earliest_start}"
        elif activity.fixed_start not in (None, start):
            fault = f"but is fixed at {activity.fixed_start}"
        else:
            continue
        yield f"{activity_label(problem, index)} starts at {start}, {fault}."


def _check_links(problem: Problem, starts: Sequence[int]) -> Iterator[str]:
    def time_of(index: int, end: str) -> int:
        return starts[index] + (problem.activities[index].duration if end == "F" else 0)

    for link in problem.links:
        allowed = time_of(link.predecessor, link.type[0]) + link.lag
        early = allowed - time_of(link.successor, link.type[1])
        if early > 0:
            yield (
                f"{activity_label(problem, link.successor)} is {early} too early for its "
                f"{link.type} link from {activity_label(problem, link.predecessor)}."
            )


def _check_resources(problem: Problem, starts: Sequence[int]) -> Iterator[str]:
    changes: list[defaultdict[int, int]] = [defaultdict(int) for _ in problem.resources]
    for activity, start in zip(problem.activities, starts, strict=True):
        for index, units in activity.demands.items():
            changes[index][start] += units
            changes[index][start + activity.duration] -= units

    for index, resource in enumerate(problem.resources):
        edges = {time for start, end, _ in resource.ranges for time in (start, end)}
        times, load = sorted(edges.union(changes[index])), 0
        capacities = [resource.capacity] * len(times)
        for start, end, other in resource.ranges:
            first, last = bisect_left(times, start), bisect_left(times, end)
            capacities[first:last] = [other] * (last - first)
        for time, capacity in zip(times, capacities, strict=True):
            load += changes[index][time]
            if load > capacity:
                yield (
                    f"{resource_label(problem, index)} carries {load} at time {time}, "
                    f"above its capacity of {capacity}."
                )
