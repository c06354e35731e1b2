"""The records that a project file can hold, by the names that they have in it for good."""

from collections.abc import Mapping

from vaxgui.core.comparing.records import CompareSettings, Comparison
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.settings import ForecastSettings
from vaxgui.core.forecasting.what_if import WhatIf
from vaxgui.core.regimes.settings import RegimeSettings
from vaxgui.core.scenarios.pins import Pins
from vaxgui.core.tipping.settings import Campaign, MapSettings
from vaxgui.core.uncertainty.bootstrap import BootstrapResult
from vaxgui.core.uncertainty.profile import ProfileResult
from vaxgui.core.uncertainty.sensitivity import SensitivityResult
from vaxgui.core.uncertainty.settings import UncertaintySettings
from vaxgui.files.reading.record import ImportRecord

RECORD_KINDS: Mapping[str, type] = {
    "import": ImportRecord,
    "pins": Pins,
    "fit-settings": FitSettings,
    "fit": FitResult,
    "compare-settings": CompareSettings,
    "comparison": Comparison,
    "uncertainty-settings": UncertaintySettings,
    "bootstrap": BootstrapResult,
    "profiles": ProfileResult,
    "sensitivity": SensitivityResult,
    "forecast-settings": ForecastSettings,
    "forecast": Forecast,
    "forecast-what-if": WhatIf,
    "backtest": Backtest,
    "regime-settings": RegimeSettings,
    "tipping-map": MapSettings,
    "campaign": Campaign,
}
