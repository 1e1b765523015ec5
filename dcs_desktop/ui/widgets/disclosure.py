"""The triangle that opens and closes a summary."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter

INDENT = 14
"""Pixels for each level of the outline."""


def paint_disclosure(painter: QPainter, centre: QPointF, collapsed: bool, color: QColor) -> None:
    """Paints a summary's triangle, which points right if it is collapsed and else down."""
    corners = ((-2, -4), (3, 0), (-2, 4)) if collapsed else ((-4, -2), (0, 3), (4, -2))
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color)
    painter.drawPolygon([centre + QPointF(x, y) for x, y in corners])
    painter.restore()
