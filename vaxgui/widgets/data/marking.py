"""Asks which years were disrupted, and by what."""

from PySide6.QtWidgets import QComboBox, QDialog, QWidget

from vaxgui.core.data.observations import Observations
from vaxgui.widgets.common.controls import WholeNumber, button, column, form, label, row
from vaxgui.widgets.data.edits import marked

_USUAL = ("Stock-out", "War", "Pandemic", "Strike", "Change of method")


class MarkingDialog(QDialog):
    def __init__(self, parent: QWidget, data: Observations, years: list[int]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Mark a disruption")
        self._data = data
        ends = int(data.years[0]), int(data.years[-1])
        self.first, self.last = WholeNumber("First year", *ends), WholeNumber("Last year", *ends)
        self.first.set_value(min(years, default=ends[1]))
        self.last.set_value(max(years, default=ends[1]))
        self.reason = QComboBox(editable=True)
        self.reason.setAccessibleName("Cause")
        self.reason.addItems(_USUAL)
        self.mark_button = button("Mark", self.accept, primary=True)
        self.mark_button.setDefault(True)
        effect = "Marked years are shaded on the plots, and fits do not take them for a scare."
        layout = column(
            label(effect, "muted", wrap=True),
            form(("Years", row(self.first, label("to"), self.last, None)), ("Cause", self.reason)),
            row(None, button("Cancel", self.reject), self.mark_button),
        )
        layout.setContentsMargins(12, 12, 12, 12)
        self.setLayout(layout)

    def marked_data(self) -> Observations:
        first, last = sorted((self.first.value(), self.last.value()))
        reason = self.reason.currentText().strip() or "Disruption"
        return marked(self._data, range(first, last + 1), reason)
