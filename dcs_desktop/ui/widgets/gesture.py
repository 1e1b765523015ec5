"""A drag of the mouse. It changes the project only at its end, so it is one step to undo."""

from __future__ import annotations

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter


class Gesture:
    def move(self, point: QPointF) -> None:
        pass

    def finish(self, point: QPointF) -> None:
        """The button was released after a drag."""

    def click(self) -> None:
        """The button was released where it was pressed."""

    def cancel(self) -> None:
        pass

    def paint(self, painter: QPainter) -> None:
        pass
