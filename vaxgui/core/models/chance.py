"""The models that learned from other countries. They forecast, and have no single run to fit."""

from dataclasses import replace
from functools import partial
from typing import Any

from vaxgui.core.models import parameters as known
from vaxgui.core.models.model import ORABY, Model


def _forecast(request: Any, *, blended: bool) -> Any:
    from vaxgui.core.forecasting.learned import run_learned

    return run_learned(request, blended=blended)


CHANCE = Model(
    name="chance",
    label="Norms with chance",
    summary="Imitation with yearly noise, random scares and passing shortfalls, followed through "
    "the data by a particle filter.",
    equations=("Δz = pull·(rest − z) + feedback·disease + pressure·majority − scare + noise",),
    source=f"After {ORABY}",
    # A disease's preset is accepted, so that one call suits every model. It changes nothing.
    parameters=known.DISEASE,
    free=(),
    dynamics=None,
    forecaster=partial(_forecast, blended=False),
)
AUTO = replace(
    CHANCE,
    name="auto",
    label="Automatic",
    summary="The best forecast that vaxgui has: the chance model, blended with what followed a "
    "history like this one in other countries.",
    forecaster=partial(_forecast, blended=True),
)
