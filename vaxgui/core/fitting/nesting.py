"""The simpler problems inside a problem. Their optima are its starts, so it cannot fit worse."""

from collections.abc import Iterator
from dataclasses import replace

from vaxgui.core.fitting.defaults import default_free
from vaxgui.core.fitting.problem import FitProblem, problem_of
from vaxgui.core.models import MODELS
from vaxgui.core.models.parameters import DURATIONS
from vaxgui.core.models.risk import NO_SCARE
from vaxgui.core.models.values import settable
from vaxgui.core.scenarios.edits import (
    has_shaped_scare,
    with_model,
    with_nearest_values,
    with_scare_count,
)
from vaxgui.core.scenarios.scenario import Scenario, model_of

_SIMPLER_SHAPES = {1: (NO_SCARE,), 2: (NO_SCARE,), 3: (1, 2), 4: (2,), 5: (3, 4), NO_SCARE: ()}


def nested_problems(problem: FitProblem) -> Iterator[FitProblem]:
    scenario = problem.scenario
    for name in model_of(scenario).nests:
        if MODELS[name].has_cases or "incidence" not in problem.series:
            yield posed_like(problem, with_model(scenario, name))
    if not has_shaped_scare(scenario):
        return
    if scenario.scares > 1:
        yield posed_like(problem, with_scare_count(scenario, scenario.scares - 1))
    for shape in _SIMPLER_SHAPES[scenario.shape]:
        if shape != NO_SCARE or scenario.scares == 1:
            yield posed_like(problem, replace(scenario, shape=shape))


def without_any_scare(problem: FitProblem) -> FitProblem | None:
    """None for a problem that has no shaped scare to take away."""
    if not has_shaped_scare(problem.scenario):
        return None
    return posed_like(problem, replace(with_scare_count(problem.scenario, 1), shape=NO_SCARE))


def posed_like(problem: FitProblem, other: Scenario, *, rest: bool = True) -> FitProblem:
    """Another scenario's problem as it would be posed by itself, with the user's same choices.

    Without `rest`, what the problem ties to a start at rest is fitted.
    """
    model, own = model_of(other), settable(model_of(problem.scenario))
    tied = tuple(name for name in model.resting if name in problem.tied) if rest else ()
    usual = default_free(problem.scenario, problem.series)
    other_usual = default_free(other, problem.series)
    free = {}
    for parameter in settable(model):
        name, shared = parameter.name, parameter in own
        if name in tied or (shared and name not in (*problem.free, *problem.tied)):
            continue
        if name in other_usual or (shared and name in problem.free and name not in usual):
            bounds = problem.free.get(name) if shared else None
            chosen = bounds != problem.usual_bounds(parameter)
            free[name] = (chosen and bounds) or problem.usual_bounds(parameter, other)
    durations = {p.name for p in DURATIONS}.union(*(scare.durations for scare in model.scares))
    dropped = (durations & problem.free.keys() & other.parameters.keys()) - free.keys()
    other = other.with_values(**dict.fromkeys(dropped, 0.0))
    return problem_of(
        other, problem.data, free, problem.weight, problem.series, problem.objective, tied
    )


def with_scare_spelled_out(scenario: Scenario) -> Scenario:
    """For shape 6, values that mean no scare under any shape."""
    return _with_idle_scares(scenario, 0) if scenario.shape == NO_SCARE else scenario


def _with_idle_scares(scenario: Scenario, first: int) -> Scenario:
    model, values = model_of(scenario), scenario.parameters
    assert model.risk
    nothing = model.risk.size_for(values[model.risk.baseline], values)
    return scenario.with_values(**{scare.size: nothing for scare in model.scares[first:]})


def embedded(simpler: Scenario, problem: FitProblem) -> Scenario:
    """The scenario in which the problem's model repeats a simpler one's run."""
    if (count := simpler.scares) < problem.scenario.scares:
        simpler = _with_idle_scares(with_scare_count(simpler, problem.scenario.scares), count)
    outer, values = model_of(problem.scenario), with_scare_spelled_out(simpler).parameters
    translated = values if simpler.model == outer.name else outer.nests[simpler.model](values)
    shared = {name: v for name, v in translated.items() if name in problem.scenario.parameters}
    return with_nearest_values(problem.scenario, shared)
