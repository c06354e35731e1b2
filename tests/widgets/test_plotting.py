"""What the canvas paints, pixel by pixel."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from vaxgui.exhibits.plot import Axis, Band, Bars, Cells, Dots, Guide, Line, Plot, Spans
from vaxgui.widgets.common.theme import surface
from vaxgui.widgets.plotting.readout import readout
from vaxgui.widgets.plotting.view import PlotView, share_time_axis

AXES = Axis("x", limits=(0, 10)), Axis("y", log=True, limits=(1, 100))
ACROSS, FAR = np.array([2.0, 4.5]), np.array([8.0, 9.0])
UP = np.array([30.0, 30.0])


@pytest.fixture
def view(qtbot):
    qtbot.addWidget(shown := PlotView("Plot"))
    shown.resize(500, 300)
    shown.show()
    return shown


def is_inked(view, x, y):
    """In a colour, which the grid is not."""
    QApplication.processEvents()
    image = view.canvas.viewport().grab().toImage()
    pixel = image.pixelColor(view.canvas.position_of(x, y))
    return pixel != surface("card") and pixel.red() - pixel.blue() > 15


@pytest.mark.parametrize(
    "layer",
    [
        Line("", np.r_[ACROSS, np.nan, FAR], np.r_[UP, np.nan, UP], "red"),
        Dots("", np.array([3.0, np.nan]), UP, "red"),
        Bars("", np.array([3.0, 7.0]), np.array([40.0, np.nan]), "red"),
        Bars("", np.array([30.0]), np.array([4.0]), "red", width=10, horizontal=True),
        Band("", ACROSS, 0 * UP, 2 * UP, "red"),
        Spans("", ACROSS[:1], ACROSS[1:], "red"),
        Cells("", (2, 8), (1, 100), np.array([[np.nan, 0], [0, np.nan]]), (("a", "red"),)),
    ],
    ids=lambda layer: type(layer).__name__,
)
def test_a_layer_is_painted_where_its_values_are(view, layer):
    view.set_plot(Plot("plot", "Plot", *AXES, (layer,)))
    assert is_inked(view, 3, 30) and not is_inked(view, 7, 30)


def test_a_drag_never_shows_a_layer_that_has_gone(view):
    left, right = (Spans("", ends[:1], ends[1:], "red") for ends in (ACROSS, FAR))
    plot = Plot("plot", "Plot", *AXES, ())
    for level, span in enumerate((left, left, left, right, right, left)):
        layers = replace(span), Guide("", "y", level + 2.0)
        view.set_plot(replace(plot, layers=layers), hold=bool(level))
        assert (is_inked(view, 3, 30), is_inked(view, 8.5, 30)) == (span is left, span is right)
    view.set_plot(replace(plot, layers=(right, layers[1])))
    assert not is_inked(view, 3, 30)


def test_a_zoom_reaches_the_screen(view, qtbot):
    """A grab of the widget would paint it afresh, and so hide a missed repaint."""
    view.set_plot(Plot("plot", "Plot", *AXES, (Spans("", ACROSS[:1], ACROSS[1:], "red"),)))
    for _ in range(3):
        qtbot.wait(10)
        view.canvas.box.scaleBy((0.8, 0.8))
    qtbot.wait(10)
    on_screen = view.screen().grabWindow(view.winId()).toImage()
    assert on_screen == view.grab().toImage().convertToFormat(on_screen.format())


def test_a_cell_is_read_out_by_its_own_year():
    cells = Cells("Drop", (1999.5, 2002.5), (0, 1), np.array([[1.0, 2.0, 3.0]]))
    plot = Plot("plot", "Plot", Axis("Year", "year"), Axis("y"), (cells,))
    assert readout(plot, 2000.6, 0.5).splitlines()[::2] == ["Year: 2001", "Drop: 2"]


def test_a_long_axis_title_stays_within_a_low_plot(view):
    view.resize(500, 130)
    share_time_axis([view])
    view.grab()
    view.set_plot(Plot("plot", "Plot", AXES[0], Axis("Reported incidence a year"), ()))
    view.grab()
    title = view.canvas.axes["left"].label.sceneBoundingRect()
    assert title.top() >= -4 and title.bottom() <= view.canvas.height() + 4
