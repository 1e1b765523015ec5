"""PSPLIB's single-mode format (.sm)."""

from __future__ import annotations

import re
from collections.abc import Sequence

from dcs_desktop.formats.base import Contents, FileError, ReadOptions
from dcs_desktop.formats.benchmark.jobs import Job, benchmark_contents, whole_number
from dcs_desktop.formats.importing.text import decode
from dcs_desktop.model.limits import over_limit

Row = tuple[int, list[int]]
"""A line's number, and the numbers on it."""


def read(data: bytes, options: ReadOptions) -> Contents:
    """Reads a single-mode PSPLIB instance, leaving out resources that are not renewable."""
    notes: list[str] = []
    lines = decode(data, options.encoding, notes).split("\n")
    count, renewable = _stated(lines, "jobs"), _stated(lines, "- *renewable")
    if count is None or renewable is None:
        raise FileError(
            f"It is cut short or is no PSPLIB file: its {len(lines)} lines do not state "
            "the numbers of jobs and of renewable resources."
        )
    if excess := over_limit(activities=count, resources=renewable):
        raise FileError(excess)
    others = sum(_stated(lines, f"- *{kind}") or 0 for kind in ("nonrenewable", "doubly"))
    if others:
        notes.append(f"{others} resources that are not renewable were left out.")
    resources = renewable + others

    relations = _by_job(_section(lines, "PRECEDENCE RELATIONS", count), count)
    for number, (line, row) in enumerate(relations, 1):
        if row[1:2] not in ([], [1]):
            raise FileError(f"Line {line}: job {number} has {row[1]} modes; only one is supported.")
        _expect(line, row, 3 + sum(row[2:3]), f"job {number}")
    requests = _by_job(_section(lines, "REQUESTS/DURATIONS", count), count)
    jobs = []
    for (line, row), (links_line, links) in zip(requests, relations, strict=True):
        _expect(line, row, 3 + resources, f"job {row[0]}")
        jobs.append(Job(links_line, row[2], row[3 : 3 + renewable], links[3:]))

    capacities: list[int] = []
    if resources:
        line, capacities = _section(lines, "RESOURCE ?AVAILABILITIES", 1)[0]
        _expect(line, capacities, resources, "the capacities")
        if line == len(lines):
            raise FileError(f"The file is cut short: it ends within line {line}, the capacities.")
    return benchmark_contents(jobs, capacities[:renewable], notes)


def _stated(lines: Sequence[str], name: str) -> int | None:
    """The number in the header line whose label matches the pattern `name`, if any."""
    pattern = re.compile(rf"\s*{name}[^:]*:\s*(\d{{1,18}})", re.I)
    return next((int(match[1]) for line in lines[:100] if (match := pattern.match(line))), None)


def _section(lines: Sequence[str], heading: str, expected: int) -> list[Row]:
    """The rows of numbers under the pattern `heading`, of which there must be `expected`."""
    pattern = re.compile(rf"\s*{heading}", re.I)
    title = heading.replace(" ?", "")
    first = next((index for index, line in enumerate(lines) if pattern.match(line)), None)
    if first is None:
        raise FileError(f"The file is cut short: it ends on line {len(lines)}, before {title}.")
    rows: list[Row] = []
    for number, line in enumerate(lines[first + 1 :], first + 2):
        words = line.split()
        if words and words[0].startswith("*"):
            break
        if words and (rows or words[0][0].isdigit()):
            rows.append((number, [whole_number(word, number, "each value") for word in words]))
    if len(rows) != expected:
        last = rows[-1][0] if rows else first + 1
        cause = ": the file is cut short" if len(rows) < expected else ""
        raise FileError(
            f"Line {last}: {title} ends after {len(rows)} rows, where {expected} are due{cause}."
        )
    return rows


def _by_job(rows: list[Row], count: int) -> list[Row]:
    """Sorts rows by job number, refusing them unless they run from 1 to `count`."""
    ordered = sorted(rows, key=lambda row: row[1][0])
    for number, (line, row) in enumerate(ordered, 1):
        if row[0] != number:
            raise FileError(
                f"Line {line}: job {row[0]} is here, but 1 to {count} are due once each."
            )
    return ordered


def _expect(line: int, row: Sequence[int], length: int, what: str) -> None:
    """Refuses a row that does not hold `length` numbers."""
    if len(row) != length:
        raise FileError(f"Line {line}: there are {len(row)} numbers for {what}, not {length}.")
