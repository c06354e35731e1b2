import threading

import numpy as np
import pytest
from PySide6.QtWidgets import QFileDialog

from tests.answers.agreement import SCARE
from vaxgui import FitResult, Observations
from vaxgui.core.project import Project
from vaxgui.document.jobs import Job
from vaxgui.files.reading.opening import new_project
from vaxgui.files.reading.record import ImportRecord

PATIENCE = 120_000


def opened(window, percents, name="<b>North</b>"):
    data = Observations(2000 + np.arange(len(percents)), np.array(percents) / 100)
    window.document.load(new_project(data, ImportRecord(place=name, subject="DTP3")))
    return window.show_tab("Answers")


@pytest.fixture
def settle(qtbot):
    return lambda tab: qtbot.waitUntil(lambda: bool(tab.page) and not tab.busy, timeout=PATIENCE)


def said(card):
    return " ".join(text.text() for text in (card.headline, *card.paragraphs) if text.isVisible())


def test_the_data_answer_first_and_the_brief_waits_for_the_fit(
    window, user, qtbot, settle, tmp_path, monkeypatch
):
    tab, brief = opened(window, SCARE), tmp_path / "brief.html"
    qtbot.waitUntil(lambda: bool(tab.page), timeout=PATIENCE)
    assert "fell from 92% to 77%" in said(tab.cards[0]) and "1,000 children" in said(tab.cards[1])
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(brief), ""))
    user.click(tab.brief_button)
    qtbot.waitUntil(lambda: bool(window.messages.text("export")), timeout=PATIENCE)
    settle(tab)
    page = brief.read_text(encoding="utf-8")
    assert "&lt;b&gt;North" in page and "a scare from 200" in page
    assert "a scare from 200" in said(tab.cards[0])
    assert "DTP3 · Coverage in 2000–2015" in page and "DTP3 · " in tab.basis.text()
    assert not any(card.words.verticalScrollBar().maximum() for card in tab.cards)

    fit = window.document.project.find(FitResult)
    assert window.document.scenario == fit.best.scenario
    user.type(tab.inputs.births, "10000")
    settle(tab)
    assert "about 8,500 more children" in said(tab.cards[1])
    user.click(tab.cards[0].links["Fit"])
    assert window.tab("Fit").isVisible() and not window.tab("Fit").messages.text("stale")

    window.show_tab("Answers")
    window.document.undo()
    window.document.undo()
    settle(tab)
    assert not window.document.project.find(FitResult)
    assert "need a fit" in tab.messages.text("fit")


def test_years_before_the_fall_have_none_and_a_cancelled_fit_stays_so(window, user, qtbot, settle):
    tab = opened(window, SCARE)
    qtbot.waitUntil(lambda: tab.explainer.job.running, timeout=PATIENCE)
    user.click(tab.explainer.cancel_button)
    window.show_tab("Data")
    window.show_tab("Answers")
    assert not tab.busy and "need a fit" in tab.messages.text("fit")
    user.type(tab.inputs.last, "2006")
    settle(tab)
    assert tab.cards[0].headline.text() == "Coverage has not fallen"
    assert not tab.messages.text("fit")
    user.type(tab.inputs.births, "-3")
    assert "Births" in tab.messages.text("input")


def test_its_fit_waits_for_work_begun_on_another_tab(window, qtbot):
    tab, release, other = opened(window, SCARE), threading.Event(), Job(window)
    qtbot.waitUntil(lambda: tab.explainer.job.running, timeout=PATIENCE)
    window.show_tab("Data")
    other.start(lambda _: release.wait(PATIENCE / 1000))
    qtbot.waitUntil(lambda: not tab.busy, timeout=PATIENCE)
    held_back = not window.document.project.find(FitResult)
    release.set()
    qtbot.waitUntil(lambda: bool(window.document.project.find(FitResult)), timeout=PATIENCE)
    assert held_back


def test_without_data_it_leads_to_the_data_tab(window, user):
    window.document.load(Project())
    user.click(window.show_tab("Answers").empty.button)
    assert window.tab("Data").isVisible()


def test_trying_a_campaign_opens_the_one_that_the_answer_tells_of(window, user, settle):
    settle(tab := opened(window, [80, 81, 80, 80, 81, 80, 79, 80, 80, 81]))
    user.click(tab.cards[2].links["Campaign"])
    box = window.tab("Forecast").what_if
    assert box.isVisible() and "worth 5 points after 3 years" in box.meaning.text()
