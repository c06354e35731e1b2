"""Says in the header where the figures of the page in front come from."""

from PySide6.QtCore import QSize

from vaxgui.exhibits.source import Source
from vaxgui.widgets.common.controls import ElidedLabel, set_tip

_HELP = {
    "data": "These figures come from the data, and need no fit.",
    "fit": "These figures come from this fit.",
    "sliders": "These figures follow from where the sliders stand. They are not findings.",
}
_WIDEST = "Showing the fit “Observed cases, learning and feedback”, 2000–2000"


class SourceLabel(ElidedLabel):
    def __init__(self) -> None:
        super().__init__(role="muted")
        self.setAccessibleName("Source of the figures")

    def show_source(self, source: Source | None) -> None:
        self.setText(f"Showing {source.name}" if source else "")
        set_tip(self, f"{self.text()}\n{_HELP[source.kind]}" if source else "")

    def sizeHint(self) -> QSize:
        return super().sizeHint().boundedTo(self.fontMetrics().size(0, _WIDEST))
