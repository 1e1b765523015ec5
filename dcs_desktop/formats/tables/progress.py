"""Progress, from actual dates, remaining durations and a column of % complete."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from dcs_desktop.editing import edits
from dcs_desktop.editing.field_types import Date, Percentage
from dcs_desktop.editing.fields import ACTIVITY_FIELDS, Owner
from dcs_desktop.editing.notation import NOTHING, Notation, fold, parse_flag
from dcs_desktop.editing.numbers import NotationError, parse_number, quote
from dcs_desktop.editing.progress_edits import finished_on, with_share_done
from dcs_desktop.formats.tables.context import ReadContext
from dcs_desktop.formats.tables.detection import Table
from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.progress import share_done
from dcs_desktop.model.project import Activity, Progress, Project
from dcs_desktop.scheduling.faults import PlanError
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.scheduling.solving import unlevelled_schedule

_SHARE = "percent_complete"
_FIELDS = [each for each in ACTIVITY_FIELDS.values() if each.owner is Owner.PROGRESS]
_ROUNDING = Fraction(1, 100)
"""Tools round % complete to whole numbers, so it may differ from the remaining work by this."""


def with_progress(
    project: Project, table: Table, ids: Sequence[str], context: ReadContext
) -> Project:
    """The project with the progress that the activity table gives. `ids` are its rows'."""
    rows = {
        each: row
        for each, row in zip(ids, table.rows, strict=True)
        if each not in project.summaries
    }
    reader = _ProgressReader(project, table, context)
    shares = _read_shares(table, list(rows.values()), context)
    found = {each: reader.read(project[each], row, shares.get(row)) for each, row in rows.items()}
    for source, count in reader.assumed.items():
        which = "1 activity has" if count == 1 else f"{count:,} activities have"
        context.notes.append(f"{which} progress, but lacked actual dates: they are from {source}.")
    return edits.change(project, {each: {"progress": new} for each, new in found.items() if new})


def _read_shares(table: Table, rows: Sequence[int], context: ReadContext) -> dict[int, Fraction]:
    """The share that is complete, from 0 to 1, of each of the rows that gives one.

    Numbers without a sign are percentages, unless none of them is above 1.
    """
    texts = {row: text for row in rows if fold(text := table.get(row, _SHARE)) not in NOTHING}
    if not texts:
        return {}
    heading, bare = table.heading(_SHARE), set()
    for text in set(texts.values()):
        with suppress(NotationError):
            bare.add(parse_number(text))
    are_shares = max(bare, default=0) <= 1

    def read(text: str) -> Fraction:
        with suppress(NotationError):
            return Fraction(parse_flag(text)) if text.isalpha() else parse_share(text)
        return Percentage().parse(text, context.notation)

    def parse_share(text: str) -> Fraction:
        return parse_number(text) if are_shares else Percentage().parse(text, context.notation)

    # Under a heading such as "Completion" or "Progress" there may as well be dates or remarks.
    if not re.search("%|percent", fold(heading)):
        try:
            for text in set(texts.values()):
                read(text)
        except NotationError:
            del table.columns[_SHARE]
            return {}
    if are_shares and any(bare) and not table.sheet.typed:
        context.notes.append(f"The column {quote(heading)} was read as shares, where 1 is 100%.")
    shares = {row: context.parse(table, row, text, read) for row, text in texts.items()}
    return {row: share for row, share in shares.items() if share is not None}


class _ProgressReader:
    """Reads one row's progress at a time, for a project that has none yet."""

    def __init__(self, project: Project, table: Table, context: ReadContext) -> None:
        self._project, self._table, self._context = project, table, context
        self.assumed: dict[str, int] = {}
        """For how many activities actual dates were taken from each source."""

    def read(self, activity: Activity, row: int, share: Fraction | None) -> Progress | None:
        """A row's progress; None if it has not started."""
        table, context = self._table, self._context
        values = context.values(table, row, (f for f in _FIELDS if isinstance(f.type, Date)))
        start, finish = values.pop("actual_start", None), values.pop("actual_finish", None)
        if start is None and finish is None:
            start, finish = (self._marked_actual(row, role) for role in ("start", "finish"))
        if not (start or finish or share):
            return None
        others = (
            each
            for each in _FIELDS
            if not (isinstance(each.type, Date) or (finish and each.name == "remaining"))
        )
        values |= context.values(table, row, others, activity.calendar)
        if finish:
            if share is not None and share < 1:
                context.note(table, row, "it has an actual finish, so it is 100% complete.")
            return Progress(start or self._start_before(activity, row, finish), finish, **values)
        if share is None:
            return Progress(start, **values)
        stated = values.get("remaining")
        if stated is not None and activity.duration:
            implied = max(Fraction(0), 1 - stated / activity.duration)
            if abs(implied - share) > _ROUNDING:
                context.note(table, row, "its remaining duration was used, not its % complete.")
                share = implied
        progress = self._from_share(activity, row, share, start and Progress(start))
        return replace(progress, **values) if progress and not progress.actual_finish else progress

    def _from_share(
        self, activity: Activity, row: int, share: Fraction, progress: Progress | None
    ) -> Progress | None:
        activity = replace(activity, progress=progress)
        if progress and share < 1:
            on_plan, show = share_done(self._project, activity) or Fraction(0), Percentage().show
            if show(on_plan, Notation()) == show(share, Notation()):
                return progress
            return with_share_done(self._project, activity, share, None)
        if not share:
            return None
        start, finish = self._date(row, "start"), self._date(row, "finish")
        if (start or progress) and (finish or share < 1):
            self._count("the table's starts and finishes")
        elif start or progress:
            self._count("their starts and durations")
        elif finish and share == 1:
            self._count("their finishes and durations")
            start = finished_on(self._project, activity, finish).actual_start
        else:
            self._count("a schedule that ignores capacities")
            schedule = self._schedule
            if schedule:
                start, finish = schedule.moments(self._project.rows[activity.id])
        if start and not progress:
            # Only the start is settled here, which the status date may move.
            begun = with_share_done(self._project, activity, share, (start, finish or start))
            activity = replace(activity, progress=begun and Progress(begun.actual_start))
        return with_share_done(self._project, activity, share, finish and (finish, finish))

    def _start_before(self, activity: Activity, row: int, finish: Moment) -> Moment:
        """The start of an activity that has only an actual finish."""
        start, instant = self._date(row, "start"), self._project.clock.instant
        if start and instant(start) <= instant(finish):
            self._count("the table's starts and finishes")
            return start
        if not activity.duration:
            return finish
        self._count("their finishes and durations")
        return finished_on(self._project, activity, finish).actual_start

    def _count(self, source: str) -> None:
        self.assumed[source] = self.assumed.get(source, 0) + 1

    def _date(self, row: int, role: str) -> Moment | None:
        """A row's start or finish, if it is a date."""
        with suppress(NotationError):
            moment = Date(role == "finish").parse(
                self._table.get(row, role), self._context.notation
            )
            return moment if moment.day and self._project.start else None
        return None

    def _marked_actual(self, row: int, role: str) -> Moment | None:
        """A row's start or finish if it is marked as actual, else None.

        P6 puts an A after a date that has happened, and a star after one that is constrained.
        """
        table, context = self._table, self._context
        text = table.get(row, role)
        if text.endswith("*"):
            context.note(
                table, row, f"the constraint on its {role} is not in the table, and was left out."
            )
        actual = text.endswith(" A")
        return context.value(table, row, role, Date(role == "finish")) if actual else None

    @cached_property
    def _plan(self) -> Project:
        """The project as it was planned, before any status date and without capacities."""
        project = self._project
        project = edits.change(project, {a.id: {"status": None} for a in project.activities})
        resources = tuple(replace(each, levelled=False) for each in project.resources)
        return replace(project, status=None, resources=resources)

    @cached_property
    def _schedule(self) -> Schedule | None:
        """None if there is none. Why not is said when the project is scheduled in earnest."""
        with suppress(PlanError):
            return unlevelled_schedule(self._plan)
        return None
