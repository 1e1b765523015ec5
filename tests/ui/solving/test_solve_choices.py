"""Solve with modes and people, in the window."""

import threading

import pytest

from dcs_desktop.formats import native
from dcs_desktop.formats.base import ReadOptions
from solver import Params
from solver.runtime.cache import CHOICES
from solver.search import warmup
from solver.search.warmup import load_kernels
from tests.scheduling.test_choices import WALLS


@pytest.fixture(autouse=True)
def _compiled():
    load_kernels(CHOICES)


def test_solve_chooses_modes_as_one_step_that_the_file_keeps(user, qtbot):
    user.load(WALLS)
    document = user.document
    with qtbot.waitSignal(user.window.search.ended, timeout=20_000):
        user.press("F5")
    assert (user.column("mode"), document.schedule.makespan) == (["Four", "", "Own"], 7)
    assert document.schedule.project is document.project
    saved = native.read(document.file_writer()(), ReadOptions())
    assert (saved.project, saved.proof.optimal) == (document.project, True)
    user.press("Ctrl+Z")
    assert (user.column("mode"), document.schedule.makespan) == (["Two", "", "Hired"], 10)
    document.history.redo()
    assert (user.column("duration"), document.schedule.makespan) == (["3d", "4d", "5d"], 7)


def test_a_name_that_is_typed_during_the_search_is_not_lost(user, qtbot):
    user.window.files.open_example("Clinic fit-out")
    document = user.document
    document.set_params(Params(seconds=60))
    user.press("F5")
    qtbot.waitUntil(lambda: document.schedule.makespan < 60, timeout=20_000)
    shown = document.schedule.makespan
    document.enter("Edit", [("2", "name", "Saw the floor")])
    qtbot.wait(150)
    assert not user.window.search.running
    assert (document.project["2"].name, document.schedule.makespan) == ("Saw the floor", shown)


def test_the_status_bar_says_for_as_long_as_it_lasts_that_solve_waits_for_a_compile(
    user, qtbot, monkeypatch
):
    compiled, news = threading.Event(), user.window.status.news
    monkeypatch.setattr(warmup, "_loaded", warmup._loaded - {CHOICES})
    monkeypatch.setattr(warmup, "is_filled", lambda name: name != CHOICES)
    monkeypatch.setattr(warmup, "compile_apart", lambda *_: compiled.wait(20))
    user.load(WALLS)
    user.press("F5")
    qtbot.waitUntil(lambda: news.text().startswith("Compiling"))
    with qtbot.waitSignal(user.window.search.ended, timeout=20_000):
        compiled.set()
    assert "Compiling" not in news.text()
