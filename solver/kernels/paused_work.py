"""Finding and booking room for work that pauses, or needs a resource for only part of its time.

Activities are placed by position: the count of their calendar's working periods before the start.
"""

import numpy as np

from solver.kernels import breakpoints
from solver.kernels.calendars import closing, opening, pause_before, position_at
from solver.kernels.data import (
    BREAKPOINTS,
    Breakpoints,
    Calendars,
    Demands,
    Instance,
    Numbers,
    Workspace,
)
from solver.kernels.masks import SHORT, SHORT_DOUBLINGS, Rows, room, runs
from solver.kernels.vectors import (
    STRIDE,
    WINDOW,
    bit_length,
    lowest_bit,
    periods_with_room,
    subtract_where,
)
from solver.runtime.jit import inline, signed, step

_ALL = np.uint64(2**64 - 1)


@inline
def low_bits(count: int) -> np.uint64:
    """A mask of the lowest `count` bits, from 1 to WINDOW."""
    return _ALL >> np.uint64(WINDOW - count)


@inline
def fit_whole(
    free: Rows,
    calendars: Calendars,
    demands: Demands,
    activity: int,
    calendar: int,
    position: int,
    duration: int,
) -> int:
    """The first position from which every working period has room for all of the demands."""
    start = base = opening(calendars, calendar, position)
    while True:
        working = periods_with_room(calendars.works, calendar, base, 1)
        blocked = working & ~room(free, demands, activity, base)
        # Where too few periods in a row pass, with no pause counted, the work cannot start.
        passing = runs(~blocked, min(duration, SHORT), SHORT_DOUBLINGS)
        hopeful = working & (passing | ~low_bits(WINDOW + 1 - SHORT))
        while True:
            if start >= base:
                hopeful &= _ALL << np.uint64(start - base)
                start = base + lowest_bit(hopeful) if hopeful else base + WINDOW
                position = position_at(calendars, calendar, start)
            finish = closing(calendars, calendar, position + duration)
            skipped = max(0, start - base)
            if skipped == WINDOW or finish <= base:
                break
            in_the_way = (blocked & low_bits(min(WINDOW, finish - base))) >> np.uint64(skipped)
            if not in_the_way:
                break
            start = base + skipped + bit_length(in_the_way)
            if start == base + WINDOW:
                position = position_at(calendars, calendar, start)
                finish = closing(calendars, calendar, position + duration)
                break
        if finish <= base + WINDOW:
            return position
        base += WINDOW


@inline
def blocked_in_masks(
    free: Rows, calendars: Calendars, calendar: int, resource: int, start: int, end: int, units: int
) -> int:
    """The end of the last working period of a stretch that lacks room; 0 if none does."""
    while end > start:
        base = max(start, end - WINDOW)
        working = periods_with_room(calendars.works, calendar, base, 1) & low_bits(end - base)
        blocked = working & ~periods_with_room(free, resource, base, units)
        if blocked:
            return int(base + bit_length(blocked))
        end = base
    return 0


@inline
def blocked_in_steps(
    steps: Breakpoints,
    calendars: Calendars,
    calendar: int,
    resource: int,
    start: int,
    end: int,
    units: int,
) -> int:
    """The end of the last step in which a stretch works and lacks room; 0 if there is none."""
    index = breakpoints.step_at(steps, resource, end - 1)
    while index >= steps.first[resource] and steps.time[index + 1] > start:
        if steps.free[index] < units:
            low, high = max(start, steps.time[index]), min(end, steps.time[index + 1])
            if position_at(calendars, calendar, low) < position_at(calendars, calendar, high):
                return int(steps.time[index + 1])
        index -= 1
    return 0


@step
def fit_pieces(
    profile: int,
    free: Rows,
    steps: Breakpoints,
    calendars: Calendars,
    demands: Demands,
    pieces: Numbers,
    activity: int,
    calendar: int,
    position: int,
) -> int:
    """The first position at which each demand has room for its part of the activity."""
    first, end = signed(demands.first[activity]), signed(demands.first[activity + 1])
    need, agreed = first, 0
    while agreed < end - first:
        resource, units, delay = (
            signed(demands.resource[need]),
            demands.units[need],
            pieces[need, 0],
        )
        start = opening(calendars, calendar, position + delay)
        finish = closing(calendars, calendar, position + delay + pieces[need, 1])
        if profile == BREAKPOINTS:
            blocked = blocked_in_steps(steps, calendars, calendar, resource, start, finish, units)
        else:
            blocked = blocked_in_masks(free, calendars, calendar, resource, start, finish, units)
        if blocked:
            position, agreed = position_at(calendars, calendar, blocked) - delay, 0
        else:
            need, agreed = need + 1 if need + 1 < end else first, agreed + 1
    return position


@inline
def book_in_masks(
    free: Rows,
    calendars: Calendars,
    calendar: int,
    demands: Demands,
    first: int,
    last: int,
    start: int,
    end: int,
    sign: int,
) -> None:
    """Takes the demands from `first` up to `last` in the working periods of a stretch."""
    while start < end:
        working = periods_with_room(calendars.works, calendar, start, 1) & low_bits(
            min(STRIDE, end - start)
        )
        for need in range(np.uint64(first), np.uint64(last)):
            subtract_where(free, demands.resource[need], start, working, sign * demands.units[need])
        start += STRIDE


@step
def book_pieces(
    profile: int,
    free: Rows,
    steps: Breakpoints,
    calendars: Calendars,
    demands: Demands,
    pieces: Numbers,
    activity: int,
    calendar: int,
    position: int,
    sign: int,
) -> None:
    """Takes each demand for its part of the activity, or with a `sign` of -1 gives it back."""
    for need in range(signed(demands.first[activity]), signed(demands.first[activity + 1])):
        start = opening(calendars, calendar, position + pieces[need, 0])
        end = closing(calendars, calendar, position + pieces[need, 0] + pieces[need, 1])
        if profile != BREAKPOINTS:
            book_in_masks(free, calendars, calendar, demands, need, need + 1, start, end, sign)
            continue
        pause, units = pause_before(calendars, calendar, start) + 1, sign * demands.units[need]
        while pause < calendars.first[calendar + 1] and calendars.pause_start[pause] < end:
            breakpoints.book(
                steps, demands.resource[need], start, calendars.pause_start[pause], units
            )
            start, pause = calendars.pause_end[pause], pause + 1
        breakpoints.book(steps, demands.resource[need], start, end, units)


@inline
def earliest_position(
    instance: Instance, work: Workspace, activity: int, calendar: int, position: int
) -> int:
    """The first position from `position` on at which an activity that has a duration has room."""
    details, demands = instance.details, instance.demands
    if work.profile == BREAKPOINTS or details.special[activity]:
        return fit_pieces(
            work.profile,
            work.wide,
            work.breakpoints,
            details.calendars,
            demands,
            details.pieces,
            activity,
            calendar,
            position,
        )
    return fit_whole(
        work.wide,
        details.calendars,
        demands,
        activity,
        calendar,
        position,
        instance.duration[activity],
    )


@inline
def occupy_at(
    instance: Instance, work: Workspace, activity: int, calendar: int, position: int, sign: int
) -> None:
    """Takes the resources of an activity that has a duration; a `sign` of -1 gives them back."""
    details, demands = instance.details, instance.demands
    if work.profile == BREAKPOINTS or details.special[activity]:
        book_pieces(
            work.profile,
            work.wide,
            work.breakpoints,
            details.calendars,
            demands,
            details.pieces,
            activity,
            calendar,
            position,
            sign,
        )
    else:
        start = opening(details.calendars, calendar, position)
        end = closing(details.calendars, calendar, position + instance.duration[activity])
        book_in_masks(
            work.wide,
            details.calendars,
            calendar,
            demands,
            demands.first[activity],
            demands.first[activity + 1],
            start,
            end,
            sign,
        )
