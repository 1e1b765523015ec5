"""The preview of a table, in which its columns, dates and encoding can be put right."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from dcs_desktop.editing.dates import DAY_FIRST, MONTH_FIRST
from dcs_desktop.editing.numbers import count_of
from dcs_desktop.formats.base import Contents, FileError, ReadOptions
from dcs_desktop.formats.importing.verify import scheduling_problems
from dcs_desktop.formats.tables.date_inference import AmbiguousDates
from dcs_desktop.formats.tables.detection import Table, find_tables
from dcs_desktop.formats.tables.headings import ROLES, role_of
from dcs_desktop.formats.tables.reading import activity_table, read_sheets
from dcs_desktop.formats.tables.resources import DEMAND
from dcs_desktop.formats.tables.sheet import Sheet
from dcs_desktop.model.calendar import show_date
from dcs_desktop.ui.dialogs import messages
from dcs_desktop.ui.widgets.panels import in_a_row
from dcs_desktop.ui.widgets.plain_text import plain_label

SheetLoader = Callable[[ReadOptions, list[str]], list[Sheet]]
"""Reads a source's sheets with the given options, and appends its notes to the list."""

_ROWS_SHOWN, _COLUMNS_SHOWN = 50, 100
_ORDERS = {"As the file shows": None, "Day first": DAY_FIRST, "Month first": MONTH_FIRST}
_ENCODINGS = {
    "As the file shows": None, "Western (Windows)": "cp1252", "Western (Mac)": "mac_roman",
    "Western (DOS)": "cp850", "Central European": "cp1250", "Baltic": "cp1257", "Turkish": "cp1254",
    "Cyrillic": "cp1251", "Greek": "cp1253", "Hebrew": "cp1255", "Arabic": "cp1256",
    "Thai": "cp874", "Japanese": "cp932", "Simplified Chinese": "gb18030",
    "Traditional Chinese": "big5", "Korean": "cp949",
}  # fmt: skip


def import_table(
    parent: QWidget, name: str, load: SheetLoader, *, preview: bool = False
) -> Contents | None:
    """Reads a table into a project's contents, or gives None if the user cancels.

    The preview shows if it is asked for, or if there is something to put right.
    """
    dialog = ImportDialog(parent, name, load)
    accepted = (dialog.needs_no_preview and not preview) or dialog.exec()
    dialog.deleteLater()
    return dialog.contents if accepted else None


class ImportDialog(QDialog):
    """Shows a table's first rows, with choices for its columns, date order and encoding."""

    def __init__(self, parent: QWidget, name: str, load: SheetLoader) -> None:
        """Raises FileError if there is no table to show."""
        notes: list[str] = []
        with messages.busy():
            sheets = load(ReadOptions(), notes)
            table = activity_table(find_tables(sheets, mapped=True), ReadOptions())
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self._name, self._load, self._sheets, self._notes = name, load, sheets, notes
        self._options = ReadOptions()
        self.contents: Contents | None = None
        """What the present choices import, or None while they give an error."""
        self.roles: list[QComboBox] = []

        self._grid, self.report = QTableWidget(), QPlainTextEdit(readOnly=True)
        self._grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self._grid.setTabKeyNavigation(False)
        self.order, self.encoding = QComboBox(), QComboBox()
        self.order.addItems(list(_ORDERS))
        self.order.activated.connect(
            lambda: self._change(date_order=_ORDERS[self.order.currentText()])
        )
        self.encoding.addItems(list(_ENCODINGS))
        self.encoding.activated.connect(self._decode_again)
        self.encoding.setEnabled(bool(notes))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.import_button.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label("Check what each column holds. Name and Duration are needed."))
        layout.addWidget(self._grid, 3)
        layout.addLayout(
            in_a_row(
                plain_label("Dates"), self.order, plain_label("  Letters"), self.encoding, None
            )
        )
        layout.addWidget(self.report, 1)
        layout.addWidget(buttons)
        self.resize(1000, 580)
        self._show(table)
        self._change()
        self.import_button.setFocus()
        unknown = [
            c for c, h in enumerate(table.headings) if h and not (c in self._roles or role_of(h))
        ]
        self.needs_no_preview = self.contents is not None and not unknown
        """Whether the table was read without an error or an unknown heading."""
        if unknown:
            QTimer.singleShot(0, self, lambda: self._grid.setCurrentCell(1, unknown[0]))

    def _show(self, table: Table) -> None:
        rows, columns = table.rows[:_ROWS_SHOWN], min(len(table.headings), _COLUMNS_SHOWN)
        self._roles = {column: role for role, column in table.columns.items()}
        self._grid.setRowCount(len(rows) + 1)
        self._grid.setColumnCount(columns)
        self._grid.setHorizontalHeaderLabels(
            [h or f"Column {c + 1}" for c, h in enumerate(table.headings[:columns])]
        )
        self._grid.setVerticalHeaderLabels(["Holds", *(str(row + 1) for row in rows)])
        self.roles = []
        for column, heading in enumerate(table.headings[:columns]):
            box = QComboBox()
            demand = DEMAND + (heading or f"Resource {column + 1}")
            for role, title in {"": "Leave out", **ROLES, demand: "A resource's units"}.items():
                box.addItem(title, role)
            box.setCurrentIndex(max(0, box.findData(self._roles.get(column, ""))))
            box.activated.connect(partial(self._assign, column))
            self.roles.append(box)
            self._grid.setCellWidget(0, column, box)
            self._grid.setColumnWidth(column, box.sizeHint().width())
            for line, row in enumerate(rows, 1):
                self._grid.setItem(line, column, QTableWidgetItem(table.cell(row, column)))

    def _assign(self, column: int, _: int) -> None:
        """Gives a column the role chosen for it, and takes that role from any other column."""
        role = self.roles[column].currentData()
        for other, box in enumerate(self.roles):
            if other != column and box.currentData() == role:
                box.setCurrentIndex(0)
        roles = self._roles | {number: box.currentData() for number, box in enumerate(self.roles)}
        self._change(columns={number: role for number, role in roles.items() if role})

    def _decode_again(self) -> None:
        """Loads the sheets again in the chosen encoding."""
        self._options = replace(self._options, encoding=_ENCODINGS[self.encoding.currentText()])
        try:
            self._notes = []
            self._sheets = self._load(self._options, self._notes)
            self._show(activity_table(find_tables(self._sheets, mapped=True), self._options))
        except FileError as error:
            self._tell(None, str(error))
        else:
            self._change()

    def _change(self, **options: Any) -> None:
        """Reads the table again with these options changed, and reports the outcome."""
        self._options = replace(self._options, **options)
        try:
            with messages.busy():
                contents = read_sheets(self._sheets, self._options, self._notes)
                if problems := scheduling_problems(contents):
                    raise FileError(problems)
        except AmbiguousDates as doubt:
            day, month = (show_date(doubt.readings[order]) for order in (DAY_FIRST, MONTH_FIRST))
            self._tell(
                None,
                f"Is {doubt.text} {day} (day first) or {month} (month first)? Choose beside Dates.",
            )
        except FileError as error:
            error.file = self._name
            self._tell(None, str(error))
        else:
            project = contents.project
            counts = (
                count_of(
                    len(project.activities) - len(project.summaries), "activity", "activities"
                ),
                count_of(len(project.links), "link"),
                count_of(len(project.resources), "resource"),
            )
            self._tell(contents, "\n".join([", ".join(counts) + ".", *contents.notes[:200]]))

    def _tell(self, contents: Contents | None, text: str) -> None:
        """Shows a report, and enables Import only if there are contents."""
        self.contents = contents
        self.report.setPlainText(text)
        self.import_button.setEnabled(contents is not None)
