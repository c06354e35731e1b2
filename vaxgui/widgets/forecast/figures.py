"""Beside the fan: its headline numbers, the what-if, and its cautions."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.intervention import DURATION, START, STRENGTH, Intervention
from vaxgui.core.forecasting.project_forecast import forecast_settings, target_year, what_if_of
from vaxgui.core.forecasting.what_if import WhatIf, run_what_if
from vaxgui.document.document import Document
from vaxgui.document.jobs import Job
from vaxgui.exhibits import forecast_figures as exhibit
from vaxgui.exhibits.forecast import track_record
from vaxgui.widgets.common.controls import Choice, WholeNumber, column, holder, label, row, tip
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import NumberField

_KINDS = ((None, "Nothing"), ("campaign", "A campaign"), ("scare", "A second scare"))


class FigureView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.name, self.value = label(wrap=True), label(role="figure")
        self.detail = label(role="muted", wrap=True)
        self.setLayout(column(self.name, row(self.value, (self.detail, 1)), gap=0))

    def show_figure(self, figure: exhibit.Figure) -> None:
        self.name.setText(figure.name)
        self.value.setText(figure.value)
        self.detail.setText(figure.detail)


class WhatIfBox(QWidget):
    """It runs in a moment, so each edit runs it, and the result keeps the choices."""

    def __init__(self, document: Document, messages: MessageBar) -> None:
        super().__init__()
        self._document, self._messages = document, messages
        self._chosen = Intervention()
        self.job, self.kind, self.figure = Job(self), Choice("What to add", _KINDS), FigureView()
        self.fields = {}
        numbers = row(gap=6)
        for parameter, caption in (
            (START, "Starts in"),
            (DURATION, "Years"),
            (STRENGTH, "Strength, × scare"),
        ):
            field = self.fields[parameter.name] = NumberField(parameter.label, digits=6)
            field.setToolTip(tip(parameter.help))
            field.edited.connect(lambda value, name=parameter.name: self._run(**{name: value}))
            field.rejected.connect(messages.refuse)
            numbers.addLayout(column(label(caption, "muted"), field, gap=1))
        numbers.addStretch()
        self.meaning = label(role="muted", wrap=True)
        self._details = holder(column(numbers, self.meaning, self.figure, gap=6))
        heading = row(label("What if we add", "heading"), (self.kind, 1))
        self.setLayout(column(heading, self._details, gap=4))
        self.kind.chosen.connect(self._choose)
        self.job.finished.connect(partial(document.record, "what-if"))
        self.job.failed.connect(self._refuse)

    def refresh(self) -> None:
        what_if = what_if_of(self._document.project)
        self.kind.set_value(what_if and what_if.intervention.kind)
        self._details.setVisible(bool(what_if))
        self._chosen = what_if.intervention if what_if else Intervention()
        if what_if:
            start = self._chosen.start_after(what_if.request.cutoff)
            for name, field in self.fields.items():
                field.set_value(start if name == START.name else getattr(self._chosen, name))
            self.meaning.setText(exhibit.intervention_sentence(what_if))
            population = self._document.project.population
            self.figure.show_figure([*exhibit.what_if_figures(what_if, population)][-1])

    def _choose(self, kind: str | None) -> None:
        if kind:
            self._run(kind=kind)
        else:
            self.job.drop()
            self._document.edit("what-if", self._document.project.without(WhatIf))

    def _run(self, **changes: Any) -> None:
        forecast = self._document.project.find(Forecast)
        assert forecast
        with self._messages.catching():
            self._chosen = replace(self._chosen, **changes)
            self.job.start(partial(run_what_if, forecast, self._chosen))

    def _refuse(self, message: str) -> None:
        self._messages.refuse(message)
        self.refresh()


class ForecastFigures(QWidget):
    def __init__(
        self, document: Document, messages: MessageBar, change: Callable[..., None]
    ) -> None:
        super().__init__()
        self._document, self._messages, self._change = document, messages, change
        self.figures = [FigureView() for _ in range(4)]
        self.track_record = label(role="heading", wrap=True)
        self.target = NumberField("Target coverage, in percent", width=48)
        self.target_year = WholeNumber("Year of the target", 0, 0)
        self.what_if = WhatIfBox(document, messages)
        self.notes = label(role="muted", wrap=True)
        self.notes.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        target = row(label("Target"), self.target, label("% in"), self.target_year, None, gap=5)
        *coverage, cases = self.figures
        figures = column(self.track_record, *coverage, target, cases)
        self.setLayout(column(figures, self.what_if, self.notes, None))
        self.target.edited.connect(self._set_target)
        self.target.rejected.connect(messages.refuse)
        self.target_year.edited.connect(lambda year: change(target_year=year))

    def refresh(self, forecast: Forecast) -> None:
        settings = forecast_settings(self._document.project)
        for view, figure in zip_longest(self.figures, exhibit.key_figures(forecast, settings)):
            view.setVisible(bool(figure))
            if figure:
                view.show_figure(figure)
        self.track_record.setText(track_record(self._document.project, forecast))
        self.target.set_value(100 * settings.target)
        self.target_year.blockSignals(True)
        self.target_year.setRange(int(forecast.years[0]), int(forecast.years[-1]))
        self.target_year.blockSignals(False)
        self.target_year.set_value(target_year(settings, forecast))
        self.what_if.refresh()
        self.notes.setText(exhibit.summary(forecast))

    def _set_target(self, percentage: float) -> None:
        if 0 <= percentage <= 100:
            self._change(target=percentage / 100)
        else:
            self._messages.refuse(f"The target is {percentage:g}%; it must be between 0 and 100.")
