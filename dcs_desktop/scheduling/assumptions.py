"""Says where a project is not scheduled just as a planner may have meant it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dcs_desktop.editing.numbers import sentence, show_days
from dcs_desktop.model.calendar import DAY
from dcs_desktop.model.project import Project
from dcs_desktop.model.work_calendars import WorkCalendars


def assumptions(project: Project, calendars: WorkCalendars) -> list[str]:
    """A sentence for each."""
    found = [*_clashes(project, calendars), *_lags(project), *_leave(project)]
    found += [*_activities(project), *_early_dates(project), *_future_actuals(project)]
    found += _unpaid_efforts(project)
    return [sentence(each) for each in found]


def _clashes(project: Project, calendars: WorkCalendars) -> Iterator[str]:
    for activity_id in sorted(calendars.clashes, key=project.rows.__getitem__):
        names = calendars.clashes[activity_id]
        yield (
            f"{project[activity_id].label} has no working time in common with "
            f"{' and '.join(names)}, so it is planned on its own calendar alone."
        )


def _lags(project: Project) -> Iterator[str]:
    if not project.summaries:
        return
    is_summary = np.zeros(len(project.activities), bool)
    is_summary[[project.rows[each] for each in project.summaries]] = True
    for number in np.flatnonzero(is_summary[project.link_table[:, 0]]).tolist():
        if (link := project.links[number]).percent and link.lag:
            summary = project[link.predecessor]
            yield (
                f"the percent lag from {summary.label} to {project[link.successor].label} is taken "
                f"as {show_days(link.lag * summary.duration)}, because a summary's length depends "
                "on the schedule. Write the lag in days."
            )


def _leave(project: Project) -> Iterator[str]:
    for resource in project.resources:
        ends = (moment for each in resource.leave for moment in (each.start, each.end))
        if any(moment.day and moment.minute % DAY for moment in ends):
            yield (
                f"the leave of {resource.name} is taken as whole days. For part of a day, give it "
                "a calendar with other hours on that day."
            )


def _activities(project: Project) -> Iterator[str]:
    clock, expected = project.clock, project.rules.work_before_start
    for each in project.unusual:
        if each.progress or each.id in project.summaries:
            continue
        if each.pin and not expected and clock.instant(each.pin) < clock.midnight:
            yield f"{each.label} is pinned before the project's start."
        for name, span in each.spans.items() if each.duration else ():
            if span.delay >= each.duration and name in each.demands:
                yield f"{each.label} ends before it needs {name}, so it does not use it."
        if each.splits and each.splits[-1].after >= each.duration:
            yield f"{each.label} ends before its last split, which so has no effect."


def _unpaid_efforts(project: Project) -> Iterator[str]:
    known = project.resources_by_name
    unpaid = [
        each
        for each in map(project.__getitem__, sorted(project.efforts, key=project.rows.__getitem__))
        if any(known[name].rate.amount for name in each.demands if name in known)
    ]
    if unpaid:
        others = f" and {len(unpaid) - 1} more" * (len(unpaid) > 1)
        yield (
            f"rates do not count on a level of effort: {unpaid[0].label}{others}. A fixed cost, or "
            "the project's daily cost, can stand for its resources."
        )


def _future_actuals(project: Project) -> Iterator[str]:
    if not (project.rules.status_moves_work and project.rules.future_actuals_count):
        return
    instant = project.clock.instant
    ahead = [
        each
        for each, _ in project.dated_activities
        if each.progress
        and (status := project.status_of(each))
        and instant(each.progress.actual_finish or each.progress.actual_start)
        > instant(status) + DAY
    ]
    if ahead:
        others = f" and {len(ahead) - 1} more have" if len(ahead) > 1 else " has"
        yield (
            f"{ahead[0].label}{others} an actual date after the status date. "
            "Set a later status date."
        )


def _early_dates(project: Project) -> Iterator[str]:
    first = project.clock.span[0]
    for each, dates in project.dated_activities:
        for what, moment in dates:
            if moment.day and moment.day.toordinal() < first:
                yield (
                    f"the {what} of {each.label} is more than 30 years before the project's start, "
                    "where every hour counts as working time. Check the year."
                )
