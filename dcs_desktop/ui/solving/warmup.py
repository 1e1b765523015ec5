"""Gets the solver ready while the window is already in use."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

from PySide6.QtCore import QObject, Signal

import solver
from dcs_desktop.ui.solving.worker import Worker
from solver.runtime.cache import is_filled
from solver.search.warmup import load_kernels


class Warmup(QObject):
    """Loads the solver's kernels on a worker, compiling them first if they are not cached."""

    ready = Signal()
    """The solver is loaded and can be used."""
    failed = Signal(Exception)
    """Compiling or loading raised this exception."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.compiling = not is_filled()
        """Whether the cache was empty at the start, and the solver is not yet loaded."""
        self._worker = Worker(_prepare, self)
        self._worker.finished.connect(self._finish)

    def start(self) -> None:
        """Begins in the background. `ready` or `failed` follows."""
        self._worker.start()

    def shut_down(self) -> None:
        """Stops any compiling, and waits for the worker to end."""
        self._worker.stop()
        self._worker.wait()

    def _finish(self) -> None:
        self.compiling = False
        if self._worker.error:
            self.failed.emit(self._worker.error)
        elif not self._worker.should_stop():
            self.ready.emit()


def _prepare(worker: Worker) -> None:
    """The worker's job: compiles the kernels if they are not cached, and loads them."""
    if not is_filled():
        _compile_in_subprocess(worker)
    if not worker.should_stop():
        load_kernels()


def _compile_in_subprocess(worker: Worker) -> None:
    """Compiles in another process, which neither holds this one's GIL nor delays its exit.

    Should that process fail, `load_kernels` meets the same error, and reports it.
    """
    with subprocess.Popen(
        [sys.executable, "-m", "solver.search.warmup"],
        cwd=Path(solver.__file__).parent.parent,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as process:
        while process.poll() is None:
            if worker.should_stop():
                process.kill()
            worker.msleep(50)
