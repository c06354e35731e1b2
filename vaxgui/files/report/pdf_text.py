"""The fonts and paragraph styles of the PDF report. Lengths are in points."""

import unicodedata
from functools import cache
from html import escape
from itertools import groupby

from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont
from reportlab.platypus import Paragraph

from vaxgui.exhibits.palette import LIGHT
from vaxgui.files.fonts import fonts_with, is_lacking, letters_in, own_font
from vaxgui.files.text import printable

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
MUTED, RULE = "#5b6875", "#d9dee5"
CELL_SIZE = 7.5
# The first of these with which the answers fit on their page is used.
ANSWER_SIZES = (8.8, 8.2, 7.6, 7.0)
_LETTERS_SHOWN = 8
# The scripts of South and South-East Asia, whose letters join and change places.
_SHAPED = (range(0x0900, 0x0E00), range(0x0F00, 0x10A0), range(0x1780, 0x1800))


@cache
def load_fonts() -> None:
    for name in (REGULAR, BOLD):
        pdfmetrics.registerFont(TTFont(name, own_font(name)))
    pdfmetrics.registerFontFamily(REGULAR, REGULAR, BOLD)


def letter_warnings(shown: object) -> list[str]:
    """About the letters of a report that the PDF cannot show as they should be."""
    letters = sorted(letters_in(shown))
    faults = {
        "No font on this computer that a PDF can hold has these letters, so they show as boxes": [
            letter for letter in letters if is_lacking(letter) and not _stand_in(letter)
        ],
        "The PDF cannot join these letters or set them from right to left": [
            letter
            for letter in letters
            if unicodedata.bidirectional(letter) in ("R", "AL")
            or any(ord(letter) in script for script in _SHAPED)
        ],
    }
    return [
        f"{fault}: {' '.join(found[:_LETTERS_SHOWN])}{' …' * (len(found) > _LETTERS_SHOWN)}. "
        "Use the report as a web page."
        for fault, found in faults.items()
        if found
    ]


def _stand_in(letter: str) -> str | None:
    """The name of a system font for a letter that our own lacks."""
    if not is_lacking(letter):
        return None
    names = (_registered(font.fname) for font in fonts_with(letter))
    return next(filter(None, names), None)


@cache
def _registered(file: str) -> str | None:
    name = f"system-{len(pdfmetrics.getRegisteredFontNames())}"
    try:
        pdfmetrics.registerFont(TTFont(name, file))
    except (TTFError, OSError):
        # It has PostScript outlines, or its licence forbids embedding.
        return None
    pdfmetrics.registerFontFamily(name, name, name)
    return name


def _style(size: float, **rest: object) -> ParagraphStyle:
    usual = {"fontName": REGULAR, "bulletFontName": REGULAR, "textColor": LIGHT["ink"]}
    return ParagraphStyle(
        "", fontSize=size, allowWidows=False, **{"leading": 1.4 * size} | usual | rest
    )


_HEADING = {"fontName": BOLD, "keepWithNext": True}
_STYLES = {
    "title": _style(20, fontName=BOLD, spaceAfter=2),
    "chapter": _style(13, **_HEADING, textColor=LIGHT["blue"], spaceBefore=16, spaceAfter=6),
    "heading": _style(9, **_HEADING, spaceBefore=10, spaceAfter=3),
    "question": _style(8.5, fontName=BOLD, textColor=LIGHT["blue"], spaceAfter=2),
    "headline": _style(11.5, fontName=BOLD, leading=14.5, spaceAfter=5),
    **{f"answer-{size}": _style(size, spaceAfter=4) for size in ANSWER_SIZES},
    "long-title": _style(13, fontName=BOLD, spaceAfter=2),
    "foot": _style(7.5, textColor=MUTED),
    "body": _style(9, spaceAfter=5),
    "bullet": _style(9, spaceAfter=4, leftIndent=12),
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
    # As part of the style, the bullet would be set again after a page break.
    bullet = "•" if style == "bullet" else None
    return Paragraph(start + _markup(words), _STYLES[style], bullet)


def _markup(words: str) -> str:
    runs = (
        (font, escape("".join(letters), quote=False))
        for font, letters in groupby(printable(words), _stand_in)
    )
    marked = (f'<font name="{font}">{text}</font>' if font else text for font, text in runs)
    return "".join(marked).replace("\n", "<br/>")
