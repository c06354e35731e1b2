"""What the model does, in a sentence."""

from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from vaxgui.widgets.common.controls import label, row


class Headline(QFrame):
    def __init__(self, *tools: QWidget) -> None:
        super().__init__()
        self.setObjectName("card")
        self.sentence = label(wrap=True)
        # Fixed sizes, so that changing words never move the plots during a drag.
        self.sentence.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setLayout(row((self.sentence, 1), *tools))
        self.setContentsMargins(12, 1, 8, 1)
        self.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 4)

    def show_busy(self) -> None:
        self.sentence.setText("Working… The plots still show the scenario as it was.")
