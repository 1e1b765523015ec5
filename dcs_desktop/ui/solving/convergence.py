"""The search's progress: the best and the flock's mean, with the priority rule and the bound."""

from __future__ import annotations

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QLabel, QSizePolicy, QVBoxLayout, QWidget

from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.solving.search import Search
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.plain_text import plain_label

_MOST_POINTS = 600


class ConvergenceView(QWidget):
    """Plots the best and the mean makespan, in days, against the seconds of a search."""

    def __init__(self, document: Document, search: Search) -> None:
        super().__init__()
        self._document = document
        self.points: list[tuple[float, float, float]] = []
        """Seconds, and the best and the mean makespan in days."""
        self._given = math.inf
        """The makespan that the search began with, in days."""
        self._spacing = 0.0
        """The fewest seconds between the points that are kept, once they have been thinned."""

        self._plot = pg.PlotWidget(enableMenu=False)
        self._plot.setMouseEnabled(x=False, y=False)
        self._plot.hideButtons()
        self._plot.setMinimumHeight(90)
        self._plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._plot.getPlotItem().setContentsMargins(2, 6, 10, 0)
        self._mean, self._best = pg.PlotCurveItem(antialias=True), pg.PlotCurveItem()
        self.bound, self.priority_rule = pg.InfiniteLine(angle=0), pg.InfiniteLine(angle=0)
        for item in (self.bound, self.priority_rule, self._mean, self._best):
            self._plot.addItem(item)
        self._legend, self._effort = QLabel(), plain_label()
        self._effort.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 4, 8, 4)
        layout.setSpacing(2)
        layout.addWidget(self._plot, 1)
        layout.addWidget(self._legend)
        layout.addWidget(self._effort)
        search.started.connect(self._begin)
        search.ended.connect(self._end)
        search.progressed.connect(self._add)
        document.opened.connect(self._clear)
        document.history.indexChanged.connect(self._clear_if_outdated)
        self._recolor()
        self._clear()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._recolor()

    def _recolor(self) -> None:
        colors, dashed = theme.colors(), Qt.PenStyle.DashLine
        self._plot.setBackground(colors.paper)
        for side, label in (("left", "days"), ("bottom", "seconds")):
            axis = self._plot.getAxis(side)
            axis.setPen(colors.grid)
            axis.setTextPen(colors.faint)
            axis.setLabel(label, color=colors.faint.name(), siPrefixEnableRanges=())
        self._best.setPen(pg.mkPen(colors.bar, width=2))
        self._mean.setPen(pg.mkPen(colors.related))
        self.priority_rule.setPen(pg.mkPen(colors.critical, style=dashed))
        self.bound.setPen(pg.mkPen(colors.good, style=Qt.PenStyle.DotLine, width=2))
        entries = (
            (colors.bar, "━━", "Best"),
            (colors.related, "──", "Flock&nbsp;mean"),
            (colors.critical, "–&nbsp;–", "Priority&nbsp;rule"),
            (colors.good, "••••", "Lower&nbsp;bound"),
        )
        keys = [f'<font color="{c.name()}">{mark}</font>&nbsp;{text}' for c, mark, text in entries]
        self._legend.setText(f"{keys[0]} &nbsp; {keys[1]}<br>{keys[2]} &nbsp; {keys[3]}")

    def _clear_if_outdated(self) -> None:
        """Clears the plot if an edit has changed the makespan that it ends at."""
        best = self._document.scheduler.best
        if self.points and (
            best is None or _days(best, best.result.makespan) != self.points[-1][1]
        ):
            self._clear()

    def _begin(self) -> None:
        self._clear()
        best = self._document.scheduler.best
        self._given = _days(best, best.result.makespan) if best else math.inf
        self._effort.setText("Waiting for the solver…")

    def _end(self) -> None:
        if not self.points:
            self._clear()

    def _clear(self) -> None:
        self.points, self._spacing = [], 0.0
        for item in (self.bound, self.priority_rule, self._mean, self._best):
            item.hide()
        for side in ("left", "bottom"):
            self._plot.getAxis(side).setStyle(showValues=False)
        self._effort.setText("Press Solve (F5) to search.")

    def _add(self, schedule: Schedule) -> None:
        """Plots a search's latest result, and thins the points when there are too many."""
        result = schedule.result
        baseline, flock_mean = _days(schedule, result.baseline), _days(schedule, result.flock_mean)
        if not self.points:
            self.points.append((0.0, min(baseline, self._given), flock_mean))
        if len(self.points) > 2 and self.points[-1][0] - self.points[-2][0] < self._spacing:
            self.points.pop()
        self.points.append((result.seconds, _days(schedule, result.makespan), flock_mean))
        if len(self.points) > _MOST_POINTS:
            self.points = [*self.points[:-1:2], self.points[-1]]
            self._spacing = 2 * result.seconds / _MOST_POINTS

        seconds, best, mean = np.array(self.points).T
        self._best.setData(seconds.repeat(2)[1:], best.repeat(2)[:-1])
        self._mean.setData(seconds, mean)
        # With deadlines, only a worse schedule can be shorter than an optimal one.
        bound = result.makespan if result.optimal else result.lower_bound
        self.bound.setValue(_days(schedule, bound) if bound else best.min())
        self.priority_rule.setValue(baseline)
        top = max(
            self.priority_rule.value(), best.max(), np.percentile(mean, 85), self.bound.value() + 1
        )
        self._plot.setYRange(self.bound.value(), top, padding=0.08)
        self._plot.setXRange(0, max(result.seconds, 0.01), padding=0)
        for item in (self.bound, self.priority_rule, self._mean, self._best):
            item.setVisible(item is not self.bound or bound > 0)
        for side in ("left", "bottom"):
            self._plot.getAxis(side).setStyle(showValues=True)
        self._effort.setText(f"{result.schedules:,} schedules · seed {result.seed}")


def _days(schedule: Schedule, period: float) -> float:
    """A solver's time in working days from the start. A mean can lie between two periods."""
    whole, part = divmod(period, 1)
    before, after = (float(schedule.mapping.day_at(whole + step)) for step in (0, 1))
    return before + part * (after - before)
