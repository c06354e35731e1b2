"""The project's file: new, open, save, recover, and the prompt before work is discarded."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from vaxgui.core.errors import InputError
from vaxgui.core.project import Project
from vaxgui.document.autosave import Autosave, SpareCopy, abandoned_copies
from vaxgui.document.document import Document
from vaxgui.files.projects import SUFFIX, open_project, save_project
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.export.running import running_exports
from vaxgui.widgets.project.asking import Role, ask, path_to_open, path_to_save
from vaxgui.widgets.project.details import edit_details
from vaxgui.widgets.project.errors import ErrorCatcher
from vaxgui.widgets.project.recent import fill_recent_menu, remember_project
from vaxgui.widgets.project.waiting import wait_for

_KIND = "vaxgui project"
_Key = QKeySequence.StandardKey


def _place_of(project: Project) -> str:
    # The window starts without the reader.
    from vaxgui.files.reading.record import import_of

    return import_of(project).place


class ProjectFiles(QObject):
    def __init__(self, window: QWidget, document: Document, messages: MessageBar) -> None:
        super().__init__(window)
        self._window, self._document, self._messages = window, document, messages
        # The file, and the place whose work it holds.
        self._file: tuple[Path | None, str] = None, ""
        self.autosave = Autosave(document, self)
        document.changed.connect(self._follow)
        self._follow()

    @property
    def path(self) -> Path | None:
        """None while another of the project's places is open, so that it cannot be saved over."""
        path, place = self._file
        return path if not place or place == _place_of(self._document.project) else None

    @path.setter
    def path(self, path: Path | None) -> None:
        self._file = path, _place_of(self._document.project)

    def fill_menu(self, menu: QMenu) -> None:
        """The first entries of the File menu."""
        menu.addAction("&New", _Key.New, lambda: self.replace_with(Project()))
        menu.addAction("&Open…", _Key.Open, self._choose)
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(lambda: fill_recent_menu(recent, self.open))
        menu.addSeparator()
        menu.addAction("&Save", _Key.Save, self.save)
        menu.addAction("Save &as…", "Ctrl+Shift+S", self.save_as)
        menu.addAction("Name and no&tes…", lambda: edit_details(self._window, self._document))

    def start(self) -> None:
        """Guard against crashes from now on, and offer what an earlier one left behind."""
        errors = ErrorCatcher(self._window)
        errors.unexpected.connect(self.autosave.write_now)
        errors.refused.connect(self._messages.refuse)
        errors.start()
        self.autosave.job.failed.connect(self._warn_unguarded)
        self.autosave.job.finished.connect(lambda: self._messages.clear("autosave"))
        self.autosave.start()
        # After the files of the command line have been opened.
        QTimer.singleShot(0, self, self._offer_recovery)

    def replace_with(self, project: Project) -> bool:
        """Show a project that has no file, such as an example, unless the user declines."""
        if not self._may_discard():
            return False
        self._show(project, None)
        return True

    def open(self, path: Path) -> bool:
        with self._messages.catching("project"):
            project, path = self._read(path), path.absolute()
            if project is None or not self._may_discard():
                return False
            # The answer may have been to save to this very file.
            if path == self.path and (project := self._read(path)) is None:
                return False
            self._show(project, path)
            remember_project(path)
            return True
        return False

    def save(self) -> bool:
        return self._save_to(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        stem = self.path.stem if self.path else self._document.project.name
        chosen = path_to_save(self._window, "Save the project", stem, {_KIND: SUFFIX})
        return chosen is not None and self._save_to(chosen[0])

    def may_close(self) -> bool:
        if running_exports(self._window):
            answers = {Role.RejectRole: "&Wait", Role.DestructiveRole: "&Quit"}
            if ask(self._window, "An export is still running.", answers) == Role.RejectRole:
                return False
        if not self._may_discard():
            return False
        self.autosave.discard()
        return True

    def _choose(self) -> None:
        filters = f"{_KIND} (*{SUFFIX});;All files (*)"
        if path := path_to_open(self._window, "Open a project", filters):
            self.open(path)

    def _show(self, project: Project, path: Path | None, *, modified: bool = False) -> None:
        self._file = path, _place_of(project)
        self._document.load(project, modified=modified)

    def _read(self, path: Path) -> Project | None:
        """None if the user cancels."""
        work = partial(open_project, path)
        return wait_for(self._window, f"Opening “{path.name}”…", work, may_cancel=True)

    def _save_to(self, path: Path) -> bool:
        self._finish_typing()
        project = self._document.project
        try:
            wait_for(self._window, f"Saving “{path.name}”…", partial(save_project, project, path))
        except InputError as error:
            text = f"{error} Your work is still open."
            self._messages.post("project", text, action=("Save elsewhere…", self.save_as))
            return False
        self.path = path
        self._messages.clear("project")
        self._document.mark_saved(project)
        remember_project(path)
        return True

    def _finish_typing(self) -> None:
        """A field hands over what was typed in it when it loses the focus."""
        if field := self._window.focusWidget():
            field.clearFocus()
            field.setFocus()

    def _may_discard(self) -> bool:
        self._finish_typing()
        if not self._document.modified:
            return True
        answer = ask(
            self._window,
            f"Save the changes to “{self._name():.200}”?",
            {Role.AcceptRole: "&Save", Role.DestructiveRole: "&Discard", Role.RejectRole: "Cancel"},
        )
        if answer == Role.AcceptRole:
            # A result may arrive during the save.
            return self.save() and self._may_discard()
        return answer == Role.DestructiveRole

    def _offer_recovery(self) -> None:
        for copy in abandoned_copies():
            if self._recover(copy):
                return
            copy.lock.unlock()

    def _recover(self, copy: SpareCopy) -> bool:
        try:
            project = self._read(copy.path)
        except InputError as error:
            self._messages.post("recovery", f"Unsaved work was found, but {error}")
            return False
        if project is None:
            return False
        answer = ask(
            self._window,
            f"vaxgui did not close properly. Recover the unsaved work on “{project.name:.200}”, "
            f"as it was on {copy.written:%d %B at %H:%M}?",
            {
                Role.AcceptRole: "&Recover",
                Role.DestructiveRole: "&Discard",
                Role.RejectRole: "Later",
            },
        )
        if answer == Role.DestructiveRole:
            copy.remove()
        if answer != Role.AcceptRole or not self._may_discard():
            return False
        self.autosave.adopt(copy)
        self._show(project, copy.origin, modified=True)
        return True

    def _warn_unguarded(self, reason: str) -> None:
        self._messages.post(
            "autosave", f"There is no spare copy of your work, so save it often. {reason}"
        )

    def _name(self) -> str:
        return self.path.name if self.path else self._document.project.name

    def _follow(self) -> None:
        self.autosave.origin = self.path
        # Qt puts the modified mark wherever a title has [*].
        self._window.setWindowTitle(f"{self._name().replace('[*]', '[ * ]')}[*] – vaxgui")
        # Setting it is slow, even to the same value, and this runs on every frame of a drag.
        if self._window.isWindowModified() != self._document.modified:
            self._window.setWindowModified(self._document.modified)
