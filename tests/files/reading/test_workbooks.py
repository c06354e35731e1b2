import datetime
import gzip
import re
import zipfile

import openpyxl
import pytest
import xlwt

from tests.files.reading import made_files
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
    path = write(tmp_path / "a.xlsx", {"A": [["Year", "Cases"], [2001, 500], [2002, "=B2+1"]]})
    with pytest.warns(UserWarning, match="formulas"):
        read(path)


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, re.sub(old, new, part))
    return path


def test_formulas_with_a_placeholder_block_only_what_needs_them(tmp_path):
    rows = [["Year", "Coverage", "Cases"], [2001, 80, "=1+1"], [2002, 70, "=2+2"]]
    path = rewritten(write(tmp_path / "a.xlsx", {"A": rows}), rb"<v ?/>|<v></v>", b"<v>0</v>")
    with pytest.raises(InputError, match="never computed in row 2"):
        read(path)
    assert read(path, incidence="").coverage.tolist() == [0.8, 0.7]
    with pytest.raises(InputError, match="never computed in row 2"):
        read(rewritten(path, rb' fullCalcOnLoad="1"', b""))
    assert read(rewritten(path, rb"2\+2</f><v>0", b"2+2</f><v>4")).incidence.tolist() == [0, 4]


def test_styles_that_break_the_standard_keep_their_percentages(tmp_path):
    rows = [["Year", "Coverage"], [2001, (0.012, "0.0%")], [(2002, "yyyy"), (0.8, "0%")]]
    path = rewritten(write(tmp_path / "a.xlsx", {"A": rows}), rb'"gray125"', b'"odd"')
    assert read(path).coverage.tolist() == [0.012, 0.8]


def test_opendocument_repeats_percentages_errors_and_hidden_sheets(tmp_path):
    def row(*cells, times=1):
        inner = "".join(c if str(c).startswith("<") else made_files.ods_cell(c) for c in cells)
        return f'<table:table-row table:number-rows-repeated="{times}">{inner}</table:table-row>'

    def cell(kind, value, times=1, inner=""):
        stored = f'office:value-type="{kind}" office:value="{value}"'
        tag = f'table:table-cell {stored} table:number-columns-repeated="{times}"'
        return f"<{tag}>{inner}</table:table-cell>"

    padding, share = cell("", "", 16_000), cell("percentage", 0.012, 2)
    error = cell("float", 0, inner="<text:p>#DIV/0!</text:p>")
    remark = "<office:annotation><text:p>Deaths</text:p></office:annotation>"
    noted = cell("string", "", inner=f"{remark}<text:p>Cover<text:span>age</text:span></text:p>")
    rows = row("Series", 2001.0, 2002.0, padding) + row(noted, share) + row("Cases", 500.0, error)
    body = (
        f'<table:table table:name="A">{rows}{row(padding, times=1_048_000)}</table:table>'
        f'<table:table table:name="B" table:style-name="h">{rows}</table:table>'
    )
    styles = (
        '<style:style style:name="h"><style:table-properties table:display="false"/></style:style>'
    )
    with pytest.warns(UserWarning, match="#DIV/0!"):
        data = read(made_files.write_ods(tmp_path / "a.ods", body, styles))
    assert (data.coverage.tolist(), data.incidence[0]) == ([0.012, 0.012], 500)


def test_an_archive_may_hold_workbooks_and_files_that_cannot_be_read(path, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.write(write(path, {"A": [["Year", "Cases"], [2001, 5]]}), f"data/{path.name}")
        archive.writestr("__MACOSX/._a.csv", b"\0\5")
        archive.writestr("guide.pdf", b"%PDF")
        archive.writestr("broken.csv", b"\0\0\1\0")
    with pytest.warns(UserWarning, match="“broken.csv” was not read"):
        assert read(tmp_path / "a.zip").incidence.tolist() == [5]


@pytest.mark.parametrize("member", ["xl/workbook.xml", "content.xml", "a.csv", "a.csv.gz", None])
def test_the_unpacked_size_counts(tmp_path, monkeypatch, member):
    monkeypatch.setattr(sources, "MAX_BYTES", 50_000)
    content = b"1" * 100_000
    (path := tmp_path / "a").write_bytes(packed := gzip.compress(content))
    if member:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(member, packed if member.endswith(".gz") else content)
    with pytest.raises(InputError, match="Unpacked"):
        read(path)


@pytest.mark.parametrize("cell", ["ZZ2", "A900"])
def test_a_limit_names_the_stray_cell_and_spares_other_sheets(tmp_path, monkeypatch, cell):
    monkeypatch.setattr(sheet, "MAX_CELLS", 1500)
    rows = [["Year", "Cases"], [2001, 5], [2002, 6]]
    book = openpyxl.load_workbook(path := write(tmp_path / "a.xlsx", {"A": rows, "B": rows}))
    book["A"][cell] = "oops"
    book.save(path)
    with pytest.raises(InputError, match=f"Cell {cell}, “oops”"):
        read(path, sheet="A")
    with pytest.warns(UserWarning, match="oops"):
        assert read(path).incidence.tolist() == [5, 6]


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
