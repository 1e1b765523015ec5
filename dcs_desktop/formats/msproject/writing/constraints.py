"""The one constraint that a task has in Project.

Project works out dates anew on opening. A task keeps its own constraint if that and its links give
the dates of our schedule. Any other gets one that holds it there.
"""

from __future__ import annotations

from collections.abc import Sequence

from dcs_desktop.formats.msproject.elements import (
    AS_LATE_AS_POSSIBLE,
    AS_SOON_AS_POSSIBLE,
    CONSTRAINTS,
)
from dcs_desktop.formats.msproject.writing.links import TaskLink
from dcs_desktop.formats.msproject.writing.work import Work
from dcs_desktop.model.calendar import Minutes
from dcs_desktop.model.project import Activity, Project
from solver import LinkType

Constraint = tuple[str, Minutes | None]
"""A ConstraintType, and the instant of its date if it has one."""

_TYPES = {field: kind for kind, field in CONSTRAINTS.items()}


class Constraints:
    """Chooses the constraints of a project's tasks. `works` and `links` are by row."""

    def __init__(
        self, project: Project, works: Sequence[Work], links: Sequence[Sequence[TaskLink]]
    ) -> None:
        self._project = project
        self._works, self._links = works, links
        self._unreliable = {
            holder
            for each, work in zip(project.activities, works, strict=True)
            if each.as_late_as_possible or _finishes_after_work(work)
            for holder in (each.id, *project.ancestors(each.id))
        }
        """The tasks that Project may date earlier, so that their links hold nothing in place."""

    def of(self, row: int) -> Constraint:
        """A row's constraint."""
        activity, work = self._project.activities[row], self._works[row]
        if activity.progress or activity.id in self._project.summaries:
            return next(iter(self._own(activity, work)), (AS_SOON_AS_POSSIBLE, None))
        if activity.pin:
            return _TYPES["pin"], work.start
        if activity.pinned_finish:
            return _TYPES["pinned_finish"], work.finish
        holders = [activity.id, *self._project.ancestors(activity.id)]
        links = [link for each in holders for link in self._links[self._project.rows[each]]]
        start = self._mark(work, work.start)
        latest = max((self._asked(work, each) for each in links), default=start)
        floors = [
            self._mark(work, self._project.clock.instant(floor))
            for each in holders[1:]
            if (floor := self._project[each].earliest_start)
        ]
        if max([latest, *floors]) > start:
            return self._cap(activity, work)
        floors += [
            self._asked(work, e) for e in links if e.link.predecessor not in self._unreliable
        ]
        own, clock = self._own(activity, work), self._project.clock
        if all(each.link.type == LinkType.FF for each in links):
            floors.append(self._mark(work, clock.work.next_work(clock.start)))
            # An earliest date would take the place of the project's start as what holds it.
            own = [each for each in own if not _is_floor(each) or _gap(each, work) == 0]
        if activity.as_late_as_possible:
            return AS_LATE_AS_POSSIBLE, None
        if max(floors, default=None) == start:
            met = (each for each in own if _gap(each, work) >= 0)
            return next(met, (AS_SOON_AS_POSSIBLE, None))
        held = _TYPES["earliest_finish"], work.finish
        return held if held in own else (_TYPES["earliest_start"], work.start)

    def _cap(self, activity: Activity, work: Work) -> Constraint:
        """For a task that Project's links would push later."""
        caps = (_TYPES["latest_start"], work.start), (_TYPES["latest_finish"], work.finish)
        own = (each for each in self._own(activity, work) if each in caps)
        return next(own, (_TYPES["pin"], work.start))

    def _own(self, activity: Activity, work: Work) -> list[Constraint]:
        """The constraints that an activity has here."""
        clock, summary = self._project.clock, activity.id in self._project.summaries
        return [
            (kind, clock.at_work(moment, work.time, evening=field.endswith("finish")))
            for kind, field in CONSTRAINTS.items()
            if (moment := getattr(activity, field)) and (not summary or field == "earliest_start")
        ]

    @staticmethod
    def _mark(work: Work, instant: Minutes) -> Minutes:
        """What starts are compared by: a milestone's instant, or else the working time."""
        return instant if work.start == work.finish else work.time.position(instant)

    @staticmethod
    def _asked(work: Work, link: TaskLink) -> Minutes:
        return link.asks if work.start == work.finish else link.start_for(work)


def _finishes_after_work(work: Work) -> bool:
    """Whether a link or a date holds a finish back beyond the close of work."""
    return work.resumes < work.time.last_work(work.finish) < work.finish


def _is_floor(constraint: Constraint) -> bool:
    return CONSTRAINTS[constraint[0]].startswith("earliest")


def _gap(constraint: Constraint, work: Work) -> Minutes:
    """By how much a task keeps to an earliest or a latest date; negative if it does not."""
    ours = work.finish if CONSTRAINTS[constraint[0]].endswith("finish") else work.start
    later = ours - (constraint[1] or 0)
    return later if _is_floor(constraint) else -later
