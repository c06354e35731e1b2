"""Which disease the imported files seem to be about."""

from vaxgui.core.models.parameters import PRESETS
from vaxgui.core.project import Project
from vaxgui.core.scenarios.edits import preset_of
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.files.reading.record import import_of
from vaxgui.files.reading.text.names import disease_in


def better_preset(project: Project) -> str | None:
    """The disease that the files' names and labels point to, if the model has another's values."""
    record, scenario = import_of(project), project.scenario
    texts = [text for file in record.files for text in (file.name, *file.found)]
    disease = record.disease or disease_in(texts)
    if disease in PRESETS and model_of(scenario).disease:
        return disease if preset_of(scenario) not in (None, disease) else None
    return None
