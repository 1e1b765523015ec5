"""Every format, and reading and writing by a file's name."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from dcs_desktop.formats import ganttproject, msproject, native, primavera
from dcs_desktop.formats.base import Contents, FileError, Output, ReadOptions
from dcs_desktop.formats.benchmark import patterson, psplib
from dcs_desktop.formats.files import read_bytes, write_bytes
from dcs_desktop.formats.importing.verify import with_capacities
from dcs_desktop.formats.tables import csv, workbook
from dcs_desktop.formats.tables.sheet import Sheet


@dataclass(frozen=True)
class Format:
    """A file format: how its files are recognised, read and, if they can be, written."""

    name: str
    suffixes: tuple[str, ...]
    read: Callable[[bytes, ReadOptions], Contents]
    write: Callable[[Output], bytes] | None = None
    sheets: Callable[[bytes, ReadOptions, list[str]], list[Sheet]] | None = None
    """For a table format: reads a file's cells, for a preview."""
    signature: bytes | None = None
    """The bytes that its files begin with. They outrank the suffix, which is easily wrong."""


FORMATS = (
    Format("DCS Desktop project", (native.SUFFIX,), native.read, native.write),
    Format("CSV table", (".csv", ".tsv", ".tab", ".txt"), csv.read, csv.write, csv.sheets),
    Format("Excel workbook", (".xlsx",), workbook.read, workbook.write, workbook.sheets, b"PK\3\4"),
    Format("Other workbook", (".ods", ".xlsm"), workbook.read, None, workbook.sheets),
    Format("Microsoft Project XML", (".xml",), msproject.read, msproject.write),
    Format("Primavera P6 export", (".xer",), primavera.read, signature=b"ERMHDR"),
    Format("GanttProject file", (".gan",), ganttproject.read),
    Format("PSPLIB instance", (".sm",), psplib.read),
    Format("Patterson instance", (".rcp",), patterson.read),
)
PICTURES = (".pdf", ".png", ".svg")
"""The suffixes of pictures, which need Qt and so are written by `ui.reports.pictures`."""
_ADVICE = {
    ".mpp": "Microsoft Project's own files cannot be read. In Project, choose File > Save As, "
    "pick XML Format (*.xml), and open that file.",
    ".xls": "Excel's old format cannot be read. Save the workbook as .xlsx, and open that.",
}
_LOCKED_OR_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def _named(path: Path) -> Format | None:
    """The format that the path's suffix names, if any."""
    return next((each for each in FORMATS if path.suffix.lower() in each.suffixes), None)


def format_of(path: Path, data: bytes) -> Format:
    """A file's format, by its signature or else its suffix. Raises `FileError` if unsupported."""
    signed = (each for each in FORMATS if each.signature and data.startswith(each.signature))
    if data.startswith(_LOCKED_OR_OLD_OFFICE) or path.suffix.lower() in _ADVICE:
        usual = "It has a password, or is in an old Office format. Save it as .xlsx without one."
        raise FileError(_ADVICE.get(path.suffix.lower(), usual))
    if found := next(signed, None) or _named(path):
        return found
    known = " ".join(suffix for each in FORMATS for suffix in each.suffixes)
    raise FileError(f"Files of this kind cannot be opened. These can: {known}.")


@contextmanager
def errors_naming(path: Path) -> Iterator[None]:
    """Gives `path` as the file of any `FileError` raised within that names none."""
    try:
        yield
    except FileError as error:
        error.file = error.file or str(path)
        raise


def read_file(path: Path, options: ReadOptions | None = None) -> Contents:
    """Reads a file of any supported format, or raises `FileError`.

    The project may still be one that cannot be scheduled: `to_problem` finds that out.
    """
    options = options or ReadOptions()
    with errors_naming(path):
        data = read_bytes(path)
        return with_capacities(format_of(path, data).read(data, options), options.capacities)


def is_project_file(path: Path) -> bool:
    """Whether the path has the suffix of our own project files."""
    return path.suffix.lower() == native.SUFFIX


def writer_for(path: Path) -> Callable[[Output], bytes]:
    """The writer of the format that the path's suffix names. Raises `FileError` if none."""
    found = _named(path)
    if found is None or found.write is None:
        known = " ".join([*(each.suffixes[0] for each in FORMATS if each.write), *PICTURES])
        raise FileError(f"Files of this kind cannot be written. These can: {known}.", str(path))
    return found.write


def write_file(path: Path, output: Output) -> None:
    """Writes `output` atomically, in the format that the path's suffix names."""
    with errors_naming(path):
        write_bytes(path, writer_for(path)(output))
