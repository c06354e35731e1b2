"""A field for any number. A spin box would round 1e-4 to 0."""

import math
import re

from PySide6.QtCore import QLocale, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from vaxgui.core.common.wording import number
from vaxgui.core.errors import InputError

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,.])\d{3}(\1\d{3})+")
_ONE_GROUP = re.compile(r"[-+]?[1-9]\d{0,2}([,.])\d{3}")


def parse_number(text: str, *, comma_is_decimal: bool) -> float:
    """Reads 1.95e-4, 0,5 and 50 000 000 alike, and refuses what could be two numbers."""
    bare = re.sub(r"[\s']", "", text).replace("−", "-")
    if _GROUPED.fullmatch(bare):
        bare = re.sub("[,.]", "", bare)
    elif (group := _ONE_GROUP.fullmatch(bare)) and (group[1] == ",") != comma_is_decimal:
        whole, decimal = (bare.replace(group[1], mark) for mark in ("", ".,"[comma_is_decimal]))
        raise InputError(f"“{text}” reads two ways; type {whole} or {decimal}.")
    try:
        value = float(bare.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"“{text}” is not a number.")
    return value


class NumberField(QLineEdit):
    """Shows a rounded value, and reports only what the user types."""

    edited = Signal(float)
    rejected = Signal(str)

    def __init__(self, name: str, *, digits: int = 4, width: int = 74) -> None:
        super().__init__(alignment=Qt.AlignmentFlag.AlignRight)
        self.setAccessibleName(name)
        self.setFixedWidth(width)
        self._digits = digits
        self._value: float | None = None
        self.editingFinished.connect(self._commit)

    def value(self) -> float | None:
        return self._value

    def set_value(self, value: float | None) -> None:
        if value != self._value:
            self._value = value
            self._show()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isModified():
            self._show()
        else:
            super().keyPressEvent(event)

    def _show(self) -> None:
        self.setText("" if self._value is None else number(self._value, self._digits))

    def _commit(self) -> None:
        if not self.isModified():
            return
        typed = self.text()
        # The owner sets the new value if it accepts it; until then the old one stands.
        self._show()
        try:
            value = parse_number(typed, comma_is_decimal=QLocale().decimalPoint() == ",")
        except InputError as error:
            self.rejected.emit(f"{self.accessibleName()}: {error}")
        else:
            self.edited.emit(value)
