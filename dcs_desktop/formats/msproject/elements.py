"""The codes and the helper that reading and writing MSPDI share."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from dcs_desktop.editing.numbers import quote
from dcs_desktop.formats.importing.records import Record
from solver import LinkType

LINK_TYPES = (LinkType.FF, LinkType.FS, LinkType.SF, LinkType.SS)
"""The link types, indexed by their numbers in MSPDI."""
CONSTRAINTS = {
    "2": "start on", "3": "finish on", "4": "start from",
    "5": "start by", "6": "finish from", "7": "finish by",
}  # fmt: skip
"""The kind for `Builder.constrain`, by ConstraintType."""
LAG_UNITS_AN_HOUR = 600
"""MSPDI counts lags and slack in tenths of a minute."""
FOR_EVER = 2049
"""The year whose last day, or any later date, means "no end" to Microsoft Project."""


def record(element: Element, problems: list[str], place: str = "") -> Record:
    """An element's children as a `Record`. Its place is by default its tag, id and name."""
    fields = {child.tag: child.text or "" for child in element}
    named = f"{element.tag} {fields.get('ID', fields.get('UID', ''))}".strip()
    return Record(
        fields,
        place or (f"{named}, {quote(fields['Name'])}" if "Name" in fields else named),
        problems,
    )
