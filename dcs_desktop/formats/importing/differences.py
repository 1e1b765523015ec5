"""Compares an imported project's dates with those that its own tool worked out."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime

from dcs_desktop.formats.base import Comparison
from dcs_desktop.formats.importing.report import Report
from dcs_desktop.formats.importing.times import instant_of
from dcs_desktop.model.calendar import show_date
from dcs_desktop.model.clock import day_of
from dcs_desktop.model.project import Project
from dcs_desktop.scheduling.faults import PlanError
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.scheduling.solving import unlevelled_schedule

StoredDates = Mapping[str, tuple[datetime, datetime]]
"""The starts and finishes in a file, by activity id."""

_CAUSES = (
    "later in the file than links and dates ask, as after levelling or if it was not rescheduled",
    "earlier in the file than links and dates allow, as if it was not rescheduled",
    "dated differently from the file only because a predecessor is",
    "the same working time as in the file, but dated on the other side of a pause",
)
_LATER, _EARLIER, _FOLLOWS, _SAME_WORK = _CAUSES


def compare(project: Project, stored: StoredDates, report: Report) -> Comparison | None:
    """Notes the activities whose days differ with resources ignored, by the cause of that.

    None if the project cannot be scheduled, which whoever schedules it reports.
    """
    try:
        schedule = unlevelled_schedule(project)
    except PlanError:
        return None
    stored = {key: times for key, times in stored.items() if key not in project.summaries}
    causes = {
        key: cause for key, times in stored.items() if (cause := _difference(schedule, key, times))
    }
    moved = {each for key in causes for each in (key, *project.ancestors(key))}
    for key in causes:
        links = (
            link
            for each in (key, *project.ancestors(key))
            for link in project.incoming.get(each, ())
        )
        if key in project.efforts or any(link.predecessor in moved for link in links):
            causes[key] = _FOLLOWS
    for key, cause in sorted(causes.items(), key=lambda each: _CAUSES.index(each[1])):
        spans = stored[key], schedule.dates(project.rows[key]) or ()
        there, here = (" to ".join(map(show_date, each)) for each in spans)
        report.add(cause, f"{project[key].label}, {there} there and {here} here")
    finish = schedule.finish_date if stored else None
    if causes:
        first, last = max(stored.values(), key=lambda times: times[1])
        finish = day_of(instant_of(last), evening=first < last)
    return Comparison(schedule, stored, len(stored) - len(causes), finish)


def _difference(schedule: Schedule, key: str, times: tuple[datetime, datetime]) -> str | None:
    row = schedule.project.rows[key]
    starts, finishes = schedule.instants
    ours, theirs = (starts[row], finishes[row]), (instant_of(times[0]), instant_of(times[1]))
    if ours == theirs or not (days := schedule.dates(row)):
        return None
    # A finish at midnight is written with the next day's date.
    if all(days[end] == times[end].date() or ours[end] == theirs[end] for end in (0, 1)):
        return None
    gaps = list(map(schedule.calendar(row).between, ours, theirs))
    return _SAME_WORK if not any(gaps) else _LATER if sum(gaps) > 0 else _EARLIER
