"""The time axis: calendar days where the project has a start date, else working days."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from dcs_desktop.model.calendar import MONTHS, Calendar, show_date
from dcs_desktop.ui.widgets.chart_style import LEFT_MIDDLE
from dcs_desktop.ui.widgets.theme import Colors

Floats = NDArray[np.float64]
Tick = tuple[float, str]
"""A mark on the axis: its x in pixels, and its label."""
MARGIN = 12
"""Pixels before day 0, so that a milestone there shows whole."""


@lru_cache(4)
def _working_places(calendar: Calendar) -> Floats:
    """The place of each working day on the axis, in calendar days from the start."""
    first = calendar.start.toordinal() if calendar.start else 0
    return np.array(calendar.working_days or [first], np.float64) - first


def to_axis(calendar: Calendar, days: ArrayLike, *, evening: bool = False) -> Floats:
    """Converts working days from the start to places on the axis.

    Where days off lie between two working days, an `evening` is before them and a morning after.
    """
    offsets = np.asarray(days, np.float64)
    if calendar.start is None:
        return offsets
    places = _working_places(calendar)
    whole = np.ceil(offsets - 1e-9) - 1 if evening else np.floor(offsets + 1e-9)
    index = np.clip(whole, 0, len(places) - 1).astype(np.intp)
    return np.asarray(places[index] + offsets - index)


def from_axis(calendar: Calendar, place: float) -> float:
    """Converts a place on the axis to working days from the start, never less than 0."""
    if calendar.start is None:
        return max(0.0, place)
    places = _working_places(calendar)
    index = int(np.searchsorted(places, place, "right")) - 1
    return index + min(1.0, place - places[index]) if index >= 0 else 0.0


@dataclass(frozen=True)
class Timeline:
    """The stretch of the axis that is drawn between `left` and `right`, which are pixels."""

    calendar: Calendar
    left: float
    right: float
    scale: float
    """Pixels a day."""
    scrolled: float = 0.0
    """How far the axis is scrolled, in pixels."""

    def pixels(self, places: ArrayLike) -> Floats:
        """Converts places on the axis to x in pixels.

        Far-off places are drawn just outside, since Qt is slow with huge coordinates.
        """
        exact = np.asarray(places) * self.scale + (self.left + MARGIN - self.scrolled)
        return np.asarray(np.clip(exact, self.left - 2000, self.right + 2000))

    def x(self, days: ArrayLike, *, evening: bool = False) -> Floats:
        """Converts working days from the start to x in pixels. `evening` is as in `to_axis`."""
        return self.pixels(to_axis(self.calendar, days, evening=evening))

    def place_at(self, x: float) -> float:
        """The place on the axis at `x` pixels."""
        return (x - self.left - MARGIN + self.scrolled) / self.scale

    def days_at(self, x: float) -> float:
        """The working days from the start at `x` pixels."""
        return from_axis(self.calendar, self.place_at(x))

    def paint_background(
        self, painter: QPainter, top: float, bottom: float, colors: Colors
    ) -> None:
        """Shades the non-working days and paints the grid lines, from `top` to `bottom`."""
        start = self.calendar.start
        if start and self.scale >= 2.5:
            for place in self._days():
                if not self.calendar.is_working(start + timedelta(place)):
                    x = float(self.pixels(place))
                    painter.fillRect(QRectF(x, top, self.scale, bottom - top), colors.shade)
        painter.setPen(QPen(colors.grid, 0))
        coarse, fine = self._ticks(painter.fontMetrics().horizontalAdvance("0"))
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
        for tier, ticks in enumerate(tiers):
            y = top + tier * height / 2
            for (x, text), (following, _) in zip(ticks, [*ticks[1:], (math.inf, "")], strict=False):
                painter.setPen(QPen(colors.grid, 0))
                painter.drawLine(QLineF(x, y, x, y + height / 2))
                x = (x if tier else max(x, self.left)) + 3
                width = metrics.horizontalAdvance(text)
                if x + width <= following and self.left <= x <= self.right - width:
                    painter.setPen(colors.faint if tier or not coarse else colors.text)
                    painter.drawText(QRectF(x, y, width + 4, height / 2), LEFT_MIDDLE, text)
        painter.restore()

    def _days(self) -> range:
        """The whole places on the axis that are in view."""
        return range(math.floor(self.place_at(self.left)), math.ceil(self.place_at(self.right)) + 1)

    def _ticks(self, digit: float) -> tuple[list[Tick], list[Tick]]:
        """The ticks of the upper and the lower tier. `digit` is a digit's width in pixels."""
        start, days = self.calendar.start, self._days()
        if start is None:
            rough = (len(str(days.stop)) + 4) * digit / self.scale
            steps = (m * 10**power for power in range(12) for m in (1, 2, 5))
            step = next(each for each in steps if each >= rough)
            places = range(max(0, days.start // step * step), days.stop, step)
            return [], [(float(self.pixels(place)), str(place)) for place in places]

        first = date.fromordinal(max(400, start.toordinal() + days.start))
        last = date.fromordinal(min(date.max.toordinal() - 400, start.toordinal() + days.stop))
        room = self.scale / digit
        if room >= 3:
            coarse = ((day, show_date(day)) for day in _every(first, last, 7))
            fine = ((day, str(day.day)) for day in _every(first, last, 1))
        elif room * 7 >= 3:
            coarse = ((day, show_date(day)[2:]) for day in _months(first, last, 1))
            fine = ((day, str(day.day)) for day in _every(first, last, 7))
        else:
            months = next((m for m in (1, 3, 6) if room * 30 * m >= 4.5), 0)
            years = next((y for y in (1, 2, 5, 10, 25) if room * 365 * y >= 5.5), 100)
            coarse = ((day, str(day.year)) for day in _months(first, last, 12 * years))
            fine = ((day, MONTHS[day.month - 1]) for day in _months(first, last, months))
        upper, lower = (
            [(float(self.pixels((day - start).days)), text) for day, text in tier]
            for tier in (coarse, fine)
        )
        return upper, lower


def _every(first: date, last: date, days: int) -> Iterator[date]:
    """Dates `days` apart, from `first` or just before it to `last`.

    Weeks begin on Monday, as ordinal 1 does.
    """
    begin = (first.toordinal() - 1) // days * days + 1
    return map(date.fromordinal, range(begin, last.toordinal() + 1, days))


def _months(first: date, last: date, months: int) -> Iterator[date]:
    """The first days of months, `months` apart, that cover `first` to `last`; none for 0."""
    if months:
        begin = (first.year * 12 + first.month - 1) // months * months
        for month in range(max(12, begin), last.year * 12 + last.month, months):
            yield date(month // 12, month % 12 + 1, 1)
