"""Which parameters a fit varies, and within what bounds, unless the user says otherwise."""

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import Observations, SeriesName, usable
from vaxgui.core.models import parameters as known
from vaxgui.core.models.bounds import Evidence
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.scenarios.edits import active_parameters, model_of, usual_range
from vaxgui.core.scenarios.scenario import Scenario


def scored_values(data: Observations, series: SeriesName, years: tuple[int, int]) -> Floats:
    """One value a year, NaN where there is none to fit. No model explains a marked disruption."""
    marked = np.isin(np.arange(years[0], years[1] + 1), [year for year, _ in data.disruptions])
    return np.where(marked, np.nan, usable(data, series, years))


def can_affect(scenario: Scenario, parameter: Parameter, series: tuple[str, ...]) -> bool:
    """False for the disease's parameters when only a coverage that ignores it is fitted."""
    of_disease = parameter in (*known.DISEASE, *known.DERIVED)
    return not of_disease or "incidence" in series or model_of(scenario).sees == "model"


def default_free(scenario: Scenario, series: tuple[str, ...]) -> tuple[str, ...]:
    model = model_of(scenario)
    names = {*model.free, *model.onsets}
    for scare in model.scares:
        names |= {scare.size, *scare.durations_of(scenario.shape)}
    return tuple(
        parameter.name
        for parameter in active_parameters(scenario)
        if parameter.name in names and can_affect(scenario, parameter, series)
    )


def default_bounds(
    scenario: Scenario, parameter: Parameter, coverage: Floats
) -> tuple[float, float]:
    """The usual range, moved to suit this disease and the coverage of the fitted years."""
    low, high = usual_range(scenario, parameter)
    model = model_of(scenario)
    if rule := model.bounds.get(parameter.name):
        historical = scenario.vaccine_year is not None
        given = Evidence(scenario.parameters, coverage[~np.isnan(coverage)], historical)
        low, high = rule(low, high, given)
    for scare in model.scares:
        # These shapes contain the ones that end in a drop.
        if parameter.name == scare.decline and scare.plateau in scare.durations_of(scenario.shape):
            low = 0.0
    top = parameter.limits[1]
    return float(f"{min(low, top / 2):.4g}"), float(f"{min(high, top):.4g}")


def proposed_scare_start(first_year: int, coverage: Floats) -> float | None:
    """The year in which the deepest fall of coverage gathers pace; None if it never falls."""
    known_at = np.flatnonzero(~np.isnan(coverage))
    values = coverage[known_at]
    if values.size < 2:
        return None
    fall = np.maximum.accumulate(values) - values
    trough = int(fall.argmax())
    if fall[trough] <= 0:
        return None
    last_calm = np.flatnonzero(fall[:trough] <= 0.15 * fall[trough])[-1]
    return float(first_year + known_at[last_calm] + 1)
