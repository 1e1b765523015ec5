"""Draws thousands of lines or rectangles in one call, straight from an array."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter


def _packed(kind: type, rows: NDArray[np.float64]) -> PrimitiveArray:
    """Copies rows of four numbers into an array of `QLineF` or `QRectF`."""
    array = PrimitiveArray(kind, 4)
    array.resize(len(rows))
    array.ndarray()[:] = rows
    return array


def draw_lines(painter: QPainter, rows: NDArray[np.float64]) -> None:
    """Draws a line for each row of x1, y1, x2, y2."""
    if len(rows):
        array = _packed(QLineF, rows)
        painter.drawLines(*array.drawargs())


def draw_rects(painter: QPainter, rows: NDArray[np.float64]) -> None:
    """Draws a rectangle for each row of x, y, width, height."""
    if len(rows):
        array = _packed(QRectF, rows)
        painter.drawRects(*array.drawargs())
