import errno
import os
import subprocess
import sys

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from dcs_desktop.formats.registry import read_file
from dcs_desktop.ui.shell.crash_report import CrashReporter
from dcs_desktop.ui.shell.files import recent_files
from dcs_desktop.ui.shell.window import MainWindow
from solver import Params
from tests.support import ROOT, TABLES

EDITING_FOR_EVER = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from dcs_desktop.ui.shell import recovery
from dcs_desktop.ui.shell.window import MainWindow

recovery.data_folder = lambda: Path(sys.argv[1])
application = QApplication([])
window = MainWindow()
window.files.open_example("Worked example")
window.document.enter("Rename", [("7", "name", "Not yet saved")])
application.exec()
"""


def test_saving_takes_in_what_is_being_typed_and_reopens_the_same(user, pick, tmp_path):
    user.press("Ins")
    user.type("Dig")
    pick(tmp_path / "plan")
    user.press("Ctrl+S")
    saved = user.project
    assert not user.window.isWindowModified()
    user.window.commands["new"].trigger()
    user.window.files.open(recent_files()[0])
    assert (user.project, user.column("name")) == (saved, ["Dig"])
    assert user.document.path == tmp_path / "plan.dcsproj"


def test_a_project_that_cannot_be_scheduled_is_saved_and_opened(user, pick, tmp_path, errors):
    user.window.files.open(TABLES / "plain.csv")
    user.document.enter("Edit", [("1", "resources", "Crew[9]")])
    pick(tmp_path / "plan.dcsproj")
    user.press("Ctrl+S")
    user.window.files.open(tmp_path / "plan.dcsproj")
    assert user.document.scheduler.faults[0].activities == ("1",)
    assert errors == []


def test_cancel_and_a_full_disk_both_keep_the_window_and_the_work(
    user, answers, pick, tmp_path, errors, monkeypatch
):
    def full(_):
        raise OSError(errno.ENOSPC, "")

    user.press("Ins")
    pick(tmp_path / "plan.dcsproj")
    answers += [None, "Save"]
    assert not user.window.close()
    monkeypatch.setattr(os, "fsync", full)
    assert not user.window.close()
    assert "disk is full" in errors[0]
    assert user.document.modified


def test_work_is_recovered_after_the_program_is_killed(window, qtbot, answers, tmp_path):
    folder = tmp_path / "data"
    environment = {**os.environ, "HOME": str(tmp_path), "XDG_CONFIG_HOME": str(tmp_path)}
    with subprocess.Popen(
        [sys.executable, "-c", EDITING_FOR_EVER, folder], cwd=ROOT, env=environment
    ) as other:
        try:
            qtbot.waitUntil(lambda: any(folder.rglob("*.dcsproj")), timeout=60_000)
            assert not window.files.offer_recovery(), "a running window's copy is not abandoned"
        finally:
            other.kill()
    assert answers.asked == ()
    answers.append("Recover")
    assert window.files.offer_recovery()
    assert window.document.project["7"].name == "Not yet saved"
    assert window.document.modified
    assert window.close()
    assert list(folder.rglob("*.dcsproj")) == []


def test_an_unexpected_exception_is_logged_and_shown_once(user, errors, tmp_path, monkeypatch):
    monkeypatch.setattr("dcs_desktop.ui.shell.crash_report.data_folder", lambda: tmp_path)
    user.press("Ins")
    user.type("Dig\n")
    report = CrashReporter(user.window, user.window.files.autosave)
    for _ in range(2):
        report(KeyError, KeyError("lost"), None)
    user.qtbot.waitUntil(lambda: bool(errors))
    assert len(errors) == 1
    assert "KeyError: 'lost'" in (tmp_path / "dcs-desktop.log").read_text()
    assert read_file(next(tmp_path.rglob("*.dcsproj"))).project == user.project


def test_an_edit_ends_a_search_but_moving_a_box_does_not(user):
    document, search = user.document, user.window.search
    user.window.files.open_example("Community library")
    document.set_params(Params())
    stale = []
    document.changed.connect(
        lambda: stale.append(document.schedule.project is not document.project)
    )
    user.press("F5")
    user.qtbot.waitUntil(lambda: document.schedule.makespan <= 103, timeout=60_000)
    user.drag(user.box("1"), user.box("1") + QPoint(0, 40))
    assert search.running
    document.enter("Edit", [("40", "duration", "50")])
    assert not search.running
    user.qtbot.wait(150)
    assert 150 <= document.schedule.makespan <= 153
    assert not any(stale)
    user.press("Ctrl+Z")
    assert document.schedule.makespan <= 103


def test_a_dropped_file_opens(window, qtbot):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(TABLES / "plain.csv"))])
    rest = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(99, 99), *rest))
    QApplication.sendEvent(window, QDropEvent(QPointF(99, 99), *rest))
    qtbot.waitUntil(lambda: window.document.title == "plain")


def test_the_layout_is_remembered(user):
    splitter = user.views.editors.parentWidget()
    splitter.setSizes([450, 150])
    user.window.close()
    again = MainWindow()
    again.files.new()
    again.show()
    editors, charts = again.views.editors.parentWidget().sizes()
    assert again.close()
    again.deleteLater()
    assert editors > 1.5 * charts


def test_the_window_says_what_it_is_opening_until_there_is_a_schedule(user, monkeypatch):
    headline, seen, open_ = user.window.status.headline, [], user.window.document.open
    monkeypatch.setattr(
        user.window.document, "open", lambda *a: seen.append(headline.text()) or open_(*a)
    )
    user.window.files.open_example("Worked example")
    assert seen == ["Opening Worked example…"]
    assert "days" in headline.text()
