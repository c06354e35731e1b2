"""Reads the cells of .xlsx and .xls workbooks."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any

from vaxgui.core.common.progress import Cancelled, Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sheet import Sheet, build_sheet, check_bytes, check_size

# A formula cell without a value, unless its result is the empty text.
_UNCOMPUTED = re.compile(rb'(?<!t="str")><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_xlsx(content: bytes, monitor: Monitor) -> tuple[list[Sheet], list[str]]:
    """The sheets, and notes for the user."""
    import openpyxl

    with _damage_reported(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_bytes(sum(part.file_size for part in archive.infolist()), "Unpacked, the workbook")
        names = archive.namelist()
        if "xl/workbook.xml" not in names:
            raise InputError(
                "This is an archive or another kind of document than an .xlsx workbook. "
                "Unpack it, or save the table as CSV or .xlsx."
            )
        parts = (archive.read(name) for name in names if name.startswith("xl/worksheets/"))
        notes = []
        if any(_UNCOMPUTED.search(part) for part in parts):
            notes.append(
                "Some formulas have no saved result and count as gaps. "
                "Open and save the workbook in a spreadsheet to compute them."
            )
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles, not values.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            with closing(book):
                pages = book.worksheets
                return [
                    _xlsx_sheet(page, monitor.part(i / len(pages), (i + 1) / len(pages)))
                    for i, page in enumerate(pages)
                ], notes


def read_xls(content: bytes, monitor: Monitor) -> list[Sheet]:
    import xlrd

    with _damage_reported():
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO()
        )
        with book:
            return [
                _xls_sheet(book, i, monitor.part(i / book.nsheets, (i + 1) / book.nsheets))
                for i in range(book.nsheets)
            ]


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (InputError, Cancelled, MemoryError):
        raise
    except Exception as error:  # The libraries raise whatever their parsers run into.
        raise InputError(
            f"The workbook is damaged or protected by a password ({error})."
        ) from error


def _xlsx_sheet(page: Any, monitor: Monitor) -> Sheet:
    height = page.max_row or 0
    check_size(height, 1)
    page.reset_dimensions()  # Some programs write a size that is too small.
    rows = (
        ["" if cell.value is None else _cell(cell.value, cell.number_format) for cell in row]
        for row in page.iter_rows()
    )
    sheet = build_sheet(page.title, map(_trimmed, rows), monitor, lambda n: n / max(height, n + 1))
    return replace(sheet, hidden=page.sheet_state != "visible")


def _xls_sheet(book: Any, index: int, monitor: Monitor) -> Sheet:
    import xlrd

    def convert(cell: Any) -> str | float:
        value = cell.value
        if cell.ctype == xlrd.XL_CELL_DATE:
            value = xlrd.xldate_as_datetime(value, book.datemode)
        elif cell.ctype == xlrd.XL_CELL_ERROR:
            value = xlrd.error_text_from_code[value]
        elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _cell(value, style.format_str if style else "")

    page = book.sheet_by_index(index)
    rows = (_trimmed([convert(cell) for cell in row]) for row in page.get_rows())
    sheet = build_sheet(page.name, rows, monitor, lambda n: n / page.nrows)
    return replace(sheet, hidden=bool(page.visibility))


def _cell(value: object, number_format: str | None) -> str | float:
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format or ""):
        shown = f"{value * 100:.15g}"
        # A fourth decimal keeps 1.234% from reading as a thousands separator.
        return shown + ("0%" if re.search(r"\.\d{3}$", shown) else "%")
    return value


def _trimmed(row: list[str | float]) -> list[str | float]:
    while row and row[-1] == "":
        row.pop()
    return row
