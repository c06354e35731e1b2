"""Questions to the user, and the file dialogs, which remember their folder."""

import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

Role = QMessageBox.ButtonRole
_FOLDER = "project-folder"


def ask(parent: QWidget, question: str, answers: Mapping[Role, str]) -> Role:
    """The first answer is the default. Escape and closing the box give RejectRole."""
    box = QMessageBox(QMessageBox.Icon.Question, "vaxgui", question, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(text, role) for role, text in answers.items()]
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return box.buttonRole(box.clickedButton()) if box.clickedButton() else Role.RejectRole


def path_to_open(parent: QWidget, title: str, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_folder()), filters)
    return _remembered(Path(name)) if name else None


def path_to_save(
    parent: QWidget, title: str, stem: str, kinds: Mapping[str, str]
) -> tuple[Path, str] | None:
    """`kinds` has each kind of file's label and suffix. Gives the path and the chosen label."""
    labels = {f"{label} (*{suffix})": label for label, suffix in kinds.items()}
    first = next(iter(kinds))
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]+', "-", stem)[:80].strip(" .-") or "Untitled"
    proposed = _folder() / f"{name}{kinds[first]}"
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(proposed), ";;".join(labels))
    if not name:
        return None
    path, label = Path(name), labels.get(chosen, first)
    # A suffix that the user typed beats the list of kinds.
    if (typed := path.suffix.lower()) != kinds[label]:
        if typed in kinds.values():
            label = next(other for other, suffix in kinds.items() if suffix == typed)
        else:
            path = path.with_name(path.name + kinds[label])
            if path.exists() and not may_replace(parent, f"“{path.name}” exists already."):
                return None
    return _remembered(path), label


def folder_to_fill(parent: QWidget, title: str) -> Path | None:
    if not (name := QFileDialog.getExistingDirectory(parent, title, str(_folder()))):
        return None
    return _remembered(Path(name))


def may_replace(parent: QWidget, what: str) -> bool:
    answers = {Role.RejectRole: "Cancel", Role.DestructiveRole: "&Replace"}
    return ask(parent, f"{what} Replace it?", answers) == Role.DestructiveRole


def _folder() -> Path:
    return Path(str(QSettings().value(_FOLDER, str(Path.home()))))


def _remembered(path: Path) -> Path:
    QSettings().setValue(_FOLDER, str(path.parent))
    return path
