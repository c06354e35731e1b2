"""A scenario's equations as formulas in its parameters' names, for other programs to integrate."""

from itertools import pairwise

from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.core.models.formulas import Formulas
from vaxgui.core.models.parameters import HISTORY_BEGINS
from vaxgui.core.runs.batch import relative_incidence
from vaxgui.core.scenarios.edits import drive_curve, has_shaped_scare
from vaxgui.core.scenarios.scenario import Scenario, model_of

_DISEASE_STATES = {"S", "I", "log_I", "infections"}


def equations_of(scenario: Scenario, data: Observations | None) -> Formulas:
    model = model_of(scenario)
    if not model.formulas:
        raise InputError(f"The model “{scenario.model}” cannot be written as SBML.")
    if lag := scenario.parameters.get("lag"):
        raise InputError(
            f"The lag ({lag:g} years) cannot be written as SBML, because COPASI and "
            "libRoadRunner do not integrate delays. Set the lag to 0, or export the Python script."
        )
    origin = scenario.years[0] if scenario.vaccine_year is None else HISTORY_BEGINS
    constants = {name: value for name, value in scenario.parameters.items() if name != "lag"}
    equations = Formulas(origin, constants, {"year": f"{origin} + time"})
    if model.risk:
        _risk(equations, scenario)
    if model.sees == "data":
        _observed_cases(equations, scenario, data)
    if model.disease:
        _disease(equations)
    model.formulas(equations)
    if scenario.vaccine_year is not None:
        _historical_start(equations, scenario.vaccine_year)
    return equations


def _risk(equations: Formulas, scenario: Scenario) -> None:
    risk = model_of(scenario).risk
    assert risk
    base, omega = risk.baseline, []
    if has_shaped_scare(scenario):
        for scare in model_of(scenario).scares:
            peak = f"{scare.size} * {base}" if risk.relative else scare.size
            parts = (scare.start, *scare.durations)
            times = [" + ".join(parts[:count]) for count in range(1, 5)]
            omega.append(_lines(equations, times, [base, peak, peak, base], base))
    else:
        knots = drive_curve(scenario)
        times, levels = ([repr(float(v)) for v in part] for part in (knots.times, knots.levels))
        omega.append(_lines(equations, times, levels, base))
    equations.assignments["omega"] = f" - {base} + ".join(omega)


def _lines(equations: Formulas, times: list[str], levels: list[str], outside: str) -> str:
    lines = []
    for (start, low), (end, high) in pairwise(zip(times, levels, strict=True)):
        share = f"(year - ({start})) / ({end} - ({start}))"
        lines.append(low if low == high or start == end else f"{low} + ({high} - {low}) * {share}")
    equations.corners += dict.fromkeys(times)
    return _by_year([outside, *lines, outside], times)


def _observed_cases(equations: Formulas, scenario: Scenario, data: Observations | None) -> None:
    cases = [repr(value) for value in relative_incidence(scenario, data).tolist()]
    ends = [str(year + 1) for year in range(*scenario.years)]
    equations.assignments["L"] = _by_year(cases, ends)
    equations.corners += ends


def _by_year(pieces: list[str], ends: list[str]) -> str:
    """Halved again and again, because COPASI cannot read a long run of pieces."""
    if not ends:
        return pieces[0]
    half = len(pieces) // 2
    before, after = _by_year(pieces[:half], ends[: half - 1]), _by_year(pieces[half:], ends[half:])
    return f"piecewise({before}, year < {ends[half - 1]}, {after})"


def _disease(equations: Formulas) -> None:
    infections = "beta_t * S * I + importation * S"
    equations.assignments["beta_t"] = "beta * (1 + seasonality * cos(2 * pi * time))"
    equations.states["S"] = ("S0", f"mu * (1 - efficacy * x) - mu * S - ({infections})")
    equations.states["infections"] = ("0", infections)
    if not equations.constants["I0"]:
        equations.states["I"] = ("I0", f"{infections} - (mu + gamma) * I")
        return
    # As a logarithm, I comes back from troughs far below any integrator's tolerance.
    imports = "piecewise(importation * S * exp(-log_I), 0 < importation, 0)"
    equations.states["log_I"] = ("ln(I0)", f"beta_t * S - (mu + gamma) + {imports}")
    equations.assignments["I"] = "exp(log_I)"


def _historical_start(equations: Formulas, vaccine_year: int) -> None:
    def once_vaccinating(formula: str) -> str:
        return f"piecewise(0, year < vaccine_year, {formula})"

    equations.constants["vaccine_year"] = vaccine_year
    equations.assignments["x"] = once_vaccinating(equations.assignments["x"])
    for name in equations.states.keys() - _DISEASE_STATES:
        first, rate = equations.states[name]
        equations.states[name] = (first, once_vaccinating(rate))
    equations.corners.append("vaccine_year")
