"""Everything that is chosen before a forecast or a backtest."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QFrame

from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.forecasting.backtest import backtest_cutoffs
from vaxgui.core.forecasting.project_forecast import forecast_settings
from vaxgui.core.forecasting.settings import HORIZON_LIMITS, forecast_years
from vaxgui.core.models.parameters import YEAR_LIMITS
from vaxgui.core.uncertainty.settings import SAMPLE_LIMITS
from vaxgui.document.document import Document
from vaxgui.widgets.common.controls import Choice, WholeNumber, button, column, form, label, tip
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.parameters import choices
from vaxgui.widgets.uncertainty.bootstrap import BlockChoice

_SOURCES = (("bootstrap", "Bootstrap"), ("sensitivity", "Sensitivity too"))
_NOTE = "The Fit tab sets the fitted parameters, the effort ({}) and the seed."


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
        self.model, self.shape = choices.ModelChoice(document), choices.ShapeChoice(document)
        self.cutoff = WholeNumber("Cut-off", *YEAR_LIMITS)
        self.cutoff.setToolTip(tip("The last year that the fit may see."))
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
        layout = column(
            form(
                ("Model", self.model),
                ("Scare", self.shape),
                ("Fit up to", self.cutoff),
                ("Predict to", self.until),
                ("Bands", self.source),
                ("Resample", self.block),
                ("Samples", self.samples),
            ),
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
        assert project.data
        fit, settings = fit_settings(project), forecast_settings(project)
        cutoff, until = forecast_years(project.data, project.scenario, fit, settings)
        for chooser in (self.model, self.shape):
            chooser.refresh()
        self.cutoff.set_value(cutoff)
        self.until.set_value(until)
        self.source.set_value(settings.source)
        self.block.show_block(settings.block)
        self.samples.set_value(settings.samples)
        self.cutoffs.set_value(backtest_cutoffs(project.data, project.scenario, fit, settings))
        self.horizon.set_value(settings.horizon)
        self.note.setText(_NOTE.format(fit.effort))

    def change(self, **changes: Any) -> None:
        with self._messages.catching():
            old = forecast_settings(self._document.project)
            if (settings := replace(old, **changes)) != old:
                self._document.record("forecast settings", settings)

    def move_cutoff(self, cutoff: int) -> None:
        """A last year that the cut-off overtakes goes back to following it."""
        until = forecast_settings(self._document.project).until
        self.change(cutoff=cutoff, until=until if until and until > cutoff else None)
