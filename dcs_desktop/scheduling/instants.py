"""The exact instants of a schedule's starts and finishes.

On the solver's axis Friday's close and Monday's opening are one point. Work starts at the later
and finishes at the earlier, but a milestone lies wherever its links and dates put it.
"""

from __future__ import annotations

from dcs_desktop.model.calendar import Minutes
from dcs_desktop.model.rules import HeldFinish
from dcs_desktop.scheduling.nodes import PROJECT_START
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
    axis, nodes, problem = mapping.axis, mapping.network.nodes, mapping.detailed
    starts, finishes = axis.instants(times.starts), axis.instants(times.finishes, evening=True)
    by_work = mapping.project.rules.held_finish == HeldFinish.LAST_WORK
    opening = mornings(mapping, times)
    for index in link_order(problem):
        node, point = nodes[index], times.finishes[index]
        if node.minutes and by_work:
            continue
        asked = [
            finishes[index],
            *(
                each.instant
                for each in (node.finish_floor, None if node.minutes else node.floor)
                if each
            ),
        ]
        latest, linked = axis.instant(point), []
        for arrow in problem.arrows_into[index]:
            before = arrow.predecessor
            time = (times.finishes if arrow.from_finish else times.starts)[before]
            if (arrow.to_finish or not node.minutes) and allowed_by(arrow, time) == point:
                instant = (finishes if arrow.from_finish else starts)[before]
                in_the_morning = _leaves_a_morning(mapping, arrow, opening)
                if not arrow.lag:
                    linked.append(instant)
                elif in_the_morning if by_work else arrow.lag < 0 and not arrow.to_finish:
                    linked.append(latest)
        if node.cap is not None:
            linked = [] if node.minutes else [min(each, node.cap) for each in linked]
        instant = min(
            latest, max([*asked, *([min(linked)] if node.first_of and linked else linked)])
        )
        calendar = mapping.calendars.times[node.calendar]
        if node.landing == Landing.OPENING or (
            node.landing == Landing.WORKING and calendar.last_work(instant) != instant
        ):
            instant = min(latest, calendar.next_work(instant))
        finishes[index] = instant
        starts[index] = starts[index] if node.minutes else instant
    return starts, finishes
