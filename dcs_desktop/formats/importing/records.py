"""The fields of one record of a tool's file, with errors that name the record."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction

from dcs_desktop.editing.numbers import NotationError, parse_number, quote
from dcs_desktop.formats.importing.times import moment_of
from dcs_desktop.model.calendar import FIRST_DATE, LAST_DATE, Moment
from dcs_desktop.model.project import ZERO

_SURPLUS_DECIMALS = re.compile(r"(?<=\.\d{18})\d+")
"""Some writers spell out a binary fraction in full."""


@dataclass(frozen=True)
class Record:
    """One record's fields as text, with methods that parse them. A missing field is empty.

    A bad value is added to `problems`, and read as if it were absent.
    """

    fields: Mapping[str, str]
    place: str
    """How messages name the record."""
    problems: list[str]

    def __getitem__(self, name: str) -> str:
        return self.fields.get(name, "").strip()

    def complain(self, name: str, wanted: str) -> None:
        """Adds the problem that a field is not what is `wanted`, such as "a date"."""
        self.problems.append(f"{self.place}: {name} is {quote(self[name])}, which is not {wanted}.")

    def flag(self, name: str, *, usual: bool = False) -> bool:
        """Whether a field is 1, true or Y; `usual` if it is empty."""
        return self[name].lower() in ("1", "true", "y") if self[name] else usual

    def number(self, name: str, usual: Fraction = ZERO, *, signed: bool = False) -> Fraction:
        """A field as a number, negative only if `signed`; `usual` if it is empty or bad."""
        # These files never group digits, so any mark is the decimal one.
        text = _SURPLUS_DECIMALS.sub("", self[name].replace(",", "."))
        negative = signed and text.startswith("-")
        try:
            value = parse_number(text[negative:]) if text else usual
        except NotationError:
            self.complain(name, "a number" if signed else "a number of 0 or more")
            return usual
        return -value if negative else value

    def time(self, name: str) -> datetime | None:
        """A field as a date and time without zone; None if it is empty, bad or out of range."""
        if self[name] in ("", "NA"):
            return None
        try:
            # Microsoft Project sometimes writes 17:-0:00.
            time = datetime.fromisoformat(self[name].replace(":-0:", ":00:")).replace(tzinfo=None)
        except ValueError:
            self.complain(name, "a date")
            return None
        # Tools write such dates to mean "none".
        return time if FIRST_DATE <= time.date() <= LAST_DATE else None

    def moment(self, name: str) -> Moment | None:
        """`time` as a moment."""
        time = self.time(name)
        return moment_of(time) if time else None
