"""The offer of the disease values that suit the data."""

from vaxgui.core.scenarios.edits import with_preset
from vaxgui.document.document import Document
from vaxgui.files.reading.diseases import better_preset
from vaxgui.widgets.common.messages import MessageBar


def offer_preset(document: Document, messages: MessageBar) -> None:
    """It stays for as long as the values do not suit."""
    if not (disease := better_preset(document.project)):
        messages.clear("disease")
        return

    def use() -> None:
        document.edit_scenario("disease", with_preset(document.scenario, disease))

    text = f"These data look like {disease}, but the model has another disease's values."
    messages.post("disease", text, "warning", (f"Use {disease} values", use))
