"""The table of calendars: a row for each calendar's week, and one for each of its exceptions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import partial

from dcs_desktop.editing.calendar_edits import TEMPLATES, calendar_fault
from dcs_desktop.editing.calendar_notation import (
    parse_hours,
    parse_recurrence,
    write_hours,
    write_recurrence,
)
from dcs_desktop.editing.field_types import Cell
from dcs_desktop.editing.notation import NOTHING, Notation, fold
from dcs_desktop.editing.numbers import NotationError, quote
from dcs_desktop.formats.base import FileError
from dcs_desktop.formats.tables.context import ReadContext
from dcs_desktop.formats.tables.detection import Table
from dcs_desktop.formats.tables.headings import CALENDAR_ROLES
from dcs_desktop.model.calendar import (
    DAY,
    FIRST_DATE,
    INHERITED_WEEK,
    LAST_DATE,
    WEEKDAYS,
    Calendar,
    Shifts,
    SpecialDays,
    Week,
    usual_hours,
)
from dcs_desktop.model.project import Project

STANDARD = Calendar()
"""The calendar of a project that states none."""


def read_calendars(tables: Sequence[Table], context: ReadContext) -> list[Calendar]:
    """The calendars that the tables list. A row without a name goes on with the one above it."""
    found: dict[str, Calendar] = {}
    places: dict[str, str] = {}
    for table in tables:
        _note_unknown_columns(table, context)
        name = ""
        for row in table.rows:
            if not (name := table.get(row, "calendar") or name):
                context.problem(table, row, "this row names no calendar")
                continue
            calendar = found.get(fold(name), Calendar(name, INHERITED_WEEK))
            found[fold(name)] = _with_row(calendar, table, row, context)
            places.setdefault(fold(name), table.sheet.place(row))
    if any(fold(each.parent or "") == fold(STANDARD.name) for each in found.values()):
        found.setdefault(fold(STANDARD.name), replace(STANDARD, week=INHERITED_WEEK))
    calendars = [
        replace(each, parent=found[key].name) if (key := fold(each.parent or "")) in found else each
        for each in found.values()
    ]
    if fault := calendar_fault(calendars):
        place = next((places[fold(c.name)] for c in calendars if quote(c.name) in fault), "")
        raise FileError([*context.problems, f"{place}: {fault}" if place else fault])
    return calendars


def completed(calendar: Calendar) -> Calendar:
    """A calendar whose empty weekdays are off, unless it is based on another.

    If all are empty it works from Monday to Friday, or as the template of its name does.
    """
    if calendar.parent:
        return calendar
    if calendar.week != INHERITED_WEEK:
        return replace(calendar, week=tuple(hours or () for hours in calendar.week))
    week = next((c.week for c in TEMPLATES if fold(c.name) == fold(calendar.name)), STANDARD.week)
    if calendar.hours_per_day:
        week = plain_week([day for day in range(7) if week[day]], calendar.hours_per_day)
    return replace(calendar, week=week)


def plain_week(weekdays: Sequence[int] | frozenset[int], hours: Fraction = Fraction(8)) -> Week:
    """A week with the usual times for so many hours on each of the weekdays."""
    shifts = usual_hours(max(1, round(hours * 60)))
    return tuple(shifts if day in weekdays else () for day in range(7))


def parse_day_length(text: str) -> Fraction:
    """The working hours in a day, such as `7.5` or `7:30`."""
    try:
        hours = (notation := Notation()).duration(text, "hour") * notation.hours.hours_per_day
    except NotationError:
        raise NotationError(f"{quote(text)} is not a number of hours") from None
    if not 0 < hours * 60 <= DAY:
        raise NotationError(f"a day cannot have {text} working hours")
    return hours


def note_idle_calendars(project: Project, tables: Sequence[Table], context: ReadContext) -> None:
    """Notes the calendars that nothing uses, if the tables do not list the project's own.

    One of them may well be meant as that.
    """
    listed = {fold(name) for table in tables for name in table.texts("calendar")}
    if not listed or fold(project.calendar.name) in listed:
        return
    used = {*project.calendars_named(), *(each.parent for each in project.calendars)}
    context.notes += (
        f"Nothing uses the calendar {quote(each.name)}. To make it the project's, call it "
        f"{STANDARD.name}, or name it in the setting Calendar."
        for each in project.calendars
        if each.name not in used
    )


def calendar_rows(calendars: Sequence[Calendar]) -> Iterator[list[Cell]]:
    """The table that `read_calendars` reads back, with its headings."""
    yield list(CALENDAR_ROLES.values())
    for calendar in calendars:
        week = {
            day: None if hours is None and calendar.parent else write_hours(hours or ())
            for day, hours in zip(WEEKDAYS, calendar.week, strict=True)
        }
        rows: list[dict[str, Cell]] = [
            {"parent": calendar.parent, "day length": calendar.hours_per_day, **week},
            *map(_exception_cells, calendar.exceptions),
        ]
        for cells in rows:
            cells["calendar"] = calendar.name
            yield [cells.get(role) for role in CALENDAR_ROLES]


def _exception_cells(special: SpecialDays) -> dict[str, Cell]:
    repeat = special.repeat
    always = repeat and repeat.every == 1 and special.first == FIRST_DATE
    return {
        "from": None if always else special.first,
        "to": None if special.last == (LAST_DATE if repeat else special.first) else special.last,
        "repeat": write_recurrence(repeat) if repeat else None,
        "hours": write_hours(special.hours),
        "notes": special.name,
    }


def _with_row(calendar: Calendar, table: Table, row: int, context: ReadContext) -> Calendar:
    """The calendar with all that one row says about it."""
    week = [context.parse(table, row, table.get(row, day), _parse_day) for day in WEEKDAYS]
    length = context.parse(table, row, table.get(row, "day length"), parse_day_length)
    special, parent = _read_exception(table, row, context), table.get(row, "parent")
    return replace(
        calendar,
        week=tuple(
            old if new is None else new for old, new in zip(calendar.week, week, strict=True)
        ),
        exceptions=(*calendar.exceptions, special) if special else calendar.exceptions,
        parent=calendar.parent if parent in NOTHING else parent,
        hours_per_day=length or calendar.hours_per_day,
    )


def _read_exception(table: Table, row: int, context: ReadContext) -> SpecialDays | None:
    read = partial(context.parse, table, row)
    first: date | None = read(table.get(row, "from"), context.read_date)
    last: date | None = read(table.get(row, "to"), context.read_date)
    repeat = read(table.get(row, "repeat"), parse_recurrence)
    hours = read(table.get(row, "hours"), _parse_day) or ()
    if first is None and not (repeat and repeat.every == 1):
        if (last or repeat or hours) and fold(table.get(row, "from")) in NOTHING:
            context.problem(table, row, "this exception needs its first date, under From")
        return None
    first = first or FIRST_DATE
    if (last := last or (LAST_DATE if repeat else first)) < first:
        context.problem(table, row, "this exception ends before it begins")
    return SpecialDays(first, last, hours, table.get(row, "notes"), repeat)


def _parse_day(text: str) -> Shifts:
    """A day's shifts, or only how many hours it has."""
    try:
        return parse_hours("off" if text == "0" else text)
    except NotationError as error:
        try:
            return usual_hours(max(1, round(parse_day_length(text) * 60)))
        except NotationError:
            raise error from None


def _note_unknown_columns(table: Table, context: ReadContext) -> None:
    for column, heading in enumerate(table.headings):
        if column not in table.columns.values() and any(table.cell(r, column) for r in table.rows):
            context.notes.append(f"The calendars' column {quote(heading)} was left out.")
