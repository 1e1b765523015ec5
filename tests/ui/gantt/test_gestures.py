from fractions import Fraction

from dcs_desktop.model.calendar import ELAPSED, Moment
from dcs_desktop.model.project import Link, Split
from tests.ui.gantt.sites import Gantt, ann, evening, instant, job, morning, plan

LONG = job(9, 15)
"""Keeps the axis at a scale of days."""


def test_a_bar_snaps_to_the_days_of_its_own_calendar(user):
    gantt = Gantt(user, plan(job(1, 2), job(2, 2, calendar="Seven days"), LONG))
    for line in (0, 1):
        gantt.drag(gantt.point(line, 1), gantt.point(line, 7))
    assert (user.project["1"].pin, user.project["2"].pin) == (morning(8), morning(7))
    assert not user.document.analysis.misses


def test_a_night_shift_is_pinned_to_the_start_of_a_night(user):
    gantt = Gantt(user, plan(job(1, 2, calendar="Nights"), LONG))
    gantt.drag(gantt.point(0, 2, 3), gantt.point(0, 4, 7))
    assert user.document.schedule.instants[0][0] == instant(3, 22)
    assert not user.document.analysis.misses


def test_a_bar_is_not_pinned_into_leave(user):
    gantt = Gantt(user, plan(job(1, 1, "Ann"), LONG, resources=(ann(8, 10),)))
    gantt.drag(gantt.point(0, 1), gantt.point(0, 10))
    assert user.project["1"].pin == morning(11)


def test_zoomed_in_drags_snap_to_hours(user):
    gantt = Gantt(user, plan(job(1, 1), LONG))
    gantt.zoom_to(360, 1)
    gantt.drag(gantt.point(0, 1, 17), gantt.point(0, 1, 11.2))
    assert user.column("duration")[0] == "3h"
    gantt.drag(gantt.point(0, 1, 9), gantt.point(0, 1, 15.2))
    assert user.project["1"].pin == Moment(morning(1).day, 14 * 60)


def test_an_elapsed_duration_stays_elapsed(user):
    project = plan(job(1, 3), job(2, 1, calendar=ELAPSED), LONG, links=(Link("1", "2"),))
    gantt = Gantt(user, project)
    gantt.drag(gantt.point(1, 4, 17), gantt.point(1, 8, 9))
    assert (user.project["2"].duration, user.project["2"].calendar) == (4, ELAPSED)


def test_leave_and_splits_do_not_count_towards_a_dragged_duration(user):
    split = job(2, 2, splits=(Split(Fraction(1), Fraction(2)),))
    gantt = Gantt(user, plan(job(1, 1, "Ann"), split, LONG, resources=(ann(3, 4),)))
    gantt.drag(gantt.point(0, 1, 17), gantt.point(0, 8, 17))
    gantt.drag(gantt.point(1, 4, 17), gantt.point(1, 8, 17))
    assert user.column("duration")[:2] == ["4d", "4d"]


def test_a_dragged_bar_gives_up_its_pinned_finish(user):
    gantt = Gantt(user, plan(job(1, 2, pinned_finish=evening(4)), LONG))
    gantt.drag(gantt.point(0, 3), gantt.point(0, 9))
    assert (user.project["1"].pin, user.project["1"].pinned_finish) == (morning(9), None)


def test_work_that_is_as_late_as_possible_can_be_dragged_earlier_up_to_its_links(user):
    late = job(2, 2, as_late_as_possible=True)
    gantt = Gantt(user, plan(job(1, 2), late, LONG, links=(Link("1", "2"),)))
    gantt.drag(gantt.point(1, 18), gantt.point(1, 1))
    assert user.project["2"].pin == morning(3)
