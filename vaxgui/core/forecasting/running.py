"""Makes the forecast that a request asks for."""

from vaxgui.core.common.progress import Monitor
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.refitted import run_refitted
from vaxgui.core.forecasting.settings import ForecastRequest, Request
from vaxgui.core.models import model_named
from vaxgui.core.models.parameters import DEFAULT_POPULATION


def run_forecast(
    request: Request, population: float = DEFAULT_POPULATION, monitor: Monitor | None = None
) -> Forecast:
    if forecaster := model_named(request.model).forecaster:
        return forecaster(request)
    assert isinstance(request, ForecastRequest)
    return run_refitted(request, population, monitor or Monitor())
