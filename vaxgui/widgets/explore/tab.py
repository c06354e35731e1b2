"""The scenario's plots, which follow every edit."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QToolButton

from vaxgui.core.regimes.equilibria import has_regimes
from vaxgui.core.scenarios.edits import model_of
from vaxgui.document.document import Document
from vaxgui.document.live import LiveRun, Snapshot
from vaxgui.exhibits import timeline
from vaxgui.exhibits.phase import phase_portrait
from vaxgui.widgets.common.controls import Choice, column, holder, row, tip
from vaxgui.widgets.common.tab import Tab
from vaxgui.widgets.explore.headline import Headline
from vaxgui.widgets.explore.regime_view import RegimeView
from vaxgui.widgets.explore.scare_editor import ScareEditor
from vaxgui.widgets.plotting.view import PlotView, share_time_axis

_SLOW_MS = 400
_PLANES = (("x", "I"), ("S", "I"), ("S", "x"))


class ExploreTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.snapshot: Snapshot | None = None
        self.live = LiveRun(self)
        self.headline = Headline()
        self.coverage, self.disease = PlotView("Coverage"), PlotView("Cases")
        self.scare = ScareEditor(document, self.messages)
        self.phase, self.regimes = PlotView("Phase portrait"), RegimeView(document)
        share_time_axis((self.coverage, self.disease, self.scare))

        self.quantity = Choice("What to plot", (("cases", "Cases"), ("prevalence", "I(t)")))
        self.log = QToolButton()
        self.log.setText("Log")
        self.log.setCheckable(True)
        self.log.setToolTip(tip("Logarithmic axis"))
        self.plane = Choice("Axes of the phase portrait", ((p, "–".join(p)) for p in _PLANES))
        self.disease.tools.addWidget(self.quantity)
        self.disease.tools.addWidget(self.log)
        self.phase.tools.addWidget(self.plane)

        self._side = holder(column((self.phase, 4), (self.regimes, 5), gap=6))
        times = column((self.coverage, 8), (self.disease, 7), (self.scare, 6), gap=6)
        self.body.setSpacing(6)
        self.body.addWidget(self.headline)
        self.body.addLayout(row((holder(times), 13), (self._side, 7), gap=6), 1)

        self._slow = QTimer(self, singleShot=True, interval=_SLOW_MS)
        self._slow.timeout.connect(self.headline.show_busy)
        self.live.ready.connect(self._receive)
        self.live.failed.connect(self._fail)
        for signal in (self.quantity.chosen, self.log.toggled, self.plane.chosen):
            signal.connect(self._draw)

    def refresh(self) -> None:
        self.live.request(self.document.project, self._draw_inputs)
        if self.live.busy and not self._slow.isActive():
            self._slow.start()

    def _draw_inputs(self) -> None:
        """These need no run, so they follow the pointer even while one is slow."""
        self.scare.refresh(self.snapshot.pinned if self.snapshot else ())
        scenario = self.document.scenario
        self._side.setVisible(model_of(scenario).disease)
        self.regimes.setVisible(has_regimes(scenario))
        if has_regimes(scenario):
            self.regimes.refresh()

    def forget(self) -> None:
        super().forget()
        for view in self.findChildren(PlotView):
            view.canvas.forget_zoom()

    def _receive(self, snapshot: Snapshot) -> None:
        had_pins = self.snapshot.pinned if self.snapshot else ()
        self.snapshot = snapshot
        self._slow.stop()
        self.messages.clear("run")
        self._draw()
        if snapshot.pinned != had_pins:
            self.scare.refresh(snapshot.pinned)

    def _fail(self, message: str) -> None:
        self._slow.stop()
        self._draw()
        kept = " The plots show the last scenario that could be run." if self.snapshot else ""
        self.messages.post("run", message + kept, "warning", ("Undo", self.document.undo))

    def _draw(self) -> None:
        if not self.snapshot:
            return
        project, outcome, pinned = (
            self.snapshot.project,
            self.snapshot.outcome,
            self.snapshot.pinned,
        )
        run, hold, log = outcome.run, self.document.dragging, self.log.isChecked()
        model = model_of(run.scenario)
        self.headline.show_outcome(outcome, project)
        self.coverage.set_plot(timeline.coverage_plot(run, project.data, pinned), hold=hold)
        if model.disease and self.quantity.value() == "prevalence":
            disease = timeline.prevalence_plot(run, project.population, pinned, log=log)
        else:
            disease = timeline.cases_plot(run, project.data, project.population, pinned, log=log)
        self.disease.set_plot(disease, hold=hold)
        self.disease.setVisible(bool(disease.layers))
        self.quantity.setVisible(model.disease)
        if model.disease:
            self.phase.set_plot(phase_portrait(run, *self.plane.value()), hold=hold)
