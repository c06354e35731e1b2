"""The size, resolution and layout of a figure. The choices are remembered."""

from dataclasses import replace

from PySide6.QtCore import QSettings, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from vaxgui.files.figures.options import DPI_LIMITS, FORMATS, LENGTH_LIMITS, SIZES, FigureOptions
from vaxgui.widgets.common.controls import Choice, WholeNumber, form, label, row

_RESOLUTIONS = (150, 300, 600, DPI_LIMITS[1])


class FigureControls(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.kind = Choice("Format", [(kind, kind.upper()) for kind in FORMATS])
        self.preset = Choice("Size", [(key, size.label) for key, size in SIZES.items()])
        self.wide, self.high = (WholeNumber(name, *LENGTH_LIMITS) for name in ("Width", "Height"))
        self.dpi = Choice("Resolution", [(dpi, f"{dpi} dpi") for dpi in _RESOLUTIONS])
        self.columns = Choice("Columns", [(None, "Automatic"), *((n, str(n)) for n in range(1, 5))])
        self.titles = QCheckBox("Titles")
        self.titles.setChecked(True)
        self._size, self._panels = FigureOptions.size, 1
        self._remembered = {
            "figure/format": (self.kind, "png"),
            "figure/size": (self.preset, "two-columns"),
            "figure/dpi": (self.dpi, 300),
        }
        for key, (choice, usual) in self._remembered.items():
            choice.set_value(QSettings().value(key, usual, type(usual)))
            choice.setCurrentIndex(max(choice.currentIndex(), 0))
        lengths = row((self.wide, 1), label("×"), (self.high, 1), label("mm"), gap=4)
        self.setLayout(
            form(
                ("Format", self.kind),
                ("Size", self.preset),
                ("", lengths),
                ("Resolution", self.dpi),
                ("Columns", self.columns),
                ("", self.titles),
            )
        )
        self.preset.chosen.connect(self._take_preset)
        self.wide.edited.connect(lambda mm: self._resize(width=mm))
        self.high.edited.connect(lambda mm: self._resize(height=mm))
        for signal in (self.kind.chosen, self.dpi.chosen, self.columns.chosen, self.titles.toggled):
            signal.connect(self._tell)
        self._take_preset()

    @property
    def options(self) -> FigureOptions:
        titles = self.titles.isChecked()
        return FigureOptions(self._size, self.dpi.value(), self.columns.value(), titles)

    def set_panels(self, count: int) -> None:
        self._panels = max(count, 1)
        self._tell()

    def remember(self) -> None:
        for key, (choice, _) in self._remembered.items():
            QSettings().setValue(key, choice.value())

    def _take_preset(self) -> None:
        self._size = SIZES[self.preset.value()]
        self._tell()

    def _resize(self, **lengths: int) -> None:
        self._size = replace(self._size, **lengths)  # type: ignore[arg-type]
        self._tell()

    def _tell(self) -> None:
        width, height = self.options.millimetres(self._panels)
        self.wide.set_value(round(width))
        self.high.set_value(round(height))
        self.dpi.setEnabled(self.kind.value() == "png")
        self.columns.setEnabled(self._panels > 1)
        self.changed.emit()
