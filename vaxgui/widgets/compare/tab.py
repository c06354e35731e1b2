"""Run a study in the background, with its rows appearing as they finish."""

from functools import partial

from vaxgui.core.common.progress import Progress
from vaxgui.core.comparing.records import Comparison
from vaxgui.core.comparing.running import compare_settings, run_study
from vaxgui.core.comparing.studies import Basis
from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.staleness import is_stale
from vaxgui.document.document import Document
from vaxgui.exhibits.compare import comparison_source
from vaxgui.files.examples import load_example
from vaxgui.widgets.common.controls import button, column, row, stack
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.common.tab import EmptyState, Tab
from vaxgui.widgets.compare.results import CompareResults
from vaxgui.widgets.compare.setup import CompareSetup

_STALE = "The data, the models or a setting has changed, so this comparison is out of date."


class CompareTab(Tab):
    shows_parameters = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._so_far: Comparison | None = None
        self.setup, self.results = CompareSetup(document), CompareResults(document)
        self.compare_button = button("Compare", self.start, primary=True)
        self.setup.buttons.addWidget(self.compare_button)
        self.progress = JobBar(self.messages)
        self.empty = EmptyState(
            "Which explanation do the data prefer?",
            "Fits several models to the same values, and ranks them by AICc, which rewards a "
            "close fit and penalises every parameter.",
            "Compare",
            self.start,
        )
        self._pages = stack(self.empty, self.results)
        self.body.removeWidget(self.messages)
        right = column(self.messages, self.progress, (self._pages, 1), gap=6)
        self.body.addLayout(row(self.setup, (right, 1), gap=6))
        self.setup.preset.rejected.connect(self.messages.refuse)
        job = self.progress.job
        job.progressed.connect(self._advance)
        job.finished.connect(self._keep)
        job.cancelled.connect(lambda: self._keep(self._so_far))
        job.running_changed.connect(self._refresh_if_shown)

    def start(self) -> None:
        project = self.document.project
        choice = compare_settings(project)
        data = load_example("uk-pertussis").data if choice.study == "oraby" else project.data
        if not data:
            self.wants_tab.emit("Data")
            return
        self._so_far = None
        basis = Basis(data, project.scenario, fit_settings(project), in_window=True)
        self.progress.job.start(partial(run_study, basis, choice, project.population))

    def refresh(self) -> None:
        self.setup.refresh()
        project, running = self.document.project, self.progress.job.running
        has_data = bool(project.data) or compare_settings(project).study == "oraby"
        self.compare_button.setEnabled(has_data and not running)
        self.empty.button.setEnabled(not running)
        self.empty.button.setText("Compare" if has_data else "Import data first")
        comparison = self._so_far if running else project.find(Comparison)
        stale = comparison and not running and is_stale(project, comparison)
        if comparison:
            self.results.show_comparison(comparison)
        self._pages.setCurrentWidget(self.results if comparison else self.empty)
        self.say_stale(_STALE if stale else "", ("Compare again", self.start))
        self.name_source(comparison_source(comparison) if comparison else None)

    def _advance(self, progress: Progress) -> None:
        if isinstance(progress.partial, Comparison) and progress.partial is not self._so_far:
            self._so_far = progress.partial
            self._refresh_if_shown()

    def _keep(self, comparison: Comparison | None) -> None:
        if comparison:
            self.document.record("comparison", comparison)
