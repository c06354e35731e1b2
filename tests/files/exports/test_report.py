import base64
import io
import json
import subprocess
import sys
from collections import defaultdict
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pypdf import PdfReader

import vaxgui
from vaxgui.cli import main
from vaxgui.core.common.progress import Monitor
from vaxgui.core.comparing.records import Comparison
from vaxgui.core.fitting.project_fit import current_problem, with_fit
from vaxgui.core.fitting.result import Check, FitResult
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.project_forecast import current_backtest, current_forecast
from vaxgui.core.forecasting.settings import ForecastSettings
from vaxgui.core.project import Project
from vaxgui.core.scenarios.pins import Pins
from vaxgui.core.uncertainty.profile import ProfileResult
from vaxgui.exhibits import uncertainty
from vaxgui.exhibits.catalogue import Section, catalogue, result_sections, scenario_section
from vaxgui.exhibits.data import data_table
from vaxgui.exhibits.explore import scenario_table
from vaxgui.exhibits.plot import Axis, Line, Plot
from vaxgui.exhibits.table import Column, Table
from vaxgui.files.assessing import posed
from vaxgui.files.exports import save_everything
from vaxgui.files.figures import figure_bytes
from vaxgui.files.projects import open_project
from vaxgui.files.reading.opening import new_project
from vaxgui.files.reading.record import ImportRecord
from vaxgui.files.report import methods, report_bytes
from vaxgui.files.report.blocks import Chapter, Report, Text, listing_of
from vaxgui.files.report.content import compose
from vaxgui.files.tables import save_csv, table_of
from vaxgui.locations import DATA

NAME = "<b>x</b> $a_b$ δ"


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.words, self.tags = [], defaultdict(list)
        self.feed(content.decode())

    def handle_starttag(self, tag, attributes):
        self.tags[tag].append(dict(attributes))

    def handle_data(self, data):
        self.words += data.split()


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())


@pytest.fixture(scope="module")
def sections(full_project):
    return catalogue(full_project, Monitor())


def test_the_catalogue_has_every_topic_and_each_plot_has_its_numbers(sections):
    assert [section.title for section in sections] == [
        "Behind the answers",
        *("Data", "Fit", "Comparison", "Intervals", "Profiles", "Sensitivity", "Forecast"),
        *("Backtest", "Scenario", "What-ifs", "Regimes", "Tipping points"),
    ]
    plots = [plot for section in sections for plot in section.plots]
    assert len({plot.key for plot in plots}) == len(plots)
    assert all(table_of(plot).rows for plot in plots)


def test_only_what_is_out_of_date_is_marked(full_project):
    def stale(project):
        return {section.title: section for section in result_sections(project) if section.stale}

    # Default bounds may have changed since the file was written.
    project = full_project
    for kind, request in ((Forecast, current_forecast), (Backtest, current_backtest)):
        project = project.having(replace(project.find(kind), request=request(project)))
    assert not stale(project).keys() & {"Forecast", "Backtest"}

    marked = stale(project.having(replace(project.find(ForecastSettings), horizon=4)))
    assert "Forecast" not in marked
    for exhibit in marked["Backtest"].exhibits:
        assert exhibit.title.endswith("(out of date)") and exhibit.key.endswith("-stale")
    assert len(stale(replace(project, data=None))) == 7


@pytest.mark.parametrize("suffix", [".html", ".pdf"])
def test_the_report_says_all_of_it_and_keeps_names_as_text(suffix, full_project, sections):
    # One drawing stands for all of them, which keeps this test quick.
    plots, kind = [plot for s in sections for plot in s.plots], {".html": "svg"}.get(suffix, "pdf")
    drawing = figure_bytes(plots[:1], kind)
    figures = {plot: {kind: drawing} for plot in plots}
    project = replace(full_project, data=replace(full_project.data, excluded=()))

    report = compose(project, sections)
    content = report_bytes(report, figures, suffix)
    assert {plot.key for plot in plots if plot not in report.plots} == {"answer-cases"}

    if suffix == ".html":
        page = Page(content)
        text = " ".join(page.words)
        assert not page.tags.keys() & {"b", "script", "link"}
        assert all(link["href"].startswith("#") for link in page.tags["a"])
        drawings = [base64.b64decode(image["src"].split(",")[1]) for image in page.tags["img"]]
        assert drawings == [drawing] * len(report.plots)
    else:
        text = text_of(io.BytesIO(content))
        assert text.count("Missed") >= len(report.plots)
    expected = [NAME, "=1+1", "looks like a missing report", "Seed: 7", vaxgui.__version__]
    expected += "Bootstrap intervals", "Caveats", "Proc. R. Soc. B", "dS/dt = μ(1 − εx)"
    expected += (section.findings[0][:40] for section in sections if section.findings)
    expected += (table.title for section in sections for table in section.tables)
    expected.append(f"{full_project.find(FitResult).best.scenario.value('kappa'):.4g}")
    assert [words for words in expected if words not in text] == []


def findings_of(project, sections):
    return " ".join(text.words for text in compose(project, sections).chapters[0].blocks)


def test_only_a_fit_that_passes_gives_findings_about_its_scenario(full_project):
    project = full_project.without(Pins)
    assert "Scenario." not in leads_of(replace(project, scenario=vaxgui.Scenario()))
    fit = project.find(FitResult)
    fitted = with_fit(project, replace(fit, asked=current_problem(with_fit(project, fit))))
    assert "Scenario." in leads_of(fitted)
    failing = replace(fitted.find(FitResult), checks=(Check("x", "No.", ("coverage",)),))
    assert "Scenario." not in leads_of(fitted.having(failing))


def leads_of(project):
    sections = list(scenario_section(project))
    chapters = compose(project, sections).chapters
    return [text.lead for c in chapters if c.title.startswith("Findings") for text in c.blocks]


def test_a_warning_about_years_that_were_not_fitted_is_set_aside(full_project):
    fit, sections = full_project.find(FitResult), [Section("Data", (), ("Found.",))]
    first = fit.problem.scenario.years[0]
    data = vaxgui.Observations(range(first - 3, first + 3), [0, 0, 0.5, 0.6, 0.7, 0.8])
    unfitted = Project(data=data)
    assert "warnings under: Data" in findings_of(unfitted, sections)
    assert "warnings under" not in findings_of(unfitted.having(fit), sections)
    note = compose(unfitted.having(fit), sections).chapters[1].blocks[-1]
    assert note.lead == "Outside the fitted years:" and "before the vaccine" in note.words


def test_a_wide_profile_is_determined_only_loosely(full_project):
    result = full_project.find(ProfileResult)
    name, profile = next(iter(result.profiles.items()))

    def words(low, high):
        one = replace(result, profiles={name: replace(profile, low=low, high=high)})
        assert one.profiles[name].verdict == "determined"
        table, plot = uncertainty.profile_table(one), uncertainty.profile_plot(one, name)
        return table.rows[0][-1], plot.title, uncertainty.profile_summary(one)

    assert all("only loosely" in text and "1,600-fold" in text for text in words(1.1e-4, 0.177))
    assert words(1, 9)[0] == words(-1, 50)[0] == words(0, 50)[0] == "Determined"


def test_dates_have_no_comma_and_a_heading_stays_with_what_follows():
    line = Line("", np.array([1996.0, 2008]), np.array([0, 40_000.0]), "blue")
    plot = Plot("dates", "Dates", Axis("Scare starts"), Axis("Cases"), (line,))
    figures = {plot: {"pdf": figure_bytes([plot], "pdf")}}
    ticks = text_of(io.BytesIO(figures[plot]["pdf"])).split()
    assert {"2000", "10,000"} <= set(ticks)

    def table(rows):
        return Table("rows", "Rows", (Column("Row"),), (("row",),) * rows)

    for exhibit, start in ((plot, "Figure 1."), (table(25), "Table 3.")):
        sections = [Section("Filler", (table(15), table(15))), Section("Topic", (exhibit,))]
        pages = PdfReader(
            io.BytesIO(report_bytes(compose(Project(), sections), figures, ".pdf"))
        ).pages
        texts = (page.extract_text() for page in pages)
        assert start in next(text for text in texts if "Topic" in text)


def test_a_point_that_runs_over_a_page_has_one_bullet():
    point = Text("many words " * 600, "bullet")
    report = Report("Title", "", "", (Chapter("Points", (point,)),))
    pdf = io.BytesIO(report_bytes(report, {}, ".pdf"))
    assert len(PdfReader(pdf).pages) > 1
    assert text_of(pdf).count("•") == 1


def words_of(texts):
    return " ".join(text.words for text in texts)


def test_the_methods_claim_only_what_was_done(full_project):
    bare = Project(data=full_project.data)
    assert "integrated" not in words_of(methods.methods(bare, False))
    tested = bare.having(full_project.find(Backtest))
    assert "integrated" in words_of(methods.methods(tested, False))
    assert "well-mixed" in words_of(methods.caveats(tested, False))
    for with_no_scare in (False, True):
        done = replace(full_project.find(Comparison), study="chosen", with_no_scare=with_no_scare)
        assert ("No scare" in words_of(methods.methods(bare.having(done), False))) == with_no_scare


def test_a_models_premise_is_not_stated_as_a_fact(full_project):
    (finding,) = next(result_sections(full_project)).findings
    assert "In it, parents weigh" in finding


def test_the_scenarios_table_does_not_round_a_date_into_the_next_year():
    table = scenario_table(vaxgui.Scenario(parameters={"scare_start": 2007.76}))
    assert ("Scare starts", "scare_start", "2007.76", "year") in listing_of(table, 1, 99).rows


def test_the_briefs_method_says_if_its_model_is_not_used(uk):
    project = posed(new_project(uk, ImportRecord()), None, None, None, None, None, 0)
    project = with_fit(project, Solver("quick").solve(current_problem(project)))
    for fails in ((), ("coverage",)):
        fit = replace(project.find(FitResult), checks=(Check("x", "No.", fails),))
        *_, model = methods.of_answers(project.having(fit))
        assert model.lead == "Model." and ("is not used" in model.words) == bool(fails)


def test_an_export_says_that_the_default_scenario_is_no_finding(uk, tmp_path):
    written, (warning,) = save_everything(Project(data=uk), tmp_path, Monitor())
    assert tmp_path / "tables" / "tipping-points.csv" in written
    assert warning.startswith("Scenario, Regimes and Tipping points: Not a finding")


def test_a_wide_or_wordy_table_stays_on_the_page(full_project):
    columns = tuple(Column(f"Column{index}") for index in range(30))
    rows = (("W" * 5000, *range(1001, 1030)), ("many words " * 500, *range(2001, 2030)))
    section = Section("Wide", (Table("wide", "Wide", columns, rows),))
    project = replace(full_project, name="N" * 3000, description="words\n" * 200)

    pages = PdfReader(io.BytesIO(report_bytes(compose(project, [section]), {}, ".pdf"))).pages

    lefts = {}
    for page in pages:
        page.extract_text(
            visitor_text=lambda t, cm, tm, *_: lefts.update({t.strip(): cm[4] + tm[4]})
        )
    assert all(50 < lefts[str(number)] < 540 for number in (*range(1001, 1030), 2029))


@pytest.mark.parametrize("decimal_comma", [False, True])
def test_an_exported_data_table_imports_unchanged(decimal_comma, uk, tmp_path):
    awkward = vaxgui.Observations(
        [2000, 2001, 2002, 2004], [0.1 + 0.2, np.nan, 1.04, 0.912], [1.234, 12.345, np.nan, 1e-7]
    )
    for data in (uk, awkward):
        save_csv(data_table(data), tmp_path / "data.csv", decimal_comma=decimal_comma)
        assert vaxgui.read(tmp_path / "data.csv") == data
    left_out = [("coverage", 2001), ("incidence", 2001), ("incidence", 2002)]
    edited = vaxgui.Observations(
        range(2000, 2005),
        [np.nan, 1.2, 1.6, 0.9, np.nan],
        [np.nan, 5, 0, 7, np.nan],
        excluded=left_out,
    )
    save_csv(data_table(edited), tmp_path / "data.csv", decimal_comma=decimal_comma)
    with pytest.warns(UserWarning, match="2001–2002 are marked"):
        assert vaxgui.read(tmp_path / "data.csv") == edited


WITHOUT_QT = """
import sys
sys.modules["PySide6"] = None
from vaxgui.cli import main
sys.exit(main())
"""


def test_fit_save_and_export_need_no_display(tmp_path, capsys):
    saved, folder = tmp_path / "fit.vaxproj", tmp_path / "new" / "folder"
    options = [
        "--model",
        "observed-risk",
        "--effort",
        "quick",
        "--years",
        "1970:1985",
        "--seed",
        "3",
    ]
    (tmp_path / "uk.csv").write_bytes((DATA / "uk_pertussis.csv").read_bytes())
    options += "--incidence", ""
    assert main(["fit", str(tmp_path / "uk.csv"), *options, "--save", str(saved)]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert dict(open_project(saved).scenario.parameters) == printed["parameters"]
    (tmp_path / "uk.csv").unlink()

    command = [sys.executable, "-c", WITHOUT_QT, "export", saved, folder]
    run = subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, check=True)

    listed = {Path(line) for line in run.stdout.decode().splitlines()}
    assert listed == {path for path in folder.rglob("*") if path.is_file()}
    names = [f"figures/fit-coverage.{kind}" for kind in ("png", "svg", "pdf", "csv")]
    names += "tables/estimates.csv", "report.html", "scenario.xml", "scenario.py"
    assert {folder / name for name in names} <= listed
    book = openpyxl.load_workbook(folder / "tables.xlsx")
    assert book["optima"]["B2"].value == printed["objective"]
    report = text_of(folder / "report.pdf")
    assert "Seed: 3" in report and "no intervals" in report and "out of date" not in report


def test_export_refuses_a_missing_project_and_a_blocked_folder(version_1, tmp_path, capsys):
    assert main(["export", str(tmp_path / "none.vaxproj"), str(tmp_path)]) == 2
    assert "no such file" in capsys.readouterr().err
    (tmp_path / "taken").touch()
    assert main(["export", str(version_1), str(tmp_path / "taken")]) == 2
    assert "in the way" in capsys.readouterr().err
