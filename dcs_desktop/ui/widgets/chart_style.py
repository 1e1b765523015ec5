"""What the Gantt chart and the network have in common, so that neither imports the other."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QPen

from dcs_desktop.analysis.reasons import Cause
from dcs_desktop.ui.widgets.theme import Colors

LEFT_MIDDLE = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT_MIDDLE = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
ZOOM_STEP = 1.25
"""The factor by which one notch of the wheel, or one zoom command, changes the scale."""


def chain_pen(colors: Colors, cause: Cause, width: float) -> QPen:
    """The pen for a step of the driving chain: solid through a link, dashed through a resource."""
    style = Qt.PenStyle.SolidLine if cause == Cause.LINK else Qt.PenStyle.DashLine
    return QPen(colors.critical, width, style)
