"""The status bar: the schedule in one line, its slip, and what the solver is doing."""

from __future__ import annotations

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from dcs_desktop.analysis import baseline
from dcs_desktop.analysis.headline import headline, outcome
from dcs_desktop.editing.numbers import count_of
from dcs_desktop.scheduling.compiling import compiling_notice
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.solving.search import Search
from dcs_desktop.ui.solving.warmup import Warmup
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.plain_text import plain_label
from solver.runtime.cache import CHOICES, CLASSIC
from solver.search.warmup import being_compiled

_NEWS_MILLISECONDS, _WATCH_MILLISECONDS = 8000, 100
_SEARCH_ONLY = {CHOICES, *CLASSIC.values()}
"""The kernels that no schedule on screen needs, and that a search compiles for itself."""


class StatusBar(QStatusBar):
    """Shows the schedule's headline and slip, passing messages and the solver's progress."""

    def __init__(self, document: Document, search: Search, warmup: Warmup) -> None:
        super().__init__()
        self._document, self._search, self._warmup = document, search, warmup
        self._params, self._compiling = document.params, ""
        self._slip = baseline.Slip()
        self.headline, self.news = plain_label(bold=True), plain_label()
        self.headline.setContentsMargins(6, 1, 6, 1)
        self.headline.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.slip = plain_label(bold=True)
        self.slip.setContentsMargins(6, 1, 6, 1)
        self.slip.setToolTip("The project's finish against the baseline's, in working days")
        self.slip.hide()
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(120, 12)
        self.addPermanentWidget(self.headline, 1)
        self.addPermanentWidget(self.slip)
        self.addPermanentWidget(self.news)
        self.addPermanentWidget(self._bar)
        self._expiry = QTimer(self, singleShot=True, interval=_NEWS_MILLISECONDS)
        self._expiry.timeout.connect(self._show_solver_state)
        self._watch = QTimer(self, interval=_WATCH_MILLISECONDS)
        self._watch.timeout.connect(self._follow_compiling)
        document.changed.connect(self._show_headline)
        document.changed.connect(self._show_slip)
        for signal in (search.started, search.ended, warmup.begun, warmup.loaded, warmup.failed):
            signal.connect(self._show_solver_state)
        search.progressed.connect(self._show_progress)
        self._show_solver_state()

    def say(self, news: str) -> None:
        """Shows a message for a few seconds."""
        self.news.setText(
            self.fontMetrics().elidedText(news, Qt.TextElideMode.ElideRight, self.width() // 2)
        )
        self._expiry.start()

    def say_at_once(self, news: str) -> None:
        """Paints a message before any event is handled. It stands in the headline's place."""
        self.headline.setText(news)
        self.headline.repaint()

    def watch_compiling(self, solving: bool) -> None:
        """While any search runs, looks out for its having to wait for a compile."""
        if not solving:
            self._watch.stop()
            self._follow_compiling()
        elif not self._watch.isActive():
            self._watch.start()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._show_slip()

    def _show_slip(self) -> None:
        schedule, colors = self._document.schedule, theme.colors()
        days = self._slip.of(schedule) if schedule and schedule.project.activities else None
        self.slip.setText("" if days is None else baseline.slip_text(days))
        self.slip.setVisible(days is not None)
        palette, shown = self.slip.palette(), round(float(days or 0), 2)
        color = colors.danger if shown > 0 else colors.good if shown < 0 else colors.text
        palette.setColor(self.slip.foregroundRole(), color)
        self.slip.setPalette(palette)

    def _show_headline(self) -> None:
        schedule, scheduler, text = self._document.schedule, self._document.scheduler, ""
        if faults := scheduler.faults:
            text = f"{count_of(len(faults), 'problem')}: {faults[0].message}"
        elif schedule and not scheduler.levelled:
            text = " · ".join(["Resources ignored", *outcome(schedule), "overloads in red"])
        elif schedule and schedule.project.activities:
            text = headline(schedule)
        self.headline.setText(text)
        self._follow_compiling()

    def _follow_compiling(self) -> None:
        if self._compiling != self._awaited_kernels():
            self._show_solver_state()

    def _awaited_kernels(self) -> str:
        """A set that is being compiled, and that the open project or a search needs; or ""."""
        needed = set() if self._document.scheduler.ready else self._warmup.compiling
        return max(needed or _SEARCH_ONLY.intersection(being_compiled()), default="")

    def _show_solver_state(self) -> None:
        """Shows whether the solver is compiling or searching, in place of any message."""
        self._params, self._compiling = self._document.params, self._awaited_kernels()
        if self._compiling:
            then = "Solve will follow." if self._search.running else "You can work meanwhile."
            text = f"{compiling_notice(self._compiling)} {then}"
        else:
            text = "Solving. Esc stops and keeps the best." if self._search.running else ""
        self.news.setText(text)
        self._bar.setRange(0, 0)
        self._bar.setVisible(bool(text))

    def _show_progress(self, schedule: Schedule) -> None:
        result = schedule.result
        budget = self._params.schedules or self._params.seconds
        if budget and not self._compiling:
            spent = result.schedules if self._params.schedules else result.seconds
            self._bar.setRange(0, 1000)
            self._bar.setValue(min(1000, round(1000 * spent / budget)))
