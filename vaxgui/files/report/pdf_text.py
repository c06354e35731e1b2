"""The fonts and paragraph styles of the PDF report. Lengths are in points."""

from functools import cache
from html import escape
from pathlib import Path

import matplotlib
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

from vaxgui.exhibits.palette import LIGHT
from vaxgui.files.text import printable

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
MUTED = "#5b6875"
CELL_SIZE = 7.5


@cache
def load_fonts() -> None:
    """The figures' font, which comes with matplotlib and has Greek letters and subscripts."""
    for name in (REGULAR, BOLD):
        file = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / f"{name}.ttf"
        pdfmetrics.registerFont(TTFont(name, str(file)))
    pdfmetrics.registerFontFamily(REGULAR, REGULAR, BOLD)


def _style(size: float, **rest: object) -> ParagraphStyle:
    usual = {"fontName": REGULAR, "bulletFontName": REGULAR, "textColor": LIGHT["ink"]}
    return ParagraphStyle("", fontSize=size, leading=1.4 * size, **usual | rest)


_HEADING = {"fontName": BOLD, "keepWithNext": True}
_STYLES = {
    "title": _style(20, fontName=BOLD, spaceAfter=2),
    "chapter": _style(13, **_HEADING, textColor=LIGHT["blue"], spaceBefore=16, spaceAfter=6),
    "heading": _style(9, **_HEADING, spaceBefore=10, spaceAfter=3),
    "body": _style(9, spaceAfter=5),
    "bullet": _style(9, spaceAfter=4, leftIndent=12, bulletText="•"),
    "equation": _style(9, spaceAfter=3, leftIndent=16),
    "warning": _style(
        8.5, backColor="#fdf2d5", borderPadding=4, leftIndent=4, rightIndent=4, spaceBefore=10,
        spaceAfter=11,
    ),
    "caption": _style(8, textColor=MUTED, spaceBefore=3, spaceAfter=10),
    "text-cell": _style(CELL_SIZE),
    "number-cell": _style(CELL_SIZE, alignment=2),
}  # fmt: skip


def paragraph(words: str, style: str, lead: str = "") -> Paragraph:
    start = f"<b>{_markup(lead)}</b> " if lead else ""
    return Paragraph(start + _markup(words), _STYLES[style])


def _markup(words: str) -> str:
    return escape(printable(words), quote=False).replace("\n", "<br/>")
