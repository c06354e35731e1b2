"""Where a scenario can rest, at the baseline risk and without seasons or lag."""

from vaxgui.core.errors import InputError
from vaxgui.core.models import MODELS
from vaxgui.core.models.resting_points import Equilibrium
from vaxgui.core.scenarios.scenario import Scenario, model_of


def has_regimes(scenario: Scenario) -> bool:
    return model_of(scenario).balance


def equilibria(scenario: Scenario) -> list[Equilibrium]:
    """Those of E1 to E5 that exist, for the models "norms" and "no-norms".

    With imported cases, a point keeps the name of the one that it continues.
    """
    find = model_of(scenario).equilibria
    if not find:
        able = " and ".join(name for name, model in MODELS.items() if model.equilibria)
        raise InputError(f"Equilibria are found for {able}, not “{scenario.model}”.")
    return find(dict(scenario.parameters))
