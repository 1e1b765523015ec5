import threading
import time

import pytest

from dcs_desktop.scheduling.budgets import total_cost
from dcs_desktop.ui.document import scenario_commands
from solver import Params
from solver.runtime.cache import CHOICES
from solver.search import warmup


@pytest.fixture
def cost(workshop):
    workshop.press("Shift+F8")
    return workshop.views.cost


@pytest.fixture
def curve(workshop, cost):
    """Found to the end."""
    view = cost.tradeoff
    workshop.document.set_params(Params(schedules=50_000, seed=1, threads=1))
    cost.tabs.setCurrentWidget(view)
    workshop.click(view.button.rect().center(), view.button)
    workshop.qtbot.waitUntil(lambda: not view.running, timeout=120_000)
    return view


def figures(user):
    return user.document.schedule.makespan, total_cost(user.document.schedule)


def test_the_total_its_parts_and_the_budgets(workshop, cost):
    assert cost.summary.lines() == [
        ("Total", "8,900"),
        ("Resources", "5,200"),
        ("Crew", "4,400"),
        ("Ann", "800"),
        ("Consumables", "1,000"),
        ("Concrete", "1,000"),
        ("Fixed costs", "1,300"),
        ("Daily cost, 14 days", "1,400"),
        ("Budget", "94% of 9,500"),
        ("Concrete budget", "83% of 12"),
    ]
    point = cost.spending.place_of(3.5, 1000).toPoint()
    assert cost.spending.tip_at(point) == "By 4 Mar 2027: 2,000"


def test_the_daily_cost_and_the_budget_are_typed_in_the_tab(workshop, cost):
    cost.summary.editors["daily_cost"].setFocus()
    workshop.press("Ctrl+A")
    workshop.type("$200\tplenty\n")
    assert "not an amount" in workshop.views.banner.text()
    workshop.press("Esc")
    assert ("Budget", "800 over 9,500") in cost.summary.lines()
    workshop.press("Ctrl+A", "Backspace", "Return")
    assert (workshop.project.daily_cost, workshop.project.budget) == (200, None)


def test_an_empty_project_gets_the_tab_by_the_command(user):
    user.window.commands["cost"].trigger()
    cost = user.views.cost
    assert cost.isVisible()
    assert cost.spending.placeholder
    cost.tabs.setCurrentWidget(cost.tradeoff)
    assert not cost.tradeoff.button.isEnabled()


def test_a_point_is_clicked_and_applied_in_one_step(workshop, curve):
    before, details = workshop.project, curve.details
    assert [(each.days, each.cost) for each in curve.offers][-2:] == [(11, 9100), (14, 8900)]
    workshop.click(curve.plot.place_of(11, 9100).toPoint(), curve.plot.viewport())
    assert details.title.text() == "15 Mar 2027 · 11 days · costs 9,100"
    assert details.gain.text() == "3 days earlier, for 200 more: 66.67 for each day saved."
    assert details.changes.rows.texts(0) == ("Dig", "By hand (4d)", "Hired digger (1d)", "+500")
    assert details.changes.rows.texts(1) == ("Daily cost", "14 days", "11 days", "−300")
    workshop.click(curve.apply_button.rect().center(), curve.apply_button)
    assert figures(workshop) == (11, 9100)
    assert not curve.apply_button.isEnabled()
    workshop.press("Ctrl+Z")
    assert (workshop.project, figures(workshop)) == (before, (14, 8900))
    assert curve.apply_button.isEnabled()


def test_keys_go_from_point_to_point_and_a_rename_is_kept(workshop, curve):
    workshop.press("End", "Left", "Return")
    assert figures(workshop) == (11, 9100)
    workshop.document.enter("Type", [("2", "name", "<b>Excavate")])
    scenario_commands.keep(workshop.document, "Digger")
    workshop.press("Right")
    assert "3 days later, for 200 less" in curve.details.gain.text()
    workshop.press("Return")
    assert figures(workshop) == (14, 8900)
    assert (workshop.project["2"].name, len(workshop.project.scenarios)) == ("<b>Excavate", 1)


@pytest.mark.parametrize("typed", [("2", "duration", "5"), ("2", "mode_locked", "yes")])
def test_an_edit_drops_the_curve(workshop, curve, typed):
    workshop.document.enter("Type", [typed])
    assert not curve.offers
    assert not curve.apply_button.isVisible()


def test_stop_keeps_the_curve_and_an_edit_ends_the_search(workshop, curve, monkeypatch):
    points = curve.offers

    def endless(mapping, params, starts, should_stop):
        while not should_stop():
            yield points
            time.sleep(0.005)

    monkeypatch.setattr("dcs_desktop.ui.reports.cost.tradeoff.find_tradeoff", endless)
    curve.start()
    workshop.qtbot.waitUntil(lambda: bool(curve.offers))
    workshop.press("Return")
    assert curve.running
    workshop.press("Esc")
    workshop.qtbot.waitUntil(lambda: not curve.running)
    assert len(curve.offers) == len(points)
    curve.start()
    workshop.document.enter("Type", [("5", "duration", "3")])
    assert not curve.running
    assert not curve.offers


def test_scenarios_have_their_cost(workshop):
    view = workshop.views.scenarios
    scenario_commands.keep(workshop.document, "Tender")
    workshop.document.enter("Type", [("3", "mode", "Overtime")])
    workshop.views.charts.setCurrentWidget(view)
    workshop.qtbot.waitUntil(lambda: not view.outcomes.busy)
    assert [view.list.rows.texts(row)[-1] for row in (0, 1)] == ["9,500", "8,900"]
    assert view.comparison.verdict.text().endswith("2 days earlier and costs 600 more.")


def test_a_long_change_is_wrapped_and_not_cut_off(workshop, curve):
    workshop.document.enter("Type", [("2", "name", "Dig the trenches along the north boundary")])
    curve.details.show_offer(curve.offers[0], curve.offers[-1])
    changes = curve.details.changes
    assert changes.rowHeight(0) >= 2 * changes.fontMetrics().height()


def test_the_status_bar_says_that_the_curve_waits_for_a_compile(workshop, cost, monkeypatch):
    warmup.load_kernels(CHOICES)
    compiled, news = threading.Event(), workshop.window.status.news
    monkeypatch.setattr(warmup, "_loaded", warmup._loaded - {CHOICES})
    monkeypatch.setattr(warmup, "is_filled", lambda name: name != CHOICES)
    monkeypatch.setattr(warmup, "compile_apart", lambda *_: compiled.wait(20))
    workshop.document.set_params(Params(schedules=500))
    cost.tradeoff.start()
    workshop.qtbot.waitUntil(lambda: news.text().startswith("Compiling the search for modes"))
    compiled.set()
    workshop.qtbot.waitUntil(lambda: not cost.tradeoff.running, timeout=60_000)
    assert news.text() == ""
