"""The project's name and notes, which head its report."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QLineEdit, QPlainTextEdit, QWidget

from vaxgui.core.project import Project
from vaxgui.document.document import Document
from vaxgui.widgets.common.controls import button, column, form, row


def edit_details(parent: QWidget, document: Document) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Name and notes")
    name = QLineEdit(document.project.name)
    name.setAccessibleName("Name")
    notes = QPlainTextEdit(document.project.description, tabChangesFocus=True)
    notes.setAccessibleName("Notes")
    accept = button("OK", dialog.accept, primary=True)
    accept.setDefault(True)
    buttons = row(None, button("Cancel", dialog.reject), accept)
    layout = column(form(("Name", name), ("Notes", notes)), buttons)
    layout.setContentsMargins(12, 12, 12, 12)
    dialog.setLayout(layout)
    dialog.resize(520, 260)
    if dialog.exec():
        project, typed = (
            document.project,
            (name.text().strip() or Project.name, notes.toPlainText()),
        )
        if typed != (project.name, project.description):
            document.edit("name and notes", replace(project, name=typed[0], description=typed[1]))
    dialog.deleteLater()
