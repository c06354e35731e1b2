import csv
import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import vaxgui
from tests.places.made_up import write_districts
from vaxgui.cli import main
from vaxgui.core.answers.appraisal import appraise
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.places import MOST_PLACES, Place, PlaceSet
from vaxgui.core.places.screening import begin_screening, by_concern, screen_places
from vaxgui.core.places.shared_falls import shared_falls
from vaxgui.core.project import Project
from vaxgui.exhibits.places import shared_sentence
from vaxgui.exhibits.places_plots import heat_map

HEADER = (
    "place,status,last_year,coverage,fall_start,before,lowest,ahead,ahead_low,ahead_high,"
    "chance_below_target,note,is_total"
)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return write_districts(tmp_path_factory.mktemp("places"))


@pytest.fixture(scope="module")
def frame(file):
    return vaxgui.screen(file, target=0.9)


def places_of(grid, first=2000):
    years = first + np.arange(len(grid[0]))
    tables = (vaxgui.Observations(years, values) for values in grid)
    return PlaceSet(tuple(Place(f"P{n}", data) for n, data in enumerate(tables)))


def rows_of(places):
    return screen_places(places, begin_screening(places, [0.95]), Monitor()).rows


def test_places_go_by_concern_and_totals_last(frame):
    assert ",".join(frame.columns) == HEADER
    assert list(zip(frame.place, frame.status, strict=True)) == [
        ("Sliding", "falling"),
        ("Low", "still low"),
        ("Climbing", "recovering"),
        ("Mended", "recovered"),
        ("=Côte <b>", "steady"),
        ("Steady", "steady"),
        ("Blank", "too few years"),
        ("New", "too few years"),
        ("Broken", "not read"),
        ("Total", "falling"),
    ]
    assert frame.place[frame.is_total].tolist() == ["Total"]


def test_a_place_without_an_answer_has_the_reason(frame):
    rows = frame.set_index("place")
    assert "ninety" in rows.note["Broken"]
    assert "this has 3" in rows.note["New"]
    assert "no values" in rows.note["Blank"]
    assert rows.loc[["Broken", "New", "Blank"], ["fall_start", "ahead"]].isna().all(axis=None)
    assert (rows.last_year["New"], rows.coverage["New"]) == (2024, 0.9)


@pytest.mark.parametrize("name", ["Sliding", "Mended"])
def test_a_row_is_what_answers_gives_for_the_place_alone(file, frame, name):
    row = frame.set_index("place").loc[name]
    answers = appraise(Project(data=vaxgui.read(file, select=name)))
    fall, band = answers.falls[-1], answers.forecast.coverage
    above = answers.forecast.chance_above(0.9, 2027).estimate
    assert (row.fall_start, row.before, row.lowest) == (fall.start, fall.before, fall.lowest)
    assert (row.ahead, row.ahead_low, row.ahead_high) == (band.median[2], band.low[2], band.high[2])
    assert row.chance_below_target == pytest.approx(1 - above)


def test_cases_that_run_on_after_the_coverage_change_no_forecast():
    data = vaxgui.Observations(range(2010, 2022), [0.9, 0.91] * 5 + [np.nan] * 2, range(50, 62))
    (row,), forecast = rows_of(PlaceSet((Place("A", data),))), appraise(Project(data=data)).forecast
    assert row.last_year == 2019
    assert row.outlook.median[-1] == forecast.coverage.median[forecast.years == 2022]


def test_frames_go_in_with_places_as_rows_or_as_columns(file, frame):
    long = pd.read_csv(file).query("District in ['Sliding', 'Steady']")
    long = long.astype({"MMR coverage (%)": float})
    wide = long.pivot(index="Year", columns="District", values="MMR coverage (%)")
    expected = frame.query("place in ['Sliding', 'Steady']").reset_index(drop=True)
    pd.testing.assert_frame_equal(vaxgui.screen(long, by="District", target=0.9), expected)
    pd.testing.assert_frame_equal(vaxgui.screen(wide, kind="coverage", target=0.9), expected)


def test_the_command_prints_the_same_rows(file, frame, capsys):
    assert main(["screen", str(file), "--by", "District", "--target", "0.9"]) == 0
    printed = capsys.readouterr().out
    rows = {row["place"]: row for row in csv.DictReader(io.StringIO(printed))}
    assert printed.startswith(f"{HEADER}\nSliding,falling,2024,0.7,2020,")
    assert float(rows["Sliding"]["ahead"]) == frame.ahead[0]
    assert rows["'=Côte <b>"]["fall_start"] == rows["Broken"]["coverage"] == ""


@pytest.mark.parametrize(
    ("words", "message"), [(["--target", "95"], "fraction of 1"), (["--by", "Town"], "“District”")]
)
def test_a_wrong_option_is_refused(file, capsys, words, message):
    assert main(["screen", str(file), *words]) == 2
    assert message in capsys.readouterr().err


def test_too_many_places_are_refused():
    names = [f"Place {number}" for number in range(MOST_PLACES + 1)]
    with pytest.raises(vaxgui.InputError, match="the limit is 10,000"):
        vaxgui.screen(pd.DataFrame({"District": names, "Year": 2020, "Coverage (%)": 90}))


def test_a_recent_fall_goes_before_a_deeper_one_of_long_ago():
    old, recent = [0.95] * 8 + [0.7] * 22, [0.95] * 28 + [0.9, 0.85]
    assert [row.name for row in by_concern(rows_of(places_of([old, recent])))] == ["P1", "P0"]


def test_a_second_fall_adds_to_a_first_that_never_mended():
    (row,) = rows_of(places_of([[0.95] * 15 + [0.8, 0.7, 0.85, 0.85, 0.85, 0.75]]))
    assert (row.fall.before, row.shortfall) == (0.85, pytest.approx(0.2))


def test_places_may_be_sheets(file, frame, tmp_path):
    table = pd.read_csv(file).query("District in ['Sliding', 'Steady']")
    with pd.ExcelWriter(tmp_path / "sheets.xlsx") as book:
        for name, rows in table.groupby("District"):
            rows.iloc[:, 1:].to_excel(book, sheet_name=name, index=False)
    expected = frame.query("place in ['Sliding', 'Steady']").reset_index(drop=True)
    pd.testing.assert_frame_equal(vaxgui.screen(tmp_path / "sheets.xlsx", target=0.9), expected)


def test_a_missing_report_that_looks_like_a_fall_is_in_doubt():
    (row,) = rows_of(places_of([[0.95] * 10 + [0]]))
    assert row.in_doubt
    assert "missing report" in row.note


def noisy(seed, places, years):
    random = np.random.default_rng(seed)
    spread = random.uniform(0.003, 0.03, (places, 1))
    return (0.88 + spread * random.standard_normal((places, years))).round(2)


def test_the_years_of_a_shared_fall_are_named_and_shown():
    grid = noisy(0, 60, 25)
    grid[:40, 20] -= 0.05
    grid[:40, 21:] -= 0.1
    places = places_of(grid)
    assert shared_sentence(places).startswith("Many places fell together in 2020–2021:")
    plot = heat_map(places, rows_of(replace(places, places=places.places[:2])))
    cells, *edges = plot.layers
    assert plot.y.categories == ("P1", "P0")
    assert cells.x_range == (2000.5, 2024.5)
    assert cells.values[1, 20] == pytest.approx(100 * (grid[0, 18:21].mean() - grid[0, 21]))
    assert [edge.value for edge in edges] == [2019.5, 2021.5]


def test_totals_and_chance_make_no_shared_fall():
    sizes = [(10, 6), (40, 25), (120, 12)] * 20
    found = [shared_falls(places_of(noisy(seed, *size))).runs for seed, size in enumerate(sizes)]
    assert sum(map(bool, found)) <= 2
    falling = places_of([[0.9] * 5 + [0.8]] * 20).places
    totals = PlaceSet(tuple(replace(place, is_total=True) for place in falling))
    assert shared_falls(PlaceSet(falling)).runs
    assert "too few places" in shared_sentence(totals)
