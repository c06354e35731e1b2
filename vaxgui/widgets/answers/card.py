"""One question with its headline, its chart and its sentences."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel

from vaxgui.exhibits.answers.parts import Answer
from vaxgui.widgets.common.controls import button, column, label, row, scrolling
from vaxgui.widgets.plotting.view import PlotView

_MOST_PARAGRAPHS = 3
_MARGIN = 14


def selectable(text: QLabel) -> QLabel:
    text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return text


class AnswerCard(QFrame):
    """`links` has the text of each button, and the tab that it leads to."""

    def __init__(self, name: str, links: Mapping[str, str], go: Callable[[str], object]) -> None:
        super().__init__()
        self.setObjectName("card")
        self.question = label(role="muted")
        self.headline = selectable(label(role="figure", wrap=True))
        self.headline.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.view = PlotView(name)
        self.view.legend_beneath = True
        # Within a card it needs no frame of its own.
        self.view.setObjectName("")
        self.view.layout().setContentsMargins(0, 0, 0, 0)  # type: ignore[union-attr]
        self.view.setMinimumHeight(170)
        self.paragraphs = [selectable(label(wrap=True)) for _ in range(_MOST_PARAGRAPHS)]
        self._text = column(*self.paragraphs, None, gap=7)
        self.words = scrolling(self._text)
        self.links = {tab: button(text, partial(go, tab)) for text, tab in links.items()}
        self.hint = label(role="muted", wrap=True)
        foot = row(*self.links.values(), (self.hint, 1))
        heading = column(self.question, self.headline, gap=2)
        layout = column(heading, (self.view, 1), (self.words, 100), foot)
        layout.setContentsMargins(_MARGIN, 12, _MARGIN, 10)
        self.setLayout(layout)

    def show_answer(self, answer: Answer) -> None:
        self.question.setText(answer.question)
        self.headline.setText(answer.headline)
        self.view.setVisible(bool(answer.plot))
        if answer.plot:
            self.view.set_plot(answer.plot)
        for at, paragraph in enumerate(self.paragraphs):
            paragraph.setText(answer.paragraphs[at] if at < len(answer.paragraphs) else "")
            paragraph.setVisible(bool(paragraph.text()))

    def needs(self, width: int) -> tuple[int, int]:
        """The heights of the headline and of the sentences, in a card of this width."""
        inner = width - 2 * _MARGIN - 4
        # A scroll bar that once appears narrows the text, and would never go.
        narrowed = inner - self.words.verticalScrollBar().sizeHint().width()
        self.headline.setMinimumHeight(0)
        return self.headline.heightForWidth(inner), self._text.heightForWidth(narrowed)

    def level(self, headline: int, words: int) -> None:
        """The chart has the rest."""
        self.headline.setMinimumHeight(max(headline, 0))
        self.words.setMaximumHeight(10_000 if self.view.isHidden() else words + 2)
