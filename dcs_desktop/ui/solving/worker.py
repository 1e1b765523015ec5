"""Work on a thread of its own."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QThread


class Worker(QThread):
    """Runs `job(worker)`, which touches no Qt object.

    The job leaves its latest news with `post`, for a timer to pick up: a signal for each
    improvement would flood the window.
    """

    def __init__(self, job: Callable[[Worker], object], parent: QObject) -> None:
        super().__init__(parent)
        self._job = job
        self._stop = threading.Event()
        self.latest: Any = None
        self.outcome: Any = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.outcome = self._job(self)
        except Exception as error:
            self.error = error

    def post(self, news: object) -> None:
        self.latest = news

    def stop(self) -> None:
        self._stop.set()

    def should_stop(self) -> bool:
        return self._stop.is_set()

    def abandon(self) -> None:
        """Returns once the thread has ended. Its `finished` signal may still be on its way."""
        self.stop()
        self.wait()
        self.deleteLater()
