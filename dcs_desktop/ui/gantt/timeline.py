"""The stretch of the time axis that is in view: its pixels, its shading and its labels."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from dcs_desktop.model.calendar import DAY
from dcs_desktop.ui.gantt.ticks import ticks
from dcs_desktop.ui.gantt.time_scale import Floats, TimeScale
from dcs_desktop.ui.widgets.batch_painting import draw_rects
from dcs_desktop.ui.widgets.chart_style import LEFT_MIDDLE
from dcs_desktop.ui.widgets.theme import Colors, translucent
from solver.worktime import WorkTime

Tick = tuple[float, str]
"""A mark on the axis: its x in pixels, and its label."""
MARGIN = 12
"""Pixels before the first day, so that a milestone there shows whole."""
_NARROWEST_SHADED = 2.5
"""The width of a day, in pixels, from which days off are shaded."""


@dataclass(frozen=True)
class Timeline:
    """The stretch of the axis that is drawn between `left` and `right`, which are pixels."""

    time: TimeScale
    left: float
    right: float
    scale: float
    """Pixels a day."""
    scrolled: float = 0.0
    """How far the axis is scrolled past the project's first day, in pixels."""

    def x(self, instants: ArrayLike) -> Floats:
        """Converts instants to x in pixels.

        Far-off ones are drawn just outside, since Qt is slow with huge coordinates.
        """
        exact = self.time.places(instants) * self.scale + (self.left + MARGIN - self.scrolled)
        return np.asarray(np.clip(exact, self.left - 2000, self.right + 2000))

    def instant_at(self, x: float) -> int:
        """The instant at `x` pixels."""
        return self.time.instant_at((x - self.left - MARGIN + self.scrolled) / self.scale)

    @cached_property
    def in_view(self) -> tuple[int, int]:
        """The instants at the left and at the right edge."""
        return self.instant_at(self.left), self.instant_at(self.right)

    def paint_background(
        self,
        painter: QPainter,
        top: float,
        bottom: float,
        colors: Colors,
        calendar: WorkTime | None = None,
    ) -> None:
        """Shades the time off and paints the grid lines, from `top` to `bottom`.

        The calendar is the project's unless another is given.
        """
        lefts, rights = self.x(self._time_off(calendar or self.time.clock.work)).T
        shaded = np.column_stack(np.broadcast_arrays(lefts, top, rights - lefts, bottom - top))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colors.shade)
        draw_rects(painter, shaded[lefts < rights])
        coarse, fine = self._ticks(painter.fontMetrics().horizontalAdvance("0"))
        if self.time.by_clock:
            painter.setPen(QPen(translucent(colors.grid, 90), 0))
            painter.drawLines([QLineF(x, top, x, bottom) for x, _ in fine])
        painter.setPen(QPen(colors.grid, 0))
        painter.drawLines([QLineF(x, top, x, bottom) for x, _ in coarse or fine])

    def paint_header(self, painter: QPainter, top: float, height: float, colors: Colors) -> None:
        """Paints the axis's two tiers of labels, such as months above days."""
        painter.save()
        area = QRectF(self.left, top, self.right - self.left, height)
        painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
        painter.fillRect(area, colors.shade)
        metrics = painter.fontMetrics()
        coarse, fine = self._ticks(metrics.horizontalAdvance("0"))
        tiers = (coarse or [(self.left - 1, "Working days from the start")], fine)
        for tier, marks in enumerate(tiers):
            y = top + tier * height / 2
            for (x, text), (following, _) in zip(marks, [*marks[1:], (math.inf, "")], strict=False):
                painter.setPen(QPen(colors.grid, 0))
                painter.drawLine(QLineF(x, y, x, y + height / 2))
                x = (x if tier else max(x, self.left)) + 3
                width = metrics.horizontalAdvance(text)
                if x + width <= following and self.left <= x <= self.right - width:
                    painter.setPen(colors.faint if tier or not coarse else colors.text)
                    painter.drawText(QRectF(x, y, width + 4, height / 2), LEFT_MIDDLE, text)
        painter.restore()

    def _time_off(self, calendar: WorkTime) -> ArrayLike:
        """Rows of start and end: the days off in view, or zoomed in to hours all pauses."""
        first, last = self.in_view
        if self.time.by_clock:
            return calendar.pauses_within(first, last)
        if self.scale < _NARROWEST_SHADED:
            return np.zeros((0, 2))
        midnights = np.arange(first // DAY, last // DAY + 2) * DAY
        return midnights[:-1][np.diff(calendar.positions(midnights)) == 0, None] + (0, DAY)

    def _ticks(self, digit: float) -> tuple[list[Tick], list[Tick]]:
        """The ticks of the upper and the lower tier. `digit` is a digit's width in pixels."""
        if digit not in self._known_ticks:
            upper, lower = (
                [
                    (x, text)
                    for x, (_, text) in zip(self.x([at for at, _ in tier]), tier, strict=True)
                ]
                for tier in ticks(self.time, *self.in_view, self.scale / digit)
            )
            self._known_ticks[digit] = upper, lower
        return self._known_ticks[digit]

    @cached_property
    def _known_ticks(self) -> dict[float, tuple[list[Tick], list[Tick]]]:
        return {}
