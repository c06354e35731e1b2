"""The free-form curve's points, to be typed."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from vaxgui.core.scenarios.edits import drive_curve
from vaxgui.document.document import Document
from vaxgui.exhibits.scare_handles import with_point, without_point
from vaxgui.widgets.common.controls import (
    button,
    column,
    holder,
    label,
    order_tabs,
    row,
    tool_button,
)
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import NumberField


class PointList(QWidget):
    def __init__(self, document: Document, messages: MessageBar) -> None:
        super().__init__()
        self._document, self._messages = document, messages
        self.rows: list[tuple[QWidget, NumberField, NumberField]] = []
        self._list = column(gap=3)
        self.add_button = button("Add a point", self._add)
        self.setLayout(column(self._list, self.add_button, gap=4))

    def refresh(self) -> None:
        points = self._document.scenario.risk_points or ()
        self.setVisible(bool(points))
        while len(self.rows) < len(points):
            self._add_row(len(self.rows))
        for index, (line, year, risk) in enumerate(self.rows):
            line.setVisible(index < len(points))
            if index < len(points):
                year.set_value(points[index][0])
                risk.set_value(points[index][1])

    def _add_row(self, index: int) -> None:
        year = NumberField(f"Year of point {index + 1}", digits=6, width=68)
        risk = NumberField(f"Risk of point {index + 1}")
        for part, field in enumerate((year, risk)):
            field.edited.connect(partial(self._type, index, part))
            field.rejected.connect(self._messages.refuse)
        delete = tool_button("close", f"Delete point {index + 1}", partial(self._delete, index))
        line = holder(row(label("Year"), year, None, label("ω"), risk, delete, gap=4))
        self.rows.append((line, year, risk))
        self._list.addWidget(line)
        order_tabs(self.add_button, *(line for line, _, _ in self.rows))

    def _type(self, index: int, part: int, value: float) -> None:
        scenario = self._document.scenario
        points = list(scenario.risk_points or ())
        points[index] = (points[index][0], value) if part else (value, points[index][1])
        with self._messages.catching():
            self._document.edit_scenario("risk point", replace(scenario, risk_points=tuple(points)))

    def _add(self) -> None:
        scenario = self._document.scenario
        assert scenario.risk_points
        year = scenario.risk_points[-1][0] + 2
        level = float(drive_curve(scenario).at(year))
        self._document.edit_scenario("new risk point", with_point(scenario, year, level))

    def _delete(self, index: int) -> None:
        with self._messages.catching():
            scenario = without_point(self._document.scenario, index)
            self._document.edit_scenario("deleted risk point", scenario)
