"""A resource's capacity over time, once its ranges are counted."""

from __future__ import annotations

from solver.problem import Resource

Steps = list[tuple[int, int]]
"""(time, units), each holding until the next. The first is at time 0; the last holds for ever."""


def capacity_at(resource: Resource, time: int) -> int:
    """The resource's capacity, in units, during period `time`."""
    covering = (units for start, end, units in reversed(resource.ranges) if start <= time < end)
    return next(covering, resource.capacity)


def capacity_steps(resource: Resource) -> Steps:
    """The capacity at time 0, and each change of it."""
    steps: Steps = []
    for time in sorted({0, *(time for start, end, _ in resource.ranges for time in (start, end))}):
        units = capacity_at(resource, time)
        if not steps or steps[-1][1] != units:
            steps.append((time, units))
    return steps
