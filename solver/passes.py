"""The forward and the backward pass over a detailed problem, with resources ignored."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.detailed import ORDINARY, Arrow, DetailedProblem, Landing, Limit
from solver.problem import link_order
from solver.worktime import WorkTime

_NO_BOUND = -(2**60)


class Timetable(NamedTuple):
    """When each activity starts and finishes."""

    starts: list[int]
    finishes: list[int]
    overridden: dict[int, int]
    """For activities with a cap: by how many working periods their links ask for more."""


def allowed_by(arrow: Arrow, time: int) -> int:
    """The time that a link asks of its successor, if its predecessor's end is at `time`."""
    return arrow.calendar.after_lag(time, arrow.lag, arrow.to_finish) if arrow.lag else time


def latest_before(arrow: Arrow, time: int) -> int:
    """The inverse of `allowed_by`: the latest at which the link asks for no more than `time`."""
    calendar = arrow.calendar
    if not arrow.lag:
        return time
    reached = (
        calendar.position(time)
        if arrow.lag > 0 or arrow.to_finish
        else calendar.position(time + 1) - 1
    )
    return calendar.opening(reached - arrow.lag)


def land(calendar: WorkTime, landing: Landing, time: int) -> int:
    """Where a milestone, or a finish that is held back, goes from `time`."""
    if landing == Landing.ANYWHERE or (
        landing == Landing.WORKING and calendar.last_work(time) == time
    ):
        return time
    return calendar.next_work(time)


def _latest_landing(calendar: WorkTime, landing: Landing, time: int) -> int:
    """The inverse of `land`: the latest time that lands no later than `time`."""
    if land(calendar, landing, time) == time:
        return time
    return calendar.last_work(time) - (landing == Landing.OPENING)


def forward_pass(problem: DetailedProblem, given: Sequence[int | None] | None = None) -> Timetable:
    """Everything as early as links and dates allow. Starts that are `given` are kept."""
    count = len(problem.activities)
    times = Timetable([0] * count, [0] * count, {})
    starts, finishes, _ = times
    for index in link_order(problem):
        starts[index], finishes[index] = place(
            problem, times, index, given[index] if given else None
        )
    return times


def filled_in(problem: DetailedProblem, given: Sequence[int | None]) -> list[int]:
    """The starts of `forward_pass`, from only the activities that the missing ones depend on."""
    times = Timetable([each or 0 for each in given], [0] * len(given), {})
    if None not in given:
        return times.starts
    missing = [index for index, start in enumerate(given) if start is None]
    predecessors, successors, _, to_finish, _, _ = problem.link_columns
    is_missing = np.zeros(len(given), bool)
    is_missing[missing] = True
    # A start that is given depends on nothing, but its finish can be held back.
    counts, before = is_missing[successors] | (to_finish > 0), defaultdict(list)
    for first, second in zip(
        predecessors[counts].tolist(), successors[counts].tolist(), strict=True
    ):
        before[second].append(first)
    needed = set(missing)
    while missing:
        found = set(before.get(missing.pop(), ())) - needed
        needed |= found
        missing += found
    in_order = list(filter(needed.__contains__, link_order(problem)))
    for index, arrows in problem.arrows_into_some(in_order).items():
        times.starts[index], times.finishes[index] = place(
            problem, times, index, given[index], arrows
        )
    return times.starts


def place(
    problem: DetailedProblem,
    times: Timetable,
    index: int,
    start: int | None = None,
    arrows: Sequence[Arrow] | None = None,
) -> tuple[int, int]:
    """An activity's earliest start and finish after its predecessors, or those from `start`.

    `arrows` are the links into it, if they are at hand.
    """
    activity, detail = problem.activities[index], problem.details.get(index, ORDINARY)
    calendar, duration = problem.calendars[problem.activity_calendars[index]], activity.duration
    starts_from = finishes_from = _NO_BOUND
    for arrow in problem.arrows_into[index] if arrows is None else arrows:
        if arrow.to_finish or start is None or detail.cap is not None:
            time = (times.finishes if arrow.from_finish else times.starts)[arrow.predecessor]
            time = allowed_by(arrow, time) if arrow.lag else time
            if arrow.to_finish:
                finishes_from = max(finishes_from, time)
            elif starts_from == _NO_BOUND or (time > starts_from) != detail.first_of:
                starts_from = time
    if detail.cap is not None:
        asked = max(calendar.position(starts_from), calendar.position(finishes_from) - duration)
        times.overridden[index] = max(0, asked - calendar.position(detail.cap))
        linked = calendar.opening(asked) if duration else max(starts_from, finishes_from)
        starts_from, finishes_from = min(linked, detail.cap), _NO_BOUND
    finishes_from = max(finishes_from, detail.earliest_finish)
    if not duration:
        if start is None:
            start = land(
                calendar, detail.landing, max(starts_from, finishes_from, activity.earliest_start)
            )
        return start, start
    position = calendar.position(
        max(starts_from, activity.earliest_start) if start is None else start
    )
    if start is None:
        if finishes_from:
            position = max(position, calendar.position(finishes_from) - duration)
        start = calendar.opening(position)
    finish = calendar.closing(position + duration)
    return start, finish if finishes_from <= finish else land(
        calendar, detail.landing, finishes_from
    )


def missed_by(problem: DetailedProblem, times: Timetable, limit: Limit) -> int | None:
    """The working periods by which a limit is missed, which can be 0; None if it is kept."""
    time = (times.finishes if limit.on_finish else times.starts)[limit.activity]
    return (
        problem.calendars[limit.calendar].between(limit.time, time) if time > limit.time else None
    )


def score(problem: DetailedProblem, times: Timetable) -> tuple[int, int, int]:
    """The breach, the lateness and the makespan, by which schedules are compared in that order."""
    return *misses(problem, times, problem.limits), max(times.finishes, default=0)


def misses(problem: DetailedProblem, times: Timetable, limits: Sequence[Limit]) -> tuple[int, int]:
    """The breach and the lateness, from overridden links and from some limits."""
    weights, calendars = problem.weights, problem.activity_calendars
    breach = sum(periods * weights[calendars[index]] for index, periods in times.overridden.items())
    lateness = 0
    for limit in limits:
        if (periods := missed_by(problem, times, limit)) is not None:
            cost = max(1, periods * weights[limit.calendar]) * limit.weight
            breach, lateness = breach + cost * limit.firm, lateness + cost * (not limit.firm)
    return breach, lateness


class BackwardPass:
    """The latest times of the activities, under upper bounds that can be tightened one by one."""

    def __init__(self, problem: DetailedProblem, end: int, limits: Sequence[Limit] = ()) -> None:
        """Nothing finishes after `end`, or misses one of `limits`."""
        self._problem = problem
        self.start_by, self.finish_by = (
            [end] * len(problem.activities),
            [end] * len(problem.activities),
        )
        for limit in limits:
            self.tighten(limit.activity, limit.on_finish, limit.time)

    def tighten(self, index: int, on_finish: bool, time: int) -> bool:
        """Bounds one end of an activity. Returns whether that is tighter than it was."""
        bounds = self.finish_by if on_finish else self.start_by
        if time >= bounds[index]:
            return False
        bounds[index] = time
        return True

    def latest(self, index: int) -> tuple[int, int]:
        """The latest times that links may ask of an activity's start, and of its finish."""
        problem = self._problem
        calendar, duration = problem.calendar(index), problem.activities[index].duration
        landing, finish_by = problem.details.get(index, ORDINARY).landing, self.finish_by[index]
        if not duration:
            time = _latest_landing(calendar, landing, min(self.start_by[index], finish_by))
            return time, time
        position = min(
            calendar.position(self.start_by[index] + 1) - 1, calendar.position(finish_by) - duration
        )
        held = min(
            calendar.opening(position + duration), _latest_landing(calendar, landing, finish_by)
        )
        # A link that asks for no more than the work's own end holds nothing back, so nothing lands.
        return calendar.opening(position), max(held, calendar.closing(position + duration))

    def pass_back(self, index: int, arrows: Sequence[Arrow]) -> list[int]:
        """Bounds predecessors along `arrows`, which lead into `index`. Returns those tightened."""
        latest = self.latest(index) if arrows else (0, 0)
        return [
            arrow.predecessor
            for arrow in arrows
            if self.tighten(
                arrow.predecessor, arrow.from_finish, latest_before(arrow, latest[arrow.to_finish])
            )
        ]

    def run(self, arrows_into: Sequence[Sequence[Arrow]]) -> BackwardPass:
        """Passes the bounds back along all the given links."""
        for index in reversed(link_order(self._problem)):
            self.pass_back(index, arrows_into[index])
        return self
