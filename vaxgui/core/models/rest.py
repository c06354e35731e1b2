"""The disease's part of a start at rest."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from vaxgui.core.models.balance import steady_infectious, steady_susceptible
from vaxgui.core.models.parameters import Values

# Where the vaccine keeps the disease out, a trace is left so that it can return.
TRACE = 1e-7


def disease_at_rest(coverage: Callable[[Values], Any]) -> Mapping[str, Callable[[Values], Any]]:
    """For `Model.resting`: where the disease settles at the coverage with which a run starts."""
    return {
        "I0": lambda values: np.maximum(steady_infectious(values, coverage(values)), TRACE),
        "S0": lambda values: steady_susceptible(values, values["I0"], coverage(values)),
    }
