"""Work on a thread of its own."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QThread


class Worker(QThread):
    """A thread that runs `job(worker)`, which must touch no Qt object.

    The job leaves its latest news with `post`, for a timer to pick up: a signal for each
    improvement would flood the window.
    """

    def __init__(self, job: Callable[[Worker], object], parent: QObject) -> None:
        super().__init__(parent)
        self._job = job
        self._stop = threading.Event()
        self.latest: Any = None
        """What the job last gave to `post`."""
        self.outcome: Any = None
        """What the job returned."""
        self.error: Exception | None = None
        """What the job raised, if anything."""

    def run(self) -> None:
        try:
            self.outcome = self._job(self)
        except Exception as error:
            self.error = error

    def post(self, news: object) -> None:
        """Leaves news in `latest` for the window's thread, in place of any earlier news."""
        self.latest = news

    def stop(self) -> None:
        """Asks the job to stop, without waiting for it."""
        self._stop.set()

    def should_stop(self) -> bool:
        """Whether the job has been asked to stop."""
        return self._stop.is_set()

    def abandon(self) -> None:
        """Stops the job, waits for the thread to end, and has the worker deleted.

        Its `finished` signal may still be on its way.
        """
        self.stop()
        self.wait()
        self.deleteLater()
