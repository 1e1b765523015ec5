"""Turns text that was typed or pasted into fields into an edit of the project."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from dcs_desktop.editing import edits
from dcs_desktop.editing.edits import EditError
from dcs_desktop.editing.fields import (
    ACTIVITY_FIELDS,
    BLANK_ACTIVITY,
    BLANK_RESOURCE,
    RESOURCE_FIELDS,
    Field,
    Owner,
    is_editable,
)
from dcs_desktop.editing.notation import Notation
from dcs_desktop.editing.numbers import NotationError, sentence
from dcs_desktop.editing.references import References, ResourceNames
from dcs_desktop.model.precedence import Precedence
from dcs_desktop.model.project import ZERO, Activity, Link, Progress, Project, Resource

_MOST_ERRORS = 10


Entry = tuple[str, str, str]
"""An activity's id, a field, and the text that was typed."""


def retyped_link(project: Project, old: Link, text: str) -> Project:
    """Changes a link to the type, the lag or both that `text` gives, such as SS+2d."""
    kind, lag = Notation(project.calendar).link_kind(
        text, old.type, project[old.predecessor].duration
    )
    return edits.link(project, replace(old, type=kind, lag=lag), old)


def enter(project: Project, entries: Iterable[Entry], notes: list[str] | None = None) -> Project:
    """Sets activities' fields from text: all of them or, raising EditError, none.

    What had to be assumed is added to `notes`.
    """
    draft, errors = _Draft(project), []
    for activity_id, name, text in entries:
        if is_editable(project, activity_id, name):
            field = ACTIVITY_FIELDS[name]
            try:
                draft.set(activity_id, field, text.strip())
            except NotationError as error:
                errors.append(f"{field.title} of {project[activity_id].title}: {error}.")
    if len(errors) > _MOST_ERRORS:
        errors[_MOST_ERRORS:] = [f"And {len(errors) - _MOST_ERRORS} more."]
    if errors:
        raise EditError("\n".join(errors))
    if notes is not None:
        notes += map(sentence, draft.notation.notes)
    return draft.finish()


def retyped_resource(project: Project, resource: Resource, name: str, text: str) -> Resource:
    """The resource with one field set from text. Raises NotationError."""
    field = RESOURCE_FIELDS[name]
    value = _typed_value(field, text.strip(), Notation(project.calendar), BLANK_RESOURCE)
    return replace(resource, **{field.attribute: value})


def _typed_value(field: Field, text: str, notation: Notation, blank: object) -> Any:
    """Reads a field's value from text. Empty text gives the value that `blank` has."""
    return field.type.parse_typed(text, notation) if text else getattr(blank, field.attribute, None)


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

    def set(self, activity_id: str, field: Field, text: str) -> None:
        """Notes one change. Raises NotationError for text that the field cannot take."""
        changes = self._changes.setdefault(activity_id, {})
        if field.owner is Owner.LINKS:
            known = self._references = self._references or References(self._project.activities)
            self._incoming[activity_id] = self.notation.links(text, activity_id, known)
        elif field.owner is Owner.PROGRESS:
            activity = replace(self._project[activity_id], **changes)
            value = _typed_value(field, text, self.notation, None)
            changes["progress"] = self._progress(activity, field.attribute, value)
        elif field.attribute == "demands":
            changes["demands"] = self._demands(text)
        else:
            changes[field.attribute] = _typed_value(field, text, self.notation, BLANK_ACTIVITY)

    def _demands(self, text: str) -> dict[str, Any]:
        """Reads demands. A new name makes a resource, with room for the largest demand on it."""
        demands = {}
        for typed, units in self.notation.demands(text, self._names).items():
            if self._names.find(typed) is None:
                self._added[typed] = Resource(typed)
            name = self._names.add(typed)
            if name in self._added and units > self._added[name].capacity:
                self._added[name] = Resource(name, units)
            demands[name] = units
        return demands

    def _progress(self, activity: Activity, field: str, value: Any) -> Progress | None:
        """The activity's progress with one attribute set. A finish alone implies a start."""
        if value is None and (field == "actual_start" or activity.progress is None):
            return None
        if activity.progress:
            return replace(activity.progress, **{field: value})
        if field == "actual_start":
            return Progress(value)
        if field != "actual_finish":
            raise NotationError("give it an actual start first")
        calendar = self._project.calendar
        start = max(calendar.offset(value) - activity.duration, ZERO)
        return Progress(calendar.moment(start) if activity.duration else value, value)

    def finish(self) -> Project:
        """The project with all the changes made. Raises EditError for a cycle or a passed limit."""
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
