"""Every place of a file at once, and data frames."""

import numpy as np
import pandas as pd
import pytest

from tests.files.reading.made_files import written
from vaxgui import InputError, Observations, read
from vaxgui.core.common.progress import Cancelled, Monitor
from vaxgui.exhibits.data import data_table
from vaxgui.files.reading import choices_of, places
from vaxgui.files.reading.opening import project_of_places, with_place
from vaxgui.files.reading.record import ImportRecord

LONG = (
    "country,code,vaccine,year,coverage,births¦Chad,TCD,MCV1,2001,50,700¦Chad,TCD,DTP3,2001,40,700¦"
    "Peru,PER,MCV1,2001,x9,600¦Oman,OMN,DTP3,2001,99,60¦World,WLD,MCV1,2001,80,9000"
)


@pytest.fixture
def every(tmp_path):
    def every(content, by=None, monitor=None, **options):
        paths = written(tmp_path, content)
        return places.read_places(paths, choices_of(**options), monitor or Monitor(), by)

    return every


def test_a_place_that_cannot_be_read_says_why_and_the_rest_go_on(every):
    found = every(LONG, select="MCV1")
    chad, peru, oman, world = found.places
    assert (found.by, found.subject, found.disease) == ("country", "MCV1", "measles")
    assert (chad.code, chad.data) == ("TCD", Observations([2001], [0.5], births=[700]))
    assert "“x9” in row 4" in peru.problem
    assert (peru.is_empty, oman.is_empty, chad.is_total, world.is_total) == (
        False,
        True,
        False,
        True,
    )
    project = with_place(project_of_places(found), chad)
    assert (project.name, project.data, project.find(ImportRecord).place) == (
        "Chad",
        chad.data,
        "Chad",
    )


def test_a_question_for_all_places_is_asked_once(every):
    with pytest.raises(InputError, match="Choose one “vaccine”"):
        every(LONG)
    with pytest.raises(InputError, match="--by country"):
        every(LONG, by="nation")
    assert [p.name for p in every(LONG, by="vaccine", select="Chad").places] == ["MCV1", "DTP3"]


def test_a_question_about_coverage_is_asked_though_most_places_have_only_cases(every):
    rows = (f"Chad,{year},{source},{90 - year % 2}" for year in (2001, 2002) for source in "AB")
    files = {
        "a.csv": "¦".join(["Country,Year,Source,Coverage", *rows]),
        "b.csv": "¦".join(["Country,Year,Cases", *(f"Isle {n},2001,5" for n in range(40))]),
    }
    with pytest.raises(InputError, match="Choose one “Source”"):
        every(files)


def test_files_are_matched_by_code_and_namesakes_are_told_apart(every):
    files = {
        "a.csv": "Country,ISO3,Coverage 2001,Coverage 2002¦UK,GBR,90,80¦Peru,PER,70,60",
        "b.csv": "Name,Code,Year,Cases¦United Kingdom,GBR,2001,5¦Chad,TCD,2001,7",
    }
    uk, peru, chad = every(files).places
    assert uk.data == Observations([2001, 2002], [0.9, 0.8], [5, np.nan])
    assert (peru.data.coverage[0], chad.data.incidence[0]) == (0.7, 7)
    counties = (
        "state,county,year,cases¦Ohio,Lake,2001,1¦Iowa,Lake,2001,2¦Iowa,Polk,2001,3¦Iowa,Lee,2001,9"
    )
    assert [p.name for p in every(counties).places] == ["Lake (Ohio)", "Lake (Iowa)", "Polk", "Lee"]


@pytest.mark.parametrize(
    "content",
    [
        "Year,Ohio,Whole,Iowa¦2001,500,900,400¦2002,7,9,2",
        "Area,Parent area,2001,2002¦Ohio,Whole,90,91¦Whole,,80,81¦Iowa,Whole,70,71",
        "Group,Name,2001,2002¦COUNTRIES,Ohio,90,91¦WHO_REGIONS,Whole,80,81¦COUNTRIES,Iowa,70,71",
    ],
)
def test_totals_are_told_from_places(every, content):
    assert [place.name for place in every(content).places if place.is_total] == ["Whole"]


def test_too_many_places_are_refused_and_reading_can_be_cancelled(every, monkeypatch):
    monitor = Monitor(lambda step: step.fraction > 0.5 and monitor.cancel())
    with pytest.raises(Cancelled):
        every(LONG, select="MCV1", monitor=monitor)
    monkeypatch.setattr(places, "MOST_PLACES", 3)
    with pytest.raises(InputError, match="4 places"):
        every(LONG, select="MCV1")


def test_data_frames_of_any_shape():
    long = pd.DataFrame(
        {
            "area": ["A", "A", "B"],
            "year": [2001, 2002, 2001],
            "coverage": np.float32([0.91, 0.8, 0.5]),
        }
    )
    wide = long.pivot(index="area", columns="year")
    by_place = long.pivot(index="year", columns="area", values="coverage").rename_axis(None)
    dated = long.assign(year=pd.to_datetime(long["year"].astype(str))).convert_dtypes()
    for frame in (long, long.set_axis([1999, 2000, 2001]), wide, dated):
        assert read(frame, select="A") == Observations([2001, 2002], [0.91, 0.8])
    assert read(by_place, coverage="A") == Observations([2001, 2002], [0.91, 0.8])
    with pytest.raises(InputError, match="not list"):
        read([1, 2])


def test_a_frame_and_an_export_read_back_whole(tmp_path):
    data = Observations(
        [2001, 2002],
        [0.9, np.nan],
        [5, 7],
        population=[5e6, 6e6],
        births=[7e4, np.nan],
        disruptions={2002: "war"},
    )
    assert read(data.to_frame()) == data
    table = data_table(data)
    rows = [[column.title for column in table.columns], *table.rows]
    assert read(*written(tmp_path, rows)) == data


def test_population_and_births_are_scaled_or_left(tmp_path):
    text = (
        "Year,Coverage,Population (thousands),Population under 5,Live births¦2001,80,5000.5,3,600"
    )
    assert read(*written(tmp_path, text)) == Observations(
        [2001], [0.8], population=[5000500], births=[600]
    )
    with pytest.warns(UserWarning, match="No births"):
        assert (
            read(*written(tmp_path, "Year,Coverage,Births¦2001,80,x1¦2002,80,5")).coverage[0] == 0.8
        )
