"""The bars themselves: work, done work and pauses, milestones and summaries."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from dcs_desktop.ui.gantt.pauses import NARROWEST, shown_pauses
from dcs_desktop.ui.gantt.rows import GanttRows, Symbol
from dcs_desktop.ui.gantt.time_scale import Floats
from solver.worktime import WorkTime

PAUSE_THICKNESS = 2.0
"""The height of a bar where its work pauses, in pixels."""


def paint_bars(
    painter: QPainter, drawing: GanttRows, lefts: Sequence[float], rights: Sequence[float]
) -> None:
    """Paints the bars in view. `lefts` and `rights` are the x of their ends, by row."""
    schedule, colors, thickness = drawing.schedule, drawing.colors, drawing.thickness
    project, critical_rows = schedule.project, drawing.analysis.critical
    bars: tuple[list[QRectF], ...] = [], [], []
    usual, critical, done = bars
    cutter, narrowest = _Cutter(drawing), 2.0 if drawing.roomy else 1.0
    painter.setPen(Qt.PenStyle.NoPen)
    for line in drawing.lines:
        row, middle = drawing.rows[line], drawing.top_of(line + 0.5)
        activity, width = project.activities[row], max(narrowest, rights[row] - lefts[row])
        bar = QRectF(lefts[row], middle - thickness / 2, width, thickness)
        finished = activity.progress and activity.progress.actual_finish
        if activity.id in project.summaries:
            _paint_summary(painter, bar, colors.faint)
        elif schedule.instants[0][row] == schedule.instants[1][row]:
            color = colors.done if finished else colors.text
            _paint_diamond(painter, QPointF(lefts[row], middle), max(2.5, thickness * 0.6), color)
        else:
            parts = cutter.parts(row, bar) if drawing.roomy else [bar]
            if activity.progress:
                until = float(schedule.done_until(row) or 0)
                x = bar.right() if finished else float(drawing.timeline.x(until))
                done += _within(parts, bar.left(), x)
                parts = _within(parts, x, bar.right())
            (critical if critical_rows[row] else usual).extend(parts)
    for color, rectangles in zip((colors.bar, colors.critical, colors.done), bars, strict=True):
        painter.setBrush(color)
        painter.drawRects(rectangles)
    if done:
        drawing.symbols.add(Symbol.DONE)


class _Cutter:
    """Cuts bars into thick parts for work and thin ones for pauses."""

    def __init__(self, drawing: GanttRows) -> None:
        self._drawing = drawing
        self._pauses: dict[WorkTime, Floats] = {}

    def parts(self, row: int, bar: QRectF) -> list[QRectF]:
        """The rectangles of a row's bar."""
        parts, x, top = [], bar.left(), bar.center().y() - PAUSE_THICKNESS / 2
        for left, right in self._gaps(row):
            if right > x:
                parts += _within([bar], x, left)
                parts.append(QRectF(max(x, left), top, right - max(x, left), PAUSE_THICKNESS))
                x = right
        if not parts:
            return [bar]
        self._drawing.symbols.add(Symbol.PAUSE)
        return parts + _within([bar], x, bar.right())

    def _gaps(self, row: int) -> list[list[float]]:
        """The left and right x of a row's pauses, in order. They may overlap."""
        schedule, timeline = self._drawing.schedule, self._drawing.timeline
        calendar, (start, finish) = schedule.calendar(row), schedule.spans[:, row]
        if calendar not in self._pauses:
            shown = shown_pauses(timeline, calendar)
            self._pauses[calendar] = np.hstack((shown, timeline.x(shown)))
        pauses, gaps = self._pauses[calendar], []
        if len(pauses):
            # A pause in which a bar begins or ends was worked in, or its date would not be there.
            gaps = pauses[(pauses[:, 0] > start) & (pauses[:, 1] < finish), 2:].tolist()
        if breaks := schedule.breaks(row):
            ends = timeline.x(np.array(breaks, np.float64)).tolist()
            gaps += [[left, right] for left, right in ends if right - left >= NARROWEST]
        return sorted(gaps)


def _within(parts: Sequence[QRectF], left: float, right: float) -> list[QRectF]:
    """What lies of rectangles between two values of x."""
    cut = (
        QRectF(
            QPointF(max(left, each.left()), each.top()),
            QPointF(min(right, each.right()), each.bottom()),
        )
        for each in parts
    )
    return [each for each in cut if each.width() > 1e-6]


def paint_shape(painter: QPainter, corners: Sequence[tuple[float, float]], color: QColor) -> None:
    """Fills a polygon, with smooth edges."""
    painter.setBrush(color)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.drawPolygon([QPointF(x, y) for x, y in corners])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _paint_diamond(painter: QPainter, centre: QPointF, radius: float, color: QColor) -> None:
    x, y = centre.x(), centre.y()
    paint_shape(
        painter, [(x - radius, y), (x, y - radius), (x + radius, y), (x, y + radius)], color
    )


def _paint_summary(painter: QPainter, bar: QRectF, color: QColor) -> None:
    left, right, top, low = bar.left(), bar.right(), bar.top(), bar.bottom()
    tip, middle = min(bar.height(), bar.width()) / 2, bar.center().y()
    corners = [
        (left, top),
        (right, top),
        (right, low),
        (right - tip, middle),
        (left + tip, middle),
        (left, low),
    ]
    paint_shape(painter, corners, color)
