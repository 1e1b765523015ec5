"""A field for a date."""

from __future__ import annotations

from datetime import date

from PySide6.QtCore import QDate, QLocale
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDateEdit

from dcs_desktop.model.calendar import FIRST_DATE, LAST_DATE


class DateEdit(QDateEdit):
    """A date field with a pop-up calendar, written like 5 Mar 2028."""

    def __init__(self, day: date) -> None:
        super().__init__(_qt_date(day))
        self._moved_on = False
        self.setLocale(QLocale.c())  # British English would write "Sept".
        self.setDateRange(_qt_date(FIRST_DATE), _qt_date(LAST_DATE))
        self.setDisplayFormat("d MMM yyyy")
        self.setCalendarPopup(True)

    @property
    def day(self) -> date:
        """The date that it holds."""
        return date(self.date().year(), self.date().month(), self.date().day())

    def set_day(self, day: date) -> None:
        """Shows another date."""
        self.setDate(_qt_date(day))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Takes a whole date as it is typed.

        Qt moves on by itself after a full day or month, and would take the space that follows for
        a second step.
        """
        if event.text().isdigit() and self.lineEdit().selectedText() == self.text():
            self.setSelectedSection(QDateEdit.Section.DaySection)
        section, spurious = self.currentSection(), self._moved_on and event.text() == " "
        if not spurious:
            super().keyPressEvent(event)
        if event.text():
            self._moved_on = event.text().isalnum() and self.currentSection() != section


def _qt_date(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
