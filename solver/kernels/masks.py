"""Free capacity as one row of periods for each resource, searched 64 periods at a time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.kernels.data import Demands, Numbers
from solver.kernels.vectors import (
    WINDOW,
    bit_length,
    lowest_bit,
    periods_with_room,
    subtract_window,
)
from solver.runtime.jit import inline

Rows = NDArray[Any]
"""Free units, by resource and period."""

SHORT_DOUBLINGS = 4
SHORT = 2**SHORT_DOUBLINGS
"""The longest run of periods that `runs` finds with so few doubling shifts."""
_REACHES = np.array(
    [
        sum(min(max(length - 2**k, 0), 2**k) << 8 * k for k in range(6))
        for length in range(WINDOW + 1)
    ],
    np.uint64,
)
"""For each length of a run, six doubling shifts, one in a byte."""
_ALL = np.uint64(2**64 - 1)


@inline
def clear(free: Rows, capacity: Numbers, width: int) -> None:
    """Restores every resource's full capacity in the first `width` periods."""
    for resource in range(len(capacity)):
        row, units = free[resource], capacity[resource]
        for period in range(width):
            row[period] = units


@inline
def room(free: Rows, demands: Demands, activity: int, start: int) -> np.uint64:
    """A mask with bit i set where the activity's resources all have room in period `start + i`."""
    mask = _ALL
    for need in range(demands.first[activity], demands.first[activity + 1]):
        mask &= periods_with_room(free, demands.resource[need], start, demands.units[need])
    return mask


@inline
def runs(mask: np.uint64, length: int, doublings: int) -> np.uint64:
    """Keeps the bits at which a run of `length` ones begins, for up to 2 ** `doublings`."""
    reaches = _REACHES[np.uint64(length)]
    for doubling in range(doublings):
        mask &= mask >> ((reaches >> np.uint64(8 * doubling)) & np.uint64(63))
    return mask


@inline
def earliest_short_fit(
    free: Rows, demands: Demands, activity: int, start: int, duration: int
) -> int:
    """`earliest_fit` for a duration of at most SHORT periods."""
    fits = runs(room(free, demands, activity, start), duration, SHORT_DOUBLINGS)
    while not fits:
        start += WINDOW + 1 - duration
        fits = runs(room(free, demands, activity, start), duration, SHORT_DOUBLINGS)
    return start + int(lowest_bit(fits))


@inline
def earliest_fit(free: Rows, demands: Demands, activity: int, start: int, duration: int) -> int:
    """The first time from `start` on at which the activity's resources all have room.

    It has few branches, since with durations of all lengths the CPU would mispredict them.
    """
    length, carried = min(duration, WINDOW), 0
    while True:
        mask = room(free, demands, activity, start)
        leading = int(lowest_bit(~mask))
        if carried + leading >= duration:
            return start - carried
        fits = runs(mask, length, 6)
        if (fits != 0) & (duration < WINDOW):
            return start + int(lowest_bit(fits))
        carried = carried * (leading == WINDOW) + WINDOW - bit_length(~mask)
        start += WINDOW


@inline
def book(free: Rows, resource: int, start: int, end: int, units: int) -> None:
    """Takes `units` of the resource from `start` up to `end`. Negative units give back."""
    while end - start > WINDOW:
        subtract_window(free, resource, start, WINDOW, units)
        start += WINDOW
    subtract_window(free, resource, start, end - start, units)
