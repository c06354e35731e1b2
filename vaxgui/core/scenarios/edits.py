"""Questions about a scenario, and the edits that change several of its parts together."""

import math
from collections.abc import Mapping
from dataclasses import replace

from vaxgui.core.errors import InputError
from vaxgui.core.models import MODELS, model_named
from vaxgui.core.models.model import Model, Values
from vaxgui.core.models.parameters import (
    DURATIONS,
    HISTORICAL_COVERAGE,
    PRESETS,
    VACCINE_YEARS,
    Parameter,
)
from vaxgui.core.models.risk import NO_SCARE, SHAPES, Knots, trapezoid
from vaxgui.core.models.values import changed, constrained, parameter_named, settable
from vaxgui.core.scenarios.scenario import Scenario

_NEW_DURATION = 2.0
_DISEASE_ONLY = ("beta", "gamma", "efficacy", "importation", "seasonality")


def model_of(scenario: Scenario) -> Model:
    return MODELS[scenario.model]


def has_shaped_scare(scenario: Scenario) -> bool:
    """Whether the scare's start, size and durations are in use."""
    shaped = scenario.risk_points is None and scenario.shape != NO_SCARE
    return shaped and model_of(scenario).risk is not None


def active_parameters(scenario: Scenario) -> tuple[Parameter, ...]:
    """What can be set, less the scare's parameters when they have no effect."""
    model = model_of(scenario)
    if not model.risk or has_shaped_scare(scenario):
        return settable(model)
    baseline = model.risk.baseline
    return tuple(p for p in settable(model) if p.group != "Scare" or p.name == baseline)


def usual_range(scenario: Scenario, parameter: Parameter) -> tuple[float, float]:
    first, last = scenario.years
    return (first, last + 1) if parameter.scale == "year" else parameter.bounds


def drive_curve(scenario: Scenario, values: Values | None = None) -> Knots:
    """ω(t), or the model's own curve. `values` stands in for the scenario's parameters."""
    model, values = model_of(scenario), values or scenario.parameters
    if model.drive:
        return model.drive(values)
    assert model.risk
    baseline = values[model.risk.baseline]
    if scenario.risk_points is not None:
        times, levels = zip(*scenario.risk_points, strict=True)
        return Knots((times[0], *times, times[-1]), (baseline, *levels, baseline))
    if scenario.shape == NO_SCARE:
        return Knots((scenario.years[0],), (baseline,))
    return trapezoid(values, baseline, model.risk.peak(values))


def with_nearest_values(scenario: Scenario, values: Mapping[str, float]) -> Scenario:
    """Like `with_values`, but a parameter that is in the way gives way: for drags and fits."""
    allowed = constrained(model_of(scenario), changed(scenario.parameters, values))
    return replace(scenario, parameters=allowed)


def with_fixed_values(scenario: Scenario, values: Mapping[str, float]) -> Scenario:
    """Exactly these values, for a fit: the others give way, since they may yet be fitted."""
    model = model_of(scenario)
    given = {
        name: parameter_named(model, name).checked(value)
        for name, value in values.items()
        if name not in model.constants
    }
    return with_nearest_values(scenario, given).with_values(**values)


def with_model(scenario: Scenario, name: str) -> Scenario:
    """The same years and the values that mean the same, in another model."""
    old, new = model_of(scenario), model_named(name)
    values = {p.name: p.default for p in new.parameters}
    kept = {p.name: scenario.parameters[p.name] for p in new.parameters if p in old.parameters}
    # A date that is new to the scenario keeps its usual distance from the scare's start.
    shift = kept["scare_start"] - values["scare_start"]
    for parameter in new.parameters:
        if parameter.scale == "year":
            low, high = parameter.limits
            values[parameter.name] = min(max(parameter.default + shift, low), high)
    same_scale = new.risk is not None and new.risk.baseline in kept
    return replace(
        scenario,
        model=name,
        parameters=constrained(new, {**values, **kept}),
        shape=scenario.shape if new.risk else 1,
        risk_points=scenario.risk_points if same_scale else None,
        vaccine_year=scenario.vaccine_year if new.has_disease else None,
    )


def with_shape(scenario: Scenario, shape: int) -> Scenario:
    """A scare that looks like the shape: its own durations above 0, and the others 0."""
    shaped = replace(scenario, shape=shape, risk_points=None)
    if not has_shaped_scare(shaped):
        return shaped
    own = SHAPES[shape].free_durations
    durations = {
        p.name: (scenario.parameters[p.name] or _NEW_DURATION) if p.name in own else 0.0
        for p in DURATIONS
    }
    return shaped.with_values(**durations)


def without_scare(scenario: Scenario) -> Scenario:
    """The counterfactual: the same scenario if the scare had never happened."""
    if model_of(scenario).risk:
        return replace(scenario, shape=NO_SCARE, risk_points=None)
    dates = [p for p in model_of(scenario).parameters if p.scale == "year"]
    return scenario.with_values(**{date.name: date.limits[1] for date in dates})


def preset_of(scenario: Scenario) -> str | None:
    for disease, values in PRESETS.items():
        if all(math.isclose(scenario.parameters.get(n, -1), values[n]) for n in _DISEASE_ONLY):
            return disease
    return None


def with_preset(scenario: Scenario, disease: str) -> Scenario:
    if disease not in PRESETS:
        raise InputError(f"There is no preset “{disease}”. The presets are: {', '.join(PRESETS)}.")
    values = {name: v for name, v in PRESETS[disease].items() if name in scenario.parameters}
    preset = with_nearest_values(scenario, values)
    historical = scenario.vaccine_year is not None
    return with_historical_start(preset, VACCINE_YEARS[disease]) if historical else preset


def with_historical_start(scenario: Scenario, vaccine_year: int) -> Scenario:
    started = replace(scenario, vaccine_year=vaccine_year)
    if "x0" not in scenario.parameters:
        return started
    return with_nearest_values(started, {"x0": HISTORICAL_COVERAGE})
