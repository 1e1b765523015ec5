"""What reading and writing share."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from dcs_desktop.editing.numbers import quote
from dcs_desktop.formats.importing.records import Record
from solver import LinkType

LINK_TYPES = (LinkType.FF, LinkType.FS, LinkType.SF, LinkType.SS)
"""By their numbers."""
CONSTRAINTS = {
    "2": "start on", "3": "finish on", "4": "start from",
    "5": "start by", "6": "finish from", "7": "finish by",
}  # fmt: skip
LAG_UNITS_AN_HOUR = 600
FOR_EVER = 2049
"""Project writes the last day of this year, or a later one, for "no end"."""


def record(element: Element, problems: list[str], place: str = "") -> Record:
    fields = {child.tag: child.text or "" for child in element}
    named = f"{element.tag} {fields.get('ID', fields.get('UID', ''))}".strip()
    return Record(
        fields,
        place or (f"{named}, {quote(fields['Name'])}" if "Name" in fields else named),
        problems,
    )
