"""Runs the search in a worker, and shows its progress in the document."""

from __future__ import annotations

import time

from PySide6.QtCore import QObject, QTimer, Signal

from dcs_desktop.model.choices import has_choices
from dcs_desktop.scheduling.mapping import Starts
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.scheduling.searching import search
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.solving.worker import Worker

_DRAW_MILLISECONDS = 50

_DRAWING_SHARE = 0.05
"""The largest share of the time that showing new schedules may take from the search."""


class Search(QObject):
    """Starts and stops the solver for the open project, and hands its schedules to the document."""

    started = Signal()
    progressed = Signal(Schedule)
    """Carries the best schedule so far: at intervals during a search, and at its end."""
    ended = Signal()
    """The search is over, whether it finished, failed or was abandoned."""
    failed = Signal(Exception)
    """The search raised this exception."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._worker: Worker | None = None
        self._waiting = False
        self._next_schedule = 0.0
        self._timer = QTimer(self, interval=_DRAW_MILLISECONDS)
        self._timer.timeout.connect(self._show_progress)
        document.about_to_change.connect(self.abandon)
        document.changed.connect(self._start_if_waiting)

    @property
    def running(self) -> bool:
        """Whether a search is under way, or is waiting for the solver to be compiled."""
        return self._waiting or self._worker is not None

    def start(self) -> None:
        """Starts a search from the present schedule, as soon as the solver is ready."""
        document = self._document
        if not (self.running and document.scheduler.levelled):
            document.begin_solving()
        mapping, params, starts = (
            document.scheduler.mapping,
            document.params,
            document.scheduler.starts,
        )
        if self._worker or mapping is None:
            return
        self._waiting = not document.scheduler.ready
        if document.scheduler.ready:
            self._worker = Worker(
                lambda w: search(mapping, params, starts, w.post, w.should_stop), self
            )
            self._worker.finished.connect(self._finish)
            self._worker.start()
            document.scheduler.begin_search()
            self._timer.start()
        self.started.emit()

    def stop(self) -> None:
        """Asks the search to stop. Its best schedule is kept, and arrives within a slice."""
        if self._worker:
            self._worker.stop()
        else:
            self.abandon()

    def abandon(self) -> None:
        """Ends the search now. Only its best starts are kept, to plan on from."""
        if self.running:
            if worker := self._worker:
                worker.abandon()
            # Starts that come with other choices are no schedule of the project on screen.
            best = worker and not has_choices(self._document.project) and worker.outcome
            self._end(best.starts if best else None)

    def _start_if_waiting(self) -> None:
        if self._waiting and self._document.scheduler.ready:
            self.start()

    def _show_progress(self) -> None:
        document, schedule = self._document, self._worker and self._worker.latest
        if not schedule:
            return
        began = time.perf_counter()
        shown = document.scheduler.best and document.scheduler.best.result.starts
        if schedule.result.starts is not shown and began >= self._next_schedule:
            document.show_found(schedule)
            self._next_schedule = began + (time.perf_counter() - began) / _DRAWING_SHARE
        self.progressed.emit(schedule)

    def _finish(self) -> None:
        """Shows the final schedule, or reports the error, once the worker has ended."""
        worker, document = self._worker, self._document
        if worker is None or self.sender() is not worker:
            return
        worker.abandon()
        self._worker = None
        if worker.error:
            # What was shown on the way has not been checked.
            document.scheduler.replan()
            self.failed.emit(worker.error)
        else:
            document.show_found(worker.outcome)
            self.progressed.emit(worker.outcome)
        self._end()

    def _end(self, starts: Starts | None = None) -> None:
        self._worker, self._waiting = None, False
        self._document.scheduler.end_search(starts)
        self._timer.stop()
        self.ended.emit()
