"""Which fits each study makes. All fits of a group get the same years, series and weight."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

from vaxgui.core.comparing.records import Candidate, CompareSettings
from vaxgui.core.data.observations import SERIES, Observations, usable
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.defaults import can_affect
from vaxgui.core.fitting.problem import FitSettings, default_years, pose, problem_of
from vaxgui.core.models import MODELS
from vaxgui.core.models.risk import NO_SCARE, SHAPES
from vaxgui.core.models.values import parameter_named, settable
from vaxgui.core.scenarios.edits import (
    active_parameters,
    with_fixed_values,
    with_model,
    with_nearest_values,
    with_shape,
)
from vaxgui.core.scenarios.scenario import Scenario, model_of

NOISE_GROUP, DATA_GROUP = "Noise", "Data"
_NOISE_MODELS = ("observed-learning-feedback", "no-norms")
_SWITCHING = ("switch", "switch-feedback")
_OPTIONAL = ("beta", "gamma", "mu", "efficacy", "importation", "p_max", "S0", "I0")
ORABY_FITS = (("no-norms", (1971, 1988)), ("no-norms", (1967, 2010)), ("norms", (1967, 2010)))


@dataclass(frozen=True)
class Basis:
    """What the fits share. `values` are set in each model that has them, after the scenario's."""

    data: Observations
    scenario: Scenario
    settings: FitSettings
    values: Mapping[str, float] = field(default_factory=dict)
    # As the window compares: every group has “No scare”, and robust optima come first.
    in_window: bool = False


def models_of(choice: CompareSettings) -> Sequence[str]:
    own = {"chosen": choice.models, "parsimony": tuple(MODELS), "noise": _NOISE_MODELS}
    return own.get(choice.study, ("norms", "no-norms") if choice.study == "oraby" else _SWITCHING)


def candidates(basis: Basis, choice: CompareSettings) -> Iterator[Candidate]:
    models = models_of(choice)
    if choice.study == "oraby":
        yield from _oraby(basis)
    elif choice.study == "noise":
        yield from _grid(basis, models, tuple(SHAPES), DATA_GROUP)
        yield from _grid(replace(basis, data=_noise(basis)), models, tuple(SHAPES), NOISE_GROUP)
    elif choice.study.startswith("subsets-"):
        yield from _subsets(basis, choice.study.removeprefix("subsets-"))
    else:
        yield from _grid(
            basis, models, choice.shapes if choice.study == "chosen" else tuple(SHAPES)
        )


def _grid(
    basis: Basis, models: Sequence[str], shapes: Sequence[int], group: str = ""
) -> Iterator[Candidate]:
    if not models or not shapes:
        raise InputError("Choose at least one model and one shape to compare.")
    settings = replace(basis.settings, years=basis.settings.years or _shared_years(basis, models))
    if not all(MODELS[name].has_cases for name in models):
        settings = replace(settings, series="coverage")
    grid = [(name, shape) for name in models for shape in (shapes if MODELS[name].risk else (1,))]
    if basis.in_window and all(shape != NO_SCARE for _, shape in grid):
        grid.insert(0, (_calm_model(models), NO_SCARE))
    for name, shape in dict.fromkeys(grid):
        candidate = _candidate(replace(basis, settings=settings), (*models, name), name, shape)
        yield replace(candidate, group=group)


def _calm_model(models: Sequence[str]) -> str:
    """The model that stands for “No scare”: the first that has a perceived risk."""
    return next((name for name in models if MODELS[name].risk), Scenario().model)


def _shared_years(basis: Basis, models: Sequence[str]) -> tuple[int, int]:
    spans = (default_years(basis.data, Scenario(name), basis.settings) for name in models)
    firsts, lasts = zip(*spans, strict=True)
    return max(firsts), max(*firsts, min(lasts))


def _candidate(basis: Basis, models: Sequence[str], name: str, shape: int) -> Candidate:
    # A name can mean different things in different models; it means what the first says.
    meant = {
        p.name: p
        for model in reversed((basis.scenario.model, *models))
        for p in settable(MODELS[model])
    }
    try:
        scenario = with_shape(with_model(basis.scenario, name), shape)
        own = {p.name: p for p in active_parameters(scenario) if meant.get(p.name, p) == p}
        scenario = with_fixed_values(scenario, {n: v for n, v in basis.values.items() if n in own})
        given = basis.settings
        series = SERIES if given.series != "coverage" else ("coverage",)
        free = {
            n: b for n, b in given.free.items() if n in own and can_affect(scenario, own[n], series)
        }
        settings = replace(given, fixed=given.fixed.intersection(own), free=free)
        return Candidate(name, shape, pose(basis.data, scenario, settings))
    except InputError as error:
        return Candidate(name, shape, None, str(error))


def _oraby(basis: Basis) -> Iterator[Candidate]:
    """The paper's own set-up, whatever the scenario and settings are."""
    fits = [(name, years, 1) for name, years in ORABY_FITS]
    if basis.in_window:
        fits += [(name, years, NO_SCARE) for years, name in {y: n for n, y in ORABY_FITS}.items()]
    for name, years, shape in fits:
        settings = FitSettings(years, fixed=frozenset({"scare_start"}))
        candidate = _candidate(Basis(basis.data, Scenario(name), settings), (name,), name, shape)
        yield replace(candidate, group=f"{years[0]}–{years[1]}")


def _noise(basis: Basis) -> Observations:
    """The data with its coverage replaced by correlated noise, as in Bauch's control."""
    data = basis.data
    noise = np.random.default_rng(basis.settings.seed).uniform(0.6, 1.0, data.years.size)
    for index in range(1, noise.size):
        noise[index] = (noise[index] + noise[index - 1]) / 2
    coverage = np.where(np.isnan(data.coverage), np.nan, noise)
    return replace(data, coverage=coverage)


def _subsets(basis: Basis, series: str) -> Iterator[Candidate]:
    """Smaller subsets first, so that each can start from those within it."""
    years = basis.settings.years or _shared_years(basis, _SWITCHING)
    settings = FitSettings(years, series=series, objective=basis.settings.objective)
    if basis.in_window:
        calm = _calm_model(_SWITCHING)
        yield _candidate(replace(basis, settings=settings), (calm,), calm, NO_SCARE)
    fixed = frozenset({*_OPTIONAL, "x0"})
    basis = replace(basis, settings=replace(settings, fixed=fixed, start="free"))
    roots = [_candidate(basis, _SWITCHING, name, 1) for name in _SWITCHING]
    yield from (root for root in roots if not root.problem)
    for size in range(len(_OPTIONAL) + 1):
        for root in roots:
            if root.problem:
                yield from _subsets_of_size(root, size, "x0" not in basis.values)


def _subsets_of_size(root: Candidate, size: int, starts_at_data: bool) -> Iterator[Candidate]:
    assert root.problem
    problem, model = root.problem, model_of(root.problem.scenario)
    coverage = usable(problem.data, "coverage", problem.scenario.years)
    observed, scenario = coverage[~np.isnan(coverage)], problem.scenario
    if starts_at_data and observed.size:
        # x0 is never fitted here. The ceiling is as high as the data go, unless it is fitted.
        start = {"x0": observed[0].clip(0.001, 1), "p_max": observed.max().clip(0.01, 1)}
        scenario = with_nearest_values(scenario, start)
    bounds = {}
    for parameter in (parameter_named(model, name) for name in _OPTIONAL):
        if can_affect(scenario, parameter, problem.series):
            low, high = problem.usual_bounds(parameter, scenario)
            fixed = scenario.value(parameter.name)
            bounds[parameter.name] = min(low, fixed), max(high, fixed)
    for extras in combinations(bounds, size):
        free = {**problem.free, **{name: bounds[name] for name in extras}}
        posed = problem_of(
            scenario, problem.data, free, problem.weight, problem.series, problem.objective
        )
        yield replace(root, problem=posed, extras=extras)
