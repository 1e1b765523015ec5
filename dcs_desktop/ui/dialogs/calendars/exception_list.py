"""The list of a calendar's exceptions."""

from __future__ import annotations

from datetime import date

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from dcs_desktop.editing.calendar_notation import write_hours, write_recurrence
from dcs_desktop.model.calendar import WEEKDAYS, SpecialDays, show_date
from dcs_desktop.ui.dialogs.calendars.checked_line import ENTER_KEYS
from dcs_desktop.ui.dialogs.calendars.draft import Draft
from dcs_desktop.ui.widgets.plain_text import plain_tip

_INDEX = Qt.ItemDataRole.UserRole


def show_range(first: date, last: date) -> str:
    """Such as "Fri 24 Dec to Fri 31 Dec 2027", or one day."""
    begin, end = (f"{WEEKDAYS[day.weekday()]} {show_date(day)}" for day in (first, last))
    return end if first == last else f"{begin.removesuffix(f' {last.year}')} to {end}"


class ExceptionList(QTreeWidget):
    """The exceptions by date. Inherited ones are listed too, but cannot be selected."""

    opened = Signal(int)
    """The planner wants to change the calendar's own exception with this index."""
    removing = Signal()
    """Exceptions are about to be removed, so that the indices of the others change."""

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._listed: object = None
        self.setAccessibleName("Exceptions")
        self.setHeaderLabels(["Days", "Hours", "Name"])
        self.setRootIsDecorated(False)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.setMinimumHeight(4 * self.fontMetrics().height())
        self.itemDoubleClicked.connect(self.open_selected)
        draft.changed.connect(self._show)

    def open_selected(self) -> None:
        """Asks for the selected exception to be changed."""
        for item in self.selectedItems()[:1]:
            self.opened.emit(item.data(0, _INDEX))

    def remove_selected(self) -> None:
        """Removes the selected exceptions from the calendar."""
        self.removing.emit()
        self._draft.put_exceptions((), [item.data(0, _INDEX) for item in self.selectedItems()])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self.remove_selected()
        elif event.key() in ENTER_KEYS and self.selectedItems():
            self.open_selected()
        else:
            super().keyPressEvent(event)

    def _show(self) -> None:
        every, own = self._draft.hours.exceptions, self._draft.calendar.exceptions
        if (every, own) == self._listed:
            return
        self._listed, position = (every, own), self.verticalScrollBar().value()
        self.clear()
        metrics = self.fontMetrics()
        numbered = enumerate(every, len(own) - len(every))
        for index, special in sorted(numbered, key=lambda pair: pair[1].first):
            name = special.name + " (inherited)" * (index < 0)
            item = QTreeWidgetItem(self, [_when(special), write_hours(special.hours), name.strip()])
            item.setData(0, _INDEX, index)
            item.setToolTip(2, plain_tip(special.name))
            item.setSizeHint(0, metrics.size(0, item.text(0)) + QSize(20, 6))
            item.setDisabled(index < 0)
        self.verticalScrollBar().setValue(position)


def _when(special: SpecialDays) -> str:
    if special.repeat is None:
        return show_range(special.first, special.last)
    first, last = show_date(special.first), show_date(special.last)
    first = first.removesuffix(f" {special.last.year}")
    return f"{first} to {last},\n{write_recurrence(special.repeat)}"
