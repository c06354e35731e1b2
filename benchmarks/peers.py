"""The `norms` model in libRoadRunner and COPASI, written as their users would write it."""

import time
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
from scipy.special import expit, logit

from vaxgui import Scenario
from vaxgui.core.common.arrays import Floats
from vaxgui.files.examples import load_example
from vaxgui.files.scenarios.mathml import mathml

EXAMPLE = load_example("uk-pertussis")
_FADING = "m * (1 + (sigma - 1) * (1 - (time - onset) / decline))"
_RISK = f"piecewise(m, time < onset, {_FADING}, time < onset + decline, m)"
_RATES = {
    "S": "mu * (1 - x - S) - beta * S * I",
    "I": "(beta * S - mu - gamma) * I",
    "x": f"365 * kappa * x * (1 - x) * (I - {_RISK} + delta * (2 * x - 1))",
    "cases": "beta * S * I",
}
STARTS = {"S0": "S", "I0": "I", "x0": "x"}


def sbml(
    events: Mapping[str, Mapping[str, str]] | None = None, rates: Mapping[str, str] = _RATES
) -> str:
    """The UK example. `events` maps a condition to its assignments; new quantities start at 0."""
    values = {STARTS.get(name, name): v for name, v in EXAMPLE.scenario.parameters.items()}
    values |= {"cases": 0.0, "onset": values["scare_start"] - EXAMPLE.scenario.years[0]}
    assigned = {name for changes in (events or {}).values() for name in changes}
    namespace = "http://www.sbml.org/sbml/level3/version1/core"
    root = Element("sbml", xmlns=namespace, level="3", version="1")
    model = SubElement(root, "model")
    quantities, rules = SubElement(model, "listOfParameters"), SubElement(model, "listOfRules")
    for name, value in (dict.fromkeys(sorted({*assigned, *rates}), 0.0) | values).items():
        SubElement(quantities, "parameter", id=name, value=repr(value), constant="false")
    for name, rate in rates.items():
        SubElement(rules, "rateRule", variable=name).append(mathml(rate))
    if events:
        listed = SubElement(model, "listOfEvents")
        for condition, changes in events.items():
            event = SubElement(listed, "event", useValuesFromTriggerTime="true")
            trigger = SubElement(event, "trigger", initialValue="true", persistent="true")
            trigger.append(mathml(condition))
            assignments = SubElement(event, "listOfEventAssignments")
            for name, formula in changes.items():
                SubElement(assignments, "eventAssignment", variable=name).append(mathml(formula))
    return tostring(root, "unicode")


def _rates(scenario: Scenario, logarithmic: bool) -> dict[str, str]:
    """With no term that the scenario does not need. Logarithms keep I and x from sticking."""
    i, x = ("exp(log_I)", "(1 / (1 + exp(-odds)))") if logarithmic else ("I", "x")
    seasons = scenario.value("seasonality")
    beta = "beta * (1 + seasonality * cos(2 * pi * time))" if seasons else "beta"
    imports = " + importation * S" if scenario.value("importation") else ""
    cases = f"{beta} * S * {i}{imports}"
    payoff = f"365 * kappa * ({i} - {_RISK} + delta * (2 * {x} - 1))"
    rates = {"S": f"mu * (1 - efficacy * {x} - S) - ({cases})", "cases": cases}
    if logarithmic:
        growth = f"{beta} * S - mu - gamma{imports and f'{imports} / {i}'}"
        return rates | {"log_I": growth, "odds": payoff}
    return rates | {"I": f"{cases} - (mu + gamma) * I", "x": f"x * (1 - x) * {payoff}"}


class Peer:
    """libRoadRunner on a scenario of `norms` with a scare of shape 1."""

    def __init__(self, scenario: Scenario, *, logarithmic: bool) -> None:
        import roadrunner

        roadrunner.Logger.disableLogging()
        self._scenario, self._logarithmic = scenario, logarithmic
        self._runner = roadrunner.RoadRunner(sbml(rates=_rates(scenario, logarithmic)))
        self._runner.selections = ["odds" if logarithmic else "x", "cases"]
        for name, value in scenario.parameters.items():
            self._runner[STARTS.get(name, name)] = value
        self._runner["onset"] = scenario.value("scare_start") - scenario.years[0]

    def run(self, values: Mapping[str, float], tolerance: float) -> tuple[Floats, Floats, float]:
        """Coverage and incidence, NaN if it gives up, and the seconds inside its integrator."""
        runner, (first, last) = self._runner, self._scenario.years
        runner.integrator.relative_tolerance = tolerance
        runner.integrator.absolute_tolerance = tolerance if self._logarithmic else 1e-12
        given = {name: self._scenario.value(name) for name in STARTS} | dict(values)
        if self._logarithmic:
            given |= {"log_I": np.log(given["I0"]), "odds": logit(given["x0"])}
        runner.reset()
        for name, value in given.items():
            runner[STARTS.get(name, name)] = float(value)
        years, began = last - first + 1, time.thread_time()
        try:
            table = np.asarray(runner.simulate(0, years, years + 1))
        except RuntimeError:
            table = np.full((years + 1, 2), np.nan)
        seconds, x = time.thread_time() - began, table[1:, 0]
        return expit(x) if self._logarithmic else x, np.diff(table[:, 1]), seconds


def peer_settings(
    scenario: Scenario, varied: Mapping[str, Floats]
) -> Iterator[tuple[Floats, float]]:
    """Coverage and seconds a run, for both forms of the equations and a range of tolerances."""
    for logarithmic in (False, True):
        peer = Peer(scenario, logarithmic=logarithmic)
        for power in range(3, 12):
            rows = (
                dict(zip(varied, row, strict=True)) for row in zip(*varied.values(), strict=True)
            )
            coverage, _, seconds = zip(*(peer.run(row, 10.0**-power) for row in rows), strict=True)
            yield np.array(coverage), float(np.mean(seconds))


@cache
def _plain_runner() -> Any:
    import roadrunner

    roadrunner.Logger.disableLogging()
    runner = roadrunner.RoadRunner(sbml())
    runner.integrator.relative_tolerance = 1e-8
    runner.selections = ["x", "cases"]
    return runner


def peer_run(years: int = 44) -> tuple[Floats, Floats]:
    """The unit of time: the UK example's yearly coverage and incidence from libRoadRunner."""
    _plain_runner().reset()
    table = np.asarray(_plain_runner().simulate(0, years, years + 1))
    return table[1:, 0], np.diff(table[:, 1])


def timings(work: Callable[[], object], repeats: int) -> Floats:
    """In seconds, after one call to warm up."""
    work()
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return np.array(times)


def peer_run_seconds(years: int = 44) -> float:
    return float(np.median(timings(lambda: peer_run(years), 300)))
