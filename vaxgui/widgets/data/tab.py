"""Opens files in the background, previews them, and shows the data once they are imported."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QFileDialog

from vaxgui.core.data.places import PlaceSet
from vaxgui.core.project import Project
from vaxgui.document.document import Document
from vaxgui.exhibits.source import data_source
from vaxgui.files.reading.cells.sources import SUFFIXES
from vaxgui.files.reading.opening import new_project, project_of_places
from vaxgui.files.reading.preview import Draft, Preview, preview
from vaxgui.widgets.common.controls import stack
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.common.tab import EmptyState, Tab
from vaxgui.widgets.data.edits import joined, with_import
from vaxgui.widgets.data.import_view import ImportView
from vaxgui.widgets.data.loaded_view import LoadedView
from vaxgui.widgets.data.preset_offer import offer_preset

_FILTERS = f"Tables ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"
# Most changes are read within this many seconds, and then need no progress bar.
_PATIENCE = 0.04


class DataTab(Tab):
    shows_parameters = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.setAcceptDrops(True)
        self._asked: list[Draft] = []
        self.progress = JobBar(self.messages)
        self.empty = EmptyState(
            "Bring in coverage and cases",
            "Open downloads from WHO, the World Bank or a national office as they are: CSV, "
            "a workbook or a zip, in one file or several. You can also drop files, or paste cells.",
            "Open files…",
            self.choose_files,
        )
        self.importer = ImportView(self.choose_files, self.discard, self.accept)
        actions = {"Open files…": self.choose_files, "Paste cells": self.paste}
        self.loaded = LoadedView(
            document, self.messages, actions, lambda: self.wants_tab.emit("Answers")
        )
        self.unpicked = EmptyState(
            "No place is open",
            "This project holds many places. Open one in Places to see and edit its data here.",
            "Go to Places",
            lambda: self.wants_tab.emit("Places"),
        )
        self._pages = stack(self.empty, self.unpicked, self.importer, self.loaded)
        self.body.addWidget(self.progress)
        self.body.addWidget(self._pages, 1)
        QShortcut(QKeySequence.StandardKey.Paste, self).activated.connect(self.paste)
        self.importer.wanted.connect(self._read)
        self.progress.job.finished.connect(self._take)
        self.progress.job.cancelled.connect(lambda: self._show_preview(self.importer.preview))

    def choose_files(self) -> None:
        folder = str(QSettings().value("data_folder", ""))
        names, _ = QFileDialog.getOpenFileNames(self, "Import data", folder, _FILTERS)
        if names:
            QSettings().setValue("data_folder", str(Path(names[0]).parent))
            self.open_files([Path(name) for name in names])

    def open_files(self, paths: Sequence[Path]) -> None:
        """They join the files that are being previewed."""
        self._add([Path(path) for path in paths])

    def paste(self) -> None:
        content = QGuiApplication.clipboard().mimeData()
        text = content.text() if content else ""
        files = (
            [url.toLocalFile() for url in content.urls() if url.isLocalFile()] if content else []
        )
        editor = self.loaded.editor
        if files:
            self.open_files([Path(name) for name in files])
        elif not text.strip():
            self.messages.refuse("There is nothing to paste. Copy cells in a spreadsheet first.")
        elif editor.hasFocus() and len(text.split()) == 1:
            editor.enter(text, editor.selected_cells())
        else:
            self._add([text])

    def accept(self) -> None:
        shown, destination = self.importer.preview, self.importer.destination
        if shown.places:
            self.importer.import_button.setEnabled(False)
            self.progress.job.start(shown.places.read, patience=_PATIENCE)
        elif shown.imported:
            project, data, record = (
                self.document.project,
                shown.imported.data,
                shown.imported.record,
            )
            with self.messages.catching():
                if destination.is_new:
                    self._start(new_project(data, record), "Answers")
                    return
                if destination.keep.isChecked():
                    data, record = joined(project, data, record)
                self._finish(with_import(project, data, record), "Answers")

    def _take(self, result: Preview | PlaceSet) -> None:
        if isinstance(result, PlaceSet):
            self.importer.import_button.setEnabled(True)
            self._start(project_of_places(result), "Places")
        else:
            self._show_preview(result)

    def _start(self, project: Project, tab: str) -> None:
        """The import is the new project's first edit, so that it is not closed unsaved."""
        self.wants_project.emit(blank := Project())
        if self.document.project is blank:
            self._finish(project, tab)

    def _finish(self, project: Project, tab: str) -> None:
        self.document.edit("import", project)
        self.discard()
        self.wants_tab.emit(tab)

    def discard(self) -> None:
        self.progress.job.drop()
        self._show_preview(Preview())

    def forget(self) -> None:
        super().forget()
        self.discard()

    def refresh(self) -> None:
        project = self.document.project
        self.name_source(None if self.importer.preview.files else data_source(project))
        if self.importer.preview.files:
            self.importer.destination.show_for(project, self.importer.preview)
            self._pages.setCurrentWidget(self.importer)
        elif project.data:
            self.loaded.refresh()
            offer_preset(self.document, self.messages)
            self._pages.setCurrentWidget(self.loaded)
        else:
            self._pages.setCurrentWidget(self.unpicked if project.find(PlaceSet) else self.empty)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        # Files are for the window, which tells projects from tables.
        if event.mimeData().hasText() and not event.mimeData().hasUrls():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self._add([event.mimeData().text()])

    def _add(self, origins: Sequence[Path | str]) -> None:
        """A file that could not be opened gives way to the new ones."""
        failed = [file.draft for file in self.importer.preview.files if not file.source]
        kept = [draft for draft in self._asked if draft not in failed]
        known = [draft.origin for draft in kept]
        self._read([*kept, *(Draft(new) for new in dict.fromkeys(origins) if new not in known)])

    def _read(self, drafts: list[Draft]) -> None:
        self.messages.clear()
        if not drafts:
            self.discard()
            return
        self._asked = drafts
        self.importer.import_button.setEnabled(False)
        self.progress.job.start(partial(preview, drafts, self.importer.preview), patience=_PATIENCE)

    def _show_preview(self, shown: Preview) -> None:
        self._asked = [file.draft for file in shown.files]
        if shown.files:
            self._pages.setCurrentWidget(self.importer)
        self.importer.show_preview(shown, self.document.project)
        self._refresh_if_shown()
