"""A project from the text of a project file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import fields
from decimal import Decimal
from fractions import Fraction
from typing import Any

from dcs_desktop.editing.numbers import quote
from dcs_desktop.editing.references import resource_key
from dcs_desktop.formats.base import Contents, FileError, ReadOptions
from dcs_desktop.formats.importing.text import decode
from dcs_desktop.formats.native.values import Value, parse
from dcs_desktop.formats.native.writing import FORMAT_VERSION
from dcs_desktop.model.calendar import WEEKDAYS, Calendar, Moment
from dcs_desktop.model.limits import over_limit
from dcs_desktop.model.project import (
    ZERO,
    Activity,
    CapacityRange,
    Link,
    Progress,
    Project,
    Resource,
    in_outline_order,
)
from solver import LinkType, Params

_FARTHEST_POSITION = 10**8


def read(data: bytes, options: ReadOptions) -> Contents:
    """Reads a project file, refusing one that is damaged or of a newer format version."""
    notes: list[str] = []
    root = parse(decode(data, options.encoding, notes))
    version = root["format_version"].expect(int, "a whole number")
    if version > FORMAT_VERSION:
        raise FileError(
            f"It was saved by a newer DCS Desktop, in format version {version}; this one reads "
            f"up to version {FORMAT_VERSION}. Upgrade to open it."
        )
    root.only(
        "format_version", "name", "calendar", "holidays", "extra_days", "status", "resources",
        "activities", "links", "solver", "schedule",
    )  # fmt: skip
    rows, links, resources = (
        list(root[key].items()) for key in ("activities", "links", "resources")
    )
    if excess := over_limit(len(rows), len(links), len(resources)):
        raise FileError(excess)

    activities = list(map(_activity, rows))
    project = Project(
        name=root.optional("name", Value.text) or "",
        activities=in_outline_order(activities),
        links=tuple(map(_link, links)),
        resources=tuple(map(_resource, resources)),
        calendar=_calendar(root),
        status=root.optional("status", _moment),
        baseline={
            row["id"].text(): span for row in rows if (span := row.optional("baseline", _span))
        },
    )
    _check_references(root, project, activities)
    entries = (entry.only("id", "start") for entry in root["schedule"].items())
    starts = {
        each["id"].text(): float(min(each["start"].amount(), Fraction(10**9))) for each in entries
    }
    return Contents(project, notes, root.optional("solver", _params), starts)


def _check_references(root: Value, project: Project, activities: Sequence[Activity]) -> None:
    """Refuses empty or repeated keys, and parents, resources or link ends that do not exist."""
    for what, keys in (
        ("activity id", [each.id for each in activities]),
        ("resource", [resource_key(each.name) for each in project.resources]),
        ("link", [" ".join(map(repr, each.key[:2])) + each.type for each in project.links]),
    ):
        for key, times in Counter(keys).items():
            if times > 1 or not key:
                root.refuse(f"has the {what} {quote(key)}, which is empty or used twice")
    names = {each.name for each in project.resources}
    for activity in activities:
        if activity.id not in project.rows:
            root.refuse(f"puts {activity.label} under a parent that is missing, or is under it")
        for name in activity.demands.keys() - names:
            root.refuse(f"gives {activity.label} the unknown resource {quote(name)}")
    for end in {end for link in project.links for end in link.key[:2]} - project.rows.keys():
        root.refuse(f"has a link with the unknown activity {quote(end)}")


def _moment(value: Value) -> Moment:
    if not isinstance(value.raw, dict):
        return Moment(None, value.amount())
    if (part := value.only("date", "part")["part"].amount()) > 1:
        value["part"].refuse("should be from 0 to 1")
    return Moment(value["date"].date(), part)


def _pair(value: Value) -> list[Value]:
    items = list(value.items())
    if len(items) != 2:
        value.refuse("should be a list of two")
    return items


def _span(value: Value) -> tuple[Moment, Moment]:
    """A baseline's start and finish."""
    start, finish = map(_moment, _pair(value))
    return start, finish


def _position(value: Value) -> tuple[float, float]:
    x, y = (float(item.signed()) for item in _pair(value))
    if max(abs(x), abs(y)) > _FARTHEST_POSITION:
        value.refuse("is too far out")
    return x, y


def _demands(value: Value) -> dict[str, Fraction]:
    return {name: value[name].amount() for name in value.expect(dict, "an object")}


def _progress(value: Value) -> Progress:
    value.only("actual_start", "actual_finish", "remaining")
    return Progress(
        _moment(value["actual_start"]),
        value.optional("actual_finish", _moment),
        value.optional("remaining", Value.amount),
    )


def _activity(value: Value) -> Activity:
    value.only(
        "id", "name", "duration", "demands", "parent", "notes", "position", "earliest_start", "pin",
        "deadline", "progress", "start_milestone", "baseline",
    )  # fmt: skip
    return Activity(
        id=value["id"].text(),
        name=value.optional("name", Value.text) or "",
        duration=value["duration"].amount(),
        demands=value.optional("demands", _demands) or {},
        parent=value.optional("parent", Value.text),
        notes=value.optional("notes", Value.text) or "",
        position=value.optional("position", _position),
        earliest_start=value.optional("earliest_start", _moment),
        pin=value.optional("pin", _moment),
        deadline=value.optional("deadline", _moment),
        progress=value.optional("progress", _progress),
        start_milestone=bool(value.optional("start_milestone", Value.flag)),
    )


def _link(value: Value) -> Link:
    kind = value.only("from", "to", "type", "lag").optional("type", Value.text) or "FS"
    if kind not in LinkType.__members__:
        value["type"].refuse("should be FS, SS, FF or SF")
    lag = value.optional("lag", Value.signed) or ZERO
    return Link(value["from"].text(), value["to"].text(), LinkType(kind), lag)


def _resource(value: Value) -> Resource:
    value.only("name", "capacity", "levelled", "ranges")
    spans = (each.only("start", "end", "capacity") for each in value["ranges"].items())
    return Resource(
        value["name"].text(),
        value["capacity"].amount(),
        tuple(
            CapacityRange(_moment(s["start"]), _moment(s["end"]), s["capacity"].amount())
            for s in spans
        ),
        value.optional("levelled", Value.flag) is not False,
    )


def _calendar(root: Value) -> Calendar:
    value = root["calendar"].only("start", "weekdays", "hours_per_day")
    days = (value.optional("weekdays", Value.text) or "").split()
    if not set(days) <= set(WEEKDAYS):
        value["weekdays"].refuse("should be days such as Mon Tue")
    if not 0 < (hours := value["hours_per_day"].amount()) <= 24:
        value["hours_per_day"].refuse("should be above 0 and at most 24")
    holidays = (each.only("date", "name") for each in root["holidays"].items())
    return Calendar(
        start=value.optional("start", Value.date),
        weekdays=frozenset(map(WEEKDAYS.index, days)),
        holidays=tuple((h["date"].date(), h.optional("name", Value.text) or "") for h in holidays),
        extra_days=tuple(each.date() for each in root["extra_days"].items()),
        hours_per_day=hours,
    )


def _params(value: Value) -> Params:
    entries = value.only(*(each.name for each in fields(Params))).raw.items()
    settings: dict[str, Any] = {
        key: float(raw) if type(raw) is Decimal else raw for key, raw in entries
    }
    try:
        return Params(**settings)
    except ValueError as error:
        value.refuse(f"has a setting out of range: {error}")
