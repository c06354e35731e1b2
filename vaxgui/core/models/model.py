"""The record that declares a model. Runs, fits, panels and help all work from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from vaxgui.core.engine.rule import Rule
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.models.risk import Knots

# Parameter values by name: each a number, or an array with one number a run.
Values = Mapping[str, Any]

ORABY = "Oraby, Thampi and Bauch (2014), Proc. R. Soc. B 281: 20133172"
BAUCH = "Bauch and Bhattacharyya (2012), PLoS Comput. Biol. 8: e1002452"
BAUER = "Bauer and Capaldi (2016), Mathematical Model of Vaccine Noncompliance"

DISEASE_EQUATIONS = (
    "dS/dt = μ(1 − εx) − β(t)SI − μS − τS",
    "dI/dt = β(t)SI − (μ + γ)I + τS",
    "β(t) = β(1 + b₁ cos 2πt)",
)


@dataclass(frozen=True)
class RiskScale:
    """How a model's parameters give the baseline and the peak of ω."""

    baseline: str
    size: str
    # Whether `size` is a multiple of the baseline, or the peak itself.
    relative: bool

    def peak(self, values: Values) -> Any:
        return values[self.size] * (values[self.baseline] if self.relative else 1.0)

    def size_for(self, peak: float, values: Values) -> float:
        """The value of `size` that gives this peak."""
        if not self.relative:
            return peak
        return peak / values[self.baseline] if values[self.baseline] else 1.0


RELATIVE_RISK = RiskScale("m", "sigma", relative=True)
SIGNED_RISK = RiskScale("baseline", "peak", relative=False)


@dataclass(frozen=True)
class Constraint:
    """`name` must lie between two limits that depend on other parameters."""

    name: str
    limits: Callable[[Values], tuple[Any, Any]]
    reason: str


@dataclass(frozen=True, eq=False)
class Model:
    name: str
    label: str
    summary: str
    equations: tuple[str, ...]
    source: str
    parameters: tuple[Parameter, ...]
    # Fitted by default, besides the scare's start, size and durations.
    free: tuple[str, ...]
    rule: Rule
    coefficients: Callable[[Values], Sequence[Any]]
    # Either the rule is driven by the perceived risk ω(t), or by a curve of the model's own.
    risk: RiskScale | None = None
    drive: Callable[[Values], Knots] | None = None
    # What parents react to: the model's own I, the observed cases, or neither.
    sees: Literal["model", "data", "nothing"] = "model"
    # Parameters of the wider family that this model holds fixed.
    constants: Mapping[str, float] = field(default_factory=dict)
    constraints: tuple[Constraint, ...] = ()
    # The models that this one contains, each with how its values become this one's.
    nests: Mapping[str, Callable[[Values], Values]] = field(default_factory=dict)

    @cached_property
    def has_disease(self) -> bool:
        return any(parameter.name == "beta" for parameter in self.parameters)
