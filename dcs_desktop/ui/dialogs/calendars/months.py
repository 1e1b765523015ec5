"""Two months of a calendar, in which days are selected."""

from __future__ import annotations

from calendar import monthrange
from collections.abc import Iterator
from datetime import date

from PySide6.QtCore import QEvent, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from dcs_desktop.editing.calendar_notation import write_hours
from dcs_desktop.model.calendar import FIRST_DATE, LAST_DATE, MONTHS, WEEKDAYS, show_date
from dcs_desktop.ui.dialogs.calendars.checked_line import ENTER_KEYS
from dcs_desktop.ui.dialogs.calendars.draft import Draft
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.plain_text import plain_tip

_SHOWN, _GAP = 2, 14
_ROWS = 9
"""The title, the weekdays, six weeks and the legend."""
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: -7, Qt.Key.Key_Down: 7}
_PAGES = {Qt.Key.Key_PageUp: -1, Qt.Key.Key_PageDown: 1}
_LEGEND = {
    "Working": (True, False),
    "Off": (False, False),
    "Holiday or shutdown": (False, True),
    "Other hours": (True, True),
}
"""Whether each kind of day is worked, and whether it is an exception."""
_CENTRE = Qt.AlignmentFlag.AlignCenter


class MonthView(QWidget):
    """Shades working, off and special days. A drag, or Shift with the arrows, selects a range."""

    selection_changed = Signal()
    confirmed = Signal()
    """Enter was pressed on the selection."""

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft, self._start = draft, draft.start
        self._cursor = draft.start or date.today()
        self._anchor: date | None = None
        self._month = _number(self._cursor)
        """The first month that is shown."""
        self._row = self.fontMetrics().height() + 8
        self.setAccessibleName("Months")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setFixedHeight(_ROWS * self._row)
        self.setMinimumWidth(_SHOWN * 7 * self.fontMetrics().horizontalAdvance("0000") + _GAP)
        draft.changed.connect(self._follow)

    @property
    def selection(self) -> tuple[date, date] | None:
        """The first and the last selected day."""
        ends = self._anchor, self._cursor
        return None if ends[0] is None else (min(ends[0], ends[1]), max(ends[0], ends[1]))

    def select(self, anchor: date, cursor: date) -> None:
        """Selects the days from one to the other, and brings `cursor` into view."""
        self._anchor, self._cursor = anchor, cursor
        self._month = min(max(self._month, _number(cursor) - _SHOWN + 1), _number(cursor))
        self.turn(0)
        self.selection_changed.emit()

    def clear_selection(self) -> None:
        """Selects no day."""
        self._anchor = None
        self.update()
        self.selection_changed.emit()

    def turn(self, months: int) -> None:
        """Shows later or earlier months."""
        last = _number(LAST_DATE) - _SHOWN + 1
        self._month = min(max(_number(FIRST_DATE), self._month + months), last)
        self.update()

    def cells(self) -> Iterator[tuple[date, QRect]]:
        """Each day that is shown, and its box."""
        for page in range(_SHOWN):
            first = _first_day(self._month + page)
            for number in range(monthrange(first.year, first.month)[1]):
                week, weekday = divmod(first.weekday() + number, 7)
                yield first.replace(day=number + 1), self._box(page, week + 2, weekday)

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, hours, cells = theme.colors(), self._draft.hours, dict(self.cells())
        special = hours.special_days(min(cells), max(cells)) if self._draft.start else {}
        first, last = self.selection or (date.max, date.max)
        with QPainter(self) as painter:
            painter.setOpacity(1 if self.isEnabled() else 0.4)
            self._paint_words(painter)
            for day, box in cells.items():
                works = special[day].hours if day in special else hours.week[day.weekday()]
                fill, ink = _shades(bool(works), day in special)
                if first <= day <= last:
                    fill, ink = colors.selection, colors.paper
                painter.fillRect(box.adjusted(1, 1, -1, -1), fill)
                painter.setPen(ink)
                font = self.font()
                font.setBold(day in special)
                font.setUnderline(day in special and bool(works))  # Not by colour alone.
                painter.setFont(font)
                painter.drawText(box, _CENTRE, str(day.day))
                if day == self._cursor and self.hasFocus():
                    painter.setPen(QPen(colors.text, 1))
                    painter.drawRect(box.adjusted(0, 0, -1, -1))

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip):
            return super().event(event)
        text = ""
        if day := self._day_at(event.pos()):
            special = self._draft.hours.special_days(day, day).get(day)
            text = f"{show_date(day)}: {write_hours(self._draft.hours.on(day))}"
            text += f"\n{special.name}" if special and special.name else ""
        QToolTip.showText(event.globalPos(), plain_tip(text), self)
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        day = self._day_at(event.position().toPoint())
        if day and event.button() == Qt.MouseButton.LeftButton:
            extends = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.select(self._anchor if extends and self._anchor else day, day)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        day = self._day_at(event.position().toPoint())
        if day and self._anchor and event.buttons() & Qt.MouseButton.LeftButton:
            self.select(self._anchor, day)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, day = Qt.Key(event.key()), self._cursor
        if key in _STEPS or key in _PAGES:
            if key in _PAGES:
                day = _first_day(_number(day) + _PAGES[key]).replace(day=min(day.day, 28))
            day = date.fromordinal(day.toordinal() + _STEPS.get(key, 0))
            day = min(max(FIRST_DATE, day), LAST_DATE)
            extends = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.select((self._anchor or self._cursor) if extends else day, day)
        elif key == Qt.Key.Key_Space:
            self.select(day, day)
        elif key in ENTER_KEYS and self._anchor:
            self.confirmed.emit()
        else:
            super().keyPressEvent(event)

    def _follow(self) -> None:
        """Draws the draft again, and turns to a new start date."""
        if self._draft.start != self._start:
            self._start = self._draft.start
            self._cursor = self._start or self._cursor
            self._month = _number(self._cursor)
            self.clear_selection()
        self.turn(0)

    def _box(self, page: int, row: int, weekday: int) -> QRect:
        width = (self.width() - _GAP * (_SHOWN - 1)) // (7 * _SHOWN)
        return QRect((page * 7 + weekday) * width + page * _GAP, row * self._row, width, self._row)

    def _day_at(self, point: QPoint) -> date | None:
        return next((day for day, box in self.cells() if box.contains(point)), None)

    def _paint_words(self, painter: QPainter) -> None:
        """Paints the months' titles, the weekdays and the legend."""
        colors = theme.colors()
        for page in range(_SHOWN):
            first = _first_day(self._month + page)
            painter.setPen(colors.text)
            title = self._box(page, 0, 0).united(self._box(page, 0, 6))
            painter.drawText(title, _CENTRE, f"{MONTHS[first.month - 1]} {first.year}")
            painter.setPen(colors.faint)
            for weekday, name in enumerate(WEEKDAYS):
                painter.drawText(self._box(page, 1, weekday), _CENTRE, name[:2])
        left, top = 1, (_ROWS - 1) * self._row
        for label, kind in _LEGEND.items():
            swatch, (fill, ink) = QRect(left, top + self._row // 2 - 6, 12, 12), _shades(*kind)
            painter.fillRect(swatch, fill)
            painter.setPen(ink if kind[1] else colors.link)
            painter.drawRect(swatch)
            width = self.fontMetrics().horizontalAdvance(label) + 8
            painter.setPen(colors.faint)
            painter.drawText(QRect(left + 14, top, width, self._row), _CENTRE, label)
            left += width + 26


def _shades(works: bool, special: bool) -> tuple[QColor, QColor]:
    """The fill and the ink of a kind of day."""
    colors = theme.colors()
    if special:
        hue = colors.good if works else colors.danger
        return theme.translucent(hue, 45), hue
    return (colors.paper, colors.text) if works else (colors.grid, colors.faint)


def _number(day: date) -> int:
    """A date's month, counted from the year 0."""
    return day.year * 12 + day.month - 1


def _first_day(month: int) -> date:
    return date(month // 12, month % 12 + 1, 1)
