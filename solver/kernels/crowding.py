"""Who gets a nest. An egg competes with the nests near it, so the flock stays varied."""

from solver.kernels.data import UNSCORED, Bytes, Flock, Generator, Numbers
from solver.kernels.moves import copy_list
from solver.kernels.rng import below
from solver.kernels.vectors import WINDOW, window_distance
from solver.runtime.jit import inline, step

DROPPED = -1
_ABANDONED = -1.0


@inline
def worst_nest(flock: Flock) -> int:
    """An empty one, while there is any."""
    worst, rank = 0, _ABANDONED
    for nest in range(len(flock.ranks)):
        if flock.ranks[nest] > rank:
            worst, rank = nest, flock.ranks[nest]
    return worst


@inline
def distance(fingerprints: Bytes, nest: int, other: int) -> int:
    total = start = 0
    while start < fingerprints.shape[1]:
        total += window_distance(fingerprints, nest, start, other)
        start += WINDOW
    return total


@step
def take_fingerprint(flock: Flock, starts: Numbers, resolution: float) -> None:
    fingerprint, scale = flock.fingerprints[len(flock.ranks)], int(resolution * 2**32)
    for activity in range(len(starts)):
        fingerprint[activity] = min(255, (starts[activity] * scale) >> 32)


@step
def choose_nest(flock: Flock, rank: float, radius: int, random: Generator) -> int:
    """The nest that the egg, whose fingerprint is drawn, is to take; or DROPPED."""
    egg, chosen, worst = len(flock.ranks), DROPPED, flock.worst[0]
    for nest in range(flock.filled[0]):
        if distance(flock.fingerprints, nest, egg) <= radius:
            if flock.ranks[nest] < rank:
                return DROPPED
            if chosen == DROPPED or flock.ranks[nest] > flock.ranks[chosen]:
                chosen = nest
    if chosen != DROPPED:
        return chosen
    if worst == UNSCORED:
        return int(flock.filled[0])
    chosen = below(random, egg)
    while flock.ranks[chosen] != worst:
        chosen = chosen + 1 if chosen + 1 < egg else 0
    return chosen


@step
def settle(flock: Flock, nest: int, rank: float, makespan: int) -> None:
    replaced = flock.ranks[nest]
    flock.ranks[nest], flock.makespans[nest] = rank, makespan
    if replaced == flock.worst[0]:
        flock.worst[0] = flock.ranks[worst_nest(flock)]
    flock.filled[0] = max(flock.filled[0], nest + 1)
    copy_list(flock.fingerprints[len(flock.ranks)], flock.fingerprints[nest])


@step
def abandon_to(flock: Flock, nests: int) -> None:
    """Gives up the worst nests for good, so that the eggs go to fewer and better parents."""
    while flock.filled[0] > nests:
        worst = last = flock.filled[0] - 1
        for nest in range(last):
            if flock.ranks[nest] > flock.ranks[worst]:
                worst = nest
        flock.ranks[worst], flock.makespans[worst] = flock.ranks[last], flock.makespans[last]
        copy_list(flock.orders[last], flock.orders[worst])
        copy_list(flock.fingerprints[last], flock.fingerprints[worst])
        flock.filled[0] = last
    for nest in range(nests, len(flock.ranks)):
        flock.ranks[nest] = _ABANDONED
    flock.worst[0] = flock.ranks[worst_nest(flock)]
