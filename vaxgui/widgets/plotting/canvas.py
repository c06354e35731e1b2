"""What mouse and keys do on a plot: zoom, pan, the read-out, clicks and handles."""

from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.ranges import Range, from_view, whole_range
from vaxgui.widgets.common.controls import label, set_tip
from vaxgui.widgets.plotting.drawn_plot import DrawnPlot
from vaxgui.widgets.plotting.handles import CURSORS, Handle
from vaxgui.widgets.plotting.readout import readout

_PAN_KEYS = {
    Qt.Key.Key_Left: (-0.1, 0),
    Qt.Key.Key_Right: (0.1, 0),
    Qt.Key.Key_Up: (0, 0.1),
    Qt.Key.Key_Down: (0, -0.1),
}
_ZOOM_KEYS = {Qt.Key.Key_Plus: 0.8, Qt.Key.Key_Equal: 0.8, Qt.Key.Key_Minus: 1.25}


class Canvas(DrawnPlot):
    """All coordinates in its signals are true values."""

    clicked = Signal(float, float)
    double_clicked = Signal(float, float)
    drag_started = Signal()
    handle_dragged = Signal(str, float, float)
    drag_finished = Signal()
    handle_right_clicked = Signal(str)
    # The user zoomed, panned or reset the view.
    view_changed = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setAccessibleDescription("Plus and minus zoom, the arrows pan, and Home shows all.")
        self.setMinimumSize(120, 70)
        # The handle that is held, and where on it.
        self._held: tuple[str, QPointF] | None = None
        self._zoomed = [False, False]
        self._pressed_at: QPoint | None = None
        self.hover = label()
        self.hover.setObjectName("readout")
        self.hover.setParent(self)
        self.hover.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hover.hide()
        self.box.sigRangeChangedManually.connect(self._moved_by_hand)

    def set_plot(self, plot: Plot, *, hold: bool = False) -> None:
        rescaled = False
        for index, side in enumerate("xy"):
            was, now = getattr(self.plot, side, None), getattr(plot, side)
            if not was or (was.label, was.log) != (now.label, now.log):
                rescaled, self._zoomed[index] = True, False
        self.draw(plot, moving=hold and not rescaled)
        if rescaled or not hold:
            self._show_whole()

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
        view, point = self.in_view(), event.position()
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
            self._held = handle.key, event.position() - handle.place(self.in_view())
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
