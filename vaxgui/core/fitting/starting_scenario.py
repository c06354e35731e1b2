"""Moves a scenario to where newly imported data are."""

from dataclasses import replace

import numpy as np

from vaxgui.core.data.observations import Observations, usable
from vaxgui.core.fitting.defaults import coverage_table, proposed_onsets
from vaxgui.core.fitting.problem import default_years
from vaxgui.core.models.parameters import HISTORY_BEGINS, X0
from vaxgui.core.scenarios.edits import with_nearest_values
from vaxgui.core.scenarios.scenario import LONGEST_RUN, Scenario, model_of


def adapted_to(scenario: Scenario, data: Observations) -> Scenario:
    """The data's years, its first coverage, and the scare where its coverage falls."""
    first, last = default_years(data, scenario)
    years = max(first, last - LONGEST_RUN + 1), last
    vaccine_year = scenario.vaccine_year if years[0] >= HISTORY_BEGINS else None
    scenario = replace(scenario, years=years, vaccine_year=vaccine_year)
    coverage = usable(data, "coverage", years)
    start = next(iter(proposed_onsets(coverage_table(data, years))), (2 * years[0] + last) // 3)
    shift = next((start - scenario.value(onset) for onset in model_of(scenario).onsets), 0)
    values = {
        p.name: min(scenario.value(p.name) + shift, p.limits[1])
        for p in model_of(scenario).parameters
        if p.scale == "year"
    }
    observed = coverage[~np.isnan(coverage)]
    if observed.size and X0.name in scenario.parameters and vaccine_year is None:
        values[X0.name] = float(observed[0].clip(0.01, 0.99))
    return with_nearest_values(scenario, values)
