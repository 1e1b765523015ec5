"""A search that a tab starts and stops, and whose news it shows as it comes."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from dcs_desktop.ui.solving.worker import Worker

NOT_READY = "The solver is still getting ready. Try again in a moment."
_POLL_MILLISECONDS = 100


class Study(QObject):
    """Runs one job at a time on a `Worker`."""

    advanced = Signal(object)
    """Gives the latest that the job has posted, if that is new."""
    ended = Signal()
    failed = Signal(Exception)
    """Follows `ended` if the job raised this exception."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker: Worker | None = None
        self._seen: object = None
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    @property
    def running(self) -> bool:
        """Whether a job is under way."""
        return self._worker is not None

    def start(self, job: Callable[[Worker], object]) -> None:
        """No other may be running."""
        self._worker, self._seen = Worker(job, self), None
        self._worker.start()
        self._timer.start()

    def stop(self) -> None:
        """Asks the job to stop. Its last news still arrives."""
        if self._worker:
            self._worker.stop()

    def abandon(self) -> None:
        """Ends the job now, with no more news."""
        if self._worker:
            self._worker.abandon()
            self._worker = None
            self._timer.stop()
            self.ended.emit()

    def _poll(self) -> None:
        if (worker := self._worker) is None:
            return
        has_ended = worker.isFinished()
        if (news := worker.latest) is not self._seen:
            self._seen = news
            self.advanced.emit(news)
        if has_ended:
            self.abandon()
            if worker.error:
                self.failed.emit(worker.error)
