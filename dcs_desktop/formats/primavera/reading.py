"""Primavera P6's .xer files: tab-separated tables, one after the other."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta

from dcs_desktop.editing.numbers import quote
from dcs_desktop.formats.base import Contents, FileError, ReadOptions
from dcs_desktop.formats.importing.builder import Builder
from dcs_desktop.formats.importing.records import Record
from dcs_desktop.formats.importing.text import decode
from dcs_desktop.formats.importing.worktime import WorkTime, shifts
from dcs_desktop.model.limits import over_limit
from dcs_desktop.model.project import ONE, ZERO, Activity, Progress
from solver import LinkType

Tables = Mapping[str, Sequence[Record]]
"""The records of an XER file, by table name."""

_READ = (
    "PROJECT",
    "CALENDAR",
    "PROJWBS",
    "TASK",
    "TASKPRED",
    "RSRC",
    "RSRCRATE",
    "RSRCLEVELLIST",
    "TASKRSRC",
    "SCHEDOPTIONS",
)
_LEFT_OUT = {
    "TASKACTV": "Activity codes",
    "UDFVALUE": "User-defined fields",
    "PROJCOST": "Expenses",
    "TASKMEMO": "Notebook topics",
    "TASKPROC": "Steps",
}
_NO_WORK = {"TT_LOE": "it is a level of effort", "TT_WBS": "it is a WBS summary"}
_CONSTRAINTS = {
    "CS_MSO": "start on",
    "CS_MANDSTART": "start on",
    "CS_MSOA": "start from",
    "CS_MSOB": "start by",
    "CS_MEO": "finish on",
    "CS_MANDFIN": "finish on",
    "CS_MEOA": "finish from",
    "CS_MEOB": "finish by",
}
_CURRENCIES = re.compile(rb"%T\tCURRTYPE\r?\n(?:%[FR][^\n]*\n)*")
_DAY_ZERO = date(1899, 12, 30)
_CALENDAR_PART = re.compile(r"\(0\|\|([A-Za-z]*)(\d*)\(([^()]*)\)")


def read(data: bytes, options: ReadOptions) -> Contents:
    """Reads an XER file's exported projects as one, on the calendar that most activities use."""
    notes: list[str] = []
    problems: list[str] = []
    # Currency signs, which nothing reads, would make a code page of many a plain file.
    data = _CURRENCIES.sub(lambda table: b"\n" * table[0].count(b"\n"), data, count=1)
    tables = _tables(decode(data, options.encoding, notes), notes, problems)
    projects = [each for each in tables["PROJECT"] if each["export_flag"] != "N"] or tables[
        "PROJECT"
    ]
    wanted = {each["proj_id"] for each in projects}
    for other in tables["PROJECT"]:
        if other["proj_id"] not in wanted:
            notes.append(
                f"{other['proj_short_name']}, a baseline or an external project, was left out."
            )
    tasks = [each for each in tables["TASK"] if each["proj_id"] in wanted]
    if not tasks:
        raise FileError([*problems, "It holds no activities."])

    calendars = _calendars(tables["CALENDAR"])
    usual = Counter(each["clndr_id"] for each in tasks).most_common(1)[0][0]
    if usual not in calendars:
        notes.append(
            "The activities' calendar is not in the file: a 5-day week of 8 hours is used."
        )
    planned = min(filter(None, (each.time("plan_start_date") for each in projects)), default=None)
    status = max(filter(None, (each.time("last_recalc_date") for each in projects)), default=None)
    actuals = list(filter(None, (each.time("act_start_date") for each in tasks)))
    start = min(filter(None, (planned, status, *actuals)), default=datetime.today())
    builder = Builder(calendars.get(usual, WorkTime()), start.date(), notes, problems)

    name, parents = _add_outline(builder, tables["PROJWBS"], tasks, single=len(projects) == 1)
    for task in sorted(tasks, key=lambda each: each["task_code"]):
        _add_task(
            builder,
            task,
            parents.get(task["wbs_id"]),
            calendars.get(task["clndr_id"], builder.worktime),
        )
    for link in tables["TASKPRED"]:
        kind = link["pred_type"][3:5]
        if kind not in LinkType.__members__:
            link.complain("pred_type", "PR_FS, PR_SS, PR_FF or PR_SF")
            continue
        lag = link.number("lag_hr_cnt", signed=True) / builder.calendar.hours_per_day
        builder.link(link["pred_task_id"], link["task_id"], LinkType(kind), lag)
    _add_resources(builder, tables, calendars)
    if status and not actuals and status <= (planned or status):
        status, planned = None, planned or status
    return builder.finish(name or projects[0]["proj_short_name"], status, planned)


def _tables(text: str, notes: list[str], problems: list[str]) -> Tables:
    """Splits XER text into the tables of `_READ`, refusing a file that is cut short."""
    if not text.lstrip().startswith("ERMHDR"):
        raise FileError("It is no XER file: it does not begin with ERMHDR.")
    tables: dict[str, list[Record]] = {name: [] for name in _READ}
    name, headings, lines = "", [""], text.rstrip().split("\n")
    for number, line in enumerate(lines, 1):
        mark, *cells = line.split("\t")
        if mark == "%T" and cells:
            name = cells[0].strip()
            if name in _LEFT_OUT:
                notes.append(f"{_LEFT_OUT[name]} were left out.")
        elif mark == "%F":
            headings = [cell.strip() for cell in cells]
        elif mark == "%R" and name in tables:
            fields = {
                heading: cell.replace('""', '"')
                for heading, cell in zip(headings, cells, strict=False)
            }
            place = f"Line {number}" + (
                f", {quote(fields['task_name'])}" if "task_name" in fields else ""
            )
            tables[name].append(Record(fields, place, problems))
            if excess := over_limit(len(tables["TASK"]), len(tables["TASKPRED"])):
                raise FileError(excess)
    if not lines[-1].startswith("%E"):
        raise FileError(f"The file is cut short: it ends on line {len(lines)}, without %E.")
    return tables


def _calendars(records: Sequence[Record]) -> dict[str, WorkTime]:
    """The file's calendars, by key.

    A project's or a resource's calendar also has the holidays of the one that it is based on.
    """
    calendars = {each["clndr_id"]: _worktime(each) for each in records}
    for each in records:
        if base := calendars.get(each["base_clndr_id"]):
            own = calendars[each["clndr_id"]]
            own.exceptions = base.exceptions | own.exceptions
    return calendars


def _worktime(record: Record) -> WorkTime:
    """Parses a CALENDAR record's working week and exceptions.

    The data nests `(0||name(key|value|...)(children))`, which is read here in order.
    """
    spells: defaultdict[int | date, list[tuple[str, str]]] = defaultdict(list)
    section = ""
    day: int | date | None = None
    for title, number, attributes in _CALENDAR_PART.findall(record["clndr_data"]):
        words = attributes.split("|")
        values = dict(zip(words[::2], words[1::2], strict=False))
        if title:
            section, day = title, None
        elif day is not None and "s" in values and "f" in values:
            spells[day].append((values["s"], values["f"]))
        elif section == "DaysOfWeek" and len(number) == 1:
            spells[day := (int(number) - 2) % 7] = []
        elif section == "Exceptions" and re.fullmatch(r"\d{1,5}", values.get("d", "")):
            spells[day := _DAY_ZERO + timedelta(int(values["d"]))] = []
    worktime = WorkTime(record["clndr_name"])
    worktime.week = {
        day: shifts(times) for day, times in spells.items() if isinstance(day, int)
    } or worktime.week
    worktime.exceptions = {
        day: (shifts(times), "") for day, times in spells.items() if isinstance(day, date)
    }
    return worktime


def _add_outline(
    builder: Builder, records: Sequence[Record], tasks: Sequence[Record], *, single: bool
) -> tuple[str, dict[str, str]]:
    """Adds a summary for each WBS element that has activities under it.

    Returns the project's name, and the id of each WBS element's summary.
    """
    nodes = {each["wbs_id"]: each for each in records}
    needed: set[str] = set()
    for task in tasks:
        key = task["wbs_id"] if task["task_type"] not in _NO_WORK else ""
        while key in nodes and key not in needed:
            needed.add(key)
            key = nodes[key]["parent_wbs_id"]
    children: defaultdict[str, list[Record]] = defaultdict(list)
    for node in sorted(records, key=lambda each: each.number("seq_num", signed=True), reverse=True):
        if node["wbs_id"] in needed:
            children[node["parent_wbs_id"] if node["parent_wbs_id"] in needed else ""].append(node)
        elif node["proj_id"] == tasks[0]["proj_id"]:
            builder.notes.append(
                f"The WBS element {quote(node['wbs_name'])} has no activities, and was left out."
            )

    name, ids, stack = "", dict[str, str](), children.pop("", [])
    while stack:
        node = stack.pop()
        key, parent = node["wbs_id"], ids.get(node["parent_wbs_id"])
        stack += children.pop(key, [])
        if single and node.flag("proj_node_flag"):
            name = node["wbs_name"]
        else:
            own = (
                f"{parent}.{node['wbs_short_name']}" if parent else f"WBS {node['wbs_short_name']}"
            )
            builder.add(
                f"wbs {key}", Activity(own[:200], node["wbs_name"], parent=parent), node.place
            )
            ids[key] = builder.activities[f"wbs {key}"].id
    return name, ids


def _add_task(builder: Builder, task: Record, parent: str | None, own: WorkTime) -> None:
    key, hours = task["task_id"], own.hours_per_day
    started, finished = task.time("act_start_date"), task.time("act_end_date")
    planned = task.number("target_drtn_hr_cnt")
    remaining = task.number("remain_drtn_hr_cnt", planned) / hours
    activity = Activity(
        task["task_code"],
        task["task_name"],
        planned / hours if started else remaining,
        parent=parent,
        start_milestone=task["task_type"] == "TT_Mile",
    )
    if task["task_type"] in _NO_WORK:
        builder.leave_out(key, activity.label, _NO_WORK[task["task_type"]])
        return
    builder.add(key, activity, task.place)
    builder.remember_dates(
        key, started or task.time("early_start_date"), finished or task.time("early_end_date")
    )
    if first := builder.moment(started or finished):
        builder.change(
            key, progress=Progress(first, builder.moment(finished), None if finished else remaining)
        )
        return
    if own is not builder.worktime and (own.week, own.exceptions) != (
        builder.worktime.week,
        builder.worktime.exceptions,
    ):
        builder.take_duration_from_dates(key, f"its own calendar, {quote(own.name)}, was left out")
    for suffix in ("", "2"):
        if (kind := task[f"cstr_type{suffix}"]) in _CONSTRAINTS:
            builder.constrain(key, _CONSTRAINTS[kind], task.time(f"cstr_date{suffix}"))
        elif kind:
            builder.note(key, "it is planned as soon as possible, not as late as possible")


def _add_resources(builder: Builder, tables: Tables, calendars: Mapping[str, WorkTime]) -> None:
    listed = {each["rsrc_id"] for each in tables["RSRCLEVELLIST"]}
    everyone = any(each.flag("level_all_rsrc_flag") for each in tables["SCHEDOPTIONS"])
    assignments = [each for each in tables["TASKRSRC"] if each["task_id"] in builder.activities]
    used = {each["rsrc_id"] for each in assignments}
    rates = defaultdict(list)
    for rate in tables["RSRCRATE"]:
        since = rate.time("start_date")
        rates[rate["rsrc_id"]].append(
            (since.date() if since else builder.start, rate.number("max_qty_per_hr", ONE))
        )

    for resource in tables["RSRC"]:
        key, name = resource["rsrc_id"], resource["rsrc_name"] or resource["rsrc_short_name"]
        if key not in used or resource["rsrc_type"] == "RT_Mat":
            kind = "material" if key in used else "unused resource"
            builder.notes.append(f"The {kind} {quote(name)} was left out.")
            continue
        levelled = everyone or (
            key in listed if listed else resource.flag("level_flag", usual=True)
        )
        builder.add_resource(key, name, ONE, levelled=levelled)
        if not levelled:
            builder.notes.append(
                f"{name} is not levelled in P6, so it is tracked but holds nothing up."
            )
        if rates[key]:
            # P6 applies the first limit to earlier dates as well.
            builder.set_availability(key, [(date.min, min(rates[key])[1]), *rates[key]])
        else:
            builder.notes.append(f"{name} has no limit in the file and was given 1.")
        if levelled and resource["clndr_id"] in calendars:
            builder.apply_own_calendar(key, calendars[resource["clndr_id"]])
    for each in assignments:
        key = each["task_id"]
        if not each["rsrc_id"]:
            builder.note(key, "an assignment to a role, not a resource, was left out")
        elif each["rsrc_id"] in builder.resources:
            units = each.number("remain_qty_per_hr") or each.number("target_qty_per_hr")
            builder.assign(key, each["rsrc_id"], units)
            if each.number("target_lag_drtn_hr_cnt", signed=True) != ZERO or each["curv_id"]:
                builder.note(
                    key,
                    "an assignment's lag or curve was left out: it holds for the whole activity",
                )
