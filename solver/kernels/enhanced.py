"""The enhanced search: two flocks that justify each other's eggs, a window crossover, crowding.

A schedule decoded in one direction is stored as a list for the other, in the other's flock.
"""

import numpy as np

from solver.kernels.crowding import DROPPED, abandon_to, choose_nest, settle, take_fingerprint
from solver.kernels.data import (
    BACKWARD,
    FORWARD,
    IDLE,
    NARROW_MASKS,
    NEVER,
    UNSCORED,
    WAITERS,
    Flock,
    Generator,
    Instance,
    Island,
    Network,
    Numbers,
    Slice,
    Workspace,
)
from solver.kernels.decoding import decode_parallel, decode_serial, mirror_deadlines, reverse_list
from solver.kernels.hints import best_window, note_delays, note_waiters
from solver.kernels.levy import fly, levy_number
from solver.kernels.lists import priority_rule_list, turn_around
from solver.kernels.moves import copy_list, pull_forward, reorder_stretch
from solver.kernels.rng import below, uniform
from solver.kernels.schemes import GAVE_UP, decode_side_by_side
from solver.kernels.scoring import can_afford, evaluate, score, should_continue, tie_break
from solver.runtime.jit import inline, kernel, signed
from solver.runtime.references import by_reference

_FIRST_LIST_NOISE = 0.6
_FIRST_LIST_HEAVINESS = 0.3
_WINDOW_CHANCE = 0.95
_FLIGHT_AFTER_WINDOW_CHANCE = 0.7
_PULL_REACH = 0.16
"""The share of the list by which a Lévy number of 1 pulls an activity forward."""


@inline
def tournament(flock: Flock, random: Generator) -> int:
    """Draws two filled nests at random, and returns the better."""
    nest, rival = below(random, flock.filled[0]), below(random, flock.filled[0])
    return rival if flock.ranks[rival] < flock.ranks[nest] else nest


@inline
def lay_egg(network: Network, flock: Flock, work: Workspace, task: Slice) -> float:
    """Makes a new list from the winners of two tournaments. Returns the parent's cost."""
    random, count = work.random, len(work.order)
    parent, mate = tournament(flock, random), tournament(flock, random)
    mate = below(random, flock.filled[0]) if mate == parent else mate
    copy_list(flock.orders[parent], work.order)
    changed = False
    if uniform(random) < _WINDOW_CHANCE:
        first, length = best_window(flock, parent, mate, count, task.windows, random)
        changed = reorder_stretch(
            work.order, flock.orders[mate], work.position, work.spare, first, length
        )
    if not changed or uniform(random) < _FLIGHT_AFTER_WINDOW_CHANCE:
        if uniform(random) < task.pull_chance:
            places = min(count, _PULL_REACH * count * levy_number(random, task.flight))
            waiter = signed(flock.waiters[parent, below(random, WAITERS)])
            pull_forward(network, work, waiter, 1 + int(places))
        else:
            fly(network, work, task.flight)
    return float(np.floor(flock.ranks[parent]))


@inline
def mean_time_of_work(weight: Numbers, starts: Numbers, makespan: int) -> float:
    """A tie-break from 0 to 1: the work-weighted mean start, as a share of the makespan.

    Of two equally long schedules, the one that does more work early has more room to improve.
    """
    total = weights = 0
    for activity in range(len(starts)):
        total += weight[activity] * starts[activity]
        weights += weight[activity]
    return total / (weights * makespan + 1)


@inline
def find_nest(
    instance: Instance, work: Workspace, flock: Flock, cost: float, makespan: int, task: Slice
) -> int:
    """Takes a nest for the schedule in hand, whose list the caller stores; or returns DROPPED."""
    if cost > flock.worst[0] or makespan == GAVE_UP:
        return DROPPED
    if task.for_stability:
        rank = cost + tie_break(instance, work.starts)
    else:
        rank = cost + mean_time_of_work(instance.weight, work.starts, makespan)
    if rank > flock.worst[0]:
        return DROPPED
    take_fingerprint(flock, work.starts, task.resolution)
    nest = choose_nest(flock, rank, task.radius, work.random)
    if nest != DROPPED:
        settle(flock, nest, rank, makespan)
    return nest


@inline
def begin_egg(island: Island, work: Workspace, task: Slice, adopting: bool, in_hand: int) -> None:
    """Puts the next list to try in the workspace: a first list while any is due, else an egg.

    With `adopting`, it keeps the list that is there. `in_hand` counts the decodes that the budget
    must still cover.
    """
    instance, flocks, record = island.instance, island.flocks, island.record
    one_flock = instance.anchored or task.for_stability
    record.counters.turn += 1
    direction = FORWARD if one_flock or adopting else record.counters.turn & 1
    network, flock, promising = instance.networks[direction], flocks[direction], UNSCORED
    chance = 0.0
    if not adopting and (record.counters.first_lists_left > 0 or flock.filled[0] == 0):
        record.counters.first_lists_left -= 1
        priority_rule_list(network, instance.weight, work, _FIRST_LIST_NOISE, _FIRST_LIST_HEAVINESS)
        chance = task.parallel_chance
    elif not adopting:
        promising = lay_egg(network, flock, work, task) + task.slack
        chance = task.parallel_egg_chance
    if chance and uniform(work.random) < chance and can_afford(record, task, in_hand + 2):
        makespan = decode_parallel(instance, direction, work)
        score(instance, work, record, direction, makespan)
        if not one_flock:
            turn_around(instance.duration, work, makespan)
            direction, promising = 1 - direction, min(promising, makespan - 1)
    work.egg.direction, work.egg.promising = direction, promising
    work.egg.limit = int(min(max(promising, flocks[1 - direction].worst[0]), NEVER))


@inline
def follow_up(island: Island, work: Workspace, task: Slice, in_hand: int) -> None:
    """Scores a decoded egg. Reverses a promising one for another decode, or offers it a nest."""
    instance, record, egg = island.instance, island.record, work.egg
    direction, makespan = egg.direction, egg.makespan
    cost, flock = score(instance, work, record, direction, makespan), island.flocks[1 - direction]
    # Only a forward schedule, with everything as early as it can be, is an answer.
    unrecorded = direction == BACKWARD and cost < record.score.makespan
    again = (cost <= egg.promising or unrecorded) and can_afford(record, task, in_hand + 1)
    nest = DROPPED if again else find_nest(instance, work, flock, cost, makespan, task)
    if nest != DROPPED:
        note_waiters(instance, work, direction, True, flock.waiters[nest])
    if again or nest != DROPPED:
        turn_around(instance.duration, work, makespan)
    if nest != DROPPED:
        copy_list(work.order, flock.orders[nest])
        note_delays(instance, work, makespan, flock.delays[nest])
    egg.direction = 1 - direction if again else IDLE
    egg.promising, egg.limit = cost - 1, NEVER  # It goes to and fro while that shortens it.


@inline
def hatch_in_one_flock(island: Island, task: Slice) -> None:
    """Decodes an egg forward and offers it a nest, in a search with only the forward flock.

    That is the case with dates, or in a round for stability. A backward pass over a promising egg
    then only suggests a second list.
    """
    instance, work, flocks, record = island.instance, island.work, island.flocks, island.record
    flock, promising = flocks[FORWARD], work.egg.promising
    work.egg.direction = IDLE
    for attempt in range(2):
        cost, makespan = evaluate(instance, work, record, FORWARD, 0, NEVER)
        nest = find_nest(instance, work, flock, cost, makespan, task)
        if nest != DROPPED:
            copy_list(work.order, flock.orders[nest])
            note_waiters(instance, work, FORWARD, False, flock.waiters[nest])
        if attempt or cost > promising or not can_afford(record, task, 2):
            break
        reverse_list(instance, work, FORWARD, makespan)
        mirror_deadlines(instance, work, makespan)
        _, makespan = evaluate(instance, work, record, BACKWARD, makespan, NEVER)
        reverse_list(instance, work, BACKWARD, makespan)


@kernel
def search_enhanced(island: Island, task: Slice, adopting: bool) -> None:
    """Runs the enhanced search on one island for one slice.

    With `adopting`, it only decodes the forward list in the workspace and offers it a nest.
    """
    island = by_reference(island)
    instance, work, twin, record = island.instance, island.work, island.twin, island.record
    one_flock, works = instance.anchored or task.for_stability, (work, twin)
    lanes = 2 if work.profile == NARROW_MASKS and not (one_flock or adopting) else 1
    for direction in range(2):
        abandon_to(island.flocks[direction], task.nests)
    work.egg.direction = twin.egg.direction = IDLE
    in_hand, open_ = 0, True
    while True:
        for lane in range(lanes):
            wanted = open_ and works[lane].egg.direction == IDLE and should_continue(record, task)
            if wanted and can_afford(record, task, in_hand + 1):
                begin_egg(island, works[lane], task, adopting, in_hand)
                in_hand, open_ = in_hand + 1, not adopting
        if in_hand == 0:
            break
        if one_flock:
            hatch_in_one_flock(island, task)
            in_hand = 0
            continue

        if in_hand == 2:
            decode_side_by_side(instance, work, twin)
        else:
            alone = works[int(work.egg.direction == IDLE)]
            alone.egg.makespan = decode_serial(
                instance, alone.egg.direction, 0, alone, alone.egg.limit
            )
        for lane in range(lanes):
            if works[lane].egg.direction != IDLE:
                follow_up(island, works[lane], task, in_hand - 1)
                in_hand -= works[lane].egg.direction == IDLE


@kernel
def search_detailed(island: Island, task: Slice, adopting: bool) -> None:
    """`search_enhanced` for a detailed problem, which has one flock and one egg at a time."""
    island = by_reference(island)
    abandon_to(island.flocks[FORWARD], task.nests)
    while should_continue(island.record, task) and can_afford(island.record, task, 1):
        begin_egg(island, island.work, task, adopting, 0)
        hatch_in_one_flock(island, task)
        if adopting:
            break
