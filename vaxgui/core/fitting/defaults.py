"""Which parameters a fit varies, and within what bounds, unless the user says otherwise."""

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.models import parameters as known
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.models.risk import SHAPES
from vaxgui.core.scenarios.edits import active_parameters, has_shaped_scare, model_of, usual_range
from vaxgui.core.scenarios.scenario import Scenario

_USUAL_PREVALENCE = known.MU.default / (known.MU.default + known.GAMMA.default)
_FOLLOW_PREVALENCE = ("m", "delta", "I0", "half_response")


def can_affect(scenario: Scenario, parameter: Parameter, series: tuple[str, ...]) -> bool:
    """False for the disease's parameters when only a coverage that ignores it is fitted."""
    of_disease = parameter in (*known.DISEASE, *known.DERIVED)
    return not of_disease or "incidence" in series or model_of(scenario).sees == "model"


def default_free(scenario: Scenario, series: tuple[str, ...]) -> tuple[str, ...]:
    model = model_of(scenario)
    names = {*model.free, "scare_start"}
    if model.risk and has_shaped_scare(scenario):
        names |= {model.risk.size, *SHAPES[scenario.shape].free_durations}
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
    observed = coverage[~np.isnan(coverage)]
    if parameter.name in _FOLLOW_PREVALENCE and model_of(scenario).has_disease:
        mu, gamma = scenario.value("mu"), scenario.value("gamma")
        ratio = mu / (mu + gamma) / _USUAL_PREVALENCE
        low, high = low * ratio, high * ratio
    elif parameter.name == "S0":
        ratio = known.R0.default / max(scenario.value("R0"), 1.0)
        low, high = low * ratio, min(high * ratio, 0.99)
    elif parameter.name == "x0" and observed.size and scenario.vaccine_year is None:
        first = min(float(observed[0]), 1.0)
        low, high = max(first - 0.28, 0.001), min(first + 0.17, 0.999)
    elif parameter.name == "decline" and "plateau" in SHAPES[scenario.shape].free_durations:
        # These shapes contain the ones that end in a drop.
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
