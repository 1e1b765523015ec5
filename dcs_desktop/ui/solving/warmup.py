"""Gets the solver ready while the window is already in use."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

from PySide6.QtCore import QObject, Signal

import solver
from dcs_desktop.ui.solving.worker import Worker
from solver.runtime.cache import KERNEL_SETS, is_filled
from solver.search.warmup import load_kernels


class Warmup(QObject):
    """Loads the ordinary kernels and then the detailed ones, compiling any that are not cached."""

    loaded = Signal(bool)
    """A set of kernels can be used. Carries whether it is the detailed one."""
    ready = Signal()
    """Both sets are loaded."""
    failed = Signal(Exception)
    """Compiling or loading raised this exception."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._detailed = False
        self.compiling = not is_filled()
        """Whether the set that is next to be loaded has to be compiled first."""
        self._worker = Worker(lambda worker: _prepare(worker, self._detailed), self)
        self._worker.finished.connect(self._finish)

    def start(self) -> None:
        """Begins in the background. `loaded` follows for each set, then `ready`; or `failed`."""
        self._worker.start()

    def shut_down(self) -> None:
        """Stops any compiling, and waits for the worker to end."""
        self._worker.stop()
        self._worker.wait()

    def _finish(self) -> None:
        self._worker.wait()
        self.compiling = False
        if self._worker.error:
            self.failed.emit(self._worker.error)
        elif self._worker.should_stop():
            return
        elif self._detailed:
            self.loaded.emit(True)
            self.ready.emit()
        else:
            self._detailed, self.compiling = True, not is_filled(detailed=True)
            self.loaded.emit(False)
            self._worker.start()


def _prepare(worker: Worker, detailed: bool) -> None:
    """The worker's job: compiles a set of kernels if it is not cached, and loads it."""
    if not is_filled(detailed=detailed):
        _compile_in_subprocess(worker, KERNEL_SETS[detailed])
    if not worker.should_stop():
        load_kernels(detailed=detailed)


def _compile_in_subprocess(worker: Worker, kernel_set: str) -> None:
    """Compiles in another process, which neither holds this one's GIL nor delays its exit.

    Should that process fail, `load_kernels` meets the same error, and reports it.
    """
    with subprocess.Popen(
        [sys.executable, "-m", "solver.search.warmup", kernel_set],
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
