"""Links in start-to-start form, and the longest paths along them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from solver.problem import Problem

Gaps = list[dict[int, int]]
"""For each activity, its successors and the least time from its start to theirs."""

_MOST_CELLS = 30_000_000
"""Activities times links, beyond which finding implied links costs more than it saves."""
_NO_PATH = -(2**60)


def start_gaps(problem: Problem) -> Gaps:
    gaps: Gaps = [{} for _ in problem.activities]
    for link in problem.links:
        gap = link.lag
        if link.type[0] == "F":
            gap += problem.activities[link.predecessor].duration
        if link.type[1] == "F":
            gap -= problem.activities[link.successor].duration
        successors = gaps[link.predecessor]
        successors[link.successor] = max(gap, successors.get(link.successor, gap))
    return gaps


def heads(gaps: Gaps, order: Sequence[int], releases: Sequence[int]) -> list[int]:
    """The earliest starts, with resources ignored."""
    starts = list(releases)
    for activity in order:
        for successor, gap in gaps[activity].items():
            starts[successor] = max(starts[successor], starts[activity] + gap)
    return starts


def completed(
    gaps: Gaps, order: Sequence[int], given: Sequence[int | None], earliest: Iterable[int]
) -> list[int]:
    """Starts, with each that is None put right after its predecessors."""
    starts = [
        int(head if start is None else start) for start, head in zip(given, earliest, strict=True)
    ]
    for activity in order if None in given else ():
        for successor, gap in gaps[activity].items():
            if given[successor] is None:
                starts[successor] = max(starts[successor], starts[activity] + gap)
    return starts


def tails(gaps: Gaps, order: Sequence[int], durations: Sequence[int]) -> list[int]:
    """The longest path from each activity's start to the project's end."""
    lengths = list(durations)
    for activity in reversed(order):
        for successor, gap in gaps[activity].items():
            lengths[activity] = max(lengths[activity], gap + lengths[successor])
    return lengths


def without_implied(gaps: Gaps, order: Sequence[int]) -> Gaps:
    """Drops each link for which another path is at least as long."""
    count = len(gaps)
    if count * max(count, sum(map(len, gaps))) > _MOST_CELLS:
        return gaps
    longest = np.full((count, count), _NO_PATH, np.int64)
    kept: Gaps = [{} for _ in gaps]
    for activity in reversed(order):
        paths = longest[activity]
        for successor, gap in gaps[activity].items():
            np.maximum(paths, longest[successor] + gap, out=paths)
        for successor, gap in gaps[activity].items():
            if paths[successor] < gap:
                kept[activity][successor] = paths[successor] = gap
    return kept
