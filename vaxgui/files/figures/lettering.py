"""Fonts, and fitting text to a width. Lengths are in points."""

from bisect import bisect
from functools import lru_cache

import matplotlib
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from vaxgui.files.fonts import FAMILY, fonts_with, is_lacking, letters_in
from vaxgui.files.text import printable


def font_families(shown: object) -> list[str]:
    """Our own font, and a system font for each letter in `shown` that it lacks."""
    lacking = sorted(filter(is_lacking, letters_in(shown)))
    found = (next(fonts_with(letter), None) for letter in lacking)
    return list(dict.fromkeys([FAMILY, *(font.name for font in found if font)]))


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    families = tuple(matplotlib.rcParams["font.family"])
    return size * max(_line_width(line, families, bold) for line in text.split("\n"))


def text_height(text: str, size: float) -> float:
    return 1.2 * size * len(text.splitlines())


@lru_cache(maxsize=4096)
def _line_width(line: str, families: tuple[str, ...], bold: bool) -> float:
    font = FontProperties(family=list(families), size=1, weight="bold" if bold else "normal")
    return text_to_path.get_text_width_height_descent(line, font, ismath=False)[0] if line else 0.0


def wrapped(
    text: str, width: float, size: float, *, bold: bool = False, most_lines: int = 3
) -> str:
    """On a few lines, and cut short if those do not hold it."""

    def fits(line: str) -> bool:
        return text_width(line, size, bold=bold) <= width

    lines: list[str] = []
    rest = " ".join(printable(text[:1000]).split())
    while rest and not fits(rest):
        end = bisect(range(2, len(rest)), False, key=lambda length: not fits(rest[:length])) + 1
        if len(lines) == most_lines - 1:
            return "\n".join([*lines, f"{rest[: end - 1]}…"])
        if (space := rest.rfind(" ", 0, end + 1)) > 0:
            end = space
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return "\n".join([*lines, rest])
