"""GanttProject's .gan files."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from fractions import Fraction
from xml.etree.ElementTree import Element

from dcs_desktop.editing.numbers import quote
from dcs_desktop.formats.base import Contents, FileError, ReadOptions
from dcs_desktop.formats.importing.builder import Builder
from dcs_desktop.formats.importing.records import Record
from dcs_desktop.formats.importing.worktime import OFFICE_HOURS, WorkTime
from dcs_desktop.formats.importing.xml import parse_xml
from dcs_desktop.model.calendar import WEEKDAYS, Moment
from dcs_desktop.model.project import ONE, ZERO, Activity, Progress
from solver import LinkType

_LINK_TYPES = {"1": LinkType.SS, "2": LinkType.FS, "3": LinkType.FF, "4": LinkType.SF}
_RECURRING_YEARS = 15


def read(data: bytes, options: ReadOptions) -> Contents:
    """Reads a GanttProject file. Each resource gets a capacity of 1, since the format has none."""
    notes: list[str] = []
    problems: list[str] = []
    root = parse_xml(data, options, notes)
    if root.tag != "project" or root.find("tasks") is None:
        raise FileError("It is no GanttProject file: it has no list of tasks.")

    def record(element: Element) -> Record:
        name = quote(element.get("name") or element.get("id") or element.get("task-id") or "")
        return Record(element.attrib, f"The {element.tag} {name}", problems)

    tasks = [(element, record(element), parent) for element, parent in _nested(root)]
    start = min(filter(None, (task.time("start") for _, task, _ in tasks)), default=None)
    first_day = start.date() if start else date.today()
    builder = Builder(_worktime(root, first_day), first_day, notes, problems)
    for element, task, parent in tasks:
        _add_task(builder, element, task, parent)
    for element, task, _ in tasks:
        for link in map(record, element.findall("depend")):
            if link["type"] not in _LINK_TYPES:
                link.complain("type", "1, 2, 3 or 4")
            kind = _LINK_TYPES.get(link["type"], LinkType.FS)
            builder.link(task["id"], link["id"], kind, link.number("difference", signed=True))

    for resource in map(record, root.findall("resources/resource")):
        builder.add_resource(resource["id"], resource["name"], ONE, levelled=True)
    if builder.resources:
        notes.append("GanttProject has no capacities, so each resource counts as one person.")
    for leave in map(record, root.findall("vacations/vacation")):
        first, back = leave.time("start"), leave.time("end")
        if first and back and leave["resourceid"] in builder.resources:
            builder.add_range(leave["resourceid"], first.date(), back.date() - timedelta(1), ZERO)
    for each in map(record, root.findall("allocations/allocation")):
        builder.assign(
            each["task-id"], each["resource-id"], each.number("load", Fraction(100)) / 100
        )
    for path, what in (
        (".//customproperty", "Custom columns"),
        (".//rate", "Costs"),
        ("previous/*", "Baselines"),
    ):
        if root.find(path) is not None:
            notes.append(f"{what} were left out.")
    return builder.finish(root.get("name", "").strip(), None)


def _nested(root: Element) -> Iterator[tuple[Element, str | None]]:
    """Each task's element with its parent's key, in outline order."""
    stack: list[tuple[Element, str | None]] = [
        (task, None) for task in root.findall("tasks/task")[::-1]
    ]
    while stack:
        yield (entry := stack.pop())
        stack += [
            (child, entry[0].get("id", "").strip()) for child in entry[0].findall("task")[::-1]
        ]


def _worktime(root: Element, start: date) -> WorkTime:
    """The file's calendar, with yearly holidays repeated for `_RECURRING_YEARS` from `start`."""
    worktime = WorkTime()
    shown_only = root.find("calendars//only-show-weekends[@value='true']") is not None
    if (week := root.find("calendars//default-week")) is not None:
        free = {day for day, name in enumerate(WEEKDAYS) if week.get(name.lower()) == "1"}
        worktime.week = {day: OFFICE_HOURS for day in range(7) if shown_only or day not in free}
    for entry in root.findall("calendars/date"):
        hours = {"HOLIDAY": (), "WORKING_DAY": OFFICE_HOURS}.get(entry.get("type", "HOLIDAY"))
        every_year = map(str, range(start.year, start.year + _RECURRING_YEARS))
        for year in [entry.get("year", "")] if entry.get("year") else every_year:
            # Not every year has a 29 February.
            with suppress(ValueError, OverflowError):
                day = date(int(year), int(entry.get("month", "")), int(entry.get("date", "")))
                if hours is not None:
                    worktime.exceptions[day] = hours, (entry.text or "").strip()
    return worktime


def _add_task(builder: Builder, element: Element, task: Record, parent: str | None) -> None:
    key, calendar = task["id"], builder.calendar
    duration = ZERO if task.flag("meeting") else task.number("duration")
    activity = Activity(
        key,
        task["name"],
        duration,
        parent=None if parent is None else builder.activities[parent].id,
        notes=(element.findtext("notes") or "").strip(),
        start_milestone=not duration,
    )
    builder.add(key, activity, task.place)
    if task["thirdDate-constraint"] == "1":
        builder.constrain(key, "start from", task.time("thirdDate"))
    if not (time := task.time("start")):
        return
    start = Moment(time.date())
    finish = calendar.moment(calendar.offset(start) + duration, evening=True) if duration else start
    builder.stored.dates[builder.activities[key].id] = start, finish
    builder.stored.by_hand.add(builder.activities[key].id)
    done = min(ONE, task.number("complete") / 100)
    if done and element.find("task") is None:
        progress = (
            Progress(start, finish) if done == 1 else Progress(start, None, duration * (1 - done))
        )
        builder.change(key, progress=progress)
        builder.note(key, f"it is {task['complete']}% complete, so it keeps its dates")
