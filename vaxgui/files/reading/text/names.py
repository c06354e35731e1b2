"""Tells coverage from incidence, by names and by values."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.numbers import has_percent_sign, rough_values

# Administrative coverage passes 100%, but not by this much in most years.
HIGHEST_PERCENT = 150


class Meaning(NamedTuple):
    """`kind` is “coverage”, “incidence”, “other”, or None if the name does not tell."""

    kind: str | None = None
    strength: int = 0


@lru_cache(maxsize=4096)
def meaning_of(name: str) -> Meaning:
    coverage, incidence = words.COVERAGE.occur_in(name), words.INCIDENCE.occur_in(name)
    counted = words.NUMBER.occur_in(name) or words.HEADCOUNT.occur_in(name)
    percent = words.PERCENT.occur_in(name)
    if words.OUTCOME.occur_in(name):
        return Meaning("other", 2)
    if words.UNCERTAINTY.occur_in(name):
        # “Coverage (95% CI)” holds the estimates, and is taken where nothing better is found.
        return Meaning("coverage" if coverage else "incidence" if incidence else "other", 0)
    if coverage and words.GOAL.occur_in(name):
        return Meaning("coverage", 1)
    if coverage != incidence:
        return Meaning("coverage", 3) if coverage else Meaning("incidence", 3)
    if coverage:
        return Meaning()
    if words.VACCINE.occur_in(name):
        return Meaning("other", 1) if counted and not percent else Meaning("coverage", 1 + percent)
    if words.HEADCOUNT.occur_in(name) and not (percent or words.RATE.occur_in(name)):
        return Meaning("other", 2)
    return Meaning()


def names_a_value(name: str) -> bool:
    lists = (words.COVERAGE, words.INCIDENCE, words.PERCENT, words.VALUE)
    vaccine = words.VACCINE.occur_in(name) and "dose" in name.lower()
    return vaccine or any(named.occur_in(name) for named in lists)


def value_rank(name: str) -> int:
    """How surely this is the column of values in a table whose rows say what they are."""
    if words.MAIN_VALUE.occur_in(name):
        return 3
    return words.VALUE.occur_in(name) + words.PERCENT.occur_in(name)


def kind_in(names: Sequence[str]) -> str | None:
    """The kind that the most telling of these names, titles or labels agree on."""
    meanings = [m for m in map(meaning_of, names) if m.kind in ("coverage", "incidence")]
    strongest = max((meaning.strength for meaning in meanings), default=0)
    kinds = {meaning.kind for meaning in meanings if meaning.strength == strongest}
    return kinds.pop() if len(kinds) == 1 else None


def could_be_coverage(texts: Sequence[str]) -> bool:
    return median(rough_values(texts) or [0]) <= HIGHEST_PERCENT


def kind_by_values(texts: Sequence[str]) -> str | None:
    """Small counts look like low coverage, so only the clear cases are told."""
    values = [value for value in rough_values(texts) if value > 0]
    if not values:
        return None
    middle, top = median(values), max(values)
    if any(map(has_percent_sign, texts)) and middle > 20:
        return "coverage"
    if (middle >= 50 and top <= 110) or (middle >= 0.5 and top <= 1.1 and min(values) < 1):
        return "coverage"
    return "incidence" if top > 2 * HIGHEST_PERCENT or middle > HIGHEST_PERCENT else None


def is_steady(texts: Sequence[str]) -> bool:
    """Whether values creep from one to the next, as a population does and an epidemic does not."""
    steps = [abs(b - a) / max(a, b) for a, b in pairwise(rough_values(texts)) if max(a, b) > 0]
    return bool(steps) and median(steps) < 0.05


def is_count(name: str) -> bool:
    """Whether a column of this name holds whole numbers."""
    counted = words.INCIDENCE.occur_in(name) or words.NUMBER.occur_in(name)
    return counted and not (words.RATE.occur_in(name) or words.PERCENT.occur_in(name))
