"""The schedule generation schemes, which turn an activity list into start times."""

import numpy as np

from solver.kernels.data import (
    BACKWARD,
    FORWARD,
    NARROW_MASKS,
    NEVER,
    WIDE_MASKS,
    Instance,
    Links,
    Network,
    Numbers,
    Workspace,
)
from solver.kernels.heap import pop, push
from solver.kernels.lists import follow_links, strict, turn_around
from solver.kernels.masks import earliest_short_fit
from solver.kernels.moves import copy_list, locate
from solver.kernels.parallel import decode_from_queue
from solver.kernels.profiles import Profile, book, clear, earliest_fit
from solver.kernels.vectors import subtract_run
from solver.runtime.jit import inline, signed, step

GAVE_UP = NEVER
"""The makespan of a decode that stopped early, being sure to pass its limit."""

_TOO_MANY_REWINDS = -1
"""The outcome of a decode that rewound too much. It is repeated with the links in strict order."""
REWINDS_ALLOWED = 3, 200
"""Placements that rewinding may add to a decode: so many for each activity, and so many more."""
MOST_POSTPONEMENTS = 2_000_000
"""Postponements after which the parallel scheme places activities as they come up.

Each waiting activity is looked at again at every finish, which is quadratic in a wide project.
"""


@inline
def ready_time(predecessors: Links, starts: Numbers, activity: int, release: int) -> int:
    """The earliest start that `release` and the activity's binding predecessors allow."""
    for link in range(predecessors.first[activity], predecessors.end[activity]):
        release = max(release, starts[predecessors.other[link]] + predecessors.gap[link])
    return release


@inline
def occupy(profile: Profile, instance: Instance, activity: int, start: int, sign: int) -> None:
    """Takes the activity's resources, or with a `sign` of -1 gives them back."""
    demands, finish = instance.demands, start + instance.duration[activity]
    for need in range(demands.first[activity], demands.first[activity + 1]):
        book(profile, demands.resource[need], start, finish, sign * demands.units[need])


@step
def reset(profile: Profile, instance: Instance, direction: int, anchor: int, width: int) -> int:
    """Frees all but the reservations, and returns their end. Backward, `anchor` is time 0."""
    clear(profile, instance.capacity, width)
    width, reserved = 0, instance.reserved
    for row in range(len(reserved)):
        start, end = reserved[row, 1], reserved[row, 2]
        if direction == BACKWARD:
            start, end = max(0, anchor - end), max(0, anchor - start)
        if start < end:
            book(profile, reserved[row, 0], start, end, reserved[row, 3])
            width = max(width, end)
    return width


@inline
def hold_back(successors: Links, work: Workspace, activity: int, start: int) -> int:
    """Raises the earliest starts of an activity's loose successors, given its `start`.

    Returns the first place in the list whose activity now starts too early, or else the activity's
    own place.
    """
    place = signed(work.position[activity])
    first_upset = place
    for link in range(successors.end[activity], successors.first[activity + 1]):
        other, earliest = successors.other[link], start + successors.gap[link]
        work.floor[other] = max(work.floor[other], earliest)
        if work.position[other] < place and work.starts[other] < earliest:
            first_upset = min(first_upset, signed(work.position[other]))
    return first_upset


@step
def decode_on(
    profile: Profile, instance: Instance, direction: int, anchor: int, work: Workspace, limit: int
) -> int:
    """Runs the serial scheme on one profile. Returns the makespan, GAVE_UP or _TOO_MANY_REWINDS."""
    network, order, starts = instance.networks[direction], work.order, work.starts
    reserved_until = reset(profile, instance, direction, anchor, work.last.used_width)
    floor = work.release[direction]
    if network.has_loose_links:
        locate(order, work.position)
        for activity in range(len(order)):
            work.floor[activity] = floor[activity]
        floor = work.floor

    place = rewound = makespan = outcome = 0
    while place < len(order) and not outcome:
        activity = order[place]
        duration = instance.duration[activity]
        start = ready_time(network.predecessors, starts, activity, floor[activity])
        start = earliest_fit(profile, instance.demands, activity, start, duration)
        upset = (
            hold_back(network.successors, work, activity, start)
            if network.has_loose_links
            else place
        )
        if upset < place:
            # A successor went first, and too early: it is placed again, and all since.
            rewound += place - upset
            while place > upset:
                place -= 1
                occupy(profile, instance, order[place], starts[order[place]], -1)
            if rewound > REWINDS_ALLOWED[0] * len(order) + REWINDS_ALLOWED[1]:
                outcome = _TOO_MANY_REWINDS
        else:
            occupy(profile, instance, activity, start, 1)
            starts[activity] = start
            makespan = max(makespan, start + duration)
            place += 1
            if start + network.tail[activity] > limit:
                outcome = GAVE_UP
            elif rewound and makespan > instance.horizon:
                outcome = _TOO_MANY_REWINDS
    work.last.used_width = max(reserved_until, makespan)
    work.last.rewound = rewound
    if rewound and not outcome:
        makespan = makespan_of(starts, instance.duration)
    return outcome or makespan


@inline
def place_next(
    instance: Instance, network: Network, work: Workspace, place: int, limit: int
) -> int:
    """Places the activity at `place` in the list. Returns its finish, or GAVE_UP.

    It is one step of `decode_on`, for short work without dates or loose links.
    """
    activity = work.order[np.uint64(place)]
    duration = instance.duration[activity]
    start = ready_time(network.predecessors, work.starts, activity, 0)
    demands = instance.demands
    start = earliest_short_fit(work.narrow, demands, activity, start, duration)
    if start + network.tail[activity] > limit:
        return GAVE_UP
    for need in range(demands.first[activity], demands.first[activity + 1]):
        subtract_run(work.narrow, demands.resource[need], start, duration, demands.units[need])
    work.starts[activity] = start
    return int(start + duration)


@inline
def begin_plainly(instance: Instance, work: Workspace) -> None:
    """Clears the narrow masks for a decode by `place_next`."""
    clear(work.narrow, instance.capacity, work.last.used_width)


@inline
def decode_plainly(instance: Instance, direction: int, work: Workspace, limit: int) -> int:
    """Runs the fast serial scheme, for NARROW_MASKS. Returns the makespan, or GAVE_UP."""
    begin_plainly(instance, work)
    network, makespan, place = instance.networks[direction], 0, 0
    while place < len(work.order) and makespan != GAVE_UP:
        makespan = max(makespan, place_next(instance, network, work, place, limit))
        place += 1
    work.last.used_width = min(makespan, limit)
    return makespan


@inline
def decode_side_by_side(instance: Instance, work: Workspace, twin: Workspace) -> None:
    """Decodes two eggs at once, each in its own direction.

    Each placement waits for the one before it to reach memory, and the CPU fills that wait with
    the other egg's.
    """
    begin_plainly(instance, work)
    begin_plainly(instance, twin)
    network, other = (
        instance.networks[work.egg.direction],
        instance.networks[twin.egg.direction],
    )
    limit, other_limit, first, second = work.egg.limit, twin.egg.limit, 0, 0
    for place in range(len(work.order)):
        if first != GAVE_UP:
            first = max(first, place_next(instance, network, work, place, limit))
        if second != GAVE_UP:
            second = max(second, place_next(instance, other, twin, place, other_limit))
    work.egg.makespan, work.last.used_width = first, min(first, limit)
    twin.egg.makespan, twin.last.used_width = second, min(second, other_limit)


@inline
def makespan_of(starts: Numbers, duration: Numbers) -> int:
    """The makespan of a schedule, in periods."""
    makespan = 0
    for activity in range(len(starts)):
        makespan = max(makespan, starts[activity] + duration[activity])
    return makespan


@step
def decode_serial(
    instance: Instance, direction: int, anchor: int, work: Workspace, limit: int
) -> int:
    """Runs the serial scheme: in list order, each activity takes its earliest possible start.

    Returns the makespan, or GAVE_UP as soon as that is sure to pass `limit`. Where a loose link
    lets a successor start first, it may also stand first in the list. `anchor` is the forward time
    at which a backward schedule ends.
    """
    while True:
        if work.profile == NARROW_MASKS:
            makespan = decode_plainly(instance, direction, work, limit)
        elif work.profile == WIDE_MASKS:
            makespan = decode_on(work.wide, instance, direction, anchor, work, limit)
        else:
            makespan = decode_on(work.breakpoints, instance, direction, anchor, work, limit)
        if makespan != _TOO_MANY_REWINDS:
            break
        follow_links(strict(instance.networks[direction]), work)
    return makespan


@step
def shift_left(instance: Instance, work: Workspace) -> int:
    """Moves each activity of a valid schedule as early as the others allow, until none moves."""
    profile, starts = work.breakpoints, work.starts
    predecessors = strict(instance.networks[FORWARD]).predecessors
    reset(profile, instance, FORWARD, 0, 0)
    for activity in work.order:
        occupy(profile, instance, activity, starts[activity], 1)
    work.last.rewound = 0
    moved = True
    while moved:
        moved = False
        for activity in work.order:
            ready = ready_time(predecessors, starts, activity, instance.release[activity])
            if ready < starts[activity]:
                occupy(profile, instance, activity, starts[activity], -1)
                start = earliest_fit(
                    profile, instance.demands, activity, ready, instance.duration[activity]
                )
                occupy(profile, instance, activity, start, 1)
                moved |= start < starts[activity]
                starts[activity] = start
    return makespan_of(starts, instance.duration)


@step
def decode_parallel(instance: Instance, direction: int, work: Workspace) -> int:
    """Advances time and starts whatever fits, by priority in the list. Returns the makespan.

    Leaves the list in the order of placing, which the serial scheme decodes to the same starts.
    """
    if len(work.queue):
        return decode_from_queue(instance, direction, work)
    profile, order, waiting = work.breakpoints, work.order, work.keys
    network, release = strict(instance.networks[direction]), work.release[direction]
    before, after, count = network.predecessors, network.successors, len(order)
    reset(profile, instance, direction, 0, 0)
    locate(order, work.position)

    # The heap holds the eligible activities as time * count + priority.
    eligible = placed = postponed = 0
    for place in range(count):
        activity = order[place]
        waiting[activity] = before.end[activity] - before.first[activity]
        if waiting[activity] == 0:
            eligible = push(work.heap, eligible, release[activity] * count + place)
    while eligible:
        now, place = divmod(work.heap[0], count)
        eligible = pop(work.heap, eligible)
        activity = order[place]
        fit = earliest_fit(profile, instance.demands, activity, now, instance.duration[activity])
        if fit > now and postponed < MOST_POSTPONEMENTS:
            postponed += 1
            eligible = push(work.heap, eligible, fit * count + place)
            continue
        occupy(profile, instance, activity, fit, 1)
        work.starts[activity], work.spare[placed] = fit, activity
        placed += 1
        for link in range(after.first[activity], after.end[activity]):
            successor = after.other[link]
            waiting[successor] -= 1
            if waiting[successor] == 0:
                ready = ready_time(before, work.starts, successor, release[successor])
                eligible = push(work.heap, eligible, ready * count + work.position[successor])
    copy_list(work.spare[:count], order)
    work.last.rewound = 0

    return makespan_of(work.starts, instance.duration)


@step
def misses(instance: Instance, work: Workspace) -> tuple[int, int]:
    """How far the forward schedule in hand passes its cutoffs, and its lateness."""
    overrun = lateness = 0
    for activity in range(len(work.starts)):
        finish = work.starts[activity] + instance.duration[activity]
        overrun += max(0, finish - instance.cutoff[activity])
        lateness += max(0, finish - instance.deadline[activity])
    return overrun, lateness


@inline
def reverse_list(instance: Instance, work: Workspace, direction: int, makespan: int) -> None:
    """Turns the schedule in hand, decoded in `direction`, into a list for the other one."""
    turn_around(instance.duration, work, makespan)


@step
def mirror_deadlines(instance: Instance, work: Workspace, anchor: int) -> None:
    """Turns deadlines and cutoffs into releases for a backward decode from `anchor`."""
    for activity in range(len(work.starts)):
        due = min(instance.deadline[activity], instance.cutoff[activity])
        work.release[BACKWARD, activity] = min(anchor, max(0, anchor - due))


@inline
def span_of(instance: Instance, work: Workspace, activity: int) -> tuple[int, int]:
    """The earliest time that would lead to an activity's start, and its finish."""
    return work.starts[activity], work.starts[activity] + instance.duration[activity]


@inline
def link_drives(
    instance: Instance, work: Workspace, direction: int, activity: int, link: int
) -> bool:
    """Whether one of the links into an activity sets its start in the schedule in hand."""
    links = instance.networks[direction].predecessors
    return bool(work.starts[links.other[link]] + links.gap[link] == work.starts[activity])
