"""Light and dark looks, and the colours and icons that follow them."""

from functools import cache
from string import Template

from PySide6.QtCore import QByteArray, QEvent, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from vaxgui.exhibits import palette
from vaxgui.exhibits.palette import Colour
from vaxgui.locations import RESOURCES

THEMES = ("system", "light", "dark")
_ICONS = RESOURCES / "icons"
_ICON_PIXELS = 64

# Each role's colour in the light and in the dark.
_SURFACES = {
    "window": ("#f2f4f7", "#191d23"),
    "card": ("#ffffff", "#232931"),
    "field": ("#ffffff", "#1a1f26"),
    "border": ("#d9dee5", "#3a434f"),
    "hover": ("#e8edf3", "#2f3742"),
    "text": ("#1f2933", "#e6eaef"),
    "muted": ("#5b6875", "#a3aebb"),
    "disabled": ("#a2acb7", "#636e7b"),
    "accent": ("#0069a5", "#4aa8ea"),
    "on_accent": ("#ffffff", "#0d1620"),
    "info": ("#e3f0f9", "#1d3547"),
    "warning": ("#fdf2d5", "#45391a"),
    "error": ("#fde4dd", "#502822"),
}


@cache
def is_dark() -> bool:
    return QApplication.palette().window().color().lightness() < 128


def is_theme_change(event: QEvent) -> bool:
    """For `changeEvent` in a widget that keeps colours of its own."""
    return event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange)


def surface(role: str) -> QColor:
    return _tone(_SURFACES[role][is_dark()], 1.0)


def colour(name: Colour, opacity: float = 1.0) -> QColor:
    return _tone((palette.DARK if is_dark() else palette.LIGHT)[name], opacity)


@cache
def _tone(code: str, opacity: float) -> QColor:
    """Shared, so not to be changed."""
    tone = QColor(code)
    tone.setAlphaF(opacity)
    return tone


def apply_theme(choice: str = "system") -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = choice == "dark" or (choice == "system" and system_is_dark)
    tones = {role: pair[dark] for role, pair in _SURFACES.items()}
    role = QPalette.ColorRole
    roles = {
        "window": (role.Window, role.AlternateBase),
        "card": (role.Button, role.Base, role.ToolTipBase),
        "text": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        "muted": (role.PlaceholderText,),
        "accent": (role.Highlight, role.Link, role.Accent),
        "on_accent": (role.HighlightedText,),
    }
    colours = QPalette(QColor(tones["card"]), QColor(tones["window"]))
    for tone, targets in roles.items():
        for target in targets:
            colours.setColor(target, QColor(tones[tone]))
    for target in roles["text"]:
        colours.setColor(QPalette.ColorGroup.Disabled, target, QColor(tones["disabled"]))
    if not app.styleSheet():
        app.setStyle("Fusion")
    is_dark.cache_clear()
    app.setPalette(colours)
    sheet = Template((RESOURCES / "theme.qss").read_text(encoding="utf-8"))
    app.setStyleSheet(sheet.substitute(tones, icons=_ICONS.as_posix()))


@cache
def _drawing(name: str) -> QByteArray:
    return QByteArray((_ICONS / f"{name}.svg").read_bytes())


def icon(name: str) -> QIcon:
    """An icon from resources/icons. The tool icons are a grey that suits both themes."""
    image = QPixmap(_ICON_PIXELS, _ICON_PIXELS)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(_drawing(name)).render(painter)
    return QIcon(image)
