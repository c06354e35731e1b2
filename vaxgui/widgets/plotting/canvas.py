"""The drawing area of a plot: its layers, zoom, hover read-out and handles."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QMargins, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap

from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.ranges import Range, from_view, whole_range
from vaxgui.widgets.common.controls import label, set_tip
from vaxgui.widgets.common.theme import is_dark, is_theme_change, surface
from vaxgui.widgets.plotting.axes import AxisItem, looks
from vaxgui.widgets.plotting.handles import CURSORS, Handle
from vaxgui.widgets.plotting.layers import Viewport, paint_layers, same_layer
from vaxgui.widgets.plotting.readout import readout

_PAN_KEYS = {
    Qt.Key.Key_Left: (-0.1, 0),
    Qt.Key.Key_Right: (0.1, 0),
    Qt.Key.Key_Up: (0, 0.1),
    Qt.Key.Key_Down: (0, -0.1),
}
_MARKER_OVERHANG = QMargins(9, 9, 9, 9)
_ZOOM_KEYS = {Qt.Key.Key_Plus: 0.8, Qt.Key.Key_Equal: 0.8, Qt.Key.Key_Minus: 1.25}


class Canvas(pg.GraphicsView):
    """pyqtgraph draws the axes, and zooms and pans. Coordinates in the signals are true values."""

    clicked = Signal(float, float)
    double_clicked = Signal(float, float)
    drag_started = Signal()
    handle_dragged = Signal(str, float, float)
    drag_finished = Signal()
    handle_right_clicked = Signal(str)
    # The user zoomed, panned or reset the view.
    view_changed = Signal()

    plot: Plot | None = None
    _dark: bool | None = None

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setAccessibleDescription("Plus and minus zoom, the arrows pan, and Home shows all.")
        self.setMinimumSize(120, 70)
        self.box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.axes = {side: AxisItem(side) for side in ("bottom", "left")}
        self.frame = pg.PlotItem(viewBox=self.box, axisItems=self.axes, enableMenu=False)
        self.frame.hideButtons()
        self.frame.layout.setContentsMargins(2, 7, 14, 3)
        self.setCentralItem(self.frame)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.handles: dict[str, Handle] = {}
        # The handle that is held, and where on it.
        self._held: tuple[str, QPointF] | None = None
        # How many layers at the back stay as they are, and pictures of the axes and of both.
        self._steady = 0
        self._pictures: dict[str, tuple[object, QPixmap]] = {}
        self._zoomed = [False, False]
        self._pressed_at: QPoint | None = None
        self.hover = label()
        self.hover.setObjectName("readout")
        self.hover.setParent(self)
        self.hover.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hover.hide()
        # The scene's own requests for a repaint stop once `paintEvent` has passed it by.
        for signal in (self.box.sigRangeChanged, self.box.sigResized):
            signal.connect(self._repaint_all)
        self.box.sigRangeChangedManually.connect(self._moved_by_hand)
        self._restyle()

    def set_plot(self, plot: Plot, *, hold: bool = False) -> None:
        old, self.plot = self.plot, plot
        rescaled = False
        for index, side in enumerate("xy"):
            was, now = getattr(old, side, None), getattr(plot, side)
            if not was or (was.label, was.log) != (now.label, now.log):
                rescaled, self._zoomed[index] = True, False
        self.axes["bottom"].set_axis(plot.x)
        self.axes["left"].set_axis(plot.y)
        if rescaled or not hold:
            self._show_whole()
        pairs = zip(old.layers if old else (), plot.layers, strict=False)
        kept = sum(1 for _ in takewhile(lambda pair: same_layer(*pair), pairs))
        if kept < self._steady:
            self._pictures.pop("steady", None)
        if not hold or rescaled:
            self._steady = len(plot.layers)
            self._repaint_all()
        elif not old or kept < max(len(old.layers), len(plot.layers)):
            self._steady = kept
            self.viewport().update(self.box.geometry().toAlignedRect() + _MARKER_OVERHANG)

    def set_handles(self, handles: Sequence[Handle]) -> None:
        """Where handles overlap, the later one is on top."""
        if list(handles) != list(self.handles.values()):
            self.handles = {handle.key: handle for handle in handles}
            self._repaint_all()

    def _repaint_all(self, *_cause: Any) -> None:
        self.viewport().update()

    def _in_view(self) -> Viewport:
        assert self.plot
        x, y = self.box.viewRange()
        rect = self.box.mapRectToScene(self.box.rect())
        return Viewport(rect, self.plot, x, y)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            if not self.plot:
                painter.fillRect(self.rect(), surface("card"))
                return
            painter.drawPixmap(0, 0, self._backdrop(self.plot, view := self._laid_out()))
            paint_layers(painter, self.plot.layers[self._steady :], view)
            for handle in self.handles.values():
                handle.paint(painter, view)

    def _laid_out(self) -> Viewport:
        """An axis learns how wide its numbers are only by drawing them."""
        for _ in range(2):
            view, size = self._in_view(), self.viewport().size()
            axes = looks(view.x), looks(view.y)
            state = (
                view.rect,
                self.box.viewRange(),
                *axes,
                size,
                self.devicePixelRatio(),
                self._dark,
            )
            if self._pictures.get("axes", [None])[0] == state:
                break
            picture = QPixmap(size * self.devicePixelRatio())
            picture.setDevicePixelRatio(self.devicePixelRatio())
            with QPainter(picture) as painter:
                self.render(painter, QRectF(self.viewport().rect()), self.viewport().rect())
            self._pictures = {"axes": (state, picture)}
            self.frame.layout.activate()
        return view

    def _backdrop(self, plot: Plot, view: Viewport) -> QPixmap:
        if self._pictures.get("steady", [None])[0] != self._steady:
            picture = self._pictures["axes"][1].copy()
            with QPainter(picture) as painter:
                painter.setFont(self.font())
                paint_layers(painter, plot.layers[: self._steady], view)
            self._pictures["steady"] = self._steady, picture
        return self._pictures["steady"][1]

    def handle_position(self, key: str) -> QPoint:
        return self.handles[key].place(self._in_view()).toPoint()

    def position_of(self, x: float, y: float) -> QPoint:
        """Where a point is in the viewport."""
        view = self._in_view()
        return QPointF(float(view.across(x)), float(view.down(y))).toPoint()

    def zoomed_range(self) -> tuple[Range, Range] | None:
        """The x and y range that the user zoomed to, if any."""
        return self.shown_range() if any(self._zoomed) else None

    def shown_range(self) -> tuple[Range, Range] | None:
        if not self.plot:
            return None
        (left, right), (bottom, top) = self.box.viewRange()
        x, y = self.plot.x, self.plot.y
        return (from_view(x, left), from_view(x, right)), (from_view(y, bottom), from_view(y, top))

    def forget_zoom(self) -> None:
        self._zoomed = [False, False]

    def reset_view(self) -> None:
        self.forget_zoom()
        self._show_whole()
        self.view_changed.emit()

    def follow_x(self, leader: "Canvas") -> None:
        self._zoomed[0] = leader._zoomed[0]
        self.box.setXRange(*leader.box.viewRange()[0], padding=0)

    def _show_whole(self) -> None:
        if self.plot:
            x, y = (
                None if zoomed else whole_range(self.plot, side)
                for side, zoomed in zip("xy", self._zoomed, strict=True)
            )
            if x or y:
                self.box.setRange(xRange=x, yRange=y, padding=0)

    def _moved_by_hand(self, *_axes: Any) -> None:
        self._zoomed = [True, True]
        self.view_changed.emit()

    def _handle_under(self, event: QMouseEvent) -> Handle | None:
        if not (self.plot and self.handles):
            return None
        view, point = self._in_view(), event.position()
        nearest = min(reversed(self.handles.values()), key=lambda h: h.distance(view, point))
        return nearest if nearest.distance(view, point) <= 1 else None

    def _values_at(self, scene_point: QPointF) -> tuple[float, float]:
        assert self.plot
        point = self.box.mapSceneToView(scene_point)
        return from_view(self.plot.x, point.x()), from_view(self.plot.y, point.y())

    def _values_under(self, event: QMouseEvent) -> tuple[float, float] | None:
        point = self.mapToScene(event.position().toPoint())
        inside = self.plot and self.box.sceneBoundingRect().contains(point)
        return self._values_at(point) if inside else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_left, handle = event.button() == Qt.MouseButton.LeftButton, self._handle_under(event)
        self._pressed_at = event.position().toPoint() if is_left and not handle else None
        if self._held:
            return
        if not handle:
            super().mousePressEvent(event)
        elif is_left:
            self._held = handle.key, event.position() - handle.place(self._in_view())
            self.drag_started.emit()
        elif event.button() == Qt.MouseButton.RightButton:
            self.handle_right_clicked.emit(handle.key)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._held:
            super().mouseReleaseEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._held = None
            self.drag_finished.emit()
        start, self._pressed_at = self._pressed_at, None
        still = start and (event.position().toPoint() - start).manhattanLength() < 5
        if still and (values := self._values_under(event)):
            self.clicked.emit(*values)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._handle_under(event):
            self.mousePressEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton and (values := self._values_under(event)):
            self.double_clicked.emit(*values)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held:
            key, grip = self._held
            self.hover.hide()
            # Undo, say, may have taken it away under the pointer.
            if key in self.handles:
                self.handle_dragged.emit(key, *self._values_at(event.position() - grip))
            return
        super().mouseMoveEvent(event)
        handle = self._handle_under(event)
        set_tip(self.viewport(), handle.help if handle else "")
        if handle:
            self.viewport().setCursor(CURSORS[handle.moves])
        else:
            self.viewport().unsetCursor()
        values = None if event.buttons() or handle else self._values_under(event)
        self.hover.setVisible(bool(values))
        if values and self.plot:
            self.hover.setText(readout(self.plot, *values))
            self.hover.adjustSize()
            pointer, size = event.position().toPoint(), self.hover.size()
            fits_right = pointer.x() + 16 + size.width() < self.width()
            left = pointer.x() + 16 if fits_right else max(pointer.x() - 12 - size.width(), 0)
            self.hover.move(left, max(min(pointer.y() + 12, self.height() - size.height()), 0))

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.hover.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key == Qt.Key.Key_Home:
            self.reset_view()
        elif key in _ZOOM_KEYS:
            self.box.scaleBy((_ZOOM_KEYS[key],) * 2)
            self._moved_by_hand()
        elif key in _PAN_KEYS:
            self.box.translateBy(np.ptp(self.box.viewRange(), axis=1) * _PAN_KEYS[key])
            self._moved_by_hand()
        else:
            event.ignore()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if is_theme_change(event) and self._dark not in (None, is_dark()):
            self._restyle()

    def _restyle(self) -> None:
        self._dark = is_dark()
        self.setBackground(surface("card"))
        for axis in self.axes.values():
            axis.setPen(surface("border"), width=self.devicePixelRatio())
            axis.setTextPen(surface("muted"))
            axis.setTickPen(surface("hover"), width=self.devicePixelRatio())
            axis.setGrid(255)
        self._repaint_all()
