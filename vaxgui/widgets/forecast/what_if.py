"""A campaign or a second scare: its size and timing, and what it would change."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.intervention import DURATION, POINTS, START, Intervention
from vaxgui.core.forecasting.project_forecast import what_if_of, with_live_forecast
from vaxgui.core.forecasting.what_if import WhatIf, run_what_if
from vaxgui.core.project import Project
from vaxgui.document.document import Document
from vaxgui.document.jobs import Job
from vaxgui.exhibits.forecast import effects
from vaxgui.exhibits.forecast_figures import intervention_sentence
from vaxgui.widgets.common.controls import Choice, column, holder, label, row, tip
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import NumberField
from vaxgui.widgets.forecast.figures import FigureView, show_figures

_USUAL = Intervention(points=POINTS.default)
# By kind, and whether it is like the last.
_KINDS = (
    (None, "Nothing"),
    (("campaign", False), "A campaign"),
    (("scare", True), "A scare like the last fall"),
    (("scare", False), "A scare of my own size"),
)
_CAPTIONS = {
    "campaign": {POINTS: "Worth, points", DURATION: "After, years", START: "Starts in"},
    "scare": {POINTS: "Depth, points", DURATION: "Fades, years", START: "Starts in"},
}


class WhatIfBox(QWidget):
    """It runs in a moment, so each edit runs it, and the result keeps the choices."""

    def __init__(self, document: Document, messages: MessageBar) -> None:
        super().__init__()
        self._document, self._messages, self._chosen = document, messages, _USUAL
        self.job, self.kind = Job(self), Choice("What to add", _KINDS)
        self.figures = [FigureView() for _ in range(3)]
        self.fields, self._captions, numbers = {}, {}, row(gap=6)
        for parameter in _CAPTIONS["campaign"]:
            field = self.fields[parameter.name] = NumberField(parameter.label, digits=6)
            field.setToolTip(tip(parameter.help))
            field.edited.connect(partial(self._set, parameter.name))
            field.rejected.connect(messages.refuse)
            self._captions[parameter] = label(role="muted")
            numbers.addLayout(column(self._captions[parameter], field, gap=1))
        numbers.addStretch()
        self.meaning = label(role="muted", wrap=True)
        self._details = holder(column(numbers, self.meaning, *self.figures))
        heading = row(label("We add", "heading"), (self.kind, 1))
        self.setLayout(column(heading, self._details))
        self.kind.chosen.connect(self._choose)
        self.job.finished.connect(self._keep)
        self.job.failed.connect(self._refuse)

    def refresh(self, project: Project) -> None:
        what_if = what_if_of(project)
        self.setEnabled(bool(project.find(Forecast)))
        self._chosen = chosen = what_if.intervention if what_if else _USUAL
        self.kind.set_value(what_if and (chosen.kind, chosen.like_last))
        self._details.setVisible(bool(what_if))
        if not what_if:
            return
        values = vars(chosen) | {START.name: chosen.start_after(what_if.request.cutoff)}
        for parameter, caption in _CAPTIONS[chosen.kind].items():
            self._captions[parameter].setText(caption)
            self.fields[parameter.name].set_value(values[parameter.name])
        self.meaning.setText(intervention_sentence(what_if))
        show_figures(self.figures, effects(project, what_if))

    def _choose(self, choice: tuple[str, bool] | None) -> None:
        if choice:
            self._chosen = replace(_USUAL, start=self._chosen.start)
            self._run(kind=choice[0], like_last=choice[1])
        else:
            self.job.drop()
            self._document.edit("what-if", self._document.project.without(WhatIf))

    def _set(self, name: str, value: float) -> None:
        self._run(**{name: value}, like_last=self._chosen.like_last and name == START.name)

    def _run(self, **changes: Any) -> None:
        forecast = with_live_forecast(self._document.project).find(Forecast)
        assert forecast
        with self._messages.catching():
            self._chosen = replace(self._chosen, **changes)
            self.job.start(partial(run_what_if, forecast, self._chosen))

    def _keep(self, what_if: WhatIf) -> None:
        self._document.edit("what-if", with_live_forecast(self._document.project).having(what_if))

    def _refuse(self, message: str) -> None:
        self._messages.refuse(message)
        self.refresh(with_live_forecast(self._document.project))
