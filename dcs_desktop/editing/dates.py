"""Dates as people and their tools write them."""

from __future__ import annotations

import re
from datetime import date
from fractions import Fraction
from functools import lru_cache

from dcs_desktop.editing.notation import Notation, fold
from dcs_desktop.editing.numbers import NotationError, quote, write_number
from dcs_desktop.model.calendar import FIRST_DATE, LAST_DATE, Moment, show_date

DAY_FIRST, MONTH_FIRST = "dmy", "mdy"

# The beginnings of the months' names in English, Spanish, German, French and Portuguese.
_MONTH_STEMS = (
    "jan ene", "feb fev", "mar mrz", "apr abr avr", "may mai", "jun juin",
    "jul juil", "aug ago aou", "sep set", "oct okt out", "nov", "dec dic dez",
)  # fmt: skip
_TIME = re.compile(r"(?<!\d)t?\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]\.?\s?m\.?|z|[+-][\d:]+$)?")
_INTO_DAY = re.compile(r"(.*\d)\s+\+\s*([\d.,/]+\s*[a-z]+)")


@lru_cache(65536)
def date_readings(text: str) -> dict[str, date]:
    """What the text means if days come first, and if months do. Empty if it is no date."""
    words = _TIME.sub(" ", fold(text))
    if compact := re.fullmatch(r"\s*(\d{4})(\d\d)(\d\d)\s*", words):
        numbers = list(compact.groups())
    else:
        numbers = re.findall(r"\d+", words)
    named = [
        month
        for word in re.findall(r"[a-z]{3,}", words)
        for month, stems in enumerate(_MONTH_STEMS, 1)
        if word.startswith(tuple(stems.split()))
    ]
    if len(numbers) == 2 and named:
        # The last name counts: "mar" is also Tuesday in Spanish and French.
        day, year = numbers if len(numbers[0]) < 4 else numbers[::-1]
        parts = dict.fromkeys((DAY_FIRST, MONTH_FIRST), (year, str(named[-1]), day))
    elif len(numbers) != 3:
        return {}
    elif len(numbers[0]) == 4:
        parts = dict.fromkeys((DAY_FIRST, MONTH_FIRST), (numbers[0], numbers[1], numbers[2]))
    else:
        first, second, year = numbers
        parts = {DAY_FIRST: (year, second, first), MONTH_FIRST: (year, first, second)}
        if re.search(r"\d\.\d+\.\d", words) and _date(year, second, first):
            del parts[MONTH_FIRST]  # No country writes month.day.year.
    return {order: found for order, fields in parts.items() if (found := _date(*fields))}


def _date(year: str, month: str, day: str) -> date | None:
    """The date that these digits give, or None if there is none in the accepted years."""
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
    try:
        found = date(century + int(year), int(month), int(day))
    except ValueError:
        return None
    return found if FIRST_DATE <= found <= LAST_DATE else None


def parse_date(text: str, order: str | None = None) -> date:
    """Reads a date, or raises NotationError. `order` is DAY_FIRST or MONTH_FIRST.

    Without `order`, a date that can be read both ways is refused.
    """
    readings = date_readings(text)
    days = {readings[order]} if order in readings else set() if order else set(readings.values())
    if len(days) == 1:
        return days.pop()
    if days:
        choices = " or ".join(map(show_date, sorted(days)))
        raise NotationError(f"{quote(text)} could be {choices}. Write the month's name")
    raise NotationError(f"{quote(text)} is not a date. Write 2027-03-15 or 15 Mar 2027")


def parse_moment(
    text: str, notation: Notation, *, evening: bool, order: str | None = None
) -> Moment:
    """Reads a date, a date with hours into it (`2027-03-15 +4h`), or working days from the start.

    A date alone means its morning, or with `evening` the end of its work.
    """
    if into := _INTO_DAY.fullmatch(text.strip().lower()):
        return Moment(parse_date(into[1], order), min(Fraction(1), notation.duration(into[2])))
    if days := re.fullmatch(r"(?:day\s*)?(\d{1,5}(?:[.,/]\d+)?)d?", text.strip(), re.I):
        return Moment(None, notation.number(days[1]))
    return Moment(parse_date(text, order), Fraction(evening))


def write_moment(moment: Moment, notation: Notation, *, evening: bool, iso: bool = True) -> str:
    """Writes a moment for `parse_moment` to read back: in ISO form, or else as views show it."""
    if moment.day is None:
        return write_number(moment.part) if iso else f"day {write_number(moment.part)}"
    day = moment.day.isoformat() if iso else show_date(moment.day)
    if moment.part == evening:
        return day
    return f"{day} +{write_number(moment.part * notation.calendar.hours_per_day)}h"
