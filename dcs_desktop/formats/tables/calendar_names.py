"""Calendars that a table names but does not describe, as other tools' exports do."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from dcs_desktop.editing.calendar_edits import TEMPLATES
from dcs_desktop.editing.calendar_notation import write_hours, write_weekdays
from dcs_desktop.editing.notation import NOTHING, fold
from dcs_desktop.editing.numbers import quote
from dcs_desktop.formats.tables.calendars import plain_week
from dcs_desktop.formats.tables.context import ReadContext
from dcs_desktop.formats.tables.detection import Table
from dcs_desktop.model.calendar import Calendar, Week
from dcs_desktop.model.project import Project

# In English, Spanish, German, French and Portuguese.
_PROJECTS_OWN = NOTHING | {
    "standard", "default", "project", "project calendar", "ninguno", "estandar", "ohne", "keine",
    "kein", "aucun", "aucune", "nenhum", "nenhuma", "padrao",
}  # fmt: skip
_NUMBERS = {"four": "4", "five": "5", "six": "6", "seven": "7"}
_DAYS = re.compile(r"(?<![\d.])([4-7])[ -]?(?:d|days?|dias|tage|jours)(?![a-z])")
_HOURS = re.compile(r"(?<![\d.])(\d\d?(?:\.\d+)?)[ -]?(?:h|hrs?|hours?|horas|stunden|heures)\b")
_DAYS_BY_HOURS = re.compile(r"(?<!\d)([4-7]) ?x ?(\d\d?)(?!\d)")


@lru_cache(1024)
def week_named(name: str) -> Week | None:
    """The week that a name such as "Night shift", "7 Day" or "6x10" stands for, if any."""
    words = re.sub(r"[a-z]+", lambda word: _NUMBERS.get(word[0], word[0]), fold(name))
    words = re.sub(r"\b24 ?[x/] ?7\b", "7x24", words)
    if template := next((each for each in TEMPLATES if fold(each.name) == fold(name)), None):
        return template.week
    if both := _DAYS_BY_HOURS.search(words):
        days, hours = int(both[1]), Fraction(both[2])
    else:
        stated_days, stated_hours = _DAYS.search(words), _HOURS.search(words)
        hours = Fraction(stated_hours[1] if stated_hours else 8)
        days = int(stated_days[1]) if stated_days else 7 * (hours == 24)
    # More hours than a day has are those of the week.
    hours = hours / days if days and hours > 24 else hours
    return plain_week(range(days), hours) if days and 0 < hours <= 24 else None


def with_named_calendars(
    project: Project, tables: Sequence[Table], context: ReadContext, *, stated: bool
) -> Project:
    """The project with a calendar for each telling name in the tables' Calendar columns.

    Sets `context.calendar_names`. Unless the file has `stated` the project's calendar, naming
    that one means nothing.
    """
    known = {fold(name): name for name in project.calendars_by_name}
    if not stated:
        del known[fold(project.calendar.name)]
    added = []
    for text in (text for table in tables for text in table.texts("calendar")):
        if (key := fold(text)) in context.calendar_names:
            continue
        context.calendar_names[key] = known.get(key)
        if key in known or key in _PROJECTS_OWN:
            continue
        week = week_named(text)
        if week is None or week == project.hours_of(None).week:
            meaning = "the project's is used instead. A Calendars table can describe it"
        else:
            added.append(Calendar(text, week))
            context.calendar_names[key] = text
            days = write_weekdays(day for day in range(7) if week[day])
            meaning = f"it was taken to be {days}, {write_hours(week[0] or ())}, without holidays"
        context.notes.append(f"The calendar {quote(text)} is not in the file: {meaning}.")
    return replace(project, calendars=(*project.calendars, *added))
