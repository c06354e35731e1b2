"""The three questions on one page. The data answer at once, and the fit follows."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QResizeEvent

from vaxgui.core.answers.appraisal import Appraisal, appraise, with_campaign
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.places import PlaceSet
from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.project import Project
from vaxgui.document.document import Document
from vaxgui.document.follower import Follower
from vaxgui.document.jobs import Job
from vaxgui.exhibits.answers.page import AnswerPage, page_of
from vaxgui.exhibits.source import Source, data_source, fit_source
from vaxgui.files.exports import save_report
from vaxgui.files.reading.record import import_of
from vaxgui.widgets.answers.card import AnswerCard
from vaxgui.widgets.answers.caveats import Caveats
from vaxgui.widgets.answers.explainer import Explainer
from vaxgui.widgets.answers.inputs import AnswerInputs
from vaxgui.widgets.common.controls import GAP, ElidedLabel, button, column, holder, row, stack
from vaxgui.widgets.common.tab import EmptyState, Tab
from vaxgui.widgets.export.actions import REPORT_KINDS
from vaxgui.widgets.export.running import run_export
from vaxgui.widgets.project.asking import path_to_save

_CAMPAIGN = "Campaign"
_LINKS = {
    "What happened": {"The data": "Data", "The fit": "Fit"},
    "Outlook": {"The forecast": "Forecast"},
    "Risk": {"Try a campaign": _CAMPAIGN, "Tipping points": "Tipping points"},
}
_PURPOSE = (
    "From yearly coverage, this page tells whether it fell, what comes next, what that has cost, "
    "and how near the edge it is."
)
_ASK_BIRTHS = "Enter births above to count the children."
# Answers that take no longer than this, in seconds, appear with the tab.
_PATIENCE = 0.05


def _appraised(project: Project, _: Monitor) -> tuple[Project, Appraisal, AnswerPage]:
    appraisal = appraise(project)
    return project, appraisal, page_of(appraisal)


def _subject(project: Project) -> object:
    return project.data, fit_settings(project).years


class AnswersTab(Tab):
    shows_parameters = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.page: AnswerPage | None = None
        self.appraising = Follower(Job(self, poll_ms=15))
        self.explainer = Explainer(self)
        self._subject: object = None
        self._brief_to_save: Path | None = None

        self.place, self.basis = ElidedLabel(role="figure"), ElidedLabel(role="muted")
        self.inputs = AnswerInputs(document, self.messages)
        self.brief_button = button("Save the brief…", self._choose_brief, primary=True)
        self.cards = [AnswerCard(name, to, self._follow) for name, to in _LINKS.items()]
        self.caveats = Caveats()
        self.empty = EmptyState("No data yet", _PURPOSE, "Go to Data", self._find_data)

        name = column(self.place, self.basis, gap=0)
        header = row((name, 1), self.inputs, self.brief_button, gap=18)
        header.setContentsMargins(6, 0, 0, 0)
        cards = row(*((card, 1) for card in self.cards))
        self._answers = stack(holder(column()), holder(column((cards, 1), self.caveats)))
        self._stack = stack(self.empty, holder(column(header, (self._answers, 1), self.explainer)))
        self.body.addWidget(self._stack, 1)

        self.appraising.job.finished.connect(self._show)
        self.appraising.job.failed.connect(self._refuse)
        self.explainer.settled.connect(self._save_brief_if_due)

    @property
    def busy(self) -> bool:
        return self.appraising.busy or self.explainer.job.running

    def refresh(self) -> None:
        project = self.document.project
        self._stack.setCurrentIndex(bool(project.data))
        if not project.data:
            self._show_empty(project)
            return
        self.place.setText(project.name)
        self.inputs.refresh(project)
        if self.appraising.ask(project, partial(_appraised, project)):
            self.messages.clear("answers")
            # Another table's answers must not stand under this one's name meanwhile.
            if self._subject != _subject(project):
                self._blank("Working out the answers…")
            self.appraising.job.wait(_PATIENCE)
        elif self.page and not self.appraising.busy:
            self.explainer.start_if_due()

    def forget(self) -> None:
        super().forget()
        self.appraising.reset()
        self._brief_to_save = None
        self._blank("")

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._level_cards()

    def _blank(self, note: str) -> None:
        self.page = self._subject = None
        self._answers.setCurrentIndex(0)
        self.basis.setText(note)
        self.name_source(None)

    def _refuse(self, message: str) -> None:
        self._blank("")
        self.messages.post("answers", message)

    def _show_empty(self, project: Project) -> None:
        self.forget()
        many = bool(project.find(PlaceSet))
        self.empty.heading.setText("Choose a place" if many else "No data yet")
        self.empty.button.setText("Go to Places" if many else "Go to Data")

    def _follow(self, link: str) -> None:
        if link == _CAMPAIGN:
            self.document.edit("what-if", with_campaign(self.document.project))
        self.wants_tab.emit("Forecast" if link == _CAMPAIGN else link)

    def _find_data(self) -> None:
        self.wants_tab.emit("Places" if self.document.project.find(PlaceSet) else "Data")

    def _show(self, found: tuple[Project, Appraisal, AnswerPage]) -> None:
        project, appraisal, page = found
        self.page, self._subject, fit = page, _subject(project), appraisal.explanation
        vaccine = import_of(project).vaccine
        self.basis.setText(" · ".join(filter(None, (vaccine, page.basis))))
        for card, answer in zip(self.cards, page.answers, strict=True):
            card.show_answer(answer)
        self.cards[0].links["Fit"].setVisible(bool(appraisal.falls and appraisal.fit))
        self.cards[2].links["Tipping points"].setVisible(bool(fit))
        self.caveats.show_page(page)
        self._answers.setCurrentIndex(1)
        self._level_cards()
        self.cards[1].hint.setText(_ASK_BIRTHS if appraisal.falls and not appraisal.births else "")
        both = fit and Source("fit", f"the data, and {fit_source(fit).name}")
        self.name_source(both or data_source(project))
        if self.isVisible():
            self.explainer.start_if_due()

    def _level_cards(self) -> None:
        """The charts line up, and leave the room that the longest text needs."""
        width = (self.width() - GAP) // len(self.cards) - GAP
        headlines, texts = zip(*(card.needs(width) for card in self.cards), strict=True)
        for card in self.cards:
            card.level(max(headlines), max(texts))

    def _choose_brief(self) -> None:
        if chosen := path_to_save(self, "Save the brief", self.document.project.name, REPORT_KINDS):
            self._brief_to_save = chosen[0]
            self._save_brief_if_due()

    def _save_brief_if_due(self) -> None:
        """A brief waits for the fit that is under way."""
        if (path := self._brief_to_save) and not self.explainer.job.running:
            self._brief_to_save = None
            run_export(self, path, partial(save_report, self.document.project, path))
