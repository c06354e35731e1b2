"""One run of a scenario, at full accuracy."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.data.observations import Observations
from vaxgui.core.engine import compiler
from vaxgui.core.errors import DivergedError
from vaxgui.core.runs.batch import Runner
from vaxgui.core.scenarios.scenario import Scenario, model_of

if TYPE_CHECKING:
    from pandas import DataFrame

_LONG_RUN = 150


@dataclass(frozen=True, eq=False)
class Trajectory:
    """A run: one `coverage` and `incidence` for each of `years`, and S, I and x against `time`.

    Incidence is a year's new infections as a share of the population. In a model without disease
    equations, incidence, S and I are NaN.
    """

    scenario: Scenario
    years: Ints
    coverage: Floats
    incidence: Floats
    time: Floats
    S: Floats
    I: Floats  # noqa: E741
    x: Floats

    def to_frame(self) -> "DataFrame":
        """A row a year."""
        from pandas import DataFrame

        yearly = {"coverage": self.coverage, "incidence": self.incidence}
        return DataFrame({"year": self.years, **yearly})


def simulate(scenario: Scenario, data: Observations | None = None) -> Trajectory:
    """Run a scenario. `data` is needed only by models that the observed cases drive."""
    return _simulate(scenario, data, interpreted=False)


def simulate_without_waiting(scenario: Scenario, data: Observations | None = None) -> Trajectory:
    """As `simulate`, but in plain Python for as long as the kernel is not compiled."""
    rule = model_of(scenario).rule
    return _simulate(scenario, data, interpreted=bool(rule and not compiler.is_ready(rule)))


def _simulate(scenario: Scenario, data: Observations | None, *, interpreted: bool) -> Trajectory:
    first, last = scenario.years
    samples = 24 if last - first < _LONG_RUN else 12
    batch = Runner(scenario, data).run({}, samples_per_year=samples, interpreted=interpreted)
    if not np.isfinite(batch.coverage).all():
        raise DivergedError(
            "The run diverges: the disease or coverage changes too abruptly to follow. "
            "Lower the transmission rate or the speed of parents' response, or run fewer years."
        )
    susceptible, log_infectious, vaccinating = batch.path[0]
    model = model_of(scenario)
    no_cases, blank = (0.0 if has else np.nan for has in (model.has_cases, model.disease))
    return Trajectory(
        scenario=scenario,
        years=read_only(np.arange(first, last + 1), np.int64),
        coverage=read_only(batch.coverage[0].clip(0, 1)),
        incidence=read_only(batch.incidence[0] + no_cases),
        time=read_only(first + np.arange(vaccinating.size) / samples),
        S=read_only(susceptible.clip(0, 1) + blank),
        I=read_only(np.exp2(log_infectious.clip(-2000, 0)) + blank),
        x=read_only(vaccinating.clip(0, 1)),
    )
