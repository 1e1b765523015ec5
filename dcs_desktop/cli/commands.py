"""What the `dcs` subcommands do."""

from __future__ import annotations

import glob
import json
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from dcs_desktop.analysis.bottlenecks import CHOICES_STAY, SECONDS_EACH, try_resources
from dcs_desktop.analysis.headline import outcome
from dcs_desktop.analysis.overloads import overload_notes
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.analysis.tradeoff import Point, find_tradeoff
from dcs_desktop.cli import terminal
from dcs_desktop.cli.drawing import write_picture
from dcs_desktop.cli.page_options import setup_from
from dcs_desktop.cli.waiting import compile_aloud, interruptible
from dcs_desktop.formats.base import Contents, FileError, Output, ReadOptions
from dcs_desktop.formats.importing.verdict import against_file
from dcs_desktop.formats.importing.verify import located
from dcs_desktop.formats.registry import (
    PICTURES,
    errors_naming,
    is_project_file,
    read_file,
    write_file,
    writer_for,
)
from dcs_desktop.model.choices import has_choices
from dcs_desktop.model.views import View
from dcs_desktop.scheduling.faults import PlanError
from dcs_desktop.scheduling.mapping import ProblemMapping, Starts
from dcs_desktop.scheduling.proof import with_proof
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.scheduling.searching import search
from dcs_desktop.scheduling.solving import saved_schedule, uncompiled
from dcs_desktop.scheduling.to_problem import to_problem
from dcs_desktop.sheet.lines import lines_of
from solver import Params
from solver.params import DEFAULT_SECONDS
from solver.search.warmup import compiled_by

BAD_INPUT, INTERRUPTED = 2, 130
"""Exit statuses."""


class UsageError(Exception):
    """The command line's options are out of range, or do not go together."""


def print_error(error: Exception) -> None:
    """Prints an error on standard error."""
    print(terminal.printable(f"dcs: {error}"), file=sys.stderr)


def solve(options: Namespace) -> int:
    """Runs `dcs solve` on each file, and returns the exit status.

    A bad file does not keep the others from being solved.
    """
    params_from(options, None)
    status, options.files = 0, _expanded(options.files)
    for path, target in zip(options.files, _targets(options), strict=True):
        stop = threading.Event()
        try:
            _solve_file(path, target, options, stop)
        except FileError as error:
            print_error(error)
            status = BAD_INPUT
        if stop.is_set() and path is not options.files[-1]:
            return INTERRUPTED
    return status


def convert(options: Namespace) -> int:
    """Runs `dcs convert`, which writes a project in another format, and returns the exit status.

    The schedule is the one that was saved, or else the priority rule's.
    """
    check_target(options.output, [options.file])
    contents = read_input(options.file, options)
    with errors_naming(options.file):
        setup_from(options, contents.project)
    schedule = held_schedule(options.file, contents, options)
    lost = _write(options.file, options.output, schedule, contents, options)
    terminal.print_notes(options.file, [*notes_on(contents, Analysis(schedule)), *lost])
    return 0


def bottlenecks(options: Namespace) -> int:
    """Runs `dcs bottlenecks`, which tries one more unit of each resource; returns the exit status.

    Ctrl+C leaves the resources that have not been tried without a figure.
    """
    path, stop = options.file, threading.Event()
    if options.schedules is None and options.time is None:
        options.time = SECONDS_EACH
    params_from(options, None)
    contents = read_input(path, options)
    with faults_located(path, contents), interruptible(stop):
        mapping = to_problem(contents.project)
        searches = try_resources(
            mapping, params_from(options, contents.params), contents.starts, stop.is_set
        )
        *_, (schedule, trials) = terminal.with_progress_bar(
            searches, path, len(contents.project.renewables) + 1
        )
    notes = notes_on(contents, Analysis(schedule))
    if has_choices(schedule.project):
        notes.append(CHOICES_STAY)
    if options.json:
        print(json.dumps(terminal.bottlenecks_as_json(path, schedule, trials, notes)))
    else:
        terminal.print_notes(path, notes)
        terminal.print_bottlenecks(path, schedule, trials)
    return 0


def tradeoff(options: Namespace) -> int:
    """Runs `dcs tradeoff`, which finds the least cost for each finish; returns the exit status.

    Ctrl+C keeps the curve as far as it has got.
    """
    path, stop = options.file, threading.Event()
    params_from(options, None)
    contents = read_input(path, options)
    params, points = params_from(options, contents.params), list[Point]()
    with faults_located(path, contents), interruptible(stop):
        mapping = to_problem(contents.project)
        curves = find_tradeoff(mapping, params, contents.starts, stop.is_set)
        for curve in terminal.with_progress_bar(curves, path, None):
            points = curve
    notes = [*contents.notes, *mapping.notes]
    if not contents.project.has_costs:
        notes.append("Nothing in it has a cost, so there is only the shortest schedule.")
    if options.json:
        print(json.dumps(terminal.tradeoff_as_json(path, points, notes)))
    else:
        terminal.print_notes(path, notes)
        terminal.print_tradeoff(points)
    return 0


def _solve_file(path: Path, target: Path | None, options: Namespace, stop: threading.Event) -> None:
    """Solves one file, writes the schedule to `target` if there is one, and prints the result."""
    contents = read_input(path, options)
    params = params_from(options, contents.params)
    with errors_naming(path):
        setup_from(options, contents.project)  # So that a slip in a name costs no search.
    with faults_located(path, contents):
        mapping = to_problem(contents.project, ignore_resources=options.ignore_resources)
        schedule = _searched(path, mapping, params, contents.starts, stop)
    analysis = Analysis(schedule := with_proof(schedule, contents.proof))
    notes = [*notes_on(contents, analysis), *(each.message(schedule) for each in analysis.misses)]
    try:
        if target:
            notes += _write(path, target, schedule, contents, options)
    finally:
        # Even where the file cannot be written, the search's result is not lost.
        if options.json:
            print(json.dumps(terminal.as_json(path, analysis, notes)), flush=True)
        else:
            terminal.print_notes(path, notes)
            terminal.print_schedule(
                path, analysis, with_table=not target and len(options.files) == 1
            )


def _searched(
    path: Path, mapping: ProblemMapping, params: Params, starts: Starts, stop: threading.Event
) -> Schedule:
    """Before any compiling a first schedule is named, which is the one that Ctrl+C then keeps."""
    first: Schedule | None = None

    def compile_(kernel_set: str) -> None:
        nonlocal first
        # Once Ctrl+C has ended the search, a compile serves its result.
        if not (first or stop.is_set()) and (first := uncompiled(mapping, starts, keep=True)):
            with terminal.without_progress_bar():
                terminal.print_notes(path, [f"A first schedule: {' · '.join(outcome(first))}"])
            if stop.is_set():
                raise KeyboardInterrupt
        compile_aloud(kernel_set)

    try:
        with compiled_by(compile_), interruptible(stop), terminal.progress_bar(path, params) as bar:
            return search(mapping, params, starts, bar, stop.is_set)
    except KeyboardInterrupt:
        if first is None:
            raise
        stop.set()
        return first


def held_schedule(path: Path, contents: Contents, options: Namespace) -> Schedule:
    """The schedule that a file holds, or else the priority rule's."""
    levelled = contents.levelled and not options.ignore_resources
    with faults_located(path, contents):
        schedule = saved_schedule(contents.project, contents.starts, levelled=levelled)
    return with_proof(schedule, contents.proof) if levelled else schedule


def read_input(path: Path, options: Namespace) -> Contents:
    """Reads a file as the options for reading ask."""
    given = dict(options.capacity), options.encoding, options.date_order
    return read_file(path, ReadOptions(*given, projects=options.project))


def notes_on(contents: Contents, analysis: Analysis) -> list[str]:
    """The import report, and what is to be said about the schedule but for its misses."""
    schedule = analysis.schedule
    notes = [*contents.notes, *schedule.mapping.notes, *overload_notes(analysis.overloads)]
    notes += [each.message for each in analysis.overspends]
    if contents.comparison and not schedule.mapping.ignores_resources:
        notes += filter(None, [against_file(contents.comparison, schedule)])
    return notes


def _write(
    source: Path, target: Path, schedule: Schedule, contents: Contents, options: Namespace
) -> list[str]:
    """Returns a sentence for all that the target cannot hold."""
    setup = setup_from(options, schedule.project)
    if target.suffix.lower() in PICTURES:
        return write_picture(target, schedule, schedule.project.name or source.stem, setup)
    usual = "\t" if target.suffix.lower() in (".tsv", ".tab") else ","
    wanted = setup.view.filter
    rows = (
        lines_of(schedule.project, Analysis(schedule), View(filter=wanted)).rows if wanted else None
    )
    write_file(
        target, output := Output(schedule, contents.params, options.separator or usual, rows=rows)
    )
    return output.notes


def params_from(options: Namespace, saved: Params | None) -> Params:
    """The solver's parameters: the flags, over the `saved` settings of a project file."""
    flags = {name: getattr(options, name) for name in ("seed", "threads", "algorithm")}
    flags = {name: value for name, value in flags.items() if value is not None}
    if options.schedules is not None or options.time is not None:
        flags |= {"schedules": options.schedules, "seconds": options.time}
    elif saved is None or (saved.schedules is None and saved.seconds is None):
        flags["seconds"] = DEFAULT_SECONDS
    try:
        return replace(saved or Params(), **flags)
    except ValueError as error:
        raise UsageError(f"--{str(error).replace('seconds', 'time', 1)}.") from None


def _expanded(paths: list[Path]) -> list[Path]:
    """Puts files in the place of patterns such as *.csv, which Windows' shells leave to us."""

    def matches(path: Path) -> list[Path]:
        if path.exists() or not {"*", "?"} & set(str(path)):
            return []
        return sorted(map(Path, glob.glob(str(path).replace("[", "[[]"))))

    return [each for path in paths for each in matches(path) or [path]]


def _targets(options: Namespace) -> list[Path | None]:
    """The output path for each input file, or None for each without -o.

    They are checked before any search, so that a slip in the name costs no time.
    """
    output: Path | None = options.output
    if output is None:
        return [None] * len(options.files)
    if output.is_dir():
        targets = [output / f"{path.stem}.csv" for path in options.files]
        if len(set(targets)) < len(targets):
            raise UsageError("Two files have the same name, and would be written to the same CSV.")
    elif len(options.files) > 1:
        raise UsageError(f"With several files, -o needs a folder that exists, not {output}.")
    else:
        targets = [output]
    for target in targets:
        check_target(target, options.files)
    return [*targets]


def check_target(target: Path, sources: list[Path]) -> None:
    """Refuses an output of unknown format, in a missing folder, or that is one of the inputs.

    Only a project file may replace its input.
    """
    if target.suffix.lower() not in PICTURES:
        writer_for(target)
    if not target.absolute().parent.is_dir():
        raise FileError("It cannot be written: its folder does not exist.", str(target))
    if is_project_file(target) or not target.exists():
        return
    if any(each.exists() and target.samefile(each) for each in sources):
        raise FileError("It is the input, and would be lost. Choose another name.", str(target))


@contextmanager
def faults_located(path: Path, contents: Contents) -> Iterator[None]:
    """Turns a `PlanError` into a `FileError` that gives each fault's place in the file."""
    try:
        yield
    except PlanError as error:
        raise FileError(located(error, contents), str(path)) from None
