import numpy as np
import pytest

import vaxgui

TRUTH = {
    "scare_start": 1974.0,
    "sigma": 26.0,
    "decline": 6.0,
    "m": 8e-5,
    "kappa": 1.7,
    "S0": 0.06,
    "I0": 3e-4,
    "x0": 0.78,
}


@pytest.fixture(scope="session")
def truth():
    return vaxgui.simulate(vaxgui.Scenario("no-norms", TRUTH, (1967, 1996)))


@pytest.fixture(scope="session")
def noisy(truth):
    errors = np.random.default_rng(0).normal(size=(2, 30))
    cases = 1e6 * truth.incidence * np.exp(0.15 * errors[1])
    return vaxgui.Observations(truth.years, truth.coverage + 0.01 * errors[0], cases)


@pytest.fixture(scope="session")
def quick():
    """Options for a fit of four parameters."""
    known = ("scare_start", "S0", "I0", "x0")
    return {"fixed": {name: TRUTH[name] for name in known}, "effort": "quick"}


@pytest.fixture(scope="session")
def fitted(noisy, quick):
    return vaxgui.fit(noisy, "no-norms", **quick)
