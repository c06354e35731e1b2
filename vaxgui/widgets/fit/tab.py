"""Set a fit up, run it in the background, and read the result."""

from functools import partial

from vaxgui.core.common.progress import Progress
from vaxgui.core.fitting.checks.estimates import robust_rival
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.project_fit import fit_settings, solver_for
from vaxgui.core.fitting.remedies import REMEDIES
from vaxgui.core.fitting.result import FitResult, Optimum
from vaxgui.core.staleness import is_stale
from vaxgui.document.document import Document
from vaxgui.exhibits.source import fit_source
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
        self.results.checks.remedy_chosen.connect(self._remedy)
        self.progress.job.progressed.connect(self._advance)
        self.progress.job.finished.connect(self._finish)
        self.progress.job.running_changed.connect(self._refresh_if_shown)

    def start(self) -> None:
        project = self.document.project
        if not project.data:
            self.wants_tab.emit("Data")
        elif self._problem:
            self._running, self._best = self._problem, None
            self.progress.job.start(partial(solver_for(project).solve, self._problem))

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
        if running and self._running and self._best:
            self.results.show_progress(self._running, self._best)
        elif result:
            self.results.show_result(result)
        shows_curves = result or (running and self._best)
        self._pages.setCurrentWidget(self.results if shows_curves else self.empty)
        self.say_stale(_STALE if stale else "", ("Fit again", self.start))
        self.name_source(fit_source(result) if result and not running else None)

    def _advance(self, progress: Progress) -> None:
        if isinstance(progress.partial, Optimum) and progress.partial is not self._best:
            self._best = progress.partial
            self._refresh_if_shown()

    def _finish(self, result: FitResult) -> None:
        if is_stale(self.document.project, result):
            # What was changed in the meantime stays on the sliders.
            self.document.record("fit", result)
        else:
            self.document.adopt_fit("fit", result)

    def _remedy(self, name: str) -> None:
        project, refit = self.document.project, REMEDIES[name].refit
        result = project.find(FitResult)
        assert result
        if name == "mark":
            self.wants_tab.emit("Data")
        elif refit is None:
            self.results.choose(result.optima[robust_rival(result.optima) or 0])
        else:
            with self.messages.catching():
                self.setup.take(refit(fit_settings(project), result))
                self.start()
