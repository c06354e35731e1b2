"""The mark on a result that no longer matches the data or the settings."""

from dataclasses import replace
from typing import TypeVar

from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.table import Table

OUT_OF_DATE = "out of date"
Marked = TypeVar("Marked", Plot, Table)


def marked_stale(exhibit: Marked) -> Marked:
    """In the title and the file's name, so that the mark goes wherever the exhibit does."""
    return replace(exhibit, key=f"{exhibit.key}-stale", title=f"{exhibit.title} ({OUT_OF_DATE})")
