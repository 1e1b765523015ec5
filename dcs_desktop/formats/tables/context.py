"""The state of reading one file's tables: its notation, its problems and its report."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from dcs_desktop.editing.dates import parse_moment
from dcs_desktop.editing.notation import NOTHING, Notation, fold
from dcs_desktop.editing.numbers import NotationError, quote
from dcs_desktop.formats.tables.detection import Table
from dcs_desktop.model.calendar import Moment

Value = TypeVar("Value")

TOTALS = frozenset({"total", "totals", "sum", "grand total", "summe", "gesamt", "totale", "soma"})


@dataclass
class ReadContext:
    notation: Notation
    date_order: str | None = None
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def place(self, table: Table, row: int) -> str:
        name = table.get(row, "name")
        return f"{table.sheet.place(row)}, {quote(name)}" if name else table.sheet.place(row)

    def problem(self, table: Table, row: int, text: str) -> None:
        self.problems.append(f"{self.place(table, row)}: {text}.")

    def note(self, table: Table, row: int, text: str) -> None:
        self.notes.append(f"{self.place(table, row)}: {text}")

    def parse(
        self, table: Table, row: int, text: str, read: Callable[[str], Value]
    ) -> Value | None:
        """None for an empty cell, and for a bad one, which is added to the problems."""
        if not text:
            return None
        try:
            return read(text)
        except NotationError as error:
            if fold(text) not in NOTHING:
                self.problem(table, row, str(error))
            return None
        finally:
            while self.notation.notes:
                self.note(table, row, self.notation.notes.pop(0))

    def moment(self, table: Table, row: int, role: str, *, evening: bool) -> Moment | None:
        if role not in table.columns:
            return None

        def read(text: str) -> Moment:
            return parse_moment(text, self.notation, evening=evening, order=self.date_order)

        return self.parse(table, row, table.get(row, role), read)
