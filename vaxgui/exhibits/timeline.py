"""A run against time: coverage, cases, prevalence and the perceived risk.

The table's row Y stands at x = Y, so the curve of coverage is drawn at the row that reads it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.wording import NOMINAL_PEOPLE, cases_label, count
from vaxgui.core.data.observations import Observations, SeriesName, usable
from vaxgui.core.fitting.result import Optimum
from vaxgui.core.fitting.scoring import scale_to_sum
from vaxgui.core.models.parameters import DEFAULT_POPULATION, EFFICACY
from vaxgui.core.population import known_population
from vaxgui.core.project import Project
from vaxgui.core.runs.outcome import herd_immunity_threshold
from vaxgui.core.runs.simulation import Trajectory
from vaxgui.core.scenarios.edits import drive_curve
from vaxgui.core.scenarios.scenario import Scenario, model_of
from vaxgui.exhibits import palette
from vaxgui.exhibits.disruptions import disruption_layers
from vaxgui.exhibits.plot import DASHES, Axis, Bars, Dots, Guide, Layer, Line, Plot
from vaxgui.exhibits.source import fit_on_sliders

Pinned = Sequence[tuple[str, Trajectory]]
# How far into its year a row's coverage is read, and the axis that says so.
_READING = {
    "end": (1.0, "At year's end"),
    "mean": (0.5, "Year's mean"),
    "start": (0.0, "At New Year"),
}


@dataclass(frozen=True)
class Backdrop:
    """What a scenario is drawn against."""

    data: Observations | None = None
    population: float | None = None
    # The fit that the scenario is, if it is one.
    fitted: Optimum | None = None
    pinned: Pinned = ()

    @property
    def curve_name(self) -> str:
        return "Fit" if self.fitted else "Sliders"


def backdrop_of(project: Project, pinned: Pinned = ()) -> Backdrop:
    fit = fit_on_sliders(project)
    return Backdrop(project.data, known_population(project), fit.best if fit else None, pinned)


def _plot(
    key: str, title: str, axis: Axis, layers: Sequence[Layer], scenario: Scenario, back: Backdrop
) -> Plot:
    firsts, lasts = zip(
        scenario.years, *(run.scenario.years for _, run in back.pinned), strict=True
    )
    years = Axis("Year", "year", limits=(min(firsts) - 1, max(lasts) + 1))
    return Plot(key, title, years, axis, (*disruption_layers(back.data), *layers))


def _overlays(curves: Sequence[tuple[str, Floats, Floats]]) -> Iterator[Line]:
    for (name, x, y), colour, dash in zip(
        curves, cycle(palette.CYCLE), cycle(DASHES), strict=False
    ):
        if np.isfinite(y).any():
            yield Line(name, x, y, colour, dash)


def observed_dots(
    data: Observations | None, series: SeriesName, years: tuple[int, int], label: str
) -> Iterator[Dots]:
    """The data within the years, with hollow dots for the values that fits leave out."""
    if not data:
        return
    values = getattr(data, series)
    present = ~np.isnan(values) & (data.years >= years[0]) & (data.years <= years[1])
    left_out = np.zeros_like(present)
    for name, year in data.excluded:
        left_out |= (data.years == year) & (name == series)
    for rows, name, hollow in ((~left_out, label, False), (left_out, "Left out", True)):
        if (shown := present & rows).any():
            x, y = data.years[shown].astype(float), values[shown]
            yield Dots(name, x, y, palette.DATA, hollow=hollow, size=4.5)


def _rows(run: Trajectory) -> Floats:
    return run.time - _READING[run.scenario.reading][0]


def coverage_plot(run: Trajectory, back: Backdrop) -> Plot:
    scenario = run.scenario
    layers: list[Layer] = [Line(back.curve_name, _rows(run), run.x, palette.COVERAGE)]
    layers += _overlays([(name, _rows(other), other.x) for name, other in back.pinned])
    dots = list(observed_dots(back.data, "coverage", scenario.years, "Data"))
    layers += dots
    if model_of(scenario).disease:
        # With an imperfect vaccine, more must be vaccinated than must be immune.
        needed = herd_immunity_threshold(scenario) / max(scenario.value(EFFICACY.name), 1e-9)
        name = "Herd immunity" if needed <= 1 else "Herd immunity (out of reach)"
        layers.append(Guide(name, "y", min(needed, 10.0)))
    top = max([1.0, *(float(layer.y.max()) for layer in dots)])
    lowest = min(float(layer.y.min()) for layer in layers if isinstance(layer, Line | Dots))
    # A dip of a few points would vanish on the whole scale.
    limits = 0.6 if lowest > 0.65 else 0, top
    axis = Axis(_READING[scenario.reading][1], "percent", limits=limits)
    return _plot("coverage", "Coverage x(t)", axis, layers, scenario, back)


def _died_out(run: Trajectory, population: float | None, floor: float) -> Iterator[Dots]:
    """A cross on the axis for each year in which a real disease would be gone."""
    people = population or DEFAULT_POPULATION
    years = np.unique(run.time[:-1][run.I[:-1] * people < 1] // 1)
    if years.size:
        few = "one person" if population else f"1 in {count(people)}"
        yield Dots(f"Under {few}: died out", years, 0 * years + floor, "purple", "cross", size=7)


def cases_plot(run: Trajectory, back: Backdrop, *, log: bool = False) -> Plot:
    """In the data's unit where there are data, and as infections where not."""
    scenario, years = run.scenario, run.years.astype(float)
    observed = usable(back.data, "incidence", scenario.years) if back.data else np.array([np.nan])
    layers: list[Layer] = []
    unit = "Infections" if back.population else f"Per {count(NOMINAL_PEOPLE)}"
    scale, background = back.population or NOMINAL_PEOPLE, 0.0
    floor, title = 0.1 if back.population else 1e-3, "Yearly infections"
    if np.nansum(observed) > 0:
        unit, floor, title = (
            cases_label(observed),
            observed[observed > 0].min() / 100,
            "Yearly cases",
        )
        layers.append(Bars("Data", years, observed, "grey"))
        scale = float(scale_to_sum(run.incidence, observed))
        if back.fitted and back.fitted.case_scale is not None:
            scale, background = back.fitted.case_scale, back.fitted.background
    if model_of(scenario).has_cases:
        name = f"{back.curve_name}, scaled to the data" if layers else back.curve_name
        layers.append(Line(name, years, run.incidence * scale + background, palette.CASES))
        layers += _overlays(
            [(n, o.years.astype(float), o.incidence * scale + background) for n, o in back.pinned]
        )
        layers += _died_out(run, back.population, floor if log else 0)
    axis = Axis(unit, log=log, limits=(floor if log else 0, None))
    return _plot("cases", title, axis, layers, scenario, back)


def prevalence_plot(run: Trajectory, back: Backdrop, *, log: bool = False) -> Plot:
    least = 1e-3 / (back.population or DEFAULT_POPULATION)
    floor = max(float(np.nan_to_num(run.I.min())), least) if log else 0
    layers: tuple[Layer, ...] = (
        Line(back.curve_name, run.time, run.I, palette.CASES),
        *_overlays([(name, other.time, other.I) for name, other in back.pinned]),
        *_died_out(run, back.population, floor),
    )
    axis = Axis("Share of people", log=log, limits=(floor, None))
    return _plot("prevalence", "Infectious I(t)", axis, layers, run.scenario, back)


def _curve(scenario: Scenario) -> tuple[Floats, Floats]:
    knots, (first, last) = drive_curve(scenario), scenario.years
    times, levels = np.array(knots.times, float), np.array(knots.levels, float)
    inside = (times >= first) & (times <= last + 1)
    before, after = knots.at([first - 1e-9, last + 1])
    return np.array([first, *times[inside], last + 1]), np.array([before, *levels[inside], after])


def risk_plot(scenario: Scenario, back: Backdrop) -> Plot:
    times, levels = _curve(scenario)
    model, line = model_of(scenario), Line("", times, levels, palette.RISK)
    if not model.risk:
        axis = Axis("", limits=(-0.4, 2.4), categories=("Growth", "Decay", "Recovery"))
        return _plot("phases", "Phase of the scare", axis, [line], scenario, back)
    others = [
        (name, *_curve(run.scenario))
        if model_of(run.scenario).risk == model.risk
        and model_of(run.scenario).disease == model.disease
        else ("", times[:0], levels[:0])
        for name, run in back.pinned
    ]
    every = np.concatenate([levels, *(other for _, _, other in others)])
    low, high = min(every.min(), 0.0), max(every.max(), 0.0)
    # Room to drag into, at either end.
    room = (high - low) or 1e-4
    axis = Axis("Risk ω", limits=(low - 0.16 * room, high + 0.22 * room))
    layers = line, *_overlays(others)
    return _plot("perceived-risk", "Perceived vaccine risk ω(t)", axis, layers, scenario, back)
