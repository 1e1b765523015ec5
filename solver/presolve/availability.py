"""What is left of a resource over time, once its ranges and the pinned activities are counted."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from solver.capacity import Steps, capacity_steps
from solver.problem import Problem, ProblemError, activity_label, resource_label


def free_steps(problem: Problem, index: int, pinned: Sequence[int]) -> Steps:
    """The units of resource `index` that its `pinned` users leave free over time.

    Raises ProblemError where they alone overload it.
    """
    resource = problem.resources[index]
    changes: defaultdict[int, int] = defaultdict(int, {0: 0})
    spans = {}
    for user in pinned:
        activity = problem.activities[user]
        start = activity.fixed_start or 0
        spans[user] = range(start, start + activity.duration)
        changes[start] += activity.demands[index]
        changes[start + activity.duration] -= activity.demands[index]

    steps: Steps = []
    load = 0
    capacities = dict(capacity_steps(resource))
    capacity = capacities[0]
    for time in sorted({*capacities, *changes}):
        capacity = capacities.get(time, capacity)
        load += changes[time]
        free = capacity - load
        if free < 0:
            culprits = [user for user, span in spans.items() if time in span]
            names = " and ".join(activity_label(problem, user) for user in culprits)
            raise ProblemError(
                f"There is not enough of {resource_label(problem, index)} for {names} at the "
                "pinned time. Move or release a pin, or raise the capacity.",
                culprits,
            )
        if not steps or steps[-1][1] != free:
            steps.append((time, free))
    return steps


def last_finish(steps: Steps, units: int, duration: int) -> int | None:
    """The end of the last stretch with `units` free for `duration`, or None if there is none.

    It is meant for a demand above the final capacity.
    """
    end = None
    for (time, free), (following, _) in zip(steps[-2::-1], steps[:0:-1], strict=True):
        end = None if free < units else end or following
        if end is not None and end - time >= duration:
            return end
    return None
