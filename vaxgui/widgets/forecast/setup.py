"""Everything that is chosen before a forecast or a backtest."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QFrame

from vaxgui.core.errors import InputError
from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.forecasting.backtest import backtest_cutoffs
from vaxgui.core.forecasting.project_forecast import (
    choices_of,
    forecast_settings,
    with_live_forecast,
)
from vaxgui.core.forecasting.settings import HORIZON_LIMITS, forecast_years
from vaxgui.core.models import FORECASTERS, MODELS, model_named
from vaxgui.core.models.parameters import YEAR_LIMITS
from vaxgui.core.uncertainty.settings import SAMPLE_LIMITS
from vaxgui.document.document import Document
from vaxgui.widgets.common.controls import (
    Choice,
    WholeNumber,
    button,
    column,
    form,
    label,
    set_tip,
    tip,
)
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.parameters import choices
from vaxgui.widgets.uncertainty.bootstrap import BlockChoice

SETTINGS_EDIT = "forecast settings"
_SOURCES = (("bootstrap", "Bootstrap"), ("sensitivity", "Sensitivity too"))
_NOTE = "The Fit tab sets the fitted parameters, the effort ({}) and the seed."
_LIVE_NOTE = "Drag the dashed line into the past to see what it would have said then."


class _ForecastModelChoice(choices.ModelChoice):
    """The forecasters come first. Choosing one leaves the sliders' model as it is."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.set_options((name, model.label) for name, model in (FORECASTERS | MODELS).items())

    def refresh(self) -> None:
        project = self.document.project
        name = forecast_settings(project).forecaster or project.scenario.model
        self.set_value(name)
        set_tip(self, model_named(name).summary)

    def _apply(self, value: object) -> None:
        project, model = self.document.project, model_named(str(value))
        settings = forecast_settings(project)
        if model.name == (settings.forecaster or project.scenario.model):
            return
        try:
            if not model.forecaster:
                project = replace(project, scenario=self.edited(project.scenario, value))
        except InputError as error:
            self.rejected.emit(str(error))
        else:
            settings = replace(settings, forecaster=model.name if model.forecaster else None)
            self.document.edit("model", with_live_forecast(project.having(settings)))


class ForecastSetup(QFrame):
    def __init__(
        self,
        document: Document,
        messages: MessageBar,
        forecast: Callable[[], None],
        backtest: Callable[[], None],
    ) -> None:
        super().__init__()
        self.setObjectName("card")
        self._document, self._messages = document, messages
        self.model, self.shape = _ForecastModelChoice(document), choices.ShapeChoice(document)
        self.cutoff = WholeNumber("Cut-off", *YEAR_LIMITS)
        self.cutoff.setToolTip(tip("The last year that the forecast may see."))
        self.until = WholeNumber("Last year to predict", *YEAR_LIMITS)
        self.source, self.block = Choice("Source of the bands", _SOURCES), BlockChoice()
        self.source.setToolTip(
            tip("With sensitivity, each sample also draws the Uncertainty tab's assumptions.")
        )
        self.samples = WholeNumber("Samples", *SAMPLE_LIMITS)
        self.cutoffs = choices.YearRange("to cut off at")
        self.horizon = WholeNumber("Years ahead", *HORIZON_LIMITS)
        self.forecast_button = button("Forecast", forecast, primary=True)
        self.backtest_button = button("Backtest", backtest)
        # With its text from the start, or the first layout leaves it one line.
        self.note = label(_NOTE.format(fit_settings(document.project).effort), "muted", wrap=True)
        self._form = form(
            ("Model", self.model),
            ("Data up to", self.cutoff),
            ("Predict to", self.until),
            ("Scare", self.shape),
            ("Bands", self.source),
            ("Resample", self.block),
            ("Samples", self.samples),
        )
        layout = column(
            self._form,
            self.forecast_button,
            self.note,
            label("Test against the past", "heading"),
            form(("Cut-offs", self.cutoffs), ("Years ahead", self.horizon)),
            self.backtest_button,
            None,
        )
        layout.setContentsMargins(10, 10, 8, 8)
        self.setLayout(layout)
        self.setFixedWidth(34 * self.fontMetrics().horizontalAdvance("n"))

        for chooser in (self.model, self.shape):
            chooser.rejected.connect(messages.refuse)
        self.cutoff.edited.connect(self.move_cutoff)
        self.until.edited.connect(lambda until: self.change(until=until))
        self.source.chosen.connect(lambda source: self.change(source=source))
        self.block.chosen.connect(lambda block: self.change(block=block))
        self.samples.edited.connect(lambda samples: self.change(samples=samples))
        self.cutoffs.edited.connect(lambda cutoffs: self.change(cutoffs=cutoffs))
        self.horizon.edited.connect(lambda horizon: self.change(horizon=horizon))

    def refresh(self) -> None:
        project = self._document.project
        data, scenario, fit, settings = choices_of(project)
        cutoff, until = forecast_years(data, scenario, fit, settings)
        for chooser in (self.model, self.shape):
            chooser.refresh()
        for only_for_a_fit in (self.source, self.block, self.samples):
            self._form.setRowVisible(only_for_a_fit, not settings.forecaster)
        self._form.setRowVisible(self.shape, bool(model_named(self.model.value()).risk))
        self.cutoff.set_value(cutoff)
        self.until.set_value(until)
        self.source.set_value(settings.source)
        self.block.show_block(settings.block)
        self.samples.set_value(settings.samples)
        self.cutoffs.set_value(backtest_cutoffs(data, scenario, fit, settings))
        self.horizon.set_value(settings.horizon)
        self.note.setText(_LIVE_NOTE if settings.forecaster else _NOTE.format(fit.effort))
        self.forecast_button.setText("Keep in the report" if settings.forecaster else "Forecast")

    def change(self, **changes: Any) -> None:
        with self._messages.catching():
            old = forecast_settings(self._document.project)
            if (settings := replace(old, **changes)) != old:
                project = self._document.project.having(settings)
                # A drag keeps only the forecast that it ends on.
                kept = project if self._document.dragging else with_live_forecast(project)
                self._document.edit(SETTINGS_EDIT, kept)

    def move_cutoff(self, cutoff: int) -> None:
        """A last year that the cut-off overtakes goes back to following it."""
        until = forecast_settings(self._document.project).until
        self.change(cutoff=cutoff, until=until if until and until > cutoff else None)
