"""The data and the forecast's fan, with a cut-off line to drag."""

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from vaxgui.core.data.observations import SERIES
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.project_forecast import choices_of, what_if_of
from vaxgui.core.forecasting.settings import data_years, earliest_cutoff, forecast_years
from vaxgui.core.project import Project
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.document.document import Document
from vaxgui.exhibits.forecast import fan_plot
from vaxgui.widgets.common.controls import column
from vaxgui.widgets.plotting.canvas import Canvas
from vaxgui.widgets.plotting.handles import CURSORS, Handle
from vaxgui.widgets.plotting.view import PlotView, share_time_axis

_REACH = 9
_HELP = "The cut-off. Drag it, and the forecast is made again from the years before it."


class FanPlots(QWidget):
    cutoff_dragged = Signal(int)
    # The cut-off was let go in another year.
    cutoff_dropped = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._cutoff = 0
        self._grabbed_at: int | None = None
        self._reach = (0, 0)
        self.views = {series: PlotView(f"Forecast of {series}") for series in SERIES}
        share_time_axis(list(self.views.values()))
        self.setLayout(column(*((view, 1) for view in self.views.values()), gap=6))
        for view in self.views.values():
            view.canvas.viewport().installEventFilter(self)

    def refresh(self, project: Project) -> None:
        """`project` is the document's, with its live forecast."""
        data, scenario, fit, settings = choices_of(project)
        first, last = data_years(data, scenario, fit, settings)
        self._reach = (
            min(earliest_cutoff(data, first), last) if settings.forecaster else first,
            last,
        )
        self._cutoff, until = forecast_years(data, scenario, fit, settings)
        forecast, what_if = project.find(Forecast), what_if_of(project)
        # A fan from another cut-off would seem to start from this one.
        if forecast and forecast.request.cutoff != self._cutoff:
            forecast = None
        shown = model_of(scenario).series
        if settings.forecaster:
            shown = tuple(name for name in SERIES if not np.isnan(getattr(data, name)).all())
        for series, view in self.views.items():
            view.setVisible(series in shown)
            plot = fan_plot(
                data, series, (first, max(last, until)), self._cutoff, forecast, what_if
            )
            same_scale = view.plot is not None and view.plot.y.log == plot.y.log
            view.set_plot(plot, hold=self._document.dragging and same_scale)
            view.canvas.set_handles([Handle("cutoff", self._cutoff + 0.5, None, _HELP, "x")])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The line can be taken anywhere along its length, and not only by its handle."""
        canvas = watched.parent()
        if not (isinstance(event, QMouseEvent) and isinstance(canvas, Canvas) and canvas.plot):
            return False
        point, is_left = event.position().toPoint(), event.button() == Qt.MouseButton.LeftButton
        if self._grabbed_at is None:
            near = abs(point.x() - canvas.handle_position("cutoff").x()) <= _REACH
            canvas.setCursor(CURSORS["x"] if near else Qt.CursorShape.ArrowCursor)
            if not (near and is_left and event.type() != QEvent.Type.MouseButtonRelease):
                return False
            self._grabbed_at = self._cutoff
            self._document.begin_drag()
        elif event.type() == QEvent.Type.MouseMove:
            year, (first, last) = (
                canvas.box.mapSceneToView(canvas.mapToScene(point)).x(),
                self._reach,
            )
            self.cutoff_dragged.emit(min(max(round(year - 0.5), first), last))
        elif event.type() == QEvent.Type.MouseButtonRelease and is_left:
            moved, self._grabbed_at = self._cutoff != self._grabbed_at, None
            if moved:
                self.cutoff_dropped.emit()
            self._document.end_drag()
        return True
