"""Numbers, years and lists as people read them."""

import math
import re
import unicodedata
from collections.abc import Iterable

import numpy as np

from vaxgui.core.common.arrays import Floats

# Where nobody has given a population, counts are for this many people.
NOMINAL_PEOPLE = 100_000


def number(value: float, digits: int = 4) -> str:
    """Rounded to `digits` figures, with an exponent only for what is very small or large."""
    size = abs(value)
    if not math.isfinite(value) or not size:
        return f"{value + 0.0:g}"
    if size < 1e-3 or size >= 1e9:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{float(mantissa):g}e{int(exponent)}"
    return f"{value:.0f}" if size >= 10**digits - 0.5 else f"{value:.{digits}g}"


def percent(share: float, decimals: int = 0) -> str:
    return f"{100 * share:z.{decimals}f}%"


def level(share: float) -> str:
    """A value of the table, with its decimal if it has one."""
    return f"{round(100 * share, 1):g}%"


def one_decimal(value: float) -> str:
    return f"{value:z.1f}"


def date(year: float) -> str:
    """A year, with its fraction only if it has one."""
    return f"{round(year, 2):g}"


def count(people: float) -> str:
    """A number of people, to three figures."""
    rounded = float(f"{people:.3g}")
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if abs(rounded) >= size:
            return f"{rounded / size:g} {word}"
    return f"{rounded:z,.0f}"


def among(population: float | None) -> str:
    """Follows a count of `population or NOMINAL_PEOPLE` people."""
    return f"among {count(population)} people" if population else f"per {NOMINAL_PEOPLE:,} people"


def plural(amount: float, noun: str) -> str:
    return f"{amount:g} {noun}{'' if amount == 1 else 's'}"


def listed(items: Iterable[object], joint: str = "and") -> str:
    words = list(map(str, items))
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if words[1:] else "".join(words)


def span(years: tuple[int, int]) -> str:
    return f"{years[0]}–{years[1]}"


def year_ranges(years: Iterable[int]) -> str:
    """Such as “1990–1993, 1998”."""
    ordered = np.unique(list(years))
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    return ", ".join(f"{run[0]}–{run[-1]}" if run.size > 1 else f"{run[0]}" for run in runs)


def progress_text(message: str, fraction: float, seconds_spent: float) -> str:
    """What is being done and, once it can be judged, how long it will still take."""
    if fraction <= 0.03 or seconds_spent <= 0.7:
        return message or "Working"
    left = seconds_spent * (1 - fraction) / fraction
    amount = f"{left / 60:.0f} min" if left > 100 else f"{max(left, 1):.0f} s"
    return f"{message or 'Working'} · about {amount} left"


def cases_label(observed: Floats) -> str:
    """What to call an incidence series, whose unit is the data's own."""
    present = observed[~np.isnan(observed)]
    counts = present.size and present.max() > 1 and not (present % 1).any()
    return "Reported cases" if counts else "Reported incidence"


def searchable(text: str) -> str:
    """Without case or accents, so that “cote” finds Côte d'Ivoire."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
