"""Edits of a project's calendars. Whatever names a calendar follows it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from dcs_desktop.editing.edits import EditError
from dcs_desktop.editing.notation import fold
from dcs_desktop.editing.numbers import quote
from dcs_desktop.model.calendar import DAY, ELAPSED, OFFICE_HOURS, Calendar
from dcs_desktop.model.project import Activity, Link, Project, Resource

User = TypeVar("User", Activity, Link, Resource)

TEMPLATES = (
    Calendar("Four days", (*[OFFICE_HOURS] * 4, (), (), ())),
    Calendar("Six days", (*[OFFICE_HOURS] * 6, ())),
    Calendar("Seven days", (OFFICE_HOURS,) * 7),
    Calendar("Night shift", (*[((22 * 60, DAY + 6 * 60),)] * 5, (), ())),
    Calendar("24 hours", (((0, DAY),),) * 7),
)
"""Common calendars, to begin a new one from."""


def set_calendars(
    project: Project, calendars: Sequence[Calendar], renamed: Mapping[str, str] | None = None
) -> Project:
    """Replaces all calendars. The first is the project's own, and `renamed` maps old names to new.

    What named a calendar that is gone now names none. Raises EditError for a bad name or parent.
    """
    if fault := calendar_fault(calendars):
        raise EditError(fault)
    names = {ELAPSED, *(each.name for each in calendars)}

    def follow(users: Sequence[User]) -> tuple[User, ...]:
        new = ((each, (renamed or {}).get(each.calendar or "", each.calendar)) for each in users)
        return tuple(
            each
            if name == each.calendar and name in (None, *names)
            else replace(each, calendar=name if name in names else None)
            for each, name in new
        )

    return replace(
        project,
        calendar=calendars[0],
        calendars=tuple(calendars[1:]),
        activities=follow(project.activities),
        links=follow(project.links),
        resources=follow(project.resources),
    )


def calendar_fault(calendars: Sequence[Calendar]) -> str | None:
    """What is wrong with the names and parents of a project's calendars; None if nothing is."""
    parents, seen = {each.name: each.parent for each in calendars}, {fold(ELAPSED)}
    for each in calendars:
        if not each.name.strip() or fold(each.name) in seen:
            return (
                f"There already is a calendar {quote(each.name)}."
                if each.name.strip()
                else "A calendar needs a name."
            )
        seen.add(fold(each.name))
        lineage = [each.name]
        while (parent := parents[lineage[-1]]) is not None:
            if parent not in parents or parent in lineage:
                what = "itself" if parent in lineage else f"{quote(parent)}, which does not exist"
                return f"The calendar {quote(lineage[-1])} is based on {what}."
            lineage.append(parent)
    return None
