"""Reads JSON strictly, naming the place of whatever is wrong."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, NoReturn, TypeVar

from dcs_desktop.editing.numbers import exact_decimal
from dcs_desktop.formats.base import FileError
from dcs_desktop.model.calendar import FIRST_DATE, LAST_DATE

Read = TypeVar("Read")
_LONGEST_NUMBER = 80


def parse(text: str) -> Value:
    """Parses JSON text into its root `Value`, keeping decimals exact, or raises `FileError`."""
    try:
        return Value(json.loads(text, parse_float=Decimal), "")
    except json.JSONDecodeError as error:
        raise FileError(f"Line {error.lineno}: it is damaged or cut short ({error.msg}).") from None
    except (ValueError, RecursionError, ArithmeticError):
        raise FileError("It is damaged: it is not JSON that can be read.") from None


def number(value: Fraction) -> int | float | str:
    """A fraction for JSON: a number where JSON holds it exactly, else text such as "1/3"."""
    if value.denominator == 1:
        return value.numerator
    exact = exact_decimal(value) and Fraction(repr(float(value))) == value
    return float(value) if exact else str(value)


class Value:
    """A JSON value with its path in the file. Reading it as the wrong type raises `FileError`."""

    def __init__(self, raw: Any, place: str) -> None:
        self.raw, self.place = raw, place

    def refuse(self, reason: str) -> NoReturn:
        """Raises a `FileError` that names this value's place, followed by `reason`."""
        raise FileError(f"It is damaged: {self.place or 'the file'} {reason}.")

    def expect(self, kind: type[Read], name: str) -> Read:
        """The raw value, which must be exactly of type `kind`. The error calls that type `name`."""
        if type(self.raw) is not kind:
            self.refuse("is missing" if self.raw is None else f"should be {name}")
        return self.raw

    def only(self, *keys: str) -> Value:
        """Returns this object, refusing it if it has an entry that is not among `keys`.

        An entry that is not understood would be lost at the next save.
        """
        for key in self.expect(dict, "an object"):
            if key not in keys:
                self.refuse(f"has the unknown entry {key[:40]!r}")
        return self

    def __getitem__(self, key: str) -> Value:
        entries = self.expect(dict, "an object")
        return Value(entries.get(key), f"{self.place}.{key}" if self.place else key)

    def optional(self, key: str, read: Callable[[Value], Read]) -> Read | None:
        """This object's entry `key`, converted by `read`; None if it is missing or null."""
        return None if self.expect(dict, "an object").get(key) is None else read(self[key])

    def items(self) -> Iterator[Value]:
        """The items of this list; none if the list is left out."""
        for index, item in enumerate([] if self.raw is None else self.expect(list, "a list")):
            yield Value(item, f"{self.place}[{index}]")

    def text(self) -> str:
        """The value, which must be a string."""
        return self.expect(str, "text")

    def flag(self) -> bool:
        """The value, which must be true or false."""
        return self.expect(bool, "true or false")

    def signed(self) -> Fraction:
        """The value as an exact number of either sign, from a JSON number or text such as "1/3"."""
        raw = self.raw
        sized = len(str(raw)) <= _LONGEST_NUMBER
        try:
            if sized and (type(raw) is int or (type(raw) is Decimal and abs(raw.adjusted()) < 40)):
                return Fraction(raw)
            if sized and type(raw) is str and "/" in raw:
                return Fraction(raw)
        except (ValueError, ZeroDivisionError):
            pass
        self.refuse("is missing" if raw is None else "should be a number")

    def amount(self) -> Fraction:
        """The value as an exact number of 0 or more."""
        value = self.signed()
        if value.numerator < 0:
            self.refuse("should not be negative")
        return value

    def date(self) -> date:
        """The value as an ISO date, which must be from `FIRST_DATE` to `LAST_DATE`."""
        try:
            if FIRST_DATE <= (day := date.fromisoformat(self.text())) <= LAST_DATE:
                return day
        except ValueError:
            pass
        self.refuse("should be a date such as 2027-03-15")
