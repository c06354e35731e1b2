"""The menu bar."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSettings
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from vaxgui.files.examples import EXAMPLES
from vaxgui.widgets.common.theme import THEMES, apply_theme, icon
from vaxgui.widgets.export.actions import fill_export_menu

if TYPE_CHECKING:
    from vaxgui.widgets.shell.window import MainWindow

_Key = QKeySequence.StandardKey


def chosen_theme() -> str:
    return str(QSettings().value("theme", THEMES[0]))


class Menus(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"))
        self._fill_edit(bar.addMenu("&Edit"))
        self._fill_view(bar.addMenu("&View"))
        self._fill_examples(bar.addMenu("E&xamples"))
        fill_export_menu(bar.addMenu("Ex&port"), window, window.document)
        self._fill_help(bar.addMenu("&Help"))
        window.document.changed.connect(self._name_steps)
        self._name_steps()

    def _fill_file(self, menu: QMenu) -> None:
        window = self._window
        window.files.fill_menu(menu)
        menu.addSeparator()
        menu.addAction("&Import data…", "Ctrl+I", lambda: window.show_tab("Data").choose_files())
        menu.addSeparator()
        menu.addAction("&Quit", "Ctrl+Q", window.close).setMenuRole(QAction.MenuRole.QuitRole)

    def _fill_edit(self, menu: QMenu) -> None:
        document = self._window.document
        self.undo = menu.addAction(icon("undo"), "Undo", _Key.Undo, document.undo)
        self.redo = menu.addAction(icon("redo"), "Redo", document.redo)
        self.redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])

    def _fill_view(self, menu: QMenu) -> None:
        tabs = self._window.tab_bar
        for index in range(tabs.count()):
            show = partial(tabs.setCurrentIndex, index)
            menu.addAction(tabs.tabText(index), f"Ctrl+{index + 1}", show)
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
            show = partial(self._window.open_example, example)
            groups[example.group].addAction(example.title, show)

    def _fill_help(self, menu: QMenu) -> None:
        window = self._window
        menu.addAction("&Manual", "F1", lambda: window.help_window().show_page())
        menu.addAction("This model's &equations", window.show_model_help)
        about = menu.addAction("&About vaxgui", lambda: window.help_window().show_about())
        about.setMenuRole(QAction.MenuRole.AboutRole)

    def _name_steps(self) -> None:
        document = self._window.document
        steps = ((self.undo, "Undo", document.undo_label), (self.redo, "Redo", document.redo_label))
        for action, verb, step in steps:
            action.setText(f"{verb} {step or ''}".strip().replace("&", "&&"))
            action.setEnabled(step is not None)


def _set_theme(name: str) -> None:
    QSettings().setValue("theme", name)
    apply_theme(name)
