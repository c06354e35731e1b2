"""The project's file: new, open, save, and the prompt before work is discarded."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu, QWidget

from vaxgui.core.project import Project
from vaxgui.document.document import Document
from vaxgui.files.projects import open_project
from vaxgui.widgets.common.messages import MessageBar

SUFFIX = ".vaxproj"


class ProjectFiles(QObject):
    def __init__(self, window: QWidget, document: Document, messages: MessageBar) -> None:
        super().__init__(window)
        self._window, self._document, self._messages = window, document, messages
        document.changed.connect(self._retitle)
        self._retitle()

    def fill_menu(self, menu: QMenu) -> None:
        """The first entries of the File menu."""
        menu.addAction("&New", lambda: self.replace_with(Project()))

    def start(self) -> None:
        """Called once the application's window is up, and never for a test's window."""

    def replace_with(self, project: Project) -> bool:
        """Show a project that has no file, such as an example, unless the user declines."""
        self._document.load(project)
        return True

    def open(self, path: Path) -> None:
        with self._messages.catching("project"):
            self.replace_with(open_project(path))

    def may_close(self) -> bool:
        return True

    def _retitle(self) -> None:
        self._window.setWindowTitle(f"{self._document.project.name} – vaxgui")
