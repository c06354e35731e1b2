"""Says in the header where the figures of the page in front come from."""

from PySide6.QtWidgets import QFrame, QSizePolicy

from vaxgui.exhibits.source import Source
from vaxgui.widgets.common.controls import ElidedLabel, label, row, set_tip

_HELP = {
    "data": "These figures come from the data.",
    "fit": "These figures come from this fit.",
    "sliders": "These figures follow from where the sliders stand. They are not findings.",
}


class SourceLabel(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.name, self.doubt = ElidedLabel(), label(role="heading")
        self.setLayout(row(self.name, self.doubt, gap=5))
        self.setContentsMargins(10, 3, 10, 3)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def show_source(self, source: Source | None) -> None:
        self.setVisible(source is not None)
        if source:
            self.name.setText(f"Showing {source.name}{':' if source.doubt else ''}")
            set_tip(self.name, f"Showing {source.name}.\n{_HELP[source.kind]}")
            self.doubt.setText(source.doubt)
            self.doubt.setVisible(bool(source.doubt))
            self.setProperty("level", "warning" if source.doubt else "info")
            self.style().polish(self)
