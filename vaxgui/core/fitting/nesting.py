"""The simpler problems inside a problem. Their optima are its starts, so it cannot fit worse."""

from collections.abc import Iterator
from dataclasses import replace

from vaxgui.core.fitting.defaults import default_bounds, default_free
from vaxgui.core.fitting.problem import FitProblem, problem_of
from vaxgui.core.models import MODELS
from vaxgui.core.models.parameters import DURATIONS
from vaxgui.core.models.risk import NO_SCARE
from vaxgui.core.models.values import settable
from vaxgui.core.scenarios.edits import has_shaped_scare, model_of, with_model, with_nearest_values
from vaxgui.core.scenarios.scenario import Scenario

_SIMPLER_SHAPES = {1: (NO_SCARE,), 2: (NO_SCARE,), 3: (1, 2), 4: (2,), 5: (3, 4), NO_SCARE: ()}


def nested_problems(problem: FitProblem) -> Iterator[FitProblem]:
    scenario = problem.scenario
    for name in model_of(scenario).nests:
        if MODELS[name].has_cases or "incidence" not in problem.series:
            yield _posed_like(problem, with_model(scenario, name))
    if has_shaped_scare(scenario):
        for shape in _SIMPLER_SHAPES[scenario.shape]:
            yield _posed_like(problem, replace(scenario, shape=shape))


def _posed_like(problem: FitProblem, simpler: Scenario) -> FitProblem:
    """The simpler problem as it would be posed by itself, with the same choices of the user."""
    coverage = problem.observed("coverage")
    usual = default_free(problem.scenario, problem.series)
    simpler_usual = default_free(simpler, problem.series)
    free = {}
    for parameter in settable(model_of(simpler)):
        name, shared = parameter.name, parameter in settable(model_of(problem.scenario))
        if shared and name not in problem.free:
            continue
        if name in simpler_usual or (shared and name not in usual):
            own = default_bounds(simpler, parameter, coverage)
            chosen = shared and problem.free[name] != default_bounds(
                problem.scenario, parameter, coverage
            )
            free[name] = problem.free[name] if chosen else own
    dropped = [p.name for p in DURATIONS if p.name in problem.free and p.name not in free]
    simpler = simpler.with_values(**dict.fromkeys(dropped, 0.0))
    return problem_of(
        simpler, problem.data, free, problem.weight, problem.series, problem.objective
    )


def with_scare_spelled_out(scenario: Scenario) -> Scenario:
    """For shape 6, values that mean no scare under any shape."""
    risk, values = model_of(scenario).risk, scenario.parameters
    if not risk or scenario.shape != NO_SCARE:
        return scenario
    nothing = risk.size_for(values[risk.baseline], values)
    return scenario.with_values(**{scare.size: nothing for scare in model_of(scenario).scares})


def embedded(simpler: Scenario, problem: FitProblem) -> Scenario:
    """The scenario in which the problem's model repeats a simpler one's run."""
    outer, values = model_of(problem.scenario), with_scare_spelled_out(simpler).parameters
    translated = values if simpler.model == outer.name else outer.nests[simpler.model](values)
    shared = {name: v for name, v in translated.items() if name in problem.scenario.parameters}
    return with_nearest_values(problem.scenario, shared)
