"""The `dcs` command: its arguments and its exit status."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import NoReturn

from dcs_desktop import __version__
from dcs_desktop.cli import check, commands, risk
from dcs_desktop.cli.page_options import add_page_options
from dcs_desktop.cli.waiting import compile_aloud
from dcs_desktop.editing.dates import DAY_FIRST, MONTH_FIRST
from dcs_desktop.editing.notation import Notation
from dcs_desktop.editing.numbers import NotationError
from dcs_desktop.formats.base import FileError
from solver.params import ALGORITHMS
from solver.search.warmup import compiled_by

_SEPARATORS = {",": ",", ";": ";", "tab": "\t", "comma": ",", "semicolon": ";"}


class _Parser(argparse.ArgumentParser):
    """An argument parser that reports a usage error in one line."""

    def error(self, message: str) -> NoReturn:
        self.exit(commands.BAD_INPUT, f"{self.prog}: {message}. See {self.prog} --help.\n")


def _capacity(text: str) -> tuple[str, Fraction]:
    """Parses the NAME=UNITS of --capacity."""
    name, _, units = text.rpartition("=")
    try:
        if name.strip():
            return name.strip(), Notation().number(units)
    except NotationError:
        pass
    raise argparse.ArgumentTypeError(f"write NAME=UNITS, such as Crew=3, not {text!r}")


def _separator(text: str) -> str:
    """The character that a value of --separator names."""
    if text not in _SEPARATORS:
        raise argparse.ArgumentTypeError("write comma, semicolon or tab")
    return _SEPARATORS[text]


def _add_reading(parser: argparse.ArgumentParser) -> None:
    """Adds the options for reading a file."""
    add = parser.add_argument_group("reading").add_argument
    add(
        "--capacity",
        metavar="NAME=UNITS",
        type=_capacity,
        action="append",
        default=[],
        help="a resource's capacity, in place of the file's; may be repeated",
    )
    add(
        "--project",
        metavar="ID",
        action="append",
        default=[],
        help="one of a P6 file's projects; may be repeated (default: all)",
    )
    add("--encoding", metavar="NAME", help="of a text file that is not Unicode, such as cp1251")
    add("--date-order", choices=(DAY_FIRST, MONTH_FIRST), help="for dates such as 3/4/27")


def _add_search(parser: argparse.ArgumentParser, time_help: str) -> None:
    """Adds the options that control the search."""
    add = parser.add_argument_group("search").add_argument
    add("--schedules", metavar="N", type=int, help="stop after N schedules")
    add("--time", metavar="SECONDS", type=float, help=time_help)
    add("--seed", metavar="N", type=int, help="with --schedules and --threads, repeats a run")
    add("--threads", metavar="N", type=int, help="default: one for each core")
    add("--algorithm", choices=ALGORITHMS, help="default: enhanced")


def _add_writing(parser: argparse.ArgumentParser) -> None:
    """Adds the options for the schedule that is written."""
    parser.add_argument(
        "--ignore-resources", action="store_true", help="follow links and dates only"
    )
    parser.add_argument(
        "--separator", metavar="NAME", type=_separator, help="for CSV: comma, semicolon or tab"
    )
    add_page_options(parser)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="dcs", description="Schedules projects with limited resources.")
    parser.add_argument("--version", action="version", version=f"DCS Desktop {__version__}")
    add_command = parser.add_subparsers(metavar="COMMAND", required=True).add_parser

    # Abbreviated flags would stop working whenever a flag is added.
    solve = add_command("solve", help="find a short schedule", allow_abbrev=False)
    solve.add_argument("files", metavar="FILE", nargs="+", type=Path)
    solve.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        type=Path,
        help="write the schedule, in the format that the name's ending says; or a folder, for CSV",
    )
    solve.add_argument("--json", action="store_true", help="print one line of JSON for each file")
    _add_writing(solve)
    _add_search(solve, "stop after this time (default: 10)")
    _add_reading(solve)
    solve.set_defaults(run=commands.solve)

    convert = add_command("convert", help="write a project in another format", allow_abbrev=False)
    convert.add_argument("file", metavar="IN", type=Path)
    convert.add_argument("output", metavar="OUT", type=Path, help="its ending chooses the format")
    _add_writing(convert)
    _add_reading(convert)
    convert.set_defaults(run=commands.convert)

    about = "show what one more unit of each resource would save"
    bottlenecks = add_command("bottlenecks", help=about, allow_abbrev=False)
    bottlenecks.add_argument("file", metavar="FILE", type=Path)
    bottlenecks.add_argument("--json", action="store_true", help="print one line of JSON")
    _add_search(bottlenecks, "stop each search after this time (default: 1)")
    _add_reading(bottlenecks)
    bottlenecks.set_defaults(run=commands.bottlenecks)

    about = "show the least cost for each finish"
    tradeoff = add_command("tradeoff", help=about, allow_abbrev=False)
    tradeoff.add_argument("file", metavar="FILE", type=Path)
    tradeoff.add_argument("--json", action="store_true", help="print one line of JSON")
    _add_search(tradeoff, "stop after this time in all (default: 10)")
    _add_reading(tradeoff)
    tradeoff.set_defaults(run=commands.tradeoff)

    about = "simulate the schedule, to see how likely each finish is"
    simulating = add_command("risk", help=about, allow_abbrev=False)
    risk.add_options(simulating)
    _add_reading(simulating)
    simulating.set_defaults(run=risk.run)

    about = "check the schedule's logic, by DCMA's 14 points and three more"
    checking = add_command("check", help=about, allow_abbrev=False)
    check.add_options(checking)
    _add_reading(checking)
    checking.set_defaults(run=check.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs `dcs` with `arguments`, by default the command line's, and returns the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    options = _parser().parse_args(arguments)
    try:
        with compiled_by(compile_aloud):
            return int(options.run(options))
    except (FileError, commands.UsageError) as error:
        commands.print_error(error)
        return commands.BAD_INPUT
    except KeyboardInterrupt:
        return commands.INTERRUPTED
    except BrokenPipeError:
        # The reader has seen enough, as `head` does. Python would complain when it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
