"""Runs the fit that the answers lack, unasked, and makes it the current one."""

from functools import partial

from PySide6.QtCore import QTimer, Signal

from vaxgui.core.answers.appraisal import current_fit
from vaxgui.core.answers.explaining import Explanation, explain, lacks_explanation
from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.project import Project
from vaxgui.document.jobs import Job
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.common.tab import Tab

_RETRY_MS = 200


def _question(project: Project) -> tuple[object, ...]:
    """What the work rests on, and would replace."""
    return project.data, project.scenario, fit_settings(project), project.find(FitResult)


class Explainer(JobBar):
    # The work has ended, one way or another, and the project holds what came of it.
    settled = Signal()

    def __init__(self, tab: Tab) -> None:
        super().__init__(tab.messages)
        self._tab, self._document = tab, tab.document
        self._asked: object = None
        # Each is explained unasked only once, so that Undo and Cancel are not overruled.
        self._done: list[object] = []
        self.job.finished.connect(self._finish)
        self.job.cancelled.connect(self._stopped)
        tab.document.loaded.connect(self._done.clear)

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

    def _finish(self, explanation: Explanation) -> None:
        self._adopt(self._asked, explanation)

    def _adopt(self, asked: object, explanation: Explanation) -> None:
        project, jobs = self._document.project, self.window().findChildren(Job)
        if not self._tab.isVisible() and any(job.running for job in jobs):
            # It must not change the question under work that the user began on another tab.
            QTimer.singleShot(_RETRY_MS, self, partial(self._adopt, asked, explanation))
            return
        # Otherwise the user has since moved on, on another tab.
        if _question(project) == asked:
            explained = explanation.added_to(project)
            self._done += asked, _question(explained)
            self._messages.post("fit", explanation.problem, "info")
            self._document.edit("fit", explained)
        self.settled.emit()

    def _stopped(self) -> None:
        self._done.append(self._asked)
        self._offer()
        self.settled.emit()
