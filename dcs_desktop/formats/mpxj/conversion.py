"""Runs MPXJ in a process of its own, which can be cancelled, and may crash without harm."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from dcs_desktop.formats.base import FileError, ReadOptions
from dcs_desktop.formats.files import read_bytes
from dcs_desktop.formats.mpxj import converter
from dcs_desktop.formats.mpxj.converter import (
    ERROR,
    FIRST_STEP,
    INPUT,
    MPP,
    MPX,
    NOTES,
    OUTPUT,
    STEP,
)
from dcs_desktop.formats.mpxj.text_files import plain_mpx, plain_xml, with_characters
from solver.runtime.helpers import running_helper

_POLL_SECONDS = 0.05


def convert(kind: str, data: bytes, options: ReadOptions, notes: list[str]) -> bytes:
    """A file of one of the converter's kinds as MSPDI or, if it is P6's XML, as XER."""
    if kind != MPP:
        data = (plain_mpx if kind == MPX else plain_xml)(data, options, notes)
    try:
        with tempfile.TemporaryDirectory(prefix="dcs-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            (folder / INPUT).write_bytes(data)
            status = _run(kind, folder, options)
            if status or not (folder / OUTPUT).exists():
                ended = (
                    f"The converter ended with status {status}. In its tool, save it as XML or XER."
                )
                raise FileError(_text(folder / ERROR) or ended)
            notes += _text(folder / NOTES).splitlines()
            converted = read_bytes(folder / OUTPUT)
            return with_characters(converted) if kind == MPX else converted
    except OSError as error:
        raise FileError(f"It cannot be converted: {error.strerror}.") from None


def _run(kind: str, folder: Path, options: ReadOptions) -> int:
    """Returns the process's exit status. Whatever `on_step` raises ends the process too."""
    variables = {"TMPDIR": str(folder)}  # JPype leaves a file behind there.
    if sys.platform == "linux":
        variables["LC_ALL"] = "C.UTF-8"  # Else Java cannot start in a folder with accents.
    arguments = converter.__name__, kind, str(folder)
    with running_helper(*arguments, variables=variables, cwd=folder) as process:
        while True:
            options.on_step(_text(folder / STEP) or FIRST_STEP)
            with suppress(subprocess.TimeoutExpired):
                return process.wait(_POLL_SECONDS)


def _text(path: Path) -> str:
    try:
        return path.read_text("utf-8", "replace")
    except OSError:
        return ""
