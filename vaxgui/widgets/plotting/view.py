"""A plot with its title, legend and tools."""

from collections.abc import Sequence

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QToolButton

from vaxgui.exhibits.plot import Plot
from vaxgui.widgets.common.controls import column, row, set_tip, share_evenly, tool_button
from vaxgui.widgets.common.exhibit_view import ExhibitView
from vaxgui.widgets.export import actions
from vaxgui.widgets.plotting.canvas import Canvas
from vaxgui.widgets.plotting.legend import Legend

_AXIS_WIDTH = 66


class PlotView(ExhibitView):
    """`canvas` has the mouse's signals and the handles; further controls go in `tools`."""

    # For plots in a row, whose tops should line up.
    legend_beneath = False

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.canvas, self.legend, self.tools = Canvas(name), Legend(), row(gap=4)
        share_evenly(self.canvas)
        self.reset_button = tool_button("whole", f"Reset the view: {name}", self.canvas.reset_view)
        self.export_button = tool_button("export", f"Export: {name}")
        self.export_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        menu = QMenu(self)
        menu.addAction("Save as figure…", self._export_figure)
        menu.addAction("Save the numbers as CSV…", self._export_numbers)
        menu.addAction("Copy as picture", self._copy)
        self.export_button.setMenu(menu)
        self._beside, self._beneath = row(), row()
        self._beside.setContentsMargins(12, 0, 0, 0)
        self._beside.addStretch()
        self._beneath.addWidget(self.legend)
        self._legend_is_beside = False
        buttons = self.tools, self.reset_button, self.export_button
        header = row(self.title, (self._beside, 1), *buttons, gap=2)
        layout = column(header, self._beneath, (self.canvas, 1), gap=1)
        layout.setContentsMargins(10, 4, 4, 3)
        self.setLayout(layout)

    @property
    def plot(self) -> Plot | None:
        return self.canvas.plot

    def set_plot(self, plot: Plot, *, hold: bool = False) -> None:
        """With `hold`, as during a drag, the axes keep still."""
        self._entitle(plot)
        set_tip(self.title, plot.caption or plot.title)
        self.legend.set_plot(plot, hold=hold)
        self.canvas.set_plot(plot, hold=hold)
        if not hold:
            self._place_legend()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_legend()

    def _place_legend(self) -> None:
        """On the title's line if there is room, and under it if not."""
        taken = self.title.sizeHint().width() + self.tools.sizeHint().width() + 80
        beside = not self.legend_beneath and self.legend.one_line_width() + taken <= self.width()
        if beside != self._legend_is_beside:
            self._legend_is_beside = beside
            (self._beneath if beside else self._beside).removeWidget(self.legend)
            (self._beside if beside else self._beneath).insertWidget(0, self.legend, 1)

    def _export_figure(self) -> None:
        if self.plot:
            actions.export_plot(self, self.marked(self.plot))

    def _export_numbers(self) -> None:
        if self.plot:
            actions.export_plot_numbers(self, self.marked(self.plot))

    def _copy(self) -> None:
        if self.plot:
            actions.copy_plot(self, self.marked(self.plot))


def share_time_axis(views: Sequence[PlotView]) -> None:
    """Line up stacked plots, and zoom them together."""
    canvases = [view.canvas for view in views]

    def lead(leader: Canvas) -> None:
        for canvas in canvases:
            canvas.follow_x(leader)

    for canvas in canvases:
        canvas.axes["left"].setWidth(_AXIS_WIDTH)
        canvas.view_changed.connect(lambda leader=canvas: lead(leader))
