"""Which parameters are fitted, within what bounds, and the values of the rest."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from vaxgui.core.fitting.defaults import can_affect, default_free
from vaxgui.core.fitting.problem import Bounds, FitProblem, FitSettings, checked_bounds
from vaxgui.core.fitting.project_fit import with_settings
from vaxgui.core.models.parameters import DERIVED_FROM, Parameter
from vaxgui.core.scenarios.edits import active_parameters, with_scare_count
from vaxgui.document.document import Document
from vaxgui.widgets.common.controls import column, label, order_tabs, row
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import NumberField
from vaxgui.widgets.parameters.slider_row import digits_for, help_for


class FreeRow(QWidget):
    def __init__(self, parameter: Parameter) -> None:
        super().__init__(toolTip=help_for(parameter))
        title, digits = parameter.title, digits_for(parameter)
        self.fitted = QCheckBox(title)
        self.fitted.setAccessibleName(f"Fit {title}")
        self.low = NumberField(f"Lower bound of {title}", digits=digits, width=72)
        self.high = NumberField(f"Upper bound of {title}", digits=digits, width=72)
        self.value = NumberField(f"Fixed value of {title}", digits=digits, width=72)
        self._word = label(role="muted")
        self.setLayout(row((self.fitted, 1), self.low, self._word, self.high, self.value, gap=4))

    def show_state(self, bounds: Bounds | None, value: float, tied: bool = False) -> None:
        self.fitted.setChecked(bool(bounds))
        self._word.setText("to" if bounds else "follows from rest" if tied else "fixed at")
        self.value.set_value(value)
        self.value.setVisible(not bounds and not tied)
        for field, end in zip((self.low, self.high), bounds or (None, None), strict=True):
            field.set_value(end)
            field.setVisible(bool(bounds))


class FreeTable(QWidget):
    def __init__(self, document: Document, messages: MessageBar, before: QWidget) -> None:
        """`before` is the control from which the Tab key leads here."""
        super().__init__()
        self._document, self._messages, self._before = document, messages, before
        self._problem: FitProblem | None = None
        self._settings = FitSettings()
        self._made: dict[Parameter, FreeRow] = {}
        self._listed: list[Parameter] = []
        self.rows: dict[str, FreeRow] = {}
        self._list = column(gap=3)
        self.setLayout(column(self._list, None))

    def refresh(self, problem: FitProblem | None, settings: FitSettings) -> None:
        """An edit starts from `settings`, which pose this problem."""
        self._problem, self._settings = problem, settings
        self.setVisible(problem is not None)
        if not problem:
            return
        scenario = problem.scenario
        usual = default_free(scenario, problem.series)
        listed = [
            parameter
            for parameter in active_parameters(scenario)
            if can_affect(scenario, parameter, problem.series)
            and (parameter.name not in DERIVED_FROM.values() or parameter.name in problem.free)
        ]
        listed.sort(key=lambda parameter: parameter.name not in usual)
        if listed != self._listed:
            self._arrange(listed)
        values = with_scare_count(self._document.scenario, scenario.scares)
        for name, line in self.rows.items():
            line.show_state(problem.free.get(name), values.value(name), name in problem.tied)

    def _arrange(self, listed: list[Parameter]) -> None:
        for line in self.rows.values():
            self._list.removeWidget(line)
            line.hide()
        self._listed = listed
        self.rows = {parameter.name: self._row_for(parameter) for parameter in listed}
        for line in self.rows.values():
            self._list.addWidget(line)
            line.show()
        order_tabs(self._before, *self.rows.values())

    def _row_for(self, parameter: Parameter) -> FreeRow:
        if parameter not in self._made:
            line = self._made[parameter] = FreeRow(parameter)
            line.fitted.clicked.connect(lambda on: self._choose(parameter, on, None))
            line.low.edited.connect(partial(self._bound, parameter, 0))
            line.high.edited.connect(partial(self._bound, parameter, 1))
            line.value.edited.connect(partial(self._fix_at, parameter))
            for field in (line.low, line.high, line.value):
                field.rejected.connect(self._messages.refuse)
        return self._made[parameter]

    def _choose(self, parameter: Parameter, fitted: bool, bounds: Bounds | None) -> None:
        settings, name = self._settings, parameter.name
        free = {other: ends for other, ends in settings.free.items() if other != name}
        if fitted:
            settings = replace(settings, fixed=settings.fixed - {name}, free=free | {name: bounds})
        else:
            settings = replace(settings, fixed=settings.fixed | {name}, free=free)
        self._document.edit("fitted parameters", with_settings(self._document.project, settings))

    def _bound(self, parameter: Parameter, end: int, value: float) -> None:
        assert self._problem
        low, high = self._problem.free[parameter.name]
        with self._messages.catching():
            bounds = checked_bounds(parameter, (low, value) if end else (value, high))
            self._choose(parameter, True, bounds)

    def _fix_at(self, parameter: Parameter, value: float) -> None:
        with self._messages.catching():
            scenario = self._document.scenario.with_values(**{parameter.name: value})
            self._document.edit_scenario(parameter.label.lower(), scenario)
