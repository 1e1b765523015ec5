"""Allocates the arrays that the kernels write to."""

from __future__ import annotations

from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from solver.kernels.choice_data import Mood
from solver.kernels.data import (
    BREAKPOINTS,
    CHECKPOINTS,
    NARROW_MASKS,
    UNSCORED,
    WAITERS,
    WIDE_MASKS,
    Breakpoints,
    Counters,
    DecodeState,
    DetailedWork,
    Egg,
    Flock,
    LastDecode,
    Numbers,
    Record,
    Score,
    Struct,
    Workspace,
)
from solver.kernels.lists import DIGIT_BITS
from solver.kernels.masks import SHORT
from solver.kernels.parallel import NOT_READY
from solver.kernels.vectors import WINDOW
from solver.presolve.arrays import Presolved

_CACHE_LINE = 64
_MOST_QUEUE_CELLS = 10_000
"""A wide project's whole queue is read in every period, so a larger one would delay Stop."""
_MOST_QUEUE_PERIODS = 100
"""For each activity. Long lags make more, and that scheme visits every one."""
AnyStruct = TypeVar("AnyStruct", bound=Struct)
_RECORD_TYPES: dict[type[Struct], np.dtype[Any]] = {
    kind: np.dtype((np.record, list(kind.__annotations__.items())), align=True)
    for kind in (Counters, DecodeState, Egg, LastDecode, Mood, Score)
}
"""Each Struct's numpy type, made once: numba is quick to recognise only the same object."""


def choose_profile(presolved: Presolved) -> int:
    """The form of free capacity that decodes this problem fastest."""
    instance = presolved.instance
    if not presolved.uses_masks:
        return BREAKPOINTS
    plain = not (instance.anchored or any(each.has_loose_links for each in instance.networks))
    small = (
        instance.capacity.max(initial=0) <= np.iinfo(np.uint8).max
        and instance.duration.max(initial=0) <= SHORT
    )
    return NARROW_MASKS if plain and small else WIDE_MASKS


def has_queue(presolved: Presolved) -> bool:
    """Whether the fast parallel scheme can decode this problem."""
    instance = presolved.instance
    cells = len(instance.duration) * (len(instance.capacity) + 1)
    periods = min(NOT_READY, _MOST_QUEUE_PERIODS * len(instance.duration))
    is_small = cells <= _MOST_QUEUE_CELLS and instance.horizon < periods
    return is_small and choose_profile(presolved) == NARROW_MASKS


def new_masks(capacity: Numbers, reach: int, dtype: DTypeLike) -> NDArray[Any]:
    """Free units by resource and period, for decodes that look no further than `reach`."""
    free = private_zeros((len(capacity), _padded(reach + WINDOW)), dtype)
    free[:] = capacity[:, None]
    return free


def new_workspace(
    presolved: Presolved, seed: int, stream: int = 0, wide: NDArray[np.uint16] | None = None
) -> Workspace:
    """One thread's scratch arrays, with random numbers that `seed` and `stream` determine.

    `wide` are masks with nothing booked, to use in place of new ones.
    """
    instance = presolved.instance
    count, resources = len(instance.duration), len(instance.capacity)
    profile = choose_profile(presolved)

    def rows(used: bool, dtype: DTypeLike) -> NDArray[Any]:
        if used:
            return new_masks(instance.capacity, presolved.reach, dtype)
        return private_zeros((resources, 0), dtype)

    bookings = np.concatenate((instance.demands.resource, instance.reserved[:, 0]))
    sizes = 2 * np.bincount(bookings, minlength=resources) + 2
    if presolved.demands_change:
        sizes[:] = 2 * len(bookings) + 2
    times, detailed = private_zeros((2, count), np.int64), cast(DetailedWork, None)
    if instance.details is not None:
        detailed = DetailedWork(
            times,
            private_zeros((2, count), np.int64),
            private_zeros(count, np.int64),
            private_zeros(count, np.uint8),
            new_struct(DecodeState),
        )
        detailed.state.reserves = 1
        if profile == BREAKPOINTS:
            # Work is booked shift by shift, so a step can also begin at either end of any pause.
            calendars = instance.details.calendars
            sizes += len(np.union1d(calendars.pause_start, calendars.pause_end))
    first = np.concatenate(([0], np.cumsum(sizes)))
    work = Workspace(
        profile=profile,
        narrow=rows(profile == NARROW_MASKS, np.uint8),
        wide=rows(profile == WIDE_MASKS, np.uint16) if wide is None else wide,
        queue=private_zeros(((resources + 1) * has_queue(presolved), count + WINDOW), np.uint16),
        last=new_struct(LastDecode),
        egg=new_struct(Egg),
        breakpoints=Breakpoints(
            first=first.astype(np.uint32),
            end=private_zeros(resources, np.uint32),
            cursor=private_zeros(resources, np.uint32),
            time=private_zeros(first[-1], np.int64),
            free=private_zeros(first[-1], np.int64),
        ),
        order=private_zeros(count, np.uint32),
        starts=times[0],
        release=private_zeros((2, count), np.int64),
        floor=private_zeros(count, np.int64),
        position=private_zeros(count, np.uint32),
        spare=private_zeros(count + 1, np.uint32),
        counts=private_zeros(1 << DIGIT_BITS, np.uint32),
        keys=private_zeros(count, np.int64),
        heap=private_zeros(count, np.int64),
        random=private_zeros(1, np.uint64),
        detailed=detailed,
    )
    work.release[0] = instance.release
    work.random[:] = np.random.SeedSequence((seed, stream)).generate_state(1, np.uint64)
    return work


def new_record(activities: int) -> Record:
    """An empty record of the best schedule, which any schedule beats."""
    score = new_struct(Score)
    score.breach = np.iinfo(np.int64).max
    order, starts = private_zeros(activities, np.uint32), private_zeros(activities, np.int64)
    return Record(order, starts, score, new_struct(Counters))


def new_struct(kind: type[AnyStruct]) -> AnyStruct:
    """A numpy record with the fields that `kind` declares, all zero."""
    return cast(AnyStruct, private_zeros(1, _RECORD_TYPES[kind])[0])


def new_flock(nests: int, activities: int, genes: int = 0) -> Flock:
    """A flock of empty nests. With choices, each has further `genes` and a longer fingerprint."""
    return Flock(
        orders=private_zeros((nests, activities + genes), np.uint32),
        ranks=np.full(nests, UNSCORED, np.float64),
        worst=np.full(1, UNSCORED, np.float64),
        makespans=private_zeros(nests, np.int64),
        delays=private_zeros((nests, CHECKPOINTS), np.float32),
        waiters=private_zeros((nests, WAITERS), np.uint32),
        fingerprints=private_zeros((nests + 1, _padded(activities * (1 + bool(genes)))), np.uint8),
        filled=private_zeros(1, np.int64),
    )


def _padded(length: int) -> int:
    """`length` rounded up to a multiple of WINDOW."""
    return -(-length // WINDOW) * WINDOW


def private_zeros(shape: int | tuple[int, int], dtype: DTypeLike) -> NDArray[Any]:
    """Zeros on cache lines of their own: threads that write to one line slow each other down."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 2 * _CACHE_LINE, np.uint8)
    offset = -memory.ctypes.data % _CACHE_LINE
    return memory[offset : offset + size].view(dtype).reshape(shape)
