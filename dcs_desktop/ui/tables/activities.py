"""The activity table."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, islice
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPointF, QRect
from PySide6.QtGui import QFont, QMouseEvent, QPainter
from PySide6.QtWidgets import QStyleOptionViewItem

from dcs_desktop.editing import edits, fields, outline
from dcs_desktop.editing.fields import BASIC_FIELDS, WINDOW_FIELDS
from dcs_desktop.editing.notation import Notation
from dcs_desktop.formats.base import FileError
from dcs_desktop.model.project import Activity
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.document.edit_commands import EditCommands
from dcs_desktop.ui.tables.grid import Grid, GridDelegate
from dcs_desktop.ui.tables.grid_model import Cells, GridModel, Index, Role
from dcs_desktop.ui.tables.results import RESULTS, result_text
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.disclosure import INDENT, paint_disclosure

_FIELDS = {name: WINDOW_FIELDS[name] for name in BASIC_FIELDS} | RESULTS | WINDOW_FIELDS
COLUMNS = tuple(_FIELDS)
"""The name of the field in each column, from left to right."""


class ActivityModel(GridModel):
    """The cells of the visible activities: their fields, and what the schedule gives."""

    headings = tuple(field.title for field in _FIELDS.values())
    hints = tuple(field.hint for field in _FIELDS.values())
    new_row_hint = "Type to add an activity"

    def activity(self, row: int) -> Activity:
        """The activity in a row of the table, whose rows leave out those that are hidden."""
        return self.document.project.activities[self.document.visible.rows[row]]

    def count(self) -> int:
        return len(self.document.visible.rows)

    def row_heading(self, row: int) -> str:
        return self.activity(row).id

    def is_editable(self, row: int, column: int) -> bool:
        if COLUMNS[column] in RESULTS:
            return False
        return row >= self.count() or fields.is_editable(
            self.document.project, self.activity(row).id, COLUMNS[column]
        )

    def text(self, row: int, column: int) -> str:
        project, analysis, field = self.document.project, self.document.analysis, COLUMNS[column]
        if self.is_editable(row, column):
            return fields.field_text(project, self.activity(row).id, field)
        return result_text(analysis, self.document.visible.rows[row], field) if analysis else ""

    def choices(self, row: int, column: int) -> Sequence[str]:
        return _FIELDS[COLUMNS[column]].type.choices(Notation(self.document.project))

    def data(self, index: Index, role: int = 0) -> Any:
        if role == Role.FontRole and index.row() < self.count():
            if self.activity(index.row()).id not in self.document.project.summaries:
                return None
            font = QFont()
            font.setBold(True)
            return font
        return super().data(index, role)

    def write(self, action: str, cells: Cells) -> bool:
        project, count = self.document.project, self.count()
        filled = sorted({row for (row, _), text in cells.items() if row >= count and text.strip()})
        last = project.activities[self.document.visible.rows[-1]].id if count else None
        new = dict(
            zip(filled, map(Activity, islice(edits.fresh_ids(project), len(filled))), strict=True)
        )
        entries = [
            ((new.get(row) or self.activity(row)).id, COLUMNS[column], text)
            for (row, column), text in cells.items()
            if row < count or row in new
        ]
        return self.document.enter(
            action, entries, lambda p: edits.insert_activities(p, list(new.values()), last)
        )


class _NameDelegate(GridDelegate):
    """Paints a name indented by its depth in the outline, and a summary's triangle."""

    def __init__(self, table: ActivityTable) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        document, inner = self._table.document, QStyleOptionViewItem(option)
        inner.rect = option.rect.adjusted(self._table.indent(index.row()), 0, 0, 0)
        super().paint(painter, inner, index)
        if summary := self._table.summary(index.row()):
            centre = QPointF(inner.rect.left() - INDENT / 2, inner.rect.center().y() + 1)
            paint_disclosure(
                painter, centre, summary in document.visible.collapsed, theme.colors().faint
            )


class ActivityTable(Grid):
    """The Activities tab. Commands act on activities if whole rows are selected, else on cells."""

    def __init__(self, document: Document, editing: EditCommands) -> None:
        self._model = ActivityModel(document)
        super().__init__(self._model, [field.width for field in _FIELDS.values()])
        self._editing = editing
        self._following = False
        self.setAccessibleName("Activities")
        self.setItemDelegateForColumn(0, _NameDelegate(self))
        self.verticalHeader().setSectionsMovable(True)
        self.verticalHeader().sectionMoved.connect(self._move_row)
        self.selectionModel().selectionChanged.connect(self._share_selection)
        document.selection.changed.connect(self._follow_selection)
        document.visible.revealed.connect(self._reveal)
        document.opened.connect(self.scrollToTop)
        document.fields.changed.connect(self._show_columns)
        self._show_columns()

    def summary(self, row: int) -> str | None:
        """The id of the summary in a row of the table, or None if the row holds none."""
        found = self._model.activity(row).id if row < self._model.count() else None
        return found if found in self.document.project.summaries else None

    def indent(self, row: int) -> int:
        """How far a row's name is indented in the outline, in pixels."""
        project = self.document.project
        if not project.summaries or row >= self._model.count():
            return 0
        return INDENT * (project.depths[self.document.visible.rows[row]] + 1)

    def add_activity(self, predecessor: str | None = None) -> None:
        """Adds an activity, linked from `predecessor` if given, and opens its name for typing."""
        if added := self._editing.add(predecessor=predecessor):
            self.document.visible.reveal(added)
            self.go_to(self.document.visible.line_of(added) or 0, 0)
            self.edit(self.currentIndex())

    def add_successor(self) -> None:
        """Adds an activity that is linked from the last selected one."""
        self.add_activity(next(reversed(self.document.selection.in_order), None))

    def copy(self) -> None:
        """Copies the activities if whole rows are selected, and else the cells."""
        self._editing.copy() if self.has_whole_rows() else super().copy()

    def delete(self) -> None:
        """Deletes the activities if whole rows or only names are selected; else clears the cells.

        Deleting a name deletes the activity in other planning tools too.
        """
        self._editing.delete() if self.has_whole_rows() or self.selected_columns() == [
            0
        ] else super().delete()

    def duplicate(self) -> None:
        """Duplicates the activities of one row or of whole rows; otherwise fills down."""
        single = len(self.selected_rows()) < 2
        self._editing.duplicate() if single or self.has_whole_rows() else super().duplicate()

    def cut(self) -> None:
        """Cuts the activities if whole rows or only names are selected, and else the cells."""
        self._editing.cut() if self.has_whole_rows() or self.selected_columns() == [
            0
        ] else super().cut()

    def paste(self) -> None:
        """Pastes whole activities if the clipboard has them, and else cells."""
        try:
            if not self._editing.paste_activities():
                super().paste()
        except FileError as error:
            self.document.refused.emit(str(error))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index.column() == 0 and (summary := self.summary(index.row())):
            cell = self.visualRect(index)
            triangle = QRect(
                cell.left() + self.indent(index.row()) - INDENT, cell.top(), INDENT, cell.height()
            )
            if triangle.contains(event.position().toPoint()):
                self.document.visible.collapse(self.document.visible.collapsed ^ {summary})
                return
        super().mousePressEvent(event)

    def _show_columns(self) -> None:
        """Hides the rare columns that are not wanted, and keeps the cursor out of them."""
        for column, field in enumerate(_FIELDS.values()):
            self.setColumnHidden(column, not self.document.fields.shows(field))
        if (current := self.currentIndex()).isValid() and self.isColumnHidden(current.column()):
            nearest = max(each for each in self.shown_columns() if each < current.column())
            self._following = True
            self.go_to(current.row(), nearest)
            self._following = False

    def _move_row(self, row: int, origin: int, target: int) -> None:
        """Reorders the activities after a row's heading is dragged.

        The header's own move is taken back: the project's order is the only one.
        """
        header, count = self.verticalHeader(), self._model.count()
        if header.visualIndex(row) == row:
            return
        header.moveSection(target, origin)
        if row < count:
            moved, below = self._model.activity(row).id, target + (target > origin)
            ids = self.document.selection.ids if moved in self.document.selection.ids else {moved}
            before = self._model.activity(below).id if below < count else None
            self.document.edit(
                "Reorder", lambda project: outline.move_before(project, ids, before), ids
            )

    def _share_selection(self) -> None:
        """Selects in the document the activities whose rows are selected here."""
        if not self._following and self._model.rowCount() == self._model.count() + 1:
            self.document.selection.select(
                self._model.activity(row).id for row in self.selected_rows()
            )

    def _follow_selection(self) -> None:
        """Selects here the rows of the activities that are selected in the document."""
        lines = sorted(
            line
            for each in self.document.selection.ids
            if (line := self.document.visible.line_of(each)) is not None
        )
        if lines == self.selected_rows():
            return
        if not self.document.selection.ids and self.hasFocus():
            # After an edit in the empty last row, or a deletion, the cursor's row is the selection.
            self._share_selection()
            return
        columns, selection = self.selected_columns() or [0], QItemSelection()
        for _, run in groupby(enumerate(lines), lambda pair: pair[1] - pair[0]):
            rows = [line for _, line in run]
            selection.select(
                self._model.index(rows[0], columns[0]), self._model.index(rows[-1], columns[-1])
            )
        self._following = True
        flags = QItemSelectionModel.SelectionFlag
        if lines:
            self.selectionModel().setCurrentIndex(
                self._model.index(lines[0], columns[0]), flags.NoUpdate
            )
        self.selectionModel().select(selection, flags.ClearAndSelect)
        self._following = False

    def _reveal(self, activity_id: str) -> None:
        self.scrollTo(
            self._model.index(
                self.document.visible.line_of(activity_id) or 0,
                max(0, self.currentIndex().column()),
            )
        )
