"""The report as A4 pages. ReportLab sets the text, and pypdf lays the vector figures into it."""

import io
import threading
from collections.abc import Iterator, Mapping
from typing import Any

from pypdf import PdfReader, PdfWriter
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, KeepTogether, PageTemplate

from vaxgui.exhibits.plot import Plot
from vaxgui.files.figures.options import FigureOptions
from vaxgui.files.report.blocks import Figure, Listing, Report
from vaxgui.files.report.pdf_tables import table_parts
from vaxgui.files.report.pdf_text import MUTED, REGULAR, load_fonts, paragraph
from vaxgui.files.text import printable
from vaxgui.version import __version__

_WIDTH = FigureOptions.size.width * mm
_SIDE, _TOP, _FOOT = (A4[0] - _WIDTH) / 2, 17 * mm, 20 * mm
# ReportLab's fonts are shared by all threads.
_ONE_AT_A_TIME = threading.Lock()


class _Gap(Flowable):
    """Keeps room for a figure, and notes where that room came to lie."""

    def __init__(self, drawing: bytes) -> None:
        super().__init__()
        self.drawing = PdfReader(io.BytesIO(drawing)).pages[0]
        self.width, self.height = _WIDTH, float(self.drawing.mediabox.height)
        self.spaceBefore = 6
        self.page, self.corner = 0, (0.0, 0.0)

    def draw(self) -> None:
        self.page, self.corner = self.canv.getPageNumber() - 1, self.canv.absolutePosition(0, 0)


def typeset(report: Report, drawings: Mapping[Plot, bytes]) -> bytes:
    gaps = {plot: _Gap(drawing) for plot, drawing in drawings.items()}
    text, whole = io.BytesIO(), io.BytesIO()
    with _ONE_AT_A_TIME:
        load_fonts()
        _document(report, text).build(list(_story(report, gaps)))
    writer = PdfWriter(clone_from=text)
    for gap in gaps.values():
        writer.pages[gap.page].merge_translated_page(gap.drawing, *gap.corner)
    for page in writer.pages:
        page.compress_content_streams()
    writer.write(whole)
    return whole.getvalue()


def _document(report: Report, file: io.BytesIO) -> BaseDocTemplate:
    title = " ".join(printable(report.title).split())

    def draw_foot(canvas: Any, _: Any) -> None:
        canvas.setFont(REGULAR, 7.5)
        canvas.setFillColor(MUTED)
        canvas.drawString(_SIDE, 11 * mm, title[:60])
        canvas.drawRightString(_SIDE + _WIDTH, 11 * mm, str(canvas.getPageNumber()))

    def bookmark(part: Flowable) -> None:
        if getattr(part, "is_chapter", False):
            name = part.getPlainText()
            document.canv.bookmarkHorizontalAbsolute(name, document.frame._y + 30)
            document.canv.addOutlineEntry(name, name)

    frame = Frame(_SIDE, _FOOT, _WIDTH, A4[1] - _TOP - _FOOT, 0, 0, 0, 0)
    document = BaseDocTemplate(
        file,
        pagesize=A4,
        pageTemplates=[PageTemplate(frames=[frame], onPageEnd=draw_foot)],
        initialFontName=REGULAR,
        title=title,
        author="",
        subject="",
        creator=f"vaxgui {__version__}",
    )
    document.afterFlowable = bookmark
    return document


def _story(report: Report, gaps: Mapping[Plot, _Gap]) -> Iterator[Flowable]:
    yield paragraph(report.title, "title")
    yield paragraph(report.byline, "caption")
    yield paragraph(report.description, "body")
    for chapter in report.chapters:
        heading = paragraph(chapter.title, "chapter")
        heading.is_chapter = True
        # ReportLab's keepWithNext does not reach into a group, so the heading joins the group.
        above: list[Flowable] = [heading]
        for block in chapter.blocks:
            if isinstance(block, Figure):
                words = block.plot.caption or block.plot.title
                caption = paragraph(words, "caption", f"Figure {block.number}.")
                yield KeepTogether([*above, gaps[block.plot], caption])
            elif isinstance(block, Listing):
                yield from table_parts(block, _WIDTH, above)
            else:
                yield from (*above, paragraph(block.words, block.style, block.lead))
            above = []
