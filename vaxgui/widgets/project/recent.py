"""The projects that were last opened or saved."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMenu

_KEY = "recent-projects"
_MOST = 9


def recent_projects() -> list[Path]:
    names = QSettings().value(_KEY) or []
    # A list of one comes back as its only entry.
    return [Path(str(name)) for name in (names if isinstance(names, list) else [names])]


def remember_project(path: Path) -> None:
    paths = dict.fromkeys([path, *recent_projects()])
    QSettings().setValue(_KEY, [str(recent) for recent in paths][:_MOST])


def fill_recent_menu(menu: QMenu, open_path: Callable[[Path], object]) -> None:
    menu.clear()
    paths = recent_projects()
    for number, path in enumerate(paths, 1):
        text = f"{path.name}  –  {path.parent}".replace("&", "&&")
        menu.addAction(f"&{number}  {text}", partial(open_path, path))
    menu.addSeparator()
    menu.addAction("&Clear the list", lambda: QSettings().remove(_KEY)).setEnabled(bool(paths))
