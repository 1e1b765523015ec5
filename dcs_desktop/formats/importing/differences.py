"""Compares an imported project's dates with those that its own tool worked out."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from datetime import datetime

from dcs_desktop.editing.numbers import sentence
from dcs_desktop.formats.importing.times import instant_of
from dcs_desktop.model.calendar import show_date
from dcs_desktop.model.project import Project
from dcs_desktop.scheduling.faults import PlanError
from dcs_desktop.scheduling.solving import unlevelled_schedule


def differences(project: Project, stored: Mapping[str, tuple[datetime, datetime]]) -> Iterator[str]:
    """A note for each activity whose days, with resources ignored, are not those in the file.

    `stored` has the file's starts and finishes, by id.
    """
    if not stored:
        return
    try:
        schedule = unlevelled_schedule(project)
    except PlanError:
        return  # Whoever schedules the project reports it.
    for activity_id, times in stored.items():
        row = project.rows[activity_id]
        if activity_id in project.summaries or not (days := schedule.dates(row)):
            continue
        ours = [each[row] for each in schedule.instants]
        theirs = list(map(instant_of, times))
        # A finish at midnight is written with the next day's date.
        if all(days[end] == times[end].date() or ours[end] == theirs[end] for end in (0, 1)):
            continue
        same = not any(map(schedule.calendar(row).between, ours, theirs))
        there, here = (" to ".join(map(show_date, span)) for span in (times, days))
        why = "the same working time is dated" if same else "its links and constraints give"
        label = project[activity_id].label
        yield sentence(f"{label}: the file has it from {there}; here {why} {here}.")
