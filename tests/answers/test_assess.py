import json
from dataclasses import replace

import pandas as pd
import pytest
from pypdf import PdfReader

import vaxgui
from tests.answers.agreement import SCARE, check_agreement, write_table
from tests.places.made_up import write_districts
from vaxgui.cli import main
from vaxgui.core.answers.appraisal import appraise
from vaxgui.core.answers.explaining import lacks_explanation
from vaxgui.core.common.progress import Monitor
from vaxgui.core.places.screening import begin_screening, screen_places
from vaxgui.core.project import Project
from vaxgui.core.uncertainty.bootstrap import BootstrapResult
from vaxgui.core.uncertainty.quoted import QuotedFigure
from vaxgui.core.uncertainty.summaries import Interval
from vaxgui.exhibits.catalogue import opening_sections, result_sections, scenario_section
from vaxgui.files.assessing import assess
from vaxgui.files.exports import save_report
from vaxgui.files.projects import open_project
from vaxgui.files.reading.choices import Choices
from vaxgui.files.reading.opening import project_of_places
from vaxgui.files.reading.places import read_places
from vaxgui.files.reading.record import ImportRecord
from vaxgui.files.report import report_bytes
from vaxgui.files.report.content import compose

FIGURES = {"missed_children", "excess_cases", "recovery_year", "tipping_coverage"}


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_from_a_file_to_json_a_project_and_a_brief(tmp_path, capsys):
    table, saved, brief = (tmp_path / name for name in ("Northland.csv", "p.vaxproj", "b.pdf"))
    options = "--preset", "measles", "--births", "10000", "--save", saved, "--report", brief
    assert main(["assess", *map(str, (write_table(table), *options))]) == 0
    printed = json.loads(capsys.readouterr().out)

    fall = {"start": 2007, "before": 0.92, "lowest": 0.77, "lowest_year": 2011, "back": None}
    assert printed["falls"] == [fall]
    forecast = vaxgui.forecast(vaxgui.read(table), "auto", cutoff=2015, until=2020)
    assert [row["year"] for row in printed["outlook"]] == list(forecast.years)
    assert [row["coverage_low"] for row in printed["outlook"]] == list(forecast.coverage.low)
    assert printed["outlook"][0]["incidence"] is None
    missed = printed["figures"]["missed_children"]["estimate"]
    assert missed == pytest.approx(100 * sum(92 - percent for percent in SCARE[7:]))
    assert printed["figures"].keys() == FIGURES
    assert printed["withheld"].keys() == {k for k, ends in printed["figures"].items() if not ends}
    assert 2005 < printed["fit"]["parameters"]["scare_start"] < 2009

    project = open_project(saved)
    assert not lacks_explanation(project)
    assert list(check_agreement(appraise(project)).findings) == printed["findings"]
    refits, level = project.find(BootstrapResult), Interval(0.7, 0.66, 0.73)
    figures = {**refits.figures, "tipping_coverage": QuotedFigure("Tipping", level, "")}
    tipping = check_agreement(appraise(project.having(replace(refits, figures=figures))))
    assert "tipping point at 70" in tipping.findings[-1] and "73" in tipping.findings[-1]
    front, *others = pages_of(brief)
    assert front.startswith("Northland") and len(others) <= 3
    assert [s for s in (*printed["findings"], printed["warnings"][0]) if s[:-1] not in front] == []


def test_a_steady_data_frame_has_no_fall_no_fit_and_no_figures():
    frame = pd.DataFrame({"year": range(2000, 2012), "coverage": [96, 97, 96] * 4})
    result = assess(frame, years=(2000, 2009), births=5000)
    assert (result.status, result.falls, result.fit) == ("steady", (), None)
    assert not any(result.figures.values()) and result.withheld.keys() == FIGURES
    assert list(result.to_frame().year) == [2010, 2011, 2012, 2013, 2014]
    assert assess(vaxgui.read(frame), years=(2000, 2009), births=5000).findings == result.findings


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--births", "-5"], "Births"),
        (["--population", "0"], "opulation"),
        (["--target", "95"], "fraction of 1"),
        (["--years", "1950:1960"], "no row in 1950–1960"),
        (["--report", "brief.docx"], "ends in .html or .pdf"),
    ],
)
def test_bad_options_are_refused_before_any_work(options, message, tmp_path, capsys):
    assert main(["assess", str(write_table(tmp_path / "t.csv")), *options]) == 2
    printed = capsys.readouterr()
    assert message in printed.err and not printed.out


def test_a_saved_forecast_reports_no_scenario_and_no_population(tmp_path):
    saved, years = tmp_path / "f.vaxproj", ["--cutoff", "2015", "--until", "2020"]
    table = str(write_table(tmp_path / "t.csv"))
    assert main(["forecast", table, "--model", "auto", *years, "--save", str(saved)]) == 0
    project = open_project(saved)
    sections = [*opening_sections(project), *result_sections(project), *scenario_section(project)]
    report = compose(project, sections)
    page = report_bytes(report, {plot: {"svg": b""} for plot in report.plots}, ".html").decode()
    assert "Coverage fell from 92% to 77% by 2011" in page
    assert "1974" not in page and "million" not in page


def test_a_brief_of_many_places_is_about_them(tmp_path):
    places = read_places([write_districts(tmp_path)], Choices(), Monitor())
    project = project_of_places(places)
    save_report(project, tmp_path / "b.pdf", Monitor())
    assert "not been screened" in pages_of(tmp_path / "b.pdf")[0]
    screening = screen_places(places, begin_screening(places, [0.95]), Monitor())
    save_report(project.having(screening), tmp_path / "b.pdf", Monitor())
    pages = pages_of(tmp_path / "b.pdf")
    assert len(pages) <= 4 and "is not back in" in pages[0] and "1974" not in " ".join(pages)


def test_a_brief_keeps_to_its_pages_whatever_the_project_holds(tmp_path):
    percents = [95, 95, 95, 95, 70, 95, 95, 95, 95, 60, 62, 64, 95] * 7 + [95, 95, 60]
    data = vaxgui.Observations(
        range(1930, 2024), [p / 100 for p in percents], [50, 60, 0, 70] * 23 + [5, 5]
    )
    wordy = ImportRecord(notes=("A long note. " * 200,) * 40)
    project = Project("Wide Name " * 90, "Words. " * 900, data=data)
    save_report(project.having(wordy), tmp_path / "b.pdf", Monitor())
    pages = pages_of(tmp_path / "b.pdf")
    assert len(pages) <= 4 and "fell 15 times" in pages[0] and "Bear in mind" in pages[0]
