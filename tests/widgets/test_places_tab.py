import csv
import threading

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from tests.places.made_up import write_districts
from vaxgui.core.common.progress import Monitor
from vaxgui.core.places import screening
from vaxgui.core.places.screening import Screening
from vaxgui.exhibits import places as exhibits
from vaxgui.files.projects import open_project, save_project
from vaxgui.files.reading.choices import Choices
from vaxgui.files.reading.opening import project_of_places
from vaxgui.files.reading.places import read_places


@pytest.fixture
def project(tmp_path):
    return project_of_places(read_places([write_districts(tmp_path)], Choices(), Monitor()))


@pytest.fixture
def tab(window, project):
    window.document.load(project)
    shown = window.show_tab("Places")
    shown.progress.job.wait(60)
    return shown


def names(tab):
    return [row.name for row in tab.table.rows]


def cell(tab, name, column):
    return tab.table.model().index(names(tab).index(name), column)


def words(tab, name, column):
    return cell(tab, name, column).data(Qt.ItemDataRole.AccessibleTextRole)


def tick(tab, user, name):
    box = tab.table.visualRect(cell(tab, name, 0))
    user.click(tab.table.viewport(), QPoint(box.left() + 14, box.center().y()))


def curves(tab):
    return [layer.label for layer in tab.overlay.plot.layers if layer.label in names(tab)]


def sort(tab, user, column):
    header = tab.table.horizontalHeader()
    user.click(header.viewport(), QPoint(header.sectionViewportPosition(column) + 25, 8))


def test_without_places_it_leads_to_the_data(window, user):
    user.click(window.show_tab("Places").empty.button)
    assert window.tab("Data").isVisible()


def test_it_ranks_sorts_filters_and_exports_what_it_shows(tab, user, qtbot, tmp_path, monkeypatch):
    assert tab.headline.text().startswith("Coverage has fallen and is not back in 3 of 6 places")
    assert [words(tab, "Sliding", column) for column in (2, 3, 5)] == [
        "falling",
        "70% 2024",
        "24 pts",
    ]
    assert not tab.table.horizontalScrollBar().isVisible()
    sort(tab, user, 3)
    assert names(tab)[:2] == ["Sliding", "Low"]
    sort(tab, user, 3)
    assert names(tab)[-5:] == ["Low", "Sliding", "Blank", "Broken", "Total"]
    assert tab.heat.plot.y.categories[:2] == ("Sliding", "Low")
    user.click(tab.filters.chips["steady"])
    assert names(tab) == ["=Côte <b>", "Steady"]
    user.type(tab.filters.search, "nowhere")
    assert not names(tab) and not tab.heat.canvas.isVisible()
    user.type(tab.filters.search, "COTE")
    assert names(tab) == ["=Côte <b>"]

    path = tmp_path / "shown.csv"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), "CSV (*.csv)"))
    user.click(tab.export_button)
    qtbot.waitUntil(path.exists)
    _, row = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
    assert row[:4] == ["'=Côte <b>", "steady", "2024", "0.94"]


def test_a_usual_target_acts_at_once_and_another_after_new_forecasts(tab, user):
    user.type(tab.target, "70")
    assert not tab.progress.job.running
    assert tab.table.model().headerData(7, Qt.Orientation.Horizontal) == "Below 70%"
    low = tab.screening.chance_below(tab.table.rows[1], 0.7)
    user.type(tab.target, "82.5")
    tab.progress.job.wait(60)
    assert tab.screening.chance_below(tab.table.rows[1], 0.825) > low
    user.type(tab.target, "0.9")
    assert "in percent" in tab.messages.text("input")


def test_a_place_opens_without_its_file_and_the_project_keeps_it_all(window, tab, user, tmp_path):
    (tmp_path / "districts.csv").unlink()
    user.type(tab.target, "85")
    for name in ("Mended", "Climbing"):
        tick(tab, user, name)
    user.click(tab.heat.canvas.viewport(), tab.heat.canvas.position_of(2015, 5))
    assert curves(tab) == ["Mended", "Climbing", "Low"]
    before, asked = exhibits.exhibits(window.document.project)[-1], []
    tab.wants_tab.connect(asked.append)
    middle = tab.table.visualRect(cell(tab, "Low", 3)).center()
    user.click(tab.table.viewport(), middle)
    QTest.mouseDClick(tab.table.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    assert asked == ["Answers"]
    assert (window.document.project.name, window.document.project.data.coverage[-1]) == (
        "Low",
        0.78,
    )

    save_project(window.document.project, tmp_path / "kept.vaxproj")
    window.document.load(open_project(tmp_path / "kept.vaxproj"))
    window.show_tab("Places")
    assert not tab.progress.job.running
    assert curves(tab) == ["Mended", "Climbing"]
    assert exhibits.exhibits(window.document.project)[-1] == before
    assert "concern: Sliding (24 points down), Low" in exhibits.findings(window.document.project)[2]


def test_a_place_that_was_not_read_says_why(window, tab):
    tab.table.choose("Broken")
    QTest.keyClick(tab.table, Qt.Key.Key_Return)
    assert "ninety" in tab.note.text()
    assert "ninety" in tab.messages.text("input")
    assert window.document.project.data is None


def test_rows_appear_as_they_finish_and_cancel_keeps_them(
    window, project, user, qtbot, monkeypatch
):
    gate, row_of = threading.Event(), screening.row_of

    def held_up(place, targets):
        if place is project.records[0].places[4]:
            gate.wait(60)
        return row_of(place, targets)

    monkeypatch.setattr(screening, "_BATCH", 4)
    monkeypatch.setattr(screening, "row_of", held_up)
    window.document.load(project)
    tab = window.show_tab("Places")
    qtbot.waitUntil(lambda: len(tab.table.rows) == 4, timeout=30_000)
    user.click(tab.progress.cancel_button)
    gate.set()
    kept = window.document.project.find(Screening).rows
    assert len(kept) == len(tab.table.rows) == 4
    assert tab.messages.text("unfinished") == "Only 4 of the 10 places have been assessed."
    tab.start()
    tab.progress.job.wait(60)
    assert tab.screening.rows[:4] == kept
    assert len(tab.table.rows) == 10
    assert not tab.messages.text("unfinished")
    window.document.undo()
    window.document.undo()
    assert not tab.progress.job.running
    assert not tab.table.rows


def test_another_place_is_not_saved_over_the_last_ones_file(window, tab, tmp_path, monkeypatch):
    first, second = names(tab)[:2]
    paths = [tmp_path / "first.vaxproj", tmp_path / "second.vaxproj"]
    for name, path in zip((first, second), paths, strict=True):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, to=path: (str(to), ""))
        tab.open_place(name)
        assert window.files.save()
    assert [open_project(path).name for path in paths] == [first, second]
