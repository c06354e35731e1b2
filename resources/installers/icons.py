"""The app's icon in the formats that Windows and macOS want."""

from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from resources.installers.common import ROOT, WORK

SVG = ROOT / "resources" / "icons" / "vaxgui.svg"
_PIXELS = 1024


def icon_file(suffix: str, folder: Path = WORK) -> Path:
    """An .ico or .icns, each of which holds every size."""
    image = QImage(_PIXELS, _PIXELS, QImage.Format.Format_RGBA8888)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(SVG)).render(painter)
    path = folder / f"vaxgui{suffix}"
    Image.frombytes("RGBA", (_PIXELS, _PIXELS), bytes(image.constBits())).save(path)
    return path
