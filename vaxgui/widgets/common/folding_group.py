"""A titled group of controls, with the rare ones folded away."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QToolButton, QWidget

from vaxgui.widgets.common.controls import column, holder, label, row
from vaxgui.widgets.common.theme import icon


class FoldingGroup(QWidget):
    def __init__(self, title: str, *choosers: QWidget) -> None:
        super().__init__()
        self.common, self.rare = column(gap=1), column(gap=1)
        self._folded = holder(self.rare)
        self.more = QToolButton()
        self.more.setText("More")
        self.more.setCheckable(True)
        self.more.setIconSize(QSize(11, 11))
        self.more.setProperty("fold", True)
        self.more.setAccessibleName(f"More of {title}")
        self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.more.toggled.connect(self._unfold)
        heading = row(label(title, "heading"), *choosers, None, self.more, gap=5)
        self.setLayout(column(heading, self.common, self._folded, gap=3))
        self._unfold(False)

    def _unfold(self, unfolded: bool) -> None:
        self._folded.setVisible(unfolded)
        self.more.setIcon(icon("down" if unfolded else "right"))
