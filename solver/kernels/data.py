"""The arrays that kernels pass to each other."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.uint32]
Numbers = NDArray[np.int64]
Bytes = NDArray[np.uint8]
Generator = NDArray[np.uint64]

FORWARD, BACKWARD = 0, 1
NEVER = 2**60
"""Later than any time."""
INFEASIBLE = 2**52
"""Costs from here up belong to schedules that miss a fixed start or a capacity window."""
UNSCORED = 2**62
HEAVIEST = 1000


class Struct:
    """Declares named whole numbers that kernels can change, which a tuple's fields are not.

    `allocation.new_struct` makes a numpy record with a subclass's fields.
    """


class Links(NamedTuple):
    """Activity `a` is linked to `other[first[a]:first[a + 1]]`.

    Every link is in start-to-start form: `gap` is the least time between the two starts.
    The links from `end[a]` on are loose: they let the successor start first, so they do not bind
    the order of a list.
    """

    first: Indices
    end: Indices
    other: Indices
    gap: Numbers


class Network(NamedTuple):
    """The links as one direction sees them. Backward, they are reversed and time is mirrored."""

    predecessors: Links
    successors: Links
    tail: Numbers
    """The longest path from each activity's start to the project's end."""
    latest_finish: Numbers
    """What the priority rule goes by: from the critical path, or a deadline or pin if earlier."""
    has_loose_links: bool


class Demands(NamedTuple):
    """Activity `a` needs `units[i]` of `resource[i]`, for i from `first[a]` to `first[a + 1]`."""

    first: Indices
    resource: Indices
    units: Numbers


class Instance(NamedTuple):
    """A problem as the kernels read it. Shared between threads, and never written."""

    duration: Numbers
    networks: tuple[Network, Network]
    demands: Demands
    capacity: Numbers
    """Each resource's highest capacity."""
    reserved: Numbers
    """Rows of (resource, start, end, units): lower capacities, and what pinned work takes."""
    release: Numbers
    deadline: Numbers
    cutoff: Numbers
    """The latest finish that is valid at all."""
    preferred: Numbers
    """The starts to stay near, NEVER for none. Empty if no activity has one."""
    weight: Numbers
    """Each activity's work, up to HEAVIEST."""
    horizon: int
    """No list in the order of the links decodes to a makespan as long as this."""
    anchored: bool
    """Something is tied to a date, so a backward schedule is a guide and not an answer."""


NARROW_MASKS, WIDE_MASKS, BREAKPOINTS = range(3)
"""Forms of free capacity. The first is the fastest, but takes only plain problems."""


class Breakpoints(NamedTuple):
    """Free capacity as steps: `free[i]` holds from `time[i]` to `time[i + 1]`.

    Resource `r` owns the entries from `first[r]` up to `end[r]`; the last has time NEVER.
    """

    first: Indices
    end: Indices
    cursor: Indices
    time: Numbers
    free: Numbers


class LastDecode(Struct):
    """What the most recent decode in a workspace did."""

    used_width: int
    """The periods in which it booked resources, which the next decode has to clear."""
    placed: int
    """How many activities it placed before it ended or gave up."""
    rewound: int
    """How many placements it took back because of a loose link."""


IDLE = -1
"""The direction of a workspace that has no egg."""


class Egg(Struct):
    """The state of the activity list that a workspace is trying out."""

    direction: int
    """FORWARD or BACKWARD: the way that it is decoded next. IDLE if there is no egg."""
    limit: int
    """Its decode is given up once the makespan is sure to pass this."""
    makespan: int
    """What its decode gave."""
    promising: int
    """At this cost or less, it is decoded a second time, in the other direction."""


class Workspace(NamedTuple):
    """One thread's scratch arrays. `profile` says which form of free capacity is in use."""

    profile: int
    narrow: Bytes
    wide: NDArray[np.uint16]
    last: LastDecode
    egg: Egg
    breakpoints: Breakpoints
    order: Indices
    """The activity list in hand."""
    starts: Numbers
    """The schedule that was decoded last."""
    release: Numbers
    floor: Numbers
    """The releases, raised during a decode by what loose links ask."""
    position: Indices
    spare: Indices
    counts: Indices
    keys: Numbers
    heap: Numbers
    random: Generator


class Flock(NamedTuple):
    """Nests, one a row. Those from `filled[0]` on are still empty."""

    orders: Indices
    ranks: NDArray[np.float64]
    """The cost, plus a fraction that breaks ties."""
    worst: NDArray[np.float64]
    """One number: the highest rank."""
    makespans: Numbers

    fingerprints: Bytes
    """Each nest's starts, scaled down to a byte, to measure distances. The egg's is last."""
    filled: Numbers


class Score(Struct):
    """How good a schedule is. Less is better, and the fields count in this order."""

    cost: int
    deviation: int
    """The total distance of the starts from the preferred ones, in periods."""


class Counters(Struct):
    """How far one thread's search has got."""

    placements: int
    """Activities placed in all decodes, which is what a schedule budget counts."""
    first_lists_left: int
    """First lists still to be made in this round, before eggs are laid."""
    turn: int
    """Counts eggs, to take the flocks (enhanced) or the nests (classic) in turn."""


class Record(NamedTuple):
    """The best forward schedule that one thread has seen, and its counters."""

    order: Indices
    starts: Numbers
    score: Score
    counters: Counters


class Flight(NamedTuple):
    exponent: float
    sigma: float
    max_steps: int


class Slice(NamedTuple):
    """What one call of a search kernel is to do. Counts are of activities placed."""

    until: int
    """Start no new egg from this count on."""
    limit: int
    """Never pass this count."""
    halt: Numbers
    """One number, which another thread sets to end the slice early."""
    goal: int
    """Stop at this cost, the lower bound, if the deviation is also down to `deviation_goal`."""
    deviation_goal: int
    flight: Flight
    abandon: int
    """How many nests a generation gives up (classic)."""
    slack: int
    """How much worse than its parent an egg may be and still get a second decode."""
    nests: int
    """How many a flock may keep by now."""
    radius: int
    """The crowding radius, in fingerprint units."""
    resolution: float
    """Fingerprint units in one period."""
    parallel_chance: float
    """That a first list comes from the parallel scheme."""

    for_stability: bool
    """Ties go to the nest that is nearest to the preferred starts."""


class Island(NamedTuple):
    """Everything that one thread works on."""

    instance: Instance
    work: Workspace
    twin: Workspace
    """For a second egg, decoded side by side with the first."""
    flocks: tuple[Flock, Flock]
    record: Record
