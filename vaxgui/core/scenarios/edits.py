"""Questions about a scenario, and the edits that change several of its parts together."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from vaxgui.core.errors import InputError
from vaxgui.core.models import model_named
from vaxgui.core.models.model import with_scares
from vaxgui.core.models.parameters import (
    HISTORICAL_COVERAGE,
    PRESETS,
    VACCINE_YEARS,
    Parameter,
    Values,
)
from vaxgui.core.models.risk import (
    NO_SCARE,
    FreeForm,
    Knots,
    PerceivedRisk,
    summed,
)
from vaxgui.core.models.values import changed, constrained, parameter_named, settable
from vaxgui.core.scenarios.scenario import Scenario, model_of

_NEW_DURATION = 2.0
_DISEASE_ONLY = ("beta", "gamma", "efficacy", "importation", "seasonality")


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


def perceived_risk(scenario: Scenario, values: Values | None = None) -> PerceivedRisk:
    """Of a model that has one. `values` stands in for the scenario's parameters."""
    risk, values = model_of(scenario).risk, values or scenario.parameters
    assert risk
    baseline = values[risk.baseline]
    if scenario.risk_points is not None:
        return PerceivedRisk(baseline, (FreeForm(scenario.risk_points, baseline),))
    count = 0 if scenario.shape == NO_SCARE else scenario.scares
    return PerceivedRisk(baseline, tuple(risk.component(values, i) for i in range(count)))


def drive_curves(scenario: Scenario, values: Values | None = None) -> list[Knots]:
    """Curves whose sum is ω(t), or the model's own drive. `values` may hold many runs."""
    model, first = model_of(scenario), scenario.years[0]
    if model.own_scare:
        return [model.own_scare.curve(values or scenario.parameters)]
    return (perceived_risk(scenario, values) if model.risk else PerceivedRisk(0.0)).curves(first)


def drive_curve(scenario: Scenario, values: Values | None = None) -> Knots:
    """Their sum, for a single run."""
    return summed(drive_curves(scenario, values))


def with_extra_risk(scenario: Scenario, extra: Knots) -> Scenario:
    """The sum of the scenario's risk curve and another, as a free-form curve."""
    curve = summed([*drive_curves(scenario), extra])
    shape = 1 if scenario.shape == NO_SCARE else scenario.shape
    return replace(
        scenario, shape=shape, risk_points=tuple(zip(curve.times, curve.levels, strict=True))
    )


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
    scares = scenario.scares if model_named(name).risk else 1
    old, new = model_of(scenario), with_scares(model_named(name), scares)
    values = {p.name: p.default for p in new.parameters}
    kept = {p.name: scenario.parameters[p.name] for p in new.parameters if p in old.parameters}
    # A date that is new to the scenario keeps its usual distance from the scare's start.
    shift = next((kept[onset] - values[onset] for onset in new.onsets if onset in kept), 0)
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
        vaccine_year=scenario.vaccine_year if new.disease else None,
        scares=scares,
    )


def with_shape(scenario: Scenario, shape: int) -> Scenario:
    """Scares that look like the shape: its own durations above 0, and the others 0."""
    shaped = replace(scenario, shape=shape, risk_points=None)
    if not has_shaped_scare(shaped):
        return shaped
    durations = {
        name: (scenario.value(name) or _NEW_DURATION) if name in scare.durations_of(shape) else 0.0
        for scare in model_of(scenario).scares
        for name in scare.durations
    }
    return shaped.with_values(**durations)


def with_scare_count(scenario: Scenario, count: int) -> Scenario:
    """The earliest scares stay. A new one is like the one before, halfway from it to the end."""
    # An empty scenario of that count says what is wrong with it, if anything.
    model = model_of(Scenario(scenario.model, scares=count))
    values = dict(scenario.parameters)
    for earlier, scare in list(pairwise(model.scares))[scenario.scares - 1 :]:
        values |= {new: values[old] for old, new in zip(earlier, scare, strict=True)}
        start = values[earlier.start]
        values[scare.start] = max(start, (start + scenario.years[1] + 1) // 2)
    return replace(
        scenario, scares=count, parameters={p.name: values[p.name] for p in model.parameters}
    )


def without_scare(scenario: Scenario) -> Scenario:
    """The counterfactual: the same scenario if no scare had ever happened."""
    model = model_of(scenario)
    if not model.has_counterfactual:
        raise InputError(f"The model “{model.name}” cannot say what happens without its scare.")
    if model.own_scare:
        return scenario.with_values(**model.own_scare.absent or {})
    return replace(scenario, shape=NO_SCARE, risk_points=None) if model.risk else scenario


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
