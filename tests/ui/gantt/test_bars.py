from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from dcs_desktop.model.calendar import ELAPSED
from dcs_desktop.model.project import CapacityRange, Link, Progress, Resource, Split
from dcs_desktop.ui.gantt.marks import miss_label, pin_heads
from tests.ui.gantt.sites import Gantt, ann, evening, instant, job, morning, plan


def test_an_ordinary_bar_runs_on_over_a_shaded_weekend(user):
    gantt = Gantt(user, plan(job(1, 8), job(2, 1)))
    assert [gantt.bar(0, day) for day in (1, 6, 7, 10, 11)] == [*["critical"] * 4, None]
    assert gantt.x(1, 17) - gantt.x(1, 8) == pytest.approx(gantt.view.zoom.scale)
    assert gantt.pixel(gantt.point(1, 6)) == gantt.colors.shade
    assert gantt.pixel(gantt.point(1, 5)) == gantt.colors.paper


def test_a_bar_is_hollow_during_leave_and_in_a_split(user):
    split = job(2, 2, splits=(Split(Fraction(1), Fraction(2)),))
    gantt = Gantt(user, plan(job(1, 4, "Ann"), split, resources=(ann(3, 3),)))
    assert [gantt.bar(0, day) for day in (2, 3, 4)] == ["critical", "hollow critical", "critical"]
    assert [gantt.bar(1, day) for day in (1, 2, 3, 4)] == ["bar", "hollow bar", "hollow bar", "bar"]


def test_pauses_too_narrow_to_read_are_left_out(user):
    project = plan(job(1, 600, "Ann"), job(2, 600, calendar="Nights"), resources=(ann(3, 3),))
    gantt = Gantt(user, project)
    assert {gantt.bar(line, day)[:4] for line in (0, 1) for day in range(3, 12)} <= {"crit", "bar"}


def test_where_calendars_differ_a_weekend_shows_who_works(user):
    gantt = Gantt(user, plan(job(1, 8), job(2, 8, calendar="Seven days")))
    assert (gantt.bar(0, 6), gantt.bar(1, 6)) == ("hollow critical", "bar")


def test_zoomed_in_to_hours_nights_and_lunch_are_shaded_pauses(user):
    gantt = Gantt(user, plan(job(1, 8), job(2, 1)))
    gantt.zoom_to(480, 2)
    assert gantt.x(2, 20) - gantt.x(2, 19) == pytest.approx(20)
    hours = (6.5, 9.5, 12.5, 16.5, 20.5)
    assert [gantt.bar(0, 2, hour) == "critical" for hour in hours] == [0, 1, 0, 1, 0]
    shaded = [gantt.pixel(gantt.point(1, 2, hour)) == gantt.colors.shade for hour in hours]
    assert shaded == [1, 0, 1, 0, 1]


def test_the_wheel_zooms_on_to_hours_about_the_pointer(user):
    gantt = Gantt(user, plan(job(1, 20)))
    at, control = QPointF(gantt.x(10, 15), 80), Qt.KeyboardModifier.ControlModifier
    for _ in range(16):
        wheel = QWheelEvent(
            at, at, QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, control,
            Qt.ScrollPhase.NoScrollPhase, False,
        )  # fmt: skip
        QApplication.sendEvent(gantt.view.bars.viewport(), wheel)
    assert gantt.view.zoom.time.by_clock
    assert gantt.drawing.timeline.instant_at(at.x()) == pytest.approx(instant(10, 15), abs=30)


def test_done_work_shows_without_a_status_date(user):
    gantt = Gantt(user, plan(job(1, 5, progress=Progress(morning(1), remaining=Fraction(3)))))
    assert [gantt.bar(0, day) for day in (1, 2, 3, 5)] == ["done", "done", "critical", "critical"]


def test_remaining_work_waits_to_resume(user):
    progress = Progress(morning(1), remaining=Fraction(1), resume=morning(5))
    gantt = Gantt(user, plan(job(1, 3, progress=progress), status=morning(3)))
    assert [gantt.bar(0, day) for day in (2, 4, 5)] == ["done", "hollow critical", "critical"]


def test_the_axis_reaches_work_on_a_weekend_before_the_start(user):
    gantt = Gantt(user, plan(job(1, 2, progress=Progress(morning(-8), evening(-7))), job(2, 5)))
    assert gantt.x(-8, 0) > gantt.drawing.timeline.left
    assert [gantt.bar(0, day) for day in (-8, -7, -6)] == ["done", "done", None]


def test_curing_over_a_weekend_is_visible_in_an_undated_project(user):
    project = plan(job(1, 5), job(2, 2, calendar=ELAPSED), links=(Link("1", "2"),), start=None)
    drawing = Gantt(user, project).drawing
    left, right = drawing.timeline.x(drawing.schedule.spans[:, 1])
    assert right - left == pytest.approx(2 * drawing.timeline.scale)


def test_a_missed_pin_stays_at_its_date_is_measured_and_a_click_releases_it(user):
    gantt = Gantt(user, plan(job(1, 3), job(2, 2, pin=morning(3)), links=(Link("1", "2"),)))
    head = gantt.point(1, 3, 8) - QPoint(9, 0)
    assert gantt.pixel(head) == gantt.colors.danger
    assert list(map(miss_label, user.document.analysis.misses)) == ["1 day late"]
    user.click(head, gantt.view.bars.viewport())
    assert user.project["2"].pin is None


def test_a_resource_that_runs_out_is_named_beside_an_outlined_bar(user):
    crane = Resource("Crane", Fraction(0), (CapacityRange(morning(1), evening(2), Fraction(1)),))
    gantt = Gantt(user, plan(job(1, 4, "Crane"), resources=(crane,)))
    assert list(map(miss_label, user.document.analysis.misses)) == ["2 days late for Crane"]
    top = gantt.drawing.top_of(0.5) - gantt.drawing.thickness / 2
    assert gantt.pixel(QPoint(round(gantt.x(1)), int(top))) == gantt.colors.danger


def test_a_pinned_finish_has_its_head_after_the_bar(user):
    gantt = Gantt(user, plan(job(1, 2, pinned_finish=evening(4)), job(2, 8)))
    assert pin_heads(gantt.drawing, 0) == [(pytest.approx(gantt.x(4, 17) + 9), True, False)]
    assert gantt.pixel(gantt.point(0, 4, 17) + QPoint(9, 0)) == gantt.colors.related


def test_each_limit_is_red_only_if_it_is_the_one_that_is_missed(user):
    gantt = Gantt(user, plan(job(1, 4, latest_finish=evening(2), deadline=evening(9)), job(2, 12)))
    tip = QPoint(round(gantt.x(2, 17)), int(gantt.drawing.top_of(0)) + 2)
    assert gantt.pixel(tip) == gantt.colors.danger
    assert gantt.pixel(QPoint(int(gantt.x(9, 17)), gantt.point(0, 9).y())) == gantt.colors.good


def test_each_project_of_a_portfolio_has_its_own_status_line(user):
    rows = job(1, 1, status=morning(4)), job(2, 1, parent="1"), job(3, 1), job(4, 8, parent="3")
    gantt = Gantt(user, plan(*rows, status=morning(2)))

    def has_line(line, day):
        point = QPoint(int(gantt.x(day, 0)), int(gantt.drawing.top_of(line)) + 2)
        return gantt.pixel(point) == gantt.colors.related

    assert [[has_line(line, day) for line in range(4)] for day in (4, 2)] == [
        [1, 1, 0, 0],
        [0, 0, 1, 1],
    ]


def test_painting_asks_for_no_floats_before_the_analysis_is_complete(user):
    late = job(0, 2, pin=morning(1), deadline=evening(1))
    gantt = Gantt(user, plan(late, *(job(n, 1) for n in range(1, 450)), status=morning(2)))
    user.document.scheduler.replan()
    drawing = gantt.drawing
    gantt.view.grab()
    assert not drawing.analysis.complete
    assert "node_floats" not in vars(drawing.analysis)
