"""The independent check of a detailed problem's schedule. It has its own calendar arithmetic."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from solver.detailed import ORDINARY, DetailedProblem, Landing
from solver.problem import activity_label, link_order, resource_label

_FAR = 2**61


class _Shifts:
    """A calendar as its stretches of work, each with the working time before it."""

    def __init__(self, pauses: list[int]) -> None:
        edges = [-_FAR, *pauses, _FAR]
        self.starts, self.ends = edges[::2], edges[1::2]
        self.before = [0, *accumulate(e - s for s, e in zip(self.starts, self.ends, strict=True))]

    def worked(self, time: int) -> int:
        shift = bisect_right(self.starts, time) - 1
        return self.before[shift] + min(time, self.ends[shift]) - self.starts[shift]

    def instant(self, worked: int, *, resuming: bool = False) -> int:
        shift = (bisect_right if resuming else bisect_left)(self.before, worked) - 1
        return self.starts[shift] + worked - self.before[shift]

    def landed(self, time: int, landing: Landing) -> int:
        worked = self.worked(time)
        stays = landing == Landing.ANYWHERE or (
            landing == Landing.WORKING and self.instant(worked) == time
        )
        return time if stays else self.instant(worked, resuming=True)


def violations(problem: DetailedProblem, starts: Sequence[int]) -> Iterator[str]:
    """Every rule that `starts` breaks. Missing a limit, or a link above a cap, breaks none."""
    calendars = [_Shifts(each.pauses.ravel().tolist()) for each in problem.calendars]
    yield from _check_times(problem, starts, calendars)
    yield from _check_resources(problem, starts, calendars)


def _check_times(
    problem: DetailedProblem, starts: Sequence[int], calendars: Sequence[_Shifts]
) -> Iterator[str]:
    incoming: list[list[int]] = [[] for _ in starts]
    for number, link in enumerate(problem.links):
        incoming[link.successor].append(number)
    finishes = list(starts)
    for index in link_order(problem):
        activity, detail, start = (
            problem.activities[index],
            problem.details.get(index, ORDINARY),
            starts[index],
        )
        own, faults = calendars[problem.activity_calendars[index]], []
        done = own.worked(start) + activity.duration
        if start < activity.earliest_start:
            faults.append(
                f"starts at {start}, before its earliest start, {activity.earliest_start}"
            )
        if own.landed(start, Landing.OPENING if activity.duration else detail.landing) != start:
            faults.append(f"starts at {start}, when its calendar does not work")
        finish = own.instant(done) if activity.duration else start
        held = detail.earliest_finish
        if held > finish and (not activity.duration or own.worked(held) > done):
            faults.append(f"finishes at {finish}, before its earliest finish, {held}")
        broken = []
        for number in incoming[index]:
            link = problem.links[number]
            asked = (starts if link.type[0] == "S" else finishes)[link.predecessor]
            on_finish = link.type[1] == "F"
            if link.lag:
                lagging = calendars[problem.link_calendars[number]]
                asked = lagging.instant(
                    lagging.worked(asked) + link.lag, resuming=link.lag < 0 and not on_finish
                )
            if on_finish and activity.duration:
                held = max(held, asked) if detail.cap is None else held
                kept = own.worked(asked) <= done
            else:
                kept = asked <= start
            if not kept:
                broken.append(
                    f"is too early for its {link.type} link from "
                    f"{activity_label(problem, link.predecessor)}"
                )
        capped = detail.cap is not None and start >= detail.cap
        if not (capped or (detail.first_of and len(broken) < len(incoming[index]))):
            faults += broken
        finishes[index] = own.landed(held, detail.landing) if held > finish else finish
        for fault in faults:
            yield f"{activity_label(problem, index)} {fault}."


def _check_resources(
    problem: DetailedProblem, starts: Sequence[int], calendars: Sequence[_Shifts]
) -> Iterator[str]:
    uses: list[defaultdict[int, list[int]]] = [defaultdict(list) for _ in problem.resources]
    numbers = problem.activity_calendars
    worked = [calendars[numbers[index]].worked(start) for index, start in enumerate(starts)]
    for index, position, units, delay, length in problem.all_pieces:
        own, begun = calendars[numbers[index]], worked[index] + delay
        first = own.instant(begun) if delay else starts[index]
        uses[position][numbers[index]] += (first, own.instant(begun + length), units)
    pauses = [each.pauses.ravel() for each in problem.calendars]
    for position, (resource, by_calendar) in enumerate(zip(problem.resources, uses, strict=True)):
        spans = {number: np.array(rows).reshape(-1, 3) for number, rows in by_calendar.items()}
        if not spans:
            continue
        last = max(rows[:, 1].max() for rows in spans.values())
        edges = [rows[:, :2].ravel() for rows in spans.values()]
        edges += [
            pauses[number][(pauses[number] >= 0) & (pauses[number] < last)] for number in spans
        ]
        edges += [np.array(each[:2]) for each in resource.ranges]
        times = np.sort(np.concatenate(edges))
        times = times[np.diff(times, prepend=-_FAR) > 0]
        load, capacity = np.zeros(len(times), np.int64), np.full(len(times), resource.capacity)
        for number, rows in spans.items():
            change = np.zeros(len(times), np.int64)
            np.add.at(change, np.searchsorted(times, rows[:, 0]), rows[:, 2])
            np.subtract.at(change, np.searchsorted(times, rows[:, 1]), rows[:, 2])
            load += change.cumsum() * (np.searchsorted(pauses[number], times, "right") % 2 == 0)
        for first, end, units in resource.ranges:
            capacity[np.searchsorted(times, first) : np.searchsorted(times, end)] = units
        for at in np.flatnonzero(load > capacity):
            yield (
                f"{resource_label(problem, position)} carries {load[at]} at time {times[at]}, "
                f"above its capacity of {capacity[at]}."
            )
