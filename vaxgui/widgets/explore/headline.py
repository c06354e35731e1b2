"""One sentence and three figures."""

from PySide6.QtWidgets import QFrame, QSizePolicy

from vaxgui.core.project import Project
from vaxgui.core.runs.outcome import RECOVERY_MARGIN, Outcome
from vaxgui.exhibits.explore import key_figures, story
from vaxgui.exhibits.wording import count
from vaxgui.widgets.common.controls import column, label, row, set_tip

_WIDEST = ("Lowest since 2000", "Years to recover    ", "Excess infections to 2000, in 000 million")


class Headline(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("card")
        self.sentence = label(wrap=True)
        # Fixed sizes, so that changing words never move the plots during a drag.
        self.sentence.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.figures = [label(role="figure") for _ in range(3)]
        layout = row((self.sentence, 1), gap=16)
        self._names = [label(role="muted") for _ in self.figures]
        for figure, name, widest in zip(self.figures, self._names, _WIDEST, strict=True):
            for words in (figure, name):
                words.setFixedWidth(self.fontMetrics().horizontalAdvance(widest) + 4)
            layout.addLayout(column(None, figure, name, None, gap=0))
        layout.setContentsMargins(12, 3, 4, 3)
        self.setLayout(layout)
        self.setFixedHeight(3 * self.fontMetrics().height() + 10)
        margin = f"{100 * RECOVERY_MARGIN:g} points"
        set_tip(self.figures[1], f"From the scare's start until coverage is back within {margin}.")
        set_tip(
            self.figures[2],
            "Beyond those without the scare. Reported cases are only a part of infections. "
            "The population is set in What-ifs.",
        )

    def show_outcome(self, outcome: Outcome, project: Project) -> None:
        self.sentence.setText(story(outcome, project.data))
        start, last = outcome.scare_start, outcome.run.years[-1]
        names = (
            "Lowest coverage" if start is None else f"Lowest since {int(start)}",
            "Years to recover",
            f"Excess infections to {last}, in {count(project.population)}",
        )
        texts = key_figures(outcome, project.population)
        for words, text in zip((*self._names, *self.figures), (*names, *texts), strict=True):
            words.setText(text)

    def show_busy(self) -> None:
        self.sentence.setText("Working… The plots still show the scenario as it was.")
