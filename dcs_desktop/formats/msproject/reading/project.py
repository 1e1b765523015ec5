"""Reads a project from Microsoft Project's XML, MSPDI."""

from __future__ import annotations

from datetime import date, datetime, time, timedelta
from xml.etree.ElementTree import Element

from dcs_desktop.formats.base import Contents, FileError, ReadOptions
from dcs_desktop.formats.importing.builder import Builder
from dcs_desktop.formats.importing.calendars import FileCalendars
from dcs_desktop.formats.importing.xml import parse_xml
from dcs_desktop.formats.msproject.elements import FOR_EVER, record
from dcs_desktop.formats.msproject.reading.assignments import add_assignments
from dcs_desktop.formats.msproject.reading.calendars import read_calendars
from dcs_desktop.formats.msproject.reading.links import add_links
from dcs_desktop.formats.msproject.reading.tasks import add_tasks, pin_unlevelled_tasks
from dcs_desktop.model.project import ONE, ZERO
from dcs_desktop.model.rules import HeldFinish, LagCalendar, Rules, StartedWork

_RULES = Rules(
    started_work=StartedWork.AS_RECORDED,
    lag_calendar=LagCalendar.SUCCESSOR,
    held_finish=HeldFinish.AS_LINKED,
    waits_for_all_resources=False,
    status_moves_work=False,
    work_before_start=True,
)


def read(data: bytes, options: ReadOptions) -> Contents:
    """Reads an MSPDI file, noting all that was changed or left out."""
    notes: list[str] = []
    problems: list[str] = []
    root = parse_xml(data, options, notes)
    if root.tag == "APIBusinessObjects":
        raise FileError("It is P6's XML, which cannot be read. Export the project from P6 as XER.")
    if root.tag != "Project":
        raise FileError("It is XML, but not Microsoft Project's. In Project, save as XML Format.")
    project = record(root, problems, "The project")
    stated = read_calendars(root, problems)
    if project["CalendarUID"] not in stated:
        notes.append("The project's calendar is not in the file: a 5-day week of 8 hours is used.")
    calendars = FileCalendars(stated, project["CalendarUID"])
    rows = [(element, record(element, problems)) for element in root.findall("Tasks/Task")]
    rows = [
        (element, task)
        for element, task in rows
        if not task.flag("IsNull") and (task["UID"], task["ID"] or "0") != ("0", "0")
    ]
    tasks = [task for _, task in rows]
    start = project.time("StartDate") or min(
        filter(None, (task.time("Start") for task in tasks)),
        default=datetime.combine(date.today(), time()),
    )
    builder = Builder(calendars, start, _RULES, notes, problems)
    if not project.flag("ScheduleFromStart", usual=True):
        notes.append(
            "The file is scheduled back from its finish; here it is planned from its start."
        )
    if project.number("MinutesPerDay") not in (0, calendars.hours().day_minutes):
        notes.append("Days have the calendar's hours, which differ from Project's hours per day.")

    add_tasks(builder, rows)
    add_links(builder, rows)
    for element in root.findall("Resources/Resource"):
        _add_resource(builder, element)
    add_assignments(builder, tasks, root.findall("Assignments/Assignment"))
    pin_unlevelled_tasks(builder, tasks)
    if root.find("Tasks/Task/ExtendedAttribute") is not None:
        notes.append("Custom fields were left out.")
    if any(task["Cost"].strip("0.") for task in tasks):
        notes.append("Costs were left out.")
    return builder.finish(project["Title"], project.time("StatusDate"))


def _add_resource(builder: Builder, element: Element) -> None:
    resource = record(element, builder.problems)
    key, name = resource["UID"], resource["Name"]
    if resource.flag("IsNull") or (key == "0" and not name):
        return
    if resource["Type"] not in ("", "1") or resource.flag("IsCostResource"):
        builder.notes.append(f"The resource {name} is a material or a cost, and was left out.")
        return
    builder.resources.add(
        key,
        name,
        resource.number("MaxUnits", ONE),
        levelled=resource.flag("CanLevel", usual=True),
        calendar=resource["CalendarUID"],
    )
    ends, beginnings = [], []
    for each in element.findall("AvailabilityPeriods/*"):
        period = record(each, builder.problems, resource.place)
        first, last = period.time("AvailableFrom"), period.time("AvailableTo")
        beginnings.append(
            (first.date() if first else date.min, period.number("AvailableUnits", ONE))
        )
        if last and last.date() < date(FOR_EVER, 12, 31):
            ends.append((last.date() + timedelta(1), ZERO))
    if beginnings:
        builder.resources.set_availability(key, [*ends, *beginnings])
