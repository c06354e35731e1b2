"""Coverage grows, decays and grows again, switching at two dates."""

import math
from collections.abc import Callable
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

from vaxgui.core.engine.elementary import LOG2_E, exp2, log2
from vaxgui.core.engine.rule import Coefficients
from vaxgui.core.models import parameters as known
from vaxgui.core.models.bounds import DISEASE_BOUNDS, START_BOUNDS, with_prevalence
from vaxgui.core.models.formulas import Formulas
from vaxgui.core.models.model import BAUER, Constraint, Integrated, Model, OwnScare, Values
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.models.rest import disease_at_rest
from vaxgui.core.models.risk import Knots

_NO_FEEDBACK = -1.0
_DATES = ("scare_start", "recover_start")
_ALARM = "piecewise(I / (half_response + I), 0 < half_response, 1)"


class Switching(NamedTuple):
    """The state is log coverage. The drive is the phase: 0 before, 1 in and 2 after the scare."""

    tag: int = 0

    def state_of_coverage(self, coverage: float, c: Coefficients) -> float:
        return log2(coverage)

    def coverage_of_state(self, state: float, seen: float, drive: float, c: Coefficients) -> float:
        return min(exp2(state), 1.0)

    def rate_of_state(self, coverage: float, seen: float, drive: float, c: Coefficients) -> float:
        k1, k2, k3, ceiling, half_response, _ = c
        alarm = seen / (abs(half_response) + seen)
        growth = (1 - coverage / ceiling) * (1.0 if half_response < 0 else alarm)
        decay = -k2 * (1.0 if half_response < 0 else 1 - alarm)
        return LOG2_E * (k1 * growth if drive < 0.5 else decay if drive < 1.5 else k3 * growth)


def _coefficients(values: Values) -> tuple[float, ...]:
    half_response = values.get("half_response", _NO_FEEDBACK)
    return values["k1"], values["k2"], values["k3"], values["p_max"], half_response


def _formulas(growing: str, decaying: str) -> Callable[[Formulas], None]:
    def add(formulas: Formulas) -> None:
        if not formulas.constants["x0"]:
            formulas.assignments["x"] = "x0"
            return
        room = f"{growing} * (1 - x / p_max)"
        during = f"-k2 * {decaying}, year < recover_start"
        rate = f"piecewise(k1 * {room}, year < scare_start, {during}, k3 * {room})"
        formulas.states["log_x"] = ("ln(x0)", rate)
        formulas.assignments["x"] = "exp(log_x)"
        formulas.corners += _DATES

    return add


def _phases(values: Values) -> Knots:
    start, end = values["scare_start"], values["recover_start"]
    return Knots((start, start, end, end), (0.0, 1.0, 1.0, 2.0))


# fmt: off
RECOVER_START = Parameter(
    "recover_start", "", "Recovery starts", "Scare",
    "When coverage stops decaying and begins to grow again.",
    1977.78, known.YEAR_LIMITS, known.SCARE_START.bounds, "year", "year")
K1 = Parameter(
    "k1", "k₁", "Growth before", "Behaviour",
    "How quickly coverage approaches its ceiling before the scare.",
    0.1252, (0, 100), (0.001, 10), "/year", "log")
K2 = Parameter(
    "k2", "k₂", "Decay in the scare", "Behaviour",
    "How quickly coverage falls during the scare.",
    0.2837, (0, 100), (0.001, 10), "/year", "log")
K3 = Parameter(
    "k3", "k₃", "Growth after", "Behaviour",
    "How quickly coverage approaches its ceiling after the scare.",
    0.2679, (0, 100), (0.001, 10), "/year", "log")
P_MAX = Parameter(
    "p_max", "", "Coverage ceiling", "Behaviour",
    "The coverage that is approached in calm years.",
    0.78, (0.01, 1), (0.3, 1))
HALF_RESPONSE = Parameter(
    "half_response", "a", "Half response", "Behaviour",
    "The infectious share at which growth and decay both run at half speed.",
    2e-4, (0, 1), (1e-8, 1e-2), scale="log")
# fmt: on

SWITCH = Model(
    name="switch",
    label="Switching",
    summary="Coverage grows, decays during the scare, and grows again, whatever the disease does.",
    equations=(
        "dx/dt = k₁x(1 − x/p_max) before the scare",
        "dx/dt = −k₂x until the recovery starts",
        "dx/dt = k₃x(1 − x/p_max) afterwards",
    ),
    source=f"{BAUER}, model 1",
    parameters=(known.SCARE_START, RECOVER_START, K1, K2, K3, P_MAX, *known.DISEASE, known.X0),
    free=("k1", "k2", "k3", "recover_start", "p_max", "S0", "I0", "x0"),
    dynamics=Integrated(Switching(), _coefficients),
    sees="nothing",
    constraints=(
        Constraint(
            "recover_start",
            lambda values: (values["scare_start"], math.inf),
            "the recovery cannot start before the scare",
        ),
    ),
    disease=True,
    own_scare=OwnScare(_phases, _DATES, absent=dict.fromkeys(_DATES, known.YEAR_LIMITS[1])),
    bounds={**DISEASE_BOUNDS, **START_BOUNDS, "half_response": with_prevalence},
    resting={**disease_at_rest(itemgetter("x0")), "k1": lambda values: 0 * values["x0"]},
    telling=("recover_start", "k2"),
    formulas=_formulas("1", "1"),
)

SWITCH_FEEDBACK = replace(
    SWITCH,
    name="switch-feedback",
    label="Switching with feedback",
    summary="Coverage decays in the scare, then grows; cases slow the one and speed the other.",
    equations=(
        "dx/dt = h k₁x(1 − x/p_max) before the scare",
        "dx/dt = −(1 − h) k₂x until the recovery starts",
        "dx/dt = h k₃x(1 − x/p_max) afterwards",
        "h = I/(a + I)",
    ),
    source=f"{BAUER}, model 2",
    parameters=(*SWITCH.parameters, HALF_RESPONSE),
    free=(*SWITCH.free, "half_response"),
    sees="model",
    formulas=_formulas(_ALARM, f"(1 - {_ALARM})"),
)
