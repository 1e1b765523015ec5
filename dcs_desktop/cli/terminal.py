"""What `dcs` prints."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from dcs_desktop.analysis.bottlenecks import Trial, bottlenecks
from dcs_desktop.analysis.headline import headline
from dcs_desktop.analysis.misses import find_misses, lateness
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.analysis.tradeoff import Point
from dcs_desktop.editing.choice_notation import write_staff
from dcs_desktop.editing.numbers import count_of, json_number, show_days, show_money, show_number
from dcs_desktop.model.choices import asked, skills_asked
from dcs_desktop.model.clock import time_of
from dcs_desktop.model.project import Activity
from dcs_desktop.scheduling.budgets import Overspend, overspends, total_cost
from dcs_desktop.scheduling.schedule import Schedule
from solver import Params

Item = TypeVar("Item")


def printable(text: str) -> str:
    """`text` with spaces for the control characters by which a file could steer the terminal."""
    return re.sub(r"[\0-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


@contextmanager
def progress_bar(path: Path, params: Params) -> Iterator[Callable[[Schedule], None] | None]:
    """Shows a search's progress bar, and yields its callback; yields None without a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
    with tqdm(
        total=1.0, desc=printable(path.name), bar_format=layout, leave=False, miniters=0
    ) as bar:

        def show(schedule: Schedule) -> None:
            result = schedule.result
            counted = result.schedules / params.schedules if params.schedules else 0
            timed = result.seconds / params.seconds if params.seconds else 0
            best = show_days(schedule.mapping.day_at(result.makespan))
            bar.set_postfix_str(f"best {best}, Ctrl+C keeps it", refresh=False)
            bar.update(min(1.0, max(counted, timed)) - bar.n)

        yield show


def with_progress_bar(items: Iterable[Item], path: Path, total: int | None) -> Iterable[Item]:
    """Passes `items` through, while a bar on the terminal counts them as `total` searches."""
    from tqdm import tqdm

    return tqdm(items, printable(path.name), total, leave=False, disable=None, unit=" searches")


@contextmanager
def without_progress_bar() -> Iterator[None]:
    """Takes any bar off the terminal, so that lines can be printed there."""
    from tqdm import tqdm

    with tqdm.external_write_mode(sys.stderr):
        yield


def print_notes(path: Path, notes: Sequence[str]) -> None:
    """Prints a file's notes on standard error, one a line."""
    for note in notes:
        print(printable(f"{path.name}: note: {note}"), file=sys.stderr)


def print_table(rows: Sequence[Sequence[str]], left: int) -> None:
    """Prints rows in columns: the first `left` aligned to the left, the others to the right."""
    rows = [[" ".join(printable(cell).split()) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = enumerate(zip(row, widths, strict=True))
        print("  ".join(c.ljust(w) if column < left else c.rjust(w) for column, (c, w) in cells))


def print_schedule(path: Path, analysis: Analysis, *, with_table: bool) -> None:
    """Prints a schedule's headline and search effort, after its activities if `with_table`."""
    schedule, overloaded = analysis.schedule, len(analysis.overloads)
    if with_table:
        choices = [choice_text(each) for each in schedule.project.activities]
        chosen = any(choices)
        rows = [["Id", "Name", *["Chosen"] * chosen, "Start", "Finish"]]
        for row, activity in enumerate(schedule.project.activities):
            span = map(show_number, (schedule.start(row), schedule.finish(row)))
            dates = map(str, schedule.dates(row) or span)
            rows.append([activity.id, activity.name, *[choices[row]] * chosen, *dates])
        print_table(rows, left=2 + chosen)
    result = schedule.result
    effort = f"{result.schedules:,} schedules in {result.seconds:.2f} s, seed {result.seed}"
    line = headline(schedule) + f" · {count_of(overloaded, 'resource')} overloaded" * bool(
        overloaded
    )
    print(printable(f"{path}: {line} ({effort})"), flush=True)


def as_json(path: Path, analysis: Analysis, notes: Sequence[str]) -> dict[str, object]:
    """What `solve --json` prints for one file."""
    schedule = analysis.schedule
    project, result = schedule.project, schedule.result
    rows = (row for row, each in enumerate(project.activities) if each.id not in project.summaries)
    names = (each.modes.name for each in project.unusual if each.modes)
    numbered = path.suffix.lower() == ".mm" and all(map(str.isdecimal, names))
    missed: list[dict[str, object]] = [
        {
            "kind": each.kind,
            "id": project.activities[each.row].id,
            "days": json_number(each.days),
            **({"resource": each.resource} if each.resource else {}),
        }
        for each in analysis.misses
    ]
    missed += map(_overspend_as_json, analysis.overspends)
    return {
        "file": str(path),
        "makespan": json_number(schedule.makespan),
        "lower_bound": json_number(schedule.lower_bound),
        "optimal": result.optimal,
        "schedules": result.schedules,
        "seconds": round(result.seconds, 4),
        "seed": result.seed,
        "notes": list(notes),
        "activities": [
            _activity_as_json(analysis, row)
            | _choices_as_json(project.activities[row], numbered=numbered)
            for row in rows
        ],
        "missed": missed,
        **({"cost": json_number(total_cost(schedule))} if project.has_costs else {}),
    }


def _activity_as_json(analysis: Analysis, row: int) -> dict[str, object]:
    schedule, activity = analysis.schedule, analysis.schedule.project.activities[row]
    entry: dict[str, object] = {
        "id": activity.id,
        "name": activity.name,
        "start": json_number(schedule.start(row)),
        "finish": json_number(schedule.finish(row)),
    }
    if dates := schedule.dates(row):
        first, last = (
            time_of(each[row]).isoformat(timespec="minutes") for each in schedule.instants
        )
        entry |= {"start_date": dates[0].isoformat(), "finish_date": dates[1].isoformat()}
        entry |= {"start_time": first, "finish_time": last}
    entry["float"] = json_number(analysis.floats[row])
    if schedule.project.has_costs:
        entry["cost"] = json_number(analysis.costs[row])
    return entry


def choice_text(activity: Activity) -> str:
    """An activity's mode, if it has several, and the people who fill its skills."""
    mode = activity.modes.name if activity.modes and activity.modes.others else ""
    return "; ".join(filter(None, (mode, write_staff(activity.staff))))


def _choices_as_json(activity: Activity, *, numbered: bool) -> dict[str, object]:
    """Its mode, if it has any, and all that is assigned to it."""
    skills = skills_asked(activity.staff)
    assigned: list[dict[str, object]] = [
        {"resource": post.resource, "units": json_number(post.units), "skill": post.skill}
        for post in activity.staff
    ]
    assigned += [
        {"resource": name, "units": json_number(units)}
        for name, units in asked(activity).items()
        if name not in skills
    ]
    if activity.modes is None:
        return {"assigned": assigned}
    name = activity.modes.name
    return {"mode": int(name) if numbered else name, "assigned": assigned}


def print_tradeoff(points: Sequence[Point]) -> None:
    """Prints the curve, from the shortest schedule to the cheapest."""
    dated = any(each.schedule.finish_date for each in points)
    excesses = [", ".join(map(_excess_text, overspends(each.schedule))) for each in points]
    over = any(excesses)
    rows = [
        ["Days", *["Finish"] * dated, "Cost", "Cost of each day saved", *["Over budget"] * over]
    ]
    for point, slower, excess in zip(points, [*points[1:], None], excesses, strict=True):
        price = slower and (point.cost - slower.cost) / (slower.makespan - point.makespan)
        finish = [str(point.schedule.finish_date)] * dated
        figures = show_money(point.cost), show_money(price) if price else ""
        rows.append([show_number(point.makespan), *finish, *figures, *[excess] * over])
    print_table(rows, left=0)


def _excess_text(overspend: Overspend) -> str:
    return f"{show_money(overspend.excess)} {overspend.resource}".strip()


def _overspend_as_json(overspend: Overspend) -> dict[str, object]:
    resource = {"resource": overspend.resource} if overspend.resource else {}
    return {"kind": "budget", "amount": json_number(overspend.excess), **resource}


def tradeoff_as_json(
    path: Path, points: Sequence[Point], notes: Sequence[str]
) -> dict[str, object]:
    """The object that `dcs tradeoff --json` prints."""
    curve = [
        {
            "makespan": json_number(each.makespan),
            "cost": json_number(each.cost),
            **({"finish_date": day.isoformat()} if (day := each.schedule.finish_date) else {}),
            **({"missed": [*map(_overspend_as_json, over)]} if over else {}),
        }
        for each, over in ((each, overspends(each.schedule)) for each in points)
    ]
    return {"file": str(path), "notes": list(notes), "points": curve}


def print_bottlenecks(path: Path, schedule: Schedule, trials: dict[str, Trial]) -> None:
    """Prints what one more unit of each resource would save, then the schedule's headline."""
    late = lateness(find_misses(schedule)) > 0
    rows = [
        [
            "Resource",
            "Capacity",
            "Utilisation",
            "Days saved by one more",
            *["Lateness saved"] * late,
        ]
    ]
    for row in bottlenecks(schedule, trials):
        saved = "?" if row.days_saved is None else show_number(row.days_saved)
        figures = [show_number(row.resource.capacity), f"{row.utilisation:.0%}", saved]
        rows.append([row.resource.name, *figures, *[show_number(row.lateness_saved)] * late])
    print_table(rows, left=1)
    print(printable(f"{path}: {headline(schedule)}"))


def bottlenecks_as_json(
    path: Path, schedule: Schedule, trials: dict[str, Trial], notes: Sequence[str]
) -> dict[str, object]:
    """The object that `dcs bottlenecks --json` prints. An untried resource's savings are None."""
    resources = [
        {
            "name": row.resource.name,
            "capacity": json_number(row.resource.capacity),
            "utilisation": round(row.utilisation, 4),
            "days_saved": None if row.days_saved is None else json_number(row.days_saved),
            "lateness_saved": None if row.days_saved is None else json_number(row.lateness_saved),
        }
        for row in bottlenecks(schedule, trials)
    ]
    return {
        "file": str(path),
        "makespan": json_number(schedule.makespan),
        "notes": list(notes),
        "resources": resources,
    }
