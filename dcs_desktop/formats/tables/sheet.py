"""Rows of text, wherever they came from."""

from __future__ import annotations

import re
from dataclasses import dataclass

_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r])")


@dataclass(frozen=True)
class Sheet:
    """The cells of a worksheet or a delimited text, as rows of strings."""

    rows: list[list[str]]
    name: str = ""
    decimal: str | None = None
    """The decimal mark that the file's form suggests."""
    typed: bool = False
    """Whether it is from a workbook, so that numbers have a point and no text is escaped."""

    def place(self, row: int) -> str:
        """How messages name the row at index `row`, such as "Row 4" for index 3."""
        return f'Sheet "{self.name}", row {row + 1}' if self.name else f"Row {row + 1}"


def escape_formula(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would otherwise run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unescape_formula(text: str) -> str:
    """Removes the apostrophe that `guard` adds."""
    return text[1:] if text[:1] == "'" and _FORMULA.match(text, 1) else text
