"""Turns the cells of one series into numbers."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import median

from vaxgui.core.errors import InputError
from vaxgui.files.reading.choices import Choices, Unclear, listed, quoted
from vaxgui.files.reading.record import ReadingLog
from vaxgui.files.reading.text.names import HIGHEST_PERCENT, is_count
from vaxgui.files.reading.text.numbers import (
    decimal_marks,
    has_percent_sign,
    is_gap,
    is_withheld,
    readings,
    rough_values,
)
from vaxgui.files.reading.text.words import PERCENT

_HIGHEST_FRACTION = HIGHEST_PERCENT / 100
_GAP_HINT = " If it stands for a gap, give it as a missing value."
# Some offices write these for no cases at all.
_MAYBE_ZERO = ("-", "–", "—", "nil", "none")


@dataclass(frozen=True)
class SeriesCells:
    """The filled cells of a series.

    `peers` are texts of the same measure in other rows, and `others` those of the whole table.
    """

    kind: str
    name: str
    texts: Sequence[str]
    place: Callable[[int], str]
    peers: Sequence[str]
    others: Sequence[str]
    comma_separated: bool

    def quote(self, at: int) -> str:
        return f"{quoted(self.texts[at])} in {self.place(at)}"


def read_values(cells: SeriesCells, choices: Choices, log: ReadingLog) -> list[float]:
    """A number or NaN for each cell, with coverage as a fraction."""
    known = {(type(text), text): readings(text) for text in cells.texts}
    for kind, text in known if cells.kind == "coverage" else ():
        # WHO's observatory writes a value twice in one cell where it has two records.
        if (halves := text.partition(" "))[0] == halves[2] and (once := readings(halves[0])):
            known[kind, text] = once
            log.found.append("A value that stands twice in one cell was read once.")
    found = {}
    for at, text in enumerate(cells.texts):
        if text in choices.missing:
            continue
        if reading := known[type(text), text]:
            found[at] = reading
        elif not is_gap(text):
            hint = "" if any(map(str.isdigit, text)) else _GAP_HINT
            raise InputError(f"{cells.quote(at)} is not a number.{hint}")
    _report_gaps(cells, [text for at, text in enumerate(cells.texts) if at not in found], log)

    mark = choices.decimal or _decimal_mark(cells, found, log)
    numbers = {}
    for at, reading in found.items():
        if mark not in reading:
            raise InputError(f"{cells.quote(at)} is not a number with a decimal {mark}.")
        if reading[mark] < 0:
            cause = f"{cells.quote(at)} is negative, which {cells.kind} cannot be."
            raise InputError(cause + _GAP_HINT)
        if math.isinf(reading[mark]):
            raise InputError(f"{cells.quote(at)} is too large.")
        numbers[at] = abs(reading[mark])
    if cells.kind == "coverage" and numbers:
        numbers = _as_fractions(cells, numbers, choices.coverage_unit, log)
    elif numbers:
        _check_incidence(cells, numbers, log)
    return [float(numbers.get(at, math.nan)) for at in range(len(cells.texts))]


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


def _report_gaps(cells: SeriesCells, texts: list[str], log: ReadingLog) -> None:
    gaps = list(dict.fromkeys(texts))
    maybe_zero = _MAYBE_ZERO if cells.kind == "incidence" else ()
    doubtful = [text for text in gaps if is_withheld(text) or text.lower() in maybe_zero]
    if gaps:
        said = log.notes if doubtful else log.found
        said.append(f"In the {cells.kind}, {listed(gaps)} counts as a gap, not as a value.")


def _decimal_mark(cells: SeriesCells, found: dict[int, dict[str, Decimal]], log: ReadingLog) -> str:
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
    found: dict[int, dict[str, Decimal]],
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
    counts = is_count(cells.name)
    shown = own or decimal_marks(cells.peers) or decimal_marks(cells.others)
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
        raise InputError(
            f"{cells.quote(at)} would be a coverage of {fractions[at]:,.0%}, and most other values "
            "are far above 100% too. These look like counts, or like another unit."
        )
    return fractions


def _coverage_unit(cells: SeriesCells, numbers: dict[int, Decimal], log: ReadingLog) -> str:
    low = [at for at, number in numbers.items() if number <= _HIGHEST_FRACTION]
    high = [at for at in numbers if numbers[at] > _HIGHEST_FRACTION]
    said_percent = "%" in cells.name or ("cent" in cells.name and PERCENT.occur_in(cells.name))
    if not high:
        if said_percent and median(rough_values(cells.peers) or [0]) > _HIGHEST_FRACTION:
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
