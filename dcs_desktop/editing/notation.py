"""Durations, links and demands as planners type them: `3d`, `3FS+2d`, `Crew[2]`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from dcs_desktop.editing.numbers import (
    NotationError,
    exact_decimal,
    is_ambiguous,
    parse_number,
    quote,
    show_number,
    write_number,
)
from dcs_desktop.editing.references import SEPARATOR, References, ResourceNames
from dcs_desktop.model.calendar import Calendar
from dcs_desktop.model.project import ONE, ZERO, Link, LinkKey
from solver import LinkType

# English, Spanish, German, French and Portuguese, without accents.
_UNIT_WORDS = {
    "minute": "m min mins minute minutes minuto minutos minuten",
    "hour": "h hr hrs hour hours hora horas std stunde stunden heure heures",
    "day": "d dy dys day days wd dia dias t tag tage j jr jrs jour jours",
    "week": "w wk wks week weeks s sem sems semana semanas wo woche wochen sm semaine semaines",
    "month": "mo mon mons month months ms me mes meses monat monate mois",
    "year": "y yr yrs year years ano anos jahr jahre an ans",
}
_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
_LINK_CODES = {
    code: kind
    for kind, codes in {
        LinkType.FS: "FS FC EA FD TI",
        LinkType.SS: "SS CC AA DD II",
        LinkType.FF: "FF EE TT",
        LinkType.SF: "SF CF AE DF IT",
    }.items()
    for code in codes.split()
}
_AMOUNT = re.compile(r"\s*([\d.,](?:[\d.,/'’ ]*\d)?(?:e[+-]?\d+)?)\.?\s*([a-z]*)\.?")
_ISO_DURATION = re.compile(r"p(?=.)((?:[\d.]+[wd])*)(?:t((?:[\d.]+[hm])*)(?:0s)?)?")
_AFTER_ID = re.compile(
    rf"\s*(?:[:\-(]?\s*(?P<code>{'|'.join(_LINK_CODES)})\s*[=>]?|:|(?=[+\-−]))"
    r"\s*(?P<lag>[+\-−]?\s*(?:[\d.,]|P-?[\dT])[^)]*)?\)?",
    re.I,
)
_DEMAND = re.compile(r"(.*\S)\s*\[([^\[\]]*)\]", re.S)
NOTHING = frozenset({"", "-", "–", "—", "na", "n/a", "none", "nv", "nod", "nc", "nd"})
"""What tools and people put in a cell that has no value."""
_YES = frozenset({"yes", "y", "true", "1", "x", "si", "ja", "oui", "sim", "wahr", "vrai"})
_NO = frozenset({"no", "n", "false", "0", "nein", "non", "nao", "falsch", "faux"})
_LONGEST_ITEM = 500


@lru_cache(4096)
def fold(text: str) -> str:
    """The text without accents, case and stray spaces, for comparing words."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


@dataclass
class Notation:
    """Reads and writes text for one calendar. What it has to assume is added to `notes`."""

    calendar: Calendar
    decimal: str = "."
    """The decimal mark to assume where a number could be read both ways."""
    date_order: str | None = None
    """Whether the day or the month comes first in 3/4/27. With None, such a date is refused."""
    bare_unit: str = "day"
    """The unit of a field's duration that has none, which a column's heading can set."""
    notes: list[str] = field(default_factory=list)
    _durations: dict[tuple[str, str, int], Fraction] = field(default_factory=dict)

    def number(self, text: str) -> Fraction:
        """Reads a number of 0 or more, or a percentage: 150% is 1.5."""
        digits = text.strip().removesuffix("%").strip()
        value = parse_number(digits, self.decimal)
        if is_ambiguous(digits):
            self.notes.append(f"{quote(digits)} was read as {exact_decimal(value)}.")
        return value / 100 if "%" in text else value

    def duration(self, text: str, unit: str = "day") -> Fraction:
        """Reads a duration, and returns it in working days. A bare number is in `unit`."""
        key, noted = (text, unit, id(self.calendar)), len(self.notes)
        if (days := self._durations.get(key)) is None:
            days = self._parse_duration(text, unit)
            if len(self.notes) == noted:
                self._durations[key] = days
        return days

    def _parse_duration(self, text: str, unit: str) -> Fraction:
        words = fold(text).rstrip("?* ").removeprefix("+")
        if iso := _ISO_DURATION.fullmatch(words):
            words = (iso[1] or "0d") + (iso[2] or "")
        elif clock := re.fullmatch(r"(\d+):([0-5]\d)(?::00)?", words):
            words = f"{clock[1]}h{clock[2]}m"
        total, place = ZERO, 0
        try:
            while match := _AMOUNT.match(words, place):
                if not match[2] and (place or match.end() < len(words)):
                    break
                total += self.number(match[1]) * self._days_in(match[2] or unit, text)
                place = match.end()
        except (NotationError, KeyError):
            place = 0
        if place == 0 or place < len(words):
            raise NotationError(f"{quote(text)} is not a duration. Write 3, 3d, 16h or 1 wk")
        return total

    def _days_in(self, word: str, text: str) -> Fraction:
        """The working days in one of the unit `word`. Raises KeyError for an unknown unit."""
        week = Fraction(len(self.calendar.weekdays) or 5)
        if word in _UNITS:
            hour = 1 / self.calendar.hours_per_day
            days = {"minute": hour / 60, "hour": hour, "day": ONE, "week": week}
            return {**days, "month": 4 * week, "year": 52 * week}[_UNITS[word]]
        elapsed = {"minute": ONE / 1440, "hour": ONE / 24, "day": ONE, "week": 7 * ONE}
        calendar_days = {**elapsed, "month": 30 * ONE}[_UNITS[word[1:] if word[0] in "ef" else ""]]
        self.notes.append(f"{quote(text)} is elapsed time, counted as {week} working days in 7.")
        return calendar_days * week / 7

    def lag(self, text: str, predecessor_days: Fraction = ZERO) -> Fraction:
        """Reads a lag in working days: a signed duration, or a percentage of the predecessor's."""
        text = text.strip().replace("−", "-")
        amount = text.lstrip("+- ").replace("P-", "P")
        if not text:
            return ZERO
        if amount.endswith("%"):
            days = self.number(amount) * predecessor_days
            self.notes.append(f"The lag {quote(text)} was fixed at {show_number(days)} days.")
        else:
            days = self.duration(amount)
        return -days if text.startswith(("-", "P-")) else days

    def link_kind(
        self, text: str, usual: LinkType, predecessor_days: Fraction
    ) -> tuple[LinkType, Fraction]:
        """Reads the type and lag after a link's id, such as SS+2d. The default type is `usual`."""
        match = _AFTER_ID.fullmatch(text.strip()) or _AFTER_ID.fullmatch(f":{text.strip()}")
        if match is None:
            raise NotationError(f"{quote(text)} is not a type and lag. Write FS, SS+2d or FF-4h")
        kind = _LINK_CODES[match["code"].upper()] if match["code"] else usual
        return kind, self.lag(match["lag"] or "", predecessor_days)

    def links(self, text: str, successor: str, known: References) -> list[Link]:
        """Reads a list of predecessors, such as `3; 4SS+2d`, as links to `successor`."""
        find, days_of = known.id, known.days

        def read(item: str) -> Link | None:
            for end in range(min(len(item), _LONGEST_ITEM), 0, -1):
                found = find(item[:end].rstrip())
                if found is not None and end == len(item):
                    return Link(found, successor)
                if found is not None and _AFTER_ID.fullmatch(item, end):
                    return Link(
                        found, successor, *self.link_kind(item[end:], LinkType.FS, days_of(found))
                    )
            return None

        def whole(left: str, right: str) -> bool:
            """Whether a separator between these is the comma of a decimal lag."""
            open_lag = left[-1] == "," and re.search(r"(?:[+−]|[A-Za-z]{2}\s*-?)\s*\d+,$", left)
            if not open_lag or find(left[:-1].strip()):
                return False
            unit = re.fullmatch(r"\d+\s*([^\W\d]+|%)?\.?\??\s*", right)
            if not unit or (unit[1] or "").upper() in _LINK_CODES:
                return False
            return bool(unit[1]) or self.decimal == ","

        links = []
        for item in _items(text, whole, known.listlike):
            if link := read(item):
                links.append(link)
            elif fold(item) not in NOTHING:
                links += self._run_together(item, successor, find)
        return links if len({link.key for link in links}) == len(links) else tightest(links)

    def _run_together(
        self, item: str, successor: str, find: Callable[[str], str | None]
    ) -> list[Link]:
        """Reads ids without a separator: `4 5`, or the `4.5` that a spreadsheet makes of `4,5`."""
        found = [find(part) for part in re.split(r"[\s.|/&]+", item)]
        if None in found:
            raise NotationError(f"there is no activity {quote(item)} to link to")
        if "." in item:
            self.notes.append(f"{quote(item)} was read as {len(found)} activities.")
        return [Link(each, successor) for each in found if each is not None]

    def demands(self, text: str, known: ResourceNames) -> dict[str, Fraction]:
        """Reads demands, such as `Crew[2]; Crane`, as units by resource name.

        A name that is not known stays as it was typed.
        """
        by_semicolon = ";" in text

        def whole(left: str, right: str) -> bool:
            if left.count("[") > left.count("]") and "]" in right:
                return True
            surname_first = (
                by_semicolon and left[-1] == "," and not left[:-1].rstrip().endswith("]")
            )
            return surname_first and known.find(left[:-1]) is None

        demands: dict[str, Fraction] = {}
        for item in _items(text, whole, known.listlike):
            name, units = item, ONE
            if known.find(item) is None:
                if fold(item) in NOTHING:
                    continue
                if match := _DEMAND.fullmatch(item):
                    if re.search(r"[^\W\d]|[$€£]", match[2]) and re.search(r"\d", match[2]):
                        self.notes.append(f"{quote(item)} is a material or a cost: left out.")
                        continue
                    name, units = match[1], self.number(match[2])
                elif item.count("[") != item.count("]"):
                    raise NotationError(f"{quote(item)} is not a demand. Write Crew or Crew[2]")
            name = known.find(name) or name
            if units:
                demands[name] = demands[name] + units if name in demands else units
        return demands

    def write_duration(self, days: Fraction, day_unit: str = "d") -> str:
        """Writes working days in days, hours or minutes: the first that is exact and short."""
        hours = days * self.calendar.hours_per_day
        for value, unit in ((days, day_unit), (hours, "h"), (hours * 60, "min")):
            if exact_decimal(value, 2):
                return write_number(value) + unit
        return write_number(days) + "d"

    def write_link_kind(self, link: Link) -> str:
        """Writes a link's type and lag, such as SS+2d; nothing for FS without a lag."""
        if not link.lag:
            return "" if link.type == LinkType.FS else link.type
        return f"{link.type}{'+' if link.lag > 0 else '-'}{self.write_duration(abs(link.lag))}"

    def write_links(self, links: Iterable[Link]) -> str:
        """Writes links as a list of predecessors, such as `3;4SS+2d`."""
        return ";".join(link.predecessor + self.write_link_kind(link) for link in links)


def parse_flag(text: str) -> bool:
    """Reads yes or no in any of the known languages. Raises NotationError for other text."""
    if fold(text) not in _YES | _NO:
        raise NotationError(f"{quote(text)} is neither yes nor no")
    return fold(text) in _YES


def tightest(links: Iterable[Link]) -> list[Link]:
    """The links without repeats: of those that differ only in lag, the largest lag stays."""
    kept: dict[LinkKey, Link] = {}
    for link in links:
        if link.key not in kept or link.lag > kept[link.key].lag:
            kept[link.key] = link
    return list(kept.values())


def write_demands(demands: Mapping[str, Fraction], separator: str = ";") -> str:
    """Writes demands as a list, such as `Crew[2];Crane`."""
    return separator.join(
        name if units == 1 and not name.endswith("]") else f"{name}[{write_number(units)}]"
        for name, units in demands.items()
    )


def _items(text: str, whole: Callable[[str, str], bool], names: Sequence[str]) -> Iterator[str]:
    """Splits at semicolons, commas and line ends, but not within `names` or where `whole` says."""
    item, place = "", 0
    while True:
        if not item and names:
            rest = text[place:].lstrip()
            starting = (name for name in names if rest[: len(name)].casefold() == name.casefold())
            item = text[place : len(text) - len(rest) + max(map(len, starting), default=0)]
            place += len(item)
        if (separator := SEPARATOR.search(text, place)) is None:
            yield (item + text[place:]).strip()
            return
        item, place = item + text[place : separator.end()], separator.end()
        following = SEPARATOR.search(text, place)
        piece = text[place : following.start() if following else None]
        if len(item) + len(piece) >= _LONGEST_ITEM or not whole(item, piece):
            yield item[:-1].strip()
            item = ""
