"""The `norms` model in libRoadRunner and COPASI, written as their users would write it."""

import time
from collections.abc import Callable, Mapping
from functools import cache
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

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


def sbml(events: Mapping[str, Mapping[str, str]] | None = None) -> str:
    """The UK example. `events` maps a condition to its assignments; new quantities start at 0."""
    values = {STARTS.get(name, name): v for name, v in EXAMPLE.scenario.parameters.items()}
    values |= {"cases": 0.0, "onset": values["scare_start"] - EXAMPLE.scenario.years[0]}
    assigned = {name for changes in (events or {}).values() for name in changes}
    namespace = "http://www.sbml.org/sbml/level3/version1/core"
    root = Element("sbml", xmlns=namespace, level="3", version="1")
    model = SubElement(root, "model")
    quantities, rules = SubElement(model, "listOfParameters"), SubElement(model, "listOfRules")
    for name, value in (dict.fromkeys(sorted(assigned), 0.0) | values).items():
        SubElement(quantities, "parameter", id=name, value=repr(value), constant="false")
    for name, rate in _RATES.items():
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


@cache
def _roadrunner() -> Callable[[int, Mapping[str, float]], Floats]:
    import roadrunner

    roadrunner.Logger.disableLogging()
    runner = roadrunner.RoadRunner(sbml())
    # Of 1e-6, 1e-7 and 1e-8 this is the quickest, and the default is not accurate to 1e-5.
    runner.integrator.relative_tolerance = 1e-8
    runner.selections = ["x", "cases"]

    def run(years: int, values: Mapping[str, float]) -> Floats:
        runner.resetAll() if values else runner.reset()
        for name, value in values.items():
            runner[STARTS.get(name, name)] = value
        return np.asarray(runner.simulate(0, years, years + 1))

    return run


def peer_run(years: int = 44, values: Mapping[str, float] | None = None) -> tuple[Floats, Floats]:
    """Yearly coverage and incidence from libRoadRunner."""
    table = _roadrunner()(years, values or {})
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
