"""The main caveat, always in sight, and the other cautions a click away."""

from PySide6.QtWidgets import QWidget

from vaxgui.core.common.wording import plural
from vaxgui.exhibits.answers.page import AnswerPage
from vaxgui.widgets.answers.card import selectable
from vaxgui.widgets.common.controls import button, column, label, row, scrolling

_TALLEST = 120


class Caveats(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.main, self.others = (selectable(label(wrap=True)) for _ in range(2))
        self.button = button("", self._toggle)
        self._count = 0
        self._area = scrolling(column(self.others, None))
        self._area.hide()
        line = row(label("Bear in mind", "heading"), (self.main, 1), self.button)
        self.setLayout(column(line, self._area, gap=4))
        self.setContentsMargins(6, 0, 0, 0)

    def show_page(self, page: AnswerPage) -> None:
        self.main.setText(page.caveat)
        self.others.setText("\n".join(f"•  {caution}" for caution in page.cautions))
        self._count = len(page.cautions)
        self.button.setVisible(bool(self._count))
        self._open(bool(self._count) and not self._area.isHidden())

    def _toggle(self) -> None:
        self._open(self._area.isHidden())

    def _open(self, opened: bool) -> None:
        needed = self.others.heightForWidth(self.width() - 20)
        self._area.setFixedHeight(min(max(needed, 0) + 4, _TALLEST))
        self._area.setVisible(opened)
        self.button.setText("Hide cautions" if opened else plural(self._count, "more caution"))
