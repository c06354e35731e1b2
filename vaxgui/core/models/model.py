"""The record that declares a model. Runs, fits, panels and help all work from it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any, Literal, NamedTuple

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import SERIES, SeriesName
from vaxgui.core.engine.rule import Rule
from vaxgui.core.models.bounds import BoundsRule
from vaxgui.core.models.formulas import Formulas
from vaxgui.core.models.parameters import Parameter, Values
from vaxgui.core.models.resting_points import Equilibrium
from vaxgui.core.models.risk import Knots, RiskScale, ScareNames

ORABY = "Oraby, Thampi and Bauch (2014), Proc. R. Soc. B 281: 20133172"
BAUCH = "Bauch and Bhattacharyya (2012), PLoS Comput. Biol. 8: e1002452"
BAUER = "Bauer and Capaldi (2016), Mathematical Model of Vaccine Noncompliance"

MOST_SCARES = 3
_ORDINALS = ("first", "second", "third")
_YEARS_BETWEEN_SCARES = 10


class Integrated(NamedTuple):
    """A differential equation for coverage, which the engine integrates."""

    rule: Rule
    coefficients: Callable[[Values], Sequence[Any]]


class Computed(NamedTuple):
    """Any other way to predict, a year at a time and for many runs at once.

    `predict` takes values of [run] and the drive in the middle of each [run, year]. It gives
    coverage at every New Year, so one more than the years, and each year's incidence or None.
    """

    predict: Callable[[Values, Floats], tuple[Floats, Floats | None]]
    gives_cases: bool = False


class OwnScare(NamedTuple):
    """A scare that is no rise in the perceived risk."""

    curve: Callable[[Values], Knots]
    # The parameters that date it, its start first. Each is a handle on the curve.
    dates: tuple[str, ...] = ()
    # The values that take it away; without them there is no counterfactual.
    absent: Mapping[str, float] | None = None


class Constraint(NamedTuple):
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
    # Fitted by default, besides each scare's start, size and durations.
    free: tuple[str, ...]
    # None for a model that has no single run, and only forecasts.
    dynamics: Integrated | Computed | None
    # What parents react to: the model's own I, the observed cases, or neither.
    sees: Literal["model", "data", "nothing"] = "model"
    # Parameters of the wider family that this model holds fixed.
    constants: Mapping[str, float] = field(default_factory=dict)
    constraints: tuple[Constraint, ...] = ()
    # The models that this one contains, each with how its values become this one's.
    nests: Mapping[str, Callable[[Values], Values]] = field(default_factory=dict)

    # The rest are capabilities. Nothing infers one that is not declared.

    # The disease equations run beside it: it has cases, R₀ and a historical start.
    disease: bool = False
    # Either gives scares, their handles and the counterfactual; `risk` gives campaigns too.
    risk: RiskScale | None = None
    own_scare: OwnScare | None = None
    # How a parameter's usual range moves to suit the data, as a fit's default bounds.
    bounds: Mapping[str, BoundsRule] = field(default_factory=dict)
    # For a start at rest: the parameters that then follow from the others, in this order.
    resting: Mapping[str, Callable[[Values], Any]] = field(default_factory=dict)
    equilibria: Callable[[Values], list[Equilibrium]] | None = None
    # Coverage follows `models.balance`, which gives regimes, sure fates and tipping points.
    balance: bool = False
    # The parameters that make the most telling map, as (across, up).
    telling: tuple[str, ...] = ()
    # Adds the behaviour to the formulas that are exported as SBML.
    formulas: Callable[[Formulas], None] | None = None
    # Forecasts by a method of its own, in place of refits.
    forecaster: Callable[..., Any] | None = None

    # Set by `with_scares`.
    scare_count: int = 1

    @cached_property
    def series(self) -> tuple[SeriesName, ...]:
        """What it predicts."""
        computed = isinstance(self.dynamics, Computed) and self.dynamics.gives_cases
        return SERIES if self.disease or computed else ("coverage",)

    @property
    def has_cases(self) -> bool:
        return "incidence" in self.series

    @property
    def rule(self) -> Rule | None:
        """What the engine compiles for it, if anything."""
        return self.dynamics.rule if isinstance(self.dynamics, Integrated) else None

    @cached_property
    def scares(self) -> tuple[ScareNames, ...]:
        """The parameters of each rise in the perceived risk, earliest first."""
        return tuple(map(self.risk.scare, range(self.scare_count))) if self.risk else ()

    @cached_property
    def onsets(self) -> tuple[str, ...]:
        """The parameters that say when each scare starts."""
        own = self.own_scare.dates[:1] if self.own_scare else ()
        return (*(scare.start for scare in self.scares), *own)

    @property
    def has_counterfactual(self) -> bool:
        return not self.own_scare or self.own_scare.absent is not None


@cache
def with_scares(model: Model, count: int) -> Model:
    """The model with the parameters of further scares, each after the one before."""
    if count == 1:
        return model
    fewer = with_scares(model, count - 1)
    assert model.risk
    first, earlier, own = fewer.scares[0], fewer.scares[-1], model.risk.scare(count - 1)
    records = {parameter.name: parameter for parameter in fewer.parameters}
    added = [
        replace(records[old], name=new, label=f"{records[old].label} ({_ORDINALS[count - 1]})")
        for old, new in zip(first, own, strict=True)
    ]
    added[0] = replace(added[0], default=records[earlier.start].default + _YEARS_BETWEEN_SCARES)
    in_order = Constraint(
        own.start,
        lambda values: (values[earlier.start], float("inf")),
        "scares are numbered in the order in which they start",
    )
    place = 1 + max(map(list(records).index, earlier))
    return replace(
        fewer,
        parameters=(*fewer.parameters[:place], *added, *fewer.parameters[place:]),
        constraints=(*fewer.constraints, in_order),
        scare_count=count,
    )
