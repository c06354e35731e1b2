"""Where each name of `vaxgui.__all__` comes from."""

# ruff: noqa: F401
from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.api import fit
from vaxgui.core.fitting.result import FitResult, Optimum
from vaxgui.core.forecasting.api import backtest, forecast, what_if
from vaxgui.core.models.resting_points import Equilibrium
from vaxgui.core.regimes.equilibria import equilibria
from vaxgui.core.runs.simulation import Trajectory, simulate
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.core.uncertainty.api import bootstrap, profile, sensitivity
from vaxgui.files.assessing import assess
from vaxgui.files.reading import read
from vaxgui.files.screening import screen
