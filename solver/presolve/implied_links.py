"""Finds the links that other links make unnecessary."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from solver.longest_paths import Gaps

_MOST_CELLS = 30_000_000
"""Activities times links, beyond which finding implied links costs more than it saves."""


_NO_PATH = -(2**60)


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
