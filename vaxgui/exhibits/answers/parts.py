"""What the answers have in common."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.wording import count
from vaxgui.core.data.falls import coverage_values
from vaxgui.core.data.observations import Observations
from vaxgui.core.uncertainty.summaries import Interval
from vaxgui.exhibits import palette
from vaxgui.exhibits.plot import Axis, Dots, Layer, Line, Plot

# So that a wiggle of a point or two does not fill a chart.
_LEAST_RANGE = 0.2


@dataclass(frozen=True)
class Answer:
    question: str
    headline: str
    paragraphs: tuple[str, ...]
    plot: Plot | None = None


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def paragraphs(*texts: str) -> tuple[str, ...]:
    return tuple(filter(None, texts))


def rough(amount: float) -> str:
    """To two figures, which is all that an estimate of people deserves."""
    return count(float(f"{amount:.2g}"))


def with_range(interval: Interval, noun: str = "") -> str:
    """A third figure is kept where two would hide the range."""
    ends = interval.estimate, interval.low, interval.high
    estimate, low, high = map(rough if len(set(map(rough, ends))) == 3 else count, ends)
    return joined(estimate, noun, f"({low} to {high})")


def about(interval: Interval, noun: str) -> str:
    return f"about {with_range(interval, noun)}"


def per_1000(interval: Interval) -> str:
    return f"{about(interval, 'more')} of every 1,000 children"


def value_in(data: Observations, year: int) -> float:
    years, values = coverage_values(data)
    return float(values[years == year][0])


def reported(data: Observations, first: int) -> tuple[Layer, ...]:
    """Coverage from the year `first` on, as dots on a line that a gap breaks."""
    years, values = coverage_values(data)
    years, values = years[years >= first], values[years >= first]
    every = np.arange(years[0], years[-1] + 1.0)
    line = np.full(every.size, np.nan)
    line[years - years[0]] = values
    return (
        Line("", every, line, palette.DATA, thin=True),
        Dots("Reported", years.astype(float), values, palette.DATA, size=4.5),
    )


def coverage_axis(*shown: Floats) -> Axis:
    values = np.hstack(shown)
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    room = max(0.1 * (high - low), (_LEAST_RANGE - (high - low)) / 2)
    top = min(high + room, max(high, 1.0))
    return Axis("", "percent", limits=(max(min(low - room, top - _LEAST_RANGE), 0.0), top))


def year_axis(first: float, last: float) -> Axis:
    return Axis("", "year", limits=(first - 0.6, last + 0.6))
