"""Many runs of one scenario that differ in some parameters."""

import math
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import Observations, usable
from vaxgui.core.engine import compiler, kernel, layout
from vaxgui.core.errors import InputError
from vaxgui.core.models.model import Computed, Integrated
from vaxgui.core.models.parameters import HISTORY_BEGINS, Values
from vaxgui.core.models.risk import Knots
from vaxgui.core.models.values import changed, constrained
from vaxgui.core.scenarios.edits import drive_curves
from vaxgui.core.scenarios.scenario import READINGS, Scenario, model_of

# What a model without disease equations runs beside its behaviour.
_NO_DISEASE = {"beta": 0.0, "gamma": 0.0, "mu": 1.0, "efficacy": 1.0, "S0": 0.0, "I0": 0.0}
# The first years of a run may need many more steps than the rest.
_SPARE_YEARS = 15
# In radians a year. Behaviour needs steps of its own, however slow the disease is.
_SLOWEST_CYCLE = 2.0


@dataclass(frozen=True)
class Accuracy:
    """With a tolerance, steps shrink where they must. Without, results are smooth but unchecked."""

    steps_per_year: int
    tolerance: float = 0.0
    # A run that needs more steps than this in an average year is given up.
    step_limit: int = 3000
    # Above 0, each step is so many turns of the cheap method. It gives no samples and has no lag.
    turns: int = 0


FULL = Accuracy(4, 1e-9)


def smooth_accuracy(values: Values, turns_per_radian: float) -> Accuracy:
    """Steps that follow an epidemic cycle at these values, with results smooth in each value."""
    frequency = max(math.sqrt(values.get("beta", 0.0) * values.get("mu", 0.0)), _SLOWEST_CYCLE)
    if not values.get("lag"):
        steps = 1 if turns_per_radian < 2 else 2
        return Accuracy(steps, turns=math.ceil(frequency * turns_per_radian / steps))
    steps = max(math.ceil(frequency / 1.2), 4 if values.get("seasonality") else 2)
    # Imported cases make the equation for log I stiff, and a fixed Runge–Kutta step unstable.
    return Accuracy(steps, 1e-2, 40) if values.get("importation") else Accuracy(steps)


@dataclass(frozen=True, eq=False)
class Batch:
    """Arrays of [run, year]. A run that could not be followed is NaN throughout."""

    coverage: Floats
    incidence: Floats
    # [run, (S, log₂ I, x), sample], from the first year's start to the last year's end.
    path: Floats


class Runner:
    """A scenario made ready to run often. Calls are serial and may come from several threads."""

    def __init__(self, scenario: Scenario, data: Observations | None = None) -> None:
        self.scenario = scenario
        self.model = model_of(scenario)
        if not self.model.dynamics:
            raise InputError(
                f"The model “{scenario.model}” only forecasts; it has no single run to show or fit."
            )
        first, last = scenario.years
        self._year_count = last - first + 1
        self._origin = first if scenario.vaccine_year is None else HISTORY_BEGINS
        self._values = dict(scenario.parameters)
        self._nothing = np.zeros(self._year_count)
        sees_data = self.model.sees == "data"
        self._observed = relative_incidence(scenario, data) if sees_data else self._nothing

    def run(
        self,
        varied: Mapping[str, Floats],
        accuracy: Accuracy = FULL,
        *,
        samples_per_year: int = 0,
        extra_risk: Knots | None = None,
        pull: tuple[float, Floats] | None = None,
        interpreted: bool = False,
    ) -> Batch:
        """One run for each entry of the arrays in `varied` and `extra_risk`; they are not checked.

        `extra_risk` is added to ω. `pull` moves coverage, at each year's end, by that share of
        the way to that year's target. `interpreted` is slow, but needs no compiler.
        """
        values = constrained(self.model, changed(self._values, varied))
        curves = [*drive_curves(self.scenario, values), *([extra_risk] if extra_risk else [])]
        extras = [*extra_risk.times, *extra_risk.levels] if extra_risk else []
        runs = max([getattr(entry, "size", 1) for entry in (*varied.values(), *extras)], default=1)
        dynamics = self.model.dynamics
        if isinstance(dynamics, Computed):
            return self._computed(dynamics, values, curves, runs, samples_per_year)
        assert dynamics
        plan = self._plan(values, accuracy, samples_per_year, pull[0] if pull else 0.0)
        samples = self._year_count * plan.stops + 1 if samples_per_year else 0
        table = (runs, self._year_count)
        out = layout.Output(np.empty(table), np.empty(table), np.empty((runs, 3, samples)))
        inputs, packed = _inputs(dynamics, values, runs), self._curves(curves, runs)
        yearly = layout.Yearly(self._observed, np.array(pull[1]) if pull else self._nothing)
        memory = np.empty((plan.years * plan.stops + 1 if plan.lagged else 0, 2, layout.LANES))
        integrate = _interpret if interpreted else compiler.integrator(dynamics.rule)
        integrate(dynamics.rule, plan, inputs, packed, yearly, out, _WORKSPACES.mine, memory)
        thinning = plan.stops // samples_per_year if samples_per_year else 1
        return Batch(out.coverage, out.incidence, out.path[:, :, ::thinning])

    def _computed(
        self, dynamics: Computed, values: Values, curves: list[Knots], runs: int, samples: int
    ) -> Batch:
        years = self._year_count
        midyears = self._origin + np.arange(years) + 0.5
        drive = sum((curve.of_runs(midyears) for curve in curves), np.zeros((runs, years)))
        x, cases = dynamics.predict({n: np.broadcast_to(v, runs) for n, v in values.items()}, drive)
        readings = {"start": x[:, :-1], "end": x[:, 1:], "mean": (x[:, :-1] + x[:, 1:]) / 2}
        time = np.linspace(0, years, years * samples + 1) if samples else np.empty(0)
        path = np.zeros((runs, 3, time.size))
        path[:, 2] = Knots(range(years + 1), list(x.T)).of_runs(time)
        incidence = np.zeros((runs, years)) if cases is None else np.array(cases)
        return Batch(np.array(readings[self.scenario.reading]), incidence, path)

    def _plan(
        self, values: Mapping[str, Any], accuracy: Accuracy, samples_per_year: int, pull: float
    ) -> layout.Plan:
        lagged = _in_use(values, "lag")
        stops = max(samples_per_year, 1)
        if lagged:
            # The lagged I is interpolated between stops, so they must be close.
            needed = accuracy.steps_per_year
            if accuracy.tolerance:
                # The error of a cubic goes with the fourth power of the gap.
                needed = max(round(48 * (FULL.tolerance / accuracy.tolerance) ** 0.25), 4)
            stops *= -(-needed // stops)
        years = self.scenario.years[1] + 1 - self._origin
        vaccine_year = self.scenario.vaccine_year
        return layout.Plan(
            years=years,
            hidden_years=years - self._year_count,
            vaccine_year=0 if vaccine_year is None else vaccine_year - self._origin,
            stops=stops,
            longest_step=1 / accuracy.steps_per_year,
            tolerance=float(accuracy.tolerance),
            turns=0 if lagged or samples_per_year else accuracy.turns,
            step_budget=float((accuracy.step_limit + stops) * (years + _SPARE_YEARS)),
            reading=READINGS.index(self.scenario.reading),
            seasonal=_in_use(values, "seasonality"),
            imports=_in_use(values, "importation"),
            lagged=lagged,
            observing=not self.model.disease,
            pull=float(pull),
        )

    def _curves(self, curves: list[Knots], runs: int) -> Floats:
        knots = max(len(curve.times) for curve in curves)
        packed = np.empty((len(curves), 2, knots, runs))
        for index, curve in enumerate(curves):
            for knot in range(knots):
                own = min(knot, len(curve.times) - 1)
                packed[index, 0, knot] = curve.times[own]
                packed[index, 1, knot] = curve.levels[own]
        packed[:, 0] -= self._origin
        return packed


def _inputs(dynamics: Integrated, values: Mapping[str, Any], runs: int) -> Floats:
    given = {**_NO_DISEASE, **values}
    rows = (
        *(given.get(name, 0.0) for name in ("S0", "I0", "x0", "beta")),
        given["gamma"] + given["mu"],
        *(given.get(name, 0.0) for name in ("mu", "efficacy", "importation")),
        *(given.get(name, 0.0) for name in ("seasonality", "lag")),
        *dynamics.coefficients(values),
    )
    inputs = np.zeros((layout.INPUT_ROWS, runs))
    for index, row in enumerate(rows):
        inputs[index] = row
    return inputs


def _in_use(values: Mapping[str, Any], name: str) -> bool:
    value = values.get(name, 0.0)
    return bool(value if isinstance(value, float) else np.any(value))


def _interpret(rule: Any, plan: Any, inputs: Any, curves: Any, *rest: Any) -> None:
    """Python is several times quicker with its own floats than with NumPy's."""
    with np.errstate(all="ignore"):
        kernel.integrate(rule, plan, inputs.astype(object), curves.astype(object), *rest)


class _Workspaces(threading.local):
    """One for each thread, aligned to a cache line so that no vector straddles two."""

    def __init__(self) -> None:
        spare = np.zeros(layout.WORKSPACE_SIZE + 8)
        self.mine = spare[-spare.ctypes.data % 64 // 8 :]


_WORKSPACES = _Workspaces()


def relative_incidence(scenario: Scenario, data: Observations | None) -> Floats:
    """L for each year: the observed incidence over its mean, with inner gaps bridged."""
    first, last = scenario.years
    cases = usable(data, "incidence", scenario.years) if data else np.array([np.nan])
    known = np.flatnonzero(~np.isnan(cases))
    needs = f"The model “{scenario.model}” is driven by the observed cases"
    if not known.size or not cases[known].any():
        raise InputError(f"{needs}, and there are none for {first}–{last}.")
    if known[0] > 0 or known[-1] < last - first:
        raise InputError(
            f"{needs}, which cover {first + known[0]}–{first + known[-1]} only; "
            f"it cannot run for {first}–{last}."
        )
    return np.interp(np.arange(cases.size), known, cases[known] / cases[known].mean())
