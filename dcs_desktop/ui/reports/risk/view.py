"""Lays out the Risk tab."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QSpinBox, QVBoxLayout

from dcs_desktop.analysis.risk.outlook import PERCENTILES, Driver, Outlook
from dcs_desktop.analysis.risk.to_uncertainty import has_uncertainty
from dcs_desktop.analysis.risk.wording import method_line, offer_text, verdict
from dcs_desktop.editing.risk_edits import set_correlation
from dcs_desktop.scheduling.compiling import compiling_notice
from dcs_desktop.sheet import risk_report
from dcs_desktop.sheet.report import Report
from dcs_desktop.ui.dialogs.risk.events import RiskEventsDialog
from dcs_desktop.ui.dialogs.risk.ranges import RangeDialog
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.reports.report_table import TextTable
from dcs_desktop.ui.reports.report_view import ReportView
from dcs_desktop.ui.reports.risk.charts import SpreadChart, TornadoChart
from dcs_desktop.ui.reports.risk.study import RiskStudy
from dcs_desktop.ui.solving.search import Search
from dcs_desktop.ui.widgets.panels import in_a_row, push_button, split, tabbed
from dcs_desktop.ui.widgets.plain_text import plain_label
from solver.runtime.cache import DETAILED, RISK, is_filled

SAFER, STOP = "Make it safer", "Stop"
_TOGETHER = (
    "How far durations run long, or short, together.\n"
    "At 0% good and bad luck mostly cancel out, which understates the spread."
)


class RiskView(ReportView):
    """The finish's spread, what drives it, and the chance of each date."""

    def __init__(self, document: Document, search: Search) -> None:
        super().__init__()
        self._document, self.study = document, RiskStudy(document, search, self)
        self._shown: Outlook | None = None
        self._drivers: Sequence[Driver] = ()
        self.summary, self.remark = plain_label(bold=True, wrap=True), plain_label(wrap=True)
        self.placeholder = plain_label(wrap=True)
        self.placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.ranges = push_button("Ranges…", lambda: RangeDialog(document, self).open())
        self.events = push_button("Events…", lambda: RiskEventsDialog(document, self).open())
        self.together = QSpinBox(maximum=100, singleStep=10, prefix="Together ", suffix="%")
        self.together.setKeyboardTracking(False)
        self.together.setToolTip(_TOGETHER)
        self.together.setAccessibleName("Correlation of durations")
        self.print = push_button("Print…", self.print_wanted.emit)
        self.safer = push_button(SAFER, self._start_or_stop)
        self.safer.setToolTip("Looks for an order of work with an earlier P80")
        self.apply_button = push_button("Apply", self.apply)
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self._bar.setFixedWidth(120)
        self.spread, self.tornado = SpreadChart(), TornadoChart()
        self.chances = TextTable("Chances", (74, 26))
        self.chances.horizontalHeader().setToolTip(
            "A date counts to the end of its day, so P50 can have more than 50%."
        )
        self.handovers = TextTable("Handovers", (1, 1, 1))
        self.handovers.placeholder = "No resource is handed on."
        self._lay_out()
        self.setFocusProxy(self.ranges)
        self.together.valueChanged.connect(self._set_together)
        self.tornado.picked.connect(lambda place: self._select(self._drivers[place].activities))
        self.chances.clicked.connect(lambda index: self._select_dated(index.row()))
        self.study.changed.connect(self._show)

    def _lay_out(self) -> None:
        self._lists = tabbed({"Chances": self.chances, "Handovers": self.handovers})
        parts = (self.spread, 43), (self.tornado, 29), (self._lists, 28)
        self._results = split("", Qt.Orientation.Horizontal, *parts)
        self._results.setChildrenCollapsible(False)
        self._results.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        top = in_a_row(self.summary, self.ranges, self.events, self.together, self.print)
        foot = in_a_row(self.remark, self._bar, self.apply_button, self.safer)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self._results, 1)
        layout.addWidget(self.placeholder, 1)
        layout.addLayout(foot)
        for row in (top, foot):
            row.setStretch(0, 1)

    def report(self) -> Report | None:
        """The page to print; None until all runs of the schedule on screen are done."""
        outlook = self.study.outlook
        return risk_report.risk_report(outlook) if outlook and self.study.is_complete else None

    def copy(self) -> None:
        """Copies the list that is in sight."""
        (self.handovers if self.handovers.isVisible() else self.chances).copy()

    def apply(self) -> None:
        """Takes the safer schedule's dates and handovers, as one step to undo."""
        if self.study.offer and (after := self.study.offer.after):
            change = partial(replace, handovers=after.schedule.project.handovers)
            self.ranges.setFocus()
            self._document.edit(SAFER, change, starts=after.schedule.starts, levelled=True)

    def showEvent(self, event: QShowEvent) -> None:
        self.study.begin()
        self._show()

    def _start_or_stop(self) -> None:
        self.study.stop() if self.study.running else self.study.make_safer()

    def _set_together(self, percent: int) -> None:
        if percent != round(self._document.project.correlation * 100):
            change = partial(set_correlation, correlation=Fraction(percent, 100))
            self._document.edit("Change correlation", change)

    def _select(self, ids: Sequence[str]) -> None:
        if known := [each for each in ids if each in self._document.project.rows]:
            self._document.visible.reveal(known[0])
            self._document.selection.select(known)

    def _select_dated(self, line: int) -> None:
        if self._shown and (place := line - len(PERCENTILES) - 1) >= 0:
            self._select([self._shown.dates[place].activity])

    def _show(self) -> None:
        if not self.isVisible():
            return
        study, outlook, offer = self.study, self.study.outlook, self.study.offer
        if outlook is not self._shown:
            self._show_outlook(outlook)
        if (percent := round(self._document.project.correlation * 100)) != self.together.value():
            self.together.setValue(percent)
        self._results.setVisible(outlook is not None)
        self.placeholder.setVisible(outlook is None)
        self.placeholder.setText("" if outlook else self._why_empty())
        self.summary.setText(verdict(outlook) if outlook else "")
        for each in (self.summary, self.spread, self.tornado):
            each.setEnabled(study.is_current)
        self.remark.setText(self._remark(outlook) if outlook else "")
        self.print.setEnabled(study.is_complete)
        self.safer.setEnabled(study.is_complete)
        self.safer.setText(STOP if study.running else SAFER)
        self.apply_button.setVisible(bool(offer and offer.after))
        self._bar.setVisible(study.running)
        self._bar.setValue(round(100 * offer.used) if offer else 0)

    def _show_outlook(self, outlook: Outlook | None) -> None:
        self._shown = outlook
        if outlook:
            self._drivers = outlook.drivers(risk_report.MOST_DRIVERS)
            self.spread.chart = risk_report.spread_of(outlook)
            self.tornado.chart = risk_report.tornado_of(self._drivers)
            rows, handovers = risk_report.chance_rows(outlook), outlook.handovers
            self.chances.rows.show(risk_report.CHANCE_HEADINGS, len(rows), rows.__getitem__)
            self.handovers.rows.show(
                risk_report.HANDOVER_HEADINGS,
                len(handovers),
                lambda line: risk_report.handover_texts(outlook, handovers[line]),
            )
            self._results.update()

    def _remark(self, outlook: Outlook) -> str:
        if self.study.is_waiting_for_solve:
            return "The runs begin again when Solve has ended."
        if not self.study.is_current:
            return "Simulating again…"
        if (offer := self.study.offer) is None:
            return " ".join([f"{method_line(outlook)}.", *outlook.notes])
        if not self.study.running:
            return offer_text(offer)
        if not (offer.tried or is_filled(DETAILED)):
            return compiling_notice(DETAILED)
        return f"Tried {offer.tried:,} orders of work…"

    def _why_empty(self) -> str:
        if not has_uncertainty(self._document.project):
            return (
                "Will the date hold? Nothing is uncertain yet.\n"
                "Give durations a range, such as -10% to +30%, or add risk events."
            )
        if self._document.scheduler.faults:
            return "The simulation needs a schedule. Mend the problems that are listed below."
        if self.study.is_waiting_for_solve:
            return "The runs begin when Solve has ended."
        return "Simulating…" if is_filled(RISK) else compiling_notice(RISK)
