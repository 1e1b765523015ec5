"""XLSX and ODS workbooks."""

from __future__ import annotations

import io
from datetime import date, time, timedelta
from fractions import Fraction
from typing import Any

from dcs_desktop.formats.base import Contents, FileError, Output, ReadOptions
from dcs_desktop.formats.tables.daily_loads import load_table
from dcs_desktop.formats.tables.detection import LOAD_SHEET
from dcs_desktop.formats.tables.reading import read_sheets
from dcs_desktop.formats.tables.sheet import Sheet
from dcs_desktop.formats.tables.writing import Rows, schedule_tables
from dcs_desktop.formats.tables.zip_limits import refuse_if_huge

_LONGEST_TEXT = 32_767
_WIDEST_COLUMN = 50
_FIRST_DATE = date(1900, 3, 1)
"""Spreadsheets disagree about the dates before this one, so those are written as text."""


def sheets(data: bytes, options: ReadOptions, notes: list[str]) -> list[Sheet]:
    """The cells of each worksheet, as text. Refuses a workbook that is damaged or too large."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    refuse_if_huge(data)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        cells = [book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the library's Rust is no Exception.
        raise FileError(f"It is damaged, or it is no XLSX or ODS workbook ({error}).") from None
    return [
        Sheet([list(map(_text, row)) for row in rows], name, ".", typed=True)
        for name, rows in zip(names, cells, strict=True)
    ]


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.replace("\r\n", "\n")
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute)
    return f"{round(cell.total_seconds() / 60)}min" if isinstance(cell, timedelta) else str(cell)


def read(data: bytes, options: ReadOptions) -> Contents:
    """Reads a project from the tables in a workbook."""
    return read_sheets(sheets(data, options, []), options)


def write(output: Output) -> bytes:
    """The schedule as an XLSX workbook: a sheet for each table, and one for the resource loads."""
    import xlsxwriter

    tables = schedule_tables(output.schedule)
    if output.schedule.project.resources:
        tables[LOAD_SHEET] = load_table(output.schedule)
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        for title, rows in tables.items():
            _write_sheet(book, title, rows)
    return stream.getvalue()


def _write_sheet(book: Any, title: str, rows: Rows) -> None:
    sheet = book.add_worksheet(title)
    heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E6F1F9"})
    day, text = book.add_format({"num_format": "yyyy-mm-dd"}), book.add_format({"num_format": "@"})
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, Fraction):
                sheet.write_number(row, column, float(cell))
            elif isinstance(cell, date) and cell < _FIRST_DATE:
                sheet.write_string(row, column, cell.isoformat(), text)
            elif isinstance(cell, date):
                sheet.write_datetime(row, column, cell, day)
            elif cell and len(cell) > _LONGEST_TEXT:
                raise FileError(f"Row {row + 1} has more text than a cell can hold. Export CSV.")
            elif cell:
                sheet.write_string(row, column, cell, text if row else heading)
    for column, sample in enumerate(zip(*rows[:500], strict=True)):
        longest = max(len(c) if isinstance(c, str) else 10 * isinstance(c, date) for c in sample)
        sheet.set_column(column, column, min(_WIDEST_COLUMN, longest + 3))
    sheet.freeze_panes(1, 0)
    sheet.set_landscape()
    sheet.repeat_rows(0)
