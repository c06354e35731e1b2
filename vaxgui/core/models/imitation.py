"""Parents copy whichever choice seems to pay better, with or without social pressure."""

from collections.abc import Callable
from dataclasses import replace
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from vaxgui.core.engine.elementary import LOG2_E, exp2, log2
from vaxgui.core.engine.rule import Coefficients
from vaxgui.core.models import parameters as known
from vaxgui.core.models.balance import tolerated_risk
from vaxgui.core.models.bounds import DISEASE_BOUNDS, START_BOUNDS, with_pace, with_prevalence
from vaxgui.core.models.formulas import Formulas
from vaxgui.core.models.model import BAUCH, ORABY, Constraint, Integrated, Model, Values
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.models.rest import TRACE, disease_at_rest
from vaxgui.core.models.resting_points import resting_points
from vaxgui.core.models.risk import RELATIVE_RISK


class Imitation(NamedTuple):
    """The state is the log-odds of vaccinating, among parents who may change their mind."""

    tag: int = 0

    def state_of_coverage(self, coverage: float, c: Coefficients) -> float:
        return log2(coverage - c[0]) - log2(c[0] + c[1] - coverage)

    def coverage_of_state(self, state: float, seen: float, drive: float, c: Coefficients) -> float:
        always, undecided, _, _, _, _ = c
        return always + undecided / (1 + exp2(-state))

    def rate_of_state(self, coverage: float, seen: float, drive: float, c: Coefficients) -> float:
        _, _, speed, pressure, _, _ = c
        return speed * (seen - drive + pressure * (2 * coverage - 1))


def imitation_coefficients(
    yearly_rate: float, pressure: float = 0.0, always: float = 0.0, never: float = 0.0
) -> tuple[float, ...]:
    undecided = 1 - never - always
    return always, undecided, LOG2_E * yearly_rate * undecided, pressure


def imitation_formulas(speed: str, payoff: str) -> Callable[[Formulas], None]:
    def add(formulas: Formulas) -> None:
        values = formulas.constants
        low, high = ("always", "(1 - never)") if "never" in values else ("0", "1")
        if not values.get("always", 0) < values["x0"] < 1 - values.get("never", 0):
            formulas.assignments["x"] = "x0"
            return
        # As log-odds, x does not stick at either end.
        first = f"ln((x0 - {low}) / ({high} - x0))"
        formulas.states["log_odds"] = (first, f"{speed} * ({high} - {low}) * ({payoff})")
        formulas.assignments["x"] = f"{low} + ({high} - {low}) * (1 + tanh(log_odds / 2)) / 2"

    return add


def _coefficients(values: Values) -> tuple[float, ...]:
    yearly_rate = known.DAYS_PER_YEAR * values["kappa"]
    return imitation_coefficients(yearly_rate, values["delta"], values["always"], values["never"])


def _balancing_risk(values: Values) -> Any:
    return np.maximum(tolerated_risk(values, values["x0"]), TRACE)


# fmt: off
KAPPA = Parameter(
    "kappa", "κ", "Learning rate", "Behaviour",
    "How quickly parents copy the choice that seems to pay better.",
    1.69, (0, 1000), (0.05, 30), "/day", "log")
DELTA = Parameter(
    "delta", "δ", "Social pressure", "Behaviour",
    "The pull towards what most parents do, on the same scale as the perceived risk.",
    1.95e-4, (0, 1), (0, 2e-3), scale="log")
NEVER = Parameter(
    "never", "q", "Never vaccinate", "Behaviour",
    "Share of parents who refuse whatever happens.",
    0.0, (0, 1), (0, 0.3), rare=True)
ALWAYS = Parameter(
    "always", "p", "Always vaccinate", "Behaviour",
    "Share of parents who vaccinate whatever happens.",
    0.0, (0, 1), (0, 0.5), rare=True)
LAG = Parameter(
    "lag", "", "Lag", "Behaviour",
    "Years before parents react to a change in the number of cases.",
    0.0, (0, 50), (0, 5), "years", rare=True)
# fmt: on

_SCARE = (known.SCARE_START, known.SIGMA, *known.DURATIONS, known.M)

NORMS = Model(
    name="norms",
    label="Social norms",
    summary="Parents weigh the vaccine's risk against the disease's, and follow the majority.",
    equations=("dx/dt = 365 κ (x − p)(1 − q − x)(−ω(t) + I(t − lag) + δ(2x − 1))",),
    source=ORABY,
    parameters=(*_SCARE, KAPPA, DELTA, NEVER, ALWAYS, LAG, *known.DISEASE, known.X0),
    free=("kappa", "m", "delta", "S0", "I0", "x0"),
    dynamics=Integrated(Imitation(), _coefficients),
    constraints=(
        Constraint(
            "always",
            lambda values: (0.0, 1 - values["never"]),
            "those who always and those who never vaccinate cannot be more than all parents",
        ),
        Constraint(
            "x0",
            lambda values: (values["always"], 1 - values["never"]),
            "it includes those who always vaccinate (p) and not those who never do (q)",
        ),
    ),
    nests={"no-norms": dict},
    disease=True,
    risk=RELATIVE_RISK,
    bounds={
        **DISEASE_BOUNDS,
        **START_BOUNDS,
        "m": with_prevalence,
        "delta": with_prevalence,
        "kappa": with_pace,
    },
    resting={**disease_at_rest(itemgetter("x0")), "m": _balancing_risk},
    equilibria=resting_points,
    balance=True,
    telling=("m", "decline"),
    formulas=imitation_formulas("365 * kappa", "I - omega + delta * (2 * x - 1)"),
)

NO_NORMS = replace(
    NORMS,
    name="no-norms",
    label="No social norms",
    summary="Parents weigh the vaccine's risk against the disease's, free of social pressure.",
    equations=("dx/dt = 365 κ (x − p)(1 − q − x)(−ω(t) + I(t − lag))",),
    source=f"{BAUCH}; {ORABY}",
    parameters=tuple(parameter for parameter in NORMS.parameters if parameter is not DELTA),
    free=tuple(name for name in NORMS.free if name != "delta"),
    constants={"delta": 0.0},
    nests={},
)
