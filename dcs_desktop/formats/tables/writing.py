"""A schedule as tables of typed cells, for CSV and XLSX. The table reader reads them back."""

from __future__ import annotations

import math
from collections.abc import Iterator
from datetime import date
from fractions import Fraction

import numpy as np

from dcs_desktop.analysis.loads import resource_load, resource_users
from dcs_desktop.editing.dates import write_moment
from dcs_desktop.editing.notation import Notation, write_demands
from dcs_desktop.editing.numbers import exact_decimal
from dcs_desktop.formats.tables import settings
from dcs_desktop.formats.tables.headings import ROLES
from dcs_desktop.model.calendar import WEEKDAYS, Calendar, Moment
from dcs_desktop.model.project import Activity, Project
from dcs_desktop.scheduling.replanning import days_late
from dcs_desktop.scheduling.schedule import Schedule

Cell = str | Fraction | date | None
Rows = list[list[Cell]]

_MOST_LOAD_CELLS = 500_000
"""Beyond this, a row of the load table stands for several days."""


def schedule_tables(schedule: Schedule) -> dict[str, Rows]:
    """By title. Each begins with its headings; an empty table or column is left out."""
    project = schedule.project
    notation = Notation(project.calendar)
    tables = {"Schedule": _activities(schedule, notation)}
    if project.resources:
        tables["Resources"] = _used_columns(list(_resources(project, notation)), always=2)
    if project.calendar != Calendar() or project.status or project.name or not project.activities:
        tables["Settings"] = _used_columns(list(_settings(project, notation)), always=2)
    return tables


def load_table(schedule: Schedule) -> Rows:
    """A row for each working day, with the most that is in use of each resource on it."""
    project, users = schedule.project, resource_users(schedule.project)
    days = np.arange(math.ceil(schedule.makespan))
    if len(days) * len(project.resources) > _MOST_LOAD_CELLS:
        days = days[:: math.ceil(len(days) * len(project.resources) / _MOST_LOAD_CELLS)]
    columns: Rows = [
        [project.calendar.moment(Fraction(day)).day or Fraction(day) for day in days.tolist()]
    ]
    for resource in project.resources:
        load = resource_load(schedule, resource, users[resource.name])
        times = np.union1d(load.times[:-1], days)
        used = load.used[np.searchsorted(load.times, times, "right") - 1]
        columns.append(
            list(map(Fraction, np.maximum.reduceat(used, np.searchsorted(times, days)).tolist()))
        )
    headings: list[Cell] = ["From", *(resource.name for resource in project.resources)]
    return [headings, *map(list, zip(*columns, strict=True))]


def _used_columns(rows: Rows, always: int) -> Rows:
    columns = [
        column
        for column in range(len(rows[0]))
        if column < always or any(row[column] not in (None, "") for row in rows[1:])
    ]
    return [[row[column] for column in columns] for row in rows]


def _moment(moment: Moment | None, notation: Notation, *, evening: bool) -> Cell:
    if moment and moment.day and moment.part == evening:
        return moment.day
    return write_moment(moment, notation, evening=evening) if moment else None


def _activities(schedule: Schedule, notation: Notation) -> Rows:
    project = schedule.project
    dated = project.calendar.start is not None
    chain = {row: step for step, row in enumerate(schedule.reasons.chain, 1)}

    def days(value: Fraction | None) -> Cell:
        return value if value is None or exact_decimal(value) else notation.write_duration(value)

    def morning(moment: Moment | None) -> Cell:
        return _moment(moment, notation, evening=False)

    def evening(moment: Moment | None) -> Cell:
        return _moment(moment, notation, evening=True)

    def cells(row: int, activity: Activity) -> dict[str, Cell]:
        summary = activity.id in project.summaries
        start, finish = schedule.start(row), schedule.finish(row)
        first, last = schedule.dates(row) or (start, finish)
        progress, baseline = activity.progress, project.baseline.get(activity.id)
        return {
            "id": activity.id,
            "name": activity.name,
            "duration": days(finish - start if summary else activity.duration),
            "predecessors": notation.write_links(project.incoming.get(activity.id, ())),
            "resources": "" if summary else write_demands(activity.demands),
            "start": first,
            "finish": last,
            "Start day": start if dated else None,
            "Finish day": finish if dated else None,
            "Float": schedule.mapping.days(schedule.floats[row]),
            "Driving": Fraction(chain[row]) if row in chain else None,
            "Why": schedule.reasons.of(row).text,
            "Days late": days_late(schedule, row) or None,
            "level": Fraction(project.depths[row] + 1) if project.summaries else None,
            "milestone": "start" if activity.start_milestone else None,
            "earliest": morning(activity.earliest_start),
            "pin": morning(activity.pin),
            "deadline": evening(activity.deadline),
            "actual start": morning(progress.actual_start) if progress else None,
            "actual finish": evening(progress.actual_finish) if progress else None,
            "remaining": days(progress.remaining) if progress else None,
            "baseline start": morning(baseline[0]) if baseline else None,
            "baseline finish": evening(baseline[1]) if baseline else None,
            "notes": activity.notes,
        }

    rows = [cells(row, activity) for row, activity in enumerate(project.activities)]
    always = ("id", "name", "duration", "predecessors", "resources", "start", "finish")
    headings: list[Cell] = [ROLES.get(role, role) for role in (rows[0] if rows else always)]
    return _used_columns([headings, *(list(row.values()) for row in rows)], len(always))


def _resources(project: Project, notation: Notation) -> Iterator[list[Cell]]:
    def number(value: Fraction) -> Cell:
        return value if exact_decimal(value) else str(value)

    yield ["Resource", "Capacity", "Levelled", "From", "To"]
    for resource in project.resources:
        yield [
            resource.name,
            number(resource.capacity),
            None if resource.levelled else "no",
            None,
            None,
        ]
        for each in resource.ranges:
            first = _moment(each.start, notation, evening=False)
            last = _moment(each.end, notation, evening=True)
            yield [resource.name, number(each.capacity), None, first, last]


def _settings(project: Project, notation: Notation) -> Iterator[list[Cell]]:
    calendar = project.calendar
    yield ["Setting", "Value", "Note"]
    for setting, value in (
        (settings.NAME, project.name),
        (settings.START, calendar.start),
        (settings.WEEK, " ".join(WEEKDAYS[day] for day in sorted(calendar.weekdays))),
        (settings.HOURS, calendar.hours_per_day),
        (settings.STATUS, _moment(project.status, notation, evening=False)),
    ):
        if value:
            yield [setting, value, None]
    for day, name in calendar.holidays:
        yield [settings.HOLIDAY, day, name]
    for day in calendar.extra_days:
        yield [settings.EXTRA_DAY, day, None]
