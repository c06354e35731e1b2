"""The open project. Every edit goes through `Document.edit`, which is what makes undo whole."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

from PySide6.QtCore import QObject, Signal

from vaxgui.core.fitting.project_fit import with_fit
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.project import Project
from vaxgui.core.scenarios.scenario import Scenario

_UNDO_DEPTH = 500


class Document(QObject):
    # The project, the modified mark or `dragging` is different.
    changed = Signal()
    # Another project took this one's place; `changed` follows.
    loaded = Signal()

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.dragging = False
        self._start_afresh(project)

    def _start_afresh(self, project: Project) -> None:
        self.project = project
        self._saved: Project | None = project
        self._past: list[tuple[str, Project]] = []
        self._future: list[tuple[str, Project]] = []
        self._drag_label: str | None = None

    def load(self, project: Project, *, modified: bool = False) -> None:
        self._start_afresh(project)
        if modified:
            self._saved = None
        self.loaded.emit()
        self.changed.emit()

    @property
    def scenario(self) -> Scenario:
        return self.project.scenario

    @property
    def modified(self) -> bool:
        return self.project is not self._saved

    def mark_saved(self, project: Project | None = None) -> None:
        """`project` is the one that was written, if edits may have followed."""
        self._saved = project or self.project
        self.changed.emit()

    def edit(self, label: str, project: Project) -> None:
        """`label` completes “Undo …”. Within a drag, edits with one label are one step."""
        if project is self.project:
            return
        if label != self._drag_label:
            self._past = [*self._past[-_UNDO_DEPTH:], (label, self.project)]
        self._drag_label = label if self.dragging else None
        self._future.clear()
        self.project = project
        self.changed.emit()

    def edit_scenario(self, label: str, scenario: Scenario) -> None:
        if scenario != self.scenario:
            self.edit(label, replace(self.project, scenario=scenario))

    def record(self, label: str, record: object) -> None:
        """Keep a tab's settings or result in the project."""
        self.edit(label, self.project.having(record))

    def adopt_fit(self, label: str, fit: FitResult, *records: object) -> None:
        """Make it the fit that every tab shows, in one undo step with `records`."""
        self.edit(label, reduce(Project.having, records, with_fit(self.project, fit)))

    def begin_drag(self) -> None:
        self.dragging, self._drag_label = True, None

    def end_drag(self) -> None:
        self.dragging, self._drag_label = False, None
        self.changed.emit()

    @property
    def undo_label(self) -> str | None:
        return self._past[-1][0] if self._past else None

    @property
    def redo_label(self) -> str | None:
        return self._future[-1][0] if self._future else None

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def _travel(self, source: list[tuple[str, Project]], target: list[tuple[str, Project]]) -> None:
        if source:
            label, project = source.pop()
            target.append((label, self.project))
            self.project, self._drag_label = project, None
            self.changed.emit()

    def starting_scenario(self) -> Scenario:
        """The fit's, or else the first since the project was opened, imported or renamed."""
        if fit := self.project.find(FitResult):
            return fit.best.scenario
        projects = (*(project for _, project in self._past), self.project)
        return next(project.scenario for project in projects if project.name == self.project.name)

    def earlier_scenarios(self) -> Iterator[Scenario]:
        """From the most recent backwards."""
        return (project.scenario for _, project in reversed(self._past))
