"""Scenarios that start at rest, and noisy tables made from them."""

import numpy as np

from vaxgui import Observations, Scenario, simulate
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.models import MODELS

BALANCED = FitSettings(objective="balanced")
PEOPLE = 5e6


def resting(model="norms", years=(2000, 2019), scares=1, **values):
    scenario = Scenario(model, values, years, scares=scares)
    values = {**MODELS[model].constants, **scenario.parameters}
    for name, follow in MODELS[model].resting.items():
        values[name] = float(follow(values))
    return scenario.with_values(**{name: values[name] for name in MODELS[model].resting})


def observed(truth, rate=0.1, background=0.0, seed=0):
    run, random = simulate(truth), np.random.default_rng(seed)
    cases = (rate * PEOPLE * run.incidence + background) * random.lognormal(0, 0.1, run.years.size)
    coverage = run.coverage + random.normal(0, 0.004, run.years.size)
    people = np.full(run.years.size, PEOPLE)
    return Observations(run.years, coverage.round(3), cases.round(), population=people)


CALM = {"x0": 0.88, "kappa": 1.0, "delta": 0.0}
ONE = resting(**CALM, scare_start=2006.3, sigma=12, decline=3)
TWO = resting(
    years=(2000, 2025),
    scares=2,
    **CALM,
    scare_start=2004.3,
    sigma=12,
    decline=3,
    scare_start_2=2016.5,
    sigma_2=20,
    decline_2=2,
)
