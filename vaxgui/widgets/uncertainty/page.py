"""What the three analyses of a fit have in common."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from vaxgui.core.common.progress import Monitor
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.staleness import is_stale
from vaxgui.core.uncertainty.project_analyses import uncertainty_settings
from vaxgui.core.uncertainty.settings import UncertaintySettings
from vaxgui.document.document import Document
from vaxgui.widgets.common.controls import button, card, column, label, row, stack
from vaxgui.widgets.common.exhibit_view import say_stale
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.tab import EmptyState


class AnalysisPage(QWidget):
    """Put settings in `controls` and views in `results`, and fill them in the `show_` methods."""

    # The class of the result, its name in a sentence, and the function that computes it.
    kind: ClassVar[type]
    noun: ClassVar[str]
    analyse: Callable[[FitResult, UncertaintySettings, Monitor], object]

    def __init__(self, document: Document, title: str, purpose: str) -> None:
        super().__init__()
        self.document = document
        self.result: Any = None
        self.messages = MessageBar()
        self.progress = JobBar(self.messages)
        self.start_button = button(f"Run the {self.noun}", self.start, primary=True)
        self.summary = label(wrap=True)
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.empty = EmptyState(title, purpose, f"Run the {self.noun}", self.start)
        self.controls, self.results = row(), QWidget()
        self._pages = stack(self.empty, self.results)
        self.body = row((self._pages, 1), gap=6)
        top = card(row((self.summary, 1), self.controls, self.start_button, gap=14))
        layout = column(top, self.messages, self.progress, (self.body, 1), gap=6)
        layout.setContentsMargins(0, 6, 0, 0)
        self.setLayout(layout)
        self.progress.job.finished.connect(lambda result: document.record(self.noun, result))
        self.progress.job.running_changed.connect(self._enable)

    def show_settings(self, fit: FitResult, settings: UncertaintySettings) -> None:
        """For the pages that have any."""

    def show_result(self) -> str:
        """Draw `result`, and return its summary."""
        raise NotImplementedError

    def fit_and_settings(self) -> tuple[FitResult, UncertaintySettings]:
        fit = self.document.project.find(FitResult)
        assert fit
        return fit, uncertainty_settings(self.document.project, fit.problem)

    def change(self, **changes: Any) -> None:
        with self.messages.catching():
            settings = replace(self.fit_and_settings()[1], **changes)
            self.document.record("uncertainty settings", settings)

    def start(self) -> None:
        self.progress.job.start(partial(self.analyse, *self.fit_and_settings()))

    def refresh(self, *, fit_is_stale: bool) -> None:
        project = self.document.project
        self.show_settings(*self.fit_and_settings())
        result = project.find(self.kind)
        if result is not self.result:
            self.result = result
            self.summary.setText(self.show_result() if result else "")
        self._pages.setCurrentWidget(self.results if result else self.empty)
        # The tab itself says when the fit is out of date.
        stale = self.result and not fit_is_stale and is_stale(project, self.result)
        text = f"This {self.noun} is out of date: it was made for another fit or other settings."
        say_stale(self.messages, self, text if stale else "", ("Run again", self.start))
        self.messages.post("cautions", " ".join(self.result.warnings if result else ()), "warning")

    def _enable(self, running: bool) -> None:
        for start in (self.start_button, self.empty.button):
            start.setEnabled(not running)
