"""A run against time: coverage, cases, prevalence and the perceived risk."""

from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import Observations, SeriesName, usable
from vaxgui.core.fitting.result import in_data_units
from vaxgui.core.runs.outcome import herd_immunity_threshold
from vaxgui.core.runs.simulation import Trajectory
from vaxgui.core.scenarios.edits import drive_curve, model_of
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.exhibits import palette
from vaxgui.exhibits.plot import DASHES, Axis, Bars, Dots, Guide, Layer, Line, Plot, Spans
from vaxgui.exhibits.wording import cases_label

Pinned = Sequence[tuple[str, Trajectory]]
_READING = {
    "end": (1.0, "year's end"),
    "mean": (0.5, "year's mean"),
    "start": (0.0, "year's start"),
}


def _time_axis(scenario: Scenario) -> Axis:
    return Axis("Year", "year", limits=(scenario.years[0], scenario.years[1] + 1))


def _middles(run: Trajectory) -> Floats:
    return run.years.astype(float) + 0.5


def _overlays(curves: Sequence[tuple[str, Floats, Floats]]) -> Iterator[Line]:
    for (name, x, y), colour, dash in zip(
        curves, cycle(palette.CYCLE), cycle(DASHES), strict=False
    ):
        yield Line(name, x, y, colour, dash)


def observed_dots(
    data: Observations | None, series: SeriesName, years: tuple[int, int], label: str, shift: float
) -> Iterator[Dots]:
    """The data within the years, with hollow dots for the values that fits leave out."""
    if not data:
        return
    values = getattr(data, series)
    present = ~np.isnan(values) & (data.years >= years[0]) & (data.years <= years[1])
    left_out = np.isin(data.years, [year for name, year in data.excluded if name == series])
    for rows, name, hollow in ((~left_out, label, False), (left_out, "Left out", True)):
        if (shown := present & rows).any():
            x, y = data.years[shown] + shift, values[shown]
            yield Dots(name, x, y, palette.DATA, hollow=hollow, size=4.5)


def coverage_plot(run: Trajectory, data: Observations | None, pinned: Pinned = ()) -> Plot:
    scenario = run.scenario
    shift, moment = _READING[scenario.reading]
    layers: list[Layer] = [Line("Model", run.time, run.x, palette.COVERAGE)]
    layers += _overlays([(name, other.time, other.x) for name, other in pinned])
    dots = list(observed_dots(data, "coverage", scenario.years, f"Data ({moment})", shift))
    layers += dots
    if model_of(scenario).disease:
        # With an imperfect vaccine, more must be vaccinated than must be immune.
        needed = herd_immunity_threshold(scenario) / max(scenario.value("efficacy"), 1e-9)
        name = "Herd immunity" if needed <= 1 else "Herd immunity (out of reach)"
        layers.append(Guide(name, "y", min(needed, 10.0)))
    top = max([1.0, *(float(layer.y.max()) for layer in dots)])
    lowest = min(float(layer.y.min()) for layer in layers if isinstance(layer, Line | Dots))
    # A dip of a few points would vanish on the whole scale.
    axis = Axis("Vaccinated", "percent", limits=(0.6 if lowest > 0.65 else 0, top))
    return Plot("coverage", "Coverage x(t)", _time_axis(scenario), axis, tuple(layers))


def _died_out(run: Trajectory, population: float) -> Iterator[Spans]:
    below = np.r_[False, run.I * population < 1, False]
    starts, ends = np.flatnonzero(np.diff(below)).reshape(-1, 2).T
    if starts.size:
        label = "Under one person: would have died out"
        yield Spans(label, run.time[starts], run.time[ends - 1])


def cases_plot(
    run: Trajectory,
    data: Observations | None,
    population: float,
    pinned: Pinned = (),
    *,
    log: bool = False,
) -> Plot:
    """In the data's unit where there are data, and as infections in the population where not."""
    years, middles = run.scenario.years, _middles(run)
    observed = usable(data, "incidence", years) if data else np.array([np.nan])
    layers: list[Layer] = []
    modelled = model_of(run.scenario).disease
    unit, scale, floor = "Infections", population, 0.1
    if np.nansum(observed) > 0:
        unit, floor = cases_label(observed), observed[observed > 0].min() / 100
        layers.append(Bars("Data", middles, observed, "grey"))
        if modelled:
            scale = in_data_units(run.incidence, observed).sum() / (run.incidence.sum() or 1)
    if modelled:
        name = "Model, scaled to the data" if layers else "Model"
        layers.append(Line(name, middles, run.incidence * scale, palette.CASES))
        layers += _overlays([(n, _middles(o), o.incidence * scale) for n, o in pinned])
        layers[:0] = _died_out(run, population)
    axis = Axis(unit, log=log, limits=(floor if log else 0, None))
    return Plot("cases", "Yearly cases", _time_axis(run.scenario), axis, tuple(layers))


def prevalence_plot(
    run: Trajectory, population: float, pinned: Pinned = (), *, log: bool = False
) -> Plot:
    layers: tuple[Layer, ...] = (
        *_died_out(run, population),
        Line("Model", run.time, run.I, palette.CASES),
        *_overlays([(name, other.time, other.I) for name, other in pinned]),
    )
    floor = max(float(np.nan_to_num(run.I.min())), 1e-3 / population) if log else 0
    axis = Axis("Share of people", log=log, limits=(floor, None))
    return Plot("prevalence", "Infectious I(t)", _time_axis(run.scenario), axis, layers)


def _curve(scenario: Scenario) -> tuple[Floats, Floats]:
    knots, (first, last) = drive_curve(scenario), scenario.years
    times, levels = np.array(knots.times, float), np.array(knots.levels, float)
    inside = (times >= first) & (times <= last + 1)
    before, after = knots.at([first - 1e-9, last + 1])
    return np.r_[first, times[inside], last + 1], np.r_[before, levels[inside], after]


def risk_plot(scenario: Scenario, pinned: Pinned = ()) -> Plot:
    times, levels = _curve(scenario)
    model, time_axis = model_of(scenario), _time_axis(scenario)
    if not model.risk:
        axis = Axis("", limits=(-0.4, 2.4), categories=("Growth", "Decay", "Recovery"))
        line = Line("", times, levels, palette.RISK)
        return Plot("phases", "Phase of the scare", time_axis, axis, (line,))
    others = [
        (name, *_curve(run.scenario))
        if model_of(run.scenario).risk == model.risk
        and model_of(run.scenario).disease == model.disease
        else ("", times[:0], levels[:0])
        for name, run in pinned
    ]
    every = np.concatenate([levels, *(other for _, _, other in others)])
    low, high = min(every.min(), 0.0), max(every.max(), 0.0)
    # Room to drag into, at either end.
    room = (high - low) or 1e-4
    axis = Axis("Risk ω", limits=(low - 0.12 * room, high + 0.2 * room))
    layers = (Line("", times, levels, palette.RISK), *_overlays(others))
    return Plot("perceived-risk", "Perceived vaccine risk ω(t)", time_axis, axis, layers)
