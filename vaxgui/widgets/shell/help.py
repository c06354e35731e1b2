"""The manual, read offline from the bundled pages."""

from pathlib import Path

from PySide6.QtCore import QObject, Qt, QUrl
from PySide6.QtGui import QImage, QResizeEvent, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from vaxgui.core.models.model import BAUCH, BAUER, ORABY, Model
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.document.document import Document
from vaxgui.exhibits.manual import model_page
from vaxgui.locations import DOCS
from vaxgui.version import __version__
from vaxgui.widgets.common.controls import row
from vaxgui.widgets.common.theme import surface

_ORDER = """guide glossary answers places data window forecasts fitting comparing uncertainty
regimes models papers projects exports scripting installing performance"""
_ABOUT = f"""# vaxgui {__version__}

A workbench for vaccine scares, free under the MIT licence. It makes no network call.

Its models come from these papers:

- {ORABY}
- {BAUCH}
- {BAUER}

The UK pertussis table is the World Health Organization's, as printed by Oraby and others.
"""


def _place(page: Path) -> tuple[int, str]:
    """The analyst's pages in the order of the work, then the rest."""
    return (f"{_ORDER} {page.stem}".split().index(page.stem), _title(page))


def _title(page: Path) -> str:
    return page.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("vaxgui help")
        self._pages = sorted(DOCS.glob("*.md"), key=_place)
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages of the manual")
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.addItems([_title(page) for page in self._pages])
        self.contents.setFixedWidth(220)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.browser = QTextBrowser(openLinks=False)
        self.browser.setAccessibleName("Manual")
        self.browser.setSearchPaths([str(DOCS)])
        self.browser.document().setDocumentMargin(16)
        self.setLayout(row(self.contents, (self.browser, 1), gap=1))
        self.resize(parent.size().boundedTo(parent.screen().availableSize()) * 0.85)
        self.contents.itemSelectionChanged.connect(self._open)
        self.browser.anchorClicked.connect(self._follow)

    def show_page(self, name: str = "") -> None:
        """The first page, unless another is named."""
        names = [page.name for page in self._pages]
        self.contents.setCurrentRow(names.index(name) if name in names else 0)

    def show_model(self, model: Model) -> None:
        self._display_unlisted(model_page(model))

    def show_about(self) -> None:
        self._display_unlisted(_ABOUT)

    def _display_unlisted(self, markdown: str) -> None:
        # A list that gets the focus picks its first row, so only a selection opens a page.
        self.contents.clearSelection()
        self.browser.setFocus()
        self._display(markdown)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    def _open(self) -> None:
        for index in self.contents.selectedIndexes():
            self._display(self._pages[index.row()].read_text(encoding="utf-8"))

    def _follow(self, link: QUrl) -> None:
        if link.fileName() in (page.name for page in self._pages):
            self.show_page(link.fileName())

    def _display(self, markdown: str) -> None:
        self.browser.setMarkdown(markdown)
        for frame in self.browser.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(4)
                look.setBorderBrush(surface("border"))
                frame.setFormat(look)
        self._fit_pictures()

    def _fit_pictures(self) -> None:
        """Screenshots are wider than the page, and Qt does not shrink them by itself."""
        page: QTextDocument = self.browser.document()
        cursor = QTextCursor(page)
        while not (cursor := page.find("\ufffc", cursor)).isNull():
            picture = cursor.charFormat().toImageFormat()
            url, width = QUrl(picture.name()), self.browser.width() - 56
            pixels = round(width * self.devicePixelRatio())
            smooth = Qt.TransformationMode.SmoothTransformation
            image = QImage(DOCS / picture.name()).scaledToWidth(pixels, smooth)
            page.addResource(QTextDocument.ResourceType.ImageResource, url, image)
            picture.setWidth(width)
            cursor.setCharFormat(picture)


class Help(QObject):
    """Makes the help window when it is first wanted."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._parent, self._document = parent, document
        self._window: HelpWindow | None = None

    def window(self) -> HelpWindow:
        self._window = self._window or HelpWindow(self._parent)
        self._window.show()
        self._window.raise_()
        return self._window

    def show_model(self) -> None:
        self.window().show_model(model_of(self._document.scenario))

    def close(self) -> None:
        if self._window:
            self._window.close()
