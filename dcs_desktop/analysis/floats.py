"""How far each activity of a valid schedule can slip, with calendars and resources respected."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from dcs_desktop.analysis.handovers import FIXED, Handover, find_handovers, latest_at, tighten_giver
from dcs_desktop.scheduling.usage import Usage, pass_back_in_place
from solver.detailed import ORDINARY, Arrow, DetailedProblem, Limit
from solver.passes import BackwardPass, Timetable
from solver.problem import link_order

_MOST_REVISITS = 200


class Floats(NamedTuple):
    """By activity, in working periods of its own calendar."""

    total: list[int]
    """How far it can slip before the finish moves or a limit is missed; negative if one is.

    It slips alone, or else pushes others along its links and `handovers`, whichever goes further.
    """
    free: list[int]
    """How far it can slip while no other activity moves."""
    handovers: list[Handover]


def find_floats(
    problem: DetailedProblem, times: Timetable, limits: Sequence[Limit], count: int
) -> Floats:
    """`limits` are those that count, and the activities from `count` on are only helpers."""
    usage, end, nodes = (
        Usage(problem, times.starts),
        max(times.finishes, default=0),
        range(len(times.starts)),
    )
    arrows = driving_arrows(problem, times)

    def slack(late: BackwardPass, index: int) -> int:
        return problem.calendar(index).position(late.latest(index)[0]) - usage.positions[index]

    alone = BackwardPass(problem, end, limits)
    for index in reversed(link_order(problem)):
        pass_back_in_place(problem, times, alone, index, count)
    free = [usage.room_after(index, max(0, slack(alone, index))) for index in nodes]
    late = BackwardPass(problem, end, limits).run(arrows)
    handovers = find_handovers(problem, usage, late, arrows, end) if any(usage.users) else []
    if handovers:
        _settle(problem, times, late, arrows, handovers)
    pushing = (slack(late, index) for index in nodes)
    return Floats(
        [each if each < 0 else max(each, own) for each, own in zip(pushing, free, strict=True)],
        free,
        handovers,
    )


def driving_arrows(problem: DetailedProblem, times: Timetable) -> list[Sequence[Arrow]]:
    """The links into each activity. The one that starts a summary is taken to go on doing so."""
    return [
        [min(arrows, key=lambda each: times.starts[each.predecessor])]
        if problem.details.get(index, ORDINARY).first_of
        else arrows
        for index, arrows in enumerate(problem.arrows_into)
    ]


def _settle(
    problem: DetailedProblem,
    times: Timetable,
    late: BackwardPass,
    arrows: Sequence[Sequence[Arrow]],
    handovers: Sequence[Handover],
) -> None:
    """Passes bounds back along links and handovers until none changes. These can form circles."""
    givers: list[list[Handover]] = [[] for _ in arrows]
    for each in handovers:
        if each.taker != FIXED:
            givers[each.taker].append(each)
    queue, visits = (
        sorted((-start, -index) for index, start in enumerate(times.starts)),
        Counter[int](),
    )
    waiting = set(range(len(arrows)))
    while queue:
        index = -heapq.heappop(queue)[1]
        waiting.remove(index)
        visits[index] += 1
        if visits[index] > _MOST_REVISITS:
            # A circle that is slow to settle gets no float. Where a limit is missed it may never.
            late.tighten(index, False, times.starts[index])
        if visits[index] > 2 * _MOST_REVISITS:
            continue
        changed = late.pass_back(index, arrows[index])
        for giver, given_at, _, taken_at in givers[index]:
            if tighten_giver(
                problem, late, giver, given_at, latest_at(problem, late, index, taken_at)
            ):
                changed.append(giver)
        for other in set(changed) - waiting:
            waiting.add(other)
            heapq.heappush(queue, (-times.starts[other], -other))
