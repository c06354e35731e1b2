"""The kinds of file that are easily misread, and the remedies that messages propose."""

import csv
import json
import re
import shlex
from pathlib import Path

import pytest

from tests.files.reading.made_files import written
from vaxgui.cli import main

AWKWARD = Path(__file__).with_name("awkward")
EXPECTED = json.loads((AWKWARD / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture
def run(capsys):
    """The rows by year, or None if the files are refused; and what was said."""

    def run(*words):
        status = main(["read", *map(str, words)])
        out, said = capsys.readouterr()
        rows = {
            int(year): tuple(round(float(cell), 9) if cell else None for cell in cells)
            for year, *cells in list(csv.reader(out.splitlines()))[1:]
        }
        return None if status else rows, said

    return run


@pytest.fixture
def follow(run):
    """Does as each refusal says, until the files are read."""

    def follow(*words):
        for _ in range(3):
            rows, said = run(*words)
            if rows or not (remedy := re.search(r"Settle it with (.*)\.$", said)):
                break
            words = *words, *shlex.split(remedy[1])
        assert rows, said
        return rows

    return follow


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["files"][0])
def test_awkward_files(run, follow, case):
    words = [*(AWKWARD / name for name in case["files"]), *case["args"]]
    rows, said = run(*words)
    assert (rows is None) == ("refused" in case), said
    assert case.get("refused", case.get("warned", "")) in said.replace(case["files"][0], "")
    assert case.get("not_said", "\0") not in said
    for at, kind in enumerate(("coverage", "incidence")):
        assert kind not in case or rows[case["year"]][at] == case[kind]
    if "Settle it" in said:
        follow(*words)


def parts(year, values):
    return "¦".join(f"{year},{number},{value}" for number, value in enumerate(values, 1))


def districts(share):
    return f"District,Coverage (%)¦Norland,{share}¦Sudmark,84"


COVERAGE = {2019: (0.91, None), 2020: (0.8, None)}
CASES = {2019: (None, 44), 2020: (None, 14)}
BOTH = {2019: (0.91, 44), 2020: (0.8, 14)}
YEARLY = "Year,Coverage¦2019,91¦2020,80"
RISING = [1, 3, 3, 8, 12, 11, 20, 25, 31, 40, 41, 44]
COVER = (
    "Table 8: Immunisations at 24 months by local authority, {}¦Source: made up¦"
    "Code,Local Authority,Number of children reaching 24 months,Coverage at 24 months DTaP (%),"
    "Coverage at 2 years MMR1 (%)¦E92000001,Norland,600000,92.1,{}¦E09000001,City,[z],[z],[z]"
)

# The files, the arguments, the result, and what a note must say.
READ = {
    "a running total with no such name": (
        f"year,week,cases¦{parts(2019, RISING)}¦{parts(2020, [0, 2, 5, 9, 9, 14])}",
        "",
        CASES,
        "revision",
    ),
    "a running total in the title": (
        "Cumulative cases¦Year,Jan,Feb¦2019,1,44¦2020,2,14",
        "",
        CASES,
        "running",
    ),
    "a running total that goes on": (
        f"year,quarter,cum cases¦{parts(2019, [9, 20, 30, 44])}¦{parts(2020, [45, 50, 49, 58])}",
        "",
        CASES,
        "across",
    ),
    "a revised total of years": (
        "year,cumulative cases¦2018,5000¦2019,5050¦2020,5044¦2021,5100",
        "",
        {2019: (None, 44), 2020: (None, 0), 2021: (None, 56)},
        "2018 includes earlier",
    ),
    "cumulative within each year": (
        "year,cumulative cases¦2019,44¦2020,14",
        "",
        CASES,
        "but falls",
    ),
    "new cases beside their total": (
        "year,cumulative cases,cases¦2019,44,44¦2020,58,14",
        "",
        CASES,
        "",
    ),
    "running coverage": (
        "Year,Month,Cumulative coverage¦2019,1,8¦2019,12,91¦2020,1,7¦2020,12,80",
        "",
        COVERAGE,
        "last value",
    ),
    "week 53 opens a running total": (
        "Year,Week,Cases YTD¦2020,52,40¦2020,53,41¦2021,53,1¦2021,1,2¦2021,2,5",
        "",
        {2020: (None, 41), 2021: (None, 5)},
        "week 53",
    ),
    "a total on each row": (
        f"year,month,cases¦{parts(2019, [44] * 12)}¦{parts(2020, [14] * 12)}",
        "",
        CASES,
        "counts once",
    ),
    "counts as rows": (
        "x,2019,2020¦Children eligible,1000,2000¦Children vaccinated,910,1600",
        "",
        COVERAGE,
        "worked out",
    ),
    "counts under years": (
        ",2019,,2020,¦Area,Eligible,Vaccinated,Eligible,Vaccinated¦A,100,91,50,40¦B,9,8,9,8",
        "--select A",
        COVERAGE,
        "worked out",
    ),
    "counts on two sheets": (
        {"Doses": "Area,2019,2020¦A,910,800", "Target": "Area,2019,2020¦A,1000,1000"},
        "",
        COVERAGE,
        "“Doses” over “Target”",
    ),
    "counts with a thousands point": (
        "Año;Población objetivo;Dosis¦2019;2.000;1.820¦2020;2.000;1.600",
        "",
        COVERAGE,
        "worked out",
    ),
    "counts with exponents": (
        "Year,Eligible,Vaccinated¦2019,1.000E+03,910¦2020,1.000E+03,800",
        "",
        COVERAGE,
        "worked out",
    ),
    "quarters weighted by size": (
        f"year,quarter,Denominator,Numerator¦{parts(2020, ['10,9', '30,21', '10,9', '10,9'])}",
        "",
        {2020: (0.8, None)},
        "worked out",
    ),
    "a year's target on each month": (
        f"year,month,doses,target¦{parts(2020, ['80,1200'] * 12)}",
        "",
        {2020: (0.8, None)},
        "counts once",
    ),
    "counts of one vaccine in a long table": (
        "Year,Vaccine,Indicator,Value¦2020,MMR,Eligible,1000¦2020,MMR,Vaccinated,800",
        "",
        {2020: (0.8, None)},
        "worked out",
    ),
    "percentages beside a few births": (
        "Year,Births,MMR¦2019,120,91¦2020,110,80",
        "",
        COVERAGE,
        "",
    ),
    "percentages beside births": ("Year,Births,MMR¦2019,6400,91¦2020,6500,80", "", COVERAGE, ""),
    "percentages beside counts": (
        "Year,Eligible,Vaccinated,%¦2019,64,58,91¦2020,65,52,80",
        "",
        COVERAGE,
        "",
    ),
    "counts beside cases": (
        "Year,Vaccinated,Cases¦2019,5830,44¦2020,5910,14",
        "",
        CASES,
        "No coverage",
    ),
    "a sheet a year and a series": (
        {
            "MMR 2019-20": districts(91),
            "MMR 2020-21": districts(80),
            "Notes": "Made in 2022",
            "Cases 2019": "Area,Cases¦Norland,44",
            "Cases 2020": "Area,Cases¦NORLAND,14",
        },
        "--select Norland",
        BOTH,
        "put together",
    ),
    "years in titles, and columns moved": (
        {
            "Table 1": "Coverage in 2019¦Published 2021¦¦" + districts(91),
            "Table 2": "Coverage in 2020¦Coverage (%),Area¦80,Norland",
        },
        "--select Norland",
        COVERAGE,
        "title",
    ),
    "a workbook a year": (
        {
            "first.ods": {"T8": COVER.format("2019 to 2020", 91)},
            "second.ods": {"T8": COVER.format("2020 to 2021", 80)},
        },
        "--select Norland --coverage MMR1",
        COVERAGE,
        "put together",
    ),
    "a file a year": (
        {"c_2019.csv": districts(91), "c_2020.csv": districts(80)},
        "--select Norland",
        COVERAGE,
        "file's name",
    ),
    "a block a year": (
        "District,Coverage¦2019¦A,91¦B,92¦2020¦A,80¦B,82",
        "--select A",
        COVERAGE,
        "headings",
    ),
    "dated sheets that continue": (
        {"2019": "Date,Cases¦2019-01-01,40¦2019-02-01,4", "2020": "Date,Cases¦2020-01-01,14"},
        "",
        CASES,
        "",
    ),
    "counts that look like years": (
        {
            "2019": "Area,Eligible,Vaccinated¦A,2000,1820",
            "2020": "Area,Eligible,Vaccinated¦A,2000,1600",
        },
        "",
        COVERAGE,
        "put together",
    ),
    "weeks of an unfinished year": (
        "Weekly cases 2020¦Area,1,2,3,4,5¦A,1,4,2,4,3",
        "",
        {2020: (None, 14)},
        "5 of 52",
    ),
    "tables side by side": (
        "Year,Coverage,,Year,Cases¦2019,91,,2020,14¦2020,80,,2019,44",
        "",
        BOTH,
        "",
    ),
    "places in another order": (
        "Coverage,,,,Cases,,¦Area,2019,2020,,Area,2019,2020¦A,91,80,,B,5,6¦B,70,71,,A,44,14",
        "--select A",
        BOTH,
        "",
    ),
    "a wide table over a long one": (
        "MMR coverage¦Area,2019,2020¦A,91,80¦¦Cases¦Period,Count¦2019,44¦2020,14",
        "",
        BOTH,
        "",
    ),
    "a table that goes on below": (
        "Cases,2017,2018¦A,1,2¦Cases,2019,2020¦A,44,14",
        "",
        {2017: (None, 1), 2018: (None, 2)} | CASES,
        "",
    ),
    "unrelated sheets": (
        {
            "Data": YEARLY,
            "Budget": "Year,Staff,Cost¦2019,3,x2",
            "Codes": "Code,Name¦1,A",
            "Regions": "In 2020¦Region,Coverage¦N,80",
            "Lab": "Year,Cases tested,Cases confirmed¦2019,3,2",
        },
        "",
        COVERAGE,
        "“Lab”",
    ),
    "years shown as dates": (
        "area,27/06/1905,28/06/1905¦A,91,80",
        "--kind coverage",
        {2005: (0.91, None), 2006: (0.8, None)},
        "dates",
    ),
    "weeks of 1905": (
        "date,cases¦1905-01-07,9¦1905-01-14,9¦1905-01-21,8",
        "",
        {1905: (None, 26)},
        "3 of 52",
    ),
    "a label in two cases": (
        "disease,2019,2020¦Measles,44,¦MEASLES,,14¦Mumps,1,1",
        "--select Measles",
        CASES,
        "count as one",
    ),
    "two labels that differ by case": (
        "code,year,cases¦a,2019,44¦A,2019,1¦a,2020,14",
        "--select a",
        CASES,
        "",
    ),
    "a place inside another's name": (
        "Year,Saxony cases,Lower Saxony cases¦2019,44,1¦2020,14,2",
        "--select Saxony",
        CASES,
        "",
    ),
    "bounds": (
        "Year,Coverage lower,Coverage,Coverage upper¦2019,89,91,92¦2020,79,80,81",
        "",
        COVERAGE,
        "",
    ),
    "MMR and Myanmar": (
        "Country,Code,Vaccine,2019,2020¦Myanmar,MMR,MMR,5,6¦Myanmar,MMR,DTP,7,8¦Chad,TCD,MMR,91,80",
        "--select MMR --select Chad",
        COVERAGE,
        "",
    ),
    "the vaccine's disease": (
        {
            "a.csv": "Vaccine,2019,2020¦DTP3,91,80¦MCV1,5,6",
            "b.csv": "Disease,2019,2020¦Measles,1,2¦Pertussis,44,14",
        },
        "--select DTP3",
        BOTH,
        "against pertussis",
    ),
    "the disease's sheet": (
        {"MMR": YEARLY, "Mumps": "Year,Cases¦2019,1", "Measles": "Year,Cases¦2019,44¦2020,14"},
        "",
        BOTH,
        "against measles",
    ),
    "the vaccinated among the cases": (
        "Year,Cases,Vaccinated,Unvaccinated,Unknown¦2019,44,4,38,2¦2020,14,2,11,1",
        "",
        CASES,
        "No coverage",
    ),
    "whole numbers with no unit": (
        "Year,Vaccinated¦2019,58¦2020,61¦2021,49",
        "",
        {2019: (0.58, None), 2020: (0.61, None), 2021: (0.49, None)},
        "no unit",
    ),
    "a lone bound": (
        "Year,Lake Superior cases,Lower cases¦2019,27,28¦2020,36,37",
        "",
        {2019: (None, 27), 2020: (None, 36)},
        "“Lower cases”",
    ),
    "a total of twelve months": (
        "Year,Quarter,Cases in the last 12 months¦2019,3,50¦2019,4,44¦2020,3,30¦2020,4,14",
        "",
        CASES,
        "twelve months",
    ),
    "a running total in a footnote": (
        "Year,Quarter,Cases¦2019,3,9¦2019,4,44¦2020,3,2¦2020,4,14¦¦Figures are cumulative.",
        "",
        CASES,
        "running",
    ),
    "zeros in the weeks to come": (
        "Año,Semana,Casos acumulados¦2019,2,25¦2019,3,44¦2019,4,0¦2020,3,9¦2020,4,14",
        "",
        CASES,
        "count as gaps",
    ),
    "a running total out of order": (
        "Year,Month,Cumulative cases¦2019,12,44¦2019,1,3¦2019,2,9",
        "",
        {2019: (None, 44)},
        "",
    ),
    "running doses and a yearly target": (
        "Year,Month,Doses (cumulative),Target¦2019,1,450,1000¦2019,2,910,1000",
        "",
        {2019: (0.91, None)},
        "counts once",
    ),
    "years shown as short dates": ("Year,Cases¦11-Jul-05,44¦12-Jul-05,14", "", CASES, "dates"),
    "days of July 2005": (
        "date,cases¦2005-07-17,1¦2005-07-18,1¦2005-07-19,4",
        "",
        {2005: (None, 6)},
        "",
    ),
    "a folder a year": (
        {"a.zip": {"2019/measles": "Area,Cases¦A,44¦B,3", "2020/measles": "Area,Cases¦A,14¦B,3"}},
        "--select A",
        CASES,
        "put together",
    ),
    "an age group as the eligible": (
        "Year;Población menor de 1 año;Terceras dosis aplicadas¦2019;2000;1820¦2020;1500;1200",
        "",
        COVERAGE,
        "worked out",
    ),
    "those due to be vaccinated": (
        "Year;Children due to be vaccinated;Children vaccinated¦2019;2000;1820¦2020;1500;1200",
        "",
        COVERAGE,
        "worked out",
    ),
    "the two counts of coverage": (
        "Year;Coverage denominator;Coverage numerator¦2019;2000;1820¦2020;1500;1200",
        "",
        COVERAGE,
        "worked out",
    ),
    "the eligible of each vaccine": (
        "Year,DTP eligible,MMR eligible,MMR doses¦2019,1100,1000,910¦2020,1100,1000,800",
        "",
        COVERAGE,
        "“MMR eligible”",
    ),
    "counts in thousands": (
        "Year,Eligible (thousands),Vaccinated (thousands)¦2019,20.0,18.2¦2020,15.5,12.4",
        "",
        COVERAGE,
        "worked out",
    ),
    "a column a dose": (
        "Year,Eligible,Dose 1,Dose 2¦2019,1000,910,700¦2020,1000,800,700",
        '--vaccinated "Dose 1"',
        COVERAGE,
        "worked out",
    ),
    "uptake as a count": (
        "Year,Birth cohort size,Uptake¦2019,1000,910¦2020,1000,800",
        "",
        COVERAGE,
        "worked out",
    ),
    "coverage as a count and a share": (
        "Year,Coverage (n),Coverage (%)¦2019,58,91¦2020,61,80",
        "",
        COVERAGE,
        "",
    ),
    "a target beside coverage": (
        "Year,Target coverage,Vaccinated¦2019,95,91¦2020,95,80",
        "",
        COVERAGE,
        "",
    ),
    "short names of school years": (
        {
            "1920": "Coverage 2019-20¦Area,Coverage¦A,91¦B,70",
            "2021": "Coverage 2020-21¦Area,Coverage¦A,80¦B,70",
        },
        "--select A",
        COVERAGE,
        "title",
    ),
    "an era in the title": (
        "令和元年度 麻しん接種率¦都道府県,接種率¦北海道,91¦青森県,92",
        "--select 北海道",
        {2019: (0.91, None)},
        "title",
    ),
    "two dates in the title": (
        "Measles cases, 01/01/2019 - 31/12/2019¦Area,Cases¦A,44¦B,2",
        "--select A",
        {2019: (None, 44)},
        "title",
    ),
    "a file a quarter": (
        {
            "m_2019_q1.csv": "Area,Cases¦A,40¦B,1",
            "m_2019_q2.csv": "Area,Cases¦A,4¦B,1",
            "m_2020_q1.csv": "Area,Cases¦A,14¦B,1",
        },
        "--select A",
        CASES,
        "quarters",
    ),
    "a month in the title": (
        "Measles cases March 2019 bulletin¦Area,Cases¦A,44¦B,1",
        "--select A",
        {2019: (None, 44)},
        "March 2019",
    ),
    "an undated table below": (
        "Year,Cases¦2019,44¦2020,14¦¦Age group,Cases¦0-4,30¦5-9,28",
        "",
        CASES,
        "",
    ),
    "an undated table beside": (
        "Year,Coverage,,Region,Cases¦2019,91,,North,30¦2020,80,,South,28",
        "",
        COVERAGE,
        "",
    ),
    "a zero that is flagged": (
        "Year,Cases,Flag¦2018,0,suppressed¦2019,44,¦2020,14,",
        "",
        CASES,
        "suppressed",
    ),
    "a list of contents": (
        {
            "Contents": "Table,Title,Year¦1,Coverage by area,2019¦2,Cases,2020",
            "T1": "Year,Coverage¦2019,91¦2020,80",
        },
        "",
        COVERAGE,
        "",
    ),
    "a sheet of prices": (
        {
            "Data": "Year,Cases¦2019,44¦2020,14",
            "Vaccine prices": "Year,MMR price¦2019,8.5¦2020,9.1",
        },
        "",
        CASES,
        "",
    ),
    "a sheet of other percentages": (
        {"Cases": "Year,Measles¦2019,44¦2020,14", "Attendance": "Year,Percent¦2019,95¦2020,94"},
        "",
        CASES,
        "not read",
    ),
    "a year's sheet among dated ones": (
        {"2019": districts(91), "2020": "Year,District,Coverage (%)¦2020,Norland,80"},
        "--select Norland",
        COVERAGE,
        "sheet's name",
    ),
    "a place that only one year's sheet has": (
        {"Overview": "Year,Cases¦2019,44", "Areas": "In 2019¦" + districts(91)},
        "--select Norland",
        {2019: (0.91, 44)},
        "names no place",
    ),
    "one year's sheet that is left": (
        {"Data": YEARLY, "Areas": "In 2019¦" + districts(70)},
        "",
        COVERAGE,
        "2019 alone",
    ),
    "a small total on each row": (
        f"year,month,annual cases¦{parts(2019, [3] * 12)}¦{parts(2020, [4] * 12)}",
        "",
        {2019: (None, 3), 2020: (None, 4)},
        "counts once",
    ),
    "places as columns": (
        "Year,Chad cases,Peru cases¦2019,44,1¦2020,14,2",
        "--select Place=Chad",
        CASES,
        "",
    ),
    "a sheet that revises the year before": (
        {"2019": "Area,Cases 2019,Cases 2018¦A,40,7", "2020": "Area,Cases 2020,Cases 2019¦A,14,44"},
        "",
        {2018: (None, 7)} | CASES,
        "from 40 to 44",
    ),
}


@pytest.mark.parametrize("name", READ)
def test_the_right_values_are_read(run, tmp_path, name):
    content, words, expected, note = READ[name]
    rows, said = run(*written(tmp_path, content), *shlex.split(words))
    assert rows == expected, said
    assert note in said


@pytest.mark.parametrize(
    "cell",
    [
        "1 to 4",
        "1–4 cases",
        "< 5",
        "less than 5",
        "5 or fewer",
        "[c]",
        "*",
        "n.p.",
        "Withheld for privacy",
        *("n<5", "1–<5", "< 5 Fälle", "weniger als 5", "entre 1 y 4", "5未満", "(D)"),
    ],
)
def test_a_suppressed_value_is_a_gap_with_a_note(run, tmp_path, cell):
    rows, said = run(*written(tmp_path, f"year,cases¦2015,120¦2016,{cell}¦2017,64"))
    assert rows[2016] == (None, None)
    assert f"note: a.csv: In the incidence, “{cell}”" in said


@pytest.mark.parametrize(
    ("content", "words", "expected"),
    [
        ('Area,2019,2020¦$5 "Town",44,14¦Zed,900,9', "", CASES),
        ("Area,Parent,2019,2020¦A,,44,14¦B,A,900,9", "", CASES),
        ("Area,2019,2020¦A,,¦B,44,14¦C,900,9", "", CASES),
        ("year,mcv1,mcv2¦2019,91,70¦2020,80,70", "", COVERAGE),
        ("year,value¦2019,44¦2020,14", "", CASES),
        ("year,A town,B town¦2019,44,1¦2020,14,2", "", CASES),
        ("year,cases¦2019,44¦2020,14¦2021,-99", "", CASES),
        ("year,cases¦2019,44¦2020,14¦2021,ask Bob", "", CASES),
        ("Year,Children vaccinated¦2019,91¦2020,80", "", COVERAGE),
        ("Year,Eligible,Protected¦2019,1000,910¦2020,1000,800", "", COVERAGE),
        ("year,month,cases 2018,cases¦2019,1,7,40¦2019,2,9,4", "", {2019: (None, 44)}),
        ("Year,MMR¦2019,12¦2020,7", "", {2019: (0.12, None), 2020: (0.07, None)}),
        ("Area,Cases¦A,44¦¦Data for 2019", "", {2019: (None, 44)}),
        ("Year,Listed,Vaccinated¦2019,1000,910¦2020,1000,800", "", COVERAGE),
        ("Year,Target,MMR doses,DTP doses¦2019,1000,910,900¦2020,1000,800,900", "", COVERAGE),
        ("Year,Eligible A,Eligible B,Doses¦2019,1000,990,910¦2020,1000,990,800", "", COVERAGE),
        ("Year;Coverage¦2019;91,0¦2020;80", "--decimal point", COVERAGE),
        (YEARLY, "--coverage-unit fraction", COVERAGE),
        (YEARLY, "--year-column when", COVERAGE),
        (YEARLY, "--encoding utf-32", COVERAGE),
        ({"Data": YEARLY}, "--sheet Other", COVERAGE),
        ({"Chad": YEARLY, "Peru": "Year,Coverage¦2019,5"}, "", COVERAGE),
        (
            {"BCG": YEARLY, "IPV": "Year,Coverage¦2019,5", "Cases": "Year,Cases¦2019,44¦2020,14"},
            "",
            BOTH,
        ),
        (f"MMR¦{YEARLY}¦¦DTP¦Year,Coverage (%)¦2019,70", "", COVERAGE),
        ("2015 and 2020¦Area,Coverage¦A,80", "", {2020: (0.8, None)}),
        (
            f"year,week,cumulative cases¦{parts(2019, [9, 1, 9, 1, 9, 1, 13, 1])}",
            "",
            {2019: (None, 44)},
        ),
        (f"year,week,cases¦{parts(2019, range(25, 45))}", "", {2019: (None, 44)}),
    ],
)
def test_a_refusal_names_a_remedy_that_works(run, follow, tmp_path, content, words, expected):
    words = *written(tmp_path, content), *shlex.split(words)
    assert run(*words)[0] is None
    assert follow(*words) == expected


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (("910/1000", "800/1000"), "Nor is any other cell"),
        (("1900-02-13", "14"), "format it as a number"),
        (("=B2+C2", "=SUM(B3:C3)"), "never computed"),
    ],
)
def test_no_option_is_proposed_where_none_would_help(run, tmp_path, cells, cause):
    rows, said = run(*written(tmp_path, "year,cases¦2019,{}¦2020,{}".format(*cells)))
    assert rows is None and cause in said and "Settle" not in said


@pytest.mark.parametrize(
    ("content", "words", "year", "before", "after"),
    [
        ("year,cases¦2019,3¦2020,¦2021,1", "", 2020, (None, None), (None, 0)),
        ("Cases,2019,2020¦A,,¦B,1,2", "--select A", 2020, None, (None, 0)),
        ("year,cases¦2019,3¦2020,9999¦2021,1", "", 2020, (None, 9999), (None, None)),
        ("year,cumulative cases¦2019,3¦2020,5", "", 2020, (None, 2), (None, 5)),
        (f"year,quarter,cases¦{parts(2020, [7] * 4)}", "", 2020, (None, 28), (None, 7)),
        ("Year,Eligible,Vaccinated¦2020,50,40", "", 2020, (0.8, None), (0.4, None)),
        (
            "year,MMR,DTP3,Measles cases,Pertussis cases¦2020,91,80,5,7",
            "--coverage DTP3",
            2020,
            (0.8, None),
            (0.8, 7),
        ),
        ("area,year,cases¦Kent,2019,5¦Kent*,2020,6", "--select Kent", 2020, None, (None, 6)),
    ],
)
def test_a_note_names_the_option_for_the_other_reading(
    run, tmp_path, content, words, year, before, after
):
    words = *written(tmp_path, content), *shlex.split(words)
    rows, said = run(*words)
    assert (rows or {}).get(year) == before
    assert run(*words, *shlex.split(re.search(r", use (--.*)\.", said)[1]))[0][year] == after
