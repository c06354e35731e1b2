"""The font of figures and reports, and the system's fonts for the letters that it lacks."""

import unicodedata
from collections.abc import Iterator
from dataclasses import is_dataclass
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.font_manager import FontEntry, fontManager, get_font

# It comes with matplotlib, and has Greek and Cyrillic letters and subscripts.
FAMILY = "DejaVu Sans"
_OWN_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
# Plain faces that each cover a script. Any other font is tried after them.
_PREFERRED = (
    "Microsoft YaHei",
    "Malgun Gothic",
    "Nirmala UI",
    "Leelawadee UI",
    "Arial Unicode MS",
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
)


def own_font(name: str = "DejaVuSans") -> str:
    return str(_OWN_FOLDER / f"{name}.ttf")


def letters_in(value: object) -> set[str]:
    """Those of all the text in a plot, a report or the like."""
    if isinstance(value, str):
        return set(value)
    if is_dataclass(value):
        value = tuple(vars(value).values())
    return set().union(*map(letters_in, value)) if isinstance(value, tuple | list) else set()


def is_lacking(letter: str) -> bool:
    """Whether it leaves a mark on the page, and our own font does not have it."""
    return not (
        letter.isascii()
        or unicodedata.category(letter) in ("Cc", "Cf", "Cs", "Cn", "Zl", "Zp")
        or ord(letter) in _codes(own_font())
    )


def fonts_with(letter: str) -> Iterator[FontEntry]:
    """The system's fonts that have this letter, the most suitable first."""
    return (font for font in _system_fonts() if ord(letter) in _codes(font.fname))


@cache
def _system_fonts() -> list[FontEntry]:
    def order(font: FontEntry) -> tuple[int, bool, bool, str]:
        rank = _PREFERRED.index(font.name) if font.name in _PREFERRED else len(_PREFERRED)
        return rank, font.weight not in (400, "normal"), "Sans" not in font.name, font.fname

    # A font of last resort claims every letter, and draws a box for each.
    upright = (
        font
        for font in fontManager.ttflist
        if font.style == "normal"
        and Path(font.fname).parent != _OWN_FOLDER
        and "lastresort" not in font.name.replace(" ", "").lower()
    )
    return sorted(upright, key=order)


@cache
def _codes(file: str) -> frozenset[int]:
    try:
        return frozenset(get_font(file).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()
