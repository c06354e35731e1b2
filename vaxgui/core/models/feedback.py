"""Coverage answers at once to the disease and the perceived risk, with no learning."""

from typing import NamedTuple

from vaxgui.core.engine.rule import Coefficients
from vaxgui.core.models import parameters as known
from vaxgui.core.models.model import BAUCH, SIGNED_RISK, Model, Values
from vaxgui.core.models.parameters import Parameter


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


def _from_risk_only(values: Values) -> Values:
    baseline, peak = values["m"], values["m"] * values["sigma"]
    return {**values, "rho": 0.0, "baseline": baseline - 1, "peak": min(peak - 1, 1000)}


# fmt: off
RHO = Parameter(
    "rho", "ρ", "Response to cases", "Behaviour",
    "How much coverage rises with the share of the population that is infectious.",
    50.0, (0, 1e6), (0, 2000), scale="log")
# fmt: on

FEEDBACK = Model(
    name="feedback",
    label="Feedback only",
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
    rule=Immediate(),
    coefficients=lambda values: (values["rho"],),
    risk=SIGNED_RISK,
    nests={"observed-risk": _from_risk_only},
)
