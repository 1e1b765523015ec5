"""Stacks one resource's activities as blocks, with time across and units up."""

from __future__ import annotations

import heapq
import math
from typing import NamedTuple

import numpy as np

from dcs_desktop.analysis.loads import Load

_TOLERANCE = 1e-9


class Block(NamedTuple):
    """The band of a resource's units, from `low` to `high`, that the activity in `row` takes."""

    row: int
    low: float
    high: float
    start: float
    """In the minutes of `Load.times`, as is `end`."""
    end: float


def stack_blocks(load: Load) -> list[Block]:
    """Stacks a resource's users so that their blocks do not overlap.

    An activity is one block where a gap under the capacity takes it whole, else several.
    """
    work = load.work
    columns = work.starts, -work.ends, work.rows, work.units
    jobs = sorted(zip(*(each.tolist() for each in columns), strict=True))
    blocks: list[Block] = []
    gaps = [(0.0, math.inf)]
    running: list[tuple[float, float, float]] = []
    for start, minus_finish, row, units in jobs:
        if start == -minus_finish:
            continue
        while running and running[0][0] <= start:
            gaps.append(heapq.heappop(running)[1:])
        gaps = _merged(gaps)
        first, last = np.searchsorted(load.times, (start, -minus_finish))
        ceiling = load.capacity[first:last].min(initial=math.inf) + _TOLERANCE
        whole = (
            i
            for i, (low, high) in enumerate(gaps)
            if low + units <= min(high + _TOLERANCE, ceiling)
        )
        index = next(whole, 0)
        while units > _TOLERANCE:
            low, high = gaps[index]
            taken = min(units, high - low)
            blocks.append(Block(row, low, low + taken, start, -minus_finish))
            heapq.heappush(running, (-minus_finish, low, low + taken))
            gaps[index] = low + taken, high
            units, index = units - taken, index + 1
    return blocks


def _merged(gaps: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """The gaps in order, with those that touch joined and empty ones dropped."""
    merged: list[tuple[float, float]] = []
    for low, high in sorted(gaps):
        if merged and low - merged[-1][1] <= _TOLERANCE:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        elif high - low > _TOLERANCE:
            merged.append((low, high))
    return merged
