"""The panel on the left: the model, and its parameters by group."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QFrame

from vaxgui.core.models.parameters import (
    GROUPS,
    HISTORY_BEGINS,
    POPULATION,
    VACCINE_YEARS,
    YEAR_LIMITS,
    Parameter,
)
from vaxgui.core.models.values import settable
from vaxgui.core.population import known_population, with_population
from vaxgui.core.scenarios import edits
from vaxgui.core.scenarios.scenario import Scenario, model_of
from vaxgui.document.document import Document
from vaxgui.widgets.common import controls
from vaxgui.widgets.common.controls import column, form, holder, row, tip
from vaxgui.widgets.common.folding_group import FoldingGroup
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import NumberField
from vaxgui.widgets.parameters import choices
from vaxgui.widgets.parameters.points import PointList
from vaxgui.widgets.parameters.slider_row import SliderRow

_WIDTH_IN_CHARACTERS = 42


def _settings_of(scenario: Scenario) -> object:
    return vars(scenario) | {"parameters": None}


class ParameterPanel(QFrame):
    wants_model_help = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("sidebar")
        self.document = document
        self.messages = MessageBar()
        self.rows: dict[str, SliderRow] = {}
        self._arranged: tuple[tuple[Parameter, bool], ...] = ()
        self._shown: Scenario | None = None
        self._made: dict[Parameter, SliderRow] = {}
        self.scares = choices.ScareCountChoice(document)
        self.model, self.shape = choices.ModelChoice(document), choices.ShapeChoice(document)
        self.preset, self.reading = choices.PresetChoice(document), choices.ReadingChoice(document)
        self.years = choices.YearRange("of the run")
        self.points = PointList(document, self.messages)
        self.historical = QCheckBox(f"From {HISTORY_BEGINS}; vaccine in")
        self.historical.setToolTip(tip("Run from 1850 unvaccinated; coverage then jumps to x₀."))
        self.vaccine_year = controls.WholeNumber("Vaccine's year", HISTORY_BEGINS, YEAR_LIMITS[1])
        self.population = NumberField(POPULATION.label, digits=9, width=100)
        self.population.setPlaceholderText("not given")
        self.population.setToolTip(tip(POPULATION.help))
        self._choosers = self.model, self.scares, self.shape, self.preset, self.reading
        self._lay_out()
        self.population.edited.connect(self._set_population)
        self.population.rejected.connect(self.messages.refuse)
        for chooser in self._choosers:
            chooser.rejected.connect(self.messages.refuse)
        self.years.edited.connect(self._set_years)
        self.historical.clicked.connect(self._set_historical)
        self.vaccine_year.edited.connect(self._set_vaccine_year)
        document.changed.connect(self.refresh)
        document.loaded.connect(self.messages.clear)

    def _lay_out(self) -> None:
        choosers = {"Scare": (self.scares, self.shape), "Disease": (self.preset,)}
        self.sections = {group: FoldingGroup(group, *choosers.get(group, ())) for group in GROUPS}
        self.sections["Scare"].common.addWidget(self.points)
        self._history = holder(row((self.historical, 1), self.vaccine_year))
        rare = form(("Coverage of a year", self.reading), (POPULATION.label, self.population))
        self.sections["Start"].rare.addLayout(rare)
        self.sections["Start"].rare.addWidget(self._history)
        explain = controls.tool_button("help", "The model's equations", self.wants_model_help.emit)
        settings = form(("Model", row((self.model, 1), explain, gap=2)), ("Years", self.years))
        top = column(settings)
        top.setContentsMargins(12, 8, 10, 0)
        groups = column(*self.sections.values(), None, gap=6)
        groups.setContentsMargins(12, 0, 10, 2)
        self.setLayout(column(top, (controls.scrolling(groups), 1), self.messages))
        self.messages.setContentsMargins(6, 0, 6, 6)
        self.setFixedWidth(
            max(_WIDTH_IN_CHARACTERS * self.fontMetrics().horizontalAdvance("n"), 300)
        )

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        was, scenario = self._shown, self.document.scenario
        self._shown = scenario
        # A drag changes nothing but values, and must leave time for the plots.
        if was and self.document.dragging and _settings_of(was) == _settings_of(scenario):
            self.preset.refresh()
        else:
            self._show_settings()
        for name, line in self.rows.items():
            line.show_value(scenario.value(name))

    def _show_settings(self) -> None:
        project, scenario = self.document.project, self.document.scenario
        self.population.set_value(known_population(project))
        for part in (*self._choosers, self.points):
            part.refresh()
        self.years.set_value(scenario.years)
        self._history.setVisible(model_of(scenario).disease)
        self.historical.setChecked(scenario.vaccine_year is not None)
        self.vaccine_year.setEnabled(scenario.vaccine_year is not None)
        usual_year = VACCINE_YEARS[edits.preset_of(scenario) or "pertussis"]
        self.vaccine_year.set_value(scenario.vaccine_year or usual_year)
        self._arrange()
        start = self.document.starting_scenario()
        originals = settable(model_of(start))
        for name, line in self.rows.items():
            parameter = line.parameter
            original = start.value(name) if parameter in originals else parameter.default
            line.set_range(original, edits.usual_range(scenario, parameter))

    def _is_rare(self, parameter: Parameter) -> bool:
        scenario = self.document.scenario
        for scare in model_of(scenario).scares:
            if parameter.name in scare.durations:
                return parameter.name not in scare.durations_of(scenario.shape)
        return parameter.rare

    def _arrange(self) -> None:
        wanted = tuple(
            (p, self._is_rare(p)) for p in edits.active_parameters(self.document.scenario)
        )
        if wanted == self._arranged:
            return
        self._arranged = wanted
        for line in self.rows.values():
            line.hide()
        self.rows = {}
        for parameter, rare in wanted:
            line = self.rows[parameter.name] = self._row_for(parameter)
            section = self.sections[parameter.group]
            for layout in (section.common, section.rare):
                layout.removeWidget(line)
            (section.rare if rare else section.common).addWidget(line)
            line.show()
        for group, section in self.sections.items():
            members = [(rare, self.rows[p.name]) for p, rare in wanted if p.group == group]
            section.setVisible(bool(members) or group == "Start")
            section.more.setVisible(any(rare for rare, _ in members) or group == "Start")
            members.sort(key=lambda member: member[0])
            controls.order_tabs(section.more, *(line for _, line in members))

    def _row_for(self, parameter: Parameter) -> SliderRow:
        if parameter not in self._made:
            line = self._made[parameter] = SliderRow(parameter)
            line.typed.connect(self._type)
            line.slid.connect(self._slide)
            line.field.rejected.connect(self.messages.refuse)
            line.slider.sliderPressed.connect(self.document.begin_drag)
            line.slider.sliderReleased.connect(self.document.end_drag)
        return self._made[parameter]

    def _type(self, parameter: Parameter, value: float) -> None:
        with self.messages.catching():
            scenario = self.document.scenario.with_values(**{parameter.name: value})
            self.document.edit_scenario(parameter.label.lower(), scenario)

    def _slide(self, parameter: Parameter, value: float) -> None:
        with self.messages.catching():
            scenario = edits.with_nearest_values(self.document.scenario, {parameter.name: value})
            self.document.edit_scenario(parameter.label.lower(), scenario)

    def _set_population(self, people: float) -> None:
        with self.messages.catching():
            self.document.edit("population", with_population(self.document.project, people))

    def _set_years(self, years: tuple[int, int]) -> None:
        with self.messages.catching():
            self.document.edit_scenario("years", replace(self.document.scenario, years=years))
        self.refresh()

    def _set_historical(self, on: bool) -> None:
        scenario = replace(self.document.scenario, vaccine_year=None)
        with self.messages.catching():
            if on:
                scenario = edits.with_historical_start(scenario, self.vaccine_year.value())
            self.document.edit_scenario("historical start", scenario)
        self.refresh()

    def _set_vaccine_year(self, year: int) -> None:
        scenario = replace(self.document.scenario, vaccine_year=year)
        self.document.edit_scenario("vaccine's year", scenario)
