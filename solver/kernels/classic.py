"""Bibiks' Discrete Cuckoo Search, as published."""

from solver.kernels.data import FORWARD, NEVER, UNSCORED, Flock, Island, Slice
from solver.kernels.levy import fly
from solver.kernels.lists import random_list, strict
from solver.kernels.moves import copy_list
from solver.kernels.scoring import evaluate, should_continue
from solver.runtime.jit import kernel, step
from solver.runtime.references import by_reference


@step
def abandon_worst(flock: Flock, count: int) -> None:
    """Empties the `count` worst nests."""
    for _ in range(count):
        worst = -1
        for nest in range(len(flock.ranks)):
            cost = flock.ranks[nest]
            if cost != UNSCORED and (worst < 0 or cost >= flock.ranks[worst]):
                worst = nest
        flock.ranks[worst] = UNSCORED


@kernel
def search_classic(island: Island, task: Slice) -> None:
    """Runs the classic search on one island for one slice.

    A generation goes round the flock twice: to fill the empty nests, then to fly from each.
    """
    island = by_reference(island)
    instance, work, flocks, record = island.instance, island.work, island.flocks, island.record
    network, flock = strict(instance.networks[FORWARD]), flocks[FORWARD]
    size = len(flock.ranks)
    while should_continue(record, task):
        flying, nest = divmod(record.counters.turn, size)
        record.counters.turn = (record.counters.turn + 1) % (2 * size)
        if flying:
            copy_list(flock.orders[nest], work.order)
            fly(network, work, task.flight)
        elif flock.ranks[nest] == UNSCORED:
            random_list(network, work)
        else:
            continue

        cost, makespan = evaluate(instance, work, record, FORWARD, 0, NEVER)
        if cost <= flock.ranks[nest]:
            copy_list(work.order, flock.orders[nest])
            flock.ranks[nest], flock.makespans[nest] = cost, makespan
            flock.filled[0] = max(flock.filled[0], nest + 1)
        if flying and nest == size - 1:
            abandon_worst(flock, task.abandon)
