"""Ways to make an activity list: from random keys, from priorities and from a schedule."""

import numpy as np

from solver.kernels.data import HEAVIEST, Links, Network, Numbers, Workspace
from solver.kernels.heap import pop, push
from solver.kernels.moves import copy_list, locate
from solver.kernels.rng import below
from solver.runtime.jit import inline, step

DIGIT_BITS = 9
"""The bits of a key that one pass of the radix sort handles."""
_DIGIT = (1 << DIGIT_BITS) - 1


@inline
def sort_by_key(work: Workspace, largest: int) -> None:
    """Sorts the list by `work.keys`, from 0 to `largest`. Ties keep their order.

    A radix sort, which for a short horizon is one counting sort.
    """
    order, keys, counts = work.order, work.keys, work.counts
    low_bit = 0
    while largest >> low_bit:
        digits = min(largest >> low_bit, _DIGIT) + 1
        for digit in range(digits):
            counts[digit] = 0
        for activity in range(len(order)):
            counts[(keys[activity] >> low_bit) & _DIGIT] += 1
        total = np.uint32(0)
        for digit in range(digits):
            counts[digit], total = total, np.uint32(total + counts[digit])
        for place in range(len(order)):
            digit = (keys[order[place]] >> low_bit) & _DIGIT
            work.spare[counts[digit]] = order[place]
            counts[digit] += 1
        copy_list(work.spare[: len(order)], order)
        low_bit += DIGIT_BITS


@step
def follow_links(network: Network, work: Workspace) -> None:
    """Reads the list in hand as priorities, and makes it valid: the first eligible goes next."""
    order, waiting = work.order, work.keys
    before, after = network.predecessors, network.successors
    locate(order, work.position)
    for activity in range(len(order)):
        waiting[activity] = before.end[activity] - before.first[activity]
    placed = 0
    for reached in range(len(order)):
        # The heap holds the eligible among those that the scan has reached.
        eligible = push(work.heap, 0, reached) if waiting[order[reached]] == 0 else 0
        while eligible:
            chosen = order[work.heap[0]]
            eligible = pop(work.heap, eligible)
            work.spare[placed] = chosen
            placed += 1
            for link in range(after.first[chosen], after.end[chosen]):
                successor = after.other[link]
                waiting[successor] -= 1
                if waiting[successor] == 0 and work.position[successor] < reached:
                    eligible = push(work.heap, eligible, work.position[successor])
    copy_list(work.spare[: len(order)], order)


@step
def random_list(network: Network, work: Workspace) -> None:
    """Makes a valid list from random priorities, every order of which is equally likely."""
    for activity in range(len(work.order)):
        place = below(work.random, activity + 1)
        work.order[activity] = work.order[place]
        work.order[place] = activity
    follow_links(network, work)


@step
def priority_rule_list(
    network: Network, weight: Numbers, work: Workspace, noise: float, heaviness: float
) -> None:
    """Makes a valid list by the latest-finish-time rule.

    `noise` is how far priorities are blurred, and `heaviness` how far the heaviest work is brought
    forward. Both are shares of the critical path.
    """
    path = 0
    for activity in range(len(weight)):
        path = max(path, network.latest_finish[activity])
    blur, lead = int(noise * path), int(heaviness * path)
    for activity in range(len(weight)):
        delay = lead * (HEAVIEST - weight[activity]) // HEAVIEST + below(work.random, blur + 1)
        work.keys[activity] = network.latest_finish[activity] + delay
        work.order[activity] = activity
    sort_by_key(work, path + blur + lead)
    follow_links(network, work)


@inline
def strict(network: Network) -> Network:
    """The network with its loose links binding the order of a list too."""
    before, after = network.predecessors, network.successors
    return Network(
        Links(before.first, before.first[1:], before.other, before.gap),
        Links(after.first, after.first[1:], after.other, after.gap),
        network.tail,
        network.latest_finish,
        False,
    )


@inline
def turn_around(duration: Numbers, work: Workspace, makespan: int) -> None:
    """Makes the list for the opposite direction: by falling finish, with ties reversed."""
    order = work.order
    for activity in range(len(order)):
        work.keys[activity] = makespan - work.starts[activity] - duration[activity]
    for place in range(len(order) // 2):
        mirror = len(order) - 1 - place
        order[place], order[mirror] = order[mirror], order[place]
    sort_by_key(work, makespan)
