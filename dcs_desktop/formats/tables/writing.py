"""A schedule as tables of typed cells, for CSV and XLSX. The table reader reads them back."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

import numpy as np

from dcs_desktop.analysis.deadlines import days_late
from dcs_desktop.analysis.loads import resource_load, resource_users
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.editing.field_types import EVENING, MORNING, Cell
from dcs_desktop.editing.fields import (
    ACTIVITY_FIELDS,
    BASIC_FIELDS,
    BLANK_ACTIVITY,
    BLANK_RESOURCE,
    OPTIONAL_RESOURCE_FIELDS,
    RESOURCE_FIELDS,
    Field,
    field_value,
)
from dcs_desktop.editing.notation import Notation
from dcs_desktop.formats.tables import settings
from dcs_desktop.formats.tables.headings import ROLES
from dcs_desktop.model.calendar import WEEKDAYS, Calendar
from dcs_desktop.model.project import Project, Resource
from dcs_desktop.scheduling.schedule import Schedule

Rows = list[list[Cell]]

_MOST_LOAD_CELLS = 500_000
"""Beyond this, a row of the load table stands for several days."""


def schedule_tables(schedule: Schedule) -> dict[str, Rows]:
    """The tables of activities, resources and settings that an export holds, by title.

    Each begins with its headings; an empty table or column is left out.
    """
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


def _is_used(cells: Iterable[Cell]) -> bool:
    """Whether any of the cells is filled."""
    return any(cell not in (None, "") for cell in cells)


def _used_columns(rows: Rows, always: int) -> Rows:
    """`rows` without the columns, after the first `always`, that are empty under their heading."""
    columns = enumerate(zip(*rows, strict=True))
    kept = [cells for number, cells in columns if number < always or _is_used(cells[1:])]
    return list(map(list, zip(*kept, strict=True)))


def _activities(schedule: Schedule, notation: Notation) -> Rows:
    """The activity table: the basic fields, then what the schedule gives, then the other fields."""
    project, analysis = schedule.project, Analysis(schedule)
    rows = range(len(project.activities))
    starts, finishes = list(map(schedule.start, rows)), list(map(schedule.finish, rows))
    dates = [schedule.dates(row) or (starts[row], finishes[row]) for row in rows]
    chain = {row: Fraction(step) for step, row in enumerate(analysis.reasons.chain, 1)}

    def cell(row: int, field: Field) -> Cell:
        value = field_value(project, project.activities[row], field)
        if value is None and field.name == "duration":
            value = finishes[row] - starts[row]
        usual = field.name not in BASIC_FIELDS and value == getattr(
            BLANK_ACTIVITY, field.attribute, None
        )
        return None if value is None or usual else field.type.cell(value, notation)

    fields = {name: [cell(row, field) for row in rows] for name, field in ACTIVITY_FIELDS.items()}
    always: dict[str, Sequence[Cell]] = {
        "id": list(project.rows),
        **{name: fields.pop(name) for name in BASIC_FIELDS},
        "start": [first for first, _ in dates],
        "finish": [last for _, last in dates],
    }
    optional: dict[str, Sequence[Cell]] = {
        "Start day": starts if project.calendar.start else (),
        "Finish day": finishes if project.calendar.start else (),
        "Float": [schedule.mapping.days(periods) for periods in analysis.floats],
        "Driving": [chain.get(row) for row in rows],
        "Why": [analysis.reasons.of(row).text for row in rows],
        "Days late": [days_late(schedule, row) or None for row in rows],
        "level": [Fraction(depth + 1) for depth in project.depths] if project.summaries else (),
        **fields,
    }
    columns = always | {role: cells for role, cells in optional.items() if _is_used(cells)}
    headings: list[Cell] = [ROLES.get(role, role) for role in columns]
    return [headings, *map(list, zip(*columns.values(), strict=True))]


def _resources(project: Project, notation: Notation) -> Iterator[list[Cell]]:
    """A row for each resource, followed by one for each of its other capacities."""
    name, capacity = RESOURCE_FIELDS["name"], RESOURCE_FIELDS["capacity"]

    def cell(resource: Resource, field: Field) -> Cell:
        value = getattr(resource, field.attribute)
        usual = value == getattr(BLANK_RESOURCE, field.attribute)
        return None if usual else field.type.cell(value, notation)

    yield [
        *(each.export_title for each in (name, capacity, *OPTIONAL_RESOURCE_FIELDS)),
        "From",
        "To",
    ]
    for resource in project.resources:
        others = [cell(resource, field) for field in OPTIONAL_RESOURCE_FIELDS]
        yield [resource.name, capacity.type.cell(resource.capacity, notation), *others, None, None]
        for each in resource.ranges:
            units = capacity.type.cell(each.capacity, notation)
            first, last = MORNING.cell(each.start, notation), EVENING.cell(each.end, notation)
            yield [resource.name, units, *(None for _ in others), first, last]


def _settings(project: Project, notation: Notation) -> Iterator[list[Cell]]:
    """The settings table: the project's name, calendar and status date."""
    calendar = project.calendar
    yield ["Setting", "Value", "Note"]
    for setting, value in (
        (settings.NAME, project.name),
        (settings.START, calendar.start),
        (settings.WEEK, " ".join(WEEKDAYS[day] for day in sorted(calendar.weekdays))),
        (settings.HOURS, calendar.hours_per_day),
        (settings.STATUS, project.status and MORNING.cell(project.status, notation)),
    ):
        if value:
            yield [setting, value, None]
    for day, name in calendar.holidays:
        yield [settings.HOLIDAY, day, name]
    for day in calendar.extra_days:
        yield [settings.EXTRA_DAY, day, None]
