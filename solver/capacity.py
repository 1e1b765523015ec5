"""A resource's capacity over time, once its ranges are counted."""

from __future__ import annotations

from bisect import bisect_left

from solver.problem import Resource

Steps = list[tuple[int, int]]
"""(time, units), each holding until the next. The first is at time 0; the last holds for ever."""


def capacity_at(resource: Resource, time: int) -> int:
    """The resource's capacity, in units, during period `time`."""
    covering = (units for start, end, units in reversed(resource.ranges) if start <= time < end)
    return next(covering, resource.capacity)


def capacity_steps(resource: Resource) -> Steps:
    """The capacity at time 0, and each change of it."""
    times = sorted({0, *(time for start, end, _ in resource.ranges for time in (start, end))})
    levels = [resource.capacity] * len(times)
    for start, end, units in resource.ranges:
        first, last = bisect_left(times, start), bisect_left(times, end)
        levels[first:last] = [units] * (last - first)
    before = [None, *levels]
    return [
        (t, level) for t, level, old in zip(times, levels, before, strict=False) if level != old
    ]
