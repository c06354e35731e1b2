"""The data table as vaxgui exports it, which says more than the general reader can see."""

from collections.abc import Iterator

from vaxgui.exhibits.data import DATA_HEADINGS
from vaxgui.files.reading.layout.table import SheetTable
from vaxgui.files.reading.text.words import folded
from vaxgui.files.reading.yearly.series import Series


def is_own_export(table: SheetTable) -> bool:
    names = tuple(map(table.header.name, range(min(len(table.header.levels), len(DATA_HEADINGS)))))
    return names == DATA_HEADINGS


def marked_rows(series: Series) -> Iterator[tuple[int, str, str]]:
    """Each year of an exported table, blank or not, the series left out, and its disruption."""
    table = series.task.table
    marks = {folded(labels.name): labels for labels in table.labels}
    for row in series.rows if is_own_export(table) or "disruption" in marks else ():
        texts = {name: labels.texts[labels.index[row]] for name, labels in marks.items()}
        if (year := "".join(table.sheet.decode(table.dates[row]))).isdecimal():
            yield int(year), texts.get("left out", ""), texts.get("disruption", "")
