"""Dragging a bar pins it, and dragging its end changes its duration."""

from __future__ import annotations

from fractions import Fraction

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from dcs_desktop.editing import edits
from dcs_desktop.editing.dates import write_moment
from dcs_desktop.editing.notation import Notation
from dcs_desktop.scheduling import replanning
from dcs_desktop.scheduling.solving import unlevelled_schedule
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.gantt.drawing import GanttDrawing
from dcs_desktop.ui.widgets.gesture import Gesture

_PIXELS_A_DAY_FOR_HOURS = 100
"""From this scale on, a drag snaps to hours instead of days."""


class _BarDrag(Gesture):
    """A drag on a bar, previewed as an outline with a label."""

    def __init__(
        self, document: Document, drawing: GanttDrawing, line: int, origin: QPointF
    ) -> None:
        self._document, self._drawing, self._line = document, drawing, line
        row, schedule = drawing.rows[line], drawing.schedule
        self._activity, self._notation = (
            schedule.project.activities[row],
            Notation(schedule.project.calendar),
        )
        self._was = self._span = schedule.start(row), schedule.finish(row)
        self._grabbed = drawing.timeline.days_at(origin.x())
        by_hours = drawing.timeline.scale >= _PIXELS_A_DAY_FOR_HOURS
        self._step = 1 / schedule.project.calendar.hours_per_day if by_hours else Fraction(1)
        self._label = ""

    def _snapped(self, days: Fraction, point: QPointF) -> Fraction:
        """`days` plus the working days that the pointer has moved, rounded to a day or an hour."""
        moved = float(days) + self._drawing.timeline.days_at(point.x()) - self._grabbed
        return round(moved / self._step) * self._step

    def paint(self, painter: QPainter) -> None:
        if not self._label:
            return
        drawing, colors = self._drawing, self._drawing.colors
        left, right = (
            float(drawing.timeline.x(float(self._span[0]))),
            float(drawing.timeline.x(float(self._span[1]), evening=True)),
        )
        ghost = QRectF(
            left, drawing.top_of(self._line) + 1, max(3.0, right - left), drawing.line_height - 2
        )
        painter.setPen(QPen(colors.selection, 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(ghost)
        tag = QRectF(
            0,
            0,
            painter.fontMetrics().horizontalAdvance(self._label) + 10,
            painter.fontMetrics().height() + 2,
        )
        tag.moveBottomLeft(
            QPointF(min(left, drawing.timeline.right - tag.width()), ghost.top() - 2)
        )
        painter.fillRect(tag, colors.selection)
        painter.setPen(colors.paper)
        painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, self._label)


class PinDrag(_BarDrag):
    """Drags a bar to pin its start. It stops at the earliest start that links and dates allow."""

    _earliest: Fraction | None = None

    def move(self, point: QPointF) -> None:
        project = self._document.project
        if self._earliest is None:
            free = unlevelled_schedule(replanning.release_pins(project, [self._activity.id]))
            self._earliest = free.start(project.rows[self._activity.id])
        wanted = self._snapped(self._was[0], point)
        start = max(wanted, self._earliest)
        self._span = start, start + self._was[1] - self._was[0]
        when = write_moment(
            project.calendar.moment(start), self._notation, evening=False, iso=False
        )
        self._label = f"Pin to {when}" + ", the earliest that is allowed" * (wanted < start)

    def finish(self, point: QPointF) -> None:
        self.move(point)
        pin = self._document.project.calendar.moment(self._span[0])
        self._document.edit(
            "Pin", lambda project: edits.change(project, {self._activity.id: {"pin": pin}})
        )


class DurationDrag(_BarDrag):
    """Drags a bar's right end to change the activity's duration."""

    def move(self, point: QPointF) -> None:
        duration = max(self._step, self._snapped(self._was[1] - self._was[0], point))
        self._span = self._was[0], self._was[0] + duration
        self._label = self._notation.write_duration(duration)

    def finish(self, point: QPointF) -> None:
        self.move(point)
        self._document.enter("Change duration", [(self._activity.id, "duration", self._label)])
