"""The values that JSON has no type for: exact numbers, dates, times, hours and weekdays.

This notation belongs to the file, and stays as it is when that of the window's cells changes.
"""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any, Generic, Self, TypeVar

from dcs_desktop.editing.numbers import exact_decimal
from dcs_desktop.model.calendar import (
    DAY,
    FIRST_DATE,
    LAST_DATE,
    WEEKDAYS,
    Moment,
    Shifts,
    length_of,
    show_time,
)

Value = TypeVar("Value")
Plain = int | float | str

MOMENT_DATES = FIRST_DATE.replace(FIRST_DATE.year - 100), LAST_DATE.replace(LAST_DATE.year + 100)
"""The first and the last date of a moment. A schedule can reach beyond what can be entered."""
_LONGEST_NUMBER = 130
_TIME = r"(\d\d):([0-5]\d)"
_MOMENT = re.compile(rf"(\d{{4}}-\d\d-\d\d)(?:[T ]{_TIME}(?: (\d+/\d+))?)?", re.ASCII)
_CLOCK = re.compile(rf"{_TIME}(?:\+([12]))?", re.ASCII)


class Notated(Generic[Value]):
    """Holds a value of the model in one of the file's structures, and knows how it is written."""

    __slots__ = ("value",)

    def __init__(self, value: Value) -> None:
        self.value = value

    @classmethod
    def of(cls, value: Value | None) -> Self | None:
        """Holds a value that may be absent."""
        return None if value is None else cls(value)

    @staticmethod
    def parse(raw: object) -> Value:
        """The value of a JSON entry. A ValueError says what the entry "should" be."""
        raise NotImplementedError

    def plain(self) -> Plain:
        """The JSON entry that `parse` reads back."""
        raise NotImplementedError


def value_of(held: Notated[Value] | None) -> Value | None:
    """The value of an entry that may be absent."""
    return None if held is None else held.value


def from_json(kind: type, raw: object) -> Any:
    """msgspec's hook for reading. A field of type `Fraction` is a number of 0 or more."""
    if issubclass(kind, Notated):
        return kind(kind.parse(raw))
    if (number := _number(raw)).numerator < 0:
        raise ValueError("should not be negative")
    return number


def to_json(value: Fraction | Notated[Any]) -> Plain:
    """msgspec's hook for writing. A number that JSON cannot hold exactly is text such as "1/3"."""
    if isinstance(value, Notated):
        return value.plain()
    if value.denominator == 1:
        return value.numerator
    exact = exact_decimal(value) and Fraction(repr(float(value))) == value
    return float(value) if exact else str(value)


class Signed(Notated[Fraction]):
    """An exact number of either sign."""

    @staticmethod
    def parse(raw: object) -> Fraction:
        return _number(raw)

    def plain(self) -> Plain:
        return to_json(self.value)


class Day(Notated[date]):
    """An ISO date from `FIRST_DATE` to `LAST_DATE`."""

    @staticmethod
    def parse(raw: object) -> date:
        with suppress(ValueError):
            if isinstance(raw, str) and FIRST_DATE <= (day := date.fromisoformat(raw)) <= LAST_DATE:
                return day
        raise ValueError("should be a date such as 2027-03-15")

    def plain(self) -> Plain:
        return self.value.isoformat()


class TimeOfDay(Notated[int]):
    """A minute of the day, from 00:00 to 24:00."""

    @staticmethod
    def parse(raw: object) -> int:
        with suppress(ValueError):
            if isinstance(raw, str) and (minute := _minute(raw)) <= DAY:
                return minute
        raise ValueError("should be a time such as 08:30")

    def plain(self) -> Plain:
        return show_time(self.value)


class When(Notated[Moment]):
    """A moment: working days from the start, or an ISO date with or without a time.

    A part of a minute follows the time as a fraction: `2027-03-15T08:30 1/3`.
    """

    @staticmethod
    def parse(raw: object) -> Moment:
        with suppress(ValueError):
            if not (match := isinstance(raw, str) and _MOMENT.fullmatch(raw)):
                return Moment.after(_number(raw))
            day, part = date.fromisoformat(match[1]), _number(match[4]) if match[4] else 0
            minute = int(match[2] or 0) * 60 + int(match[3] or 0) + part
            if MOMENT_DATES[0] <= day <= MOMENT_DATES[1] and part < 1 and minute <= DAY:
                return Moment(day, minute)
        raise ValueError("should be such as 2027-03-15 or 2027-03-15T08:30, or a number of days")

    def plain(self) -> Plain:
        day, minute = self.value.day, self.value.minute
        if day is None:
            return to_json(self.value.offset)
        text = f"{day.isoformat()}T{show_time(minute)}" if minute else day.isoformat()
        return text if minute.denominator == 1 else f"{text} {minute % 1}"


class Hours(Notated[Shifts]):
    """A day's shifts, or `off`. A time on the next day is marked: `22:00-06:00+1`."""

    @staticmethod
    def parse(raw: object) -> Shifts:
        if raw == "off":
            return ()
        try:
            ends = (each.split("-") for each in str(raw).split() or [""])
            shifts = tuple((_minute(start), _minute(end)) for start, end in ends)
        except ValueError:
            raise ValueError("should be such as 08:00-12:00 22:00-06:00+1, or off") from None
        if any(start >= end for start, end in shifts):
            raise ValueError("should end each shift after its start. The next morning is 06:00+1")
        if any(one[1] > other[0] for one, other in pairwise(shifts)) or length_of(shifts) > DAY:
            raise ValueError("should be shifts in order that do not overlap, of 24 hours at most")
        return shifts

    def plain(self) -> Plain:
        spells = (
            f"{_clock(start, start // DAY)}-{_clock(end, (end - 1) // DAY)}"
            for start, end in self.value
        )
        return " ".join(spells) or "off"


class Weekdays(Notated[frozenset[int]]):
    """Days of the week, such as `Mon Tue`."""

    @staticmethod
    def parse(raw: object) -> frozenset[int]:
        if not (isinstance(raw, str) and set(raw.split()) <= set(WEEKDAYS)):
            raise ValueError("should be days such as Mon Tue")
        return frozenset(map(WEEKDAYS.index, raw.split()))

    def plain(self) -> Plain:
        return " ".join(WEEKDAYS[day] for day in sorted(self.value))


def _number(raw: object) -> Fraction:
    if type(raw) in (int, Decimal, str) and (number := _exactly(raw)) is not None:
        return number
    raise ValueError("should be a number")


@lru_cache(4096, typed=True)
def _exactly(raw: int | Decimal | str) -> Fraction | None:
    """None for what is no number, or has so many digits that sums with it would take long."""
    absurd = len(str(raw)) > _LONGEST_NUMBER or (type(raw) is Decimal and abs(raw.adjusted()) >= 40)
    try:
        return None if absurd or (type(raw) is str and "/" not in raw) else Fraction(raw)
    except (ValueError, ZeroDivisionError):
        return None


def _minute(text: str) -> int:
    match = _CLOCK.fullmatch(text)
    if match is None or (minute := int(match[1]) * 60 + int(match[2])) > DAY:
        raise ValueError(text)
    return minute + DAY * int(match[3] or 0)


def _clock(minute: int, days_later: int) -> str:
    return show_time(minute - days_later * DAY) + (f"+{days_later}" if days_later else "")
