"""Beside the fan: its headline numbers and its record."""

from collections.abc import Callable
from itertools import zip_longest

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.project_forecast import forecast_settings, target_year
from vaxgui.core.project import Project
from vaxgui.exhibits import forecast_figures as exhibit
from vaxgui.exhibits.forecast import track_record
from vaxgui.widgets.common.controls import WholeNumber, column, holder, label, row
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import NumberField


class FigureView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.name, self.value = label(wrap=True), label(role="figure")
        self.detail = label(role="muted", wrap=True)
        self.setLayout(column(self.name, row(self.value, (self.detail, 1)), gap=0))

    def show_figure(self, figure: exhibit.Headline) -> None:
        self.name.setText(figure.name)
        self.value.setText(figure.value)
        self.detail.setText(figure.detail)


def show_figures(views: list[FigureView], figures: tuple[exhibit.Headline, ...]) -> None:
    for view, figure in zip_longest(views, figures):
        view.setVisible(bool(figure))
        if figure:
            view.show_figure(figure)


class ForecastFigures(QWidget):
    def __init__(self, messages: MessageBar, change: Callable[..., None]) -> None:
        super().__init__()
        self._messages, self._change = messages, change
        self.figures = [FigureView() for _ in range(4)]
        self.track_record = label(wrap=True)
        self.target = NumberField("Target coverage, in percent", width=48)
        self.target_year = WholeNumber("Year of the target", 0, 0)
        self.notes = label(role="muted", wrap=True)
        self.notes.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        target = row(label("Target"), self.target, label("% in"), self.target_year, None, gap=5)
        self._target_row = holder(target)
        *coverage, cases = self.figures
        figures = column(self.track_record, *coverage, self._target_row, cases)
        self.setLayout(column(figures, self.notes, None))
        self.target.edited.connect(self._set_target)
        self.target.rejected.connect(messages.refuse)
        self.target_year.edited.connect(lambda year: change(target_year=year))

    def refresh(self, project: Project, forecast: Forecast) -> None:
        settings = forecast_settings(project)
        show_figures(self.figures, exhibit.key_figures(forecast, settings))
        self._target_row.setVisible("coverage" in forecast.series)
        self.track_record.setText(track_record(project, forecast))
        self.target.set_value(100 * settings.target)
        self.target_year.set_range(int(forecast.years[0]), int(forecast.years[-1]))
        self.target_year.set_value(target_year(settings, forecast))
        self.notes.setText(exhibit.summary(forecast))

    def _set_target(self, percentage: float) -> None:
        if 0 <= percentage <= 100:
            self._change(target=percentage / 100)
        else:
            self._messages.refuse(f"The target is {percentage:g}%; it must be between 0 and 100.")
