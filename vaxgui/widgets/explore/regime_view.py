"""The δ–m map, whose point can be dragged."""

from vaxgui.core.models.imitation import DELTA
from vaxgui.core.models.parameters import M
from vaxgui.core.models.values import parameter_named
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.document.document import Document
from vaxgui.exhibits.regime_map import regime_map
from vaxgui.exhibits.regimes import fitted_scenario
from vaxgui.widgets.plotting.handles import Handle
from vaxgui.widgets.plotting.view import PlotView


class RegimeView(PlotView):
    def __init__(self, document: Document) -> None:
        super().__init__("Where coverage ends up")
        self._document = document
        self.canvas.drag_started.connect(document.begin_drag)
        self.canvas.drag_finished.connect(document.end_drag)
        self.canvas.handle_dragged.connect(self._drag)
        self.canvas.view_changed.connect(self.refresh)

    def refresh(self) -> None:
        scenario = self._document.scenario
        held = self.canvas.shown_range() if self._document.dragging else None
        view = held or self.canvas.zoomed_range()
        plot = regime_map(scenario, fitted_scenario(self._document.project), view, rough=bool(held))
        self.set_plot(plot, hold=self._document.dragging)
        moves = "y" if DELTA.name in model_of(scenario).constants else "both"
        point = scenario.value(DELTA.name), scenario.value(M.name)
        self.canvas.set_handles([Handle("point", *point, "Drag to set δ and m", moves)])  # type: ignore[arg-type]

    def _drag(self, _key: str, delta: float, risk: float) -> None:
        scenario = self._document.scenario
        model, values = model_of(scenario), {}
        for name, value in ((DELTA.name, delta), (M.name, risk)):
            if name not in model.constants:
                low, high = parameter_named(model, name).limits
                values[name] = float(f"{min(max(value, low), high):.3g}")
        self._document.edit_scenario("δ and m", scenario.with_values(**values))
