"""`dcs risk`: simulates the schedule of one file."""

from __future__ import annotations

import json
import threading
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections import deque
from contextlib import suppress
from functools import partial
from pathlib import Path

from dcs_desktop.analysis.risk.outlook import PERCENTILES, Finish, Outlook
from dcs_desktop.analysis.risk.safer import Offer, find_safer
from dcs_desktop.analysis.risk.simulation import MOST_RUNS, USUAL_RUNS, USUAL_SEED, simulate
from dcs_desktop.analysis.risk.wording import method_line, offer_text, verdict
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.cli import commands, terminal
from dcs_desktop.cli.report_output import add_report_options, check_report_target, write_report
from dcs_desktop.cli.waiting import interruptible
from dcs_desktop.formats.base import Contents, FileError, Output
from dcs_desktop.formats.registry import is_project_file, write_file
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.scheduling.searching import search
from dcs_desktop.scheduling.to_problem import to_problem
from dcs_desktop.sheet import risk_report
from solver import Params

_MOST_SEED = 2**63 - 1
_MOST_SCHEDULES, _PLACEMENTS = 5_000, 1_000_000
"""The budget of the search for a file that holds no schedule."""


def _whole(least: int, most: int, text: str) -> int:
    if not (text.isdecimal() and len(text) < 20 and least <= int(text) <= most):
        raise ArgumentTypeError(f"write a whole number from {least} to {most}, not {text!r}")
    return int(text)


def add_options(parser: ArgumentParser) -> None:
    """Adds the command's arguments, but for those on reading a file."""
    add = parser.add_argument
    add("file", metavar="FILE", type=Path)
    runs, seed = partial(_whole, 1, MOST_RUNS), partial(_whole, 0, _MOST_SEED)
    add("--runs", metavar="N", type=runs, default=USUAL_RUNS, help="default: %(default)s")
    add("--seed", metavar="N", type=seed, default=USUAL_SEED, help="default: %(default)s")
    add("--json", action="store_true", help="print one line of JSON")
    add("--ignore-resources", action="store_true", help="follow links and dates only")
    add = parser.add_argument_group("make it safer").add_argument
    add("--safer", action="store_true", help="first search for an earlier P80")
    add("--time", metavar="SECONDS", type=float, help="stop that after this time (default: 10)")
    add("--schedules", metavar="N", type=int, help="stop it after about N orders of work")
    add("--threads", metavar="N", type=int, help="default: one for each core")
    add("--save", metavar="OUT", type=Path, help="write the simulated schedule as a .dcsproj")
    parser.set_defaults(algorithm=None)
    add_report_options(parser)


def run(options: Namespace) -> int:
    """Runs `dcs risk`, and returns the exit status. Ctrl+C keeps the safest schedule so far."""
    path, offer = options.file, None
    params = _checked(options)
    contents = commands.read_input(path, options)
    with commands.faults_located(path, contents):
        schedule = _schedule_of(contents, options)
        outlook = deque(simulate(schedule, options.runs, options.seed), 1)[0]
        if options.safer:
            # Ctrl+C ends a compile with an exception, and the simulation stands.
            with suppress(KeyboardInterrupt), interruptible(stop := threading.Event()):
                offer = deque(find_safer(outlook, params, stop.is_set), 1)[0]
                outlook = offer.after or outlook
    notes = [*commands.notes_on(contents, Analysis(outlook.schedule)), *outlook.notes]
    try:
        if options.save:
            write_file(options.save, Output(outlook.schedule, contents.params))
        if options.output:
            write_report(options, outlook.schedule, risk_report.risk_report(outlook))
    finally:
        if options.json:
            print(json.dumps(_as_json(path, outlook, offer, notes)))
        else:
            terminal.print_notes(path, notes)
            _print(path, outlook, offer)
    return 0


def _checked(options: Namespace) -> Params:
    """Refuses bad options before any work is done, and gives those of the search."""
    if not options.safer and {options.time, options.schedules, options.threads} != {None}:
        raise commands.UsageError("--time, --schedules and --threads need --safer.")
    check_report_target(options)
    if options.save:
        if not is_project_file(options.save):
            raise FileError("--save needs a name that ends in .dcsproj.", str(options.save))
        commands.check_target(options.save, [options.file])
    return commands.params_from(options, None)


def _schedule_of(contents: Contents, options: Namespace) -> Schedule:
    """The one that was saved or exported, or else that of a brief search which repeats."""
    is_ours = contents.starts and not contents.comparison
    if is_ours or options.ignore_resources or not contents.levelled:
        return commands.held_schedule(options.file, contents, options)
    budget = min(_MOST_SCHEDULES, _PLACEMENTS // (len(contents.project.activities) + 1))
    mapping, params = to_problem(contents.project), Params(schedules=budget, seed=1, threads=1)
    return search(mapping, params, contents.starts)


def _as_json(
    path: Path, outlook: Outlook, offer: Offer | None, notes: list[str]
) -> dict[str, object]:
    project, finishes = outlook.schedule.project, {p: outlook.percentile(p) for p in PERCENTILES}
    activities = zip(project.rows, outlook.criticality, outlook.sensitivity, strict=True)
    found: dict[str, object] = {
        "file": str(path),
        "runs": outlook.runs,
        "seed": outlook.seed,
        "plan": _number(outlook.plan.days),
        "mean": _number(outlook.mean),
        "percentiles": {percent: _number(each.days) for percent, each in finishes.items()},
        "chance_of_plan": _number(outlook.chance_of_plan),
        "activities": [
            {"id": each, "criticality": _number(criticality), "sensitivity": _number(sensitivity)}
            for each, criticality, sensitivity in activities
        ],
        "plan_date": _date(outlook.plan),
        "percentile_dates": {percent: _date(each) for percent, each in finishes.items()},
        "dates": [
            {
                "id": each.activity,
                "kind": each.what,
                "due": _number(each.due.days),
                "due_date": _date(each.due),
                "chance": _number(each.chance),
            }
            for each in outlook.dates
        ],
        "events": [
            {"name": each.name, "sensitivity": _number(sensitivity)}
            for each, sensitivity in zip(
                project.risk_events, outlook.event_sensitivity, strict=True
            )
        ],
        "notes": notes,
    }
    if offer:
        before = {"plan": offer.before.plan.days, "p80": offer.before.percentile(80).days}
        found["before"] = {name: _number(days) for name, days in before.items()}
    return found


def _number(value: float) -> int | float:
    rounded = round(float(value), 6)
    return int(rounded) if rounded.is_integer() else rounded


def _date(finish: Finish) -> str | None:
    return finish.date.isoformat() if finish.date else None


def _print(path: Path, outlook: Outlook, offer: Offer | None) -> None:
    tornado = risk_report.tornado_of(outlook.drivers(risk_report.MOST_DRIVERS))
    drivers = [(each.label, f"{each.share:.2f}") for each in tornado.bars]
    for headings, rows in (
        (risk_report.CHANCE_HEADINGS, risk_report.chance_rows(outlook)),
        ((tornado.title, "Correlation"), drivers),
        (risk_report.CRITICAL_HEADINGS, risk_report.critical_rows(outlook)),
    ):
        if rows:
            terminal.print_table([headings, *rows], left=1)
            print()
    print(method_line(outlook))
    if offer:
        print(offer_text(offer))
    print(terminal.printable(f"{path}: {verdict(outlook)}"))
