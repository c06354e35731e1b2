"""Tables as the sheets of one Excel workbook."""

import io
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from vaxgui.exhibits.table import Cell, Table
from vaxgui.files.atomic import write_atomically, writing
from vaxgui.files.text import printable

_LONGEST_NAME = 31
_CONTENTS = "Contents"


def save_workbook(tables: Sequence[Table], path: Path) -> None:
    """Each table starts in A1. Several get a first sheet that lists them with their captions."""
    from openpyxl import Workbook

    book = Workbook()
    contents = book.active
    contents.title = _CONTENTS
    listed = []
    for table in tables:
        sheet = book.create_sheet(_sheet_name(table.key, book.sheetnames))
        _fill(sheet, [column.title for column in table.columns], table.rows)
        listed.append((sheet.title, table.title, table.caption))
    if len(tables) == 1:
        book.remove(contents)
    else:
        _fill(contents, ["Sheet", "Table", "Note"], listed)
        _link(contents)
    content = io.BytesIO()
    # openpyxl passes each sheet through a temporary file.
    with writing(path):
        book.save(content)
    write_atomically(path, content.getvalue())


def _sheet_name(key: str, taken: list[str]) -> str:
    stem = re.sub(r"[^\w -]", "-", key)[:_LONGEST_NAME] or "table"
    name, count = stem, 1
    while name.lower() in map(str.lower, taken):
        count += 1
        name = f"{stem[: _LONGEST_NAME - 4]}-{count}"
    return name


def _fill(sheet: Any, titles: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
    from openpyxl.styles import Font

    for row, cells in enumerate((titles, *rows), 1):
        for column, value in enumerate(cells, 1):
            _put(sheet.cell(row, column), value)
    for column, title in enumerate(titles):
        head = sheet.cell(1, column + 1)
        head.font = Font(name="Calibri", size=11, bold=True)
        texts = [title, *(row[column] for row in rows[:200])]
        longest = max(len(text) for text in texts if isinstance(text, str))
        sheet.column_dimensions[head.column_letter].width = min(max(longest + 3, 13), 70)
    sheet.freeze_panes = "A2"


def _put(cell: Any, value: Cell) -> None:
    if value is None or (not isinstance(value, str) and math.isnan(value)):
        return
    if isinstance(value, str) or math.isinf(value):
        # Left to itself, openpyxl takes “=1+1” for a formula.
        cell.value, cell.data_type = printable(str(value)), "s"
    else:
        # And it writes 16 digits, where a float needs 17.
        cell.value, cell.data_type = repr(float(value)).removesuffix(".0"), "n"


def _link(contents: Any) -> None:
    from openpyxl.worksheet.hyperlink import Hyperlink

    for (cell,) in contents.iter_rows(min_row=2, max_col=1):
        cell.hyperlink = Hyperlink(cell.coordinate, location=f"'{cell.value}'!A1")
        cell.style = "Hyperlink"
