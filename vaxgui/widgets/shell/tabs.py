"""The bar of tabs, the bar of a tab's pages, and the page that they choose."""

import importlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QTabBar

from vaxgui.document.document import Document
from vaxgui.widgets.common.tab import Tab


class TabEntry(NamedTuple):
    """Where a `Tab` is defined, and the title in the header that it shares with others."""

    package: str
    name: str
    under: str = ""


class Tabs(QObject):
    """A page is imported and made when it is first shown, which keeps the start quick."""

    # Another page is in front, or the one in front shows something else.
    changed = Signal()
    wants_project = Signal(object)

    def __init__(self, document: Document, listed: Mapping[str, TabEntry]) -> None:
        super().__init__(document)
        self._document, self._listed = document, listed
        self._made: dict[str, Tab] = {}
        self.groups: dict[str, list[str]] = {}
        for title, listing in listed.items():
            self.groups.setdefault(listing.under or title, []).append(title)
        self._last_shown = {heading: titles[0] for heading, titles in self.groups.items()}
        self.bar, self.page_bar = QTabBar(expanding=False), QTabBar(expanding=False)
        self.stack = QStackedWidget()
        self.bar.setAccessibleName("Tabs")
        self.bar.setUsesScrollButtons(False)
        self.page_bar.setAccessibleName("Pages")
        self.page_bar.setObjectName("pages")
        for heading in self.groups:
            self.bar.addTab(heading)
        self.bar.currentChanged.connect(lambda i: self.show(self._last_shown[self.bar.tabText(i)]))
        self.page_bar.currentChanged.connect(lambda i: self.show(self.page_bar.tabText(i)))

    @property
    def current(self) -> Tab:
        return self._made[self._last_shown[self.bar.tabText(self.bar.currentIndex())]]

    def page(self, title: str) -> Any:
        """By its own title; a tab's title gives the page that was last shown in it."""
        title = title if title in self._listed else self._last_shown[title]
        if title not in self._made:
            package, name, _ = self._listed[title]
            module = importlib.import_module(f"vaxgui.widgets.{package}.tab")
            tab = self._made[title] = getattr(module, name)(self._document)
            tab.wants_tab.connect(self.show)
            tab.wants_project.connect(self.wants_project)
            tab.source_changed.connect(self.changed)
            self.stack.addWidget(tab)
        return self._made[title]

    def show(self, title: str) -> Any:
        title = title if title in self._listed else self._last_shown[title]
        heading, tab = self._listed[title].under or title, self.page(title)
        self._last_shown[heading] = title
        self._point_at(heading, title)
        # A stack would otherwise be as wide as its widest page, also beside the panel.
        for other in self._made.values():
            policy = QSizePolicy.Policy.Preferred if other is tab else QSizePolicy.Policy.Ignored
            other.setSizePolicy(policy, policy)
        self.changed.emit()
        self.stack.setCurrentWidget(tab)
        return tab

    def _point_at(self, heading: str, title: str) -> None:
        titles, pages = self.groups[heading], self.page_bar
        for bar in (self.bar, pages):
            bar.blockSignals(True)
        self.bar.setCurrentIndex(list(self.groups).index(heading))
        if pages.tabText(0) != titles[0]:
            while pages.count():
                pages.removeTab(0)
            for text in titles:
                pages.addTab(text)
        pages.setCurrentIndex(titles.index(title))
        pages.setVisible(len(titles) > 1)
        for bar in (self.bar, pages):
            bar.blockSignals(False)
