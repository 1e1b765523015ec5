"""Which row is whose summary: from levels, outline numbers, a parent column or indentation."""

from __future__ import annotations

import math
from collections.abc import Sequence

from dcs_desktop.editing.numbers import parse_number, quote
from dcs_desktop.formats.tables.context import ReadContext
from dcs_desktop.formats.tables.detection import Table

Parents = list[int | None]
"""For each of the table's rows, the index of its summary among them; None at the top level."""


def find_parents(table: Table, ids: Sequence[str], context: ReadContext) -> Parents:
    """Each row's summary, from a column of levels, parents or outline numbers, in that order.

    Without any, dotted ids or indentation serve, unless a summary would then have resources.
    """
    if any(table.texts("level")):
        levels = (context.parse(table, r, table.get(r, "level"), parse_number) for r in table.rows)
        return _by_level([1.0 if level is None else float(level) for level in levels])
    if any(table.texts("parent")):
        return _by_parent(table, ids, context)
    if any(table.texts("outline")):
        return _by_number(table.texts("outline"))
    for found, source in (
        (_by_number(ids), "the ids"),
        (_by_indent(table, "name"), "the indentation of the names"),
        (_by_indent(table, "id"), "the indentation of the ids"),
    ):
        summaries = {parent for parent in found if parent is not None}
        if summaries and not any(table.get(table.rows[each], "resources") for each in summaries):
            context.notes.append(f"Summaries were taken from {source}.")
            return found
    return [None] * len(ids)


def _by_level(levels: Sequence[float]) -> Parents:
    """Each row's parent is the nearest row above it that has a lower level."""
    parents: Parents = []
    open_rows: list[int] = []
    for place, level in enumerate(levels):
        while open_rows and levels[open_rows[-1]] >= level:
            open_rows.pop()
        parents.append(open_rows[-1] if open_rows else None)
        open_rows.append(place)
    return parents


def _by_number(numbers: Sequence[str]) -> Parents:
    """Parents from outline numbers: 1.2.3 lies under 1.2, or failing that under 1."""
    numbers = [number.rstrip(".").removesuffix(".0") for number in numbers]
    places = {number: place for place, number in enumerate(numbers) if number}
    parents: Parents = []
    for number in numbers:
        while (number := number.rpartition(".")[0]) and number not in places:
            pass
        parents.append(places.get(number))
    return parents


def _by_parent(table: Table, ids: Sequence[str], context: ReadContext) -> Parents:
    """Parents from a column that gives each one's id or name."""
    places = {name: place for place, name in enumerate(table.texts("name")) if name}
    places |= {each: place for place, each in enumerate(ids)}
    for row, parent in zip(table.rows, table.texts("parent"), strict=True):
        if parent not in places and parent not in ("", "0"):
            context.problem(table, row, f"there is no activity {quote(parent)} to be its parent")
    return [places.get(parent) for parent in table.texts("parent")]


def _by_indent(table: Table, role: str) -> Parents:
    """Parents from the indentation of the column for `role`; an empty list if it has none.

    Only regular steps of two spaces or more count; other spaces are stray.
    """
    column = table.columns.get(role, math.inf)
    rows = (table.sheet.rows[row] for row in table.rows)
    cells = [cells[int(column)] if column < len(cells) else "" for cells in rows]
    indents = [len(cell) - len(cell.lstrip()) for cell in cells]
    step = math.gcd(*indents)
    jumps = (after - before for before, after in zip([-step, *indents], indents, strict=False))
    return _by_level(indents) if step > 1 and max(jumps) <= step else []
