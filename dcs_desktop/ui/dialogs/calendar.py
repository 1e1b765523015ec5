"""The calendar: start date, working week, holidays and extra working days."""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from fractions import Fraction

from PySide6.QtCore import QDate, QLocale, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDateEdit,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QWidget,
)

from dcs_desktop.model import public_holidays
from dcs_desktop.model.calendar import FIRST_DATE, LAST_DATE, WEEKDAYS, Calendar, show_date
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.widgets.panels import in_a_row, push_button
from dcs_desktop.ui.widgets.plain_text import plain_label

_EXTRA_YEARS = 2
"""For how many years public holidays are added beyond the project's rough length."""


class _DateEdit(QDateEdit):
    """A date field that takes a whole date as it is typed.

    Qt moves on by itself after a full day or month, and would take the space that follows for a
    second step.
    """

    _moved_on = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text().isdigit() and self.lineEdit().selectedText() == self.text():
            self.setSelectedSection(QDateEdit.Section.DaySection)
        section, spurious = self.currentSection(), self._moved_on and event.text() == " "
        if not spurious:
            super().keyPressEvent(event)
        if event.text():
            self._moved_on = event.text().isalnum() and self.currentSection() != section


def date_edit(day: date) -> QDateEdit:
    """A date field with a pop-up calendar, set to `day` and written like 5 Mar 2028."""
    edit = _DateEdit(QDate(day.year, day.month, day.day))
    edit.setLocale(QLocale(QLocale.Language.English, QLocale.Country.UnitedKingdom))
    edit.setDateRange(*(QDate(each.year, each.month, each.day) for each in (FIRST_DATE, LAST_DATE)))
    edit.setDisplayFormat("d MMM yyyy")
    edit.setCalendarPopup(True)
    return edit


def chosen_date(edit: QDateEdit) -> date:
    """The date that a date field holds."""
    return date(edit.date().year(), edit.date().month(), edit.date().day())


class CalendarDialog(QDialog):
    """Edits the project's calendar. OK applies all the changes as one step to undo."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Calendar")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, calendar = document, document.project.calendar
        self._days: dict[date, str | None] = {
            **dict.fromkeys(calendar.extra_days),
            **dict(calendar.holidays),
        }
        """A holiday's name, or None for an extra working day."""

        self.dated, self.start = QCheckBox("Starts on"), date_edit(calendar.start or date.today())
        self.dated.setChecked(True)
        self.dated.toggled.connect(self.start.setEnabled)
        self.week = [QCheckBox(name) for name in WEEKDAYS]
        for weekday, box in enumerate(self.week):
            box.setChecked(weekday in calendar.weekdays)
            box.toggled.connect(self._check)
        self.hours = QDoubleSpinBox(minimum=0.25, maximum=24, value=float(calendar.hours_per_day))
        self._hours_shown = self.hours.value()

        self.listed = QListWidget()
        self.listed.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.day, self.name = (
            date_edit(calendar.start or date.today()),
            QLineEdit(placeholderText="Name"),
        )
        self.add_holiday = push_button(
            "Add holiday", lambda: self._add({chosen_date(self.day): self.name.text().strip()})
        )
        add_working = push_button(
            "Add working day", lambda: self._add({chosen_date(self.day): None})
        )
        self.country, self.region = QComboBox(), QComboBox()
        self._fill_countries()
        self.add_public = push_button("Add public holidays", self._add_public)
        self._news = plain_label()

        self._buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(
            self.dated,
            in_a_row(self.start, plain_label("Without a start date, days are counted."), None),
        )
        form.addRow("Working week", in_a_row(*self.week, None))
        form.addRow("Hours a day", in_a_row(self.hours, None))
        form.addRow("Country", in_a_row(self.country, self.region, self.add_public))
        form.addRow("One day", in_a_row(self.day, self.name, self.add_holiday, add_working))
        form.addRow("Exceptions", self.listed)
        form.addRow("", in_a_row(self._news, None, push_button("Remove", self._remove)))
        form.addRow(self._buttons)
        self._add({})

    def calendar(self) -> Calendar:
        """The calendar that the dialog's fields describe."""
        days, old = sorted(self._days.items()), self._document.project.calendar
        untouched = self.hours.value() == self._hours_shown
        return Calendar(
            start=chosen_date(self.start) if self.dated.isChecked() else None,
            weekdays=frozenset(weekday for weekday, box in enumerate(self.week) if box.isChecked()),
            holidays=tuple((day, name) for day, name in days if name is not None),
            extra_days=tuple(day for day, name in days if name is None),
            hours_per_day=old.hours_per_day if untouched else Fraction(f"{self.hours.value():.2f}"),
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Makes Enter in the day or name field add a holiday, and not close the dialog."""
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if entered and self.focusWidget() in (self.day, self.name):
            self.add_holiday.click()
            self.name.clear()
        else:
            super().keyPressEvent(event)

    def accept(self) -> None:
        self._document.edit(
            "Change calendar", lambda project: replace(project, calendar=self.calendar())
        )
        super().accept()

    def _check(self) -> None:
        """Disables OK, and says why, while the week has no working day."""
        working = any(box.isChecked() for box in self.week)
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(working)
        self._news.setText("" if working else "Choose at least one working day.")

    def _fill_countries(self) -> None:
        names = {
            code: QLocale.territoryToString(QLocale.codeToTerritory(code))
            for code in public_holidays.countries()
        }
        for code in sorted(names, key=names.__getitem__):
            if QLocale.codeToTerritory(code) != QLocale.Country.AnyTerritory:
                self.country.addItem(names[code], code)
        self.country.setMaximumWidth(220)
        home = self.country.findData(QLocale.territoryToCode(QLocale.system().territory()))
        self.country.setCurrentIndex(home if home >= 0 else self.country.findData("US"))
        self.country.currentIndexChanged.connect(self._fill_regions)
        self._fill_regions()

    def _fill_regions(self) -> None:
        self.region.clear()
        self.region.addItem("Whole country", None)
        for code, name in public_holidays.regions(self.country.currentData()).items():
            self.region.addItem(name, code)

    def _add_public(self) -> None:
        """Adds the public holidays of the chosen country and region."""
        first, schedule = chosen_date(self.start), self._document.schedule
        last = min(
            LAST_DATE.year,
            first.year + _EXTRA_YEARS + (int(schedule.makespan) // 200 if schedule else 0),
        )
        found = public_holidays.between(
            self.country.currentData(), self.region.currentData(), first, last
        )
        self._add(dict(found))
        self._news.setText(f"Added {len(found)} public holidays, up to the end of {last}.")

    def _add(self, days: dict[date, str | None]) -> None:
        """Adds holidays by name, or working days as None, and lists all the exceptions again."""
        self._days = dict(sorted({**self._days, **days}.items()))
        self.listed.clear()
        for day, name in self._days.items():
            kind = "Working day" if name is None else name or "Holiday"
            self.listed.addItem(f"{WEEKDAYS[day.weekday()]} {show_date(day)}\t{kind}")

    def _remove(self) -> None:
        chosen = {index.row() for index in self.listed.selectedIndexes()}
        self._days = {
            day: name for row, (day, name) in enumerate(self._days.items()) if row not in chosen
        }
        self._add({})
