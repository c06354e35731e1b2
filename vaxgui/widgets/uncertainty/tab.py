"""How sure the fit is: three analyses, a page each."""

from PySide6.QtWidgets import QTabWidget

from vaxgui.core.fitting.result import FitResult
from vaxgui.core.staleness import is_stale
from vaxgui.document.document import Document
from vaxgui.exhibits.source import fit_source
from vaxgui.exhibits.uncertainty import failure_text
from vaxgui.widgets.common.controls import stack
from vaxgui.widgets.common.tab import EmptyState, Tab
from vaxgui.widgets.uncertainty.bootstrap import BootstrapPage
from vaxgui.widgets.uncertainty.profiles import ProfilePage
from vaxgui.widgets.uncertainty.sensitivity import SensitivityPage

_STALE = (
    "The data, the model or a setting has changed since the fit, so it is out of date, and so is "
    "everything here."
)


class UncertaintyTab(Tab):
    shows_parameters = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.empty = EmptyState(
            "How sure is the fit?",
            "This page puts intervals on a fit's estimates, says which of them the data determine, "
            "and shows which assumptions they rest on. It needs a fit first.",
            "Go to the Fit page",
            self._go_to_fit,
        )
        self.bootstrap, self.profiles = BootstrapPage(document), ProfilePage(document)
        self.sensitivity = SensitivityPage(document)
        self._analyses = {
            "Bootstrap": self.bootstrap,
            "Profile likelihood": self.profiles,
            "Sensitivity to assumptions": self.sensitivity,
        }
        self.pages = QTabWidget()
        self.pages.setAccessibleName("Analyses")
        for title, page in self._analyses.items():
            self.pages.addTab(page, title)
        self._stack = stack(self.empty, self.pages)
        self.body.addWidget(self._stack, 1)

    def refresh(self) -> None:
        project = self.document.project
        fit = project.find(FitResult)
        self._stack.setCurrentWidget(self.pages if fit else self.empty)
        stale = bool(fit and is_stale(project, fit))
        if fit:
            for page in self._analyses.values():
                page.refresh(fit_is_stale=stale)
        go = ("Go to the Fit page", self._go_to_fit)
        self.say_stale(_STALE if stale else "", go)
        self.messages.post("checks", failure_text(fit) if fit else "", "warning", go)
        self.name_source(fit_source(fit) if fit else None)

    def forget(self) -> None:
        super().forget()
        for page in self._analyses.values():
            page.messages.clear()

    def _go_to_fit(self) -> None:
        self.wants_tab.emit("Fit")
