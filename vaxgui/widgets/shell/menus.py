"""The menu bar."""

from functools import partial

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from vaxgui.document.document import Document
from vaxgui.files.examples import EXAMPLES
from vaxgui.widgets.common.theme import THEMES, apply_theme, icon
from vaxgui.widgets.export.actions import fill_export_menu
from vaxgui.widgets.project.files import ProjectFiles
from vaxgui.widgets.shell.help import Help
from vaxgui.widgets.shell.tabs import Tabs

_Key = QKeySequence.StandardKey


def chosen_theme() -> str:
    return str(QSettings().value("theme", THEMES[0]))


class Menus(QObject):
    wants_data = Signal()
    wants_example = Signal(object)

    def __init__(
        self, window: QMainWindow, document: Document, files: ProjectFiles, tabs: Tabs, manual: Help
    ) -> None:
        super().__init__(window)
        self._document = document
        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"), window, files)
        self._fill_edit(bar.addMenu("&Edit"))
        self._fill_view(bar.addMenu("&View"), tabs)
        self._fill_examples(bar.addMenu("E&xamples"))
        fill_export_menu(bar.addMenu("Ex&port"), window, document)
        self._fill_help(bar.addMenu("&Help"), manual)
        document.changed.connect(self._name_steps)
        self._name_steps()

    def _fill_file(self, menu: QMenu, window: QMainWindow, files: ProjectFiles) -> None:
        files.fill_menu(menu)
        menu.addSeparator()
        menu.addAction("&Import data…", "Ctrl+I", self.wants_data.emit)
        menu.addSeparator()
        menu.addAction("&Quit", "Ctrl+Q", window.close).setMenuRole(QAction.MenuRole.QuitRole)

    def _fill_edit(self, menu: QMenu) -> None:
        document = self._document
        self.undo = menu.addAction(icon("undo"), "Undo", _Key.Undo, document.undo)
        self.redo = menu.addAction(icon("redo"), "Redo", document.redo)
        self.redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])

    def _fill_view(self, menu: QMenu, tabs: Tabs) -> None:
        for index, heading in enumerate(tabs.groups):
            menu.addAction(heading, f"Ctrl+{index + 1}", partial(tabs.bar.setCurrentIndex, index))
        menu.addSeparator()
        themes, group = menu.addMenu("&Theme"), QActionGroup(self)
        for name in THEMES:
            action = group.addAction(
                themes.addAction(f"&{name.title()}", partial(_set_theme, name))
            )
            action.setCheckable(True)
            action.setChecked(name == chosen_theme())

    def _fill_examples(self, menu: QMenu) -> None:
        groups = {"": menu}
        for example in EXAMPLES:
            if example.group not in groups:
                groups[example.group] = menu.addMenu(example.group)
            show = partial(self.wants_example.emit, example)
            groups[example.group].addAction(example.title, show)

    def _fill_help(self, menu: QMenu, manual: Help) -> None:
        menu.addAction("&Manual", "F1", lambda: manual.window().show_page())
        menu.addAction("This model's &equations", manual.show_model)
        about = menu.addAction("&About vaxgui", lambda: manual.window().show_about())
        about.setMenuRole(QAction.MenuRole.AboutRole)

    def _name_steps(self) -> None:
        document = self._document
        steps = ((self.undo, "Undo", document.undo_label), (self.redo, "Redo", document.redo_label))
        for action, verb, step in steps:
            action.setText(f"{verb} {step or ''}".strip().replace("&", "&&"))
            action.setEnabled(step is not None)


def _set_theme(name: str) -> None:
    QSettings().setValue("theme", name)
    apply_theme(name)
