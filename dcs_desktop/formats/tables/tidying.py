"""Rewrites the cells that spreadsheets and other tools spell in their own ways.

The readers of rows then meet only our notation. Each change that is a guess is reported.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from itertools import zip_longest

from dcs_desktop.editing.dates import date_readings
from dcs_desktop.editing.notation import NOTHING, Notation, fold
from dcs_desktop.editing.numbers import quote
from dcs_desktop.editing.references import resource_key
from dcs_desktop.formats.tables.column_contents import (
    MISSING,
    UNDECIDED,
    can_read,
    unbracketed,
)
from dcs_desktop.formats.tables.columns import columns_of
from dcs_desktop.formats.tables.context import ReadContext
from dcs_desktop.formats.tables.date_cells import complete_dates, plain_dates, start_on_due_dates
from dcs_desktop.formats.tables.detection import ACTIVITIES, Table
from dcs_desktop.formats.tables.estimates import use_most_likely
from dcs_desktop.formats.tables.headings import CUSTOM, FURTHER, LISTS, role_of
from dcs_desktop.formats.tables.paired_columns import (
    add_duration_units,
    add_link_kinds,
    link_by_events,
    split_constraints,
)
from dcs_desktop.formats.tables.sheet import ERROR

_RANGE = re.compile(r"\d+(?:\.\d+)? ?(?:-|–|to) ?(\d+(?:\.\d+)? ?[^\W\d]*)")


def tidy(table: Table, context: ReadContext) -> None:
    """Gives the table a sheet of its own, with its cells in our notation."""
    table.sheet = replace(table.sheet, rows=list(table.sheet.rows))
    foreign = table.kind == ACTIVITIES and not table.is_export
    if table.kind == ACTIVITIES:
        use_most_likely(table)
    if foreign:
        _plain_values(table)
    plain_dates(table, foreign=foreign)
    if table.kind == ACTIVITIES:
        add_link_kinds(table, context)
        split_constraints(table, context)
    _join_lists(table)
    if foreign:
        _join_names(table, context)
        _join_outline_numbers(table)
        _name_by_group(table)
        link_by_events(table, context)
        _tidy_resources(table, context)
        add_duration_units(table, context)
        complete_dates(table, context)
        _tidy_durations(table, context)
        _mark_milestones(table)
        _drop_harmless_errors(table, context)
        start_on_due_dates(table, context)


def _plain_values(table: Table) -> None:
    """Empties `null` and a link to -1, and takes the brackets off lists such as `['A', 'B']`."""
    names = {*table.texts("id"), *table.texts("name")}
    for role in [each for each in table.columns if not each.startswith(CUSTOM)]:
        for row, text in zip(table.rows, table.texts(role), strict=True):
            if text in names:
                continue
            if text in MISSING or (text == "-1" and role in LISTS):
                table.put(row, role, "")
            elif role in LISTS and (items := unbracketed(text)) != text:
                table.put(row, role, items)


def _join_lists(table: Table) -> None:
    for key, column in columns_of(table, FURTHER).items():
        role = key.partition(":")[0]
        for row in table.rows:
            if text := table.cell(row, column):
                table.put(row, role, f"{table.get(row, role)};{text}".lstrip(";"))


def _join_names(table: Table, context: ReadContext) -> None:
    """Indents the names that stand in the columns without headings right of the names' own."""
    if (first := table.columns.get("name")) is None:
        return
    for depth, column in enumerate(range(first + 1, len(table.headings)), 1):
        role = f"{CUSTOM}Column {column + 1}"
        rows = (
            [row for row in table.rows if table.cell(row, column)] if role in table.columns else []
        )
        if not rows or any(table.get(row, "name") for row in rows):
            return
        for row in rows:
            table.put(row, "name", "  " * depth + table.cell(row, column))
            table.put(row, role, "")
        del table.columns[role]
        context.guess(f"Column {column + 1} was taken for names at a lower level.")


def _join_outline_numbers(table: Table) -> None:
    """Gathers outline numbers that stand in a column for each level, left of the names."""
    columns = range(table.columns.get("name", 0))
    if len(columns) < 2 or "outline" in table.columns:
        return
    numbers = [" ".join(table.cell(row, at) for at in columns).strip() for row in table.rows]
    filled = sum(any(table.filled(at)) for at in columns)
    if filled > 1 and all(re.fullmatch(r"\d[\d.]*", number) for number in numbers):
        table.columns = {r: at for r, at in table.columns.items() if at not in columns or r == "id"}
        for row, number in zip(table.rows, numbers, strict=True):
            table.put(row, "outline", number)


def _name_by_group(table: Table) -> None:
    """Names a nameless row by a column such as "Phase". Above named rows, it is their title."""
    first = table.columns.get("name", 0)
    groups = [column for column in columns_of(table, CUSTOM).values() if column < first]
    for row, below in zip_longest(table.rows, table.rows[1:]) if groups else ():
        filled = [column for column in groups if re.search(r"[^\W\d]", table.cell(row, column))]
        if table.get(row, "name") or not filled or not table.headings[filled[-1]]:
            continue
        text = table.cell(row, filled[-1])
        table.put(row, "name", text)
        if below and table.get(below, "name") and table.cell(below, filled[-1]) in ("", text):
            for role in {"duration", "start", "finish", "resources"} & table.columns.keys():
                table.put(row, role, "")


def _tidy_resources(table: Table, context: ReadContext) -> None:
    """Splits "Ann & Bob" if either is also named alone, and empties "TBD"."""
    texts = table.texts("resources")
    alone = {resource_key(text) for text in texts}
    for row, text in zip(table.rows, texts, strict=False):
        parts = [part for part in re.split(r" (?:&|\+|and|und|et|y) | ?/ ?|\.$", text) if part]
        if fold(text) in UNDECIDED | NOTHING | {"unassigned"}:
            table.put(row, "resources", "")
        elif parts != [text] and "[" not in text and alone & set(map(resource_key, parts)):
            table.put(row, "resources", ";".join(parts))
            context.guess_at(
                table, row, "its resources were split into names that other rows use", text
            )


def _tidy_durations(table: Table, context: ReadContext) -> None:
    texts, read = table.texts("duration"), Notation().duration
    in_seconds = texts and "Issue key" in table.headings and "stimate" in table.heading("duration")
    for row, text in zip(table.rows, texts, strict=False):
        if in_seconds and text.isdecimal() and len(text) < 12:
            table.put(row, "duration", f"{int(text) // 60}min")
        elif not text or can_read(read, text):
            continue
        elif fold(text) in NOTHING | UNDECIDED:
            table.put(row, "duration", "")
            if fold(text) in UNDECIDED:
                context.note(table, row, "a duration that is undecided was left out", quote(text))
        elif fold(text) == "milestone":
            table.put(row, "duration", "0")
        elif longest := _RANGE.fullmatch(text):
            table.put(row, "duration", longest[1])
            context.guess_at(
                table, row, "the longer end of a range became the duration", quote(text)
            )
        elif all(date_readings(table.get(row, role)) for role in ("start", "finish")):
            table.put(row, "duration", "")
            context.guess_at(
                table, row, "the duration cannot be read, so the dates give it", quote(text)
            )


def _mark_milestones(table: Table) -> None:
    """Gives no duration to a row of one day that a column such as "Type" calls a milestone.

    A linked one that has a day to itself keeps it, or what follows would come a day early.
    """
    finishes = Counter(table.texts("finish"))
    customs = columns_of(table, CUSTOM).items()
    kinds = [at for title, at in customs if re.search(r"t[yi]p|kind|categor", fold(title))]
    for row in table.rows if kinds else ():
        days = {table.get(row, "start"), table.get(row, "finish")} - {""}
        called = any(role_of(table.cell(row, column)) == "milestone" for column in kinds)
        own_day = (
            days and table.get(row, "predecessors") and finishes[table.get(row, "finish")] == 1
        )
        if called and len(days) < 2 and not (own_day or table.get(row, "duration")):
            table.put(row, "duration", "0")


def _drop_harmless_errors(table: Table, context: ReadContext) -> None:
    """Empties the failed formulas that the plan can do without. The others refuse the file."""
    for role in ("name", "start", "finish", "percent_complete", "outline"):
        for row, text in zip(table.rows, table.texts(role), strict=False):
            if not ERROR.fullmatch(text):
                continue
            if (
                role in ("start", "finish")
                and table.get(row, "name")
                and not table.get(row, "duration")
            ):
                continue
            context.guess_at(table, row, "a formula has failed, and its cell was left out", text)
            table.put(row, role, "")
