"""Why a project cannot be scheduled, in the planner's words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from dcs_desktop.editing.numbers import sentence, show_number
from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.limits import MOST_DAYS, MOST_UNITS, over_limit
from dcs_desktop.model.project import Activity, Project

TOO_LONG = "The project would take more than the limit of 100 years. Check the durations and lags."


@dataclass(frozen=True)
class Fault:
    """A message about something wrong in the plan, and the ids of the activities concerned."""

    message: str
    activities: tuple[str, ...] = ()


class PlanError(Exception):
    """The project cannot be scheduled. `faults` holds every reason that was found."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__("\n".join(fault.message for fault in self.faults))


def value_faults(project: Project) -> Iterator[Fault]:
    """The faults that show in one value at a time. `to_problem` finds the cycles."""
    if excess := over_limit(len(project.activities), len(project.links), len(project.resources)):
        yield Fault(excess)
    if not project.calendar.weekdays:
        yield Fault("The calendar has no working weekday.")
    for resource in project.resources:
        if resource.peak > MOST_UNITS:
            yield Fault(f"The capacity of {resource.name} is above the limit of {MOST_UNITS:,}.")
        for each in resource.ranges:
            if fault := _date_fault(project, each.start) or _date_fault(project, each.end):
                yield Fault(f"A capacity range of {resource.name} {fault}.")
    if fault := _date_fault(project, project.status):
        yield Fault(f"The status date {fault}.")
    if any(start.part > MOST_DAYS for start, _ in project.baseline.values()):
        yield Fault("The baseline is beyond the limit of 100 years. Clear it.")
    for link in project.links:
        if abs(link.lag.numerator) > MOST_DAYS * link.lag.denominator:
            label = project[link.successor].label
            yield Fault(f"A lag before {label} is above the limit of 100 years.", (link.successor,))

    peaks = {each.name: each.peak if each.levelled else MOST_UNITS for each in project.resources}
    for activity in project.activities:
        for reason in _dates_at_fault(project, activity):
            yield Fault(sentence(reason), (activity.id,))
        if activity.id in project.summaries:
            continue
        if _exceeds(activity.duration, MOST_DAYS):
            message = f"{activity.label} takes more than the limit of 100 years."
            yield Fault(sentence(message), (activity.id,))
        for name, units in activity.demands.items():
            if _exceeds(units, peaks[name]) and activity.duration and not activity.progress:
                message = (
                    f"{activity.label} needs {show_number(units)} of {name}, whose capacity is "
                    f"{show_number(peaks[name])}. Lower the demand or raise the capacity."
                )
                yield Fault(sentence(message), (activity.id,))


def _exceeds(value: Fraction, limit: Fraction | int) -> bool:
    """Whether `value > limit`, but several times faster: it runs for every demand on every edit."""
    return value.numerator * limit.denominator > limit.numerator * value.denominator


def _dates_at_fault(project: Project, activity: Activity) -> Iterator[str]:
    """A message for each of an activity's dates that is impossible or beyond a limit."""
    progress, calendar = activity.progress, project.calendar
    if not (progress or activity.earliest_start or activity.pin or activity.deadline):
        return
    fixed = (
        ("pin", activity.pin),
        ("actual start", progress.actual_start if progress else None),
        ("actual finish", progress.actual_finish if progress else None),
    )
    loose = (("earliest start", activity.earliest_start), ("deadline", activity.deadline))
    for what, moment in (*fixed, *loose):
        if fault := _date_fault(project, moment):
            yield f"the {what} of {activity.label} {fault}."
            return
    for what, moment in fixed:
        if moment and moment.day and calendar.start and moment.day < calendar.start:
            yield f"the {what} of {activity.label} is before the project's start date."
    if progress and progress.actual_finish:
        if calendar.offset(progress.actual_finish) < calendar.offset(progress.actual_start):
            yield f"the actual finish of {activity.label} is before its actual start."
    elif progress and (progress.remaining or 0) > MOST_DAYS:
        yield f"the remaining duration of {activity.label} is above the limit of 100 years."


def _date_fault(project: Project, moment: Moment | None) -> str | None:
    """What is wrong with a moment, as the end of a sentence; or None."""
    if moment and moment.day and project.calendar.start is None:
        return "is a date, but the project has no start date. Set one in the calendar"
    if moment and moment.part > MOST_DAYS:
        return "is beyond the limit of 100 years"
    return None
