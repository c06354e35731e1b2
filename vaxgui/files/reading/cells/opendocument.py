"""Reads the cells of an OpenDocument spreadsheet (.ods), row by row."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import repeat
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from vaxgui.core.common.progress import Monitor
from vaxgui.files.reading.cells.sheet import MAX_COLUMNS, Sheet
from vaxgui.files.reading.cells.workbooks import cell_of, sheet_of
from vaxgui.files.reading.text.numbers import UNCOMPUTED

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_Events = Iterator[tuple[str, Element]]


def read_ods(archive: ZipFile, monitor: Monitor) -> list[Sheet]:
    sheets, hiding = [], set()
    size = archive.getinfo("content.xml").file_size
    with archive.open("content.xml") as file:
        events = iterparse(file, ("start", "end"))
        for event, element in events:
            if event == "end" and element.tag == f"{_STYLE}style":
                if any(part.get(f"{_TABLE}display") == "false" for part in element):
                    hiding.add(element.get(f"{_STYLE}name"))
            elif event == "start" and element.tag == f"{_TABLE}table":
                name = element.get(f"{_TABLE}name", "")
                # A copy of another file's sheet, kept for a link, is named 'file'#sheet.
                hidden = element.get(f"{_TABLE}style-name") in hiding or "'#" in name
                part = monitor.part(file.tell() / size, file.tell() / size)
                sheets.append(sheet_of(name, _rows(events, element), 0, hidden, part))
    return sheets


def _rows(events: _Events, table: Element) -> Iterator[list[str | float]]:
    """Spreadsheets pad a sheet with a million repeats of an empty row, which are not made."""
    empty = 0
    for event, element in events:
        if element is table:
            return
        if event == "end" and element.tag == f"{_TABLE}table-row":
            times = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if row := _row(element):
                yield from repeat([], empty)
                yield from repeat(row, times)
            empty = 0 if row else empty + times
            element.clear()


def _row(element: Element) -> list[str | float]:
    row: list[str | float] = []
    empty = 0
    for cell in element:
        times = min(int(cell.get(f"{_TABLE}number-columns-repeated", 1)), MAX_COLUMNS + 1)
        if (value := _cell(cell)) != "" and len(row) <= MAX_COLUMNS:
            row += [*repeat("", min(empty, MAX_COLUMNS)), *repeat(value, times)]
        empty = 0 if value != "" else empty + times
    return row


def _cell(cell: Element) -> str | float:
    kind, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
    lines = cell.findall(f"{_TEXT}p")
    if cell.get(f"{_TABLE}formula") and not lines and kind != "string" and not float(value or 0):
        return UNCOMPUTED
    text = " ".join(map(_text, lines))
    # A formula's error is stored as the number 0, and shown as what it is.
    if value and kind != "string" and not text.startswith(("#", "Err:")):
        return cell_of(float(value), "%" if kind == "percentage" else "")
    return (
        cell.get(f"{_OFFICE}date-value", "")[:10] or text or cell.get(f"{_OFFICE}string-value", "")
    )


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
