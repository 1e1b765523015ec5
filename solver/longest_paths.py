"""Links in start-to-start form, and the longest paths along them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from solver.problem import Problem

Gaps = list[dict[int, int]]
"""For each activity, its successors and the least time from its start to theirs."""


def start_gaps(problem: Problem) -> Gaps:
    """Converts every link to a start-to-start gap in periods, keeping each pair's largest."""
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


def fill_in_starts(
    gaps: Gaps, order: Sequence[int], given: Sequence[int | None], earliest: Iterable[int]
) -> list[int]:
    """Fills in the starts that are None, each right after its predecessors."""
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
