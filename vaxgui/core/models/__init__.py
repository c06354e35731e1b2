"""The models by name. A new one is a file here and an entry in this list."""

from vaxgui.core.errors import InputError
from vaxgui.core.models import chance, feedback, imitation, observed, switching
from vaxgui.core.models.model import Model

MODELS: dict[str, Model] = {
    model.name: model
    for model in (
        imitation.NORMS,
        imitation.NO_NORMS,
        feedback.FEEDBACK,
        switching.SWITCH,
        switching.SWITCH_FEEDBACK,
        observed.OBSERVED_LEARNING_FEEDBACK,
        observed.OBSERVED_LEARNING,
        observed.OBSERVED_FEEDBACK,
        observed.OBSERVED_RISK,
    )
}
# These only forecast: there is nothing in them to run or fit.
FORECASTERS: dict[str, Model] = {model.name: model for model in (chance.AUTO, chance.CHANCE)}


def model_named(name: str) -> Model:
    if not (model := MODELS.get(name) or FORECASTERS.get(name)):
        raise InputError(
            f"There is no model “{name}”. The models are: {', '.join(MODELS)}; and for "
            f"forecasts {' and '.join(FORECASTERS)}."
        )
    return model
