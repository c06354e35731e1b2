"""Turns the cells of one series into numbers."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import median

from vaxgui.core.data.observations import SERIES
from vaxgui.core.errors import InputError
from vaxgui.files.reading.choices import Choices, Unclear, listed, quoted
from vaxgui.files.reading.record import ReadingLog
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import (
    HIGHEST_PERCENT,
    NEEDS_ELIGIBLE,
    counts_people,
    headcount_of,
    is_count,
    kind_in,
    scale_of,
)
from vaxgui.files.reading.text.numbers import (
    RECOMPUTE,
    UNCOMPUTED,
    Sample,
    decimal_marks,
    has_percent_sign,
    is_gap,
    is_withheld,
    means_none,
    readings,
    rough_values,
    whole_values,
)

_HIGHEST_FRACTION = HIGHEST_PERCENT / 100
# Whole numbers that never reach this are more often a few people than a low percentage.
_LOW_PERCENT = 30
_GAP_HINT = "If it stands for a gap, give it as a missing value."

_Readings = dict[int, Mapping[str, Decimal]]


@dataclass(frozen=True)
class SeriesCells:
    """The filled cells of a series. `names` are those of its column and rows.

    `context` has all that is said around it: names, title, file's name and footnotes.
    `peers` are cells of the same measure in other places, and `others` those of the whole table.
    """

    kind: str
    names: Sequence[str]
    title: str
    context: Sequence[str]
    texts: Sequence[str]
    place: Callable[[int], str]
    peers: Sample
    others: Sample
    comma_separated: bool

    @property
    def name(self) -> str:
        return " ".join(self.names)

    def mention(self, signs: words.Words) -> bool:
        return any(map(signs.occur_in, self.context))

    def quote(self, at: int) -> str:
        return f"{quoted(self.texts[at])} in {self.place(at)}"


def read_values(cells: SeriesCells, choices: Choices, log: ReadingLog) -> list[float]:
    """A number or NaN for each cell, with coverage as a fraction."""
    found = _readings(cells, choices, log)
    if cells.kind == "coverage" and choices.coverage_unit is None:
        _check_not_counts(cells, found, choices.kind == "coverage", log)
    mark = choices.decimal or _decimal_mark(cells, found, log)
    numbers = {}
    for at, reading in found.items():
        if mark not in reading:
            cause = f"{cells.quote(at)} is not a number with a decimal {mark}."
            raise Unclear(cause, "decimal", next(iter(reading)))
        if math.isinf(reading[mark]):
            raise InputError(f"{cells.quote(at)} is too large.")
        numbers[at] = abs(reading[mark])
    _note_codes(cells, numbers, log)
    if cells.kind == "coverage" and numbers:
        numbers = _as_fractions(cells, numbers, choices.coverage_unit, log)
    elif numbers:
        _check_incidence(cells, numbers, log)
    return [float(numbers.get(at, math.nan)) for at in range(len(cells.texts))]


def _readings(cells: SeriesCells, choices: Choices, log: ReadingLog) -> _Readings:
    """What each cell that is not a gap may read as."""
    found = {}
    for at, text in enumerate(cells.texts):
        if text in choices.missing:
            continue
        reading = readings(text)
        if (
            not reading
            and cells.kind == "coverage"
            and (twice := text.partition(" "))[0] == twice[2]
        ):
            # WHO's observatory writes a value twice in one cell where it has two records.
            reading = readings(twice[0])
            log.found.append("A value that stands twice in one cell was read once.")
        if text == UNCOMPUTED:
            cause = f"There is a formula that was never computed in {cells.place(at)}."
            raise InputError(f"{cause} {RECOMPUTE}")
        if not reading and not is_gap(text):
            raise _no_number(cells, at)
        if reading and min(reading.values()) < 0:
            cause = f"{cells.quote(at)} is negative, which {cells.kind} cannot be. {_GAP_HINT}"
            raise Unclear(cause, "missing", text)
        if reading:
            found[at] = reading
    gaps = list(dict.fromkeys(text for at, text in enumerate(cells.texts) if at not in found))
    counted = cells.kind == "incidence"
    gaps = [text for text in gaps if not (counted and choices.blank == "zero" and means_none(text))]
    if gaps:
        doubtful = any(is_withheld(t) or t[0] in "([" or (counted and means_none(t)) for t in gaps)
        said = log.notes if doubtful else log.found
        said.append(f"In the {cells.kind}, {listed(gaps)} counts as a gap, not as a value.")
    return found


def _no_number(cells: SeriesCells, at: int) -> InputError:
    """Making gaps of the cells is no remedy where that would leave no value."""
    cause = f"{cells.quote(at)} is not a number."
    if re.fullmatch(r"19[0-4]\d-\d\d-\d\d", cells.texts[at]):
        return InputError(f"{cause} If it is one that is shown as a date, format it as a number.")
    if not rough_values(cells.texts):
        return InputError(
            f"{cause} Nor is any other cell of the series; each must hold one number."
        )
    return Unclear(f"{cause} {_GAP_HINT}", "missing", cells.texts[at])


def _check_not_counts(cells: SeriesCells, found: _Readings, said: bool, log: ReadingLog) -> None:
    """“5,830” children are not 5.83%, nor are 58 children 58%. `said` is the user's word."""
    texts, called = [cells.texts[at] for at in found], words.COVERAGE.occur_in(cells.name)
    titled = not kind_in(cells.names) or (not called and words.NUMBER.occur_in(cells.title))
    percent = words.PERCENT.occur_in(cells.name)
    told = percent or words.PERCENT.occur_in(cells.title) or any(map(has_percent_sign, texts))
    counted = not told and any(
        headcount_of(name) == "vaccinated" and counts_people(name)
        for name in (cells.name, *cells.names, *[cells.title] * titled)
    )
    whole = rough_values(texts) if counted and scale_of(cells.name) > 1 else whole_values(texts)
    if not any(whole):
        return
    small = sorted(rough_values(texts))
    middle, grouped = median(small), sorted(whole) != small
    marks = set(cells.peers.marks)
    # A comma that separates cells is no decimal mark, and one that parts thousands is none either.
    thousands = any("," in text for text in texts) if cells.comma_separated else not marks
    said = said and not kind_in(cells.names)
    vague = not (told or said or cells.mention(words.COVERAGE) or cells.mention(words.RATE))
    if percent or (called and not counted):
        counts = grouped and thousands and small[-1] > 1 and (middle < 20 or small[-1] > 200)
    elif counted:
        counts = True
    else:
        high = (
            middle > 110
            or min(small[-2:]) > HIGHEST_PERCENT
            or cells.peers.middle > HIGHEST_PERCENT
        )
        few = vague and small[-1] > 1 and max(small[-1], cells.peers.middle) < _LOW_PERCENT
        counts = high or few or (grouped and thousands)
    at = max(found, key=lambda at: max(found[at].values()))
    if counts:
        cause = f"The values look like counts, such as {cells.quote(at)}."
        if middle > HIGHEST_PERCENT or (grouped and middle < 20 and not percent):
            raise InputError(f"{cause} {NEEDS_ELIGIBLE}")
        cause += f" {NEEDS_ELIGIBLE} If it is {min(found[at].values())}% after all, give the unit."
        raise Unclear(cause, "coverage_unit", "percent")
    if small[-1] > _HIGHEST_FRACTION and (vague or (grouped and thousands and not told)):
        log.notes.append(
            f"{cells.quote(at)} was read as {min(found[at].values())}%, though no unit is given. "
            "If these are numbers of people, they are not coverage."
        )


def _note_codes(cells: SeriesCells, numbers: dict[int, Decimal], log: ReadingLog) -> None:
    """Some offices write 999 or 9999 for a gap."""
    top = max(numbers, key=numbers.__getitem__, default=None)
    if top is not None and re.fullmatch(r"9{3,}(\.[09]*)?", str(numbers[top])):
        rest = [number for number in numbers.values() if number != numbers[top]]
        if len(numbers) - len(rest) > 1 or numbers[top] > 3 * max(rest, default=0):
            note = f"{cells.quote(top)} was read as a number, but may be a code for a gap."
            log.offer(note, "Make it a gap", "missing", cells.texts[top])


def _check_incidence(cells: SeriesCells, numbers: dict[int, Decimal], log: ReadingLog) -> None:
    signed = {has_percent_sign(cells.texts[at]): at for at in numbers if numbers[at]}
    if len(signed) > 1:
        raise InputError(
            f"{cells.quote(signed[True])} has a % sign and {cells.quote(signed[False])} has none, "
            "so they may be in different units."
        )
    broken = [at for at, number in numbers.items() if number != number.to_integral_value()]
    if broken and 3 * len(broken) <= len(numbers) and is_count(cells.name):
        log.notes.append(
            f"{cells.quote(broken[0])} was read as {numbers[broken[0]]}, among whole numbers."
        )


def _decimal_mark(cells: SeriesCells, found: _Readings, log: ReadingLog) -> str:
    own = decimal_marks(cells.texts[at] for at in found)
    if len(own) > 1:
        rare, usual = sorted(own.values(), key=len)
        raise InputError(
            f"{cells.quote(cells.texts.index(rare[0]))} has another decimal mark than "
            f"{quoted(usual[0])}."
        )
    two_way = [at for at, reading in found.items() if len(set(reading.values())) > 1]
    mark = _settle(cells, found, two_way, own, log) if two_way else next(iter(own), "point")
    if own or two_way:
        log.guesses["decimal"] = mark
        if mark == "comma":
            log.found.append("Numbers have a decimal comma.")
    return mark


def _settle(
    cells: SeriesCells,
    found: _Readings,
    two_way: list[int],
    own: dict[str, list[str]],
    log: ReadingLog,
) -> str:
    """The decimal mark where “1.234” could be a little over one, or over a thousand."""
    at = two_way[0]
    small, large = sorted(found[at], key=found[at].__getitem__)
    alike = all(found[other][small] < found[other][large] for other in two_way)
    if cells.kind == "coverage" and alike:
        return small
    if cells.kind not in SERIES and alike and not own and scale_of(cells.name) == 1:
        return large  # People come whole.
    counts = is_count(cells.name)
    shown = own or cells.peers.marks or cells.others.marks
    if not shown and "decimal" in log.guesses:
        shown = {log.guesses["decimal"]: []}
    whole = any(at not in two_way and reading.get(large, 0) > 0 for at, reading in found.items())
    hundreds = any(100 <= max(reading.values()) < 1000 for reading in found.values())
    if len(shown) == 1:
        mark = next(iter(shown))
        # One slip, or another column's habit, must not turn thousands of cases into a few.
        if not (counts and mark == small and len(own.get(mark, ())) < len(two_way)):
            return mark
    elif alike and not shown:
        if cells.comma_separated and not (counts and small == "point"):
            mark = "point"
        elif (counts or hundreds) and whole and not cells.comma_separated:
            mark = large
        else:
            mark = ""
        if mark:
            if mark == large:
                log.notes.append(f"{cells.quote(at)} was read as {found[at][mark]}.")
            return mark
    cause = f"{cells.quote(at)} reads two ways: as {found[at][small]} or as {found[at][large]}."
    raise Unclear(f"{cause} Is the decimal mark a point or a comma?", "decimal", large)


def _as_fractions(
    cells: SeriesCells, numbers: dict[int, Decimal], unit: str | None, log: ReadingLog
) -> dict[int, Decimal]:
    signed = {at for at in numbers if has_percent_sign(cells.texts[at])}
    bare = {at: number for at, number in numbers.items() if at not in signed and number}
    if unit is None:
        unit = _coverage_unit(cells, bare, log) if bare else "percent"
        log.guesses["coverage_unit"] = unit
    log.found.append(f"Coverage is in {'percent' if unit == 'percent' else 'fractions of 1'}.")
    fractions = {
        at: number / 100 if unit == "percent" or at in signed else number
        for at, number in numbers.items()
    }
    if median(fractions.values()) > _HIGHEST_FRACTION:
        at = max(fractions, key=fractions.__getitem__)
        cause = (
            f"{cells.quote(at)} would be a coverage of {fractions[at]:,.0%}, and most other values "
            "are far above 100% too. These look like counts, or like another unit."
        )
        if median(numbers.values()) <= HIGHEST_PERCENT:
            raise Unclear(cause, "coverage_unit", "percent")
        raise InputError(f"{cause} {NEEDS_ELIGIBLE}")
    return fractions


def _coverage_unit(cells: SeriesCells, numbers: dict[int, Decimal], log: ReadingLog) -> str:
    low = [at for at, number in numbers.items() if number <= _HIGHEST_FRACTION]
    high = [at for at in numbers if numbers[at] > _HIGHEST_FRACTION]
    said_percent = "%" in cells.name or (
        "cent" in cells.name and words.PERCENT.occur_in(cells.name)
    )
    if not high:
        if said_percent and cells.peers.middle > _HIGHEST_FRACTION:
            return "percent"
        if said_percent or all(number == 1 for number in numbers.values()):
            at = low[0]
            log.notes.append(f"{cells.quote(at)} was read as a fraction: {numbers[at]:.1%}.")
        return "fraction"
    fractional = [at for at in low if numbers[at] != 1]
    if len(fractional) >= len(high) and not said_percent:
        cause = (
            f"Coverage looks like a fraction, as {cells.quote(fractional[0])}, "
            f"and like a percentage, as {cells.quote(high[0])}."
        )
        raise Unclear(cause, "coverage_unit", "percent")
    if fractional:
        at = fractional[0]
        log.notes.append(f"{cells.quote(at)} was read as {numbers[at]}%, like the other values.")
    return "percent"
