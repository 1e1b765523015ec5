"""The list of a project's calendars, with the buttons that add and delete them."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QListWidget, QMenu, QPushButton, QVBoxLayout, QWidget

from dcs_desktop.editing.calendar_edits import TEMPLATES
from dcs_desktop.editing.numbers import quote
from dcs_desktop.model.calendar import INHERITED_WEEK, Calendar
from dcs_desktop.ui.dialogs import messages
from dcs_desktop.ui.dialogs.calendars.draft import Draft
from dcs_desktop.ui.widgets.panels import in_a_row, push_button
from dcs_desktop.ui.widgets.plain_text import plain_label, plain_menu_text


class CalendarList(QWidget):
    """Chooses the calendar to edit. The project's own comes first."""

    added = Signal()
    """A new calendar has been selected, which may want another name."""

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self.names = QListWidget()
        self.names.setAccessibleName("Calendars")
        self.names.currentRowChanged.connect(draft.select)
        self.menu = QMenu(self)
        for template in TEMPLATES:
            self.menu.addAction(template.name, partial(self._add, template))
        self.menu.addSeparator()
        self._based = self.menu.addAction("", self._add_based)
        self.add = QPushButton("Add", autoDefault=False)
        self.add.setMenu(self.menu)
        self.delete = push_button("Delete", self._delete)
        self.promote = push_button("Use for the project", draft.use_for_project)
        self.usage = plain_label(wrap=True)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(plain_label("Calendars", bold=True))
        layout.addWidget(self.names, 1)
        layout.addWidget(self.usage)
        layout.addWidget(self.promote)
        layout.addLayout(in_a_row(self.add, self.delete))
        self.setFixedWidth(self.fontMetrics().averageCharWidth() * 28)
        draft.changed.connect(self._show)

    def _show(self) -> None:
        draft, users = self._draft, self._draft.users()
        names = [each.name for each in draft.calendars]
        names[0] += " (project)"
        with QSignalBlocker(self.names):
            if len(names) != self.names.count():
                self.names.clear()
                self.names.addItems(names)
            for row, name in enumerate(names):
                self.names.item(row).setText(name)
            self.names.setCurrentRow(draft.index)
        self._based.setText(plain_menu_text(f"Based on {draft.calendar.name}"))
        self.delete.setEnabled(draft.index > 0)
        self.promote.setVisible(draft.index > 0)
        if draft.index == 0:
            self.usage.setText("All work follows it, unless you choose another.")
        elif users:
            self.usage.setText(f"Used by {users}.")
        else:
            self.usage.setText("To use it, choose it in an activity's or a resource's row.")

    def _add(self, calendar: Calendar) -> None:
        """People share the project's holidays. What works every day, such as curing, does not."""
        if not all(calendar.week):
            calendar = replace(calendar, parent=calendar.parent or self._draft.calendars[0].name)
        self._draft.add(calendar)
        self.added.emit()

    def _add_based(self) -> None:
        self._add(Calendar("New calendar", INHERITED_WEEK, parent=self._draft.calendar.name))

    def _delete(self) -> None:
        """Deletes the calendar, after asking if anything depends on it."""
        draft, name = self._draft, self._draft.calendar.name
        news = []
        if users := draft.users():
            news.append(f"It is used by {users}, which will have no calendar of their own.")
        if based := [quote(each.name) for each in draft.calendars if each.parent == name]:
            news.append(f"{' and '.join(based)} will keep the hours and exceptions taken from it.")
        question = " ".join([f"Delete {quote(name)}?", *news])
        if not news or messages.choose(self, "Delete calendar", question, ("Delete",)):
            draft.delete()
