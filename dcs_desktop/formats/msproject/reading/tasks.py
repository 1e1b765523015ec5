"""Reads Microsoft Project's tasks, with their constraints and progress."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element

from dcs_desktop.formats.importing.builder import Builder
from dcs_desktop.formats.importing.records import Record
from dcs_desktop.formats.msproject.elements import (
    AS_LATE_AS_POSSIBLE,
    CONSTRAINTS,
    ELAPSED_FORMATS,
    FIXED_DURATION,
    hours_in,
    record,
)
from dcs_desktop.model.calendar import ELAPSED
from dcs_desktop.model.project import ONE, ZERO, Activity, Progress

Rows = Sequence[tuple[Element, Record]]
"""The tasks in the file's order, each as its element and its fields."""

_DO_NOT_LEVEL = "1000"


def add_tasks(builder: Builder, rows: Rows) -> None:
    """Adds an activity for each active task."""
    above: list[tuple[Fraction, str]] = []
    for element, task in rows:
        key, level = task["UID"], task.number("OutlineLevel", ONE)
        while above and above[-1][0] >= level:
            above.pop()
        own = builder.calendars.name(task["CalendarUID"])
        calendar = ELAPSED if task.number("DurationFormat") % 32 in ELAPSED_FORMATS else own
        activity = Activity(
            task["ID"] or key,
            task["Name"],
            days_in(builder, task, "Duration", calendar),
            parent=above[-1][1] if above else None,
            notes=task["Notes"],
            deadline=task.moment("Deadline"),
            calendar=calendar,
            ignores_resource_calendars=task["Type"] == FIXED_DURATION
            or (own is not None and task.flag("IgnoreResourceCalendar")),
        )
        if not task.flag("Active", usual=True):
            builder.leave_out(key, activity.label, "it is inactive")
            continue
        builder.add(key, activity, task.place)
        above.append((level, builder.activities[key].id))
        builder.remember_dates(key, task.time("Start"), task.time("Finish"))
        _add_progress(builder, task)
        _add_constraint(builder, task)
        for baseline in element.findall("Baseline[Number='0']"):
            kept = record(baseline, builder.problems, task.place)
            start, finish = kept.moment("Start"), kept.moment("Finish")
            if start and finish:
                builder.baseline[builder.activities[key].id] = start, finish


def days_in(builder: Builder, fields: Record, name: str, calendar: str | None) -> Fraction:
    """A duration field in days of a named calendar, or of the project's."""
    day = builder.calendars.hours(calendar).hours_per_day
    return hours_in(fields, name, day) / day


def is_placed_by_hand(task: Record) -> bool:
    """Whether a task's start and finish are stated, and not worked out by Project."""
    kinds = "Manual", "ExternalTask", "IsSubproject"
    return any(map(task.flag, kinds)) and task.time("Start") is not None


def pin_unlevelled_tasks(builder: Builder, tasks: Sequence[Record]) -> None:
    """Pins the tasks whose priority forbids levelling to move them, once they have resources."""
    for task in tasks:
        activity = builder.activities.get(key := task["UID"])
        if (
            task["Priority"] == _DO_NOT_LEVEL
            and activity
            and activity.demands
            and not (activity.progress or activity.pin or activity.pinned_finish)
            and task.time("Start")
        ):
            builder.constrain(key, "pin", task.time("Start"))
            builder.note(key, "its priority of 1000 means that it is not levelled, so it is pinned")


def _add_constraint(builder: Builder, task: Record) -> None:
    key, kind = task["UID"], task["ConstraintType"]
    if is_placed_by_hand(task):
        if task.flag("Summary") or not builder.activities[key].progress:
            builder.constrain(key, "pin", task.time("Start"), overrides_links=True)
        if task.flag("IsSubproject") and not task.flag("Summary"):
            builder.note(key, "it stands for a subproject, whose tasks are not in the file")
    elif field := CONSTRAINTS.get(kind):
        firm = not field.startswith("earliest")
        builder.constrain(key, field, task.time("ConstraintDate"), overrides_links=firm)
    elif kind == AS_LATE_AS_POSSIBLE:
        builder.change(key, as_late_as_possible=True)
    if task.number("LevelingDelay"):
        builder.note(key, "its levelling delay was left out, to be worked out anew")


def _add_progress(builder: Builder, task: Record) -> None:
    activity, done = builder.activities[task["UID"]], min(ONE, task.number("PercentComplete") / 100)
    finish = task.moment("ActualFinish") or (task.moment("Finish") if done == 1 else None)
    start = task.moment("ActualStart") or (task.moment("Start") if done else None) or finish
    if start is None:
        return
    if finish:
        builder.change(task["UID"], progress=Progress(start, finish))
        return
    remaining = (
        days_in(builder, task, "RemainingDuration", activity.calendar)
        if task["RemainingDuration"]
        else max(ZERO, activity.duration * (1 - done))
    )
    resume = None if task["Type"] == FIXED_DURATION else task.moment("Resume")
    builder.change(task["UID"], progress=Progress(start, None, remaining, resume))
