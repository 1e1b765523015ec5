"""Reads P6's calendars."""

from __future__ import annotations

import re
from collections import defaultdict
from datetime import date, timedelta

from dcs_desktop.formats.importing.records import Record
from dcs_desktop.formats.importing.times import in_stretches, shifts
from dcs_desktop.model.calendar import INHERITED_WEEK, Calendar, Week

_DAY_ZERO = date(1899, 12, 30)
_PART = re.compile(r"\(0\|\|([A-Za-z]*)(\d*)\(([^()]*)\)")
EMPTY_WEEK: Week = (*[((8 * 60, 16 * 60),)] * 5, (), ())
"""What P6 makes of a calendar that states no hours."""


def read_calendar(record: Record) -> Calendar:
    """Parses a CALENDAR record. Its parent is the key of the calendar that it is based on.

    The data nests `(0||name(key|value|...)(children))`, which is read here in order.
    """
    spells: defaultdict[int | date, list[tuple[str, str]]] = defaultdict(list)
    section = ""
    day: int | date | None = None
    for title, number, attributes in _PART.findall(record["clndr_data"]):
        words = attributes.split("|")
        values = dict(zip(words[::2], words[1::2], strict=False))
        if title:
            section, day = title, None
        elif day is not None and "s" in values and "f" in values:
            spells[day].append((values["s"], values["f"]))
        elif section == "DaysOfWeek" and len(number) == 1:
            spells[day := (int(number) - 2) % 7] = []
        elif section == "Exceptions" and re.fullmatch(r"\d{1,5}", values.get("d", "")):
            spells[day := _DAY_ZERO + timedelta(max(2, int(values["d"])))] = []
    week: Week = tuple(shifts(spells[weekday]) for weekday in range(7))
    parent = record["base_clndr_id"] or None
    special = {day: (shifts(times), "") for day, times in spells.items() if isinstance(day, date)}
    return Calendar(
        record["clndr_name"],
        week if any(week) else INHERITED_WEEK if parent else EMPTY_WEEK,
        in_stretches(special),
        parent,
    )
