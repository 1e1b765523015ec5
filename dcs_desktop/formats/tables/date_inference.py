"""What a table's dates tell: the order of day and month, the start, and the working week."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction

from dcs_desktop.editing.dates import DAY_FIRST, MONTH_FIRST, date_readings
from dcs_desktop.editing.field_types import Date
from dcs_desktop.editing.fields import ACTIVITY_FIELDS
from dcs_desktop.editing.notation import NOTHING, Notation, fold, is_elapsed
from dcs_desktop.editing.numbers import NotationError, quote
from dcs_desktop.formats.base import FileError
from dcs_desktop.formats.tables.calendar_names import week_named
from dcs_desktop.formats.tables.calendars import plain_week
from dcs_desktop.formats.tables.context import ReadContext
from dcs_desktop.formats.tables.detection import Table
from dcs_desktop.formats.tables.headings import unit_of
from dcs_desktop.model.calendar import show_date
from dcs_desktop.model.project import Project

_KEPT = (
    *(name for name, field in ACTIVITY_FIELDS.items() if isinstance(field.type, Date)),
    *("from", "to", "value"),
)
"""The roles whose dates go into the project, so that a misread one would matter."""
_WEEKS = (5, 7, 6)
_SAMPLE = 500


class AmbiguousDates(FileError):
    """A date could have its day or its month first, and only the user can say which."""

    def __init__(self, text: str) -> None:
        self.text, self.readings = text, date_readings(text)
        super().__init__(
            f"The date {quote(text)} could be {show_date(self.readings[DAY_FIRST])} or "
            f"{show_date(self.readings[MONTH_FIRST])}, and nothing in the file decides it. "
            "Choose with --date-order dmy or --date-order mdy."
        )


def decide_date_order(tables: Sequence[Table], activities: Table) -> str | None:
    """Infers whether dates have the day or the month first; None if it makes no difference.

    Raises `AmbiguousDates` if it matters and nothing in the tables decides it.
    """
    kept = [text for table in tables for role in _KEPT for text in table.texts(role)]
    leaves = (text for table in tables for text in table.texts("leave"))
    kept += [part for text in leaves for part in re.split(r";|\s(?:to|-|–)\s", text)]
    starts = activities.texts("start")
    texts = dict.fromkeys([*starts, *activities.texts("finish"), *kept])
    readable = Counter(order for text in texts for order in date_readings(text))
    if readable[DAY_FIRST] != readable[MONTH_FIRST]:
        return readable.most_common(1)[0][0]
    doubtful = [text for text in texts if len(set(date_readings(text).values())) > 1]
    if not doubtful:
        return None
    fits = {order: _best_week(activities, order)[0] for order in (DAY_FIRST, MONTH_FIRST)}
    if fits[DAY_FIRST] != fits[MONTH_FIRST]:
        return max(fits, key=fits.__getitem__)
    same_start = _earliest(starts, DAY_FIRST) == _earliest(starts, MONTH_FIRST)
    if same_start and "duration" in activities.columns and set(doubtful).isdisjoint(kept):
        return DAY_FIRST
    raise AmbiguousDates(doubtful[0])


def with_inferred_start(
    project: Project, table: Table, context: ReadContext, *, week_too: bool
) -> Project:
    """The project from the table's earliest start, if there is one.

    With `week_too`, it also gets the working week that fits the table's dates best.
    """
    order = context.notation.date_order or DAY_FIRST
    for row in table.rows if "start" in table.columns else ():
        text = table.get(row, "start")
        counted = text.removeprefix("-").replace(",", ".").replace(".", "", 1).isdigit()
        if order not in date_readings(text) and fold(text) not in NOTHING and not counted:
            context.note(table, row, f"the start {quote(text)} is not a date and was left out.")
    roles = ("start", "actual_start", "pin")
    start = _earliest([text for role in roles for text in table.texts(role)], order)
    if start is None:
        return project
    week = ""
    if week_too:
        days = _best_week(table, order)[1]
        week = f", with a {days}-day week and no holidays"
        project = replace(project, calendar=replace(project.calendar, week=plain_week(range(days))))
    context.notes.append(
        f"The project starts on {show_date(start)}, the table's earliest start{week}. "
        "Starts and finishes do not pin activities."
    )
    return replace(project, start=start)


def days_worked(first: date, last: date, week: int) -> int:
    """The working days from `first` to `last`, both included, with `week` days from each Monday."""

    def before(ordinal: int) -> int:
        return (ordinal - 1) // 7 * week + min((ordinal - 1) % 7, week)

    return before(last.toordinal() + 1) - before(first.toordinal())


def _earliest(texts: Sequence[str], order: str) -> date | None:
    return min(filter(None, (date_readings(text).get(order) for text in texts)), default=None)


def _best_week(table: Table, order: str) -> tuple[int, int]:
    """The score and the length in days of the week under which most rows' dates fit durations."""
    fits = dict.fromkeys(_WEEKS, 0)
    for row in table.rows[:_SAMPLE]:
        first = date_readings(table.get(row, "start")).get(order)
        last = date_readings(table.get(row, "finish")).get(order)
        if first is None or last is None:
            continue
        duration = _duration(table, row)
        for week in _WEEKS:
            if last < first:
                fits[week] -= 1
            elif duration and first.weekday() < week and last.weekday() < week:
                fits[week] += days_worked(first, last, week) == math.ceil(duration)
    week = max(fits, key=fits.__getitem__)
    return fits[week], week


def _duration(table: Table, row: int) -> Fraction | None:
    """A row's duration in the project's days; None if it has none that can be read as such."""
    own_days = week_named(table.get(row, "calendar")) or is_elapsed(table.get(row, "duration"))
    if own_days or "duration" not in table.columns:
        return None
    try:
        unit = unit_of(table.heading("duration"))
        return Notation().duration(table.get(row, "duration"), unit)
    except NotationError:
        return None
