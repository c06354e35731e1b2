"""Which disease the imported files seem to be about."""

from vaxgui.core.project import Project
from vaxgui.core.scenarios.edits import model_of, preset_of
from vaxgui.files.reading.record import ImportRecord
from vaxgui.files.reading.text.words import Words

_DISEASES = {
    "measles": Words("measles mmr* mcv* rougeole sarampión sarampo masern morbillo"),
    "pertussis": Words("pertussis whooping dtp* dtap* dpt* coqueluche tos_ferina keuchhusten"),
}


def better_preset(project: Project) -> str | None:
    """The disease that the files' names and labels point to, if the model has another's values."""
    record, scenario = project.find(ImportRecord) or ImportRecord(), project.scenario
    texts = [text for file in record.files for text in (file.name, *file.found)]
    named = [name for name, signs in _DISEASES.items() if any(map(signs.occur_in, texts))]
    if len(named) == 1 and model_of(scenario).disease:
        return named[0] if preset_of(scenario) not in (None, named[0]) else None
    return None
