"""Whether a stored result still answers the question that its project now asks."""

from collections.abc import Callable, Mapping
from typing import Any

from vaxgui.core.comparing.records import Comparison
from vaxgui.core.comparing.running import comparison_differs
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.project_fit import fit_differs
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.project_forecast import forecast_differs
from vaxgui.core.places.screening import Screening, screening_differs
from vaxgui.core.project import Project
from vaxgui.core.uncertainty.bootstrap import BootstrapResult
from vaxgui.core.uncertainty.profile import ProfileResult
from vaxgui.core.uncertainty.project_analyses import analysis_differs
from vaxgui.core.uncertainty.sensitivity import SensitivityResult

# Each poses its question again, and compares it with the one that the result carries.
_DIFFERS: Mapping[type, Callable[[Project, Any], bool]] = {
    FitResult: fit_differs,
    Comparison: comparison_differs,
    BootstrapResult: analysis_differs,
    ProfileResult: analysis_differs,
    SensitivityResult: analysis_differs,
    Forecast: forecast_differs,
    Backtest: forecast_differs,
    Screening: screening_differs,
}


def is_stale(project: Project, result: object) -> bool:
    """True also if the question can no longer be asked."""
    try:
        return _DIFFERS[type(result)](project, result)
    except InputError:
        return True
