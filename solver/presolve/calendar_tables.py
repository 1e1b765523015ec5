"""Lays calendars out for the kernels."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from solver.kernels.data import NEVER, Calendars
from solver.worktime import WorkTime


def mirrored(calendar: WorkTime, horizon: int) -> WorkTime:
    """The calendar as a backward decode sees it: from `horizon` back to time 0."""
    return WorkTime(horizon - np.maximum(calendar.pauses[::-1, ::-1], 0))


def calendar_tables(calendars: Sequence[WorkTime], mask_width: int, table_width: int) -> Calendars:
    """`works` gets `mask_width` columns, and the two other tables `table_width`."""
    rows, times = [], np.arange(table_width)
    works = np.ones((len(calendars), mask_width), np.uint8)
    position, opening = (np.empty((len(calendars), table_width), np.int32) for _ in range(2))
    for number, calendar in enumerate(calendars):
        # An empty pause long before all others spares the kernels a test for there being none.
        pauses = np.vstack(([-2 * NEVER, -2 * NEVER], calendar.pauses))
        zero = calendar.position(0)
        rows.append(np.column_stack((pauses, calendar.positions(pauses[:, 0]) - zero)))
        lengths: Any = np.diff(np.clip(calendar.pauses.ravel(), 0, mask_width), prepend=0)
        works[number, : lengths.sum()] = np.repeat(np.arange(len(lengths)) % 2 == 0, lengths)
        position[number], opening[number] = (
            calendar.positions(times) - zero,
            calendar.openings(times + zero),
        )
    starts, ends, positions = (np.ascontiguousarray(column) for column in np.vstack(rows).T)
    return Calendars(
        np.cumsum([0, *map(len, rows)]), starts, ends, positions, position, opening, works
    )
