"""The scenario's plots, which follow every edit."""

from PySide6.QtCore import QTimer

from vaxgui.core.models.model import Model
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.document.document import Document
from vaxgui.document.live import LiveRun, Snapshot
from vaxgui.exhibits import timeline
from vaxgui.exhibits.disruptions import disruption_layers
from vaxgui.exhibits.explore import headline, lacks
from vaxgui.exhibits.phase import phase_portrait
from vaxgui.exhibits.plot import Bars, Line
from vaxgui.exhibits.source import scenario_source
from vaxgui.exhibits.whatif import pinned_runs
from vaxgui.widgets.common.controls import (
    Choice,
    button,
    column,
    holder,
    label,
    log_switch,
    row,
    tip,
)
from vaxgui.widgets.common.tab import Tab
from vaxgui.widgets.explore.regime_view import RegimeView
from vaxgui.widgets.explore.scare_editor import ScareEditor
from vaxgui.widgets.explore.sentence_card import SentenceCard
from vaxgui.widgets.explore.what_ifs import WhatIfTable
from vaxgui.widgets.plotting.view import PlotView, share_time_axis

_SLOW_MS = 400
_PLANES = (("x", "I"), ("S", "I"), ("S", "x"))


class ExploreTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.snapshot: Snapshot | None = None
        self.live, self._failed = LiveRun(self), False
        self.what_ifs, self._pins_seen = WhatIfTable(document, self.messages), 0
        self.pin, self.unfold = button("Pin", self.what_ifs.pin), button("What-ifs", self._draw)
        self.pin.setToolTip(tip("Keep this scenario on the plots, to compare others with it"))
        self.unfold.setCheckable(True)
        self.headline, self.lacks = (
            SentenceCard(self.pin, self.unfold),
            label("", "muted", wrap=True),
        )
        self.coverage, self.disease = PlotView("Coverage"), PlotView("Cases")
        self.scare = ScareEditor(document, self.messages)
        self.phase, self.regimes = PlotView("Phase portrait"), RegimeView(document)
        share_time_axis((self.coverage, self.disease, self.scare))

        self.quantity = Choice("What to plot", (("cases", "Cases"), ("prevalence", "I(t)")))
        self.log = log_switch()
        self.plane = Choice("Axes of the phase portrait", ((p, "–".join(p)) for p in _PLANES))
        self.disease.tools.addWidget(self.quantity)
        self.disease.tools.addWidget(self.log)
        self.phase.tools.addWidget(self.plane)

        self._side = holder(column((self.phase, 4), (self.regimes, 5), gap=6))
        times = column((self.coverage, 8), (self.disease, 7), (self.scare, 6), gap=6)
        self.body.setSpacing(6)
        self.body.addWidget(self.headline)
        self.body.addWidget(self.lacks)
        self.body.addLayout(row((holder(times), 13), (self._side, 7), gap=6), 1)
        self.body.addWidget(self.what_ifs)
        self.what_ifs.hide()

        self._slow = QTimer(self, singleShot=True, interval=_SLOW_MS)
        self._slow.timeout.connect(self.headline.show_busy)
        self.live.ready.connect(self._receive)
        self.live.failed.connect(self._fail)
        for signal in (self.quantity.chosen, self.log.toggled, self.plane.chosen):
            signal.connect(self._draw)

    def refresh(self) -> None:
        # Only the table shows the run with no scare, so a drag does without it if it can.
        compared = self.unfold.isChecked() or not self.document.dragging
        self.live.request(self.document.project, compared, self._draw_inputs)
        if self.live.busy and not self._slow.isActive():
            self._slow.start()

    def _draw_inputs(self) -> None:
        """These need no run, so they follow the pointer even while one is slow."""
        project, model = self.document.project, model_of(self.document.scenario)
        self.name_source(scenario_source(project))
        if not self.document.dragging:
            self._arrange(model)
        self.scare.refresh(timeline.backdrop_of(project, self._pinned()))
        if model.balance:
            self.regimes.refresh()

    def _arrange(self, model: Model) -> None:
        self.lacks.setText(lacks(model))
        self.lacks.setVisible(bool(self.lacks.text()))
        self.scare.setVisible(bool(model.risk or model.own_scare))
        self._side.setVisible(model.disease or model.balance)
        self.phase.setVisible(model.disease)
        self.regimes.setVisible(model.balance)
        pins = self.what_ifs.pins().entries
        if len(pins) > self._pins_seen:
            self.unfold.setChecked(True)
        self._pins_seen = len(pins)
        # The coverage plot above them names these.
        marks = {layer.label for layer in disruption_layers(self.document.project.data)}
        self.disease.legend.omitted = self.scare.legend.omitted = marks | {p.name for p in pins}

    def _pinned(self) -> timeline.Pinned:
        return pinned_runs(self.snapshot.what_ifs) if self.snapshot else ()

    def forget(self) -> None:
        super().forget()
        self._pins_seen = 0
        self.unfold.setChecked(False)
        self.what_ifs.choose_row(None)
        for view in self.findChildren(PlotView):
            view.canvas.forget_zoom()

    def _receive(self, snapshot: Snapshot) -> None:
        had_pins = self._pinned()
        self.snapshot = snapshot
        self._slow.stop()
        if self._failed:
            self._say_failure("")
        self._draw()
        if self._pinned() != had_pins:
            self._draw_inputs()

    def _fail(self, message: str) -> None:
        self._slow.stop()
        self._draw()
        kept = " The plots show the last scenario that could be run." if self.snapshot else ""
        self._say_failure(message + kept)

    def _say_failure(self, text: str) -> None:
        self._failed = bool(text)
        self.messages.post("run", text, "warning", ("Undo", self.document.undo))
        for view in (self.coverage, self.disease, self.phase, self.what_ifs):
            view.set_stale(self, self._failed)

    def _draw(self) -> None:
        if not self.snapshot:
            return
        project, outcome = self.snapshot.project, self.snapshot.outcome
        run, hold, log = outcome.run, self.document.dragging, self.log.isChecked()
        model, back = model_of(run.scenario), timeline.backdrop_of(project, self._pinned())
        self.headline.sentence.setText(headline(project, outcome))
        self.coverage.set_plot(timeline.coverage_plot(run, back), hold=hold)
        prevalence = model.disease and self.quantity.value() == "prevalence"
        disease = (timeline.prevalence_plot if prevalence else timeline.cases_plot)(
            run, back, log=log
        )
        self.disease.set_plot(disease, hold=hold)
        self.disease.setVisible(any(isinstance(layer, Line | Bars) for layer in disease.layers))
        self.quantity.setVisible(model.disease)
        if model.disease:
            self.phase.set_plot(phase_portrait(run, *self.plane.value()), hold=hold)
        self.what_ifs.setVisible(self.unfold.isChecked())
        if self.unfold.isChecked():
            self.what_ifs.show_rows(self.snapshot.what_ifs)
