"""A fit's checks, gravest first, each with the button of its remedy."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from vaxgui.core.fitting.remedies import REMEDIES
from vaxgui.core.fitting.result import Check, FitResult
from vaxgui.exhibits.fit import check_text, verdict
from vaxgui.widgets.common.controls import button, column, holder, label, row, scrolling


class CheckList(QFrame):
    remedy_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("card")
        self.verdict = label(role="heading", wrap=True)
        self.buttons: dict[str, QPushButton] = {}
        self._lines: list[QWidget] = []
        self._list = column(gap=4)
        self._area = scrolling(column(self._list, None, gap=0))
        self._area.setAccessibleName("Checks of the fit")
        layout = column(self.verdict, (self._area, 1), gap=4)
        layout.setContentsMargins(10, 8, 6, 6)
        self.setLayout(layout)

    def show_result(self, result: FitResult) -> None:
        for line in self._lines:
            line.hide()
            line.deleteLater()
        self.verdict.setText(verdict(result))
        self.buttons = {}
        checks = result.checks or [Check("", text) for text in result.warnings]
        self._lines = [self._line(check) for check in checks]
        for line in self._lines:
            self._list.addWidget(line)
        self._area.verticalScrollBar().setValue(0)

    def _line(self, check: Check) -> QWidget:
        words = label(check_text(check), wrap=True)
        words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = row((words, 1))
        layout.setContentsMargins(8, 3, 4, 3)
        if (name := check.remedy or "") in REMEDIES and name not in self.buttons:
            self.buttons[name] = button(
                REMEDIES[name].label, partial(self.remedy_chosen.emit, name)
            )
            layout.addWidget(self.buttons[name])
        if not check.fails:
            return holder(layout)
        frame = QFrame()
        frame.setProperty("level", "error" if "coverage" in check.fails else "warning")
        frame.setLayout(layout)
        return frame
