"""One sentence and three figures."""

from PySide6.QtWidgets import QFrame, QSizePolicy

from vaxgui.core.outcome import RECOVERY_MARGIN, Outcome
from vaxgui.exhibits.explore import key_figures, story
from vaxgui.exhibits.wording import count
from vaxgui.widgets.common.controls import column, label, row, set_tip, tip


class Headline(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("card")
        self.sentence = label(wrap=True)
        # Fixed sizes, so that changing words never move the plots during a drag.
        self.sentence.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.figures = [label(role="figure") for _ in range(3)]
        layout = row((self.sentence, 1), gap=16)
        names = ("Lowest coverage", "Years to recover", "Excess infections")
        for figure, name in zip(self.figures, names, strict=True):
            figure.setFixedWidth(19 * self.fontMetrics().horizontalAdvance("n") - 14)
            figure.setAccessibleDescription(name)
            layout.addLayout(column(None, figure, label(name, "muted"), None, gap=0))
        layout.setContentsMargins(12, 3, 4, 3)
        self.setLayout(layout)
        self.setFixedHeight(3 * self.fontMetrics().height() + 10)
        self.figures[1].setToolTip(
            tip(
                f"From the scare's start until coverage is back within "
                f"{100 * RECOVERY_MARGIN:g} points of its level before."
            )
        )

    def show_outcome(self, outcome: Outcome, population: float) -> None:
        self.sentence.setText(story(outcome))
        for figure, text in zip(self.figures, key_figures(outcome, population), strict=True):
            figure.setText(text)
        set_tip(
            self.figures[2],
            f"Beyond those without the scare, among {count(population)} people (set in What-ifs). "
            "Reported cases are only a part of infections.",
        )
