"""What is drawn about the bars: the driving chain, the baseline, pins, deadlines and progress."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from dcs_desktop.analysis import baseline
from dcs_desktop.analysis.deadlines import days_late
from dcs_desktop.editing.numbers import show_days
from dcs_desktop.ui.gantt.rows import GanttRows
from dcs_desktop.ui.widgets.chart_style import LEFT_MIDDLE, chain_pen

PIN_OFFSET, PIN_RADIUS = 9, 4.5
"""How far left of its bar a pin's head is centred, and the head's radius, in pixels."""


def paint_chain(
    painter: QPainter, drawing: GanttRows, lefts: Sequence[float], rights: Sequence[float]
) -> None:
    """Paints the driving chain between the bars. `lefts` and `rights` are from `bar_ends`."""
    shown = drawing.lines
    for before, row, cause in drawing.analysis.reasons.steps if drawing.analysis.complete else ():
        lines = drawing.line_of[before], drawing.line_of[row]
        if min(lines) >= 0 and min(lines) < shown.stop and max(lines) >= shown.start:
            first, second = (
                min(max(drawing.top_of(line + 0.5), -20.0), drawing.bottom + 20) for line in lines
            )
            x = lefts[row]
            painter.setPen(chain_pen(drawing.colors, cause, 2 if drawing.line_height > 8 else 1))
            leaves = min(max(x, lefts[before]), rights[before])
            painter.drawPolyline([QPointF(leaves, first), QPointF(x, first), QPointF(x, second)])


def paint_marks(
    painter: QPainter, drawing: GanttRows, lefts: Sequence[float], rights: Sequence[float]
) -> None:
    """Paints the baseline, progress, pins and deadlines in view, and the status date."""
    project, colors, timeline, height = (
        drawing.schedule.project,
        drawing.colors,
        drawing.timeline,
        drawing.line_height,
    )
    status = (
        float(timeline.x(float(project.calendar.offset(project.status))))
        if project.status
        else None
    )
    for line in drawing.lines if height > 8 else ():
        row, top = drawing.rows[line], drawing.top_of(line)
        activity, middle = project.activities[row], top + height / 2
        if kept := baseline.baseline_span(project, activity.id):
            right = float(timeline.x(float(kept[1]), evening=True))
            left = float(timeline.x(float(kept[0]))) if kept[0] < kept[1] else right - 3
            painter.fillRect(
                QRectF(left, top + height * 0.83, max(3.0, right - left), 3), colors.faint
            )
        if activity.progress and status and lefts[row] < status < rights[row]:
            painter.fillRect(
                QRectF(lefts[row], middle - height * 0.28, status - lefts[row], height * 0.56),
                colors.done,
            )
        if activity.pin and not activity.progress:
            head = QPointF(lefts[row] - PIN_OFFSET, middle)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colors.text, 1.5))
            painter.setBrush(colors.related)
            painter.drawLine(head, QPointF(lefts[row], middle))
            painter.drawEllipse(head, PIN_RADIUS, PIN_RADIUS)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        if activity.deadline:
            _paint_deadline(painter, drawing, row, top, (lefts[row], rights[row]))
    if status is not None:
        painter.setPen(QPen(colors.related, 2))
        painter.drawLine(QLineF(status, drawing.header, status, drawing.bottom))


def _paint_deadline(
    painter: QPainter, drawing: GanttRows, row: int, top: float, bar: tuple[float, float]
) -> None:
    schedule, height = drawing.schedule, drawing.line_height
    deadline, late = schedule.project.activities[row].deadline, days_late(schedule, row)
    x = float(
        drawing.timeline.x(
            float(schedule.project.calendar.offset(deadline)) if deadline else 0, evening=True
        )
    )
    painter.setPen(QPen(drawing.colors.danger if late else drawing.colors.good, 2))
    low = top + height - 2
    painter.drawPolyline(
        [QPointF(x - 4, top + 2), QPointF(x, top + 2), QPointF(x, low), QPointF(x - 4, low)]
    )
    if late:
        text = f"{show_days(late)} late"
        width = painter.fontMetrics().horizontalAdvance(text) + 4
        left = (
            bar[1] + 10
            if bar[1] + 10 + width < drawing.timeline.right
            else min(bar[0], x) - 10 - width
        )
        painter.fillRect(QRectF(left, top + 2, width, height - 4), drawing.colors.paper)
        painter.drawText(QRectF(left, top, width, height), LEFT_MIDDLE, text)
