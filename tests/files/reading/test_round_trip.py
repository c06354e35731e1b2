"""Any table, in any dialect, reads back equal or is refused with a cause."""

import csv
import io
import random
from decimal import Decimal

import numpy as np

from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.files.reading.choices import Choices, Unclear
from vaxgui.files.reading.importing import import_files

NAMES = [
    ("Year", "Coverage", "Cases"),
    ("Año", "Cobertura", "Casos"),
    ("Jahr", "Impfquote", "Fälle"),
]
YEARS = [str, "{}.00".format, lambda y: f"{y}/{(y + 1) % 100:02}", "{}-12-31".format]


def made_up(rng):
    """The file's bytes, what it holds, and the choices that leave nothing open."""
    years = sorted(rng.sample(range(1960, 1990), rng.randint(3, 12)))
    mark, group = rng.choice([".,", ". ", ".'", ",.", ",\xa0"])
    group = rng.choice([group, ""])
    percent, sign = rng.choice([(False, ""), (True, ""), (True, "%"), (True, " %")])
    gap, year_text = rng.choice(["", "NA", "..", "n/a"]), rng.choice(YEARS)
    names = list(rng.choice(NAMES))
    digits, rate_digits = rng.randint(2, 5), rng.choice([0, 0, 0, 1, 3])
    names[2] += " per 100 000" * bool(rate_digits)
    top = 10 ** rng.randint(1, 7)

    def text(number):
        return f"{number:,f}".translate(str.maketrans({".": mark, ",": group}))

    rows, coverage, cases = [], [], []
    for year in years:
        share = round(Decimal(rng.uniform(0.05, 1.05)), digits)
        count = round(Decimal(rng.uniform(0, top)), rate_digits)
        cells = [text(share.scaleb(2)) + sign if percent else text(share), text(count)]
        values = [float(share), float(count)]
        if years[0] < year < years[-1] and rng.random() < 0.2:
            at = rng.randrange(2)
            cells[at], values[at] = gap, np.nan
        rows.append([year_text(year), *cells])
        coverage.append(values[0])
        cases.append(values[1])
    rng.shuffle(rows)
    rows.insert(0, names)
    if rng.random() < 0.3:
        rows = list(zip(*rows, strict=True))
    else:
        order = rng.sample(range(3), 3)
        rows = [[row[column] for column in order] for row in rows]
    rows = [["Table 4: made up, for a test"], []] * rng.randint(0, 1) + rows
    rows += [[], ["Source: nobody; 2020"]] * rng.randint(0, 1)

    file = io.StringIO()
    csv.writer(
        file,
        delimiter=rng.choice(",;\t"),
        lineterminator=rng.choice(["\n", "\r\n", "\r"]),
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ).writerows(rows)
    content = file.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    choices = Choices(decimal="point" if mark == "." else "comma")
    return content, Observations(years, coverage, cases), choices


def test_tables_read_back_equal_or_ask_and_then_read_back_equal(tmp_path):
    path, asked, trials = tmp_path / "a.csv", 0, 400
    for seed in range(trials):
        content, table, choices = made_up(random.Random(seed))
        path.write_bytes(content)
        try:
            data, _ = import_files([path], Choices())
        except Unclear as error:
            assert "reads two ways" in error.cause, (seed, content)
            asked += 1
            data, _ = import_files([path], choices)
        assert data == table, (seed, content)
    assert asked < trials / 10


def test_damaged_files_are_read_or_refused_but_never_crash(tmp_path):
    path, refused = tmp_path / "a.csv", 0
    for seed in range(200):
        rng = random.Random(seed)
        content = bytearray(made_up(rng)[0])
        for _ in range(rng.randint(1, 6)):
            at = rng.randrange(len(content))
            content[at : at + rng.randint(0, 9)] = rng.choices(
                b'\n,;"#-.09Q \xe9', k=rng.randint(0, 3)
            )
        path.write_bytes(content)
        try:
            import_files([path], Choices())
        except InputError as error:
            assert "a.csv" in str(error)
            refused += 1
    assert 0 < refused < 200
