"""The table of settings with which our own exports carry the calendar."""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from fractions import Fraction

from dcs_desktop.editing.dates import parse_date
from dcs_desktop.editing.field_types import MORNING
from dcs_desktop.editing.notation import fold
from dcs_desktop.editing.numbers import NotationError, parse_number, quote
from dcs_desktop.formats.tables.context import ReadContext
from dcs_desktop.formats.tables.detection import Table
from dcs_desktop.model.calendar import WEEKDAYS, Calendar
from dcs_desktop.model.project import Project

NAME, START, WEEK, HOURS = "Project", "Start date", "Working week", "Hours a day"
STATUS, HOLIDAY, EXTRA_DAY = "Status date", "Holiday", "Extra working day"


def read_settings(table: Table, context: ReadContext) -> Project:
    """Reads the settings into an otherwise empty project, and gives `context` their calendar."""
    known = {fold(key): key for key in (NAME, START, WEEK, HOURS, STATUS, HOLIDAY, EXTRA_DAY)}
    rows: dict[str, list[int]] = {key: [] for key in known.values()}
    for row in table.rows:
        setting = table.get(row, "setting")
        if fold(setting) in known:
            rows[known[fold(setting)]].append(row)
        else:
            context.note(table, row, f"the setting {quote(setting)} is unknown and was left out.")

    def read_date(text: str) -> date:
        return parse_date(text, context.notation.date_order)

    def dates(key: str) -> list[tuple[date, str]]:
        found = ((context.parse(table, r, table.get(r, "value"), read_date), r) for r in rows[key])
        return sorted((day, table.get(row, "notes")) for day, row in found if day)

    calendar = Calendar(
        start=next((day for day, _ in dates(START)), None),
        holidays=tuple(dates(HOLIDAY)),
        extra_days=tuple(day for day, _ in dates(EXTRA_DAY)),
    )
    for row in rows[WEEK]:
        weekdays = context.parse(table, row, table.get(row, "value"), _parse_week)
        calendar = replace(calendar, weekdays=weekdays or calendar.weekdays)
    for row in rows[HOURS]:
        hours = context.parse(table, row, table.get(row, "value"), _parse_hours)
        calendar = replace(calendar, hours_per_day=hours or calendar.hours_per_day)
    context.notation.calendar = calendar
    return Project(
        name=next((table.get(row, "value") for row in rows[NAME]), ""),
        calendar=calendar,
        status=next((context.value(table, r, "value", MORNING) for r in rows[STATUS]), None),
    )


def _parse_week(text: str) -> frozenset[int]:
    words = [word[:3].title() for word in text.replace(",", " ").split()]
    if not words or not set(words) <= set(WEEKDAYS):
        raise NotationError(f"{quote(text)} is not a working week. Write Mon Tue Wed Thu Fri")
    return frozenset(map(WEEKDAYS.index, words))


def _parse_hours(text: str) -> Fraction:
    hours = parse_number(text)
    if not 0 < hours <= 24:
        raise NotationError(f"a day cannot have {text} working hours")
    return hours
