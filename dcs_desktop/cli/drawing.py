"""Exports pictures through another process, since they need Qt, which `dcs` does not load."""

from __future__ import annotations

import json
import tempfile
from pathlib import Path
from subprocess import PIPE

import msgspec

from dcs_desktop.formats import native
from dcs_desktop.formats.base import FileError, Output
from dcs_desktop.formats.files import write_bytes
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.sheet.page_setup import PageSetup
from solver.runtime.helpers import running_helper

_DRAWER = "dcs_desktop.ui.reports.pictures"


def write_picture(target: Path, schedule: Schedule, title: str, setup: PageSetup) -> list[str]:
    """Draws a chart or a report into `target`, as PDF, PNG or SVG according to its suffix.

    Returns any warnings.
    """
    project = native.write(Output(schedule))
    wanted = json.dumps(msgspec.to_builtins(setup))
    with tempfile.TemporaryDirectory() as folder:
        drawn = Path(folder, "picture")
        arguments = title.replace("\0", ""), wanted, target.suffix, str(drawn)
        with running_helper(_DRAWER, *arguments, stdin=PIPE, stdout=PIPE, stderr=PIPE) as process:
            warnings, errors = (e.decode(errors="replace") for e in process.communicate(project))
        if process.returncode:
            reason = errors.strip().rpartition("\n")[2]
            raise FileError(f"The picture could not be drawn: {reason}", str(target))
        write_bytes(target, drawn.read_bytes())
    return list(filter(None, warnings.splitlines()))
