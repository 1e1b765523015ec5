"""Gets the solver ready while the window is already in use."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QObject, Signal

from dcs_desktop.ui.solving.worker import Worker
from solver.runtime.cache import DETAILED, ORDINARY, is_filled
from solver.search.warmup import load_unless_stopped


class Warmup(QObject):
    """Loads the kernels that are cached, and compiles others only once they are wanted."""

    loaded = Signal(str)
    """Carries the name of a set of kernels that can now be used."""
    begun = Signal()
    """It has begun another set."""
    ready = Signal()
    """All sets that it has begun are loaded."""
    failed = Signal(Exception)
    """Compiling or loading raised this exception."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._workers: dict[str, Worker] = {}
        self._unfinished: set[str] = set()
        self._is_on = False

    def start(self, wanted: Iterable[str] = (ORDINARY,)) -> None:
        """Begins in the background. `loaded` follows for each set, then `ready`; or `failed`."""
        self._is_on = True
        self.want({*wanted, *filter(is_filled, (ORDINARY, DETAILED))})

    def want(self, sets: Iterable[str]) -> None:
        """Begins those that it has not begun yet, if it has been started."""
        for name in sorted(set(sets) - self._workers.keys(), reverse=True) if self._is_on else ():
            self._workers[name] = worker = Worker(partial(_load, name), self)
            self._unfinished.add(name)
            worker.finished.connect(self._finish)
            worker.start()
            self.begun.emit()

    def shut_down(self) -> None:
        """Stops any compiling, and waits for the workers to end."""
        self._is_on = False
        for worker in self._workers.values():
            worker.stop()
        for worker in self._workers.values():
            worker.wait()

    def _finish(self) -> None:
        name, worker = next(each for each in self._workers.items() if each[1] is self.sender())
        worker.wait()
        self._unfinished.discard(name)
        if worker.error:
            self.failed.emit(worker.error)
        elif self._is_on:
            self.loaded.emit(name)
            if not self._unfinished:
                self.ready.emit()

    @property
    def compiling(self) -> set[str]:
        """The sets that it has begun, and that are not in the cache yet."""
        return {name for name in self._unfinished if not is_filled(name)}


def _load(name: str, worker: Worker) -> None:
    load_unless_stopped(name, worker.should_stop)
