"""Runs the fit that the answers lack, unasked, and makes it the current one."""

from functools import partial

from PySide6.QtCore import Signal

from vaxgui.core.answers.appraisal import current_fit
from vaxgui.core.answers.explaining import Explanation, explain, lacks_explanation
from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.project import Project
from vaxgui.document.document import Document
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.common.messages import MessageBar


def _question(project: Project) -> tuple[object, ...]:
    """What the work rests on, and would replace."""
    return project.data, project.scenario, fit_settings(project), project.find(FitResult)


class Explainer(JobBar):
    # The work has ended, one way or another, and the project holds what came of it.
    settled = Signal()

    def __init__(self, document: Document, messages: MessageBar) -> None:
        super().__init__(messages)
        self._document = document
        self._asked: object = None
        # Each is explained unasked only once, so that Undo and Cancel are not overruled.
        self._done: list[object] = []
        self.job.finished.connect(self._adopt)
        self.job.cancelled.connect(self._stopped)
        document.loaded.connect(self._done.clear)

    def start(self) -> None:
        self._asked = _question(self._document.project)
        self._messages.clear("fit")
        self.job.start(partial(explain, self._document.project))

    def start_if_due(self) -> None:
        project = self._document.project
        if self.job.running and self._asked == _question(project):
            return
        self.job.drop()
        if not lacks_explanation(project):
            self._messages.clear("fit")
        elif project.find(FitResult) and not current_fit(project):
            text = "The fit is out of date, so these answers leave it out."
            self._messages.post("fit", text, "warning", ("Fit again", self.start))
        elif _question(project) not in self._done:
            self.start()
            return
        elif not self._messages.text("fit"):
            self._offer()
        self.settled.emit()

    def _offer(self) -> None:
        text = "These answers lack the figures that need a fit."
        self._messages.post("fit", text, "info", ("Fit a scare", self.start))

    def _adopt(self, explanation: Explanation) -> None:
        project = self._document.project
        # Otherwise the user has since moved on, on another tab.
        if _question(project) == self._asked:
            explained = explanation.added_to(project)
            self._done += self._asked, _question(explained)
            self._messages.post("fit", explanation.problem, "info")
            self._document.edit("fit", explained)
        self.settled.emit()

    def _stopped(self) -> None:
        self._done.append(self._asked)
        self._offer()
        self.settled.emit()
