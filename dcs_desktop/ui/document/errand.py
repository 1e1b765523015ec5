"""Work that cannot be stopped at once, and whose result may no longer be wanted when it comes."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

T = TypeVar("T")
Job = Callable[[Callable[[], bool]], object]
"""Takes what tells whether it is still wanted, and should ask that between its steps."""
_POLL_MILLISECONDS = 20


def in_background(job: Callable[[], T]) -> Future[T]:
    """Runs a job on a daemon thread, so that closing the window need not wait for it."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(job())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


class Errand(QObject):
    """Runs one job at a time, after a pause. A job that is replaced meanwhile is never heard of."""

    done = Signal(object)
    """Gives what the job returned."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: Job | None = None
        self._future: Future[object] | None = None
        self._wanted = threading.Event()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._look)

    def begin(self, job: Job, pause: int) -> None:
        """Runs a job in place of any other, from `pause` milliseconds on."""
        self._waiting = job
        self._wanted.clear()
        self._timer.start(pause)

    def cancel(self) -> None:
        """Forgets the job, whether it waits or runs."""
        self._waiting = None
        self._wanted.clear()
        self._timer.stop()

    def _look(self) -> None:
        if self._future and self._future.done():
            future, self._future = self._future, None
            if self._wanted.is_set():
                self.done.emit(future.result())
                return
        if self._waiting and not self._future:
            self._wanted.set()
            self._future = in_background(partial(self._waiting, self._wanted.is_set))
            self._waiting = None
        self._timer.start(_POLL_MILLISECONDS)
