"""What all tabs have in common."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from vaxgui.document.document import Document
from vaxgui.document.jobs import Job
from vaxgui.exhibits.source import Source
from vaxgui.exhibits.stale import OUT_OF_DATE
from vaxgui.widgets.common.controls import GAP, button, column, label, row
from vaxgui.widgets.common.exhibit_view import say_stale
from vaxgui.widgets.common.messages import MessageBar


class Tab(QWidget):
    """Add widgets to `body`, and draw the project in `refresh`. A hidden tab costs nothing."""

    # Whether the parameter panel stands beside this tab.
    shows_parameters = True
    # Asks the window to show the tab with this title.
    wants_tab = Signal(str)
    # Asks the window to show this project in the place of the open one, if the user agrees.
    wants_project = Signal(object)
    source_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._source: Source | None = None
        self._marked_stale = False
        self.messages = MessageBar()
        self.body = column(self.messages)
        self.body.setContentsMargins(GAP, GAP, GAP, GAP)
        self.setLayout(self.body)
        document.loaded.connect(self.forget)
        document.changed.connect(self._refresh_if_shown)

    def refresh(self) -> None:
        """Called when the tab appears, and after every change while it is shown."""
        raise NotImplementedError

    @property
    def source(self) -> Source | None:
        source = self._source
        return replace(source, doubt=OUT_OF_DATE) if source and self._marked_stale else source

    def name_source(self, source: Source | None) -> None:
        """Say where the figures come from; None while there are none."""
        if source != self._source:
            self._source = source
            self.source_changed.emit()

    def say_stale(self, text: str, action: tuple[str, Callable[[], object]] | None = None) -> None:
        """Warn, and mark the source and every view of this tab. Empty text takes all that away."""
        say_stale(self.messages, self, text, action)
        if bool(text) != self._marked_stale:
            self._marked_stale = bool(text)
            self.source_changed.emit()

    def forget(self) -> None:
        """Another project was opened: drop whatever belongs to the old one."""
        self.messages.clear()
        for job in self.findChildren(Job):
            job.drop()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def _refresh_if_shown(self) -> None:
        if self.isVisible():
            self.refresh()


class EmptyState(QWidget):
    """Stands where a result will be: what it is for, and the button that starts it."""

    def __init__(self, title: str, text: str, action: str, start: Callable[[], object]) -> None:
        super().__init__()
        self.heading, self.text = label(title, "title"), label(text, "muted", wrap=True)
        self.button = button(action, start, primary=True)
        for words in (self.heading, self.text):
            words.setAlignment(Qt.AlignmentFlag.AlignCenter)
        middle = column(None, self.heading, self.text, row(None, self.button, None), None, gap=12)
        self.setLayout(row(None, (middle, 3), None))
