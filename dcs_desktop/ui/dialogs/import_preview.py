"""The preview of a table, in which its columns, dates and encoding can be put right."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice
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
from dcs_desktop.formats.importing.names import UniqueNames
from dcs_desktop.formats.importing.verify import scheduling_problems
from dcs_desktop.formats.tables.columns import custom_title, tables_of
from dcs_desktop.formats.tables.date_inference import AmbiguousDates
from dcs_desktop.formats.tables.detection import ACTIVITIES, Table
from dcs_desktop.formats.tables.headings import CUSTOM, DEMAND, FURTHER, LISTS, ROLES
from dcs_desktop.formats.tables.reading import read_sheets
from dcs_desktop.formats.tables.sheet import Sheet
from dcs_desktop.model.calendar import show_date
from dcs_desktop.ui.dialogs import messages
from dcs_desktop.ui.widgets.panels import in_a_row
from dcs_desktop.ui.widgets.plain_text import plain_label

SheetLoader = Callable[[ReadOptions, list[str]], list[Sheet]]
"""Reads a source's sheets with the given options, and appends its notes to the list."""

_ROWS_SHOWN, _COLUMNS_SHOWN = 50, 100
_CUSTOM_FIELD = "A custom field"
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

    The preview shows if it is asked for, or if something is guessed or wrong.
    """
    dialog = ImportDialog(parent, name, load)
    accepted = (dialog.needs_no_preview and not preview) or dialog.exec()
    dialog.deleteLater()
    return dialog.contents if accepted else None


def _role_box(role: str, title: str) -> QComboBox:
    """The choice of what a column holds. `title` names it as a custom field or a resource."""
    role = role.split(":")[1] if role.startswith(FURTHER) else role
    custom, demand = (role if role.startswith(each) else each + title for each in (CUSTOM, DEMAND))
    box = QComboBox()
    choices = {"": "Leave out", custom: _CUSTOM_FIELD, demand: "A resource's units", **ROLES}
    for each, text in choices.items():
        box.addItem(text, each)
    box.setCurrentIndex(max(0, box.findData(role)))
    return box


class ImportDialog(QDialog):
    """Shows a table's first rows, with choices for its columns, date order and encoding."""

    def __init__(self, parent: QWidget, name: str, load: SheetLoader) -> None:
        """Raises FileError if there is no table to show."""
        notes: list[str] = []
        with messages.busy():
            sheets = load(ReadOptions(), notes)
            table, *others = tables_of(sheets, ReadOptions())
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self._name, self._load, self._sheets, self._notes = name, load, sheets, notes
        self._options = ReadOptions()
        self.contents: Contents | None = None
        """What the present choices import, or None while they give an error."""
        self.roles: list[QComboBox] = []
        self._guessed = False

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
        self.sheet = QComboBox()
        plans = (each.sheet.name for each in (table, *others) if each.kind == ACTIVITIES)
        self.sheet.addItems(list(dict.fromkeys(plans)))
        self.sheet.activated.connect(self._choose_sheet)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.import_button.setDefault(True)
        # Cancel would inherit the focus, and Enter with it, while Import is disabled.
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(
            plain_label(
                "Check what each column holds. Names are needed, with durations or dates. "
                "A heading with a question mark was guessed."
            )
        )
        layout.addWidget(self._grid, 3)
        choices = [plain_label("Dates"), self.order, plain_label("  Letters"), self.encoding]
        if self.sheet.count() > 1:
            choices += [plain_label("  Sheet"), self.sheet]
        layout.addLayout(in_a_row(*choices, None))
        layout.addWidget(self.report, 1)
        layout.addWidget(buttons)
        self.resize(1000, 580)
        self._show(table)
        self._change()
        self.import_button.setFocus()
        self.needs_no_preview = self.contents is not None and not self._guessed
        """Whether the table was read without an error or a guess."""
        if guessed := [at for at, each in enumerate(self._columns) if each in table.guesses]:
            QTimer.singleShot(0, self, lambda: self._grid.setCurrentCell(1, guessed[0]))

    def _show(self, table: Table) -> None:
        """Fills the grid with the table's first rows, apart from any timeline or margin."""
        rows = table.rows[:_ROWS_SHOWN]
        columns = (
            each
            for each, heading in enumerate(table.headings)
            if each not in table.timeline and (heading or any(table.filled(each)))
        )
        self._columns = list(islice(columns, _COLUMNS_SHOWN))
        self._roles = {column: role for role, column in table.columns.items()}
        self._grid.setRowCount(len(rows) + 1)
        self._grid.setColumnCount(len(self._columns))
        self._grid.setVerticalHeaderLabels(["Holds", *(str(row + 1) for row in rows)])
        self.roles, titles = [], UniqueNames()
        for place, column in enumerate(self._columns):
            heading = table.headings[column] or f"Column {column + 1}"
            mark = " ?" * (column in table.guesses)
            self._grid.setHorizontalHeaderItem(place, QTableWidgetItem(heading + mark))
            box = _role_box(self._roles.get(column, ""), titles.claim(custom_title(table, column)))
            box.activated.connect(partial(self._assign, place))
            self.roles.append(box)
            self._grid.setCellWidget(0, place, box)
            box.view().setMinimumWidth(box.sizeHint().width())
            texts = heading + mark, _CUSTOM_FIELD, box.currentText()
            width = max(self.fontMetrics().horizontalAdvance(f"{text}WWW") for text in texts)
            self._grid.setColumnWidth(place, min(width, box.sizeHint().width()))
            for line, row in enumerate(rows, 1):
                self._grid.setItem(line, place, QTableWidgetItem(table.cell(row, column)))

    def _assign(self, place: int, _: int) -> None:
        """Gives a column the role chosen for it. Another that had it becomes a custom field.

        Links and resources can take several columns.
        """
        role = self.roles[place].currentData()
        for other, box in enumerate(self.roles):
            if other != place and role and role not in LISTS and box.currentData() == role:
                box.setCurrentText(_CUSTOM_FIELD)
        chosen = zip(self._columns, (box.currentData() for box in self.roles), strict=True)
        roles: dict[int, str] = {}
        for column, role in (self._roles | dict(chosen)).items():
            if role:
                further = role in LISTS and role in roles.values()
                roles[column] = f"{FURTHER}{role}:{column}" if further else role
        self._change(columns=roles)

    def _choose_sheet(self) -> None:
        """Reads the chosen sheet's activities, by taking all other sheets for hidden."""
        name = self.sheet.currentText()
        self._sheets = [replace(each, hidden=each.name != name) for each in self._sheets]
        self._options = replace(self._options, columns=None)
        self._start_again()

    def _decode_again(self) -> None:
        """Loads the sheets again in the chosen encoding."""
        self._options = replace(self._options, encoding=_ENCODINGS[self.encoding.currentText()])
        try:
            self._notes = []
            self._sheets = self._load(self._options, self._notes)
        except FileError as error:
            self._tell(None, str(error))
        else:
            self._start_again()

    def _start_again(self) -> None:
        """Shows and reads the table in sheets that have changed."""
        try:
            self._show(tables_of(self._sheets, self._options)[0])
        except FileError as error:
            self._tell(None, str(error))
        else:
            self._change()

    def _change(self, **options: Any) -> None:
        """Reads the table again with these options changed, and reports the outcome."""
        self._options = replace(self._options, **options)
        try:
            with messages.busy():
                contents, self._guessed = read_sheets(self._sheets, self._options, self._notes)
                if problems := scheduling_problems(contents):
                    raise FileError(problems)
        except AmbiguousDates as doubt:
            day, month = (show_date(doubt.readings[order]) for order in (DAY_FIRST, MONTH_FIRST))
            self._tell(
                None,
                f'"{doubt.text}" can mean {day} (day first) or {month} (month first). '
                "Choose which beside Dates.",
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
