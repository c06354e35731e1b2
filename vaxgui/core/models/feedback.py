"""Coverage answers at once to the disease and the perceived risk, with no learning."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from vaxgui.core.engine.rule import Coefficients
from vaxgui.core.models import parameters as known
from vaxgui.core.models.bounds import DISEASE_BOUNDS
from vaxgui.core.models.formulas import Formulas
from vaxgui.core.models.model import BAUCH, MOST_SCARES, Integrated, Model, Values
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.models.rest import disease_at_rest
from vaxgui.core.models.risk import RELATIVE_RISK, SIGNED_RISK


class Immediate(NamedTuple):
    """Coverage has no memory, so the state is unused."""

    tag: int = 0

    def state_of_coverage(self, coverage: float, c: Coefficients) -> float:
        return 0.0

    def coverage_of_state(self, state: float, seen: float, drive: float, c: Coefficients) -> float:
        response, offset, _, _, _, _ = c
        return min(max(offset + response * seen - drive, 0.0), 1.0)

    def rate_of_state(self, coverage: float, seen: float, drive: float, c: Coefficients) -> float:
        return 0.0


def immediate_formulas(coverage: str) -> Callable[[Formulas], None]:
    def add(formulas: Formulas) -> None:
        formulas.assignments["x"] = f"piecewise(0, {coverage} < 0, {coverage}, {coverage} < 1, 1)"

    return add


def _from_risk_only(values: Values) -> Values:
    baseline = values["m"]
    peaks = {
        SIGNED_RISK.scare(index).size: min(RELATIVE_RISK.peak(values, index) - 1, 1000)
        for index in range(MOST_SCARES)
        if RELATIVE_RISK.scare(index).size in values
    }
    return {**values, "rho": 0.0, "baseline": baseline - 1, **peaks}


def _resting_coverage(v: Values) -> Any:
    """Where x = ρ I − ω₀ meets the disease's steady state, leaving imported cases aside."""
    response = v["rho"] * v["mu"] / (v["mu"] + v["gamma"])
    threshold = 1 - (v["mu"] + v["gamma"]) / np.maximum(v["beta"], 1e-12)
    endemic = (response * threshold - v["baseline"]) / (1 + response * v["efficacy"])
    return np.clip(np.maximum(endemic, -v["baseline"]), 0, 1)


# fmt: off
RHO = Parameter(
    "rho", "ρ", "Response to cases", "Behaviour",
    "How much coverage rises with the share of the population that is infectious.",
    50.0, (0, 1e6), (0, 2000), scale="log")
# fmt: on

FEEDBACK = Model(
    name="feedback",
    label="Reacting to cases",
    summary="Coverage follows the disease and the perceived risk at once, with no learning.",
    equations=("x = ρ I(t) − ω(t), kept within [0, 1]",),
    source=f"{BAUCH}, equation 15",
    parameters=(
        known.SCARE_START,
        known.PEAK,
        *known.DURATIONS,
        known.BASELINE,
        RHO,
        *known.DISEASE,
    ),
    free=("rho", "baseline", "S0", "I0"),
    dynamics=Integrated(Immediate(), lambda values: (values["rho"],)),
    nests={"observed-risk": _from_risk_only},
    disease=True,
    risk=SIGNED_RISK,
    bounds=DISEASE_BOUNDS,
    resting=disease_at_rest(_resting_coverage),
    telling=("decline", "peak", "baseline"),
    formulas=immediate_formulas("rho * I - omega"),
)
