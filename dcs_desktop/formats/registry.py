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
    name: str
    suffixes: tuple[str, ...]
    read: Callable[[bytes, ReadOptions], Contents]
    write: Callable[[Output], bytes] | None = None
    sheets: Callable[[bytes, ReadOptions, list[str]], list[Sheet]] | None = None
    """For a table: its cells, to preview."""
    signature: bytes | None = None
    """What its files begin with. This counts before the name, which is easily wrong."""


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
"""These are drawn with Qt, and so are written by `ui.reports.pictures`."""
_ADVICE = {
    ".mpp": "Microsoft Project's own files cannot be read. In Project, choose File > Save As, "
    "pick XML Format (*.xml), and open that file.",
    ".xls": "Excel's old format cannot be read. Save the workbook as .xlsx, and open that.",
}
_LOCKED_OR_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def _named(path: Path) -> Format | None:
    return next((each for each in FORMATS if path.suffix.lower() in each.suffixes), None)


def format_of(path: Path, data: bytes) -> Format:
    signed = (each for each in FORMATS if each.signature and data.startswith(each.signature))
    if data.startswith(_LOCKED_OR_OLD_OFFICE) or path.suffix.lower() in _ADVICE:
        usual = "It has a password, or is in an old Office format. Save it as .xlsx without one."
        raise FileError(_ADVICE.get(path.suffix.lower(), usual))
    if found := next(signed, None) or _named(path):
        return found
    known = " ".join(suffix for each in FORMATS for suffix in each.suffixes)
    raise FileError(f"Files of this kind cannot be opened. These can: {known}.")


@contextmanager
def naming(path: Path) -> Iterator[None]:
    try:
        yield
    except FileError as error:
        error.file = error.file or str(path)
        raise


def read_file(path: Path, options: ReadOptions | None = None) -> Contents:
    """The project may still be one that cannot be scheduled: translating it tells."""
    options = options or ReadOptions()
    with naming(path):
        data = read_bytes(path)
        return with_capacities(format_of(path, data).read(data, options), options.capacities)


def is_project_file(path: Path) -> bool:
    return path.suffix.lower() == native.SUFFIX


def writer_for(path: Path) -> Callable[[Output], bytes]:
    found = _named(path)
    if found is None or found.write is None:
        known = " ".join([*(each.suffixes[0] for each in FORMATS if each.write), *PICTURES])
        raise FileError(f"Files of this kind cannot be written. These can: {known}.", str(path))
    return found.write


def write_file(path: Path, output: Output) -> None:
    with naming(path):
        write_bytes(path, writer_for(path)(output))
