"""A drag of the mouse. It changes the project only at its end, so it is one step to undo."""

from __future__ import annotations

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter


class Gesture:
    """One drag of the mouse, from press to release. Subclasses override the steps they need."""

    def move(self, point: QPointF) -> None:
        """Follows the pointer to `point`, without editing the project."""

    def finish(self, point: QPointF) -> None:
        """Ends the gesture when the button is released at `point` after a drag."""

    def click(self) -> None:
        """Ends the gesture when the button is released where it was pressed."""

    def cancel(self) -> None:
        """Takes back whatever the drag has changed so far."""

    def paint(self, painter: QPainter) -> None:
        """Paints the drag's preview over the view."""
