"""The scheduling problem, in whole periods and whole units."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from numbers import Integral

LARGEST_TIME = 2**31 - 1
"""The largest duration, lag or date allowed, in periods."""
LARGEST_UNITS = 2**62
"""The largest demand or capacity allowed."""


class ProblemError(ValueError):
    """The problem cannot be scheduled. `activities` holds the positions of those at fault."""

    def __init__(self, message: str, activities: Iterable[int] = ()) -> None:
        super().__init__(message)
        self.activities = tuple(activities)


class LinkType(StrEnum):
    """Which end of the predecessor (first letter) holds which end of the successor (second)."""

    FS = "FS"
    SS = "SS"
    FF = "FF"
    SF = "SF"


@dataclass(frozen=True, slots=True)
class Activity:
    """Work that runs without a break. Times are whole periods from the project's start."""

    duration: int
    """Its length in periods. 0 makes a milestone, which takes no resources."""
    demands: Mapping[int, int] = field(default_factory=dict)
    """The units that it needs while it runs, by the resource's position in the problem."""
    name: str = ""
    """What messages call it."""
    earliest_start: int = 0
    """A hard limit: it never starts before this period."""
    fixed_start: int | None = None
    """A hard pin: it starts exactly then, and `solve` raises ProblemError if it cannot."""
    deadline: int | None = None
    """A soft limit on its finish: the search minimises the total lateness past deadlines."""
    preferred_start: int | None = None
    """Among equally good schedules, the one nearest to these starts is chosen."""


@dataclass(frozen=True, slots=True)
class Link:
    """One end of `successor` comes at least `lag` periods after one end of `predecessor`."""

    predecessor: int
    successor: int
    type: LinkType = LinkType.FS
    lag: int = 0


@dataclass(frozen=True, slots=True)
class Resource:
    """A renewable resource.

    Each of `ranges` is (start, end, capacity) and replaces `capacity` from `start` up to, but
    not including, `end`. Where ranges overlap, the later one counts.
    """

    capacity: int
    name: str = ""
    ranges: Sequence[tuple[int, int, int]] = ()


@dataclass(frozen=True)
class Problem:
    """Activities, resources and links, which refer to each other by position.

    Raises ProblemError for a bad value, a cycle or a demand that no capacity can meet.
    """

    activities: Sequence[Activity]
    resources: Sequence[Resource] = ()
    links: Sequence[Link] = ()

    def __post_init__(self) -> None:
        for name in ("activities", "resources", "links"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        peaks = [_validate_resource(self, index) for index in range(len(self.resources))]
        for index in range(len(self.activities)):
            _validate_activity(self, index, peaks)
        for link in self.links:
            _validate_link(self, link)
        link_order(self)

    @cached_property
    def _order(self) -> list[int]:
        return _sorted_by_links(self)


def activity_label(problem: Problem, index: int) -> str:
    """What messages call the activity at `index`: its name, or else its position."""
    return problem.activities[index].name or f"activity {index}"


def resource_label(problem: Problem, index: int) -> str:
    """What messages call the resource at `index`: its name, or else its position."""
    return problem.resources[index].name or f"resource {index}"


def link_order(problem: Problem) -> list[int]:
    """Every activity once, each after its predecessors. The list is shared: do not change it."""
    return problem._order


def _sorted_by_links(problem: Problem) -> list[int]:
    """The activities' positions in topological order. Raises ProblemError for a cycle."""
    successors: list[list[int]] = [[] for _ in problem.activities]
    waiting = [0] * len(successors)
    for link in problem.links:
        successors[link.predecessor].append(link.successor)
        waiting[link.successor] += 1
    order = [index for index, count in enumerate(waiting) if not count]
    for index in order:
        for successor in successors[index]:
            waiting[successor] -= 1
            if not waiting[successor]:
                order.append(successor)
    if len(order) < len(successors):
        cycle = _find_cycle(problem)
        path = " → ".join(activity_label(problem, index) for index in (*cycle, cycle[0]))
        raise ProblemError(f"The links form a cycle: {path}. Remove one of these links.", cycle)
    return order


def _find_cycle(problem: Problem) -> list[int]:
    """The activities on one cycle of links, beginning with the first of them in the problem."""
    import networkx as nx  # Here, so that a sound problem never waits for it to load.

    graph = nx.DiGraph([(link.predecessor, link.successor) for link in problem.links])
    cycle: list[int] = next(nx.simple_cycles(graph))
    first = cycle.index(min(cycle))
    return cycle[first:] + cycle[:first]


def _is_whole(value: object, low: int, high: int) -> bool:
    if type(value) is int:
        return low <= value <= high
    return isinstance(value, Integral) and low <= int(value) <= high


def _validate_resource(problem: Problem, index: int) -> int:
    """Raises ProblemError for a bad range or capacity. Returns the highest capacity."""
    resource = problem.resources[index]
    label = resource_label(problem, index)
    for start, end, _ in resource.ranges:
        if not (_is_whole(start, 0, LARGEST_TIME) and _is_whole(end, start, LARGEST_TIME)):
            raise ProblemError(f"{label} has a capacity for {start} to {end}, which is no range.")
    capacities = [resource.capacity, *(capacity for _, _, capacity in resource.ranges)]
    for capacity in capacities:
        if not _is_whole(capacity, 0, LARGEST_UNITS):
            raise ProblemError(f"{label} has capacity {capacity}: use a whole number, 0 or more.")
    return max(capacities)


def _validate_activity(problem: Problem, index: int, peaks: Sequence[int]) -> None:
    activity = problem.activities[index]

    def refuse(reason: str) -> ProblemError:
        return ProblemError(f"{activity_label(problem, index)} {reason}.", [index])

    for what, value, low in (
        ("duration", activity.duration, 0),
        ("earliest start", activity.earliest_start, 0),
        ("fixed start", activity.fixed_start or 0, 0),
        ("preferred start", activity.preferred_start or 0, 0),
        ("deadline", activity.deadline or 0, -LARGEST_TIME),
    ):
        if not _is_whole(value, low, LARGEST_TIME):
            raise refuse(f"has {what} {value}: use a whole number from {low} to {LARGEST_TIME}")
    for resource, units in activity.demands.items():
        if not _is_whole(resource, 0, len(peaks) - 1):
            raise refuse(f"needs resource {resource}, which does not exist")
        if not _is_whole(units, 0, LARGEST_UNITS):
            raise refuse(f"has a demand of {units}: use a whole number, 0 or more")
        if units > peaks[resource] and activity.duration > 0:
            label = resource_label(problem, resource)
            raise refuse(f"needs {units} of {label}, whose capacity is {peaks[resource]}")


def _validate_link(problem: Problem, link: Link) -> None:
    for end in (link.predecessor, link.successor):
        if not _is_whole(end, 0, len(problem.activities) - 1):
            raise ProblemError(f"A link refers to activity {end}, which does not exist.")
    if link.type not in ("FS", "SS", "FF", "SF"):
        fault = f"type {link.type!r}: use FS, SS, FF or SF"
    elif not _is_whole(link.lag, -LARGEST_TIME, LARGEST_TIME):
        fault = f"lag {link.lag}: use a whole number of periods"
    else:
        return
    label = activity_label(problem, link.successor)
    raise ProblemError(f"A link to {label} has {fault}.", [link.successor])
