"""What the PSPLIB and Patterson readers share.

The psplib package reads both, but cannot say on which line a damaged file goes wrong.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from dcs_desktop.editing.numbers import quote
from dcs_desktop.formats.base import Contents, FileError
from dcs_desktop.model.project import Activity, Link, Project, Resource


@dataclass(frozen=True)
class Job:
    """An activity of a benchmark instance."""

    line: int
    """The line of the file that messages cite for it."""
    duration: int
    """In periods."""
    demands: Sequence[int]
    successors: Sequence[int]
    """Job numbers, counted from 1."""


def whole_number(word: str, line: int, what: str) -> int:
    """Parses a whole number of 0 or more, or raises a `FileError` that names `line` and `what`."""
    if not (word.isascii() and word.isdigit() and len(word) < 19):
        raise FileError(f"Line {line}: {what} should be a whole number, not {quote(word)}.")
    return int(word)


def benchmark_contents(
    jobs: Sequence[Job], capacities: Sequence[int], notes: list[str]
) -> Contents:
    """Makes a project of an instance's jobs and capacities.

    Jobs are numbered from 1. One period becomes one working day.
    """
    names = [f"R{number}" for number in range(1, len(capacities) + 1)]
    activities, links, problems = [], [], []
    for number, job in enumerate(jobs, 1):
        needs = zip(names, job.demands, strict=True)
        demands = {name: Fraction(units) for name, units in needs if units}
        activities.append(Activity(str(number), f"Job {number}", Fraction(job.duration), demands))
        for successor in dict.fromkeys(job.successors):
            links.append(Link(str(number), str(successor)))
            if not 1 <= successor <= len(jobs):
                problems.append(
                    f"Line {job.line}: job {number} has the successor {successor}, "
                    f"but the jobs run from 1 to {len(jobs)}."
                )
    if problems:
        raise FileError(problems)
    resources = tuple(map(Resource, names, map(Fraction, capacities)))
    places = {str(number): f"Line {job.line}" for number, job in enumerate(jobs, 1)}
    return Contents(Project("", tuple(activities), tuple(links), resources), notes, places=places)
