"""The report as A4 pages. ReportLab sets the text, and pypdf lays the vector figures into it."""

import io
import threading
from collections.abc import Iterator, Mapping
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.generic import DictionaryObject, NameObject
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    KeepTogether,
    PageBreak,
    PageTemplate,
    Table,
)

from vaxgui.exhibits.answers.page import AnswerPage
from vaxgui.exhibits.plot import Plot
from vaxgui.files.figures.options import FigureOptions
from vaxgui.files.report import BESIDE_AN_ANSWER
from vaxgui.files.report.blocks import Figure, Listing, Report
from vaxgui.files.report.pdf_tables import table_parts
from vaxgui.files.report.pdf_text import ANSWER_SIZES, MUTED, REGULAR, RULE, load_fonts, paragraph
from vaxgui.files.text import printable
from vaxgui.version import __version__

_WIDTH = FigureOptions.size.width * mm
_CHART = BESIDE_AN_ANSWER.width * mm
_SIDE, _TOP, _FOOT = (A4[0] - _WIDTH) / 2, 17 * mm, 20 * mm
_HEIGHT = A4[1] - _TOP - _FOOT
_LONG_TITLE = 36
# ReportLab's fonts are shared by all threads.
_ONE_AT_A_TIME = threading.Lock()


class _Drawing(Flowable):
    """Calls a figure by name. `typeset` then gives the page the figure of that name."""

    def __init__(self, drawing: bytes, number: int) -> None:
        super().__init__()
        self._source, self.name = PdfReader(io.BytesIO(drawing)).pages[0], f"/Figure{number}"
        self.width, self.height = map(float, self._source.mediabox.upper_right)
        self.spaceBefore, self.page = 6, 0

    def draw(self) -> None:
        self.page = self.canv.getPageNumber() - 1
        self.canv.addLiteral(f"{self.name} Do")

    def add_to(self, writer: PdfWriter) -> None:
        """As a form, which spares parsing what it draws."""
        form: Any = self._source["/Contents"].get_object()
        form[NameObject("/Subtype")] = NameObject("/Form")
        form[NameObject("/BBox")] = self._source.mediabox
        form[NameObject("/Resources")] = self._source["/Resources"]
        resources: Any = writer.pages[self.page]["/Resources"]
        forms = resources.setdefault(NameObject("/XObject"), DictionaryObject())
        forms[NameObject(self.name)] = form.clone(writer).indirect_reference


def typeset(report: Report, files: Mapping[Plot, bytes]) -> bytes:
    drawings = {plot: _Drawing(file, number) for number, (plot, file) in enumerate(files.items())}
    text, whole = io.BytesIO(), io.BytesIO()
    with _ONE_AT_A_TIME:
        load_fonts()
        _document(report, text).build(list(_story(report, drawings)))
    writer = PdfWriter(clone_from=text)
    for drawing in drawings.values():
        drawing.add_to(writer)
    # Every figure carries the same font.
    writer.compress_identical_objects()
    writer.write(whole)
    return whole.getvalue()


def _document(report: Report, file: io.BytesIO) -> BaseDocTemplate:
    title = " ".join(printable(report.title).split())

    def draw_foot(canvas: Any, _: Any) -> None:
        canvas.setFont(REGULAR, 7.5)
        canvas.setFillColor(MUTED)
        name = paragraph(title[:60], "foot")
        name.wrapOn(canvas, _WIDTH - 10 * mm, _FOOT)
        name.drawOn(canvas, _SIDE, 10 * mm)
        canvas.drawRightString(_SIDE + _WIDTH, 11 * mm, str(canvas.getPageNumber()))

    def bookmark(part: Flowable) -> None:
        if getattr(part, "is_chapter", False):
            name = part.getPlainText()
            document.canv.bookmarkHorizontalAbsolute(name, document.frame._y + 30)
            document.canv.addOutlineEntry(name, name)

    frame = Frame(_SIDE, _FOOT, _WIDTH, _HEIGHT, 0, 0, 0, 0)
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


def _front(page: AnswerPage, drawings: Mapping[Plot, _Drawing], size: float) -> Iterator[Flowable]:
    rules = [
        ("LINEABOVE", (0, 0), (-1, 0), 0.5, RULE),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("FONTNAME", (0, 0), (-1, -1), REGULAR),
        *((f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", (0, 0), (-1, -1), 9) for side in ("TOP", "BOTTOM")),
        ("RIGHTPADDING", (0, 0), (0, 0), 10),
    ]
    for answer in page.answers:
        words = [paragraph(answer.question, "question"), paragraph(answer.headline, "headline")]
        words += (paragraph(text, f"answer-{size}") for text in answer.paragraphs)
        chart = drawings[answer.plot] if answer.plot else ""
        yield Table([[words, chart]], (_WIDTH - _CHART, _CHART), style=rules)
    yield paragraph(page.caveat, "warning", "Bear in mind:")


def _opening(report: Report, drawings: Mapping[Plot, _Drawing]) -> list[Flowable]:
    title = paragraph(report.title, "long-title" if len(report.title) > _LONG_TITLE else "title")
    head = [title, paragraph(report.byline, "caption")]
    if not report.front:
        return head
    for size in ANSWER_SIZES:
        parts = [*head, *_front(report.front, drawings, size)]
        heights = (
            part.wrap(_WIDTH, _HEIGHT)[1] + part.getSpaceBefore() + part.getSpaceAfter()
            for part in parts
        )
        if sum(heights) <= _HEIGHT:
            break
    return [*parts, PageBreak()]


def _story(report: Report, drawings: Mapping[Plot, _Drawing]) -> Iterator[Flowable]:
    yield from _opening(report, drawings)
    if report.description:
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
                yield KeepTogether([*above, drawings[block.plot], caption])
            elif isinstance(block, Listing):
                yield from table_parts(block, _WIDTH, above)
            else:
                yield from (*above, paragraph(block.words, block.style, block.lead))
            above = []
