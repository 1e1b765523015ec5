"""What sets each activity's start, and the chain of such reasons that sets the finish."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dcs_desktop.editing.numbers import show_days, show_number
from dcs_desktop.model.calendar import ELAPSED, Minutes
from dcs_desktop.model.namesakes import Namesakes
from dcs_desktop.model.project import Link
from dcs_desktop.scheduling.first_pass import OWN_PRIORITY
from dcs_desktop.scheduling.nodes import OWN_PIN, PROJECT_START, STATUS_DATE, Floor
from dcs_desktop.scheduling.schedule import Schedule
from solver.capacity import capacity_at
from solver.detailed import ORDINARY, Arrow
from solver.passes import allowed_by, land, place
from solver.worktime import WorkTime

_MOST_NAMED = 3


class Cause(Enum):
    """The kind of thing that sets a start."""

    DATE = auto()
    LINK = auto()
    RESOURCE = auto()


@dataclass(frozen=True)
class Reason:
    """Why an activity, or what remains of it, starts when it does."""

    cause: Cause
    text: str
    because: str = ""
    """The same as words that can follow "because of"."""
    rows: tuple[int, ...] = ()
    """The activities in the way. The first is the one that the driving chain goes on to."""
    resource: str = ""
    link: Link | None = None
    """The link that sets the start. It may be that of a summary."""


class Reasons:
    """The reasons of one schedule, each worked out when it is asked for."""

    def __init__(self, schedule: Schedule, floats: Sequence[Fraction] | None) -> None:
        """Of equally good reasons, the one with the least of `floats` is given, if any."""
        self._schedule, self._project, self._mapping = schedule, schedule.project, schedule.mapping
        self._problem, self._nodes, self._times = (
            self._mapping.detailed,
            self._mapping.network.nodes,
            schedule.times,
        )
        self._floats, self._namesakes = floats, Namesakes(schedule.project)

    def of(self, row: int) -> Reason:
        """The reason for a row's start."""
        activity = self._project.activities[row]
        if activity.id in self._project.summaries:
            first = self._schedule.ends_of_summaries[row][0]
            return Reason(
                Cause.LINK, f"Starts with {self._title(first)}.", self._title(first), (first,)
            )
        if activity.level_of_effort:
            return Reason(Cause.DATE, "Is a level of effort, which spans other work.")
        if (node := self._mapping.index.get(activity.id)) is None:
            return Reason(Cause.DATE, "Is finished.")
        start = self._times.starts[node]
        if activity.as_late_as_possible and start > self._schedule.early_times.starts[node]:
            return Reason(Cause.DATE, "Is as late as possible.")
        if self._with_leave.isdisjoint(activity.demands):
            return self._reason_for(node, bool(activity.progress))
        return self._reason_with_leave(row, node, bool(activity.progress))

    def _reason_with_leave(self, row: int, node: int, started: bool) -> Reason:
        """For a row whose people take leave, which may add to its wait."""
        if self._is_set_by_finish(node):
            return self._reason_for(node, started, self._schedule.resumes(row))
        reason = self._reason_for(node, started)
        since = self._free_since(row, node, reason)
        if not (wait := self._wait_for_leave(row, since)):
            return reason
        reason = self._reason_for(node, started, since)
        more = "and then" if reason.text.startswith("Waits") else "but has to wait"
        return replace(reason, text=f"{reason.text.removesuffix('.')}, {more} {wait}.")

    def _reason_for(self, node: int, started: bool, since: Minutes | None = None) -> Reason:
        """Links that allow a start before `since` are not given as the reason."""
        start = self._times.starts[node]
        ready = place(self._problem, self._times._replace(overridden={}), node)[0]
        if ready < start:
            return self._resource_reason(node, ready)
        floor = self._tight_floor(node, start)
        if not (floor and floor.what == OWN_PIN) and (
            tight := list(self._tight_links(node, start, since))
        ):
            before, link = min(tight, key=lambda pair: self._float(pair[0]))
            return self._link_reason(link, before, started)
        return self._date_reason(floor, started)

    @cached_property
    def _with_leave(self) -> set[str]:
        return {each.name for each in self._project.resources if each.leave}

    def _is_set_by_finish(self, node: int) -> bool:
        arrows, floor = self._problem.arrows_into[node], self._nodes[node].finish_floor
        bounds = [self._asks(each) for each in arrows if each.to_finish]
        bounds += [self._mapping.axis.period_at(floor.instant)] if floor else []
        return any(self._start_for(node, each, True) >= self._times.starts[node] for each in bounds)

    def _free_since(self, row: int, node: int, reason: Reason) -> Minutes:
        """The instant from which nothing but working time keeps a row from starting."""
        schedule, floor, own = self._schedule, self._nodes[node].floor, self._schedule.calendar(row)
        arrows = self._problem.arrows_into[node]
        bounds = [self._instant_asked(each) for each in arrows if not each.to_finish]
        if reason.cause is Cause.RESOURCE:
            bounds.append(own.closing(own.position(schedule.node_instants[0][node])))
            bounds += [schedule.instants[1][each] for each in reason.rows[:1]]
        return max([floor.instant if floor else self._project.clock.start, *bounds])

    def _instant_asked(self, arrow: Arrow) -> Minutes:
        evening = arrow.from_finish or arrow.lag > 0
        return self._mapping.axis.instant(self._asks(arrow), evening=evening)

    def _wait_for_leave(self, row: int, since: Minutes) -> str:
        """Such as "2 days for the leave of Ann"; empty if leave does not delay a row's start."""
        project, calendars = self._project, self._mapping.calendars
        activity, start = project.activities[row], self._schedule.resumes(row)
        if start is None or since >= start or self._schedule.calendar(row).between(since, start):
            return ""
        people = [each for each in project.resources if each.name in activity.demands]
        usual = [calendars.usual(each.calendar or activity.calendar) for each in people]
        together = WorkTime.all_of(
            usual + [calendars.usual(activity.calendar)] * bool(activity.calendar)
        )
        lost = together.between(since, start)
        theirs = (
            WorkTime.all_of([together, calendars.of_resource(each, activity.calendar)])
            for each in people
        )
        away = [
            each.name
            for each, own in zip(people, theirs, strict=True)
            if own.between(since, start) < lost
        ]
        days = show_days(Fraction(lost, project.hours_of(activity.calendar).day_minutes))
        return f"{days} for the leave of {_listed(away)}" if away else ""

    def pauses(self, row: int) -> str:
        """A sentence on the days off for which a row's remaining work pauses; empty if none."""
        project, activity, calendars = (
            self._project,
            self._project.activities[row],
            self._mapping.calendars,
        )
        start, finish = self._schedule.resumes(row), self._schedule.instants[1][row]
        if start is None:
            return ""
        usual, own = calendars.usual(activity.calendar), self._schedule.calendar(row)
        lost = usual.between(start, finish) - WorkTime.all_of([usual, own]).between(start, finish)
        away = [
            each.name
            for each in project.resources
            if lost
            and each.name in activity.demands
            and WorkTime.all_of([usual, calendars.of_resource(each, activity.calendar)]).between(
                start, finish
            )
            < usual.between(start, finish)
        ]
        days = show_days(Fraction(lost, project.hours_of(activity.calendar).day_minutes))
        return (
            f"Pauses {days} while {_listed(away)} {'is' if len(away) == 1 else 'are'} not working."
            if away
            else ""
        )

    @cached_property
    def along_chain(self) -> dict[int, Reason]:
        """The reason for each row of the chain, from the last back to the first."""
        row = self._schedule.last_row
        reasons: dict[int, Reason] = {}
        while row is not None and row not in reasons:
            reasons[row] = self.of(row)
            row = next(iter(reasons[row].rows), None)
        return reasons

    @cached_property
    def chain(self) -> list[int]:
        """Rows from the first to the last, each of which holds up the next."""
        return list(self.along_chain)[::-1]

    @cached_property
    def steps(self) -> list[tuple[int, int, Cause]]:
        """Each pair of neighbours in the chain, and what ties them."""
        return [(before, row, self.along_chain[row].cause) for before, row in pairwise(self.chain)]

    def _title(self, row: int) -> str:
        return self._namesakes.title(self._project.activities[row])

    def _row(self, node: int) -> int:
        return self._project.rows[self._nodes[node].id]

    def _float(self, row: int) -> Fraction | int:
        return self._floats[row] if self._floats else 0

    def _start_for(self, node: int, time: int, on_finish: bool) -> int:
        """The start that a node would get from just one bound on its start or its finish."""
        calendar, duration = self._problem.calendar(node), self._problem.activities[node].duration
        if duration:
            return calendar.opening(calendar.position(time) - duration * on_finish)
        return land(calendar, self._problem.details.get(node, ORDINARY).landing, time)

    def _tight_floor(self, node: int, start: int) -> Floor | None:
        """The date, or the link from an actual date, that gives a node this start."""
        own, at = self._nodes[node], self._mapping.axis.period_at
        floors = ((own.floor, False), (own.finish_floor, True))
        return next(
            (
                f
                for f, on_finish in floors
                if f and self._start_for(node, at(f.instant), on_finish) >= start
            ),
            None,
        )

    @cached_property
    def _links_into(self) -> list[list[Link | None]]:
        """The project's link for each of the problem's `arrows_into`."""
        links: list[list[Link | None]] = [[] for _ in self._nodes]
        for edge in self._mapping.network.edges:
            links[edge.successor].append(edge.link)
        return links

    def _asks(self, arrow: Arrow) -> int:
        return allowed_by(
            arrow,
            (self._times.finishes if arrow.from_finish else self._times.starts)[arrow.predecessor],
        )

    def _tight_links(
        self, node: int, start: int, since: Minutes | None = None
    ) -> Iterator[tuple[int, Link | None]]:
        """The links that give a node this start, each with the row that it comes from."""
        for arrow, link in zip(
            self._problem.arrows_into[node], self._links_into[node], strict=True
        ):
            if self._start_for(node, self._asks(arrow), arrow.to_finish) != start:
                continue
            if since is not None and self._instant_asked(arrow) < since:
                continue
            before = arrow.predecessor
            if self._nodes[before].id not in self._project.summaries:
                yield self._row(before), link
                continue
            time = self._times.starts[before]
            yield from ((row, link or inner) for row, inner in self._tight_links(before, time))
            if (floor := self._tight_floor(before, time)) and floor.link:
                yield self._project.rows[floor.link.predecessor], floor.link

    def _link_reason(self, link: Link | None, before: int, started: bool) -> Reason:
        title, driving = self._title(before), link
        link = link or Link("", "")
        own = "Finishes" if link.type[1] == "F" else "Goes on" if started else "Starts"
        other = "finishes" if link.type[0] == "F" else "starts"
        amount = (
            f"{show_number(abs(link.lag) * 100)}% of its predecessor's duration"
            if link.percent
            else show_days(abs(link.lag))
        )
        if link.calendar == ELAPSED and not link.percent:
            amount = amount.replace("day", "elapsed day")
        when = f"{amount} {'after' if link.lag > 0 else 'before'}" if link.lag else "when"
        text = f"{own} {when} {title} {other}."
        return Reason(Cause.LINK, text, f"its link from {title}", (before,), link=driving)

    def _date_reason(self, floor: Floor | None, started: bool) -> Reason:
        if floor is None:
            return Reason(Cause.DATE, "Keeps its date against its links.", "its links")
        if floor.link:
            return self._link_reason(
                floor.link, self._project.rows[floor.link.predecessor], started
            )
        text = {
            PROJECT_START: "Starts with the project.",
            STATUS_DATE: "Goes on from the status date."
            if started
            else "Is planned from the status date.",
            OWN_PIN: "Is pinned to its start.",
            OWN_PRIORITY: "Is not levelled, because of its priority.",
        }.get(floor.what, f"{'Goes on after' if started else 'Waits for'} {floor.what}.")
        return Reason(Cause.DATE, text, floor.what)

    @cached_property
    def _uses(self) -> list[NDArray[np.int64]]:
        """For each of the problem's resources: its users' nodes, units, starts and finishes."""
        problem, uses = self._problem, [list[tuple[int, ...]]() for _ in self._problem.resources]
        for node in self._mapping.index.values():
            calendar = problem.calendar(node)
            position = calendar.position(self._times.starts[node])
            for resource, units, delay, length in problem.pieces(node):
                uses[resource].append(
                    (
                        node,
                        units,
                        calendar.opening(position + delay),
                        calendar.closing(position + delay + length),
                    )
                )
        return [np.array(each, np.int64).reshape(-1, 4).T.copy() for each in uses]

    def _resource_reason(self, node: int, ready: int) -> Reason:
        """A period earlier each demand would need only one period more, so that must lack room."""
        problem, calendar, start = (
            self._problem,
            self._problem.calendar(node),
            self._times.starts[node],
        )
        waits, reasons = (
            f"Waits {show_days(self._mapping.days_of(node, calendar.between(ready, start)))} for",
            [],
        )
        for resource, needed, delay, _ in problem.pieces(node):
            period = calendar.opening(calendar.position(start) + delay - 1)
            nodes, units, starts, finishes = self._uses[resource]
            under_way = (starts <= period) & (finishes > period) & (nodes != node)
            pairs = zip(nodes[under_way].tolist(), units[under_way].tolist(), strict=True)
            busy = {
                other: taken
                for other, taken in pairs
                if problem.calendar(other).next_work(period) == period
            }
            capacity, name = (
                capacity_at(problem.resources[resource], period),
                problem.resources[resource].name,
            )
            if needed > capacity:
                because = f"{name}, of which there is too little until then"
                reasons.append(Reason(Cause.RESOURCE, f"{waits} {because}.", because, (), name))
            elif sum(busy.values()) + needed > capacity:
                first = sorted(
                    busy,
                    key=lambda each: (self._times.finishes[each], self._float(self._row(each))),
                )
                holders = tuple(map(self._row, first))
                because = f"{name}, in use by {_listed(list(map(self._title, holders)))}"
                reasons.append(
                    Reason(Cause.RESOURCE, f"{waits} {because}.", because, holders, name)
                )
        idle = Reason(Cause.DATE, "Could start earlier. Solve to see if that helps.")
        return min(
            reasons,
            key=lambda reason: [self._float(each) for each in reason.rows[:1]],
            default=idle,
        )


def _listed(names: list[str]) -> str:
    """Such as "Ann, Bob, Cy and 2 more"."""
    shown = names[:_MOST_NAMED] + [f"{len(names) - _MOST_NAMED} more"] * (len(names) > _MOST_NAMED)
    return " and ".join(filter(None, (", ".join(shown[:-1]), shown[-1])))
