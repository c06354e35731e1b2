"""Everything that is chosen before a fit."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtWidgets import QFrame

from vaxgui.core.errors import InputError
from vaxgui.core.fitting.defaults import proposed_scare_start
from vaxgui.core.fitting.problem import EFFORTS, FitProblem, FitSettings, default_years
from vaxgui.core.fitting.project_fit import current_problem, fit_settings
from vaxgui.document.document import Document
from vaxgui.widgets.common import controls
from vaxgui.widgets.common.controls import Choice, button, column, form, label, row, tip
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import NumberField
from vaxgui.widgets.fit.free_table import FreeTable
from vaxgui.widgets.parameters import choices

_SERIES = (("both", "Both series"), ("coverage", "Coverage"), ("incidence", "Incidence"))


class FitSetup(QFrame):
    def __init__(self, document: Document, messages: MessageBar) -> None:
        super().__init__()
        self.setObjectName("card")
        self._document, self._messages = document, messages
        self.model, self.shape = choices.ModelChoice(document), choices.ShapeChoice(document)
        self.preset, self.years = choices.PresetChoice(document), choices.YearRange("to fit")
        self.series = Choice("Series to fit", _SERIES)
        self.weight = NumberField("Weight of incidence", width=66)
        self.weight.setToolTip(tip("How much incidence counts beside coverage."))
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
            ("Scare", self.shape),
            ("Disease", self.preset),
            ("Years", self.years),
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
        of_data = default_years(project.data, project.scenario) if project.data else None
        self.years.set_value(settings.years or of_data or project.scenario.years)
        self.series.set_value(settings.series)
        self.weight.set_value(settings.weight)
        self.effort.set_value(settings.effort)
        self.seed.set_value(min(settings.seed, self.seed.maximum()))
        self.free.refresh(problem)
        self.proposal.setText(_proposal(problem) if problem else "")
        return problem

    def _set(self, **changes: Any) -> None:
        with self._messages.catching():
            old = fit_settings(self._document.project)
            if (settings := replace(old, **changes)) != old:
                self._document.record("fit settings", settings)

    def _restore_defaults(self) -> None:
        self._messages.clear("input")
        self._document.edit("fit settings", self._document.project.without(FitSettings))


def _proposal(problem: FitProblem) -> str:
    coverage = problem.observed("coverage")
    start = proposed_scare_start(problem.scenario.years[0], coverage)
    if start is None:
        return "The data show no fall in coverage from which to date a scare."
    observed = coverage[~np.isnan(coverage)]
    fall = np.maximum.accumulate(observed) - observed
    words = f"The deepest fall, of {100 * fall.max():.0f} points, starts about {start:.0f}."
    if observed[0] < observed[fall.argmax()]:
        words += " Coverage is lower still in the first year: check the years."
    return words
