"""An activity's fields as text, for every place where they are typed."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from dcs_desktop.editing import edits
from dcs_desktop.editing.dates import parse_moment, write_moment
from dcs_desktop.editing.edits import EditError
from dcs_desktop.editing.notation import Notation, write_demands
from dcs_desktop.editing.numbers import NotationError
from dcs_desktop.editing.references import References, ResourceNames
from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.precedence import Precedence
from dcs_desktop.model.project import ONE, ZERO, Activity, Link, Progress, Project, Resource
from dcs_desktop.scheduling.faults import sentence


@dataclass(frozen=True)
class Field:
    title: str
    hint: str = ""
    on_summary: bool = True


_DATE = "15 Mar 2027, or day 12"
FIELDS = {
    "name": Field("Name"),
    "duration": Field("Duration", "3d, 4h, 1 wk; 0 for a milestone", False),
    "predecessors": Field("Predecessors", "3; 4SS+2d"),
    "demands": Field("Resources", "Crew[2]; Crane", False),
    "earliest_start": Field("Earliest start", _DATE),
    "pin": Field("Pinned start", _DATE, False),
    "deadline": Field("Deadline", _DATE),
    "actual_start": Field("Actual start", _DATE, False),
    "actual_finish": Field("Actual finish", _DATE, False),
    "remaining": Field("Remaining", "From the status date: 2d", False),
    "notes": Field("Notes"),
}
_EVENINGS = ("deadline", "actual_finish")
_PROGRESS = ("actual_start", "actual_finish", "remaining")
_MOST_ERRORS = 10

Entry = tuple[str, str, str]
"""An activity's id, a field, and the text that was typed."""


def is_editable(project: Project, activity_id: str, field: str) -> bool:
    return FIELDS[field].on_summary or activity_id not in project.summaries


def field_text(project: Project, activity_id: str, field: str) -> str:
    notation, activity = Notation(project.calendar), project[activity_id]
    if not is_editable(project, activity_id, field):
        return ""
    if field == "predecessors":
        return notation.write_links(project.incoming.get(activity_id, ()))
    if field == "demands":
        return write_demands(activity.demands)
    value = getattr(activity.progress if field in _PROGRESS else activity, field, None)
    if isinstance(value, Moment):
        return write_moment(value, notation, evening=field in _EVENINGS, iso=False)
    if value is None or isinstance(value, str):
        return value or ""
    return notation.write_duration(value)


def typed_moment(project: Project, text: str, *, evening: bool) -> Moment | None:
    if not text.strip():
        return None
    moment = parse_moment(text, Notation(project.calendar), evening=evening)
    if moment.day and project.calendar.start is None:
        raise NotationError("dates need a start date. Set one under Calendar, or write day 12")
    return moment


def retyped_link(project: Project, old: Link, text: str) -> Project:
    """`text` is a type, a lag or both, such as SS+2d."""
    kind, lag = Notation(project.calendar).link_kind(
        text, old.type, project[old.predecessor].duration
    )
    return edits.link(project, replace(old, type=kind, lag=lag), old)


def enter(project: Project, entries: Iterable[Entry], notes: list[str] | None = None) -> Project:
    """All or nothing. What had to be assumed is added to `notes`."""
    draft, errors = _Draft(project), []
    for activity_id, field, text in entries:
        if is_editable(project, activity_id, field):
            try:
                draft.set(activity_id, field, text.strip())
            except NotationError as error:
                errors.append(f"{FIELDS[field].title} of {project[activity_id].title}: {error}.")
    if len(errors) > _MOST_ERRORS:
        errors[_MOST_ERRORS:] = [f"And {len(errors) - _MOST_ERRORS} more."]
    if errors:
        raise EditError("\n".join(errors))
    if notes is not None:
        notes += map(sentence, draft.notation.notes)
    return draft.finish()


class _Draft:
    """Collects many changes, so that a pasted block costs one pass over the project."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self.notation = Notation(project.calendar)
        self._changes: dict[str, dict[str, Any]] = {}
        self._incoming: dict[str, list[Link]] = {}
        self._names = ResourceNames(each.name for each in project.resources)
        self._added: dict[str, Resource] = {}
        self._references: References | None = None

    def set(self, activity_id: str, field: str, text: str) -> None:
        changes = self._changes.setdefault(activity_id, {})
        if field == "predecessors":
            known = self._references = self._references or References(self._project.activities)
            self._incoming[activity_id] = self.notation.links(text, activity_id, known)
        elif field in _PROGRESS:
            activity = replace(self._project[activity_id], **changes)
            changes["progress"] = self._progress(activity, field, text)
        elif field == "duration":
            changes[field] = self.notation.duration(text) if text else ONE
        elif field == "demands":
            changes[field] = self._demands(text)
        elif field in ("name", "notes"):
            changes[field] = text
        else:
            changes[field] = typed_moment(self._project, text, evening=field in _EVENINGS)

    def _demands(self, text: str) -> dict[str, Any]:
        """A name that is new makes a resource, with room for the largest demand on it."""
        demands = {}
        for typed, units in self.notation.demands(text, self._names).items():
            if self._names.find(typed) is None:
                self._added[typed] = Resource(typed)
            name = self._names.add(typed)
            if name in self._added and units > self._added[name].capacity:
                self._added[name] = Resource(name, units)
            demands[name] = units
        return demands

    def _progress(self, activity: Activity, field: str, text: str) -> Progress | None:
        if field == "remaining":
            value: Any = self.notation.duration(text) if text else None
        else:
            value = typed_moment(self._project, text, evening=field in _EVENINGS)
        if value is None and (field == "actual_start" or activity.progress is None):
            return None
        if activity.progress:
            return replace(activity.progress, **{field: value})
        if field == "actual_start":
            return Progress(value)
        if field == "remaining":
            raise NotationError("give it an actual start first")
        calendar = self._project.calendar
        start = max(calendar.offset(value) - activity.duration, ZERO)
        return Progress(calendar.moment(start) if activity.duration else value, value)

    def finish(self) -> Project:
        before = self._project
        project = edits.change(
            before, {each: values for each, values in self._changes.items() if values}
        )
        project = replace(project, resources=(*before.resources, *self._added.values()))
        changed = {
            each: links
            for each, links in self._incoming.items()
            if set(links) != set(before.incoming.get(each, ()))
        }
        if changed:
            kept = (link for link in before.links if link.successor not in changed)
            new = [link for links in changed.values() for link in links]
            project = replace(project, links=(*kept, *new))
            precedence, old = Precedence(project), set(before.links)
            for link in precedence.on_cycles(each for each in new if each not in old):
                edits.refuse_cycle(project, precedence, link)
        return edits.within_limits(project)
