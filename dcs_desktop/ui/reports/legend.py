"""The legend under an exported picture."""

from __future__ import annotations

from collections.abc import Collection

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from dcs_desktop.ui.gantt import marks
from dcs_desktop.ui.gantt.bar_shapes import Parts, paint_parts
from dcs_desktop.ui.gantt.rows import Symbol
from dcs_desktop.ui.widgets.chart_style import LEFT_MIDDLE
from dcs_desktop.ui.widgets.theme import LIGHT

_CHAIN = "Orange lines: the driving chain, dashed through a resource"
_SAMPLE, _GAP = 24, 20
"""The room for a key's sample, and that between two keys."""


def paint_legend(painter: QPainter, area: QRectF, symbols: Collection[Symbol]) -> None:
    """Paints the usual keys and those of `symbols`, on a second line if `area` is too short."""
    place = QRectF(area)

    def write(text: str, indent: float) -> QRectF:
        """Writes a key's name, and gives the rectangle for its sample."""
        width = indent + painter.fontMetrics().horizontalAdvance(text)
        if place.left() + width > area.right() - _GAP / 2:
            place.moveTopLeft(QPointF(area.left(), place.bottom()))
        painter.setPen(LIGHT.faint)
        painter.drawText(place.adjusted(indent, 0, 0, 0), LEFT_MIDDLE, text)
        sample = QRectF(place.left(), place.center().y() - 5, 18, 10)
        place.translate(width + _GAP, 0)
        return sample

    for color, text in ((LIGHT.critical, "Critical"), (LIGHT.bar, "Has float")):
        painter.fillRect(write(text, _SAMPLE), color)
    for symbol in Symbol:
        if symbol in symbols:
            _paint_sample(painter, write(symbol.value, _SAMPLE), symbol)
    write(_CHAIN, 0)


def _paint_sample(painter: QPainter, box: QRectF, symbol: Symbol) -> None:
    x, y = box.center().x(), box.center().y()
    match symbol:
        case Symbol.DONE:
            painter.fillRect(box, LIGHT.done)
        case Symbol.PAUSE:
            paint_parts(
                painter, Parts([box], [box.adjusted(4, 0, -4, 0)]), LIGHT.bar, LIGHT.bar_fill
            )
        case Symbol.BASELINE:
            painter.fillRect(QRectF(box.left(), y - 1.5, box.width(), 3), LIGHT.faint)
        case Symbol.STATUS:
            painter.fillRect(QRectF(x + 3, y - 7, 2, 14), LIGHT.related)
        case Symbol.PIN:
            marks.paint_pin(painter, QPointF(x, y), box.right(), LIGHT)
        case Symbol.DEADLINE:
            marks.paint_deadline(painter, x + 6, y - 6, y + 6, LIGHT.good)
        case Symbol.LATEST:
            marks.paint_latest(painter, x + 4, y - 6, y + 7, LIGHT.good)
        case Symbol.MISS:
            marks.paint_outline(painter, box, LIGHT)
