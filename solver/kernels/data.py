"""The arrays that kernels pass to each other."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.uint32]
Numbers = NDArray[np.int64]
Bytes = NDArray[np.uint8]
Generator = NDArray[np.uint64]
"""The state of a random number generator: one 64-bit word."""

FORWARD, BACKWARD = 0, 1
NEVER = 2**60
"""Later than any time."""
UNSCORED = float("inf")
"""The rank of an empty nest, which any schedule beats."""
HEAVIEST = 1000
"""The weight of the activity that has the most work."""


class Struct:
    """Declares named numbers that kernels can change, which a tuple's fields are not.

    `allocation.new_struct` makes a numpy record with a subclass's fields.
    """


class Links(NamedTuple):
    """A table of links: activity `a` is linked to `other[first[a]:first[a + 1]]`.

    Every link is in start-to-start form: `gap` is the least time between the two starts. The links
    from `end[a]` on are loose: they let the successor start first, so they do not bind the order of
    a list.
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
    """The priority rule's key: the latest finish by the critical path, a deadline or a pin."""
    has_loose_links: bool


class Demands(NamedTuple):
    """Activity `a` needs `units[i]` of `resource[i]`, for i from `first[a]` to `first[a + 1]`."""

    first: Indices
    resource: Indices
    units: Numbers


class Calendars(NamedTuple):
    """Working time. Calendar `c` owns the pauses from `first[c]` up to `first[c + 1]`.

    A position counts a calendar's working periods from time 0. The tables are by calendar, and
    may have no columns: what they lack is searched for among the pauses.
    """

    first: Numbers
    pause_start: Numbers
    pause_end: Numbers
    pause_position: Numbers
    position: NDArray[np.int32]
    """By time."""
    opening: NDArray[np.int32]
    """By position: the period in which it is worked."""
    works: Bytes
    """By period: 1 if it is worked. It covers the whole horizon where masks are in use."""


FROM_FINISH, TO_FINISH, CALENDAR_SHIFT = 1, 2, 2
"""A link's kind: two flags, and above them its lag's calendar."""


class Details(NamedTuple):
    """What the kernels need to know of a detailed problem. Its links' gaps are their lags.

    Backward, time is mirrored about the horizon, and calendar `c` becomes `c + mirrored`.
    """

    calendars: Calendars
    mirrored: int
    calendar: Indices
    """Each activity's."""
    kinds_in: tuple[Numbers, Numbers]
    """By direction: the kind of each link in that network's `predecessors`."""
    kinds_out: tuple[Numbers, Numbers]
    """The same for `successors`."""
    pieces: Numbers
    """A row of (delay, length) for each of the demands."""
    special: Bytes
    """Whether an activity has partial demands, an earliest finish or a cap, or is `first_of`."""
    landing: Bytes
    first_of: Bytes
    earliest_finish: Numbers
    cap: Numbers
    """NEVER for none."""
    pin: Numbers
    """The position to which an activity is pinned, or NEVER."""
    pinned: Indices
    """The activities that have a pin, earliest first."""
    capped: Indices
    """The activities that have a cap."""
    limits: Numbers
    """Rows of (activity, whether on its finish, time, whether firm, calendar, weight)."""
    weight: Numbers
    """By calendar: the cost of missing a limit by one working period."""
    link_order: Indices
    reorders: bool
    """Whether sorting a schedule by its finishes can give a list that breaks a link."""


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
    """Each activity's earliest allowed start."""
    deadline: Numbers
    """Each activity's soft limit on its finish, NEVER for none."""
    cutoff: Numbers
    """Each activity's hard limit on its finish, from a pin or a capacity; NEVER for none."""
    preferred: Numbers
    """The starts to stay near, NEVER for none. Empty if equal schedules need no choosing among."""
    urgency: Numbers
    """What each period before an activity's start counts, for its priority; or empty."""
    weight: Numbers
    """Each activity's work, scaled so that the largest is HEAVIEST."""
    horizon: int
    """A time above the makespan of every list that is in the order of the links."""
    anchored: bool
    """Whether anything is tied to a date, which makes a backward schedule only a guide."""
    least_misses: tuple[int, int]
    """A breach and a lateness that costs are counted from, to keep them small."""
    most_lateness: float
    """More than any schedule's lateness."""
    details: Details
    """None for an ordinary problem. numba compiles the kernels anew for each of the two kinds."""


NARROW_MASKS, WIDE_MASKS, BREAKPOINTS = range(3)
"""Forms of free capacity. The first is the fastest, but takes only plain problems."""


class Breakpoints(NamedTuple):
    """Free capacity as steps: `free[i]` holds from `time[i]` to `time[i + 1]`.

    Resource `r` owns the entries from `first[r]` up to `end[r]`; the last has time NEVER.
    """

    first: Indices
    end: Indices
    cursor: Indices
    """For each resource, the step at which the current search for a fit goes on."""
    time: Numbers
    free: Numbers


class LastDecode(Struct):
    """What the most recent decode in a workspace did."""

    used_width: int
    """The periods in which it booked resources, which the next decode has to clear."""
    rewound: int
    """How many placements it took back because of a loose link."""


IDLE = -1
"""The direction of a workspace that has no egg."""


class Egg(Struct):
    """The state of the activity list that a workspace is trying out."""

    direction: int
    """FORWARD or BACKWARD: the way that it is decoded next. IDLE if there is no egg."""
    limit: int
    """The makespan limit: its decode is given up once it is sure to pass this."""
    makespan: int
    """The makespan of its last decode, or GAVE_UP."""
    promising: float
    """The cost at or below which it is decoded again, in the other direction."""


class DecodeState(Struct):
    """What one decode of a detailed problem leaves for the next."""

    reserves: int
    """1 to keep each pinned activity's resources free for it until its turn comes."""
    used_from: int
    """The first period in which the last decode can have booked resources."""


class DetailedWork(NamedTuple):
    """The further scratch arrays for a detailed problem."""

    times: Numbers
    """Two rows: the starts, which are also `Workspace.starts`, and the finishes."""
    floors: Numbers
    """Two rows: what loose links ask of the starts and of the finishes."""
    overridden: Numbers
    """By activity: the working periods that its links ask beyond its cap."""
    reserved: Bytes
    """By activity: whether this decode has kept its pinned place free."""
    state: DecodeState


class Workspace(NamedTuple):
    """One thread's scratch arrays. `profile` says which form of free capacity is in use."""

    profile: int
    narrow: Bytes
    """Free units by resource and period, for NARROW_MASKS."""
    wide: NDArray[np.uint16]
    """Free units by resource and period, for WIDE_MASKS."""
    queue: NDArray[np.uint16]
    """By place in the list: a row of ready times, and one of demands for each resource.

    It has no rows where the fast parallel scheme cannot be used.
    """
    last: LastDecode
    egg: Egg
    breakpoints: Breakpoints
    order: Indices
    """The current activity list, which the kernels call the list in hand."""
    starts: Numbers
    """The schedule that was decoded last."""
    release: Numbers
    """The earliest allowed starts, by direction and activity."""
    floor: Numbers
    """The releases, raised during a decode by what loose links ask."""
    position: Indices
    """Each activity's place in `order`, as `locate` last set it."""
    spare: Indices
    """Room in which a new list is built."""
    counts: Indices
    """The radix sort's count for each digit."""
    keys: Numbers
    """By activity: a sort key, or how many of its predecessors are still to be placed."""
    heap: Numbers
    random: Generator
    detailed: DetailedWork
    """None for an ordinary problem."""


CHECKPOINTS, WAITERS = 33, 16


class Flock(NamedTuple):
    """A population of nests, one in each row. Those from `filled[0]` on are still empty."""

    orders: Indices
    """Each nest's activity list."""
    ranks: NDArray[np.float64]
    """Each nest's cost (see `scoring.cost_of`), plus a fraction that breaks ties."""
    worst: NDArray[np.float64]
    """One number: the highest rank."""
    makespans: Numbers
    delays: NDArray[np.float32]
    """By how much each nest's schedule lags an even pace, at `CHECKPOINTS` places in its list."""
    waiters: Indices
    """For each nest, `WAITERS` activities of its driving chain that wait for a resource."""
    fingerprints: Bytes
    """Each nest's starts, scaled down to a byte, to measure distances. The egg's is last."""
    filled: Numbers
    """One number: how many nests hold a list."""


class Score(Struct):
    """How good a schedule is. Less is better, and the fields count in this order."""

    breach: int
    """By how much pins and capacities are missed. For an ordinary problem, any makes it invalid."""
    lateness: int
    makespan: int
    delay: int
    """The starts, weighted by urgency."""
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
    """The settings of a Lévy flight: exponent, Mantegna's sigma, and the most shifts it makes."""

    exponent: float
    sigma: float
    max_steps: int


class Slice(NamedTuple):
    """What one call of a search kernel is to do. Counts are of activities placed."""

    until: int
    """The count from which no new egg is started."""
    limit: int
    """The count that must never be passed."""
    halt: Numbers
    """One number, which another thread sets to end the slice early."""
    goal: tuple[int, int, int]
    """The least breach, lateness and makespan. It ends the slice, with `tie_goal`."""
    tie_goal: tuple[int, int]
    """The delay and the deviation that are low enough; NEVER if any will do."""
    flight: Flight
    abandon: int
    """How many nests a generation gives up (classic)."""
    slack: int
    """How much more than its parent an egg may cost and still get a second decode."""
    nests: int
    """How many nests a flock may keep at this point of the round."""
    radius: int
    """The crowding radius, in fingerprint units."""
    resolution: float
    """Fingerprint units in one period."""
    parallel_chance: float
    """The probability that a first list comes from the parallel scheme."""
    for_stability: bool
    """Whether ties go by priorities, and then to the nest nearest to the preferred starts."""
    windows: int = 1
    """Among how many random windows an egg takes the one in which its mate gains most."""
    pull_chance: float = 0.0
    """The probability that a flight pulls a waiter forward."""
    parallel_egg_chance: float = 0.0
    """The probability that an egg goes through the parallel scheme first."""


class Island(NamedTuple):
    """Everything that one thread works on."""

    instance: Instance
    work: Workspace
    twin: Workspace
    """The workspace of a second egg, which is decoded side by side with the first."""
    flocks: tuple[Flock, Flock]
    record: Record
