"""The activity table, at the left of the Gantt chart."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import (
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QFrame, QTableView

from dcs_desktop.editing import outline
from dcs_desktop.editing.dates import date_readings
from dcs_desktop.editing.pasted_block import without_id_column
from dcs_desktop.formats.base import FileError
from dcs_desktop.sheet.columns import FIRST_COLUMNS, NAME
from dcs_desktop.ui.document import clipboard
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.document.edit_commands import EditCommands
from dcs_desktop.ui.tables.activity_cells import ActivityDelegate
from dcs_desktop.ui.tables.activity_header import ActivityHeader, IdColumn, IdHeading
from dcs_desktop.ui.tables.activity_model import ActivityModel
from dcs_desktop.ui.tables.choices import keeps_its_mode
from dcs_desktop.ui.tables.frozen_column import FrozenGrid
from dcs_desktop.ui.widgets.disclosure import INDENT

NOT_IN_ORDER = "Rows can be moved only while the sheet is not sorted, grouped or filtered."
_MOST_PRINTED = 8
_NAME_WIDTHS = 26, 34
"""The least and the most characters that the names get when a project is opened."""


class ActivityTable(FrozenGrid):
    """Commands act on activities if whole rows are selected, else on cells."""

    grid: ActivityModel

    def __init__(self, document: Document, editing: EditCommands) -> None:
        model = ActivityModel(document, editing)
        super().__init__(model, header := ActivityHeader(model), ids := IdColumn(model))
        self._editing, self._project = editing, document.project
        """`_project` is the one in which the selection was last followed."""
        self._widths: dict[str, int] = {}
        """By name: those of the columns that have been shown, in pixels."""
        self.header, self._cells = header, ActivityDelegate(self, model)
        self.setSortingEnabled(True)  # So that a click on a heading does not select its column.
        self.header.setSortIndicatorShown(False)
        self.setItemDelegate(self._cells)
        self._id_heading = IdHeading(self, document.visible)
        self.setAccessibleName("Activities")
        self.setAlternatingRowColors(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        ids.sectionMoved.connect(self._move_row)
        self.selectionModel().selectionChanged.connect(self._share_selection)
        document.selection.changed.connect(self._follow_selection)
        document.visible.revealed.connect(self._reveal)
        document.opened.connect(self._begin)
        document.changed.connect(self._show_columns)
        document.fields.changed.connect(self._show_columns)
        document.visible.view_changed.connect(self.header.viewport().update)
        self._begin()

    def width_through(self, column: int) -> int:
        """The width that shows the ids and the columns up to this one, in pixels."""
        return self.verticalHeader().width() + sum(self.column_bar.widths[: column + 1])

    def printed_columns(self) -> tuple[tuple[str, ...], int]:
        """The names of the columns after the name, and how many of them a page has at first.

        That is all, if they are few. Else it is those that fit the table before it is scrolled.
        """
        names = tuple(each.name for each in self.grid.columns[1:])
        fitting = sum(self.width_through(at + 1) <= self.width() + 20 for at in range(len(names)))
        few = len(names) <= _MOST_PRINTED
        return names, len(names) if few else min(_MOST_PRINTED, max(len(FIRST_COLUMNS), fitting))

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

    def copy_with_headings(self) -> None:
        """Copies the selected cells with their ids and headings; of a single cell, its row."""
        rows, columns = self.selected_rows(), self.selected_columns()
        if len(rows) * len(columns) <= 1:
            rows, columns = rows or list(range(self.grid.count())), self.shown_columns()
        headings = ["Id", *(self.grid.headings[each] for each in columns)]
        cells = (
            [self.grid.row_heading(row), *(self.grid.text(row, each) for each in columns)]
            for row in rows
        )
        clipboard.copy([headings, *cells])

    def delete(self) -> None:
        """Deletes the activities if whole rows or only names are selected; else clears the cells.

        Deleting a name deletes the activity in other planning tools too.
        """
        self._editing.delete() if self._means_activities() else super().delete()

    def duplicate(self) -> None:
        """Duplicates the activities of one row or of whole rows; otherwise fills down."""
        single = len(self.selected_rows()) < 2
        self._editing.duplicate() if single or self.has_whole_rows() else super().duplicate()

    def cut(self) -> None:
        """Cuts the activities if whole rows or only names are selected, and else the cells."""
        self._editing.cut() if self._means_activities() else super().cut()

    def _means_activities(self) -> bool:
        return self.has_whole_rows() or self.selected_columns() == [0]

    def paste(self) -> None:
        """Pastes whole activities if the clipboard has them, and else cells."""
        try:
            if self._editing.paste_activities():
                return
            is_new = self.currentIndex().column() <= 0 and not self.selected_rows()
            has_ids = is_new and without_id_column(self.document.project, clipboard.cells())[1]
            self._editing.paste() if has_ids else super().paste()
        except FileError as error:
            self.document.refused.emit(str(error))

    def columns_for(self, block: Sequence[Sequence[str]], left: int) -> list[int]:
        """A block skips the columns that are worked out, unless it has its own dates for them."""
        columns, shown = super().columns_for(block, left), self.grid.columns
        dates = (
            text
            for row in block
            for column, text in zip(columns, row, strict=False)
            if shown[column].is_date and not shown[column].is_editable
        )
        if clipboard.is_as_shown() or any(map(date_readings, dates)):
            return columns
        return [each for each in columns if shown[each].is_editable]

    def keyboardSearch(self, search: str) -> None:
        index, project = self.currentIndex(), self.document.project
        activity_id = self.grid.lines.id_at(index.row())
        if activity_id and keeps_its_mode(
            project[activity_id], self.grid.columns[index.column()].name
        ):
            self.document.remarked.emit("Started work keeps its mode.")
        else:
            super().keyboardSearch(search)

    def pause(self, paused: bool) -> None:
        self.document.visible.hold(paused)
        if not paused:
            self._follow_selection()

    def paintEvent(self, event: QPaintEvent) -> None:
        self._cells.prepare()
        super().paintEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._id_heading.resize(self.verticalHeader().width(), self.header.height())

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index, lines = self.indexAt(event.position().toPoint()), self.grid.lines
        if index.column() == 0 and lines.holds_others(line := index.row()):
            from_name = INDENT * lines.level(line) + 2 - event.position().x()
            if 0 <= from_name <= INDENT + 2 or line in lines.groups:
                self.document.visible.toggle(line)
                return
        super().mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        line = self.currentIndex().row()
        if event.key() == Qt.Key.Key_Space and line in self.grid.lines.groups:
            self.document.visible.toggle(line)
        else:
            super().keyPressEvent(event)

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Within it, what happens to the table's selection does not reach the document's."""
        before, self._following = self._following, True
        try:
            yield
        finally:
            self._following = before

    def _begin(self) -> None:
        """Starts afresh for a project that has just been opened."""
        project, metrics = self.document.project, self.fontMetrics()
        self._project, digit = project, metrics.horizontalAdvance("0")
        with self._quietly():
            self.selectionModel().clear()
        self.document.selection.select(())
        self.scrollToTop()
        self.column_bar.setValue(0)
        longest = heapq.nlargest(5, project.activities, lambda each: len(each.name))
        indent = INDENT * (max(project.depths) + 1) if project.summaries else 0
        name = (
            max((metrics.horizontalAdvance(each.name[:80]) for each in longest), default=0) + indent
        )
        self._widths[NAME] = min(max(name + 10, _NAME_WIDTHS[0] * digit), _NAME_WIDTHS[1] * digit)
        ids = heapq.nlargest(5, project.rows.keys() - project.summaries, len)
        widest = max((metrics.horizontalAdvance(each[:16]) for each in ids), default=0)
        self.verticalHeader().setFixedWidth(max(4 * digit, widest + digit) + 6)
        self.updateGeometries()
        self._set_widths()

    def _show_columns(self) -> None:
        """Follows the view's columns. The cursor stays in its column, or goes to the one before."""
        model, current = self.grid, self.currentIndex()
        if model.wanted_columns() == model.columns:
            return
        names = [each.name for each in model.columns]
        self._widths |= zip(names, self.column_bar.widths, strict=False)
        with self._quietly():
            model.follow_columns()
            self._set_widths()
            if current.isValid():
                places = map(model.column_of, names[current.column() :: -1])
                self.go_to(current.row(), next(each for each in places if each is not None))
        self._follow_selection()
        self.header.viewport().update()
        self.viewport().update()

    def _set_widths(self) -> None:
        digit = self.fontMetrics().horizontalAdvance("0")
        self.column_bar.set_widths(
            [self._widths.get(each.name, each.width * digit) for each in self.grid.columns]
        )

    def _move_row(self, row: int, origin: int, target: int) -> None:
        """Reorders the activities after a row's heading is dragged.

        The header's own move is taken back: the project's order is the only one.
        """
        document, header, lines = self.document, self.verticalHeader(), self.grid.lines
        if header.visualIndex(row) == row:
            return
        header.moveSection(target, origin)
        if not document.visible.is_in_project_order:
            document.refused.emit(NOT_IN_ORDER)
        elif moved := lines.id_at(row):
            if moved not in document.selection.ids:
                document.selection.select([moved])
            before = lines.id_at(target + (target > origin))
            self._editing.restructure("Reorder", partial(outline.move_before, target=before))

    def _selected_ids(self) -> set[str]:
        """Among several rows, a summary of which the filter hides a part stands for no more."""
        lines = self.grid.lines
        ids = set(filter(None, map(lines.id_at, self.selected_rows())))
        if len(ids) > 1 and lines.matching is not None:
            ids &= outline.within(lines.project, ids, lines.matching)
        return ids

    def _share_selection(self) -> None:
        """Selects in the document the activities whose rows are selected here."""
        if not (self._following or self.grid.is_following):
            self.document.selection.select(self._selected_ids())

    def _follow_selection(self) -> None:
        """Selects here the rows of the activities that are selected in the document."""
        document = self.document
        self.viewport().update()
        if self.state() == QTableView.State.EditingState:
            return
        edited, self._project = self._project is not document.project, document.project
        found = {
            each: line
            for each in document.selection.ids
            if (line := document.visible.line_of(each)) is not None
        }
        if found.keys() == self._selected_ids():
            return
        if edited and not document.selection.ids and self.hasFocus():
            self._share_selection()  # After a deletion, the cursor's row is the selection.
            return
        with self._quietly():
            self.select_rows(sorted(found.values()))

    def _reveal(self, activity_id: str) -> None:
        self.scrollTo(self.grid.index(self.document.visible.line_of(activity_id) or 0, 0))
