"""Reads numbers as any country writes them, and tells when one reads two ways."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

from vaxgui.files.reading.cells.sheet import StoredNumber
from vaxgui.files.reading.text.words import MISSING, folded

_FOOTNOTE = re.compile(
    r"""(?: [*†‡§¶#⁰¹²³⁴-⁹ᵃ-ᶻ⁽⁾ª]+
          | \[[^\[\]]{1,24}\]                                 # [a], [note 3], [80-90]
          | \((?:[a-zA-Z]{1,4}\.?|\d|\*+|prov\w*\.?|note\ ?\d+)\)
          | \([\d.,%]+\ ?(?:[-–;]|to|,\ )\ ?[\d.,%]+\)         # An interval.
          | (?:±|\+/-)\ ?[\d.,]+ | \((?:±|\+/-)\ ?[\d.,%]+\)     # A margin of error.
          | (?<=[\d%:]\s)(?:[bcdefnprsuz]{1,3}|[EPRF]|[a-z]\))  # Statistical offices' flags.
        )$""",
    re.VERBOSE,
)
_SIGNS = str.maketrans("−’`´٬٫·٪", "-''''..%")


def _pattern(decimal: str, other: str) -> re.Pattern[str]:
    # Groups of three, or of two before the last as in India, with one separator throughout.
    grouped = rf"(?!0)\d{{1,3}}([{other}' ])(?:(?:\d{{3}}\2)*|(?:\d{{2}}\2)*)\d{{3}}"
    return re.compile(rf"([-+]?(?:{grouped}|\d*))(?:[{decimal}](\d*))?([eE][-+]?\d{{1,3}})?")


_MULTIPLES = {"k": "e3", "K": "e3", "M": "e6"}
_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_CENSORED = re.compile(r"[<>≤≥]=?\s*\d[\d.,]*\s*%?")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/?[ADV]|[A-ZÀ-Ü¡¿/0]+[!?])")


def without_footnotes(text: str) -> str:
    for _ in range(3):
        text = _FOOTNOTE.sub("", text).rstrip()
    return text


def readings(text: str) -> dict[str, Decimal]:
    """The text's value under each decimal mark that gives it one."""
    if len(text) > 60:
        return {}
    if isinstance(text, StoredNumber):
        return dict.fromkeys(_PATTERNS, Decimal(text))
    bare = unicodedata.normalize("NFKC", without_footnotes(text).translate(_SIGNS))
    bare = bare.removeprefix("'").removesuffix("%").removeprefix("%").strip()
    if bare[-1:] in _MULTIPLES:
        bare = bare[:-1] + _MULTIPLES[bare[-1]]
    found = {}
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(bare):
            whole, separator, fraction, exponent = match.groups("")
            if whole.strip("+-") or fraction:
                found[mark] = Decimal(f"{whole.replace(separator, '')}.{fraction}{exponent}")
    return found


def is_number(text: str) -> bool:
    return bool(readings(text))


def has_percent_sign(text: str) -> bool:
    return any(sign in without_footnotes(text) for sign in "%％٪")


def is_gap(text: str) -> bool:
    """Whether the text is a usual way to say that there is no value."""
    if len(text) > 40:
        return False
    bare = without_footnotes(text)
    if not bare:  # A number in brackets is not a footnote's mark, as there is nothing to mark.
        return not re.search(r"[(\[]\d", text)
    return not folded(bare).strip("#% ") or MISSING.make_up(bare) or is_withheld(bare)


def is_withheld(text: str) -> bool:
    """A bound such as “<5”, or a formula's error: a gap that the user should hear of."""
    return bool(_CENSORED.fullmatch(text) or _SPREADSHEET_ERROR.fullmatch(text))


def decimal_marks(texts: Iterable[str]) -> dict[str, list[str]]:
    """The texts that read under one decimal mark only, by that mark."""
    shown: dict[str, list[str]] = {}
    for text in texts:
        if len(found := readings(text)) == 1:
            shown.setdefault(next(iter(found)), []).append(text)
    return shown


def rough_values(texts: Iterable[str]) -> list[float]:
    """The smaller reading of each number: enough to tell a percentage from a count."""
    return [float(min(found.values())) for found in map(readings, texts) if found]
