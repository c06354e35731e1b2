import datetime
import zipfile

import openpyxl
import pytest
import xlwt

from vaxgui.core.common.progress import Cancelled, Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading import read
from vaxgui.files.reading.cells import sheet, sources
from vaxgui.files.reading.cells.sources import open_file
from vaxgui.files.reading.choices import Choices


def write(path, sheets):
    """A cell is a value, or a value and its number format."""
    old = path.suffix == ".xls"
    book = xlwt.Workbook() if old else openpyxl.Workbook()
    for name, rows in sheets.items():
        page = book.add_sheet(name) if old else book.create_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                value, shown = cell if isinstance(cell, tuple) else (cell, "General")
                if old:
                    page.write(r, c, value, xlwt.easyxf(num_format_str=shown))
                else:
                    page.cell(r + 1, c + 1, value).number_format = shown
    book.save(path)
    return path


@pytest.fixture(params=["a.xlsx", "a.xls"])
def path(request, tmp_path):
    return tmp_path / request.param


def test_dates_percentages_and_text_cells(path):
    rows = [
        ["Date", "Coverage", "Cases"],
        [(datetime.date(2001, 12, 31), "dd/mm/yy"), (0.01234, "0%"), "1 234"],
        [(datetime.date(2002, 12, 31), "dd/mm/yy"), (0.8, "0.0%"), 1.234],
    ]
    data = read(write(path, {"Notes": [["Made up"]], "Data": rows}))
    assert data.years.tolist() == [2001, 2002]
    assert data.coverage.tolist() == [0.01234, 0.8]
    assert data.incidence.tolist() == [1234, 1.234]


def test_sheets_of_different_kinds_are_joined(path):
    sheets = {
        "Coverage": [["Place", 2001, 2002], ["Chad", 80, 1], ["Peru", 90, 91]],
        "Cases": [["Place", 2001, 2002], ["Chad", 500, 1], ["Peru", 600, 1]],
    }
    data = read(write(path, sheets), select="Peru")
    assert (data.coverage[0], data.incidence[0]) == (0.9, 600)


def test_sheets_of_one_kind_need_a_choice(path):
    write(path, {name: [["Year", "Coverage"], [2001, v]] for name, v in [("BCG", 9), ("DTP3", 80)]})
    with pytest.raises(InputError, match="“BCG”, “DTP3”"):
        read(path)
    for choice in ("select", "sheet", "coverage"):
        assert read(path, **{choice: "dtp3"}).coverage[0] == 0.8


def test_a_sheet_for_each_vaccine_and_a_row_for_each_place(path):
    sheets = {
        name: [["country", "vaccine", 2002, 2001], ["Chad", name, v, 50], ["Peru", name, 60, 60]]
        for name, v in [("BCG", 70), ("DTP3", 80)]
    }
    assert read(write(path, sheets), select=["Chad", "DTP3"]).coverage.tolist() == [0.5, 0.8]


def test_a_hidden_sheet_is_read_only_by_name(tmp_path):
    sheets = {name: [["Year", "Cases"], [2001, v]] for name, v in [("New", 5), ("Old", 7)]}
    book = openpyxl.load_workbook(path := write(tmp_path / "a.xlsx", sheets))
    book["Old"].sheet_state = "hidden"
    book.save(path)
    assert (read(path).incidence[0], read(path, sheet="Old").incidence[0]) == (5, 7)


def test_a_format_that_only_leaves_room_for_a_percent_sign(path):
    assert read(write(path, {"A": [["Year", "Cases"], [2001, (12, "0_%")]]})).incidence[0] == 12


def test_a_sheet_whose_table_is_refused_is_reported(path):
    cases = [["Area", 2001, "2OO2", 2003], ["A", 5, 6, 7]]
    with pytest.warns(UserWarning, match="“B” was not read. Column C"):
        read(write(path, {"A": [["Year", "Coverage"], [2001, 80]], "B": cases}))


def test_a_damaged_workbook_is_refused(path):
    write(path, {"A": [["Year", "Cases"], [2001, 5]]})
    path.write_bytes(path.read_bytes()[:700])
    with pytest.raises(InputError, match="damaged"):
        read(path)


def test_a_formula_without_a_result_is_reported(tmp_path):
    path = write(tmp_path / "a.xlsx", {"A": [["Year", "Cases"], [2001, 5], [2002, "=B2+1"]]})
    with pytest.warns(UserWarning, match="formulas"):
        read(path)


def test_the_unpacked_size_counts(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "MAX_BYTES", 50_000)
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 100_000)
    with pytest.raises(InputError, match="Unpacked"):
        read(tmp_path / "a.xlsx")


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_ROWS", "MAX_CELLS"])
def test_limits(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(sheet, limit, 10)
    (tmp_path / "a.csv").write_text("year,cases\n" + "2001,5\n" * 20)
    with pytest.raises(InputError, match="limit"):
        read(tmp_path / "a.csv")


def test_opening_can_be_cancelled(path):
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(Cancelled):
        open_file(write(path, {"A": [["Year", "Cases"]]}), Choices(), monitor)
