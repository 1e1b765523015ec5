"""What one point of the curve of finish against cost would mean."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QModelIndex
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QVBoxLayout, QWidget

from dcs_desktop.analysis.choice_changes import ChoiceChange, choice_changes
from dcs_desktop.editing.numbers import show_days, show_money
from dcs_desktop.scheduling.budgets import cost_of_time
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.reports.cost.offers import Offer
from dcs_desktop.ui.reports.report_table import WrappedTable
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.plain_text import plain_label, plain_tip

_HEADINGS = ("Activity", "Now", "Becomes", "Cost")
_MOST_WARNINGS = 12


class OfferDetails(QWidget):
    """Its finish and cost against the present ones, what it misses, and what changes."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._changes: Sequence[ChoiceChange] = ()
        self.title, self.gain = plain_label(wrap=True, bold=True), plain_label(wrap=True)
        self.warning = plain_label(wrap=True)
        self.changes = WrappedTable("What changes", (28, 28, 28, 16))
        self.changes.placeholder = "No mode and no person changes."
        self.changes.selectionModel().currentRowChanged.connect(self._select)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 0, 0, 0)
        layout.setSpacing(2)
        for label in (self.title, self.gain, self.warning):
            layout.addWidget(label)
        layout.addWidget(self.changes, 1)
        self._recolor()

    def show_offer(self, offer: Offer, present: Offer) -> None:
        """Compares a point with the present schedule."""
        self._changes = changes = choice_changes(self._document.project, offer.schedule.project)
        if more := cost_of_time(offer.schedule) - cost_of_time(present.schedule):
            days = show_days(present.days), show_days(offer.days)
            changes.append(ChoiceChange("", "Daily cost", *days, more))
        self.title.setText(offer.title)
        self.gain.setText(offer.against(present))
        first, *others = offer.warnings or [""]
        self.warning.setText(first + f" And {len(others):,} more." * bool(others))
        self.warning.setToolTip(plain_tip("\n".join(offer.warnings[:_MOST_WARNINGS])))
        self.warning.setVisible(bool(first))
        self.changes.rows.show(_HEADINGS, len(changes), lambda line: _texts(changes[line]))
        self.changes.viewport().update()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._recolor()

    def _recolor(self) -> None:
        palette = self.warning.palette()
        palette.setColor(QPalette.ColorRole.WindowText, theme.colors().danger)
        self.warning.setPalette(palette)

    def _select(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self._changes) and self.changes.hasFocus():
            self._document.selection.select(filter(None, [self._changes[index.row()].activity_id]))


def _texts(change: ChoiceChange) -> tuple[str, ...]:
    cost = f"{'+' if change.cost > 0 else '−'}{show_money(abs(change.cost))}" * bool(change.cost)
    return change.title, change.first, change.second, cost
