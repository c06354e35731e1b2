"""A plot on screen, painted over kept pictures so that a frame redraws only what has changed."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QMargins, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap

from vaxgui.exhibits.plot import Plot
from vaxgui.widgets.common.theme import is_dark, is_theme_change, surface
from vaxgui.widgets.plotting.axes import AxisItem, looks
from vaxgui.widgets.plotting.handles import Handle
from vaxgui.widgets.plotting.layers import Viewport, paint_layers, same_layer

_MARKER_OVERHANG = QMargins(9, 9, 9, 9)


class DrawnPlot(pg.GraphicsView):
    """pyqtgraph's scene holds the axes and the range in view, and nothing else."""

    plot: Plot | None = None
    _dark: bool | None = None

    def __init__(self) -> None:
        super().__init__()
        self.box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.axes = {side: AxisItem(side) for side in ("bottom", "left")}
        self.frame = pg.PlotItem(viewBox=self.box, axisItems=self.axes, enableMenu=False)
        self.frame.hideButtons()
        self.frame.layout.setContentsMargins(2, 7, 14, 3)
        self.setCentralItem(self.frame)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.handles: dict[str, Handle] = {}
        # A picture of the axes and what it depends on; then one with the layers that keep still.
        self._bare = QPixmap()
        self._bare_state: object = None
        self._backdrop: QPixmap | None = None
        self._still = 0
        # The scene's own requests for a repaint stop once `paintEvent` has passed it by.
        for signal in (self.box.sigRangeChanged, self.box.sigResized):
            signal.connect(self._repaint_all)
        self._restyle()

    def draw(self, plot: Plot, *, moving: bool) -> None:
        """While it is `moving`, the layers from the first changed one on are painted each frame."""
        old, self.plot = self.plot.layers if self.plot else (), plot
        self.axes["bottom"].set_axis(plot.x)
        self.axes["left"].set_axis(plot.y)
        same = sum(takewhile(bool, map(same_layer, old, plot.layers)))
        if moving and same == len(old) == len(plot.layers):
            return
        still = same if moving else len(plot.layers)
        if still != self._still or same < still:
            self._still, self._backdrop = still, None
        area = self.box.geometry().toAlignedRect() + _MARKER_OVERHANG
        self.viewport().update(area if moving else self.viewport().rect())

    def set_handles(self, handles: Sequence[Handle]) -> None:
        """Where handles overlap, the later one is on top."""
        if list(handles) != list(self.handles.values()):
            self.handles = {handle.key: handle for handle in handles}
            self._repaint_all()

    def in_view(self) -> Viewport:
        assert self.plot
        return Viewport(self.box.mapRectToScene(self.box.rect()), self.plot, *self.box.viewRange())

    def handle_position(self, key: str) -> QPoint:
        return self.handles[key].place(self.in_view()).toPoint()

    def position_of(self, x: float, y: float) -> QPoint:
        """Where a point is in the viewport."""
        view = self.in_view()
        return QPointF(float(view.across(x)), float(view.down(y))).toPoint()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            if not self.plot:
                painter.fillRect(self.rect(), surface("card"))
                return
            view = self._with_axes_drawn()
            if self._backdrop is None:
                self._backdrop = self._bare.copy()
                with QPainter(self._backdrop) as keeper:
                    keeper.setFont(self.font())
                    paint_layers(keeper, self.plot.layers[: self._still], view)
            painter.drawPixmap(0, 0, self._backdrop)
            paint_layers(painter, self.plot.layers[self._still :], view)
            for handle in self.handles.values():
                handle.paint(painter, view)

    def _with_axes_drawn(self) -> Viewport:
        # Twice, since an axis learns how wide its numbers are only by drawing them.
        for _ in range(2):
            view, whole, ratio = self.in_view(), self.viewport().rect(), self.devicePixelRatio()
            state = view.rect, whole, ratio, self.box.viewRange(), looks(view.x), looks(view.y)
            if state == self._bare_state:
                break
            self._bare, self._bare_state, self._backdrop = (
                QPixmap(whole.size() * ratio),
                state,
                None,
            )
            self._bare.setDevicePixelRatio(ratio)
            with QPainter(self._bare) as painter:
                self.render(painter, QRectF(whole), whole)
            self.frame.layout.activate()
        return view

    def _repaint_all(self, *_cause: Any) -> None:
        self.viewport().update()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if is_theme_change(event) and self._dark not in (None, is_dark()):
            self._restyle()

    def _restyle(self) -> None:
        self._dark, self._bare_state = is_dark(), None
        self.setBackground(surface("card"))
        for axis in self.axes.values():
            axis.setPen(surface("border"), width=self.devicePixelRatio())
            axis.setTextPen(surface("muted"))
            axis.setTickPen(surface("hover"), width=self.devicePixelRatio())
            axis.setGrid(255)
        self._repaint_all()
