"""Which deadlines a schedule misses, and by how much."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from dcs_desktop.editing.numbers import sentence, show_days
from dcs_desktop.model.project import ZERO
from dcs_desktop.scheduling.faults import Fault
from dcs_desktop.scheduling.schedule import Schedule


def days_late(schedule: Schedule, row: int) -> Fraction:
    """The working days by which a row misses its own deadline; 0 if it meets it or has none."""
    deadline = schedule.project.activities[row].deadline
    return (
        max(ZERO, schedule.finish(row) - schedule.project.calendar.offset(deadline))
        if deadline
        else ZERO
    )


def missed_deadlines(schedule: Schedule) -> Iterator[Fault]:
    """A fault for each activity that finishes after its deadline."""
    for row, activity in enumerate(schedule.project.activities if schedule.result.lateness else ()):
        if late := days_late(schedule, row):
            yield Fault(
                sentence(f"{activity.label} misses its deadline by {show_days(late)}."),
                (activity.id,),
            )
