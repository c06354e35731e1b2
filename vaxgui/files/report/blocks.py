"""The parts that a report is made of. All text is plain."""

from dataclasses import dataclass
from typing import Literal

from vaxgui.exhibits.answers.page import AnswerPage
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.table import Table


@dataclass(frozen=True)
class Text:
    words: str
    style: Literal["body", "heading", "warning", "bullet", "equation"] = "body"
    # Set in bold before the words.
    lead: str = ""


@dataclass(frozen=True)
class Figure:
    number: int
    plot: Plot


@dataclass(frozen=True)
class Listing:
    """A table with its cells rounded for reading."""

    number: int
    title: str
    caption: str
    heads: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    # For each column, whether it holds numbers.
    numeric: tuple[bool, ...]


Block = Text | Figure | Listing


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Report:
    title: str
    byline: str
    description: str
    chapters: tuple[Chapter, ...]
    # It has the first page to itself.
    front: AnswerPage | None = None

    @property
    def plots(self) -> list[Plot]:
        blocks = (block for chapter in self.chapters for block in chapter.blocks)
        figures = [block.plot for block in blocks if isinstance(block, Figure)]
        return [*(self.front.plots if self.front else ()), *figures]


def listing_of(table: Table, number: int, most_rows: int) -> Listing:
    caption = table.caption
    if len(table.rows) > most_rows:
        caption += f" These are the first {most_rows} of {len(table.rows):,} rows."
    columns = table.columns
    return Listing(
        number,
        table.title,
        caption.strip(),
        tuple(column.title for column in columns),
        tuple(
            tuple(column.text(cell) for column, cell in zip(columns, row, strict=True))
            for row in table.rows[:most_rows]
        ),
        tuple(not any(isinstance(row[i], str) for row in table.rows) for i in range(len(columns))),
    )
