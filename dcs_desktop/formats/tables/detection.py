"""Finds the tables in sheets: where each begins, what it lists and what its columns hold."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from dcs_desktop.formats.tables.headings import find_calendar_columns, find_columns
from dcs_desktop.formats.tables.sheet import Sheet
from dcs_desktop.model.calendar import WEEKDAYS

ACTIVITIES, RESOURCES, ASSIGNMENTS, LINKS, SETTINGS, CALENDARS = (
    "activities", "resources", "assignments", "links", "settings", "calendars",
)  # fmt: skip
"""The kinds of table."""


LOAD_SHEET = "Resource load"
"""The name of the sheet of resource loads in our own exports, which is not read back."""


@dataclass
class Table:
    """A block of a sheet's rows under one row of headings. Rows are indexed as in the sheet."""

    kind: str
    """What it lists, such as `ACTIVITIES` or `RESOURCES`."""
    sheet: Sheet
    headings: list[str]
    columns: dict[str, int]
    """The column of each role. A role is what a column holds, such as "duration"."""
    rows: list[int] = field(default_factory=list)
    """The sheet's rows that belong to it, without the empty ones."""

    def cell(self, row: int, column: int | None) -> str:
        """A cell's text, stripped; empty if the row has no such column."""
        cells = self.sheet.rows[row]
        return cells[column].strip() if column is not None and column < len(cells) else ""

    def get(self, row: int, role: str) -> str:
        """The text in a row's column for `role`; empty if there is no such column."""
        return self.cell(row, self.columns.get(role))

    def texts(self, role: str) -> list[str]:
        """The text of each row in the column for `role`; an empty list without such a column."""
        return [self.get(row, role) for row in self.rows] if role in self.columns else []

    def heading(self, role: str) -> str:
        """The heading of the column for `role`, which the table must have."""
        column = self.columns[role]
        return self.headings[column] if column < len(self.headings) else ""


def find_tables(sheets: Sequence[Sheet], *, mapped: bool = False) -> list[Table]:
    """The tables in the sheets, recognised by their headings.

    With `mapped`, the user names the columns, so a table is made even without headings.
    """
    tables = [table for sheet in sheets if sheet.name != LOAD_SHEET for table in _tables_in(sheet)]
    if mapped and not any(table.kind == ACTIVITIES for table in tables):
        tables = [*_unnamed_table(sheets, tables), *tables]
    return tables


def remap(table: Table, roles: Mapping[int, str]) -> None:
    """Replaces the table's roles with the user's, which are given by column."""
    table.columns = {role: column for column, role in roles.items()}


def _kind(columns: Mapping[str, int]) -> str | None:
    """The kind of table that has these roles; None if they are no table's headings."""

    def has(*roles: str) -> bool:
        return any(role in columns for role in roles)

    if has("setting") and has("value"):
        return SETTINGS
    if has("link type") and has("predecessors") and has("successors", "id") and not has("duration"):
        return LINKS
    if has("duration") and has("name", "id"):
        return ACTIVITIES
    if has("capacity") and has("resources", "name"):
        return RESOURCES
    if has("resources") and has("units"):
        return ASSIGNMENTS if has("name", "id") else RESOURCES
    if has("start") and has("finish") and has("name"):
        return ACTIVITIES
    if has("role") and has("name", "resources") and not has("predecessors"):
        return RESOURCES
    if has("leave") and has("name", "resources"):
        return RESOURCES
    if has("calendar") and has("resources") and not has("name"):
        return RESOURCES
    return None


def _read_headings(headings: list[str]) -> tuple[str | None, dict[str, int]]:
    """The kind of table that a row would head, if any, and its columns."""
    columns = find_columns(headings)
    if "calendar" in columns and not {"resources", "capacity", "predecessors"} & columns.keys():
        own = find_calendar_columns(headings)
        # "Name", "Hours" and "Start" also head activities, which need a name and have a start.
        named = {columns.get(role) for role in ("name", "duration")} - {None, *own.values()}
        planned = _kind(columns) == ACTIVITIES and "start" in columns
        first = own.get("calendar") == min(own.values(), default=0)
        weekly = own.keys() & {*WEEKDAYS, "day length", "repeat"}
        dated = first and own.keys() & {"parent", "from", "to"}
        if "calendar" in own and (weekly or dated) and not (named or planned):
            return CALENDARS, own
    return _kind(columns), columns


def _tables_in(sheet: Sheet) -> Iterator[Table]:
    table: Table | None = None
    for row, cells in enumerate(sheet.rows):
        if not any(map(str.strip, cells)):
            continue
        plain_row = table and table.get(row, "duration")[:1].isdigit()
        headings = [] if plain_row else [cell.strip() for cell in cells]
        kind, columns = _read_headings(headings)
        # Some tools write two rows of headings, and a printed report repeats them on each page.
        if kind and not (table and table.kind == kind and table.columns == columns and table.rows):
            if table and (table.rows or table.kind != kind):
                yield _without_titles(table, row)
            table = Table(kind, sheet, headings, columns)
        elif table and not kind:
            table.rows.append(row)
    if table:
        yield table


def _without_titles(table: Table, next_heading: int) -> Table:
    """Drops the table's last row if it is the next table's title.

    A lone cell between an empty row and the next table's headings is that table's title.
    """
    if len(table.rows) > 1 and next_heading - table.rows[-1] <= 2:
        filled = [cell for cell in table.sheet.rows[table.rows[-1]] if cell.strip()]
        if len(filled) == 1 and table.rows[-1] - table.rows[-2] > 1:
            table.rows.pop()
    return table


def _unnamed_table(sheets: Sequence[Sheet], others: Sequence[Table]) -> Iterator[Table]:
    """An activity table of the first block of rows with several cells, if there is one.

    Its first row is taken for headings if it has no number.
    """
    for sheet in sheets:
        following = [other.rows[0] - 1 for other in others if other.sheet is sheet and other.rows]
        rows = [
            row
            for row, cells in enumerate(sheet.rows[: min(following, default=None)])
            if sum(bool(cell.strip()) for cell in cells) > 1
        ]
        if rows:
            first = [cell.strip() for cell in sheet.rows[rows[0]]]
            if any(cell[:1].isdigit() for cell in first):
                width = max(len(sheet.rows[row]) for row in rows)
                yield Table(ACTIVITIES, sheet, [""] * width, {}, rows)
            else:
                yield Table(ACTIVITIES, sheet, first, find_columns(first), rows[1:])
            return
