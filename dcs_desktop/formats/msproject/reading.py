"""Reads a project from Microsoft Project's XML, MSPDI."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta
from fractions import Fraction
from xml.etree.ElementTree import Element

from dcs_desktop.editing.numbers import quote, show_days
from dcs_desktop.formats.base import Contents, FileError, ReadOptions
from dcs_desktop.formats.importing.builder import Builder
from dcs_desktop.formats.importing.records import Record
from dcs_desktop.formats.importing.worktime import WorkTime
from dcs_desktop.formats.importing.xml import parse_xml
from dcs_desktop.formats.msproject.calendars import read_calendars
from dcs_desktop.formats.msproject.elements import (
    CONSTRAINTS,
    FOR_EVER,
    LAG_UNITS_AN_HOUR,
    LINK_TYPES,
    record,
)
from dcs_desktop.model.project import ONE, ZERO, Activity, Progress

_NUMBER = r"(\d{1,12}(?:\.\d{1,9})?)"
_DURATION = re.compile(
    rf"P(?:0Y)?(?:0M)?(?:{_NUMBER}D)?(?:T(?:{_NUMBER}H)?(?:{_NUMBER}M)?(?:{_NUMBER}S)?)?"
)
# Units of durations and lags. Adding 32 marks an estimate.
_ELAPSED, _PERCENT = (4, 6, 8, 10, 12), (19, 20)
_AS_LATE_AS_POSSIBLE = "1"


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
    calendars = read_calendars(root, problems)
    if project["CalendarUID"] not in calendars:
        notes.append("The project's calendar is not in the file: a 5-day week of 8 hours is used.")
    rows = [(element, record(element, problems)) for element in root.findall("Tasks/Task")]
    rows = [
        (e, task)
        for e, task in rows
        if not task.flag("IsNull") and (task["UID"], task["ID"] or "0") != ("0", "0")
    ]

    begins = project.time("StartDate") or min(
        filter(None, (task.time("Start") for _, task in rows)), default=None
    )
    fixed = [task.time("ActualStart") for _, task in rows]
    fixed += [
        task.time("Start")
        for _, task in rows
        if task.flag("Manual") or task["ConstraintType"] in ("2", "3")
    ]
    start = min(filter(None, (begins, *fixed)), default=datetime.today()).date()
    builder = Builder(calendars.get(project["CalendarUID"], WorkTime()), start, notes, problems)
    if not project.flag("ScheduleFromStart", usual=True):
        notes.append(
            "The file is scheduled back from its finish; here it is planned from its start."
        )
    if (
        project.number("MinutesPerDay", builder.calendar.hours_per_day * 60)
        != builder.calendar.hours_per_day * 60
    ):
        notes.append("Days have the calendar's hours, which differ from Project's hours per day.")

    _add_tasks(builder, rows, calendars)
    for element, task in rows:
        for link in element.findall("PredecessorLink"):
            _add_link(builder, task["UID"], record(link, problems, task.place))
    for element in root.findall("Resources/Resource"):
        _add_resource(builder, element, calendars)
    on_other_hours: dict[str, None] = {}
    for assignment in (record(each, problems) for each in root.findall("Assignments/Assignment")):
        _assign(builder, assignment)
        if (
            assignment["ResourceUID"] in builder.own_weeks
            and assignment["TaskUID"] in builder.activities
        ):
            on_other_hours[assignment["TaskUID"]] = None
    for key in on_other_hours:
        builder.take_duration_from_dates(key, "it follows a resource's own working week")
    if root.find("Tasks/Task/ExtendedAttribute") is not None:
        notes.append("Custom fields were left out.")
    if any(task["Cost"].strip("0.") for _, task in rows):
        notes.append("Costs were left out.")
    return builder.finish(project["Title"], project.time("StatusDate"), begins)


def _days(builder: Builder, fields: Record, name: str) -> Fraction:
    """A duration field, such as PT8H0M0S, in working days."""
    match = _DURATION.fullmatch(fields[name] or "P")
    if match is None:
        fields.complain(name, "a duration such as PT8H0M0S")
        return ZERO
    days, hours, minutes, seconds = (Fraction(part) if part else ZERO for part in match.groups())
    return days + (hours + minutes / 60 + seconds / 3600) / builder.calendar.hours_per_day


def _add_tasks(
    builder: Builder, rows: Sequence[tuple[Element, Record]], calendars: Mapping[str, WorkTime]
) -> None:
    above: list[tuple[Fraction, str]] = []
    levels = [task.number("OutlineLevel", ONE) for _, task in rows]
    for (element, task), level, following in zip(rows, levels, [*levels[1:], ZERO], strict=False):
        key = task["UID"]
        while above and above[-1][0] >= level:
            above.pop()
        activity = Activity(
            task["ID"] or key,
            task["Name"],
            _days(builder, task, "Duration"),
            parent=above[-1][1] if above else None,
            notes=task["Notes"],
            deadline=builder.moment(task.time("Deadline")),
        )
        if not task.flag("Active", usual=True):
            builder.leave_out(key, activity.label, "it is inactive")
            continue
        builder.add(key, activity, task.place)
        above.append((level, builder.activities[key].id))
        if following <= level:
            _add_dates(builder, task, calendars.get(task["CalendarUID"], builder.worktime))
        if task["ConstraintType"] in CONSTRAINTS:
            builder.constrain(key, CONSTRAINTS[task["ConstraintType"]], task.time("ConstraintDate"))
        elif task["ConstraintType"] == _AS_LATE_AS_POSSIBLE:
            builder.note(key, "it is planned as soon as possible, not as late as possible")
        for baseline in element.findall("Baseline[Number='0']"):
            kept = record(baseline, builder.problems, task.place)
            start, finish = builder.moment(kept.time("Start")), builder.moment(kept.time("Finish"))
            if start and finish:
                builder.baseline[builder.activities[key].id] = start, finish


def _add_dates(builder: Builder, task: Record, own: WorkTime) -> None:
    """Takes over the dates and progress of a task that is not a summary."""
    key, start, finish = task["UID"], task.time("Start"), task.time("Finish")
    builder.remember_dates(key, start, finish)
    if task.number("DurationFormat") % 32 in _ELAPSED:
        builder.take_duration_from_dates(key, "its duration is elapsed time")
    elif own is not builder.worktime:
        builder.take_duration_from_dates(key, f"its own calendar, {quote(own.name)}, was left out")
    if task.flag("Manual") or task.flag("ExternalTask"):
        builder.stored.by_hand.add(builder.activities[key].id)
    if task.number("LevelingDelay"):
        builder.note(key, "its levelling delay was left out, to be worked out anew")
    done = task.number("PercentComplete")
    if first := builder.moment(task.time("ActualStart") or (start if done else None)):
        last = builder.moment(task.time("ActualFinish") or (finish if done >= 100 else None))
        stated = not last and task["RemainingDuration"]
        builder.change(
            key,
            progress=Progress(
                first, last, _days(builder, task, "RemainingDuration") if stated else None
            ),
        )


def _add_link(builder: Builder, successor: str, link: Record) -> None:
    predecessor, calendar = link["PredecessorUID"], builder.calendar
    if link["Type"] not in ("", "0", "1", "2", "3"):
        link.complain("Type", "0, 1, 2 or 3")
        return
    amount, unit, how = link.number("LinkLag", signed=True), link.number("LagFormat") % 32, ""
    lag = amount / LAG_UNITS_AN_HOUR / calendar.hours_per_day
    if unit in _PERCENT and predecessor in builder.activities:
        lag, how = amount / 100 * builder.activities[predecessor].duration, "a percentage"
    elif unit in _ELAPSED:
        lag, how = amount / LAG_UNITS_AN_HOUR / 24 * len(calendar.weekdays) / 7, "elapsed time"
        lag = Fraction(round(lag * calendar.hours_per_day)) / calendar.hours_per_day
    if how and amount and successor in builder.activities:
        builder.note(successor, f"a lag in {how} was fixed at {show_days(lag)}")
    builder.link(predecessor, successor, LINK_TYPES[int(link["Type"] or 1)], lag)


def _add_resource(builder: Builder, element: Element, calendars: Mapping[str, WorkTime]) -> None:
    resource = record(element, builder.problems)
    key, name = resource["UID"], resource["Name"]
    if resource.flag("IsNull") or (key == "0" and not name):
        return
    if resource["Type"] not in ("", "1") or resource.flag("IsCostResource"):
        builder.notes.append(f"The resource {name} is a material or a cost, and was left out.")
        return
    builder.add_resource(
        key, name, resource.number("MaxUnits", ONE), levelled=resource.flag("CanLevel", usual=True)
    )
    periods = [
        record(each, builder.problems, resource.place)
        for each in element.findall("AvailabilityPeriods/*")
    ]
    ends, beginnings = [], []
    for period in periods:
        first, last = period.time("AvailableFrom"), period.time("AvailableTo")
        beginnings.append(
            (first.date() if first else date.min, period.number("AvailableUnits", ONE))
        )
        if last and last.date() < date(FOR_EVER, 12, 31):
            ends.append((last.date() + timedelta(1), ZERO))
    if periods:
        builder.set_availability(key, [*ends, *beginnings])
    if resource["CalendarUID"] in calendars:
        builder.apply_own_calendar(key, calendars[resource["CalendarUID"]])


def _assign(builder: Builder, assignment: Record) -> None:
    task, resource = assignment["TaskUID"], assignment["ResourceUID"]
    if task in builder.activities and resource in builder.resources:
        builder.assign(task, resource, assignment.number("Units", ONE))
        if assignment.number("Delay", signed=True) or assignment["WorkContour"] not in ("", "0"):
            builder.note(
                task,
                "an assignment's delay or contour was left out: it holds for the whole activity",
            )
