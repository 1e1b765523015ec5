"""Adds a country's public holidays to a calendar."""

from __future__ import annotations

from datetime import date

from PySide6.QtCore import QLocale, Signal
from PySide6.QtWidgets import QComboBox, QVBoxLayout, QWidget

from dcs_desktop.editing.numbers import count_of
from dcs_desktop.model import public_holidays
from dcs_desktop.model.calendar import LAST_DATE, SpecialDays
from dcs_desktop.ui.dialogs.calendars.draft import Draft
from dcs_desktop.ui.widgets.panels import in_a_row, push_button
from dcs_desktop.ui.widgets.plain_text import plain_label


class HolidayPicker(QWidget):
    """A choice of country and region, and the button that adds their holidays."""

    added = Signal(str)
    """Carries how many were added, in words."""

    def __init__(self, draft: Draft, years: int) -> None:
        """Holidays are added for so many `years` after the one in which the project starts."""
        super().__init__()
        self._draft, self._years = draft, years
        self.country, self.region = QComboBox(), QComboBox()
        for name, box in (("Country", self.country), ("Region", self.region)):
            box.setAccessibleName(name)
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
        self.add = push_button("Add public holidays", self._add)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(plain_label("Public holidays", bold=True))
        layout.addLayout(in_a_row(self.country, self.region))
        layout.addWidget(self.add)
        self._fill_countries()

    def _fill_countries(self) -> None:
        names = {
            code: QLocale.territoryToString(QLocale.codeToTerritory(code))
            for code in public_holidays.countries()
        }
        for code in sorted(names, key=names.__getitem__):
            if QLocale.codeToTerritory(code) != QLocale.Country.AnyTerritory:
                self.country.addItem(names[code], code)
        home = self.country.findData(QLocale.territoryToCode(QLocale.system().territory()))
        self.country.setCurrentIndex(home if home >= 0 else self.country.findData("US"))
        self.country.currentIndexChanged.connect(self._fill_regions)
        self._fill_regions()

    def _fill_regions(self) -> None:
        self.region.clear()
        self.region.addItem("Whole country", None)
        for code, name in public_holidays.regions(self.country.currentData()).items():
            self.region.addItem(name, code)

    def _add(self) -> None:
        """Adds those of the holidays that the calendar does not list yet."""
        first = self._draft.start or date.today()
        last = min(LAST_DATE.year, first.year + self._years)
        found = public_holidays.between(
            self.country.currentData(), self.region.currentData(), first, last
        )
        listed = {
            each.first
            for each in self._draft.hours.exceptions
            if each.first == each.last and not each.hours
        }
        new = [SpecialDays(day, day, name=found[day]) for day in sorted(found.keys() - listed)]
        self._draft.put_exceptions(new)
        self.added.emit(f"Added {count_of(len(new), 'public holiday')}, up to the end of {last}.")
