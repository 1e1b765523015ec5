"""A project as the text of a project file."""

from __future__ import annotations

import json
import math
from dataclasses import asdict
from fractions import Fraction
from typing import Any

from dcs_desktop.formats.base import Output
from dcs_desktop.formats.native.values import number
from dcs_desktop.model.calendar import WEEKDAYS, Moment
from dcs_desktop.model.project import (
    Activity,
    Project,
    Resource,
)
from dcs_desktop.scheduling.to_problem import MOST_PERIODS_A_DAY, Starts
from solver import Params

FORMAT_VERSION = 1


def write(output: Output) -> bytes:
    """The bytes of a project file with the output's project, solver settings and schedule."""
    return dump(output.schedule.project, output.params, output.schedule.starts)


def dump(
    project: Project,
    params: Params | None = None,
    starts: Starts | None = None,
) -> bytes:
    """The bytes of a project file, with the solver's settings and a schedule's starts if given.

    It has one activity or link a line, so that a change to one is a change to one line.
    """
    calendar = project.calendar
    settings = asdict(params) if params else {}
    if settings.get("seconds") == math.inf:
        settings["seconds"] = None
    document = _filled(
        format_version=FORMAT_VERSION,
        name=project.name,
        calendar=_filled(
            start=calendar.start and calendar.start.isoformat(),
            weekdays=" ".join(WEEKDAYS[day] for day in sorted(calendar.weekdays)),
            hours_per_day=number(calendar.hours_per_day),
        ),
        holidays=[_filled(date=day.isoformat(), name=name) for day, name in calendar.holidays],
        extra_days=[day.isoformat() for day in calendar.extra_days],
        status=_moment(project.status),
        resources=[_resource(each) for each in project.resources],
        activities=[_activity(each, project) for each in project.activities],
        links=[
            _filled(
                **{"from": k.predecessor}, to=k.successor, type=k.type, lag=number(k.lag) or None
            )
            for k in project.links
        ],
        solver=_filled(**settings),
        schedule=[
            {"id": each, "start": number(Fraction(days).limit_denominator(MOST_PERIODS_A_DAY))}
            for each, days in (starts or {}).items()
            if each in project.rows
        ],
    )
    compact = json.JSONEncoder(ensure_ascii=False).encode
    entries = [
        f'  "{key}": [\n    ' + ",\n    ".join(map(compact, value)) + "\n  ]"
        if isinstance(value, list)
        else f'  "{key}": {compact(value)}'
        for key, value in document.items()
    ]
    return ("{\n" + ",\n".join(entries) + "\n}\n").encode("utf-8", "backslashreplace")


def _filled(**entries: Any) -> dict[str, Any]:
    """The entries that are neither None nor empty."""
    return {key: value for key, value in entries.items() if value not in (None, "", [], {})}


def _moment(moment: Moment | None) -> Any:
    if moment is None or moment.day is None:
        return moment and number(moment.part)
    return {"date": moment.day.isoformat(), "part": number(moment.part)}


def _resource(resource: Resource) -> dict[str, Any]:
    return _filled(
        name=resource.name,
        capacity=number(resource.capacity),
        levelled=resource.levelled,
        ranges=[
            {
                "start": _moment(each.start),
                "end": _moment(each.end),
                "capacity": number(each.capacity),
            }
            for each in resource.ranges
        ],
    )


def _activity(activity: Activity, project: Project) -> dict[str, Any]:
    progress = activity.progress
    return _filled(
        id=activity.id,
        name=activity.name,
        duration=number(activity.duration),
        demands={name: number(units) for name, units in activity.demands.items()},
        parent=activity.parent,
        notes=activity.notes,
        position=activity.position,
        earliest_start=_moment(activity.earliest_start),
        pin=_moment(activity.pin),
        deadline=_moment(activity.deadline),
        progress=progress
        and _filled(
            actual_start=_moment(progress.actual_start),
            actual_finish=_moment(progress.actual_finish),
            remaining=None if progress.remaining is None else number(progress.remaining),
        ),
        start_milestone=activity.start_milestone or None,
        baseline=[_moment(each) for each in project.baseline.get(activity.id, ())],
    )
