"""The calendars of another tool's file, of which a project keeps those that it uses."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from dcs_desktop.formats.importing.names import UniqueNames
from dcs_desktop.model.calendar import DAY, ELAPSED, OFFICE_WEEK, Calendar, Moment
from dcs_desktop.model.project import Leave, Project
from dcs_desktop.model.working_hours import WorkingHours


class FileCalendars:
    """Gives a file's calendars unique names. They are looked up by the file's own keys."""

    def __init__(self, calendars: Mapping[str, Calendar], own: str) -> None:
        """Each one's `parent` is a key. `own` is that of the project's, which may be missing."""
        calendars = {own: Calendar()} | dict(calendars)
        names = UniqueNames(str.casefold)
        names.claim(ELAPSED)
        self._names = {
            key: names.claim(
                " ".join(each.name.split()) or ("Standard" if key == own else f"Calendar {key}")
            )
            for key, each in calendars.items()
        }
        named: dict[str, Calendar] = {}
        for key, each in calendars.items():
            parent = each.parent if _has_base(calendars, key) else None
            week = tuple(
                usual if hours is None and parent is None else hours
                for hours, usual in zip(each.week, OFFICE_WEEK, strict=True)
            )
            named[key] = replace(
                each, name=self._names[key], week=week, parent=parent and self._names[parent]
            )
        self.own = named.pop(own)
        """The project's calendar."""
        self.others = tuple(named.values())
        self._all = Project(calendar=self.own, calendars=self.others)

    def hours(self, name: str | None = None) -> WorkingHours:
        """The hours of a named calendar, or of the project's."""
        return self._all.hours_of(name)

    def name(self, key: str) -> str | None:
        """The name of a calendar; that of the project's if it has just the same hours.

        None if the file does not have it.
        """
        if key not in self._names:
            return None
        return self.own.name if self.leave(key) == () else self._names[key]

    def leave(self, key: str) -> tuple[Leave, ...] | None:
        """The days off that a calendar adds to the project's; None if it differs in other ways."""
        theirs, ours = self.hours(self._names.get(key)), self.hours()
        if theirs is ours:
            return ()
        usual = set(ours.exceptions)
        added = [each for each in theirs.exceptions if each not in usual]
        if (
            theirs.week != ours.week
            or not usual.issubset(theirs.exceptions)
            or any(each.hours or each.repeat for each in added)
        ):
            return None
        return tuple(Leave(Moment(each.first), Moment(each.last, DAY)) for each in added)

    def needed_for(self, names: Iterable[str]) -> tuple[Calendar, ...]:
        """The named calendars and all that they or the project's are based on, but for that one."""
        needed: set[str] = set()
        name: str | None
        for name in {self.own.name, *names}:
            while name and name not in needed:
                needed.add(name)
                name = self._all.calendars_by_name[name].parent
        return tuple(each for each in self.others if each.name in needed)


def _has_base(calendars: Mapping[str, Calendar], key: str) -> bool:
    """Whether a calendar's parent is in the file, and not based on that calendar in turn."""
    seen, parent = set[str](), calendars[key].parent
    while parent and parent in calendars and parent not in seen:
        seen.add(parent)
        parent = calendars[parent].parent
    return bool(seen) and key not in seen
