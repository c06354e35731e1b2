"""Reads numbers as any country writes them, and tells when one reads two ways."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cached_property, lru_cache
from statistics import median

from vaxgui.files.reading.text import words

# Stands in a cell whose formula has a placeholder for a result.
UNCOMPUTED = "#UNCOMPUTED!"
RECOMPUTE = "Open the workbook in a spreadsheet, recalculate it and save it again."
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
_CENSORED = re.compile(r"(?:[nN]|\d+ ?(?:[-–]|to))? ?[<>≤≥＜]=?\s*\d[\d.,]*\s*%?")
_RANGE = re.compile(r"(\d[\d.,]*)\s*%?\s*(?:[-–—~～]|\.\.)\s*(\d[\d.,]*)\s*%?")
_NO_VALUE = words.MISSING | words.NOTHING
_SPREADSHEET_ERROR = re.compile(r"#(?:N/?[ADV]|[A-ZÀ-Ü¡¿/0]+[!?])")


class StoredNumber(str):
    """A workbook's number cell. It is written with a decimal point and reads only one way."""


class Sample:
    """Some cells from all over a column, which show its habits."""

    def __init__(self, texts: Iterable[str]) -> None:
        self.texts = list(texts)

    @cached_property
    def marks(self) -> dict[str, list[str]]:
        return decimal_marks(self.texts)

    @cached_property
    def middle(self) -> float:
        return median(rough_values(self.texts) or [0])

    @cached_property
    def has_zero(self) -> bool:
        return 0 in rough_values(self.texts)


def without_footnotes(text: str) -> str:
    for _ in range(3):
        text = _FOOTNOTE.sub("", text).rstrip()
    return text


@lru_cache(maxsize=32_768, typed=True)
def readings(text: str) -> Mapping[str, Decimal]:
    """The text's value under each decimal mark that gives it one."""
    if len(text) > 60:
        return {}
    if isinstance(text, StoredNumber) or text.isdecimal():
        return dict.fromkeys(_PATTERNS, Decimal(text))
    bare = unicodedata.normalize("NFKC", without_footnotes(text).translate(_SIGNS))
    bare = bare.removeprefix("'").removesuffix("%").removeprefix("%").strip()
    if bare[-1:] in _MULTIPLES:
        bare = bare[:-1] + _MULTIPLES[bare[-1]]
    found = {}
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(bare):
            whole, separator, fraction, exponent = match.groups("")
            grouped_power = separator and "e" in text.lower()  # “1.000E+03” is never a million.
            if (whole.strip("+-") or fraction) and not (grouped_power and exponent):
                found[mark] = Decimal(f"{whole.replace(separator, '')}.{fraction}{exponent}")
    return found


def is_number(text: str) -> bool:
    return text.replace(".", "", 1).isdecimal() or bool(readings(text))


def has_percent_sign(text: str) -> bool:
    return any(sign in text and sign in without_footnotes(text) for sign in "%％٪")


def is_gap(text: str) -> bool:
    """Whether the text is a usual way to say that there is no value."""
    if len(text) > 80 or is_number(text):
        return False
    bare = without_footnotes(text)
    if is_withheld(text):
        return True
    if not bare:  # A number in brackets is not a footnote's mark, as there is nothing to mark.
        return not re.search(r"[(\[]\d", text)
    return not words.folded(bare).strip("#% ") or _NO_VALUE.make_up(bare)


def means_none(text: str) -> bool:
    """Whether a cell is one that some offices use for no cases at all."""
    return text in ("", "-", "–", "—") or (text[0].isalpha() and words.NOTHING.make_up(text))


def is_withheld(text: str) -> bool:
    """“<5”, “1-9”, “suppressed” or a formula's error: a gap that the user should hear of."""
    bare = (without_footnotes(text[:80]) or text[:80]).strip("[]()")
    if words.INCIDENCE.make_up(unit := bare.rpartition(" ")[2]):
        bare = bare.removesuffix(f" {unit}")
    if span := _RANGE.fullmatch(bare):
        low, high = (rough_values([end]) for end in span.groups())
        return bool(low) and low < high
    if re.search(r"\d|than", bare) and words.BOUND.make_up(re.sub(r"[\d%]", " ", bare)):
        return " " in bare or not bare.isascii()
    return bool(
        _CENSORED.fullmatch(bare)
        or _SPREADSHEET_ERROR.fullmatch(bare)
        or re.fullmatch(r"\*+|\d+\+", bare)
        or words.SUPPRESSED.occur_in(bare)
        or words.SUPPRESSED_MARK.make_up(bare)
    )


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


def whole_values(texts: Iterable[str]) -> list[float]:
    """The numbers as counts, or none if one of them cannot be a count."""
    counts = []
    for text in texts:
        if found := readings(text):
            largest = max(found.values())
            if largest != largest.to_integral_value() or has_percent_sign(text):
                return []
            counts.append(float(largest))
    return counts
