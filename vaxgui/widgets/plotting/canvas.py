"""The drawing area of a plot: its layers, zoom, hover read-out and handles."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from vaxgui.exhibits.plot import Plot
from vaxgui.widgets.common.controls import label, tip
from vaxgui.widgets.common.theme import is_dark, is_theme_change, surface
from vaxgui.widgets.plotting.axes import AxisItem, Range, from_view, to_view, whole_range
from vaxgui.widgets.plotting.handles import CURSORS, Handle, HandleItem
from vaxgui.widgets.plotting.items import LayerItems
from vaxgui.widgets.plotting.readout import readout

_PAN_KEYS = {
    Qt.Key.Key_Left: (-0.1, 0),
    Qt.Key.Key_Right: (0.1, 0),
    Qt.Key.Key_Up: (0, 0.1),
    Qt.Key.Key_Down: (0, -0.1),
}
_GRIP_BELOW_TOP = 9
_ZOOM_KEYS = {Qt.Key.Key_Plus: 0.8, Qt.Key.Key_Equal: 0.8, Qt.Key.Key_Minus: 1.25}


class Canvas(pg.GraphicsView):
    """All coordinates in its signals are true values."""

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
        self._layers = LayerItems(self.box)
        self._handles: dict[str, HandleItem] = {}
        self._zoomed = [False, False]
        self._pressed_at: QPoint | None = None
        self.hover = label()
        self.hover.setObjectName("readout")
        self.hover.setParent(self)
        self.hover.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hover.hide()
        self.box.sigRangeChangedManually.connect(self._moved_by_hand)
        self.box.sigTransformChanged.connect(self._place_handles)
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
        self._layers.show(plot, afresh=rescaled)

    def set_handles(self, handles: Sequence[Handle]) -> None:
        """Call after `set_plot`. Where handles overlap, the later one is on top."""
        for key in self._handles.keys() - {handle.key for handle in handles}:
            gone = self._handles.pop(key)
            gone.hide()
            gone.deleteLater()
        for depth, handle in enumerate(handles):
            item = self._handles.get(handle.key) or self._new_handle(handle)
            item.handle = handle
            item.setZValue(1000 + depth)
            item.setToolTip(tip(handle.help))
            item.setCursor(CURSORS[handle.moves])
        self._place_handles()

    def _place_handles(self) -> None:
        """They live in pixels: in the data's units, Qt's hit test loses them to rounding."""
        for item in self._handles.values():
            x, y = item.handle.x, item.handle.y
            place = self.box.mapFromView(self._view_point(x, 1.0 if y is None else y))
            if y is None:
                place.setY(_GRIP_BELOW_TOP)
            item.setVisible(math.isfinite(place.x() + place.y()))
            if item.isVisible():
                item.setPos(place)

    def _view_point(self, x: float, y: float) -> QPointF:
        assert self.plot
        return QPointF(float(to_view(self.plot.x, x)), float(to_view(self.plot.y, y)))

    def handle_position(self, key: str) -> QPoint:
        return self.mapFromScene(self._handles[key].scenePos())

    def position_of(self, x: float, y: float) -> QPoint:
        """Where a point is in the viewport."""
        return self.mapFromScene(self.box.mapViewToScene(self._view_point(x, y)))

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

    def _new_handle(self, handle: Handle) -> HandleItem:
        item = self._handles[handle.key] = HandleItem(handle)
        item.setParentItem(self.box)
        item.pressed.connect(self._grab)
        item.dragged.connect(self._drag)
        item.released.connect(self.drag_finished)
        item.right_clicked.connect(self.handle_right_clicked)
        return item

    def _grab(self) -> None:
        self._pressed_at = None
        self.drag_started.emit()

    def _drag(self, key: str, scene_point: QPointF) -> None:
        self.handle_dragged.emit(key, *self._values_at(scene_point))

    def _values_at(self, scene_point: QPointF) -> tuple[float, float]:
        assert self.plot
        point = self.box.mapSceneToView(scene_point)
        return from_view(self.plot.x, point.x()), from_view(self.plot.y, point.y())

    def _values_under(self, event: QMouseEvent) -> tuple[float, float] | None:
        point = self.mapToScene(event.position().toPoint())
        inside = self.plot and self.box.sceneBoundingRect().contains(point)
        return self._values_at(point) if inside else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_left = event.button() == Qt.MouseButton.LeftButton
        self._pressed_at = event.position().toPoint() if is_left else None
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        start, self._pressed_at = self._pressed_at, None
        still = start and (event.position().toPoint() - start).manhattanLength() < 5
        if still and (values := self._values_under(event)):
            self.clicked.emit(*values)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if isinstance(self.itemAt(event.position().toPoint()), HandleItem):
            super().mouseDoubleClickEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton and (values := self._values_under(event)):
            self.double_clicked.emit(*values)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        values = None if event.buttons() else self._values_under(event)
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
            axis.setPen(surface("border"))
            axis.setTextPen(surface("muted"))
            axis.setTickPen(surface("hover"))
            axis.setGrid(255)
            axis.setZValue(-1000)
        if self.plot:
            self._layers.show(self.plot, afresh=True)
