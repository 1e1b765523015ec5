"""The resource chart: each activity a block, time across and units up, under the capacity line."""

from __future__ import annotations

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QComboBox, QVBoxLayout, QWidget

from dcs_desktop.analysis.load_blocks import Block, stack_blocks
from dcs_desktop.analysis.loads import Load, resource_load, resource_users
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.editing.numbers import show_number
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.gantt.chart import Chart, Zoom
from dcs_desktop.ui.gantt.loads import paint_capacity
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.activity_text import describe
from dcs_desktop.ui.widgets.chart_style import RIGHT_MIDDLE


class BlockChart(Chart):
    """The activities that use one chosen resource, stacked as blocks under its capacity line."""

    def __init__(self, document: Document, zoom: Zoom) -> None:
        super().__init__(document, zoom)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.choice = QComboBox(self.viewport())
        self.choice.setAccessibleName("Resource")
        self.choice.setGeometry(4, 4, int(self.names_width()) - 8, self.choice.sizeHint().height())
        self.choice.currentIndexChanged.connect(self.refresh)
        self._stacked: tuple[Schedule, int, Load, list[Block]] | None = None
        self.drawn: list[tuple[int, QRectF]] = []
        """The row and the rectangle of each block on the screen."""
        document.changed.connect(self._list_resources)

    def names_width(self) -> float:
        return self.fontMetrics().averageCharWidth() * 22.0

    def _list_resources(self) -> None:
        names = [resource.name for resource in self.document.project.resources]
        if names != [self.choice.itemText(item) for item in range(self.choice.count())]:
            chosen = self.choice.currentText()
            self.choice.clear()
            self.choice.addItems(names)
            self.choice.setCurrentIndex(names.index(chosen) if chosen in names else 0)
        self.choice.setVisible(bool(names))

    def _stack(self, schedule: Schedule) -> tuple[Load, list[Block]]:
        """The chosen resource's load and blocks, cached until the schedule or choice changes."""
        chosen = self.choice.currentIndex()
        if self._stacked is None or self._stacked[:2] != (schedule, chosen):
            resource = schedule.project.resources[chosen]
            users = resource_users(schedule.project)[resource.name]
            load = resource_load(schedule, resource, users)
            self._stacked = schedule, chosen, load, stack_blocks(schedule, users, load)
        return self._stacked[2:]

    def paint_chart(self, painter: QPainter, analysis: Analysis) -> None:
        colors, timeline, area = theme.colors(), self.timeline(), self.viewport().rect()
        schedule, self.drawn = analysis.schedule, []
        if not schedule.project.resources or not schedule.makespan:
            painter.setPen(colors.faint)
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, "No activity uses a resource.")
            return
        load, blocks = self._stack(schedule)
        top, floor = self.header_height(), area.height() - 10
        most = max(load.capacity.max(), 1e-9, *(block.high for block in blocks))
        per_unit = max(1.0, floor - top - 14) / most
        timeline.paint_header(painter, 0, top, colors)
        self._paint_units(painter, floor, per_unit, most)
        painter.setClipRect(QRectF(timeline.left, top, area.width(), area.height()))
        timeline.paint_background(painter, top, floor, colors)

        lefts, rights = timeline.x(schedule.spans[0]), timeline.x(schedule.spans[1], evening=True)
        for row, low, high in blocks:
            if rights[row] >= timeline.left and lefts[row] <= timeline.right:
                corner = QPointF(lefts[row], floor - high * per_unit)
                self.drawn.append(
                    (row, QRectF(corner, QPointF(rights[row], floor - low * per_unit)))
                )
        for row, box in self.drawn:
            self._paint_block(painter, analysis, row, box)
        for step in np.flatnonzero(load.overloaded).tolist():
            left, right = (
                timeline.x(load.times[step]),
                timeline.x(load.times[step + 1], evening=True),
            )
            high, low = floor - load.used[step] * per_unit, floor - load.capacity[step] * per_unit
            painter.fillRect(
                QRectF(QPointF(float(left), high), QPointF(float(right), low)),
                theme.translucent(colors.danger, 110),
            )
        paint_capacity(painter, timeline, load, np.round(floor - load.capacity * per_unit))

    def _paint_units(self, painter: QPainter, floor: float, per_unit: float, most: float) -> None:
        """Labels the vertical axis from 0 to `most` units. `floor` and `per_unit` are pixels."""
        steps = (m * 10.0**power for power in range(-1 if most < 1 else 0, 14) for m in (1, 2, 5))
        step = next((each for each in steps if each * per_unit >= 22), most)
        painter.setPen(theme.colors().faint)
        for count in range(math.floor(most / step + 1e-9) + 1):
            label = QRectF(0, floor - count * step * per_unit - 10, self.names_width() - 4, 20)
            painter.drawText(label, RIGHT_MIDDLE, show_number(count * step))

    def _paint_block(self, painter: QPainter, analysis: Analysis, row: int, box: QRectF) -> None:
        colors, activity, metrics = (
            theme.colors(),
            analysis.schedule.project.activities[row],
            self.fontMetrics(),
        )
        selected = activity.id in self.document.selection.ids
        edge, fill = colors.of_activity(analysis.critical[row])
        painter.setPen(edge)
        painter.setBrush(colors.selection if selected else fill)
        painter.drawRect(box)
        if box.height() >= metrics.height() - 3 and box.width() > 8:
            fitting = (
                t
                for t in (activity.title, activity.id)
                if metrics.horizontalAdvance(t) < box.width() - 2
            )
            painter.setPen(colors.paper if selected else colors.text)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, next(fitting, ""))

    def _row_at(self, point: QPointF) -> int | None:
        return next((row for row, box in self.drawn if box.contains(point)), None)

    def tip_at(self, analysis: Analysis, point: QPointF) -> str:
        row = self._row_at(point)
        return "" if row is None else describe(analysis, row)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row = self._row_at(event.position()) if self.document.schedule else None
        self.document.selection.select(
            [] if row is None else [self.document.project.activities[row].id]
        )


class ResourceChart(QWidget):
    """The Resource chart tab: a `BlockChart` with its own zoom and scroll bar."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.zoom = Zoom(document)
        self.chart = BlockChart(document, self.zoom)
        self.setFocusProxy(self.chart.choice)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.chart)
        layout.addWidget(self.zoom.bar)
