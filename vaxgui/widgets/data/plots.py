"""The two plots of the observations."""

from collections.abc import Sequence

from vaxgui.core.data.checks import DataWarning
from vaxgui.core.data.observations import Observations
from vaxgui.exhibits.data import data_plot
from vaxgui.widgets.common.controls import log_switch
from vaxgui.widgets.plotting.view import PlotView, share_time_axis


class DataPlots:
    """The owner lays out `coverage` and `incidence`."""

    def __init__(self, name: str) -> None:
        self.coverage, self.incidence = PlotView(f"{name} coverage"), PlotView(f"{name} incidence")
        self.log = log_switch()
        self.incidence.tools.addWidget(self.log)
        self.log.toggled.connect(lambda: self.show(self._data, self._warnings))
        share_time_axis([self.coverage, self.incidence])
        self.show(None)

    def show(self, data: Observations | None, warnings: Sequence[DataWarning] = ()) -> None:
        self._data: Observations | None = data
        self._warnings: Sequence[DataWarning] = warnings
        self.coverage.set_plot(data_plot(data, "coverage", warnings))
        self.incidence.set_plot(data_plot(data, "incidence", warnings, log=self.log.isChecked()))
