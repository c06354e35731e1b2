import codecs
import csv
import math

import numpy as np
import openpyxl
import pytest

from vaxgui.exhibits.table import Column, Table
from vaxgui.files.tables import save_csv
from vaxgui.files.workbook import save_workbook

TABLE = Table(
    "a-key-that-is-longer-than-excel-allows",
    "=Title",
    (Column("Name"), Column("Social pressure δ")),
    (
        ("=1+1", 0.1 + 0.2),
        ('<b>x</b>; "y", z', np.float64(-1.95e-7)),
        ("$a_b$", np.int64(1974)),
        ("#N/A", math.nan),
        ("bell\a", None),
    ),
    "A caption",
)


@pytest.mark.parametrize(
    ("decimal_comma", "between", "mark"), [(False, ",", "."), (True, ";", ",")]
)
def test_csv_is_exact_and_holds_no_formula(decimal_comma, between, mark, tmp_path):
    path = tmp_path / "table.csv"
    save_csv(TABLE, path, decimal_comma=decimal_comma)

    assert path.read_bytes().startswith(codecs.BOM_UTF8)
    assert list(csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=between)) == [
        ["Name", "Social pressure δ"],
        ["'=1+1", f"0{mark}30000000000000004"],
        ['<b>x</b>; "y", z', f"-1{mark}95e-07"],
        ["$a_b$", "1974"],
        ["#N/A", ""],
        ["bell\ufffd", ""],
    ]


def test_a_workbook_is_exact_and_holds_no_formula(tmp_path):
    save_workbook([TABLE, TABLE], tmp_path / "tables.xlsx")

    contents, first, second = book = openpyxl.load_workbook(tmp_path / "tables.xlsx")
    assert list(contents.values)[1:] == [(s.title, "=Title", "A caption") for s in (first, second)]
    assert max(map(len, book.sheetnames)) == 31
    assert list(second.values) == [
        ("Name", "Social pressure δ"),
        *TABLE.rows[:3],
        ("#N/A", None),
        ("bell\ufffd", None),
    ]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
