"""Every float is true to its definition: so far an activity can slip, and no further."""

from dataclasses import replace

import pytest

from dcs_desktop.analysis.floats import driving_arrows
from dcs_desktop.analysis.handovers import FIXED
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.scheduling.solving import find_schedule
from dcs_desktop.scheduling.to_problem import to_problem
from solver import check, passes
from solver.detailed import ORDINARY
from solver.problem import link_order
from tests.scheduling.random_projects import random_project
from tests.support import BRIEF


def analyses(count, **options):
    for seed in range(count):
        yield (
            seed,
            Analysis(
                find_schedule(
                    to_problem(random_project(seed, **options)), replace(BRIEF, schedules=40)
                )
            ),
        )


def slipped(problem, times, index, periods):
    """The first start that lies so many working periods after the scheduled one."""
    calendar, start = problem.calendar(index), times.starts[index]
    position = calendar.position(start) + periods
    if problem.activities[index].duration:
        return calendar.opening(position)
    return passes.land(
        calendar,
        problem.details.get(index, ORDINARY).landing,
        max(start, calendar.closing(position)),
    )


def keeps_dates(problem, before, after):
    """Whether the finish stays, and no limit is missed by more than it was."""
    return max(after.finishes) <= max(before.finishes) and all(
        (after.finishes if k.on_finish else after.starts)[k.activity]
        <= max(k.time, (before.finishes if k.on_finish else before.starts)[k.activity])
        for k in problem.limits
    )


def can_slip_alone(schedule, index, periods):
    problem, times, count = (
        schedule.mapping.detailed,
        schedule.times,
        schedule.mapping.network.count,
    )
    starts = [*times.starts[:count], *[None] * (len(times.starts) - count)]
    starts[index] = slipped(problem, times, index, periods)
    after = passes.forward_pass(problem, starts)
    still = all(
        after.finishes[each] == times.finishes[each] for each in range(count) if each != index
    )
    return still and not check(problem, after.starts) and keeps_dates(problem, times, after)


def pushed(schedule, handovers, index, periods):
    """The schedule in which all others follow by links and handovers; None if that moves a date."""
    problem, times = schedule.mapping.detailed, schedule.times
    floors, arrows = list(times.starts), driving_arrows(problem, times)
    floors[index] = slipped(problem, times, index, periods)
    driven = replace(problem)
    vars(driven)["arrows_into"] = arrows
    while True:
        after = passes.Timetable(list(floors), list(floors), {})
        for each in link_order(problem):
            start = max(floors[each], passes.place(driven, after, each)[0])
            after.starts[each], after.finishes[each] = passes.place(driven, after, each, start)
        if not keeps_dates(problem, times, after):
            return None
        raised = list(after.starts)
        for giver, given_at, taker, taken_at in handovers:
            calendar = problem.calendar(giver)
            given = calendar.closing(calendar.position(after.starts[giver]) + given_at)
            if taker == FIXED and given > taken_at:
                return None
            if taker != FIXED:
                calendar = problem.calendar(taker)
                raised[taker] = max(
                    raised[taker], calendar.opening(calendar.position(given) - taken_at)
                )
        if raised == after.starts:
            return after
        floors = raised


@pytest.mark.parametrize("coarse", [False, True])
def test_free_float_is_how_far_an_activity_can_slip_alone(coarse):
    found = set()
    for seed, analysis in analyses(250, coarse=coarse):
        schedule = analysis.schedule
        for index in schedule.mapping.index.values():
            free = analysis.node_floats.free[index]
            assert all(can_slip_alone(schedule, index, each) for each in {free // 2, free}), (
                seed,
                index,
            )
            # Where a date is missed anyway, float counts up to that date and not to the miss.
            if not analysis.misses:
                assert not can_slip_alone(schedule, index, free + 1), (seed, index)
            found.add(bool(free))
    assert found == {False, True}


@pytest.mark.parametrize("coarse", [False, True])
def test_total_float_is_how_far_it_can_slip_alone_or_pushing_others(coarse):
    signs = set()
    for seed, analysis in analyses(250, coarse=coarse):
        schedule, (totals, frees, handovers) = analysis.schedule, analysis.node_floats
        for index in schedule.mapping.index.values():
            total = totals[index]
            signs.add((total > frees[index]) - (total < 0))
            if total < 0:
                assert analysis.misses, (seed, index)
                continue
            if total > frees[index]:
                after = pushed(schedule, handovers, index, total)
                assert after, (seed, index)
                assert check(schedule.mapping.detailed, after.starts) == [], (seed, index)
            if not analysis.misses:
                assert pushed(schedule, handovers, index, total + 1) is None, (seed, index)
    assert signs == {-1, 0, 1}


def test_what_misses_a_date_has_at_most_that_much_negative_float():
    missed = 0
    for seed, analysis in analyses(200):
        schedule = analysis.schedule
        for miss in analysis.misses:
            if schedule.project.activities[miss.row].id in schedule.mapping.index:
                assert analysis.floats[miss.row] <= 0, seed
                missed += analysis.floats[miss.row] == -miss.days
    assert missed > 50
