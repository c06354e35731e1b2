"""One parameter: label, number field, unit, reset and slider."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QSlider, QStyle, QWidget

from vaxgui.core.common.scales import UnitScale
from vaxgui.core.models.parameters import Parameter
from vaxgui.widgets.common.controls import column, label, row, tip, tool_button
from vaxgui.widgets.common.number_field import NumberField

_POSITIONS = 1000
_HANDLE_WIDTH = 14


def digits_for(parameter: Parameter) -> int:
    return 6 if parameter.scale == "year" else 4


def help_for(parameter: Parameter) -> str:
    return tip(f"{parameter.help}\nIts name in scripts is {parameter.name}.")


class _Slider(QSlider):
    """A press anywhere on the groove takes the handle there and starts a drag."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self.setSliderDown(True)
        on_handle = abs(self._value_at(event) - self.value()) * self.width()
        if on_handle > _POSITIONS * _HANDLE_WIDTH / 2:
            self.setValue(self._value_at(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            self.setValue(self._value_at(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _value_at(self, event: QMouseEvent) -> int:
        position = round(event.position().x() - _HANDLE_WIDTH / 2)
        return QStyle.sliderValueFromPosition(0, _POSITIONS, position, self.width() - _HANDLE_WIDTH)


class SliderRow(QWidget):
    typed = Signal(object, float)
    slid = Signal(object, float)

    def __init__(self, parameter: Parameter) -> None:
        super().__init__(toolTip=help_for(parameter))
        self.parameter = parameter
        self._scale = UnitScale(*parameter.bounds, parameter.scale == "log")
        self._original, self._placed = parameter.default, False
        self.field = NumberField(parameter.title, digits=digits_for(parameter), width=72)
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_POSITIONS)
        self.slider.setSingleStep(5)
        self.slider.setPageStep(50)
        self.slider.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.slider.setAccessibleName(f"{parameter.title} slider")
        self.field.setAccessibleDescription(parameter.help)
        self.reset_button = tool_button("reset", f"Reset {parameter.title}", self._reset)
        keeps_room = self.reset_button.sizePolicy()
        keeps_room.setRetainSizeWhenHidden(True)
        self.reset_button.setSizePolicy(keeps_room)
        unit = label(parameter.unit, "muted")
        unit.setFixedWidth(unit.fontMetrics().horizontalAdvance("years") + 2)
        top = row((label(parameter.title), 1), self.reset_button, self.field, unit, gap=3)
        self.setLayout(column(top, self.slider, gap=0))
        self.field.edited.connect(self._type)
        self.slider.valueChanged.connect(self._slide)

    def set_range(self, original: float, usual: tuple[float, float]) -> None:
        """`original` is what reset returns to, and `usual` the slider's range."""
        self._original, self._placed = original, False
        self._scale = UnitScale(*usual, self.parameter.scale == "log")

    def show_value(self, value: float) -> None:
        if self._placed and value == self.field.value():
            return
        self._placed = True
        self.reset_button.setVisible(abs(value - self._original) > 1e-12 * abs(self._original))
        self.field.set_value(value)
        if not self.slider.isSliderDown():
            self.slider.blockSignals(True)
            self.slider.setValue(round(self._scale.unit(value) * _POSITIONS))
            self.slider.blockSignals(False)

    def _type(self, value: float) -> None:
        self.typed.emit(self.parameter, value)

    def _slide(self, position: int) -> None:
        value = self._scale.value(position / _POSITIONS)
        self.slid.emit(self.parameter, float(f"{value:.{digits_for(self.parameter)}g}"))

    def _reset(self) -> None:
        self.slid.emit(self.parameter, self._original)
