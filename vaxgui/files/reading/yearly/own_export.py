"""The data table as vaxgui exports it, which says more than the general reader can see."""

from collections.abc import Iterator

from vaxgui.core.data.observations import SERIES
from vaxgui.exhibits.data import DATA_HEADINGS
from vaxgui.files.reading.layout.table import SheetTable


def is_own_export(table: SheetTable) -> bool:
    return [tuple(table.sheet.row(at)) for at in table.header.rows] == [DATA_HEADINGS]


def marked_rows(table: SheetTable) -> Iterator[tuple[int, list[str]]]:
    """Each year of an exported table, blank or not, and the series that it leaves out."""
    for row in table.rows if is_own_export(table) else ():
        year, *_, left_out = table.sheet.row(row)
        if year.isdecimal():
            yield int(year), [name for name in SERIES if name in left_out]
