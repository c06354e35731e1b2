"""Set a fit up, run it in the background, and read the result."""

from functools import partial

from vaxgui.core.common.progress import Progress
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.fitting.result import FitResult, Optimum
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.staleness import is_stale
from vaxgui.document.document import Document
from vaxgui.widgets.common.controls import button, column, row, stack
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.common.tab import EmptyState, Tab
from vaxgui.widgets.data.preset_offer import offer_preset
from vaxgui.widgets.fit.results import FitResults
from vaxgui.widgets.fit.setup import FitSetup

_STALE = "The data, the model or a setting has changed since this fit, so it is out of date."


class FitTab(Tab):
    shows_parameters = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._problem: FitProblem | None = None
        self._running: FitProblem | None = None
        self._best: Optimum | None = None
        self.setup, self.results = FitSetup(document, self.messages), FitResults(document)
        self.fit_button = button("Fit", self.start, primary=True)
        self.setup.buttons.addWidget(self.fit_button, 1)
        self.progress = JobBar(self.messages)
        self.empty = EmptyState(
            "Fit the model to the data",
            "The search tries thousands of starting points, and shows each distinct explanation "
            "that it finds, with what the data cannot tell.",
            "Fit",
            self.start,
        )
        self._pages = stack(self.empty, self.results)
        self.body.removeWidget(self.messages)
        right = column(self.messages, self.progress, (self._pages, 1), gap=6)
        self.body.addLayout(row(self.setup, (right, 1), gap=6))
        self.progress.job.progressed.connect(self._advance)
        self.progress.job.finished.connect(self._finish)
        self.progress.job.running_changed.connect(self._refresh_if_shown)

    def start(self) -> None:
        project = self.document.project
        if not project.data:
            self.wants_tab.emit("Data")
        elif self._problem:
            settings = fit_settings(project)
            self._running, self._best = self._problem, None
            solver = Solver(settings.effort, settings.seed, project.population)
            self.progress.job.start(partial(solver.solve, self._problem))

    def refresh(self) -> None:
        self._problem = self.setup.refresh()
        offer_preset(self.document, self.messages)
        project, running = self.document.project, self.progress.job.running
        result = project.find(FitResult)
        ready = self._problem is not None and not running
        self.fit_button.setEnabled(ready)
        self.empty.button.setEnabled(ready or not project.data)
        self.empty.button.setText("Fit" if project.data else "Import data first")
        stale = result and not running and is_stale(project, result)
        again = ("Fit again", self.start)
        self.messages.post("stale", _STALE if stale else "", "warning", again)
        if running and self._running and self._best:
            self.results.show_progress(self._running, self._best)
        elif result:
            self.results.show_result(result)
        shows_curves = result or (running and self._best)
        self._pages.setCurrentWidget(self.results if shows_curves else self.empty)

    def _advance(self, progress: Progress) -> None:
        if isinstance(progress.partial, Optimum) and progress.partial is not self._best:
            self._best = progress.partial
            self._refresh_if_shown()

    def _finish(self, result: FitResult) -> None:
        self.document.record("fit", result)
