"""The scale, range, ticks and label of one axis. Lengths are in points."""

import math

from matplotlib import ticker
from matplotlib.axis import Axis as DrawnAxis
from matplotlib.axis import XAxis

from vaxgui.exhibits.plot import Axis
from vaxgui.files.figures.lettering import text_width, wrapped

# Categories with less room than this go unnamed.
_LEAST_SHARE = 4
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def scale_axis(drawn: DrawnAxis, axis: Axis) -> None:
    if axis.log:
        drawn.axes.set(**{f"{_name(drawn)}scale": "log"})


def limit_axis(drawn: DrawnAxis, axis: Axis) -> None:
    low, high = (
        end if end is not None and math.isfinite(end) and (end > 0 or not axis.log) else None
        for end in axis.limits
    )
    if axis.categories and low is None and high is None:
        low, high = -0.6, len(axis.categories) - 0.4
    if axis.log and not math.isfinite(drawn.get_minpos()):
        low, high = low or (high or 1) / 10, high or (low or 0.1) * 10
    if low != high:
        drawn.axes.set(**{f"{_name(drawn)}lim": (low, high)})


def label_axis(drawn: DrawnAxis, axis: Axis, length: float, width: float, text: float) -> None:
    """`length` is the panel's along this axis, and `width` the panel's own."""
    drawn.set_label_text(wrapped(axis.label, 0.72 * length, text))
    if axis.categories:
        _name_ticks(drawn, axis.categories, length, width, text)
        return
    drawn.grid(True)
    count = max(3, min(8, int(length / (text * (5 if isinstance(drawn, XAxis) else 4)))))
    low, high = sorted(drawn.get_view_interval())
    if axis.log:
        steps = (1.0,) if high > 100 * low else (1.0, 2.0, 5.0)
        drawn.set_major_locator(ticker.LogLocator(subs=steps, numticks=count + 1))
        drawn.set_minor_locator(ticker.NullLocator())
    else:
        whole = axis.style == "year"
        drawn.set_major_locator(ticker.MaxNLocator(count, steps=[1, 2, 5, 10], integer=whole))
    powers = axis.log and not 1e-4 < low < high < 1e7
    # Four digits may be a date, whatever the axis's style.
    comma = "," if max(-low, high) >= 10_000 else ""
    drawn.set_major_formatter(lambda value, _: _tick(value, axis, powers, comma))


def _name(drawn: DrawnAxis) -> str:
    return "x" if isinstance(drawn, XAxis) else "y"


def _name_ticks(
    drawn: DrawnAxis, names: tuple[str, ...], length: float, width: float, text: float
) -> None:
    share = 0.8 * length / len(names)
    if share < _LEAST_SHARE:
        drawn.set_ticks([])
    elif isinstance(drawn, XAxis):
        words = [word for name in names for word in name.split()]
        crowded = any(text_width(word[:100], text) > share for word in words)
        labels = [wrapped(name, 12 * text if crowded else share, text) for name in names]
        slant = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
        drawn.set_ticks(range(len(names)), labels, **slant)  # type: ignore[arg-type]
    else:
        size = min(text, 0.8 * share)
        lines = int(min(3, max(1, share / (1.2 * size))))
        labels = [wrapped(name, 0.45 * width, size, most_lines=lines) for name in names]
        drawn.set_ticks(range(len(names)), labels, fontsize=size)


def _tick(value: float, axis: Axis, powers: bool, comma: str) -> str:
    if axis.style == "year":
        return f"{value:.10g}"
    shown, unit = (100 * value, "%") if axis.style == "percent" else (value, "")
    if not shown or (not powers and 1e-4 <= abs(shown) < 1e7):
        return f"{shown:z{comma}.10g}{unit}".replace("-", "−")
    mantissa, exponent = f"{shown:.5e}".split("e")
    factor = "" if float(mantissa) == 1 else f"{float(mantissa):g}×".replace("-", "−")
    return f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPTS)}{unit}"
