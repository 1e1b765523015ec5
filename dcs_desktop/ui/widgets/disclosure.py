"""The triangle that opens and closes a summary."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter

INDENT = 14


def paint_disclosure(painter: QPainter, centre: QPointF, collapsed: bool, color: QColor) -> None:
    corners = ((-2, -4), (3, 0), (-2, 4)) if collapsed else ((-4, -2), (0, 3), (4, -2))
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color)
    painter.drawPolygon([centre + QPointF(x, y) for x, y in corners])
    painter.restore()
