"""The bottleneck table."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QProgressBar,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from dcs_desktop.analysis.bottlenecks import (
    CHOICES_STAY,
    SECONDS_EACH,
    Trial,
    bottlenecks,
    try_resources,
    with_one_more,
)
from dcs_desktop.editing.numbers import show_days, show_number
from dcs_desktop.model.choices import has_choices
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.solving.study import NOT_READY, Study
from dcs_desktop.ui.solving.worker import Worker
from dcs_desktop.ui.widgets.panels import align_headings, in_a_row, push_button
from dcs_desktop.ui.widgets.plain_text import plain_label

_ABOUT = "Solves again with one more unit of each resource."
_HEADINGS = ("Resource", "Capacity", "Utilisation", "One more would save", "")


class BottleneckView(QWidget):
    """The Bottlenecks tab: each resource's utilisation, and what one more unit would save."""

    failed = Signal(Exception)
    """The trials ended with this exception."""
    running_changed = Signal()
    """The trials have started, advanced or ended."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._trials: dict[str, Trial] = {}
        self._study = Study(self)
        self._study.advanced.connect(self._show_progress)
        self._study.ended.connect(self._show_state)
        self._study.failed.connect(self.failed)
        self.table = QTableWidget(0, len(_HEADINGS))
        self.table.setHorizontalHeaderLabels(_HEADINGS)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        align_headings(self.table)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.setTabKeyNavigation(False)
        self.button = push_button(
            "Find bottlenecks", lambda: self.stop() if self.running else self.start()
        )
        self.about = plain_label(_ABOUT)
        self._bar = QProgressBar()
        self._bar.hide()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.addLayout(in_a_row(self.button, self.about, None, self._bar))
        layout.addWidget(self.table)
        self.setFocusProxy(self.button)
        document.about_to_change.connect(self.abandon)
        document.changed.connect(self._show)

    @property
    def running(self) -> bool:
        """Whether the trials are under way."""
        return self._study.running

    def start(self) -> None:
        """Starts solving again with one more unit of each resource in turn, on a worker."""
        document = self._document
        document.scheduler.show_levelled(True)
        mapping, starts, params = (
            document.scheduler.mapping,
            document.scheduler.starts,
            document.params,
        )
        if self.running or mapping is None:
            return
        if not document.scheduler.ready:
            document.remarked.emit(NOT_READY)
            return
        params = params if params.schedules else replace(params, seconds=SECONDS_EACH)

        def job(worker: Worker) -> None:
            for news in try_resources(mapping, params, starts, worker.should_stop):
                worker.post(news)

        self._trials = {}
        self._study.start(job)
        self._show_state()

    def stop(self) -> None:
        """Asks the trials to stop, and keeps the results so far."""
        self._study.stop()

    def abandon(self) -> None:
        """Ends the trials now and forgets their results, which a change makes out of date."""
        self._trials = {}
        self._study.abandon()

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _show_progress(self, news: tuple[Schedule, dict[str, Trial]]) -> None:
        """Shows the latest trials, and adopts the search's schedule if that is a better one."""
        (found, self._trials), document = news, self._document
        if (shown := document.scheduler.best) and found.score < shown.score:
            document.scheduler.show_schedule(found.for_project(document.project))
        self._show_state()

    def _show_state(self) -> None:
        self.button.setText("Stop" if self.running else "Find bottlenecks")
        self._bar.setRange(0, len(self._document.project.renewables))
        self._bar.setValue(len(self._trials))
        self._bar.setVisible(self.running)
        self.running_changed.emit()
        if self.running:
            self._show()

    def _show(self) -> None:
        if not self.isVisible():
            return
        schedule = self._document.scheduler.best or self._document.schedule
        rows = bottlenecks(schedule, self._trials) if schedule else ()
        self.button.setEnabled(bool(rows))
        self.about.setText(_ABOUT + f" {CHOICES_STAY}" * has_choices(self._document.project))
        self.table.setRowCount(len(rows))
        for line, row in enumerate(rows):
            gains = [show_days(row.days_saved)] if row.days_saved else []
            gains += [f"{show_days(row.lateness_saved)} of lateness"] if row.lateness_saved else []
            saving = "" if row.days_saved is None else ", and ".join(gains) or "nothing found"
            texts = (
                row.resource.name,
                show_number(row.resource.capacity),
                f"{row.utilisation:.0%}",
                saving,
            )
            for column, text in enumerate(texts):
                self.table.setItem(line, column, QTableWidgetItem(text))
            self.table.removeCellWidget(line, len(texts))
            if gains:
                self.table.setCellWidget(
                    line,
                    len(texts),
                    push_button("Add one", partial(self._apply, row.resource.name)),
                )

    def _apply(self, name: str) -> None:
        """Adds one unit to a resource's capacity, with the schedule that its trial found."""
        self._document.edit(
            "Add capacity", partial(with_one_more, name=name), starts=self._trials[name].starts
        )
