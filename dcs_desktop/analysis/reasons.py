"""What sets each activity's start, and the chain of such reasons that sets the finish."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dcs_desktop.editing.numbers import show_days
from dcs_desktop.model.project import Activity, Link
from dcs_desktop.scheduling.schedule import Schedule
from solver.capacity import capacity_at

_MOST_NAMED = 3


class Cause(Enum):
    """The kind of constraint that sets an activity's start."""

    DATE = auto()
    LINK = auto()
    RESOURCE = auto()


@dataclass(frozen=True)
class Reason:
    """Why an activity starts when it does, with a sentence for the planner."""

    cause: Cause
    text: str
    rows: tuple[int, ...] = ()
    """The activities in the way. The first is the one that the driving chain goes on to."""
    resource: str = ""
    """The name of the resource that it waits for, if any."""


class Reasons:
    """Explains the starts of one schedule. `floats` are by row, and decide between equal causes."""

    def __init__(self, schedule: Schedule, floats: Sequence[int]) -> None:
        self._floats = floats
        self._schedule, self._project, self._mapping = (
            schedule,
            schedule.project,
            schedule.mapping,
        )
        self._starts, self._finishes = schedule.periods
        self._last_leaves: dict[tuple[str, str], int] = {}

    def of(self, row: int) -> Reason:
        """Why the activity in `row` starts when it does."""
        activity = self._project.activities[row]
        if activity.id in self._project.summaries:
            first = min(self._leaf_rows(activity.id), key=self._starts.__getitem__)
            return Reason(Cause.LINK, f"Starts with {self._title(first)}.", (first,))
        if activity.progress:
            return Reason(
                Cause.DATE, "Is finished." if activity.progress.actual_finish else "Has started."
            )
        if activity.pin:
            return Reason(Cause.DATE, "Is pinned to its start.")

        own = self._mapping.problem.activities[self._mapping.index[activity.id]]
        allowed = list(self._allowed_by_links(activity, own.duration))
        ready = max([own.earliest_start, *(start for start, _, _ in allowed)])
        if ready < self._starts[row]:
            return self._resource_reason(row, ready)
        tight = [(before, link) for start, link, before in allowed if start == ready]
        if tight:
            before, link = min(tight, key=lambda pair: self._floats[pair[0]])
            return Reason(Cause.LINK, self._link_text(link, before), (before,))
        return Reason(Cause.DATE, self._date_text(activity, ready))

    @cached_property
    def chain(self) -> list[int]:
        """The driving chain: the rows that set the finish, each of which holds up the next."""
        leaves = [self._project.rows[each] for each in self._schedule.starts]
        # Of those that end last, a milestone is the end of the story, as it comes late in the list.
        row = max(reversed(leaves), key=self._finishes.__getitem__, default=None)
        rows: dict[int, None] = {}
        while row is not None and row not in rows:
            rows[row] = None
            reason = self.of(row)
            row = next(iter(reason.rows), None)
        return list(rows)[::-1]

    @cached_property
    def steps(self) -> list[tuple[int, int, Cause]]:
        """Each pair of neighbours in the chain, and what ties them."""
        return [(before, row, self.of(row).cause) for before, row in pairwise(self.chain)]

    def _title(self, row: int) -> str:
        return self._project.activities[row].title

    def _leaf_rows(self, activity_id: str) -> Iterator[int]:
        return (self._project.rows[leaf.id] for leaf in self._project.leaves(activity_id))

    def _allowed_by_links(
        self, activity: Activity, duration: int
    ) -> Iterator[tuple[int, Link, int]]:
        """For each link: the start that it allows, and the row that it comes from."""
        for holder in (activity.id, *self._project.ancestors(activity.id)):
            for link in self._project.incoming.get(holder, ()):
                times, key = (
                    self._starts if link.type[0] == "S" else self._finishes,
                    (link.predecessor, link.type[0]),
                )
                if key not in self._last_leaves:
                    self._last_leaves[key] = max(
                        self._leaf_rows(link.predecessor), key=times.__getitem__
                    )
                before, lag = (
                    self._last_leaves[key],
                    math.ceil(link.lag * self._mapping.per_day) if link.lag else 0,
                )
                yield times[before] + lag - duration * (link.type[1] == "F"), link, before

    def _link_text(self, link: Link, before: int) -> str:
        """The sentence for a start that is set by a link from row `before`."""
        own, other = (
            ("Starts", "Finishes")[link.type[1] == "F"],
            ("starts", "finishes")[link.type[0] == "F"],
        )
        when = (
            f"{show_days(abs(link.lag))} {'after' if link.lag > 0 else 'before'}"
            if link.lag
            else "when"
        )
        return f"{own} {when} {self._title(before)} {other}."

    def _date_text(self, activity: Activity, start: int) -> str:
        """The sentence for a start set by an earliest start, the status date or the first day."""
        project, day = self._project, self._mapping.days(start)
        for holder in (activity, *map(project.__getitem__, project.ancestors(activity.id))):
            if (
                start
                and holder.earliest_start
                and project.calendar.offset(holder.earliest_start) > day - self._mapping.days(1)
            ):
                whose = (
                    "its earliest start"
                    if holder is activity
                    else f"the earliest start of {holder.title}"
                )
                return f"Waits for {whose}."
        return "Is planned from the status date." if start else "Starts with the project."

    @cached_property
    def _uses(self) -> list[NDArray[np.int64]]:
        """For each of the problem's resources: its users' rows, units, starts and finishes."""
        problem, uses = (
            self._mapping.problem,
            [list[tuple[int, ...]]() for _ in self._mapping.resources],
        )
        for activity_id, position in self._mapping.index.items():
            row = self._project.rows[activity_id]
            for resource, units in problem.activities[position].demands.items():
                uses[resource].append((row, units, self._starts[row], self._finishes[row]))
        return [np.array(each, np.int64).reshape(-1, 4).T.copy() for each in uses]

    def _resource_reason(self, row: int, ready: int) -> Reason:
        """Finds the resource that keeps a row waiting after period `ready`, and who holds it.

        Starting one period earlier would add only that period, so some resource lacks room in it.
        """
        problem, start = self._mapping.problem, self._starts[row]
        own = problem.activities[self._mapping.index[self._project.activities[row].id]]
        waits, reasons = f"Waits {show_days(self._mapping.days(start - ready))} for", []
        for resource, needed in own.demands.items():
            rows, units, starts, finishes = self._uses[resource]
            busy = (starts < start) & (finishes >= start) & (units > 0)
            capacity, name = (
                capacity_at(problem.resources[resource], start - 1),
                problem.resources[resource].name,
            )
            if needed > capacity:
                reasons.append(
                    Reason(
                        Cause.RESOURCE,
                        f"{waits} {name}, of which there is too little until then.",
                        (),
                        name,
                    )
                )
            elif sum(units[busy].tolist()) + needed > capacity:
                holders = sorted(
                    rows[busy].tolist(), key=lambda r: (self._finishes[r], self._floats[r])
                )
                names = [self._title(each) for each in holders[:_MOST_NAMED]]
                names += [f"{len(holders) - _MOST_NAMED} more"] * (len(holders) > _MOST_NAMED)
                listed = " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
                reasons.append(
                    Reason(
                        Cause.RESOURCE, f"{waits} {name}, in use by {listed}.", tuple(holders), name
                    )
                )
        return min(reasons, key=lambda reason: [self._floats[each] for each in reason.rows[:1]])
