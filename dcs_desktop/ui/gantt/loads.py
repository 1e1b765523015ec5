"""Each resource's load against its capacity, under the Gantt bars."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QResizeEvent

from dcs_desktop.analysis.loads import Load, Users, resource_load, resource_users
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.editing.numbers import show_number
from dcs_desktop.model.project import Project, Resource
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.gantt.chart import Chart, Zoom
from dcs_desktop.ui.gantt.timeline import Floats, Timeline
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.batch_painting import draw_rects
from dcs_desktop.ui.widgets.chart_style import LEFT_MIDDLE, RIGHT_MIDDLE

_LOWEST_ROW, _HIGHEST_ROW = 20, 70
"""The limits of a resource row's height, in pixels."""


def paint_capacity(painter: QPainter, timeline: Timeline, load: Load, heights: Floats) -> None:
    """Paints a resource's capacity as a dashed line. `heights` is its y at each step, in pixels."""
    changes = np.flatnonzero(np.diff(load.capacity)) + 1
    xs = [timeline.left, *timeline.x(load.times[changes]), timeline.right]
    ys = heights[[0, *changes]].tolist()
    points = [QPointF(x, y) for place, y in enumerate(ys) for x in xs[place : place + 2]]
    painter.setPen(QPen(theme.colors().text, 1, Qt.PenStyle.DashLine))
    painter.drawPolyline(points)


def _columns(load: Load, values: Floats, timeline: Timeline) -> Floats:
    """A load's steps as rows of x, width and value. Where many share a pixel, the highest shows."""
    lefts, rights = (
        np.clip(xs, timeline.left, timeline.right).round()
        for xs in (timeline.x(load.times[:-1]), timeline.x(load.times[1:], evening=True))
    )
    seen = (values > 0) & (rights > timeline.left) & (lefts < timeline.right)
    lefts, rights, values = lefts[seen], rights[seen], values[seen]
    first = np.flatnonzero(np.diff(lefts, prepend=-1))
    widths = np.maximum(np.maximum.reduceat(rights, first) - lefts[first], 1)
    return np.column_stack((lefts[first], widths, np.maximum.reduceat(values, first)))


class LoadChart(Chart):
    """A histogram of load for each resource, with its capacity line and overloads in red."""

    def __init__(self, document: Document, zoom: Zoom) -> None:
        super().__init__(document, zoom)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumHeight(_LOWEST_ROW)
        self._users: tuple[Project | None, dict[str, Users]] = None, {}
        document.changed.connect(self._fit_rows)

    def load(self, schedule: Schedule, resource: Resource) -> Load:
        """A resource's load over time. Which activities use it is cached for the project."""
        if self._users[0] is not schedule.project:
            self._users = schedule.project, resource_users(schedule.project)
        return resource_load(schedule, resource, self._users[1][resource.name])

    def placeholder(self) -> str:
        return ""

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_rows()

    def _row_height(self) -> int:
        share = self.viewport().height() // max(1, len(self.document.project.resources))
        return min(max(share, _LOWEST_ROW), _HIGHEST_ROW)

    def _fit_rows(self) -> None:
        """Sets the vertical scroll bar's range and steps for the resources."""
        bar, height = self.verticalScrollBar(), self.viewport().height()
        bar.setRange(0, max(0, len(self.document.project.resources) * self._row_height() - height))
        bar.setPageStep(height)
        bar.setSingleStep(self._row_height())

    def paint_chart(self, painter: QPainter, analysis: Analysis) -> None:
        colors, timeline, height = theme.colors(), self.timeline(), self._row_height()
        scrolled, bottom = self.verticalScrollBar().value(), self.viewport().height()
        timeline.paint_background(painter, 0, bottom, colors)
        painter.fillRect(QRectF(0, 0, timeline.left, bottom), colors.paper)
        schedule = analysis.schedule
        resources = schedule.project.resources
        for row in range(
            scrolled // height, min(len(resources), (scrolled + bottom) // height + 1)
        ):
            area = QRectF(0, row * height - scrolled, timeline.right, height)
            self._paint_row(painter, resources[row], self.load(schedule, resources[row]), area)
        painter.drawLine(QLineF(timeline.left, 0, timeline.left, bottom))

    def _paint_row(self, painter: QPainter, resource: Resource, load: Load, area: QRectF) -> None:
        colors, timeline, floor = theme.colors(), self.timeline(), area.bottom() - 1
        if len(load.used):
            per_unit = (area.height() - 5) / max(load.used.max(), load.capacity.max(), 1e-9)

            painter.setPen(Qt.PenStyle.NoPen)
            excess = np.where(load.overloaded & resource.levelled, load.used, 0)
            for color, values in ((colors.danger, excess), (colors.bar, load.used - excess)):
                painter.setBrush(color)
                x, width, height = _columns(load, values * per_unit, timeline).T
                draw_rects(painter, np.column_stack((x, floor - height, width, height)))
            painter.setClipRect(area.adjusted(timeline.left, 0, 0, 0))
            paint_capacity(painter, timeline, load, (floor - load.capacity * per_unit).round())
            painter.setClipping(False)

        figures = (
            f"{load.utilisation:.0%} of {show_number(resource.capacity)}"
            if resource.levelled
            else "not levelled"
        )
        label, metrics = (
            QRectF(8, area.top(), timeline.left - 16, area.height()),
            self.fontMetrics(),
        )
        room = int(label.width()) - metrics.horizontalAdvance(figures) - 8
        painter.setPen(
            colors.danger if resource.levelled and load.overloaded.any() else colors.text
        )
        painter.drawText(
            label, LEFT_MIDDLE, metrics.elidedText(resource.name, Qt.TextElideMode.ElideRight, room)
        )
        painter.setPen(colors.faint)
        painter.drawText(label, RIGHT_MIDDLE, figures)
        painter.setPen(colors.grid)
        painter.drawLine(QLineF(0, floor, area.right(), floor))

    def tip_at(self, analysis: Analysis, point: QPointF) -> str:
        row = int(point.y() + self.verticalScrollBar().value()) // self._row_height()
        schedule = analysis.schedule
        if not 0 <= row < len(schedule.project.resources):
            return ""
        resource, timeline = schedule.project.resources[row], self.timeline()
        load = self.load(schedule, resource)
        step = int(np.searchsorted(load.times, timeline.days_at(point.x()), "right")) - 1
        if point.x() < timeline.left or step >= len(load.used):
            return f"{resource.name}: {load.utilisation:.0%} of its capacity is used overall"
        used, capacity = show_number(load.used[step]), show_number(load.capacity[step])
        return f"{resource.name}: {used} of {capacity} in use"
