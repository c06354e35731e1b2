"""What the map shows, and over which ranges."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from vaxgui.core.models.parameters import GROUPS
from vaxgui.core.models.values import parameter_named
from vaxgui.core.scenarios.edits import active_parameters
from vaxgui.core.scenarios.scenario import LONGEST_RUN, model_of
from vaxgui.core.tipping.settings import SHORTEST_HORIZON, MapAxis, MapSettings
from vaxgui.core.tipping.survey import check_map, ready_made, usual_axis
from vaxgui.document.document import Document
from vaxgui.exhibits.tipping import MEASURE_TITLES
from vaxgui.widgets.common.controls import Choice, WholeNumber, button, column, label, row
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import NumberField
from vaxgui.widgets.plotting.canvas import Canvas

_Change = Callable[[MapSettings], MapSettings]


class AxisFields:
    def __init__(self, side: str) -> None:
        self.parameter = Choice(f"Parameter {side}")
        self.low = NumberField(f"Lowest value {side}", digits=6)
        self.high = NumberField(f"Highest value {side}", digits=6)
        self.log = QCheckBox("Log")
        self.log.setAccessibleName(f"Logarithmic {side}")
        ends = row(self.low, label("to"), self.high, None, self.log, gap=4)
        self.layout = column(label(side.capitalize(), "muted"), self.parameter, ends, gap=3)

    def show(self, axis: MapAxis, options: list[tuple[str, str]]) -> None:
        self.parameter.set_options(options)
        self.parameter.set_value(axis.parameter)
        self.low.set_value(axis.low)
        self.high.set_value(axis.high)
        self.log.setChecked(axis.log)


class MapSetup(QWidget):
    def __init__(self, document: Document, messages: MessageBar, canvas: Canvas) -> None:
        super().__init__()
        self._document, self._messages, self._canvas = document, messages, canvas
        self._settings: MapSettings | None = None
        self.measure, self.ready = Choice("What the map shows"), Choice("Ready-made maps")
        self.ready.setPlaceholderText("Your own ranges")
        self.across, self.up = AxisFields("across"), AxisFields("up")
        self.horizon = WholeNumber("Years in each run", SHORTEST_HORIZON, LONGEST_RUN)
        self.zoomed = button("Map the zoomed range", self._take_zoom)
        self.zoomed.setEnabled(False)
        self.setLayout(
            column(
                column(label("Show", "muted"), self.measure, gap=3),
                column(label("Ready-made", "muted"), self.ready, gap=3),
                self.across.layout,
                self.up.layout,
                row((label("Years in each run"), 1), self.horizon),
                self.zoomed,
                None,
            )
        )
        self.measure.chosen.connect(lambda name: self._edit(lambda s: replace(s, measure=name)))
        self.horizon.edited.connect(lambda years: self._edit(lambda s: replace(s, horizon=years)))
        self.ready.chosen.connect(lambda xy: self._edit(lambda s: replace(s, x=xy[0], y=xy[1])))
        canvas.view_changed.connect(lambda: self.zoomed.setEnabled(bool(canvas.zoomed_range())))
        self._connect("x", self.across)
        self._connect("y", self.up)

    def show_settings(self, settings: MapSettings) -> None:
        self._settings, scenario = settings, self._document.scenario
        model = model_of(scenario)
        titles = MEASURE_TITLES.items()
        counted = model.has_cases and model.has_counterfactual
        self.measure.set_options(t for t in titles if counted or t[0] != "excess_cases")
        self.measure.set_value(settings.measure)
        self.ready.set_options((axes, name) for name, axes in ready_made(scenario).items())
        self.ready.set_value((settings.x, settings.y))
        self.ready.setEnabled(self.ready.count() > 0)
        parameters = sorted(active_parameters(scenario), key=lambda p: GROUPS.index(p.group))
        options = [(p.name, p.title + (" at the start" * (p.group == "Start"))) for p in parameters]
        self.across.show(settings.x, options)
        self.up.show(settings.y, options)
        self.horizon.set_value(settings.horizon)
        self.horizon.setEnabled(settings.measure == "attractor" and model.sees != "data")

    def _take_zoom(self) -> None:
        model = model_of(self._document.scenario)

        def narrowed(axis: MapAxis, ends: tuple[float, float]) -> MapAxis:
            least, most = parameter_named(model, axis.parameter).limits
            low, high = (min(max(float(f"{end:.6g}"), least), most) for end in ends)
            return replace(axis, low=low, high=high)

        if view := self._canvas.zoomed_range():
            self._edit(lambda s: replace(s, x=narrowed(s.x, view[0]), y=narrowed(s.y, view[1])))
        self._canvas.reset_view()

    def _connect(self, side: str, fields: AxisFields) -> None:
        def alter(**changes: Any) -> None:
            self._edit(lambda s: _with_axes(s, {side: replace(getattr(s, side), **changes)}))

        fields.parameter.chosen.connect(lambda name: self._edit(lambda s: self._on(s, side, name)))
        fields.low.edited.connect(lambda value: alter(low=value))
        fields.high.edited.connect(lambda value: alter(high=value))
        fields.log.clicked.connect(lambda: alter(log=fields.log.isChecked()))
        for field in (fields.low, fields.high):
            field.rejected.connect(self._messages.refuse)

    def _on(self, settings: MapSettings, side: str, name: str) -> MapSettings:
        """Choosing the other axis's parameter swaps the two."""
        if name == getattr(settings, side).parameter:
            return settings
        if name in (settings.x.parameter, settings.y.parameter):
            return replace(settings, x=settings.y, y=settings.x)
        scenario = self._document.scenario
        axis = usual_axis(scenario, parameter_named(model_of(scenario), name))
        return _with_axes(settings, {side: axis})

    def _edit(self, change: _Change) -> None:
        assert self._settings
        with self._messages.catching():
            settings = change(self._settings)
            check_map(self._document.scenario, settings)
            if settings != self._settings:
                self._document.record("map settings", settings)
        # What was refused goes back to what stands.
        self.show_settings(self._settings)


def _with_axes(settings: MapSettings, axes: dict[str, Any]) -> MapSettings:
    return replace(settings, **axes)
