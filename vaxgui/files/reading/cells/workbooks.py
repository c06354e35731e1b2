"""Reads the cells of .xlsx and .xls workbooks."""

from __future__ import annotations

import datetime
import io
import re
import warnings
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element, SubElement, fromstring, tostring
from zipfile import ZipFile

from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sheet import Sheet, build_sheet, unreadable
from vaxgui.files.reading.text.numbers import RECOMPUTE, UNCOMPUTED

_FORMULA = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<tag>(?: [^<>]*)?)>\s*<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>\s*)?"
    rb"(?:<(?:\w+:)?v(?: ?/>|>(?P<value>[^<]*)</(?:\w+:)?v>)\s*)?</(?:\w+:)?c>"
)
_ABOUT, _STYLES = "docProps/app.xml", "xl/styles.xml"
_STRICT = re.compile(rb"purl\.oclc\.org/ooxml/(\w+)/")


def read_xlsx(archive: ZipFile, content: bytes, monitor: Monitor) -> list[Sheet]:
    import openpyxl

    changed, notes = _mended(archive)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # About styles, not values.
        load = partial(openpyxl.load_workbook, read_only=True, data_only=True)
        try:
            book = load(io.BytesIO(_rewritten(archive, changed) if changed else content))
        except (TypeError, ValueError, IndexError):  # It refuses styles that spreadsheets accept.
            changed[_STYLES] = _number_formats(changed.get(_STYLES) or archive.read(_STYLES))
            book = load(io.BytesIO(_rewritten(archive, changed)))
        with closing(book):
            sheets = []
            for at, page in enumerate(pages := book.worksheets):
                part = monitor.part(at / len(pages), (at + 1) / len(pages))
                height, hidden = page.max_row or 0, page.sheet_state != "visible"
                page.reset_dimensions()  # Some programs write a size that is too small.
                rows = (
                    ["" if c.value is None else cell_of(c.value, c.number_format) for c in row]
                    for row in page.iter_rows()
                )
                sheet = sheet_of(page.title, rows, height, hidden, part)
                sheets.append(replace(sheet, notes=notes.get(page._worksheet_path, ())))
            return sheets


def _mended(archive: ZipFile) -> tuple[dict[str, bytes], dict[str, tuple[str, ...]]]:
    """The parts that must change for openpyxl to read them rightly, and each sheet's notes.

    Strict Open XML differs only in the names of its namespaces. A program that writes formulas
    without computing them stores no result, or 0 and a flag to recalculate.
    """
    book = archive.read("xl/workbook.xml")
    strict, flagged = _STRICT.search(book), re.search(rb'fullCalcOnLoad="(1|true)"', book)
    # Excel lists the formulas that it has computed, and LibreOffice signs its files.
    maker = archive.read(_ABOUT) if _ABOUT in archive.namelist() else b""
    computed = "xl/calcChain.xml" in archive.namelist() or b"Office/" in maker
    changed = {}
    notes: dict[str, tuple[str, ...]] = {}
    for name in archive.namelist():
        is_sheet = name.startswith("xl/worksheets/")
        if not (is_sheet or (strict and name.endswith((".xml", ".rels")))):
            continue
        part = archive.read(name)
        if strict:
            part = changed[name] = _STRICT.sub(rb"schemas.openxmlformats.org/\1/2006/", part)
        has_formulas = is_sheet and re.search(rb"[<:]f[ >]", part)
        cells = _FORMULA.finditer(part) if has_formulas else iter(())
        # An empty text is a result.
        results = {c["value"] or (b"''" if b't="str"' in c["tag"] else b"") for c in cells}
        if b"0" in results and (flagged or (results <= {b"", b"0"} and not computed)):
            changed[name] = _FORMULA.sub(_marked, part)
        elif b"" in results:
            notes[name] = (f"Some formulas have no saved result and count as gaps. {RECOMPUTE}",)
    return changed, notes


def _number_formats(styles: bytes) -> bytes:
    """Styles with no more than tells dates and percentages from other numbers."""
    root, bare = fromstring(styles), Element("styleSheet")
    bare.extend(root.findall("{*}numFmts"))
    cells = SubElement(bare, "cellXfs")
    for style in root.findall("{*}cellXfs/{*}xf"):
        SubElement(cells, "xf", numFmtId=style.get("numFmtId", "0"))
    return tostring(bare)


def _rewritten(archive: ZipFile, changed: dict[str, bytes]) -> bytes:
    with ZipFile(file := io.BytesIO(), "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, changed.get(name) or archive.read(name))
    return file.getvalue()


def _marked(cell: re.Match[bytes]) -> bytes:
    if cell["value"] not in (None, b"", b"0"):
        return cell[0]
    at, prefix = b"".join(re.findall(rb' r="\w+"', cell["tag"])), cell["prefix"]
    return b'<_c%s t="e"><_v>%s</_v></_c>'.replace(b"_", prefix) % (at, UNCOMPUTED.encode())


def read_xls(content: bytes, monitor: Monitor) -> list[Sheet]:
    import xlrd

    def convert(cell: Any) -> str | float:
        value = cell.value
        if cell.ctype == xlrd.XL_CELL_DATE:
            with suppress(OverflowError, ValueError):  # A number in the format of a date.
                value = xlrd.xldate_as_datetime(value, book.datemode)
        elif cell.ctype == xlrd.XL_CELL_ERROR:
            value = xlrd.error_text_from_code[value]
        elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return cell_of(value, style.format_str if style else "")

    sheets = []
    quiet = io.StringIO()
    with xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, logfile=quiet
    ) as book:
        for at in range(book.nsheets):
            page, part = (
                book.sheet_by_index(at),
                monitor.part(at / book.nsheets, (at + 1) / book.nsheets),
            )
            rows = (list(map(convert, row)) for row in page.get_rows())
            sheets.append(sheet_of(page.name, rows, page.nrows, bool(page.visibility), part))
    return sheets


def sheet_of(
    name: str, rows: Iterable[list[str | float]], height: int, hidden: bool, monitor: Monitor
) -> Sheet:
    """`height` is a guess, for the progress bar."""
    try:
        sheet = build_sheet(name, map(_trimmed, rows), monitor, lambda n: n / max(height, n + 1))
    except InputError as error:
        sheet = unreadable(name, error)
    return replace(sheet, hidden=hidden)


def cell_of(value: object, number_format: str | None) -> str | float:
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
