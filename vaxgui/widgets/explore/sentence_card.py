"""What the model does, in a sentence."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QWidget

from vaxgui.widgets.common.controls import label, row


class SentenceCard(QFrame):
    def __init__(self, *tools: QWidget) -> None:
        super().__init__()
        self.setObjectName("card")
        # Outside the layout, so that changing words neither move the plots nor lay them out anew.
        self.sentence, self._room = label(wrap=True), QWidget()
        self.sentence.setParent(self._room)
        self.setLayout(row((self._room, 1), *tools))
        self.setContentsMargins(12, 1, 8, 1)
        self.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 4)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.sentence.setFixedSize(self._room.size())

    def show_busy(self) -> None:
        self.sentence.setText("Working… The plots still show the scenario as it was.")
