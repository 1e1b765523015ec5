"""Paints the activity table's cells."""

from __future__ import annotations

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyleOptionViewItem

from dcs_desktop.ui.tables.activity_model import ActivityModel
from dcs_desktop.ui.tables.choices import ARROW_WIDTH, paint_arrow
from dcs_desktop.ui.tables.grid import Grid, GridDelegate
from dcs_desktop.ui.tables.grid_model import Index
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.chart_style import LEFT_MIDDLE, RIGHT_MIDDLE
from dcs_desktop.ui.widgets.disclosure import INDENT, paint_disclosure


class ActivityDelegate(GridDelegate):
    """Paints by itself: Qt would ask the model seven questions for each cell, on every edit."""

    def __init__(self, table: Grid, model: ActivityModel) -> None:
        super().__init__(table)
        self._model = model
        self.prepare()

    def prepare(self) -> None:
        """Looks up what all the cells of one painting share."""
        self._colors, self._driving = theme.colors(), self._model.document.driving_selection
        self._plain, self._bold = self.table.font(), QFont(self.table.font())
        self._bold.setBold(True)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        cell, model, colors = option.rect, self._model, self._colors
        if cell.width() <= 0:
            return
        line, column, lines = index.row(), index.column(), model.lines
        self._paint_ground(painter, option, line)
        is_new, has_arrow = line >= len(lines), self.table.has_arrow(index)
        text = (model.new_row_hint * (not column)) if is_new else model.text(line, column)
        indent = 0 if column else INDENT * lines.level(line)
        if text:
            room = cell.adjusted(4 + indent, 0, -2 - ARROW_WIDTH * has_arrow, 0)
            in_use = (
                bool(option.state & QStyle.StateFlag.State_Selected)
                if is_new
                else model.is_editable(line, column)
            )
            strong = in_use or line in lines.groups
            painter.setFont(self._bold if lines.holds_others(line) and not column else self._plain)
            painter.setPen(colors.text if strong else colors.faint)
            shown = painter.fontMetrics().elidedText(
                " ".join(text[:300].split()), Qt.TextElideMode.ElideRight, room.width()
            )
            if model.columns[column].is_money:
                painter.drawText(room.adjusted(0, 0, -3, 0), RIGHT_MIDDLE, shown)
            else:
                painter.drawText(room, LEFT_MIDDLE, shown)
        if not column and lines.holds_others(line):
            centre = QPointF(cell.left() + indent - INDENT / 2 + 1, cell.center().y() + 1)
            paint_disclosure(painter, centre, model.document.visible.is_closed(line), colors.faint)
        if has_arrow:
            paint_arrow(painter, cell)

    def _paint_ground(self, painter: QPainter, option: QStyleOptionViewItem, line: int) -> None:
        """Tints a line as the chart beside it does, and marks the selected cells and the cursor."""
        model, colors, cell = self._model, self._colors, option.rect
        activity_id = model.lines.id_at(line)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(cell, colors.paper)  # Over the style's own, dark highlight.
        if activity_id in model.document.selection.ids:
            painter.fillRect(cell, colors.selection_fill)
        elif activity_id in self._driving:
            painter.fillRect(cell, theme.translucent(colors.related, 55))
        elif line in model.lines.groups:
            painter.fillRect(cell, colors.shade)
        if option.state & QStyle.StateFlag.State_Selected and self.table.hasFocus():
            painter.fillRect(cell, theme.translucent(colors.selection, 45))
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(colors.selection, 1))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(cell.adjusted(0, 0, -1, -1))
