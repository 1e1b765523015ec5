from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from dcs_desktop.model.project import Link
from solver import LinkType

CHAIN = "Id,Name,Duration,Predecessors\n1,Dig,2,\n2,Pour,3,1\n3,Build,4,2\n4,Fence,1,"


@pytest.fixture
def chain(user):
    user.load(CHAIN)
    return user


def test_double_click_adds_an_activity_and_tab_goes_on_to_the_next(user):
    user.double_click(QPoint(150, 100))
    user.type("Dig\t3\tCrew[2]\tPour\t4h\n")
    assert user.column("name") == ["Dig", "Pour"]
    assert user.column("resources") == ["Crew[2]", ""]
    assert user.links == {"12"}
    assert user.document.schedule.makespan == Fraction(7, 2)


def test_text_that_is_refused_stays_to_be_mended(chain):
    chain.click(chain.box("1"))
    chain.press("F2")
    chain.type("\tsoon\n")
    assert chain.network.line.text() == "soon"
    assert "not a duration" in chain.views.banner.text()
    chain.press("Esc")
    assert not chain.network.line.isVisible()
    assert chain.project["1"].duration == 2


def test_a_drag_of_several_boxes_is_one_step_and_escape_cancels_it(chain):
    before = chain.project
    chain.click(chain.box("1"))
    chain.click(chain.box("2"), keys=Qt.KeyboardModifier.ControlModifier)
    chain.drag(chain.box("1"), chain.box("1") + QPoint(24, -48))
    moved = {
        e.id: (e.position[0] - before[e.id].position[0], e.position[1] - before[e.id].position[1])
        for e in chain.project.activities
    }
    assert moved == {"1": (24, -48), "2": (24, -48), "3": (0, 0), "4": (0, 0)}
    chain.press("Ctrl+Z")
    assert chain.project == before
    start = chain.box("3")
    chain.drag(start, start + QPoint(50, 50), release=False)
    chain.press("Esc")
    QTest.mouseRelease(chain.network, Qt.MouseButton.LeftButton, pos=start + QPoint(50, 50))
    assert (chain.project, chain.box("3")) == (before, start)


def test_dragging_a_handle_links_or_adds_a_successor(chain):
    chain.drag(chain.handle("4"), chain.box("3"))
    assert chain.links == {"12", "23", "43"}
    chain.drag(chain.handle("3"), chain.handle("3") + QPoint(60, 70))
    chain.type("Roof\n")
    assert (chain.project["5"].name, chain.links) == ("Roof", {"12", "23", "43", "35"})


def test_a_cycle_is_shown_while_dragging_and_refused(chain):
    chain.drag(chain.handle("3"), chain.box("1"), release=False)
    assert chain.network.gesture.refusal.endswith(
        '"Build" (3) → "Dig" (1) → "Pour" (2) → "Build" (3)'
    )
    assert chain.network.cursor().shape() == Qt.CursorShape.ForbiddenCursor
    QTest.mouseRelease(chain.network, Qt.MouseButton.LeftButton, pos=chain.box("1"))
    assert chain.links == {"12", "23"}
    assert "cycle" in chain.views.banner.text()


@pytest.mark.parametrize(("staying", "expected"), [("2", {"12", "24"}), ("3", {"12", "43"})])
def test_either_end_of_a_link_can_be_reconnected(chain, staying, expected):
    chain.click(chain.link(1))
    chain.drag(chain.on_screen(chain.network.link_handles()[staying]), chain.box("4"))
    assert chain.links == expected


def test_a_links_type_and_lag_are_edited_on_it_and_it_can_be_deleted(chain):
    chain.double_click(chain.link(0))
    chain.type("SS+1d\n")
    assert chain.project.links[0] == Link("1", "2", LinkType.SS, Fraction(1))
    assert chain.document.schedule.makespan == 8
    chain.press("Del")
    assert chain.links == {"23"}


def test_rubber_band_then_copy_paste_duplicate_and_cut_with_inner_links(chain):
    chain.drag(chain.box("2") - QPoint(60, 45), chain.box("3"))
    assert chain.document.selection.ids == {"2", "3"}
    chain.press("Ctrl+C", "Ctrl+V")
    assert chain.links == {"12", "23", "56"}
    chain.press("Ctrl+D")
    assert chain.links == {"12", "23", "56", "78"}
    assert len({each.position for each in chain.project.activities}) == 8
    chain.press("Ctrl+X")
    assert chain.column("name") == ["Dig", "Pour", "Build", "Pour", "Build", "Fence"]
    assert chain.document.history.count() == 3


def test_zoom_pan_fit_find_and_the_overview(chain):
    network, fitted = chain.network, chain.box("2")
    at, none = QPointF(fitted), Qt.KeyboardModifier.NoModifier
    turn = QWheelEvent(
        at,
        at,
        QPoint(),
        QPoint(0, 480),
        Qt.MouseButton.NoButton,
        none,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(network, turn)
    assert network.scale > 2
    assert (chain.box("2") - fitted).manhattanLength() <= 2
    start = chain.box("2")
    chain.drag(QPoint(300, 200), QPoint(260, 180), button=Qt.MouseButton.MiddleButton)
    assert chain.box("2") == start - QPoint(40, 20)
    assert network.overview.isVisible()
    chain.click(QPoint(160, 15), network.overview)
    assert network.rect().contains(chain.box("3"))
    chain.press("Ctrl+F")
    chain.type("fen")
    assert chain.document.selection.ids == {"4"}
    assert network.rect().contains(chain.box("4"))
    chain.press("Ctrl+0")
    assert chain.box("2") == fitted


def test_the_keyboard_alone_builds_and_links(user):
    user.press("Ins")
    user.type("A\n")
    user.press("Ins")
    user.type("B\n")
    user.press("Shift+Up", "Ctrl+L", "Ctrl+R")
    assert user.links == {"12"}
    assert user.project["2"].position[0] > user.project["1"].position[0]
    user.press("Esc", "Right", "Right", "Ctrl+Return")
    user.type("C\n")
    assert user.links == {"12", "23"}


def test_what_is_cut_and_pasted_back_keeps_all_its_links(chain):
    chain.click(chain.box("2"))
    chain.press("Ctrl+X")
    assert chain.links == set()
    chain.press("Ctrl+V")
    assert chain.links == {"12", "23"}


def test_successors_line_up_wherever_the_first_box_is(user):
    user.double_click(QPoint(233, 147))
    user.press("Ctrl+Return", "Ctrl+Return")
    assert len({each.position[1] for each in user.project.activities}) == 1
    assert user.links == {"12", "23"}


def test_deleting_a_new_activity_spares_the_link_that_was_selected_before(chain):
    chain.click(chain.link(0))
    assert chain.document.selection.link == Link("1", "2")
    chain.drag(chain.handle("4"), chain.handle("4") + QPoint(70, 20))
    chain.type("Gate\n")
    assert chain.links == {"12", "23", "45"}
    chain.press("Del")
    assert chain.column("name") == ["Dig", "Pour", "Build", "Fence"]
    assert chain.links == {"12", "23"}


def test_a_drag_survives_the_step_that_solve_adds_to_the_history(chain):
    x, y = chain.project["4"].position
    end = chain.box("4") + QPoint(48, 24)
    chain.drag(chain.box("4"), end, release=False)
    chain.document.scheduler.improving.emit()
    assert chain.document.history.undoText() == "Solve"
    chain.document.scheduler.replan()
    QTest.mouseRelease(chain.network, Qt.MouseButton.LeftButton, pos=end)
    assert chain.project["4"].position == (x + 48, y + 24)


def test_an_edit_in_mid_drag_ends_the_drag_and_puts_the_box_back(chain):
    chain.document.enter("Rename", [("1", "name", "Excavate")])
    start = chain.box("4")
    chain.drag(start, start + QPoint(48, 24), release=False)
    chain.press("Ctrl+Z")
    QTest.mouseRelease(chain.network, Qt.MouseButton.LeftButton, pos=start + QPoint(48, 24))
    assert (chain.box("4"), chain.document.history.index()) == (start, 0)


def test_a_box_is_painted_where_it_is_dragged_and_no_longer_where_it_was(chain):
    start, paper = chain.box("4") + QPoint(60, 0), chain.network.grab().toImage().pixel(1, 1)
    chain.drag(start, start + QPoint(240, 0), release=False)
    picture = chain.network.grab().toImage()
    assert picture.pixel(start) == paper != picture.pixel(start + QPoint(240, 0))


def port(user, activity_id, **which):
    scene = user.network.scene
    return user.on_screen(QPointF(*scene.port(scene.number[activity_id], **which).point))


@pytest.mark.parametrize("kind", LinkType)
def test_the_handles_that_a_drag_joins_decide_the_kind_of_link(chain, kind):
    start = port(chain, "4", leaving=True, at_finish=kind[0] == "F")
    chain.drag(start, port(chain, "3", leaving=False, at_finish=kind[1] == "F"))
    assert chain.project.links[-1] == Link("4", "3", kind)
    scene = chain.network.scene
    points, edges = scene.path(2).points, {"S": 0, "F": 2}
    assert points[0, 0] == scene.rects[scene.number["4"], edges[kind[0]]]
    assert points[-1, 0] == scene.rects[scene.number["3"], edges[kind[1]]]
    chain.click(chain.link(2))
    assert chain.document.selection.link == Link("4", "3", kind)


def test_a_drag_from_dot_to_dot_is_a_plain_link(chain):
    chain.drag(chain.handle("4"), chain.handle("3"))
    assert chain.project.links[-1] == Link("4", "3")


def test_moving_a_links_end_to_the_other_edge_changes_its_kind(chain):
    chain.click(chain.link(0))
    head = chain.on_screen(chain.network.link_handles()["1"])
    chain.drag(head, port(chain, "2", leaving=False, at_finish=True))
    assert chain.project.links[0] == Link("1", "2", LinkType.FF)
    chain.drag(chain.on_screen(chain.network.link_handles()["1"]), chain.box("3"))
    assert chain.project.links[0] == Link("1", "3", LinkType.FF)


def test_escape_ends_a_chain_without_leaving_a_nameless_activity(user):
    user.network.add_activity()
    user.type("Dig\t3\tCrew\tPour\t2\t\t")
    user.press("Esc")
    assert (user.column("name"), user.links) == (["Dig", "Pour"], {"12"})
