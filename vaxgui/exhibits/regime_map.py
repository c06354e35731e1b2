"""The δ–m map: which long-run states are stable at each social pressure and baseline risk."""

import math
from functools import lru_cache

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.wording import listed, percent
from vaxgui.core.models import MODELS
from vaxgui.core.models.balance import can_move, coverage_limits
from vaxgui.core.models.imitation import DELTA
from vaxgui.core.models.model import Model, Values
from vaxgui.core.models.parameters import M
from vaxgui.core.regimes.equilibria import has_regimes
from vaxgui.core.regimes.plane import PLANE_PARAMETERS, Boundaries, View, boundaries
from vaxgui.core.scenarios.scenario import Scenario, model_of
from vaxgui.exhibits.palette import Colour
from vaxgui.exhibits.plot import Axis, Band, Dots, Layer, Line, Plot

NOBODY_MOVES = "No parent ever changes their mind here, so coverage stays where it starts."
FULL: Colour = "blue"
NONE: Colour = "red"
PARTIAL: Colour = "green"
CYCLES: Colour = "yellow"
# At rest, and in the rough map of a drag.
_COLUMNS = 161, 61
_GAP = np.array([np.nan])


def models_with_regimes() -> list[Model]:
    return [model for model in MODELS.values() if model.balance]


def why_no_regimes(model: Model) -> str:
    able = listed([f"“{other.label}”" for other in models_with_regimes()])
    return f"“{model.label}” has no regimes; {able} have."


def limit_names(v: Values) -> tuple[str, str]:
    """The lowest and the highest coverage, in a word."""
    low, high = coverage_limits(v)
    return percent(low) if low else "none", percent(high) if high < 1 else "full"


def left_out(scenario: Scenario) -> str:
    """What equilibria no longer tell in this scenario; empty if they tell all."""
    notes = []
    if scenario.parameters.get("seasonality"):
        notes.append(
            "Seasonality is left out: with it cases never rest, so these points are only rough "
            "averages, and a stable one may give way to cycles of several years."
        )
    if scenario.parameters.get("lag"):
        notes.append(
            "The lag is left out: it moves no equilibrium, but the eigenvalues, the stability of "
            "partial coverage and the onset of cycles no longer hold."
        )
    return " ".join(notes)


def whole_view(scenario: Scenario, fitted: Scenario | None = None) -> View:
    """Every regime and the marked points. It grows by doubling, so it mostly holds still."""
    v = scenario.parameters
    side = float(f"{1.25 * v['mu'] / (v['mu'] + v['gamma']):.2g}")

    def reach(name: str) -> tuple[float, float]:
        furthest = max(s.parameters[name] for s in (scenario, fitted) if s and has_regimes(s))
        return 0.0, side * 2 ** math.ceil(math.log2(max(furthest / side, 1)))

    return reach(DELTA.name), reach(M.name)


def regime_map(
    scenario: Scenario,
    fitted: Scenario | None = None,
    view: View | None = None,
    *,
    rough: bool = False,
) -> Plot:
    """The current point is the last layer. Layers that have not changed are the same objects."""
    key, title = "regime-map", "Long-run coverage"
    if not has_regimes(scenario):
        return Plot(
            key, title, Axis(DELTA.title), Axis(M.title), (), why_no_regimes(model_of(scenario))
        )
    v = scenario.parameters
    (left, right), (bottom, top) = view or whole_view(scenario, fitted)
    layers: list[Layer] = []
    if can_move(v) and right > 0 and top > 0:
        visible = (max(left, 0.0), right), (max(bottom, 0.0), top)
        layers += _regions(tuple(v[name] for name in PLANE_PARAMETERS), visible, _COLUMNS[rough])
    if fitted and has_regimes(fitted):
        layers.append(_point(fitted.value(DELTA.name), fitted.value(M.name), fitted=True))
    layers.append(_point(v[DELTA.name], v[M.name], fitted=False))
    caption = (
        "Where coverage can end once a scare is over. Where two ends are named, the start and the "
        "scare decide between them; cycles that swing high enough also end at the higher one."
    )
    return Plot(
        key,
        title,
        Axis(DELTA.title, limits=(left, right)),
        Axis(M.title, limits=(bottom, top)),
        tuple(layers),
        f"{caption} {left_out(scenario)}".strip() if can_move(v) else NOBODY_MOVES,
    )


@lru_cache(maxsize=8)
def _point(delta: float, m: float, *, fitted: bool) -> Dots:
    x, y = np.array([delta]), np.array([m])
    if fitted:
        return Dots("Fitted", x, y, "ink", "diamond", hollow=True, size=14)
    return Dots("Now", x, y, "ink", size=9)


@lru_cache(maxsize=8)
def _regions(values: tuple[float, ...], view: View, columns: int) -> tuple[Layer, ...]:
    v = dict(zip(PLANE_PARAMETERS, values, strict=True))
    (left, right), (bottom, top) = view
    edges = boundaries(v, np.linspace(left, right, columns))
    layers: list[Layer] = []
    for label, colour, stretches in _stretches(v, edges):
        for low, high in stretches:
            low = np.minimum(np.maximum(low, bottom), top)
            high = np.maximum(np.minimum(high, top), low)
            if (high - low).max() > 1e-6 * (top - bottom):
                layers.append(Band(label, edges.delta, low, high, colour, opacity=0.45))
                label = ""
    partial = np.where(edges.partial < np.minimum(edges.full, edges.none), edges.partial, np.nan)
    layers.append(_curves("", edges.delta, [edges.full, edges.none, partial]))
    if ((edges.hopf > bottom) & (edges.hopf < top)).any():
        layers.append(_curves("Cycles begin", edges.delta, _unbroken(edges.hopf)))
    return tuple(layers)


_Stretch = tuple[Floats, Floats]


def _stretches(v: Values, edges: Boundaries) -> list[tuple[str, Colour, list[_Stretch]]]:
    """Each regime, as stretches of m that are empty where their top is below their bottom."""
    none, full = limit_names(v)
    full = full.capitalize()
    cuts = [edges.none, *np.fmax(edges.hopf, edges.partial), edges.partial]
    pieces = list(zip(cuts[1:], cuts, strict=False))
    steady, cycling = pieces[::2], pieces[1::2]

    def alone(stretches: list[_Stretch]) -> list[_Stretch]:
        return [(np.maximum(low, edges.full), high) for low, high in stretches]

    def with_full(stretches: list[_Stretch]) -> list[_Stretch]:
        return [(low, np.minimum(high, edges.full)) for low, high in stretches]

    endless = np.full_like(edges.delta, np.inf)
    return [
        (full, FULL, [(-endless, edges.partial)]),
        (none.capitalize(), NONE, alone([(edges.none, endless)])),
        ("Partial", PARTIAL, alone(steady)),
        ("Cycles", CYCLES, alone(cycling)),
        (f"{full} or {none}", "purple", with_full([(edges.none, endless)])),
        (f"{full} or partial", "ink", with_full(steady)),
        (f"{full} or cycles", "grey", with_full(cycling)),
    ]


def _unbroken(crossings: Floats) -> list[Floats]:
    """Crossings that appear in pairs renumber those below them, so the lines break there."""
    counts = np.isfinite(crossings).sum(axis=0)
    renumbered = np.abs(np.diff(counts, prepend=counts[0])) > 1
    return list(np.where(renumbered, np.nan, crossings))


def _curves(label: str, delta: Floats, risks: list[Floats]) -> Line:
    x = np.concatenate([delta, _GAP] * len(risks))
    y = np.concatenate([part for risk in risks for part in (risk, _GAP)])
    return Line(label, x, y, "ink", "dashed" if label else "solid", thin=True)
