import numpy as np

from vaxgui import Observations, forecast
from vaxgui.core.forecasting.recovery import deepest_fall


def table(*percents):
    return Observations(2000 + np.arange(len(percents)), np.array(percents) / 100)


def test_a_fitted_model_recovers_from_the_deepest_fall_and_auto_from_the_latest():
    data = table(*[95] * 6, 70, 60, 70, *[85] * 8, 75, 85, 85)
    assert forecast(data, "auto", cutoff=2019, until=2024).recovery.estimate == 2018
    fitted = forecast(data, "norms", cutoff=2019, until=2024, effort="quick", samples=20)
    assert (fitted.fall.before, fitted.fall.back) == (0.95, None)
    assert fitted.recovery.low is None or fitted.recovery.low > 2019


def test_the_deepest_fall_is_back_since_it_stayed_back():
    assert deepest_fall(table(92, 80, 90, 89, 90, 91)).back == 2004
    assert deepest_fall(table(92, 90, 91)) is None
