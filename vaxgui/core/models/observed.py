"""Behaviour alone, with no disease equations. L(t) is the observed incidence over its mean."""

from dataclasses import replace

from vaxgui.core.models import parameters as known
from vaxgui.core.models.bounds import START_BOUNDS
from vaxgui.core.models.feedback import FEEDBACK, RHO, Immediate, immediate_formulas
from vaxgui.core.models.imitation import Imitation, imitation_coefficients, imitation_formulas
from vaxgui.core.models.model import BAUCH, Integrated, Model
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.models.risk import RELATIVE_RISK, SIGNED_RISK

# fmt: off
_RATE = Parameter(
    "r", "r", "Learning rate", "Behaviour",
    "How quickly parents copy the choice that seems to pay better.",
    0.15, (0, 1000), (0.001, 10), "/year", "log")
# fmt: on


def _scare(size: Parameter, baseline: Parameter) -> tuple[Parameter, ...]:
    return known.SCARE_START, size, *known.DURATIONS, baseline


OBSERVED_LEARNING_FEEDBACK = Model(
    name="observed-learning-feedback",
    label="Copying, with reported cases",
    summary="Parents copy each other, weighing the vaccine's risk against the reported cases.",
    equations=("dx/dt = r x(1 − x)(−ω(t) + L(t))",),
    source=f"{BAUCH}, equations 9 to 12",
    parameters=(
        *_scare(
            known.SIGMA,
            replace(
                known.M,
                help="How risky the vaccine seems in calm years; 1 matches the mean incidence.",
                default=0.3,
                limits=(0, 1000),
                bounds=(0.001, 10),
            ),
        ),
        _RATE,
        known.X0,
    ),
    free=("r", "m", "x0"),
    dynamics=Integrated(Imitation(), lambda values: imitation_coefficients(values["r"])),
    sees="data",
    risk=RELATIVE_RISK,
    bounds=START_BOUNDS,
    telling=("m", "decline"),
    formulas=imitation_formulas("r", "L - omega"),
)

OBSERVED_LEARNING = replace(
    OBSERVED_LEARNING_FEEDBACK,
    name="observed-learning",
    label="Copying alone",
    summary="Parents copy each other and weigh only the vaccine's risk.",
    equations=("dx/dt = −x(1 − x) ω(t)",),
    parameters=(
        *_scare(
            replace(known.PEAK, default=0.8, bounds=(-1, 8), unit="/year"),
            replace(known.BASELINE, default=-0.1, bounds=(-1, 1), unit="/year"),
        ),
        known.X0,
    ),
    free=("baseline", "x0"),
    dynamics=Integrated(Imitation(), lambda _values: imitation_coefficients(1.0)),
    telling=FEEDBACK.telling,
    formulas=imitation_formulas("1", "-omega"),
    risk=SIGNED_RISK,
    sees="nothing",
)

OBSERVED_FEEDBACK = replace(
    OBSERVED_LEARNING_FEEDBACK,
    name="observed-feedback",
    label="Reacting to reported cases",
    summary="Coverage follows the reported cases and the perceived risk at once.",
    equations=("x = ρ L(t) − ω(t), kept within [0, 1]",),
    parameters=(
        *_scare(known.PEAK, known.BASELINE),
        replace(
            RHO,
            help="How much coverage rises when cases rise by their own mean.",
            default=0.01,
            bounds=(0, 1),
        ),
    ),
    free=("rho", "baseline"),
    dynamics=FEEDBACK.dynamics,
    telling=FEEDBACK.telling,
    formulas=immediate_formulas("rho * L - omega"),
    risk=SIGNED_RISK,
    nests=FEEDBACK.nests,
)

OBSERVED_RISK = replace(
    OBSERVED_FEEDBACK,
    name="observed-risk",
    label="Risk alone",
    summary="Coverage mirrors the perceived risk, and nothing else.",
    equations=("x = 1 − ω(t), kept within [0, 1]",),
    parameters=_scare(
        replace(known.SIGMA, default=4.0, bounds=(1, 100)),
        replace(
            known.M,
            help="The share of parents who do not vaccinate in calm years.",
            default=0.18,
            bounds=(0.001, 1),
        ),
    ),
    free=("m",),
    dynamics=Integrated(Immediate(), lambda _values: (0.0, 1.0)),
    telling=("m", "decline"),
    formulas=immediate_formulas("1 - omega"),
    risk=RELATIVE_RISK,
    sees="nothing",
    nests={},
)
