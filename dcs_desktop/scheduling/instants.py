"""The exact instants of a schedule's starts and finishes.

On the solver's axis Friday's close and Monday's opening are one point. Work starts at the later
and finishes at the earlier, but a milestone lies wherever its links and dates put it.
"""

from __future__ import annotations

from collections.abc import Iterator

from dcs_desktop.model.calendar import Minutes
from dcs_desktop.model.rules import HeldFinish
from dcs_desktop.scheduling.nodes import PROJECT_START, Node
from dcs_desktop.scheduling.to_problem import ProblemMapping
from solver.detailed import Arrow, Landing
from solver.passes import Timetable, allowed_by
from solver.problem import link_order


def mornings(mapping: ProblemMapping, times: Timetable) -> set[int]:
    """The milestones that belong to the work that follows, because a start or a morning sets them.

    The others belong to the work that has just ended.
    """
    nodes, problem, found = mapping.network.nodes, mapping.detailed, set[int]()
    for index in link_order(problem):
        node, point = nodes[index], times.starts[index]
        if node.minutes:
            continue
        floor = node.floor
        if floor and floor.instant >= mapping.axis.instant(point, evening=True) and floor.what:
            opens = not floor.evening and floor.what != PROJECT_START
        else:
            opens = any(
                _leaves_a_morning(mapping, each, found)
                and allowed_by(each, times.starts[each.predecessor]) == point
                for each in problem.arrows_into[index]
            )
        if opens or node.landing == Landing.OPENING:
            found.add(index)
    return found


def _leaves_a_morning(mapping: ProblemMapping, arrow: Arrow, found: set[int]) -> bool:
    takes_time = mapping.network.nodes[arrow.predecessor].minutes
    return not arrow.from_finish if takes_time else arrow.predecessor in found


def node_instants(mapping: ProblemMapping, times: Timetable) -> tuple[list[Minutes], list[Minutes]]:
    """Each node's start and finish."""
    axis, nodes = mapping.axis, mapping.network.nodes
    starts, finishes = axis.instants(times.starts), axis.instants(times.finishes, evening=True)
    by_work = mapping.project.rules.held_finish == HeldFinish.LAST_WORK
    opening = mornings(mapping, times)

    def asked_by_links(index: int, latest: Minutes) -> Iterator[Minutes]:
        """The instants that the links which set a node's finish ask for, up to `latest`."""
        for arrow in mapping.detailed.arrows_into[index]:
            before, sets_finish = arrow.predecessor, arrow.to_finish or not nodes[index].minutes
            time = (times.finishes if arrow.from_finish else times.starts)[before]
            if not sets_finish or allowed_by(arrow, time) != times.finishes[index]:
                continue
            leads_to_a_start = arrow.lag < 0 and not arrow.to_finish
            if not arrow.lag:
                yield (finishes if arrow.from_finish else starts)[before]
            elif _leaves_a_morning(mapping, arrow, opening) if by_work else leads_to_a_start:
                yield latest

    for index in link_order(mapping.detailed):
        node = nodes[index]
        if not (node.minutes and by_work):
            # It lies somewhere in the stretch that is one point on the axis.
            earliest, latest = finishes[index], axis.instant(times.finishes[index])
            asked = max([earliest, *_bounds(node, list(asked_by_links(index, latest)))])
            finishes[index] = min(latest, _landed(mapping, node, min(latest, asked)))
            starts[index] = starts[index] if node.minutes else finishes[index]
    return starts, finishes


def _bounds(node: Node, linked: list[Minutes]) -> list[Minutes]:
    """The instants before which a node cannot finish: its dates', and its links' if they count."""
    if node.cap is not None:
        linked = [] if node.minutes else [min(each, node.cap) for each in linked]
    floors = node.finish_floor, None if node.minutes else node.floor
    counted = [min(linked)] if node.first_of and linked else linked
    return [*counted, *(each.instant for each in floors if each)]


def _landed(mapping: ProblemMapping, node: Node, instant: Minutes) -> Minutes:
    calendar = mapping.calendars.times[node.calendar]
    moves = node.landing == Landing.OPENING or (
        node.landing == Landing.WORKING and calendar.last_work(instant) != instant
    )
    return calendar.next_work(instant) if moves else instant
