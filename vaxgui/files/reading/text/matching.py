"""Finds the labels that a user's text means."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from enum import IntEnum

from vaxgui.files.reading.text.words import folded

# The code before a name, as in “WSM: Samoa” and “51 Mato Grosso”.
_CODE = re.compile(r"^(?:[A-Z\d_]+: |\d{2,} )")

_UNSEEN = [*range(0x300, 0x370), 0xAD, *range(0x200B, 0x2010)]
_ALIKE = str.maketrans("’ı‐–—", "'i---", "".join(map(chr, _UNSEEN)))


class Match(IntEnum):
    NONE = 0
    INSIDE_WORD = 1
    WORD_START = 2
    WORDS = 3
    WHOLE = 4
    EXACT = 5


def best_matches(wanted: str, labels: Sequence[str]) -> tuple[Match, list[int]]:
    """The best kind of match, and where it occurs. Case, accents and punctuation hardly count."""
    wanted = wanted.strip()
    if exact := [at for at, label in enumerate(labels) if label == wanted]:
        return Match.EXACT, exact
    plain = folded(wanted)
    matches = [_match(plain, label) for label in labels] if plain else []
    best = max(matches, default=Match.NONE)
    return best, [at for at, match in enumerate(matches) if match and match == best]


def spelling(text: str) -> str:
    """The same for one label in other cases or spacing, or in capitals without accents."""
    return " ".join(
        unicodedata.normalize("NFKD", text.casefold()).translate(_ALIKE).lower().split()
    )


def _match(wanted: str, text: str) -> Match:
    label = folded(text)
    if wanted not in label:
        return Match.NONE
    if wanted in (label, folded(_CODE.sub("", text))):
        return Match.WHOLE
    if f" {wanted} " in f" {label} ":
        return Match.WORDS
    return Match.WORD_START if f" {wanted}" in f" {label}" else Match.INSIDE_WORD
