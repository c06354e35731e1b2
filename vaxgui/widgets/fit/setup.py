"""Everything that is chosen before a fit."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QFrame

from vaxgui.core.common.wording import percent, plural
from vaxgui.core.data.falls import falls_of
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.default_fit import default_settings
from vaxgui.core.fitting.defaults import proposed_onsets
from vaxgui.core.fitting.problem import EFFORTS, FitProblem, FitSettings, default_years
from vaxgui.core.fitting.project_fit import current_problem, fit_settings, with_settings
from vaxgui.core.fitting.remedies import pinned
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.models.model import MOST_SCARES
from vaxgui.core.scenarios.edits import has_shaped_scare
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.document.document import Document
from vaxgui.exhibits.fit import OBJECTIVE_HELP
from vaxgui.widgets.common import controls
from vaxgui.widgets.common.controls import Choice, button, column, form, label, row, set_tip, tip
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import NumberField
from vaxgui.widgets.fit.free_table import FreeTable
from vaxgui.widgets.parameters import choices

_SERIES = (("both", "Both series"), ("coverage", "Coverage"), ("incidence", "Cases"))
_OBJECTIVES = (("balanced", "Balanced"), ("papers", "The papers'"))
_SCARES = tuple((count, plural(count, "scare")) for count in range(1, MOST_SCARES + 1))
_STARTS = (("rest", "At rest"), ("free", "Free"))


class FitSetup(QFrame):
    def __init__(self, document: Document, messages: MessageBar) -> None:
        super().__init__()
        self.setObjectName("card")
        self._document, self._messages = document, messages
        self.model, self.shape = choices.ModelChoice(document), choices.ShapeChoice(document)
        self.preset, self.years = choices.PresetChoice(document), choices.YearRange("to fit")
        self.series = Choice("Series to fit", _SERIES)
        self.objective = Choice("Objective", _OBJECTIVES)
        self.scares, self.start = Choice("Number of scares"), Choice("Start of the run")
        self.scares.setToolTip(
            tip("How many scares are fitted. With “1 to 3”, the evidence decides.")
        )
        self.start.setToolTip(
            tip("At rest, nothing moves until the first scare. Auto asks the data.")
        )
        self.weight = NumberField("Weight of cases", width=66)
        self.weight.setToolTip(tip("How much the cases count beside coverage."))
        self.effort = Choice("Effort", ((name, name.title()) for name in EFFORTS))
        self.effort.setToolTip(tip("Quick takes about a second, thorough up to a minute."))
        self.seed = controls.WholeNumber("Seed", 0, 2**31 - 1)
        self.seed.setFixedWidth(66)
        self.seed.setToolTip(tip("The same seed gives the same result."))
        self.free = FreeTable(document, messages, self.seed)
        self.proposal = label(role="muted", wrap=True)
        self.defaults_button = button("Defaults", self._restore_defaults)
        # The tab puts its Fit button in here.
        self.buttons = row(self.defaults_button)

        settings = form(
            ("Model", self.model),
            ("Scares", row((self.shape, 1), self.scares)),
            ("Disease", row((self.preset, 1), label("Start"), self.start)),
            ("Years", self.years),
            ("Objective", self.objective),
            ("Fit to", row((self.series, 1), label("Weight"), self.weight)),
            ("Effort", row((self.effort, 1), label("Seed"), self.seed)),
        )
        listing = column(self.free)
        listing.setContentsMargins(0, 0, 4, 0)
        heading = label("Fitted parameters and their bounds", "heading")
        scrolled = controls.scrolling(listing)
        layout = column(settings, heading, (scrolled, 1), self.proposal, self.buttons)
        layout.setContentsMargins(10, 10, 8, 8)
        self.setLayout(layout)
        self.setFixedWidth(max(50 * self.fontMetrics().horizontalAdvance("n"), 350))

        for chooser in (self.model, self.shape, self.preset):
            chooser.rejected.connect(messages.refuse)
        self.weight.rejected.connect(messages.refuse)
        self.years.edited.connect(lambda years: self._set(years=years))
        self.series.chosen.connect(lambda series: self._set(series=series))
        self.objective.chosen.connect(lambda objective: self._set(objective=objective))
        self.scares.chosen.connect(self._set_scares)
        self.start.chosen.connect(lambda start: self._set(start=start))
        self.weight.edited.connect(lambda weight: self._set(weight=weight))
        self.effort.chosen.connect(lambda effort: self._set(effort=effort))
        self.seed.edited.connect(lambda seed: self._set(seed=seed))

    def refresh(self) -> FitProblem | None:
        """Returns the problem as it stands, or says why there is none."""
        project = self._document.project
        settings, problem, obstacle = fit_settings(project), None, ""
        try:
            problem = current_problem(project)
        except InputError as error:
            obstacle = str(error) if project.data else ""
        self._messages.post("problem", obstacle, "warning")
        for chooser in (self.model, self.shape, self.preset):
            chooser.refresh()
        of_data = default_years(project.data, project.scenario, settings) if project.data else None
        self.years.set_value(settings.years or of_data or project.scenario.years)
        self.series.set_value(settings.series)
        self.weight.set_value(settings.weight)
        self.effort.set_value(settings.effort)
        self.seed.set_value(min(settings.seed, self.seed.maximum()))
        self._show_objective(settings)
        # Once the evidence has spoken, the list shows the parameters that it chose.
        fit = project.find(FitResult)
        if fit and problem and fit.asked == problem:
            self.free.refresh(fit.problem, pinned(settings, fit))
        else:
            self.free.refresh(problem, settings)
        self.proposal.setText(_falls_text(problem) if problem else "")
        return problem

    def take(self, settings: FitSettings) -> None:
        self._document.edit("fit settings", with_settings(self._document.project, settings))

    def _show_objective(self, settings: FitSettings) -> None:
        scenario, balanced = self._document.scenario, settings.objective == "balanced"
        self.objective.set_value(settings.objective)
        set_tip(self.objective, OBJECTIVE_HELP[settings.objective])
        self.scares.set_options(((None, "1 to 3"),) * balanced + _SCARES)
        self.scares.set_value(settings.scares if balanced else scenario.scares)
        self.scares.setVisible(has_shaped_scare(scenario))
        self.start.set_options(((None, "Auto"),) * balanced + _STARTS)
        can_rest = bool(model_of(scenario).resting)
        self.start.set_value(
            (settings.start or (None if balanced else "free")) if can_rest else "free"
        )
        self.start.setEnabled(can_rest)

    def _set_scares(self, count: int | None) -> None:
        settings = fit_settings(self._document.project)
        later = {name for scare in model_of(self._document.scenario).scares[1:] for name in scare}
        if count is None:
            # A choice about a later scare would keep it in.
            free = {name: ends for name, ends in settings.free.items() if name not in later}
            settings = replace(settings, fixed=settings.fixed - later, free=free)
        self.take(replace(settings, scares=count))

    def _set(self, **changes: Any) -> None:
        with self._messages.catching():
            old = fit_settings(self._document.project)
            if (settings := replace(old, **changes)) != old:
                self.take(settings)

    def _restore_defaults(self) -> None:
        self._messages.clear("input")
        balanced = fit_settings(self._document.project).objective == "balanced"
        self.take(default_settings() if balanced else FitSettings())


def _falls_text(problem: FitProblem) -> str:
    falls = falls_of(problem.coverage_table)
    if not falls:
        return "These years show no fall in coverage beyond its noise."
    deepest = max(falls, key=lambda fall: fall.depth)
    which = "The fall" if len(falls) == 1 else f"The largest of {len(falls)} falls"
    return (
        f"{which}, to {percent(deepest.lowest)} in {deepest.lowest_year}, gathers pace about "
        f"{proposed_onsets(problem.coverage_table)[0]:.0f}."
    )
