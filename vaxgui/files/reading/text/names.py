"""Tells coverage from incidence and from numbers of people, by names and by values."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.numbers import has_percent_sign, rough_values

# Administrative coverage passes 100%, but not by this much in most years.
HIGHEST_PERCENT = 150
NEEDS_ELIGIBLE = "Coverage needs percentages, or the number eligible beside the number vaccinated."

_HEADCOUNT = words.HEADCOUNT | words.POPULATION | words.BIRTHS | words.ELIGIBLE | words.DOSES
_HEADCOUNT |= words.DUE
RUNNING = words.CUMULATIVE | words.YEAR_TO_DATE
_QUANTITY = words.NUMBER | words.RATE | words.PERCENT | words.VALUE | words.MAIN_VALUE | RUNNING
_QUANTITY |= words.THOUSANDS | words.MILLIONS
_SERIES = words.COVERAGE | words.INCIDENCE | words.DISEASE | words.VACCINATED | words.PEOPLE
# The lists that few names of places are made of. Vaccines and outcomes are not among them, as
# their stems also fit Vaxholm and Todesfelde.
_PLAIN = _SERIES | _HEADCOUNT | _QUANTITY | words.UNCERTAINTY | words.SIDE | words.FILLER
_PLAIN_OR_TOTAL = _PLAIN | words.TOTAL
_KNOWN = _PLAIN_OR_TOTAL | words.VACCINE | words.OUTCOME | words.YEAR | words.BOUND
_KNOWN |= words.MONTH | words.WEEK | words.QUARTER
_SCALES = {1000: words.THOUSANDS, 1_000_000: words.MILLIONS}
_WITH_PEOPLE = words.NUMBER | words.FILLER | words.TOTAL | words.VALUE | words.YEAR


class Meaning(NamedTuple):
    """`kind` is “coverage”, “incidence”, “other”, or None if the name does not tell."""

    kind: str | None = None
    strength: int = 0


@lru_cache(maxsize=4096)
def meaning_of(name: str) -> Meaning:
    coverage, incidence = words.COVERAGE.occur_in(name), words.INCIDENCE.occur_in(name)
    counted = words.NUMBER.occur_in(name) or _HEADCOUNT.occur_in(name)
    percent = words.PERCENT.occur_in(name)
    if words.any_in(name, words.OUTCOME, words.OTHER_YEAR):
        return Meaning("other", 2)
    if is_bound(name):
        # “Coverage (95% CI)” holds the estimates, and is taken where nothing better is found.
        return Meaning("coverage" if coverage else "incidence" if incidence else "other", 0)
    if coverage and headcount_of(name):
        return Meaning("other", 2)
    if coverage and words.GOAL.occur_in(name):
        return Meaning("coverage", 0)
    if coverage != incidence:
        return Meaning("coverage" if coverage else "incidence", 2 if RUNNING.occur_in(name) else 3)
    if coverage:
        return Meaning()
    if words.VACCINE.occur_in(name):
        return Meaning("other", 1) if counted and not percent else Meaning("coverage", 1 + percent)
    if _HEADCOUNT.occur_in(name) and not (percent or words.RATE.occur_in(name)):
        return Meaning("other", 2)
    return Meaning()


def is_bound(name: str) -> bool:
    if not words.SIDE.occur_in(name):
        return words.UNCERTAINTY.occur_in(name)
    sides = list(map(words.SIDE.make_up, words.spelled_out(name).split()))
    marked = (sides[-1] and names_a_value(name)) or sum(sides) > 1
    return marked or words.UNCERTAINTY.occur_in(name) or not own_words(name)


def own_words(name: str, known: words.Words = _KNOWN) -> list[str]:
    """The words of a name that the vocabulary lacks, numbers apart."""
    rest = known.removed_from(words.spelled_out(name)).split()
    return [word for word in rest if not word.isdecimal()]


@lru_cache(maxsize=4096)
def is_plain(name: str) -> bool:
    """Whether the name is surely that of a statistic. “SE” may be a state."""
    alone = re.fullmatch("[A-Z]{2}", name) or not _PLAIN.occur_in(name)
    return words.COVERAGE.occur_in(name) or not (alone or own_words(name, _PLAIN_OR_TOTAL))


@lru_cache(maxsize=4096)
def is_strange(name: str) -> bool:
    """Whether the name says nothing about what is counted, as that of a place does not."""
    telling = meaning_of(name).kind or words.any_in(name, words.DISEASE, words.PEOPLE)
    return not (telling or names_a_value(name)) and bool(own_words(name))


@lru_cache(maxsize=4096)
def headcount_of(name: str) -> str | None:
    """Who is counted under this name: “vaccinated”, “eligible”, “births” or “population”."""
    ending = words.spelled_out(name).rpartition(" ")[2]
    tally = (words.TALLY.occur_in(name) or words.NUMBER.make_up(ending)) and "/" not in name
    shares = words.PERCENT, words.RATE, *[words.COVERAGE] * (not tally)
    others = words.INCIDENCE, words.OUTCOME, words.OTHER_YEAR, words.HEADCOUNT
    scaled = scale_of(name) > 1 and not re.search(r"\bper\b", name)
    bare = words.spelled_out(name)
    bare = words.THOUSANDS.removed_from(words.MILLIONS.removed_from(bare)) if scaled else bare
    if words.any_in(bare, *shares, *others) or is_bound(bare):
        return None
    for role, signs in (
        ("eligible", words.DUE),
        ("vaccinated", words.VACCINATED),
        ("eligible", words.ELIGIBLE),
        ("vaccinated", words.DOSES),
        ("vaccinated", words.VACCINE),
        ("vaccinated", words.COVERAGE),
    ):
        if signs.occur_in(bare):
            return role
    # “Population under 5” and “Population density” are not the population.
    rest = _WITH_PEOPLE.removed_from(bare)
    for role, signs in (("births", words.BIRTHS), ("population", words.POPULATION)):
        if signs.make_up(rest):
            return role
    return "eligible" if words.PEOPLE.make_up(rest) else None


def names_a_subject(name: str) -> bool:
    """Whether it is a disease or a vaccine. “MMR” is one, and “Vaxholm” is not."""
    return words.DISEASE.occur_in(name) or (words.VACCINE.occur_in(name) and not name.istitle())


def scale_of(name: str) -> int:
    return next((scale for scale, signs in _SCALES.items() if signs.occur_in(name)), 1)


def counts_people(name: str) -> bool:
    """Whether the name says outright that it is a number of people or doses."""
    counted = words.any_in(name, words.NUMBER, words.PEOPLE, _HEADCOUNT, *_SCALES.values())
    return counted and headcount_of(name) is not None


def disease_in(texts: Sequence[str]) -> str | None:
    """The one disease that these texts name, or whose vaccine they name."""
    found = set()
    for text in texts:
        named = (name for name, signs in words.DISEASES.items() if words.any_in(text, *signs))
        found |= {next(named, None)} - {None}
    return found.pop() if len(found) == 1 else None


@lru_cache(maxsize=4096)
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
    counted = words.any_in(name, words.INCIDENCE, words.NUMBER) or headcount_of(name) is not None
    return counted and not (words.RATE.occur_in(name) or words.PERCENT.occur_in(name))
