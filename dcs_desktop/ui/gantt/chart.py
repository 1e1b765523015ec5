"""What the charts share: one zoom and scroll position in time, and a column of names."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QScrollBar, QToolTip

from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.gantt.timeline import MARGIN, Timeline, to_axis
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.chart_style import ZOOM_STEP
from dcs_desktop.ui.widgets.plain_text import plain_tip

_MOST_PIXELS_A_DAY = 1500.0


class Zoom(QObject):
    """Until the user zooms in, the whole project fits the width."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._chosen: float | None = None
        self._width = 100.0
        self.names_width = 200.0
        self.bar = QScrollBar(Qt.Orientation.Horizontal)
        self.bar.valueChanged.connect(self.changed)
        document.opened.connect(self.fit)
        document.changed.connect(self._update)

    @property
    def scale(self) -> float:
        return self._chosen or self._fitting_scale()

    def set_width(self, width: float) -> None:
        self._width = max(width, 4.0 * MARGIN)
        self._update()

    def fit(self) -> None:
        self._chosen = None
        self._update()

    def zoom(self, factor: float, x: float | None = None) -> None:
        """Keeps in place what is `x` pixels from the left of the time area."""
        x = (self._width / 2 if x is None else x) - MARGIN
        place = (self.bar.value() + x) / self.scale
        wanted = min(self.scale * factor, _MOST_PIXELS_A_DAY, 1e9 / self._extent())
        self._chosen = wanted if wanted > self._fitting_scale() else None
        self._update()
        self.bar.setValue(round(place * self.scale - x))

    def show_day(self, days: float) -> None:
        x = float(to_axis(self._document.project.calendar, days)) * self.scale
        if not 0 <= x - self.bar.value() <= self._width - 4 * MARGIN:
            self.bar.setValue(round(x - self._width / 3))

    def _extent(self) -> float:
        """As long as the priority rule's schedule, so that the axis holds still during a search."""
        schedule = self._document.schedule
        if schedule is None:
            return 10.0
        days = max(schedule.last_day, schedule.result.baseline / schedule.mapping.per_day)
        return max(5.0, float(to_axis(schedule.project.calendar, days, evening=True)) * 1.02)

    def _fitting_scale(self) -> float:
        return (self._width - 2 * MARGIN) / self._extent()

    def _update(self) -> None:
        self.bar.setRange(0, max(0, round(self._extent() * self.scale + 2 * MARGIN - self._width)))
        self.bar.setPageStep(round(self._width))
        self.bar.setSingleStep(30)
        self.bar.setVisible(self.bar.maximum() > 0 and self.bar.parent() is not None)
        self.changed.emit()


class Chart(QAbstractScrollArea):
    def __init__(self, document: Document, zoom: Zoom) -> None:
        super().__init__()
        self.document, self.zoom = document, zoom
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        zoom.changed.connect(self.refresh)
        document.selection.changed.connect(self.refresh)

    def paint_chart(self, painter: QPainter, analysis: Analysis) -> None:
        raise NotImplementedError

    def tip_at(self, analysis: Analysis, point: QPointF) -> str:
        raise NotImplementedError

    def names_width(self) -> float:
        return min(self.viewport().width() * 0.42, self.zoom.names_width)

    def header_height(self) -> float:
        return 2.0 * self.fontMetrics().height() + 4

    def timeline(self) -> Timeline:
        calendar, right = self.document.project.calendar, self.viewport().width()
        return Timeline(calendar, self.names_width(), right, self.zoom.scale, self.zoom.bar.value())

    def refresh(self) -> None:
        self.viewport().update()

    def placeholder(self) -> str:
        if self.document.scheduler.faults:
            return "The project cannot be scheduled until the problems below are mended."
        if not self.document.project.activities:
            return "The schedule appears here as you add activities."
        return "The schedule appears as soon as the solver is ready."

    def paintEvent(self, event: QPaintEvent) -> None:
        analysis, area = self.document.analysis, self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(area, theme.colors().paper)
            if analysis and self.document.project.activities:
                self.paint_chart(painter, analysis)
            else:
                painter.setPen(theme.colors().faint)
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter, self.placeholder())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.share_width()

    def share_width(self) -> None:
        self.zoom.set_width(self.viewport().width() - self.names_width())

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn, bar = event.angleDelta(), self.zoom.bar
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            x = max(0.0, event.position().x() - self.names_width())
            self.zoom.zoom(ZOOM_STEP ** (turn.y() / 120), x)
        elif abs(turn.x()) > abs(turn.y()) or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            bar.setValue(bar.value() - (turn.x() or turn.y()))
        else:
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self.document.analysis:
            tip = self.tip_at(self.document.analysis, QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), plain_tip(tip), self)
            return True
        return super().viewportEvent(event)
