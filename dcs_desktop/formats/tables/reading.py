"""Reads a project from sheets of cells, whatever file they came from."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from dcs_desktop.editing.notation import Notation, fold
from dcs_desktop.editing.references import References
from dcs_desktop.formats.base import Contents, FileError, ReadOptions
from dcs_desktop.formats.importing.verify import scheduling_problems, with_capacities
from dcs_desktop.formats.tables import activities as activity_rows
from dcs_desktop.formats.tables import detection
from dcs_desktop.formats.tables.calendar_names import with_named_calendars
from dcs_desktop.formats.tables.calendars import STANDARD, note_idle_calendars, read_calendars
from dcs_desktop.formats.tables.context import ReadContext
from dcs_desktop.formats.tables.date_inference import decide_date_order, with_inferred_start
from dcs_desktop.formats.tables.detection import Table
from dcs_desktop.formats.tables.links import column_links, table_links
from dcs_desktop.formats.tables.progress import with_progress
from dcs_desktop.formats.tables.resources import DEMAND, ResourcePool, add_demand_columns
from dcs_desktop.formats.tables.settings import Settings
from dcs_desktop.formats.tables.sheet import Sheet
from dcs_desktop.model.limits import over_limit
from dcs_desktop.model.project import Project, in_outline_order


def activity_table(tables: Sequence[Table], options: ReadOptions) -> Table:
    """The table of activities, with a role for each column that is read."""
    table = next((each for each in tables if each.kind == detection.ACTIVITIES), None)
    if table is None:
        raise FileError(
            "No table of activities was found. It needs a row of headings with at least Name and "
            "Duration; Id, Predecessors and Resources are optional."
        )
    if excess := over_limit(activities=len(table.rows)):
        raise FileError(excess)
    if options.columns is None:
        listed = _of_kind(tables, detection.RESOURCES)
        names = [
            text for each in listed for role in ("name", "resources") for text in each.texts(role)
        ]
        add_demand_columns(table, list(filter(None, names)), list(options.capacities))
    else:
        detection.remap(table, options.columns)
    return table


def read_sheets(
    sheets: Sequence[Sheet], options: ReadOptions, notes: Sequence[str] = ()
) -> Contents:
    """Reads a project from the tables in `sheets`. The import report begins with `notes`.

    Raises one `FileError` that lists the problems of all the rows.
    """
    tables = detection.find_tables(sheets, mapped=options.columns is not None)
    table = activity_table(tables, options)
    order = options.date_order or decide_date_order(tables, table)
    context = ReadContext(Notation(Project(), _decimal_mark(table), order), notes=list(notes))
    if not {"duration", "finish"} & table.columns.keys():
        raise FileError("No column holds the durations.")
    activity_rows.drop_other_rows(table, context)
    if not table.rows and not _of_kind(tables, detection.SETTINGS):
        raise FileError("The table has headings, but no activities under them.")
    _note_other_tables(sheets, tables, table, context)
    context.notation.project = project = _without_activities(table, tables, context)
    ids = activity_rows.read_ids(table, context)
    project = _with_activities(project, table, ids, tables, context, options)
    project = with_progress(project, table, ids, context)
    activity_rows.note_unused_columns(table, context)
    note_idle_calendars(project, _of_kind(tables, detection.CALENDARS), context)
    places = {each: table.sheet.place(row) for each, row in zip(ids, table.rows, strict=True)}
    contents = Contents(project, context.notes, places=places)
    if context.problems:
        others = scheduling_problems(with_capacities(contents, options.capacities))
        raise FileError([*context.problems, *others])
    return contents


def _of_kind(tables: Sequence[Table], kind: str) -> list[Table]:
    return [each for each in tables if each.kind == kind]


def _without_activities(table: Table, tables: Sequence[Table], context: ReadContext) -> Project:
    """A project with the file's settings and calendars, or those that its activities suggest."""
    settings = _of_kind(tables, detection.SETTINGS)
    calendars = read_calendars(_of_kind(tables, detection.CALENDARS), context)
    project = Settings(settings, context).project(calendars)
    stated = bool(settings) or any(fold(each.name) == fold(STANDARD.name) for each in calendars)
    if project.start is None:
        project = with_inferred_start(project, table, context, week_too=not stated)
    users = [table, *_of_kind(tables, detection.RESOURCES)]
    return with_named_calendars(project, users, context, stated=stated or bool(calendars))


def _with_activities(
    project: Project,
    table: Table,
    ids: Sequence[str],
    tables: Sequence[Table],
    context: ReadContext,
    options: ReadOptions,
) -> Project:
    """`project` with the tables' activities, links, resources and baseline."""
    pool = ResourcePool(_of_kind(tables, detection.RESOURCES), context)
    activities = activity_rows.read_activities(table, ids, pool, context)
    known = References(activities)
    links = {link.key: link for link in column_links(table, ids, known, context)}
    for other in tables:
        if other.kind == detection.LINKS:
            links |= {link.key: link for link in table_links(other, known, context)}
        elif other.kind == detection.ASSIGNMENTS:
            found = pool.assign(other, known.activity)
            activities = [
                replace(a, demands={**a.demands, **found.get(a.id, {})}) for a in activities
            ]

    ordered = in_outline_order(activities)
    if len(ordered) < len(activities):
        reached = {activity.id for activity in ordered}
        raise FileError(
            f"{context.place(table, row)}: its parents form a circle."
            for each, row in zip(ids, table.rows, strict=True)
            if each not in reached
        )
    return replace(
        project,
        activities=ordered,
        links=tuple(links.values()),
        resources=pool.resources(ordered, options.capacities),
        baseline=activity_rows.read_baseline(table, ids, context),
    )


def _decimal_mark(table: Table) -> str:
    """The decimal mark that the table's numbers show; failing that, the one its sheet suggests."""
    roles = [role for role in table.columns if role == "duration" or role.startswith(DEMAND)]
    text = " ".join(text for role in roles for text in table.texts(role))
    marks = set(re.findall(r"\d([.,])(?:\d\d?|\d{4,})(?![\d.,])", text))
    if len(marks) == 1 and not table.sheet.typed:
        return str(marks.pop())
    return table.sheet.decimal or "."


def _note_other_tables(
    sheets: Sequence[Sheet], tables: Sequence[Table], used: Table, context: ReadContext
) -> None:
    """Notes the further activity tables, and the sheets, that were not read."""
    for table in tables:
        if table.kind == detection.ACTIVITIES and table is not used and table.rows:
            place = table.sheet.place(table.rows[0])
            context.notes.append(f"{place}: only the first table of activities was read.")
    for sheet in sheets:
        read = sheet.name == detection.LOAD_SHEET or any(table.sheet is sheet for table in tables)
        if not read and any(map(any, sheet.rows)):
            context.notes.append(f'The sheet "{sheet.name}" was left out.')
