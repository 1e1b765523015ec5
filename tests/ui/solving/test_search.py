import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCommandLinkButton, QRadioButton, QToolButton

from dcs_desktop.assets import EXAMPLES
from dcs_desktop.formats.registry import read_file
from dcs_desktop.ui.document import scheduler
from dcs_desktop.ui.solving import warmup
from solver import Params, check
from tests.support import TABLES

LEFT, CTRL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier


@pytest.fixture(autouse=True)
def _no_prover(monkeypatch):
    """It would end the examples' searches before they can be stopped."""
    monkeypatch.setattr("solver.search.run.MOST_ACTIVITIES", 0)


def click(qtbot, window, kind, text):
    button = next(b for b in window.findChildren(kind) if text in b.text() + b.accessibleName())
    button.click() if kind is QRadioButton else qtbot.mouseClick(button, LEFT)


def solve_until_stopped(qtbot, window):
    click(qtbot, window, QRadioButton, "Until stopped")
    qtbot.keyClick(window, Qt.Key.Key_F5)
    qtbot.waitUntil(lambda: len(window.views.convergence.points) > 3, timeout=30_000)


def test_open_solve_stop_export(qtbot, window, pick, tmp_path, errors):
    document = window.document
    pick(EXAMPLES["Community library"])
    qtbot.keyClick(window, Qt.Key.Key_O, CTRL)
    first, before = document.schedule, window.views.gantt.grab().toImage()
    solve_until_stopped(qtbot, window)
    qtbot.waitUntil(lambda: document.schedule.makespan < first.makespan, timeout=30_000)
    assert window.search.running
    assert window.views.gantt.grab().toImage() != before
    assert window.views.convergence.priority_rule.value() == first.makespan

    with qtbot.waitSignal(window.search.ended):
        qtbot.keyClick(window, Qt.Key.Key_Escape)
    best = document.schedule
    assert check(best.mapping.problem, best.result.starts) == []
    assert "shorter than priority-rule levelling" in window.status.headline.text()

    pick(tmp_path / "out.csv")
    qtbot.keyClick(window, Qt.Key.Key_E, CTRL)
    assert read_file(tmp_path / "out.csv").project.links == document.project.links
    assert f"Opening day,0,36;37;39,,{best.finish_date}" in (tmp_path / "out.csv").read_text(
        "utf-8"
    )
    assert errors == []


def test_an_example_is_offered_and_every_chart_shows_its_optimum(qtbot, window):
    click(qtbot, window, QCommandLinkButton, "Worked example")
    window.document.set_params(Params(schedules=20_000, seed=1))
    with qtbot.waitSignal(window.search.ended, timeout=30_000):
        window.commands["solve"].trigger()
    assert window.status.headline.text().startswith("44 days")
    window.views.charts.setCurrentWidget(window.views.resource_chart)
    window.views.resource_chart.grab()
    row, box = window.views.resource_chart.chart.drawn[0]
    qtbot.mouseClick(window.views.resource_chart.chart.viewport(), LEFT, pos=box.center().toPoint())
    assert window.document.selection.ids == {str(row + 1)}
    window.views.charts.setCurrentWidget(window.views.activity_list)
    model = window.views.activity_list.model()
    listed = [model.index(place, 0).data() for place in range(model.rowCount())]
    assert listed == list(window.document.schedule.starts)


def test_closing_mid_run_ends_the_worker(qtbot, window):
    window.files.open_example("Community library")
    solve_until_stopped(qtbot, window)
    assert window.close()
    assert not window.search.running


def test_opening_mid_run_shows_nothing_of_the_old_search(qtbot, window):
    window.files.open_example("Community library")
    solve_until_stopped(qtbot, window)
    window.files.open(TABLES / "plain.csv")
    qtbot.wait(150)
    assert len(window.document.schedule.starts) == 6
    assert window.views.convergence.points == []


def test_a_worker_error_becomes_a_message(qtbot, window, monkeypatch, errors):
    window.files.open(TABLES / "plain.csv")
    monkeypatch.setattr("dcs_desktop.ui.solving.search.search", lambda *_: 1 / 0)
    with qtbot.waitSignal(window.search.ended):
        window.commands["solve"].trigger()
    assert "division by zero" in errors[0]
    assert window.commands["solve"].isEnabled()


def test_a_bad_file_leaves_the_open_project_alone(window, errors):
    window.files.open(TABLES / "plain.csv")
    project = window.document.project
    window.files.open(TABLES / "all-zero-bytes.csv")
    assert window.document.project is project
    assert "all-zero-bytes.csv" in errors[0]


def test_solve_waits_for_a_solver_that_is_not_ready(qtbot, cold_window):
    window = cold_window
    window.files.open(TABLES / "plain.csv")
    window.document.set_params(Params(schedules=100))
    window.commands["solve"].trigger()
    assert window.search.running
    assert window.document.schedule is None
    with qtbot.waitSignal(window.search.ended):
        window.warmup.start()
    assert window.document.schedule.makespan == 15


def test_parameters_reach_the_search_and_reset(qtbot, window):
    window.files.open(TABLES / "plain.csv")
    panel, document = window.views.parameters, window.document
    qtbot.mouseClick(panel.disclosure, LEFT)
    for name, text in (("nests", "25"), ("schedules", "900"), ("seed", "0")):
        panel.boxes[name].selectAll()
        qtbot.keyClicks(panel.boxes[name], text + "\r")
    assert document.params == Params(nests=25, schedules=900, seed=0)
    click(qtbot, window, QToolButton, "Reset Nests")
    click(qtbot, window, QRadioButton, "Quick")
    assert document.params == replace(Params(seed=0), seconds=1)


def test_only_the_kernels_that_the_project_needs_are_compiled(qtbot, cold_window, monkeypatch):
    window, compiled, asked = cold_window, threading.Event(), []

    def load(name, _):
        asked.append(name)
        return name == "ordinary" or compiled.wait(60)

    for module in (warmup, scheduler):
        monkeypatch.setattr(module, "is_filled", lambda name: name == "ordinary")
    monkeypatch.setattr(warmup, "load_unless_stopped", load)
    window.files.open(TABLES / "plain.csv")
    with qtbot.waitSignal(window.warmup.ready):
        window.warmup.start()
    assert (window.document.schedule.makespan, window.status.news.text()) == (15, "")
    assert asked == ["ordinary"]
    window.files.open_example("Bridge deck")
    assert window.document.schedule.finish_date.year == 2027
    assert window.status.news.text().startswith("Compiling")
    with qtbot.waitSignal(window.warmup.ready):
        compiled.set()
    assert (window.document.scheduler.ready, window.status.news.text()) == (True, "")


def test_a_search_with_calendars_is_plotted_in_days_and_exported_on_its_way(
    qtbot, window, pick, tmp_path, errors
):
    window.files.open_example("Bridge deck")
    solve_until_stopped(qtbot, window)
    pick(tmp_path / "out.csv")
    window.commands["export_csv"].trigger()
    assert (errors, (tmp_path / "out.csv").exists()) == ([], True)
    with qtbot.waitSignal(window.search.ended):
        window.commands["stop"].trigger()
    assert window.views.convergence.points[-1][1] == float(window.document.schedule.makespan)


def test_a_second_search_is_plotted_from_where_the_first_ended(qtbot, window):
    window.files.open_example("Community library")
    document, chart = window.document, window.views.convergence
    document.set_params(Params(schedules=3000, seed=1))
    for _ in range(2):
        before = document.schedule.makespan
        with qtbot.waitSignal(window.search.ended, timeout=30_000):
            window.search.start()
        assert chart.points[0][1] == before
    assert before < chart.priority_rule.value()
