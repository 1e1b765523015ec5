"""A resource's fields as text."""

from __future__ import annotations

import re
from dataclasses import replace

from dcs_desktop.editing.dates import write_moment
from dcs_desktop.editing.fields import Field, typed_moment
from dcs_desktop.editing.notation import Notation, parse_flag
from dcs_desktop.editing.numbers import NotationError, quote, write_number
from dcs_desktop.model.project import ONE, CapacityRange, Project, Resource

_RANGE_EXAMPLE = "1 Jun 2027 to 30 Jun 2027: 2; 5 Jul 2027: 0"
RESOURCE_FIELDS = {
    "name": Field("Name"),
    "capacity": Field("Capacity", "3, 0.5 or 150%"),
    "levelled": Field("Levelled", "yes; or no, to track it without holding work up"),
    "ranges": Field("Other capacities", _RANGE_EXAMPLE),
}


def resource_text(project: Project, resource: Resource, field: str) -> str:
    if field == "ranges":
        return "; ".join(range_text(project, each) for each in resource.ranges)
    if field == "levelled":
        return "yes" if resource.levelled else "no"
    return resource.name if field == "name" else write_number(resource.capacity)


def range_text(project: Project, span: CapacityRange) -> str:
    notation = Notation(project.calendar)
    start = write_moment(span.start, notation, evening=False, iso=False)
    end = write_moment(span.end, notation, evening=True, iso=False)
    return f"{start if start == end else f'{start} to {end}'}: {write_number(span.capacity)}"


def retyped(project: Project, resource: Resource, field: str, text: str) -> Resource:
    text = text.strip()
    if field == "ranges":
        parts = filter(str.strip, text.split(";"))
        return replace(resource, ranges=tuple(_range(project, part) for part in parts))
    if field == "levelled":
        return replace(resource, levelled=parse_flag(text or "yes"))
    if field == "capacity":
        return replace(resource, capacity=Notation(project.calendar).number(text) if text else ONE)
    return replace(resource, name=text)


def _range(project: Project, text: str) -> CapacityRange:
    dates, _, units = text.rpartition(":")
    ends = re.split(r"\s+(?:to|-|–)\s+", dates.strip(), maxsplit=1)
    start = typed_moment(project, ends[0], evening=False)
    end = typed_moment(project, ends[-1], evening=True)
    if start is None or end is None:
        raise NotationError(f"{quote(text.strip())} is not a range. Write {_RANGE_EXAMPLE}")
    if len(ends) == 1 and end.day is None:
        end = replace(end, part=end.part + 1)
    if start.day and end.day:
        backwards = (end.day, end.part) <= (start.day, start.part)
    else:
        backwards = project.calendar.offset(end) <= project.calendar.offset(start)
    if backwards:
        raise NotationError(f"{quote(dates.strip())} does not end after it begins")
    return CapacityRange(start, end, Notation(project.calendar).number(units))
