"""What the days that are selected in the month view are to become."""

from __future__ import annotations

from datetime import date

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QGroupBox, QLineEdit

from dcs_desktop.editing.calendar_notation import (
    HOURS_EXAMPLE,
    REPEAT_EXAMPLE,
    parse_hours,
    parse_recurrence,
    write_hours,
    write_recurrence,
)
from dcs_desktop.editing.numbers import NotationError, quote, sentence
from dcs_desktop.model.calendar import Recurrence, Shifts, SpecialDays, show_date
from dcs_desktop.ui.dialogs.calendars.checked_line import ENTER_KEYS
from dcs_desktop.ui.dialogs.calendars.draft import Draft
from dcs_desktop.ui.dialogs.calendars.exception_list import show_range
from dcs_desktop.ui.dialogs.calendars.months import MonthView
from dcs_desktop.ui.dialogs.calendars.special_days import (
    Repeats,
    days_off_in_force,
    usual_repeats,
    worked_stretches,
)
from dcs_desktop.ui.dialogs.date_edit import DateEdit
from dcs_desktop.ui.widgets.panels import in_a_row, push_button
from dcs_desktop.ui.widgets.plain_text import plain_label

_NEVER = "never"


class ExceptionForm(QGroupBox):
    """Makes the selected days an exception, or changes one. It is hidden while none is selected."""

    refused = Signal(str)
    """Carries why the exception cannot be made; "" once there is nothing left to say."""

    def __init__(self, draft: Draft, months: MonthView, last_year: int) -> None:
        """A repeat is offered up to the end of `last_year`."""
        super().__init__()
        self._draft, self._months, self._last_year = draft, months, last_year
        self._repeats: dict[str, Repeats] = {}
        self._replaced: list[int] = []
        """The index of the exception that is being changed, if one is."""
        self.days = plain_label(bold=True)
        self.name, self.hours = QLineEdit(placeholderText="Such as Shutdown"), QLineEdit()
        self.hours.setToolTip(f"For working days and other hours: {HOURS_EXAMPLE}")
        self.repeat, self.until = QComboBox(), DateEdit(date.today())
        self.repeat.setLineEdit(QLineEdit(placeholderText=_NEVER))
        self.repeat.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.repeat.setCompleter(None)  # type: ignore[arg-type]
        self.repeat.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.repeat.setToolTip(f"Choose, or type: {REPEAT_EXAMPLE}")
        self.repeat.currentTextChanged.connect(lambda: self.until.setEnabled(self._is_repeated()))
        self.off = push_button("Days off", lambda: self._make(works=False))
        self.working = push_button("Working days", lambda: self._make(works=True))
        self.working.setToolTip("Every selected day is worked, at these hours.")
        self.other = push_button("Other hours", lambda: self._make(works=True, only_worked=True))
        self.other.setToolTip("The working days among them get these hours. Days off stay off.")

        grid = QGridLayout(self)
        grid.setContentsMargins(8, 6, 8, 6)
        grid.setVerticalSpacing(4)
        grid.addWidget(self.days, 0, 0, 1, 4)
        fields = {
            "Name": self.name,
            "Hours": self.hours,
            "Repeat": self.repeat,
            "Until": self.until,
        }
        for place, (label, field) in enumerate(fields.items()):
            field.setAccessibleName(label)
            grid.addWidget(plain_label(label), 1 + place // 2, place % 2 * 2)
            grid.addWidget(field, 1 + place // 2, place % 2 * 2 + 1)
            grid.setColumnStretch(place % 2 * 2 + 1, 1)
        buttons = in_a_row(plain_label("Make them"), self.off, self.working, self.other, None)
        buttons.setSpacing(6)
        grid.addLayout(buttons, 3, 0, 1, 4)
        months.selection_changed.connect(self._follow_selection)
        months.confirmed.connect(self.name.setFocus)
        draft.switched.connect(months.clear_selection)
        self.hide()

    @property
    def is_half_done(self) -> bool:
        """Whether something has been typed that no button has made an exception of yet."""
        typed = self.name.isModified() or self.hours.isModified()
        return not self.isHidden() and (typed or (self._is_repeated() and not self._replaced))

    def load(self, index: int) -> None:
        """Selects one of the calendar's own exceptions, to be changed."""
        special = self._draft.calendar.exceptions[index]
        self._months.select(special.first if special.repeat else special.last, special.first)
        self._replaced = [index]
        self.days.setText(f"Change {show_range(special.first, special.last)}")
        self.name.setText(special.name)
        self.hours.setText(write_hours(special.hours or self._draft.usual_hours))
        self.repeat.setEditText(write_recurrence(special.repeat) if special.repeat else "")
        if special.repeat:
            self.until.set_day(special.last)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Has Enter press the likeliest button, and not close the dialog."""
        if event.key() not in ENTER_KEYS or (selection := self._months.selection) is None:
            super().keyPressEvent(event)
        elif self.hours.isModified() or self._changes_working_days():
            worked = any(worked_stretches(self._draft.hours, *selection))
            (self.other if worked else self.working).click()
        else:
            self.off.click()

    def _changes_working_days(self) -> bool:
        return any(self._draft.calendar.exceptions[index].hours for index in self._replaced)

    def _is_repeated(self) -> bool:
        return self.repeat.currentText().strip().lower() not in ("", _NEVER)

    def _follow_selection(self) -> None:
        selection = self._months.selection
        if selection and (self.isHidden() or self._replaced):
            self.name.setText("")
            self.hours.setText(write_hours(self._draft.usual_hours))
        if selection:
            self.days.setText(show_range(*selection))
            self._repeats = usual_repeats(*selection)
            self.repeat.clear()
            self.repeat.addItems([_NEVER, *self._repeats])
            self.repeat.setCurrentIndex(-1)
            self.until.set_day(date(max(self._last_year, selection[1].year), 12, 31))
        elif self.isAncestorOf(self.window().focusWidget()):
            self._months.setFocus(Qt.FocusReason.OtherFocusReason)
        self._replaced = []
        self.setVisible(selection is not None)
        self.refused.emit("")

    def _make(self, *, works: bool, only_worked: bool = False) -> None:
        """Adds the exceptions that the form describes, or says what is wrong with it."""
        field: QLineEdit | QComboBox = self.hours
        try:
            hours = self._typed_hours() if works else ()
            field = self.repeat
            stretches = self._stretches(only_worked)
        except NotationError as error:
            field.setFocus()
            self.refused.emit(f"{sentence(str(error))}.")
            return
        name = self.name.text().strip()
        new = [SpecialDays(first, last, hours, name, rule) for first, last, rule in stretches]
        if works and self._is_repeated() and not self._replaced:
            # The later exception counts, and working Saturdays should not cancel a shutdown.
            new += days_off_in_force(self._draft.hours, self._draft.calendar.exceptions)
        self._draft.put_exceptions(new, self._replaced)
        self._months.clear_selection()

    def _typed_hours(self) -> Shifts:
        if not (hours := parse_hours(self.hours.text())):
            raise NotationError("a working day needs hours, such as 08:00-12:00")
        return hours

    def _stretches(self, only_worked: bool) -> list[tuple[date, date, Recurrence | None]]:
        """The first day, the last day and the repeat of each exception that is to be made."""
        assert self._months.selection
        first, last = self._months.selection
        if self._is_repeated():
            words, until = self.repeat.currentText().strip(), self.until.day
            repeats = self._repeats.get(words) or [(first, parse_recurrence(words))]
            found = [(day, until, rule) for day, rule in repeats if any(rule.days(day, until))]
            if not found:
                raise NotationError(
                    f"{quote(words)} means no day from {show_date(first)} until {show_date(until)}"
                )
            return [*found]
        if not only_worked:
            return [(first, last, None)]
        if not (worked := list(worked_stretches(self._draft.hours, first, last))):
            raise NotationError("none of these days is worked. To work them, choose Working days")
        return worked
