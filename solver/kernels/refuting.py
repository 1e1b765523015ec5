"""Proves that no schedule ends by a given time, by narrowing each activity's window of starts.

Links and pairs that cannot overlap narrow the windows. Energetic reasoning then looks for a
stretch of time into which more work must fall than fits. What is still open is split in two.
"""

from typing import NamedTuple

from solver.kernels.data import Numbers
from solver.runtime.jit import inline, kernel

REFUTED, POSSIBLE, UNDECIDED = range(3)
FULL = 1 << 20
"""A resource's whole capacity, in the shares of `Constraints`."""


class Constraints(NamedTuple):
    """The durations, links and resource limits that a proof reasons from."""

    duration: Numbers
    links: Numbers
    """Rows of (predecessor, successor, gap), in the order of the links."""
    exclusive: Numbers
    """Rows of two activities that cannot overlap."""
    shares: Numbers
    """Demands by resource and activity, scaled so that the capacity is FULL."""


@inline
def narrow(rules: Constraints, low: Numbers, high: Numbers, effort: Numbers) -> bool:
    """Narrows the start windows by links and exclusive pairs. Returns False if one closes."""
    duration, links, changed = rules.duration, rules.links, True
    while changed and effort[0] > 0:
        effort[0] -= 4 * (len(links) + len(rules.exclusive) + len(low))
        for row in range(len(links)):
            low[links[row, 1]] = max(low[links[row, 1]], low[links[row, 0]] + links[row, 2])
        for row in range(len(links) - 1, -1, -1):
            high[links[row, 0]] = min(high[links[row, 0]], high[links[row, 1]] - links[row, 2])
        changed = False
        for row in range(len(rules.exclusive)):
            for side in range(2):
                first, second = rules.exclusive[row, side], rules.exclusive[row, 1 - side]
                if low[second] + duration[second] > high[first]:
                    after, before = low[first] + duration[first], high[second] - duration[first]
                    changed |= after > low[second] or before < high[first]
                    low[second], high[first] = max(low[second], after), min(high[first], before)
        for activity in range(len(low)):
            if low[activity] > high[activity]:
                return False
    return True


@inline
def is_new(times: Numbers, shift: Numbers, shifted: int, index: int) -> bool:
    """Whether no earlier activity has the same time, with `shift` added if `shifted` is 1."""
    seen = 0
    for other in range(index):
        seen += times[other] + shifted * shift[other] == times[index] + shifted * shift[index]
    return seen == 0


@inline
def overloaded(
    rules: Constraints, low: Numbers, high: Numbers, scratch: Numbers, effort: Numbers
) -> bool:
    """Whether some stretch of time must hold more work than a resource can do in it."""
    duration, ends, inside, count = rules.duration, scratch[0], scratch[1], 0
    for activity in range(len(low)):
        ends[count] = high[activity] + duration[activity]
        count += is_new(high, duration, 1, activity)
    for opener in range(len(low)):
        start = low[opener]
        for end in ends[: count * is_new(low, duration, 0, opener)]:
            if start < end and effort[0] > 0:
                effort[0] -= len(low) * (2 + len(rules.shares)) // 4 + 10
                for each in range(len(low)):
                    reach = min(low[each] + duration[each] - start, end - high[each])
                    inside[each] = max(0, min(reach, duration[each], end - start))
                for resource in range(len(rules.shares)):
                    work, shares = 0, rules.shares[resource]
                    for each in range(len(low)):
                        work += inside[each] * shares[each]
                    if work > FULL * (end - start):
                        return True
    return False


@inline
def tightest_open(rules: Constraints, low: Numbers, high: Numbers) -> int:
    """The activity to branch on: the one with the most work for the width of its window.

    Returns -1 if every activity that has work is down to one start.
    """
    chosen, most = -1, 0.0
    for activity in range(len(low)):
        weight = 0
        for resource in range(len(rules.shares)):
            weight += rules.shares[resource, activity]
        merit = (
            weight
            * rules.duration[activity]
            / (high[activity] - low[activity] + rules.duration[activity] + 1)
        )
        if low[activity] < high[activity] and merit > most:
            chosen, most = activity, merit
    return chosen


@kernel
def refute(
    rules: Constraints, lows: Numbers, highs: Numbers, scratch: Numbers, effort: Numbers
) -> int:
    """Tries to prove that no schedule fits the start windows: REFUTED, POSSIBLE or UNDECIDED.

    The windows are in row 0 of `lows` and `highs`; further rows hold the halves still to try.
    `effort[0]` is the budget, in about nanoseconds, and is counted down.
    """
    depth = 0
    while depth >= 0:
        low, high = lows[depth], highs[depth]
        if not narrow(rules, low, high, effort) or overloaded(rules, low, high, scratch, effort):
            depth -= 1
            continue
        if effort[0] <= 0 or depth + 1 == len(lows):
            return UNDECIDED
        activity = tightest_open(rules, low, high)
        if activity < 0:
            return POSSIBLE
        depth += 1
        for each in range(len(low)):
            lows[depth, each], highs[depth, each] = low[each], high[each]
        highs[depth, activity] = (low[activity] + high[activity]) // 2
        low[activity] = highs[depth, activity] + 1
    return REFUTED
