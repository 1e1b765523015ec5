"""A calendar's name, its parent and the hours of its week."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QWidget

from dcs_desktop.editing.calendar_notation import HOURS_EXAMPLE, parse_hours, write_hours
from dcs_desktop.editing.numbers import (
    NotationError,
    parse_number,
    quote,
    show_number,
    write_number,
)
from dcs_desktop.model.calendar import DAY, WEEKDAYS, Shifts
from dcs_desktop.ui.dialogs.calendars.checked_line import CheckedLine
from dcs_desktop.ui.dialogs.calendars.draft import Draft
from dcs_desktop.ui.widgets.panels import push_button
from dcs_desktop.ui.widgets.plain_text import plain_label


class WeekEditor(QWidget):
    """Edits the selected calendar, but for its exceptions."""

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._last_typed: Shifts = ()
        """The hours that were last typed for a day, which can be copied to the others."""
        self._unticked: dict[int, Shifts] = {}
        """By weekday: the hours that a tick brings back."""
        self.name = CheckedLine("Name", draft.rename)
        self.based_on = QComboBox()
        self.based_on.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.based_on.setToolTip("It takes that calendar's exceptions, and any hours left empty.")
        self.based_on.activated.connect(lambda: draft.base_on(self.based_on.currentData()))
        self.ticks = [QCheckBox(name) for name in WEEKDAYS]
        self.days = [CheckedLine(n, partial(self._type_hours, d)) for d, n in enumerate(WEEKDAYS)]
        self.copy = push_button("Use these hours on all working days", self._copy_hours)
        self.day_length = CheckedLine("Hours in a day", self._type_day_length)
        self.day_length.setToolTip("What a duration of 1d means. Empty takes it from the week.")

        self._form = form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(4)
        form.addRow(plain_label("Working week", bold=True))
        form.addRow("Name", self.name)
        form.addRow("Based on", self.based_on)
        for weekday, (tick, line) in enumerate(zip(self.ticks, self.days, strict=True)):
            tick.clicked.connect(lambda _=False, weekday=weekday: self._tick(weekday))
            line.setToolTip(f"For example: {HOURS_EXAMPLE}")
            form.addRow(tick, line)
        form.addRow("Hours in a day", self.day_length)
        form.addRow(self.copy)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 46)
        draft.switched.connect(self._forget)
        draft.changed.connect(self._show)

    def begin_naming(self) -> None:
        """Selects the calendar's name, to be typed over."""
        self.name.setFocus()
        self.name.selectAll()

    def _forget(self) -> None:
        self._last_typed, self._unticked = (), {}

    def _show(self) -> None:
        draft, calendar, hours = self._draft, self._draft.calendar, self._draft.hours
        self.name.show_value(calendar.name)
        self.based_on.clear()
        for name in (None, *draft.possible_parents()):
            self.based_on.addItem(name or "No other calendar", name)
        self.based_on.setCurrentIndex(max(0, self.based_on.findData(calendar.parent)))
        self._form.setRowVisible(self.based_on, len(draft.calendars) > 1)
        for weekday, (own, line) in enumerate(zip(calendar.week, self.days, strict=True)):
            self.ticks[weekday].setChecked(bool(hours.week[weekday]))
            line.show_value("" if own is None else write_hours(own))
            inherited = self._inherited(weekday)
            line.setPlaceholderText(
                "off" if inherited is None else f"{write_hours(inherited)} (inherited)"
            )
        stated = calendar.hours_per_day
        self.day_length.show_value(write_number(stated) if stated else "")
        self.day_length.setPlaceholderText("" if stated else show_number(hours.hours_per_day))
        differs = any(each and each != self._last_typed for each in hours.week)
        self._form.setRowVisible(self.copy, bool(self._last_typed) and differs)

    def _inherited(self, weekday: int) -> Shifts | None:
        """The parent's hours on a weekday; None without a parent."""
        parent = self._draft.calendar.parent
        return None if parent is None else self._draft.hours_of(parent).week[weekday]

    def _set(self, weekday: int, hours: Shifts | None) -> None:
        week = self._draft.calendar.week
        self._draft.change(week=(*week[:weekday], hours, *week[weekday + 1 :]))

    def _type_hours(self, weekday: int, text: str) -> None:
        self._last_typed = hours = parse_hours(text)
        self._set(weekday, None if self._draft.calendar.parent and not text else hours)

    def _tick(self, weekday: int) -> None:
        inherited = self._inherited(weekday)
        if self.ticks[weekday].isChecked():
            hours = self._unticked.get(weekday) or inherited or self._draft.usual_hours
        else:
            self._unticked[weekday], hours = self._draft.hours.week[weekday], ()
        self.days[weekday].setModified(False)
        self._set(weekday, None if hours == inherited else hours)

    def _copy_hours(self) -> None:
        pairs = zip(self._draft.hours.week, self._draft.calendar.week, strict=True)
        self._draft.change(week=tuple(self._last_typed if works else own for works, own in pairs))

    def _type_day_length(self, text: str) -> None:
        hours = parse_number(text.removesuffix("h")) if text else None
        if hours is not None and not 1 <= hours * 60 <= DAY:
            raise NotationError(f"{quote(text)} is not between a minute and 24 hours")
        self._draft.change(hours_per_day=hours)
