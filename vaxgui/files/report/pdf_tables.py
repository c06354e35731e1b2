"""Tables in the PDF report. Lengths are in points."""

from collections.abc import Iterator

from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import CondPageBreak, Flowable, KeepTogether, Spacer, Table

from vaxgui.exhibits.palette import LIGHT
from vaxgui.files.report.blocks import Listing
from vaxgui.files.report.pdf_text import BOLD, CELL_SIZE, REGULAR, RULE, paragraph

_PADDING = 5
# A column of text is not wrapped to less than this.
_NARROWEST_TEXT = 105
_LONGEST_CELL = 600
_ROWS_KEPT_TOGETHER = 25
_RULES = [
    ("FONTNAME", (0, 0), (-1, -1), REGULAR),
    ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
    ("VALIGN", (0, 1), (-1, -1), "TOP"),
    ("LINEBELOW", (0, 0), (-1, 0), 0.8, LIGHT["ink"]),
    ("LINEBELOW", (0, 1), (-1, -1), 0.3, RULE),
    *((f"{side}PADDING", (0, 0), (-1, -1), _PADDING) for side in ("LEFT", "RIGHT")),
    *((f"{side}PADDING", (0, 0), (-1, -1), 1.5) for side in ("TOP", "BOTTOM")),
]


def table_parts(listing: Listing, room: float, above: list[Flowable]) -> Iterator[Flowable]:
    """A table that is too wide goes on below itself, with its first column repeated.

    What is `above` stays on the page where the table starts.
    """
    needs = [_widths(listing, column) for column in range(len(listing.heads))]
    groups = [[0]]
    for column in range(1, len(needs)):
        if sum(needs[other][0] for other in (*groups[-1], column)) > room:
            groups.append([0])
        groups[-1].append(column)
    for group in groups:
        title = f"Table {listing.number}. {listing.title}"
        heading = paragraph(title if group is groups[0] else f"{title} (continued)", "heading")
        widths = _shared([needs[column] for column in group], room)
        table = Table(_cells(listing, group), widths, style=_RULES, repeatRows=1, hAlign="LEFT")
        parts = [*above, heading, table] if group is groups[0] else [heading, table]
        if group is groups[-1]:
            parts.append(paragraph(listing.caption, "caption") if listing.caption else Spacer(0, 8))
        if len(listing.rows) <= _ROWS_KEPT_TOGETHER:
            yield KeepTogether(parts)
        else:
            heading.keepWithNext = False
            yield from (CondPageBreak(150), *parts)


def _cells(listing: Listing, columns: list[int]) -> list[list[Flowable]]:
    styles = {i: "number-cell" if listing.numeric[i] else "text-cell" for i in columns}
    return [
        [paragraph("", styles[i], _short(listing.heads[i])) for i in columns],
        *([paragraph(_short(row[i]), styles[i]) for i in columns] for row in listing.rows),
    ]


def _short(text: str) -> str:
    """A row must fit on a page."""
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_CELL else f"{line[:_LONGEST_CELL]}…"


def _widths(listing: Listing, column: int) -> tuple[float, float]:
    """The least that a column needs, and what it takes if nothing is wrapped."""
    head = listing.heads[column]
    cells = max((stringWidth(row[column], REGULAR, CELL_SIZE) for row in listing.rows), default=0)
    word = max((stringWidth(word, BOLD, CELL_SIZE) for word in head.split()), default=0)
    margin = 2 * _PADDING + 1
    least = min(max(cells, word), _NARROWEST_TEXT)
    return least + margin, max(cells, stringWidth(head, BOLD, CELL_SIZE)) + margin


def _shared(needs: list[tuple[float, float]], room: float) -> list[float]:
    """Spare room goes first to the columns that want least of it."""
    widths = [least for least, _ in needs]
    wishes = sorted((most - least, column) for column, (least, most) in enumerate(needs))
    for served, (wish, column) in enumerate(wishes):
        widths[column] += min(wish, (room - sum(widths)) / (len(wishes) - served))
    return widths
