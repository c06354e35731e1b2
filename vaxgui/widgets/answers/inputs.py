"""The little that the answers ask of the user: the years, and a number of births or people."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from vaxgui.core.answers.settings import AnswerSettings, entered_births, known_births
from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.population import known_population, with_population
from vaxgui.core.project import Project
from vaxgui.document.document import Document
from vaxgui.widgets.common.controls import WholeNumber, holder, label, row, tip
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import NumberField


class AnswerInputs(QWidget):
    def __init__(self, document: Document, messages: MessageBar) -> None:
        super().__init__()
        self._document, self._messages = document, messages
        self.first, self.last = WholeNumber("First year", 0, 0), WholeNumber("Last year", 0, 0)
        self.births = NumberField("Births a year", digits=9, width=84)
        self.population = NumberField("Population", digits=10, width=96)
        self.births.setToolTip(tip("Turns points of coverage into children."))
        self.population.setToolTip(tip("Stands in for births, with a much wider range."))
        self._people = holder(row(label("or population", "muted"), self.population, gap=6))
        counts = label("Births a year", "muted"), self.births, self._people
        self._counts = holder(row(*counts, gap=6))
        years = row(label("Years", "muted"), self.first, label("to", "muted"), self.last, gap=6)
        self.setLayout(row(self._counts, years, gap=18))
        for year in (self.first, self.last):
            year.edited.connect(self._set_years)
        self.births.edited.connect(self._set_births)
        self.population.edited.connect(self._set_population)
        for field in (self.births, self.population):
            field.setPlaceholderText("not given")
            field.rejected.connect(messages.refuse)

    def refresh(self, project: Project) -> None:
        assert project.data
        whole = int(project.data.years[0]), int(project.data.years[-1])
        years = fit_settings(project).years or whole
        for field, year in zip((self.first, self.last), years, strict=True):
            field.set_range(min(*whole, *years), max(*whole, *years))
            field.set_value(year)
        births, entered = known_births(project), entered_births(project)
        self.births.set_value(entered)
        self.population.set_value(known_population(project))
        self._people.setVisible(not births)
        # Births that the file has need no asking.
        self._counts.setVisible(bool(entered or not births))

    def _set_years(self) -> None:
        project, years = self._document.project, (self.first.value(), self.last.value())
        assert project.data
        whole = years == (project.data.years[0], project.data.years[-1])
        with self._messages.catching():
            settings = replace(fit_settings(project), years=None if whole else years)
            # Without its fit, the project is explained afresh.
            self._document.edit("years", project.without(FitResult).having(settings))
        self.refresh(self._document.project)

    def _set_births(self, births: float) -> None:
        with self._messages.catching():
            self._document.record("births", AnswerSettings(births))

    def _set_population(self, people: float) -> None:
        with self._messages.catching():
            self._document.edit("population", with_population(self._document.project, people))
