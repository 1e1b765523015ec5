"""The Risk tab, the criticality in the sheet, and Make it safer."""

from dataclasses import replace
from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from dcs_desktop.editing import edits, risk_edits
from dcs_desktop.sheet.results import CRITICALITY
from dcs_desktop.ui.dialogs.risk.events import RiskEventsDialog
from dcs_desktop.ui.dialogs.risk.ranges import RangeDialog
from dcs_desktop.ui.gantt.rows import Symbol
from dcs_desktop.ui.reports.print_dialog import PrintDialog
from dcs_desktop.ui.reports.risk import drawing, study
from solver import Params
from tests.analysis.risk.support import SHAKY
from tests.support import BRIEF


@pytest.fixture
def risk(user):
    user.load(SHAKY)
    user.press("Ctrl+Shift+R")
    settle(user)
    return user.views.risk


def settle(user):
    user.qtbot.waitUntil(lambda: user.views.risk.study.is_complete, timeout=300_000)


def p80(risk):
    return round(risk.study.outlook.percentile(80).days)


def criticality(user):
    model = user.views.activities.model()
    column = model.column_of(CRITICALITY)
    return column and [model.text(row, column) for row in range(model.count())]


def test_nothing_is_shown_or_run_until_it_is_asked_for(user):
    user.load(SHAKY)
    user.qtbot.wait(150)
    views = user.views
    assert not views.editors.isTabVisible(views.editors.indexOf(views.risk))
    assert (views.risk.study.outlook, criticality(user)) == (None, None)


def test_a_project_without_ranges_is_asked_for_them(user):
    user.load("Id,Name,Duration\nA,Dig,10")
    user.press("Ctrl+Shift+R")
    risk = user.views.risk
    assert "Nothing is uncertain yet" in risk.placeholder.text()
    assert risk.report() is None
    risk.ranges.click()
    risk.findChild(RangeDialog).accept()
    settle(user)
    assert risk.summary.text().startswith("80% likely within 10.9 days; the plan's 10 days has")
    user.window.commands["risk_events"].trigger()
    assert user.window.findChild(RiskEventsDialog).isVisible()


def test_it_shows_the_chances_the_drivers_and_the_criticality(user, risk):
    assert risk.summary.text() == (
        "80% likely within 21 days; the plan's 13 days holds in none of the runs."
    )
    assert sum(risk.spread.chart.bars) == pytest.approx(1)
    assert [(each.label, round(each.share)) for each in risk.tornado.chart.bars] == [("Shaky", 1)]
    assert criticality(user) == ["100%", "0%", "100%", "100%"]
    bars = user.views.gantt.bars
    picture = bars.drawing(user.document.analysis)
    bars.drawing = lambda _: picture
    bars.grab()
    assert Symbol.CRITICALITY in picture.symbols
    risk.handovers.copy()
    assert "Crew\tReady steady\tReady shaky" in QApplication.clipboard().text()


def test_the_charts_answer_the_pointer(user, risk):
    plot = drawing.plot_area(risk.spread.area, risk.spread.font())
    assert risk.spread.tip_at(plot.center().toPoint()).startswith(("48%", "49%", "50%"))
    user.click(QPoint(20, round(1.7 * drawing.line_height(risk.font()))), risk.tornado)
    assert user.document.selection.ids == {"D"}


def test_it_follows_edits_and_forgets_another_project(user, risk):
    user.document.enter("Type", [("D", "pessimistic", "29")])
    assert risk.report() is None
    assert criticality(user) == [""] * 4
    settle(user)
    assert p80(risk) == 29
    risk.together.setValue(40)
    assert user.project.correlation == Fraction(2, 5)
    user.document.history.undo()
    assert risk.together.value() == 0
    user.document.edit("Clear", lambda project: risk_edits.clear_range(project, "D"))
    assert risk.placeholder.isVisible()
    user.load(SHAKY)
    assert (risk.study.outlook, criticality(user)) == (None, None)


def test_make_it_safer_is_one_edit(user, risk):
    user.document.set_params(replace(BRIEF, schedules=100))
    risk.safer.click()
    user.qtbot.waitUntil(risk.apply_button.isVisible, timeout=60_000)
    assert "brings P80 from 21 days to 19 days" in risk.remark.text()
    assert user.document.schedule.makespan == 13
    risk.apply_button.click()
    settle(user)
    assert (user.document.schedule.makespan, p80(risk), user.document.history.count()) == (
        15,
        19,
        1,
    )
    user.document.history.undo()
    settle(user)
    assert (user.document.schedule.makespan, p80(risk), user.project.handovers) == (13, 21, ())


def test_stop_offers_the_best_so_far_and_an_edit_drops_the_search(user, risk):
    user.document.set_params(Params())
    risk.safer.click()
    assert not user.window.commands["solve"].isEnabled()
    user.qtbot.waitUntil(lambda: risk.study.offer.tried > 50, timeout=60_000)
    user.window.commands["stop"].trigger()
    user.qtbot.waitUntil(risk.apply_button.isVisible, timeout=60_000)
    risk.safer.click()
    user.document.edit("Delete", lambda project: edits.remove(project, {"B"}))
    assert (risk.study.offer, user.window.commands["solve"].isEnabled()) == (None, True)
    settle(user)
    assert len(criticality(user)) == 3


def test_it_prints_its_own_page(user, risk):
    risk.print.click()
    assert user.window.findChild(PrintDialog).options.setup.report.heading == "Schedule risk"


def test_a_failure_is_reported(user, risk, errors, monkeypatch):
    monkeypatch.setattr(study, "simulate", lambda *_, **__: 1 / 0)
    risk.together.setValue(10)
    user.qtbot.waitUntil(lambda: bool(errors))
    assert "division by zero" in str(errors.pop())


def test_the_new_column_selects_nothing_in_the_sheet(user):
    user.load(SHAKY)
    user.views.activities.go_to(0, 0)
    user.document.selection.select(())
    user.press("Ctrl+Shift+R")
    settle(user)
    assert (user.views.activities.selected_rows(), user.document.selection.ids) == ([], set())
