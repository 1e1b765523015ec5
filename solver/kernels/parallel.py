"""The parallel scheme for plain problems, fast enough for eggs. It looks at 64 activities at once.

Nothing is booked to begin later than now, so an activity fits just if it fits in this period.
"""

import numpy as np

from solver.kernels.data import Instance, Network, Workspace
from solver.kernels.masks import clear
from solver.kernels.moves import copy_list, locate
from solver.kernels.vectors import WINDOW, lowest_bit, periods_with_room, subtract_run
from solver.runtime.jit import inline, signed, step

NOT_READY = 2**16 - 1
"""In the queue, the ready time of an activity that has started, or still has predecessors."""
_STARTED = -1
"""Stands in place of the number of predecessors that an activity still waits for."""


@inline
def line_up(instance: Instance, network: Network, work: Workspace) -> int:
    """Fills the queue from the list in hand. Returns the last place that has no predecessor."""
    queue, demands, before = work.queue, instance.demands, network.predecessors
    for row in range(len(queue)):
        for place in range(queue.shape[1]):
            queue[row, place] = 0 if row else NOT_READY
    last = 0
    for place in range(len(work.order)):
        activity = work.order[place]
        work.keys[activity] = before.end[activity] - before.first[activity]
        work.starts[activity] = 0
        queue[0, place] = NOT_READY if work.keys[activity] else 0
        last = last if work.keys[activity] else place
        for need in range(demands.first[activity], demands.first[activity + 1]):
            queue[demands.resource[need] + np.uint32(1), place] = demands.units[need]
    return last


@inline
def startable(work: Workspace, first: int, now: int) -> np.uint64:
    """A mask of those that are ready and fit, of the 64 places from `first` on."""
    mask: np.uint64 = ~periods_with_room(work.queue, 0, first, now + 1)
    for resource in range(len(work.narrow) if mask else 0):
        free = work.narrow[resource, np.uint64(now)]
        mask &= ~periods_with_room(work.queue, resource + 1, first, free + 1)
    return mask


@inline
def begin(instance: Instance, network: Network, work: Workspace, activity: int, now: int) -> int:
    """Starts an activity, and notes when its successors are ready. Returns their last place."""
    demands, after, duration = instance.demands, network.successors, instance.duration[activity]
    for need in range(demands.first[activity], demands.first[activity + 1]):
        subtract_run(work.narrow, demands.resource[need], now, duration, demands.units[need])
    work.starts[activity], work.queue[0, work.position[activity]] = now, NOT_READY
    work.keys[activity], last = _STARTED, 0
    for link in range(after.first[activity], after.end[activity]):
        other = after.other[link]
        place, waits_for = work.position[other], work.keys[other] - 1
        ready = max(work.starts[other], now + after.gap[link])
        work.keys[other], work.starts[other] = waits_for, ready
        work.queue[0, place] = NOT_READY if waits_for else ready
        last = max(last, 0 if waits_for else signed(place))
    return last


@step
def decode_from_queue(instance: Instance, direction: int, work: Workspace) -> int:
    """Does what `schemes.decode_parallel` does, in a workspace that has a queue."""
    network, order = instance.networks[direction], work.order
    clear(work.narrow, instance.capacity, work.last.used_width)
    locate(order, work.position)
    last = line_up(instance, network, work)
    placed = makespan = now = head = 0
    while placed < len(order):
        while work.keys[order[np.uint64(head)]] == _STARTED:
            head += 1
        first = head
        while first <= last:
            mask = startable(work, first, now)
            if mask:
                activity = order[np.uint64(first + signed(lowest_bit(mask)))]
                last = max(last, begin(instance, network, work, activity, now))
                makespan = max(makespan, now + instance.duration[activity])
                work.spare[placed], placed = activity, placed + 1
            else:
                first += WINDOW
        now += 1
    copy_list(work.spare[: len(order)], order)
    work.last.used_width, work.last.rewound = makespan, 0
    return makespan
