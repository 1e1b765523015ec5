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
    """The scale and scroll position of a time axis, which several charts can share.

    Until the user zooms in, the whole project fits the width.
    """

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
        """Pixels a day."""
        return self._chosen or self._fitting_scale()

    def set_width(self, width: float) -> None:
        """Sets the width of the time area, in pixels."""
        self._width = max(width, 4.0 * MARGIN)
        self._update()

    def fit(self) -> None:
        """Makes the whole project fit the width, until the user zooms in again."""
        self._chosen = None
        self._update()

    def zoom(self, factor: float, x: float | None = None) -> None:
        """Multiplies the scale by `factor`.

        What is `x` pixels from the left of the time area stays in place; by default, the middle.
        """
        x = (self._width / 2 if x is None else x) - MARGIN
        place = (self.bar.value() + x) / self.scale
        wanted = min(self.scale * factor, _MOST_PIXELS_A_DAY, 1e9 / self._extent())
        self._chosen = wanted if wanted > self._fitting_scale() else None
        self._update()
        self.bar.setValue(round(place * self.scale - x))

    def show_day(self, days: float) -> None:
        """Scrolls to a time, in working days from the start, unless it is already in view."""
        x = float(to_axis(self._document.project.calendar, days)) * self.scale
        if not 0 <= x - self.bar.value() <= self._width - 4 * MARGIN:
            self.bar.setValue(round(x - self._width / 3))

    def _extent(self) -> float:
        """The length of the axis in days.

        It covers the priority rule's schedule, so that the axis holds still during a search.
        """
        schedule = self._document.schedule
        if schedule is None:
            return 10.0
        days = max(schedule.last_day, schedule.result.baseline / schedule.mapping.per_day)
        return max(5.0, float(to_axis(schedule.project.calendar, days, evening=True)) * 1.02)

    def _fitting_scale(self) -> float:
        return (self._width - 2 * MARGIN) / self._extent()

    def _update(self) -> None:
        """Fits the scroll bar to the scale and width, and tells the charts."""
        self.bar.setRange(0, max(0, round(self._extent() * self.scale + 2 * MARGIN - self._width)))
        self.bar.setPageStep(round(self._width))
        self.bar.setSingleStep(30)
        self.bar.setVisible(self.bar.maximum() > 0 and self.bar.parent() is not None)
        self.changed.emit()


class Chart(QAbstractScrollArea):
    """The base of the charts with names at the left and time across: zooming and tooltips."""

    def __init__(self, document: Document, zoom: Zoom) -> None:
        super().__init__()
        self.document, self.zoom = document, zoom
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        zoom.changed.connect(self.refresh)
        document.selection.changed.connect(self.refresh)

    def paint_chart(self, painter: QPainter, analysis: Analysis) -> None:
        """Paints the chart on the viewport. Called only if there is a schedule with activities."""
        raise NotImplementedError

    def tip_at(self, analysis: Analysis, point: QPointF) -> str:
        """The tooltip for a point of the viewport as plain text, or "" for none."""
        raise NotImplementedError

    def names_width(self) -> float:
        """The width of the column at the left of the time area, in pixels."""
        return min(self.viewport().width() * 0.42, self.zoom.names_width)

    def header_height(self) -> float:
        """The height of the time axis's two tiers of labels, in pixels."""
        return 2.0 * self.fontMetrics().height() + 4

    def timeline(self) -> Timeline:
        """The stretch of the time axis that is in view."""
        calendar, right = self.document.project.calendar, self.viewport().width()
        return Timeline(calendar, self.names_width(), right, self.zoom.scale, self.zoom.bar.value())

    def refresh(self) -> None:
        """Asks for the viewport to be painted again."""
        self.viewport().update()

    def placeholder(self) -> str:
        """The text that is shown while there is no schedule to draw."""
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
        self.update_zoom_width()

    def update_zoom_width(self) -> None:
        """Tells the zoom how wide the time area is."""
        self.zoom.set_width(self.viewport().width() - self.names_width())

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Zooms with Ctrl, scrolls in time with Shift or sideways, and else scrolls the rows."""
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
