from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from vaxgui.core.data.places import PlaceSet
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.project import Project
from vaxgui.core.scenarios.edits import preset_of
from vaxgui.exhibits.data import data_plot
from vaxgui.widgets.data.marking import MarkingDialog
from vaxgui.widgets.project import files
from vaxgui.widgets.project.asking import Role

CLEAN = "year,coverage,cases\n2001,90,500\n2002,102,0\n2003,70,900\n2004,75,800\n"


@pytest.fixture
def tab(window):
    return window.show_tab("Data")


@pytest.fixture
def settle(tab, qtbot):
    return lambda: qtbot.waitUntil(lambda: not tab.progress.job.running)


@pytest.fixture
def open_texts(window, tab, tmp_path, settle):
    def open_texts(**texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        window.open_paths([tmp_path / f"{name}.csv" for name in texts])
        settle()

    return open_texts


def search(picker, text):
    picker.setFocus()
    picker.field.selectAll()
    QTest.keyClicks(picker, text)
    QTest.keyClick(picker.hits.popup(), Qt.Key.Key_Return)


@pytest.fixture
def prompts(monkeypatch):
    """The questions that were asked. `prompts.answer` is given to each."""
    asked = SimpleNamespace(questions=[], answer=Role.DestructiveRole)
    monkeypatch.setattr(
        files, "ask", lambda _, text, __: asked.questions.append(text) or asked.answer
    )
    return asked


def of_place(name):
    return f"country,year,coverage\n{name},2001,90\n{name},2002,80\n"


def test_a_clean_file_is_one_click_from_its_answers(window, tab, user, open_texts):
    before, wanted = window.document.project, []
    tab.wants_tab.connect(wanted.append)
    open_texts(measles=CLEAN)
    assert window.document.project is before
    user.click(tab.importer.import_button)
    project = window.document.project
    assert project.data.incidence.tolist() == [500, 0, 900, 800]
    assert (project.name, preset_of(project.scenario), wanted) == (
        "measles",
        "measles",
        ["Answers"],
    )
    assert project.find(FitSettings).objective == "balanced"
    assert window.document.modified


def test_another_place_gets_a_project_of_its_own(window, tab, user, open_texts, prompts, tmp_path):
    open_texts(a=of_place("Ukraine"))
    user.click(tab.importer.import_button)
    window.files.path = tmp_path / "ukraine.vaxgui"
    window.document.edit("notes", replace(window.document.project, description="Ours"))

    open_texts(b=of_place("UKRAINE") + "UKRAINE,2003,70")
    user.click(tab.importer.import_button)
    ukraine = window.document.project
    assert (ukraine.description, ukraine.data.years.size, prompts.questions) == ("Ours", 3, [])

    open_texts(c=of_place("Sweden"))
    assert "new project, “Sweden”" in tab.importer.destination.notice.text()
    prompts.answer = Role.RejectRole
    user.click(tab.importer.import_button)
    assert window.document.project is ukraine
    prompts.answer = Role.DestructiveRole
    user.click(tab.importer.import_button)
    project = window.document.project
    assert (project.name, project.description, window.files.path) == ("Sweden", "", None)


def test_many_places_are_imported_without_picking_one(window, tab, user, open_texts, settle):
    open_texts(a="year,Chad coverage,Peru coverage\n2001,50,90\n2002,51,80")
    assert list(tab.importer.panels[0].pickers) == ["Place"]
    user.click(tab.importer.import_button)
    settle()
    places = window.document.project.find(PlaceSet).places
    assert [(p.name, p.data.coverage[1]) for p in places] == [("Chad", 0.51), ("Peru", 0.8)]
    assert window.tab("Places").isVisible()


def test_a_note_has_a_button_for_the_other_reading(tab, user, open_texts, settle):
    open_texts(a="year,cases\n2001,3\n2002,\n2003,2")
    user.click(
        next(b for b in tab.importer.messages.findChildren(QPushButton) if "zero" in b.text())
    )
    settle()
    assert tab.importer.preview.imported.data.incidence.tolist() == [3, 0, 2]


def test_years_are_marked_as_a_disruption(window, tab, user, monkeypatch):
    def fill_in(dialog):
        dialog.last.setValue(1976)
        dialog.reason.setCurrentText("Strike")
        return True

    monkeypatch.setattr(MarkingDialog, "exec", fill_in)
    editor = tab.loaded.editor
    editor.go_to("coverage", 1975)
    user.click(tab.loaded.mark_button)
    assert window.document.project.data.disruptions == ((1975, "Strike"), (1976, "Strike"))
    assert (
        data_plot(window.document.project.data, "coverage").layers[0].label == "Disruption: Strike"
    )
    editor.setCurrentIndex(editor.currentIndex().siblingAtColumn(2))
    QTest.keyClick(editor, Qt.Key.Key_Delete)
    assert window.document.project.data.disruptions == ((1976, "Strike"),)


def test_a_place_is_searched_once_for_two_files(window, tab, user, open_texts, settle):
    open_texts(
        a="ISO,Country,Vaccine,2001,2002\nPER,Perú,DTP3,90,80\nPER,Perú,BCG,1,2\n"
        "TCD,Chad,DTP3,30,31\nTCD,Chad,BCG,3,4",
        b="Code,Year,Cases\nPER,2002,700\nPER,2003,800\nTCD,2002,5\nTCD,2003,6",
    )
    assert "“Vaccine”" in tab.importer.messages.text("problem")
    assert not tab.importer.import_button.isEnabled()
    for name, typed in (("Country", "peru"), ("Vaccine", "dtp")):
        search(tab.importer.panels[0].pickers[name], typed)
        settle()
    user.click(tab.importer.import_button)
    data = window.document.project.data
    np.testing.assert_array_equal(data.coverage, [0.9, 0.8, np.nan])
    np.testing.assert_array_equal(data.incidence, [np.nan, 700, 800])


def test_an_ambiguity_opens_its_override(window, tab, user, open_texts, settle):
    open_texts(a="year;cases\n2001;1.234\n2002;2.345")
    assert "two ways" in tab.importer.messages.text("problem")
    user.choose(tab.importer.panels[0].choices["decimal"], "comma")
    settle()
    user.click(tab.importer.import_button)
    data = window.document.project.data
    assert data.incidence.tolist() == [1234, 2345]
    assert np.isnan(data.coverage).all()


def test_the_layout_and_the_series_can_be_overridden(tab, user, open_texts, settle):
    open_texts(a="Year,Cohort,mcv1,mcv2\n2003,2001,90,60\n2004,2002,80,50")
    panel = tab.importer.panels[0]
    search(panel.choices["coverage"], "mcv2")
    settle()
    user.click(panel.format.more)
    user.choose(panel.choices["year_column"], "Column B")
    settle()
    assert not tab.importer.messages.text("problem")
    data = tab.importer.preview.imported.data
    assert (data.years.tolist(), data.coverage.tolist()) == ([2001, 2002], [0.6, 0.5])


def test_a_bad_file_leaves_the_data_as_they_were(window, tab, user, open_texts):
    before = window.document.project
    open_texts(bad="year,cases\n2001,5\n2002,<b>x1</b>")
    assert "“<b>x1</b>” in row 3" in tab.importer.messages.text("problem")
    user.click(tab.importer.discard_button)
    assert tab.loaded.isVisible()
    assert window.document.project is before


def test_pasted_cases_join_the_coverage_that_is_loaded(window, tab, user, open_texts, settle):
    window.document.load(Project())
    assert tab.empty.isVisible()
    open_texts(a="year,coverage\n2001,90\n2002,80")
    user.click(tab.importer.import_button)
    window.show_tab("Data")
    QApplication.clipboard().setText("Year\tCases\n2001\t5\n2002\t7\n")
    QTest.keySequence(window, "Ctrl+V")
    settle()
    user.click(tab.importer.import_button)
    data = window.document.project.data
    assert (data.coverage.tolist(), data.incidence.tolist()) == ([0.9, 0.8], [5, 7])


def test_reading_can_be_cancelled(window, tab, user, tmp_path):
    (tmp_path / "big.csv").write_text("place,year,cases\n" + "a,2001,5\n" * 1_000_000)
    tab.open_files([tmp_path / "big.csv"])
    user.click(tab.progress.cancel_button)
    assert not tab.progress.job.running
    assert tab.loaded.isVisible()


def test_values_are_edited_left_out_and_mended_with_undo(window, tab, user, open_texts, qtbot):
    open_texts(clean=CLEAN)
    user.click(tab.importer.import_button)
    window.show_tab("Data")
    document, editor = window.document, tab.loaded.editor
    imported = document.project.data

    def type_in(text):
        editor.go_to("coverage", 2003)
        QTest.keyClick(editor, Qt.Key.Key_F2)
        user.type(QApplication.focusWidget(), text)
        qtbot.wait(1)

    type_in("65,5")
    type_in("-4")
    assert "2003" in tab.messages.text("input")
    assert document.project.data.coverage[2] == 0.655
    QTest.keyClick(editor, Qt.Key.Key_Space)
    assert document.project.data.excluded == {("coverage", 2003)}
    QTest.keyClick(editor, Qt.Key.Key_Delete)
    assert np.isnan(document.project.data.coverage[2])

    QApplication.processEvents()
    assert {"above-100", "suspect-zero", "too-few"} == {w.name for w in tab.loaded.warnings}
    buttons = tab.loaded.findChildren(QPushButton)
    user.click(next(b for b in buttons if b.isVisible() and b.text() == "Cap at 100%"))
    assert document.project.data.coverage[1] == 1
    for _ in range(4):
        document.undo()
    assert document.project.data == imported
