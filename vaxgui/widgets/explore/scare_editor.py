"""The risk curve, with handles."""

from vaxgui.core.scenarios.edits import drive_curve
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.document.document import Document
from vaxgui.exhibits import palette, scare_handles
from vaxgui.exhibits.timeline import Backdrop, risk_plot
from vaxgui.widgets.common.controls import label
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.plotting.handles import Handle
from vaxgui.widgets.plotting.view import PlotView


class ScareEditor(PlotView):
    def __init__(self, document: Document, messages: MessageBar) -> None:
        super().__init__("Perceived vaccine risk")
        self._document, self._messages = document, messages
        self._drawn: object = None
        self._hint = label(role="muted")
        self.tools.addWidget(self._hint)
        self.canvas.drag_started.connect(document.begin_drag)
        self.canvas.drag_finished.connect(document.end_drag)
        self.canvas.handle_dragged.connect(self._drag)
        self.canvas.double_clicked.connect(self._add_point)
        self.canvas.handle_right_clicked.connect(self._delete_point)

    def refresh(self, back: Backdrop) -> None:
        scenario = self._document.scenario
        drawn, self._drawn = self._drawn, (drive_curve(scenario), back.pinned)
        if self._document.dragging and drawn == self._drawn:
            return
        adds = "; double-click to add a point" if model_of(scenario).risk else ""
        self._hint.setText(f"Drag a handle{adds}  ")
        self.set_plot(risk_plot(scenario, back), hold=self._document.dragging)
        self.canvas.set_handles(
            [
                Handle(grip.key, grip.year, grip.level, grip.help, grip.moves, palette.RISK)
                for grip in scare_handles.grips(scenario)
            ]
        )

    def _drag(self, key: str, year: float, level: float) -> None:
        scenario = scare_handles.dragged(self._document.scenario, key, year, level)
        self._document.edit_scenario("scare", scenario)

    def _add_point(self, year: float, level: float) -> None:
        if model_of(self._document.scenario).risk:
            with self._messages.catching():
                scenario = scare_handles.with_point(self._document.scenario, year, level)
                self._document.edit_scenario("new risk point", scenario)

    def _delete_point(self, key: str) -> None:
        if (index := scare_handles.point_index(key)) is not None:
            with self._messages.catching():
                scenario = scare_handles.without_point(self._document.scenario, index)
                self._document.edit_scenario("deleted risk point", scenario)
