"""A scenario's equations as formulas in its parameters' names, for other programs to integrate."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.core.models.parameters import HISTORY_BEGINS
from vaxgui.core.runs.batch import relative_incidence
from vaxgui.core.scenarios.edits import drive_curve, has_shaped_scare, model_of
from vaxgui.core.scenarios.scenario import Scenario


@dataclass
class Equations:
    """`time` is in years since `origin`."""

    origin: int
    constants: dict[str, float]
    # What follows from the rest at every moment.
    formulas: dict[str, str] = field(default_factory=dict)
    # Each state's first value and its rate of change.
    states: dict[str, tuple[str, str]] = field(default_factory=dict)
    # The years at which a formula has a corner or a jump.
    corners: list[str] = field(default_factory=list)


def equations_of(scenario: Scenario, data: Observations | None) -> Equations:
    if scenario.model not in _BEHAVIOURS:
        raise InputError(f"The model “{scenario.model}” cannot be written as SBML.")
    if lag := scenario.parameters.get("lag"):
        raise InputError(
            f"The lag ({lag:g} years) cannot be written as SBML, because COPASI and "
            "libRoadRunner do not integrate delays. Set the lag to 0, or export the Python script."
        )
    model = model_of(scenario)
    origin = scenario.years[0] if scenario.vaccine_year is None else HISTORY_BEGINS
    constants = {name: value for name, value in scenario.parameters.items() if name != "lag"}
    equations = Equations(origin, constants, {"year": f"{origin} + time"})
    if model.risk:
        _risk(equations, scenario)
    if model.sees == "data":
        _observed_cases(equations, scenario, data)
    if model.has_disease:
        _disease(equations)
    _BEHAVIOURS[scenario.model](equations)
    if scenario.vaccine_year is not None:
        _historical_start(equations, scenario.vaccine_year)
    return equations


def _risk(equations: Equations, scenario: Scenario) -> None:
    risk = model_of(scenario).risk
    assert risk
    if has_shaped_scare(scenario):
        peak = f"{risk.size} * {risk.baseline}" if risk.relative else risk.size
        parts = ("scare_start", "rise", "plateau", "decline")
        times = [" + ".join(parts[:count]) for count in range(1, 5)]
        levels = [risk.baseline, peak, peak, risk.baseline]
    else:
        knots = drive_curve(scenario)
        times, levels = ([repr(float(v)) for v in part] for part in (knots.times, knots.levels))  # type: ignore[arg-type]
    lines = []
    for (start, low), (end, high) in pairwise(zip(times, levels, strict=True)):
        share = f"(year - ({start})) / ({end} - ({start}))"
        lines.append(low if low == high or start == end else f"{low} + ({high} - {low}) * {share}")
    equations.formulas["omega"] = _by_year([risk.baseline, *lines, risk.baseline], times)
    equations.corners += dict.fromkeys(times)


def _observed_cases(equations: Equations, scenario: Scenario, data: Observations | None) -> None:
    cases = [repr(value) for value in relative_incidence(scenario, data).tolist()]
    ends = [str(year + 1) for year in range(*scenario.years)]
    equations.formulas["L"] = _by_year(cases, ends)
    equations.corners += ends


def _by_year(pieces: list[str], ends: list[str]) -> str:
    """Halved again and again, because COPASI cannot read a long run of pieces."""
    if not ends:
        return pieces[0]
    half = len(pieces) // 2
    before, after = _by_year(pieces[:half], ends[: half - 1]), _by_year(pieces[half:], ends[half:])
    return f"piecewise({before}, year < {ends[half - 1]}, {after})"


def _disease(equations: Equations) -> None:
    infections = "beta_t * S * I + importation * S"
    equations.formulas["beta_t"] = "beta * (1 + seasonality * cos(2 * pi * time))"
    equations.states["S"] = ("S0", f"mu * (1 - efficacy * x) - mu * S - ({infections})")
    equations.states["infections"] = ("0", infections)
    if not equations.constants["I0"]:
        equations.states["I"] = ("I0", f"{infections} - (mu + gamma) * I")
        return
    # As a logarithm, I comes back from troughs far below any integrator's tolerance.
    imports = "piecewise(importation * S * exp(-log_I), 0 < importation, 0)"
    equations.states["log_I"] = ("ln(I0)", f"beta_t * S - (mu + gamma) + {imports}")
    equations.formulas["I"] = "exp(log_I)"


def _imitation(speed: str, payoff: str) -> Callable[[Equations], None]:
    def add(equations: Equations) -> None:
        values = equations.constants
        low, high = ("always", "(1 - never)") if "never" in values else ("0", "1")
        if not values.get("always", 0) < values["x0"] < 1 - values.get("never", 0):
            equations.formulas["x"] = "x0"
            return
        # As log-odds, x does not stick at either end.
        first = f"ln((x0 - {low}) / ({high} - x0))"
        equations.states["log_odds"] = (first, f"{speed} * ({high} - {low}) * ({payoff})")
        equations.formulas["x"] = f"{low} + ({high} - {low}) * (1 + tanh(log_odds / 2)) / 2"

    return add


def _immediate(coverage: str) -> Callable[[Equations], None]:
    def add(equations: Equations) -> None:
        equations.formulas["x"] = f"piecewise(0, {coverage} < 0, {coverage}, {coverage} < 1, 1)"

    return add


def _switching(growing: str, decaying: str) -> Callable[[Equations], None]:
    def add(equations: Equations) -> None:
        if not equations.constants["x0"]:
            equations.formulas["x"] = "x0"
            return
        room = f"{growing} * (1 - x / p_max)"
        during = f"-k2 * {decaying}, year < recover_start"
        rate = f"piecewise(k1 * {room}, year < scare_start, {during}, k3 * {room})"
        equations.states["log_x"] = ("ln(x0)", rate)
        equations.formulas["x"] = "exp(log_x)"
        equations.corners += ["scare_start", "recover_start"]

    return add


def _historical_start(equations: Equations, vaccine_year: int) -> None:
    def once_vaccinating(formula: str) -> str:
        return f"piecewise(0, year < vaccine_year, {formula})"

    equations.constants["vaccine_year"] = vaccine_year
    equations.formulas["x"] = once_vaccinating(equations.formulas["x"])
    for name in equations.states.keys() & {"log_odds", "log_x"}:
        first, rate = equations.states[name]
        equations.states[name] = (first, once_vaccinating(rate))
    equations.corners.append("vaccine_year")


_ALARM = "piecewise(I / (half_response + I), 0 < half_response, 1)"
_BEHAVIOURS: Mapping[str, Callable[[Equations], None]] = {
    **dict.fromkeys(
        ("norms", "no-norms"), _imitation("365 * kappa", "I - omega + delta * (2 * x - 1)")
    ),
    "feedback": _immediate("rho * I - omega"),
    "switch": _switching("1", "1"),
    "switch-feedback": _switching(_ALARM, f"(1 - {_ALARM})"),
    "observed-learning-feedback": _imitation("r", "L - omega"),
    "observed-learning": _imitation("1", "-omega"),
    "observed-feedback": _immediate("rho * L - omega"),
    "observed-risk": _immediate("1 - omega"),
}
