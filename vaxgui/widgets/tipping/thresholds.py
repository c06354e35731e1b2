"""The smallest scare with no return, and the smallest campaign that brings coverage back."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from vaxgui.core.models.risk import Campaign
from vaxgui.core.regimes.equilibria import has_regimes
from vaxgui.core.tipping.thresholds import (
    Threshold,
    smallest_campaign,
    usual_campaign,
)
from vaxgui.document.document import Document
from vaxgui.document.follower import Follower
from vaxgui.document.jobs import Job, Work
from vaxgui.exhibits.tipping import campaign_sentence, caveat, rival_optima, scare_finding
from vaxgui.widgets.common.controls import button, column, label, row
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import NumberField

_LINES = 4


class Finding(QFrame):
    """One threshold in words, and a button that makes it the current scenario."""

    def __init__(self, document: Document, title: str, action: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self._document = document
        self._threshold: Threshold | None = None
        self.sentence = label(wrap=True)
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        # A fixed height, so that changing words never move the map.
        self.sentence.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.sentence.setFixedHeight(_LINES * self.fontMetrics().lineSpacing() + 2)
        self.apply = button(action, self._apply)
        self.footer = row(None, self.apply, gap=4)
        layout = column(label(title, "heading"), self.sentence, self.footer, gap=3)
        layout.setContentsMargins(10, 6, 8, 6)
        self.setLayout(layout)
        self.follower = Follower(Job(self))
        self.follower.job.finished.connect(lambda found: self._show(*found))
        self.follower.job.failed.connect(lambda message: self._show(None, message))

    def ask(self, question: object, work: Work) -> None:
        """`work` returns the threshold and its sentence."""
        if self.follower.ask(question, work, dragging=self._document.dragging):
            self._show(None, "Searching…")

    def _show(self, threshold: Threshold | None, sentence: str) -> None:
        self._threshold = threshold
        self.sentence.setText(sentence)
        self.apply.setEnabled(bool(threshold and threshold.scenario))

    def _apply(self) -> None:
        assert self._threshold and self._threshold.scenario
        self._document.edit_scenario("tipping point", self._threshold.scenario)


class Thresholds(QWidget):
    def __init__(self, document: Document, messages: MessageBar) -> None:
        super().__init__()
        self._document, self._messages = document, messages
        self.scare = Finding(
            document, "The model's smallest scare with no return", "Load this scare"
        )
        self.campaign = Finding(
            document, "Its smallest campaign that restores coverage", "Add this campaign"
        )
        self.start = NumberField("Campaign starts", digits=6, width=62)
        self.length = NumberField("Campaign's length in years", width=46)
        parts = label("From"), self.start, label("for"), self.length, label("years")
        for index, part in enumerate(parts):
            self.campaign.footer.insertWidget(index, part)
        self.setLayout(row((self.scare, 1), (self.campaign, 1), gap=6))
        self.start.edited.connect(lambda year: self._plan(start=year))
        self.length.edited.connect(lambda years: self._plan(length=years))
        for field in (self.start, self.length):
            field.rejected.connect(messages.refuse)

    def refresh(self) -> None:
        scenario, plan = self._document.scenario, self._planned()
        self.start.set_value(plan.start)
        self.length.set_value(plan.length)
        rivals = rival_optima(self._document.project)
        self.scare.ask((scenario, rivals), partial(scare_finding, scenario, rivals))
        quotable = self._document.project.data and has_regimes(scenario)
        self._messages.post(
            "uncertain", caveat(self._document.project) if quotable else "", "warning"
        )
        self.campaign.ask(
            (scenario, plan),
            lambda monitor: (
                found := smallest_campaign(scenario, plan, monitor),
                campaign_sentence(found, scenario, plan),
            ),
        )

    def _planned(self) -> Campaign:
        return self._document.project.find(Campaign) or usual_campaign(self._document.scenario)

    def _plan(self, **changes: float) -> None:
        with self._messages.catching():
            self._document.record("campaign", replace(self._planned(), **changes))
