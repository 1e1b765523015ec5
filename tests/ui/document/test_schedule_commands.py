from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint

from dcs_desktop.ui.dialogs.status_date import StatusDialog
from dcs_desktop.ui.shell.notices import Banner
from solver import Params
from tests.support import spans

LIFT = "Id,Name,Duration,Predecessors,Resources\n1,Frame,4,,Crane\n2,Panels,2,,Crane\n3,Roof,5,1,"


@pytest.fixture
def site(user):
    user.load(LIFT)
    return user


def at(site, line, days):
    drawing = site.views.gantt.bars.drawing(site.document.analysis)
    instant = float(site.project.clock.instant_after(Fraction(days)))
    return QPoint(round(float(drawing.timeline.x(instant))), round(drawing.top_of(line + 0.5)))


def test_a_dragged_bar_is_pinned_the_rest_goes_around_it_and_one_click_releases_it(site):
    bars = site.views.gantt.bars.viewport()
    site.drag(at(site, 1, 5), at(site, 1, 2), bars)
    assert spans(site.document.schedule) == {"Frame": (3, 7), "Panels": (1, 3), "Roof": (7, 12)}
    site.click(at(site, 1, 1) - QPoint(9, 0), bars)
    assert site.project["2"].pin is None
    assert site.document.schedule.makespan == 9


def test_a_bar_stops_at_its_links_and_its_end_sets_its_duration(site):
    bars = site.views.gantt.bars.viewport()
    site.drag(at(site, 2, 6), at(site, 2, 3), bars)
    assert (site.project["3"].pin.offset, site.document.scheduler.faults) == (4, ())
    site.drag(at(site, 1, 6), at(site, 1, 8), bars)
    assert site.project["2"].duration == 4


def test_a_missed_deadline_is_listed_with_its_days(site):
    site.document.enter("Edit", [("3", "deadline", "day 7")])
    site.views.gantt.grab()
    assert '"Roof" (3) misses its deadline by 2 days.' in site.views.problems.item(0).text()


def test_why_names_and_lights_the_holder(site):
    site.document.selection.select(["2"])
    assert (
        site.views.inspector.dates.text()
        == "Waits 4 days for Crane, in use by Frame. Can slip 3 days."
    )
    assert site.document.driving_selection == {"1"}


def test_the_switch_shows_the_overload(site):
    loads = site.views.gantt.loads
    for overloaded in (True, False):
        site.press("F7")
        assert (
            loads.load(site.document.schedule, site.project.resources[0]).overloaded.any()
            == overloaded
        )


def test_a_baseline_a_status_date_and_the_list_of_changes(site):
    site.press("Ctrl+B", "Ctrl+U")
    dialog = site.window.findChild(StatusDialog)
    dialog.day.setValue(2)
    dialog.accept()
    site.document.enter("Edit", [("1", "remaining", "3")])
    site.views.charts.setCurrentWidget(site.views.changes)
    model = site.views.changes.model()
    assert [model.index(row, 4).data() for row in range(3)] == [
        "finishes 1 day later",
        "1 day later",
        "1 day later",
    ]


def test_the_status_date_is_reached_from_the_inspector_and_typed_whole(user):
    user.window.files.open_example("Community library")
    user.document.selection.select(["18"])
    user.views.inspector.editors["deadline"].setFocus()
    user.type("4 Jun 2027\n")
    user.press("Ctrl+U")
    dialog = user.window.findChild(StatusDialog)
    dialog.date.selectAll()
    user.qtbot.keyClicks(dialog.date, "15 Apr 2027")
    dialog.accept()
    assert (str(user.project["18"].deadline.day), str(user.project.status.day)) == (
        "2027-06-04",
        "2027-04-15",
    )


def test_a_bottleneck_is_found_applied_and_undone(user):
    user.window.files.open_example("Worked example")
    user.document.set_params(Params(schedules=20_000, seed=1))
    view = user.views.bottlenecks
    user.press("F8")
    user.qtbot.waitUntil(lambda: not view.running, timeout=60_000)
    saved = int(view.table.item(0, 3).text().split()[0])
    user.click(QPoint(5, 5), view.table.cellWidget(0, 4))
    assert (user.project.resources[0].capacity, user.document.schedule.makespan) == (11, 44 - saved)
    user.document.history.undo()
    assert user.document.schedule.makespan == 44


def test_the_search_for_bottlenecks_stops(user):
    user.window.files.open_example("Community library")
    user.document.set_params(Params(schedules=10**11))
    user.press("F8", "Esc")
    user.qtbot.waitUntil(lambda: not user.views.bottlenecks.running, timeout=60_000)
    assert user.views.bottlenecks.button.text() == "Find bottlenecks"


def test_bottlenecks_say_why_they_cannot_be_searched_for_yet(cold_window, monkeypatch):
    monkeypatch.setattr("dcs_desktop.ui.document.scheduler.is_filled", lambda _: False)
    cold_window.files.open_example("Worked example")
    cold_window.commands["bottlenecks"].trigger()
    assert cold_window.findChild(Banner).text().startswith("The solver is still getting ready")
