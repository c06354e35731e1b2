"""Small made-up files in the layouts of many publishers."""

import datetime
import warnings

import numpy as np
import pytest

from vaxgui.core.errors import InputError
from vaxgui.files.reading import read
from vaxgui.files.reading.choices import Choices
from vaxgui.files.reading.importing import import_files

COVERAGE = {2001: (0.915, None), 2002: (0.8, None)}
CASES = {2001: (None, 1234), 2002: (None, 56)}
BOTH = {2001: (0.915, 1234), 2002: (0.8, 56)}


def rows(data):
    return {
        int(year): tuple(None if np.isnan(v) else pytest.approx(v) for v in values)
        for year, *values in zip(data.years, data.coverage, data.incidence, strict=True)
    }


@pytest.fixture
def load(tmp_path):
    """Each text is a file, with ¦ for a line end."""

    def load(*texts, written_in="utf-8", select=(), **choices):
        paths = [tmp_path / f"{letter}.csv" for letter in "abc"[: len(texts)]]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text.replace("¦", "\n").encode(written_in))
        select = (select,) if isinstance(select, str) else tuple(select)
        data, record = import_files(paths, Choices(select=select, **choices))
        return rows(data), record

    return load


PLAIN = {
    "any order": "cases,coverage,year¦56,80,2002¦1234,91.5,2001",
    "no header": "2001,0.915,1234¦2002,0.8,56",
    "no header, semicolons": "2001;91,5;1234¦2002;80,0;56",
    "unknown language": "blwyddyn,brechu,achosion¦2001,91.5,1234¦2002,80,56",
    "sep line": "sep=;¦year;coverage;cases¦2001;91.5;1234¦2002;80;56",
    "spaces": "year  coverage cases¦2001   91.5  1234¦2002   80      56",
    "commented header": "# by me, today¦# year,coverage,cases¦2001,91.5,1234¦2002,80,56",
    "title with commas": "Cases, coverage, deaths¦year,coverage,cases¦2001,91.5,1234¦2002,80,56",
    "title with years": "Period:,2001,2002¦¦year,coverage,cases¦2001,91.5,1234¦2002,80,56",
    "preamble": "Year:,2024¦Date,2024-11-13¦¦Year,coverage,cases¦2001,91.5,1234¦2002,80,56",
    "margin": ",,,¦,Table 1,,¦,Year,Uptake,Cases¦,2001,91.5,1234¦,,,¦,2002,80,56",
    "row of units": "Year,Coverage,Cases¦,%,n¦2001,91.5,1234¦2002,80,56",
    "two header rows": ",Coverage,,Cases¦Year,Estimate,Lower,N¦2001,91.5,90,1234¦2002,80,78,56",
    "footer": "year,coverage,cases¦2001,91.5,1234¦2002,80,56¦Total,,1290¦Source: WHO, 2020",
    "numbered notes": "year,coverage,cases¦2001,91.5,1234¦2002,80,56¦1,Provisional¦2,Revised",
    "footnotes": 'year,coverage,cases¦2001*,91.5%¹,"1,234 [a]"¦2002 [note 2],80 % (p),56†',
    "intervals": "year,coverage (95% CI),cases¦2001,91.5 (90.1–92.7),1234¦2002,80 [78-82],56",
    "a mean": "year,coverage,cases¦2001,91.5,1234¦2002 provisional,80,56¦Mean 2001-02,86,645",
    "the complement": "year,% not vaccinated,% vaccinated,cases¦2001,8.5,91.5,1234¦2002,20,80,56",
    "day numbers": "date,coverage,cases¦37256,91.5,1234¦37621,80,56",
    "row numbers": '"","year","coverage","cases"¦"1",2001,91.5,1234¦"2",2002,80,56',
    "remarks": "year,coverage,cases,note¦2001,91.5,1234,revised¦2002,80,56,new method",
    "helpers": "Year,Population,Doses,Coverage,Cases,Deaths¦2001,900,820,91.5,1234,3¦"
    "2002,900,720,80,56,0",
    "fiscal": "Financial year,Coverage,Cases¦2001-02,91.5,1234¦2002/03,80,56",
    "fiscal in words": "Year,Coverage,Cases¦2001 to 2002,91.5,1234¦FY 2002–2003,80,56",
    "dates": "date,coverage,cases¦31/12/2001,91.5,1234¦31/12/2002,80,56",
    "start and end": "start date,end date,coverage,cases¦2001-04-01,2002-03-31,91.5,1234¦"
    "2002-04-01,2003-03-31,80,56",
    "series as rows": "Year,2001,2002¦Coverage (%),91.5,80¦Cases,1234,56",
    "indicator column": "year,indicator,value¦2001,MMR coverage,91.5¦2001,Measles cases,1234¦"
    "2002,MMR coverage,80¦2002,Measles cases,56",
    "years over series": ",2001,,2002,¦Area,Coverage,Cases,Coverage,Cases¦A,91.5,1234,80,56",
    "series over years": ",Coverage,,Cases,¦Area,2001,2002,2001,2002¦A,91.5,80,1234,56",
    "years in names": "id,cov_2001,cov_2002,cases_2001,cases_2002¦A,91.5,80,1234,56",
    "vaccine and disease": "Year,MMR,Measles¦2001,91.5,1234¦2002,80,56",
    "German": "Jahr;Impfquote in %;Fälle¦2001;91,5;1.234¦2002;80,0;56",
    "French": "Année;Couverture vaccinale (%);Nombre de cas¦2001;91,5 %;1\u202f234¦2002;80 %;56",
    "Spanish": "Año;Casos;Cobertura¦2001;1.234;91,5¦2002;56;80",
    "Swiss": "Jahr;Durchimpfung;Fälle¦2001;91.5;1'234¦2002;80;56",
    "Russian": "Год;Охват, %;Число случаев¦2001 г.;91,5;1 234¦2002 г.;80;56",
    "Japanese": "年,接種率,患者数¦２００１年,91.5,1234¦2002年,80,56",
    "Arabic": "السنة,التغطية,الحالات¦٢٠٠١,٩١٫٥,١٬٢٣٤¦٢٠٠٢,٨٠,٥٦",
    "aligned": "Year  MMR coverage  Measles cases¦2001  91.5  1 234¦2002  80    56",
    "names of rows": '"year" "coverage" "cases"¦"1" 2001 91.5 1234¦"2" 2002 80 56',
    "lines in quotes": '"year,coverage,cases"¦"2001,91.5,""1,234"""¦"2002,80,56"',
    "centred title": ",Cases and coverage,¦Year,MMR,Notifications¦2001,91.5,1234¦2002,80,56",
    "a goal": "year,target coverage,uptake,inc¦2001,95,91.5,1234¦2002,95,80,56",
    "margins of error": "year,coverage,cases¦2001,91.5 ± 0.6,1234¦2002,80 (78; 82),56",
    "multiples": "year,coverage,cases¦2001,91.5,1.2340k¦2002,80,56",
    "a value twice": "year,coverage,cases¦2001,91.5 91.5,1234¦2002,80 80,56",
    "kinds of year": "year,coverage,cases¦2001/2002 school year,91.5,1234¦Vuosi 2002 est.,80,56",
    "month to month": "period,coverage,cases¦April 2001 to March 2002,91.5,1234¦"
    "1 Apr 2002 - 31 Mar 2003,80,56",
    "years ending": "period,coverage,cases¦Year to March 2002,91.5,1234¦Year ending Dec 2002,80,56",
    "long dates": 'date,coverage,cases¦"Monday, December 31, 2001",91.5,1234¦'
    "2002-12-31/2003-12-30,80,56",
    "footnote numbers": "year;coverage;cases¦2001-02 1;91.5;1234¦2002-03 2,3;80;56",
    "eras": "年度,接種率,患者数¦平成13年度,91.5,1234¦2002（平成14）年度,80,56",
    "no one year": "year,coverage,cases¦Unknown,,3¦<1975,,2¦2001,91.5,1234¦2002,80,56¦2014:",
    "pooled years": "cohort,coverage,cases¦2001,91.5,1234¦2002,80,56¦2001-2002,86,1290",
    "a bad year without values": "year,pop,coverage,cases¦-900,3,,¦2001,7,91.5,1234¦2002,8,80,56",
    "weeks that reported": "year,weeks_reporting,coverage,cases¦2001,52,91.5,1234¦2002,51,80,56",
    "tags": "year,coverage,cases¦#date+year,#value+a,#value+b¦2001,91.5,1234¦2002,80,56",
    "pasted": "Year\tCoverage\tCases¦2001\t91.5%\t1,234¦2002\t80.0%\t56¦",
}


@pytest.mark.parametrize("name", PLAIN)
def test_a_table_of_both_series_needs_no_choices(load, name):
    assert load(PLAIN[name])[0] == BOTH


PUBLISHED = {
    "Eurostat TSV": (
        "freq,unit,geo\\TIME_PERIOD\t2000 \t2001 \t2002 ¦A,PC,DE\t: \t91.5 e\t80 bp¦"
        "A,PC,DK\t: c\t70 \t71 ",
        {"select": "DE"},
        COVERAGE,
    ),
    "Eurostat sheet": (
        "Dataset:,Vaccination rate¦Last updated:,01/02/2024¦¦TIME,2001,,2002,¦GEO (Labels),,,,¦"
        "Malta,91.5,e,80,¦Spain,:,,71,b¦¦Special value¦:,not available",
        {"select": "Malta"},
        COVERAGE,
    ),
    "OECD": (
        "STRUCTURE,REF_AREA,Reference area,Measure,TIME_PERIOD,Time period,OBS_VALUE,"
        "Observation value,OBS_STATUS,UNIT_MULT,DECIMALS¦"
        "D,AUT,Austria,Immunisation,2001,,91.5,,A,0,1¦"
        "D,AUT,Austria,Immunisation,2002,,80,,B,0,1¦D,AUS,Australia,Immunisation,2001,,70,,A,0,1",
        {"select": "AUT"},
        COVERAGE,
    ),
    "UNICEF SDMX": (
        "REF_AREA:Geographic area,INDICATOR:Indicator,TIME_PERIOD:Time period,"
        "OBS_VALUE:Observation Value,LOWER_BOUND:Lower Bound,COVERAGE_TIME:The period of time¦"
        "NER: Niger,IM_MCV1: Percentage who received measles vaccine,2001,91.5,,¦"
        "NER: Niger,IM_MCV1: Percentage who received measles vaccine,2002,80,,¦"
        "NGA: Nigeria,IM_MCV1: Percentage who received measles vaccine,2002,40,,",
        {"select": "Niger"},
        COVERAGE,
    ),
    "ECDC atlas": (
        "HealthTopic,Population,Indicator,Unit,Time,RegionCode,RegionName,NumValue,TxtValue¦"
        "Measles,All cases,Reported cases,N,2001,AT,Austria,1234.000000000,¦"
        "Measles,All cases,Reported cases,N,2002,AT,Austria,56.000000000,¦"
        "Measles,All cases,Notification rate,N/1000000,2002,AT,Austria,7.1,¦"
        "Measles,Vaccination coverage,First dose,%,2001,AT,Austria,91.5,¦"
        "Measles,Vaccination coverage,First dose,%,2002,AT,Austria,80,",
        {"incidence": "Reported cases"},
        BOTH,
    ),
    "WHO observatory": (
        "Indicator,Location,Period type,Period,IsLatestYear,FactValueNumeric,FactValueNumericLow,"
        "Value,DateModified¦"
        "MCV1 coverage,Chad,Year,2002,true,80,78,80 [78-82],2024-07-14T22:00:00Z¦"
        "MCV1 coverage,Chad,Year,2001,false,91.5,90,92 [90-93],2024-07-15T22:00:00Z",
        {},
        COVERAGE,
    ),
    "World Bank DataBank": (
        "Series Name,Country Name,2001 [YR2001],2002 [YR2002],2003 [YR2003]¦"
        '"Immunization, DPT (% of children)",Peru,91.5,80,..¦"Population, total",Peru,9,9,9¦'
        ",,,,¦Data from database: Indicators,,,,¦Last Updated: 01/28/2025,,,,",
        {},
        COVERAGE,
    ),
    "CDC coverage": (
        "Vaccine,Dose,Geography,Birth Year/Birth Cohort,Estimate (%),95% CI (%),Sample Size¦"
        "MMR,≥1 Dose,Ohio,2001,91.5,88.1 to 93.0,300¦MMR,≥1 Dose,Ohio,2002,80,77.0 to 83.5,280¦"
        "MMR,≥1 Dose,Ohio,2000-2002,85,81.0 to 88.0,900¦Polio,≥3 Doses,Ohio,2001,70,61.0 to 75,300",
        {"select": ["Ohio", "MMR"]},
        COVERAGE,
    ),
    "CDC WONDER": (
        '"Notes"\t"Year"\t"Year Code"\t"Case Count"¦\t"2001"\t"2001"\t1234¦\t"2002"\t"2002"\t56¦'
        '"Total"\t\t\t1290¦"---"¦"Query Date: Jan 5, 2024"',
        {},
        CASES,
    ),
    "Fingertips": (
        "Indicator ID,Indicator Name,Parent Name,Area Name,Category,Time period,Value,"
        "Lower CI 95.0 limit,Count,Denominator,Compared to goal,Time period Sortable¦"
        "3,MMR coverage,,England,,2001/02,91.5,91,915,1000,Amber,20010000¦"
        "3,MMR coverage,,England,,2002/03,80,79,800,1000,Red,20020000¦"
        "3,MMR coverage,,England,Most deprived,2002/03,70,69,70,100,Red,20020000¦"
        "3,MMR coverage,England,Kent,,2002/03,60,59,60,100,Red,20020000",
        {"select": ["England", "Category="]},
        COVERAGE,
    ),
    "RKI": (
        "Geburtsjahr\tBundesland_ID\tImpfstatus\tAlter\tImpfquote¦2001\t9\tDosis 1\t24\t91.5¦"
        "2002\t9\tDosis 1\t24\t80¦2001\t9\tDosis 2\t24\t60¦2001\t9\tDosis 1\t15\t50",
        {"select": ["Dosis 1", "Alter=24"]},
        COVERAGE,
    ),
    "ONS series": (
        '"Title","Measles notifications"¦"CDID","AB12"¦"Release date","13-02-2024"¦'
        '"2001","1234"¦"2002","56"¦"2001 Q1","1000"¦"2001 JAN","400"',
        {},
        CASES,
    ),
    "Statistics Canada": (
        "REF_DATE,GEO,Antigen,UOM_ID,COORDINATE,VALUE,STATUS¦2001,Canada,Measles,239,1.1,91.5,¦"
        "2002,Canada,Measles,239,1.1,80,E",
        {},
        COVERAGE,
    ),
    "Dutch StatLine": (
        "ID;RegioS;Perioden;Vaccinatiegraad_1¦0;NL01;2001JJ00;  91.5¦1;NL01;2002JJ00;  80.0",
        {},
        COVERAGE,
    ),
    "R names": ("iso,X2001,X2002¦AAA,1234,56¦BBB,1,2", {"select": "AAA"}, CASES),
    "places as columns": (
        "Year,Ohio,Iowa,Total¦2001,1234,1,1235¦2002,56,2,58",
        {"select": "Ohio"},
        CASES,
    ),
    "places that sound like labels": (
        "Year,Georgia,ID,IL,AGO,MAR¦2001,1,1234,1,1,1¦2002,2,56,2,2,2",
        {"incidence": "ID"},
        CASES,
    ),
    "places over series": (
        ",Ohio,,Iowa,¦Year,Coverage,Cases,Coverage,Cases¦2001,50,1,91.5,1234¦2002,51,2,80,56",
        {"select": "Iowa"},
        BOTH,
    ),
    "merged labels": (
        "Country,Year,Cases¦Chad,2001,1¦,2002,2¦Peru,2001,1234¦,2002,56",
        {"select": "Peru"},
        CASES,
    ),
    "headings": (
        "Year,Cases¦Chad,¦2001,1¦2002,2¦Peru,¦2001,1234¦2002,56",
        {"select": "Peru"},
        CASES,
    ),
    "a whole label wins": (
        "Country,2001,2002¦Guinea-Bissau,1,2¦Guinea,1234,56¦Total,1235,58",
        {"select": "guinea", "kind": "incidence"},
        CASES,
    ),
    "a column for each kind": (
        "Year,DTP3 coverage,MCV coverage,Pertussis cases,Measles cases¦2001,91.5,1,1234,1¦"
        "2002,80,2,56,2",
        {"select": ["DTP3", "pertussis"]},
        BOTH,
    ),
    "a renamed vaccine": (
        "year,vaccine,coverage¦2001,DTP,91.5¦2002,DTaP,80¦2002,MMR,70",
        {"select": ["DTP", "DTaP"]},
        COVERAGE,
    ),
    "a code before the name": (
        "Area,Year,Cases¦WSM: Samoa,2001,1234¦WSM: Samoa,2002,56¦ASM: American Samoa,2001,1",
        {"select": "Samoa"},
        CASES,
    ),
    "numbered districts": (
        "Kreis-Nr,Jahr,Fälle¦11,2001,1234¦11,2002,56¦12,2001,1¦12,2002,2",
        {"select": "11"},
        CASES,
    ),
    "numbered doses": (
        "Jahr;Dosis;Impfquote¦2001;1;91,5¦2001;2;70¦2002;1;80¦2002;2;60",
        {"select": "Dosis=1"},
        COVERAGE,
    ),
    "doses after years": (
        "Dept,2001_1,2001_2,2002_1,2002_2¦A,91.5,60,80,50",
        {"coverage": "1"},
        COVERAGE,
    ),
    "ages as columns": (
        "Year,<1,1,2,3,4¦2001,1,1234,1,1,1¦2002,2,56,2,2,2",
        {"incidence": "1"},
        CASES,
    ),
    "ages as rows": (
        "Year,At,Coverage¦2001,6m,40¦2001,12m,91.5¦2002,6m,41¦2002,12m,80",
        {"select": "12m"},
        COVERAGE,
    ),
    "a state called SE": (
        "Cobertura vacinal¦Ano;RO;SE¦2001;70;91,5¦2002;71;80",
        {"select": "SE"},
        COVERAGE,
    ),
    "children are not cases": ("year,kids,coverage¦2001,9000,91.5¦2002,9100,80", {}, COVERAGE),
    "deaths are not cases": (
        "Group,Indicator,Year,Value¦All cases,Reported,2001,1234¦All cases,Reported,2002,56¦"
        "All cases,Deaths,2001,2",
        {},
        CASES,
    ),
    "cases the size of percentages": (
        "Country,2001,2002¦Chad,85,90¦Peru,9000,400",
        {"select": "Chad"},
        {2001: (None, 85), 2002: (None, 90)},
    ),
    "another gap": ("year,cases¦2001,1234¦2002,56¦2003,-99", {"missing": ("-99",)}, CASES),
    "a chosen year column": (
        "Year,Cohort,Coverage¦2003,2001,91.5¦2004,2002,80",
        {"year_column": "Cohort"},
        COVERAGE,
    ),
    "a chosen header row": (
        "a,b¦when,coverage¦2001,91.5¦2002,80",
        {"header_row": 2},
        COVERAGE,
    ),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_publishers_layouts(load, name):
    text, choices, expected = PUBLISHED[name]
    assert load(text, **choices)[0] == expected


def test_counts_that_look_like_years_are_counts(load):
    assert load("2001,2005¦2002,1998")[0] == {2001: (None, 2005), 2002: (None, 1998)}
    assert load("Area,2001,2002¦A,2005,1998")[0] == {2001: (None, 2005), 2002: (None, 1998)}


@pytest.mark.parametrize(
    ("written_in", "header", "place"),
    [
        ("utf-8-sig", "Año,País,Casos", "Perú"),
        ("utf-16", "Año,País,Casos", "Perú"),
        ("utf-16-be", "Año,País,Casos", "Perú"),
        ("cp1252", "Año,País,Casos", "Perú"),
        ("mac_roman", "Année,Région,Cas", "Rhône"),
        ("cp850", "Jahr,Land,Fälle", "Thüringen"),
        ("cp1250", "Rok,Kraj,Případy", "Plzeň"),
        ("cp1251", "Год,Регион,Случаи", "Москва"),
        ("cp932", "年,都道府県,患者数", "東京"),
        ("gb18030", "年份,地区,病例数", "北京"),
    ],
)
def test_encodings(load, written_in, header, place):
    text = f"{header}\r2001,{place},1234\r2002,{place},56\r2002,Z,1"
    assert load(text, written_in=written_in, select=place)[0] == CASES


@pytest.mark.parametrize(
    "gap", ["", "NA", "n/a", "NaN", "..", "…", "-", ":", "#N/A", "[x]", "k.A."]
)
def test_gaps_stay_gaps(load, gap):
    assert load(f"year,cases¦2000,5¦2001,{gap}¦2002,7")[0][2001] == (None, None)


@pytest.mark.parametrize(
    ("cell", "value"),
    [("12,34,567", 1234567), ("1.234.567", 1234567), ("1.234,5", 1234.5), ("1.5e-4", 1.5e-4)],
)
def test_number_customs(load, cell, value):
    assert load(f"year\tincidence¦2001\t{cell}")[0] == {2001: (None, value)}


MONTHS = [datetime.date(2001 + n // 12, n % 12 + 1, 1) for n in range(15)]
WEEKS = [datetime.date(2001, 1, 6) + datetime.timedelta(7 * n) for n in range(55)]


@pytest.mark.parametrize(
    ("header", "form", "dates", "in_a_year"),
    [
        *(
            ("period", form, MONTHS, 12)
            for form in (
                "%Y-%m",
                "%Y%m",
                "%YM%m",
                "%b-%y",
                "%B %Y",
                "%d/%m/%Y",
                "%m/%d/%Y",
                "%m/%Y",
            )
        ),
        ("year,month", "%Y,%b", MONTHS, 12),
        ("Year of notification,Month of notification", "%Y,%m", MONTHS, 12),
        ("Ano,Mês", "%Y,%m", MONTHS, 12),
        ("week ending", "%d.%m.%Y", WEEKS, 52),
        ("year,month,day", "%Y,%m,%d", WEEKS, 52),
        ("year,week", "%G,%V", WEEKS, 52),
        ("year_week", "%G-%V", WEEKS, 52),
        ("time", "%G-W%V", WEEKS, 52),
        (
            "period",
            "%Y-%m-%d",
            [*MONTHS[::3], datetime.date(2002, 4, 1), datetime.date(2002, 7, 1)],
            4,
        ),
    ],
)
def test_parts_of_a_year_are_summed_or_averaged(load, header, form, dates, in_a_year):
    lines = [f"{date:{form}},{80 + 10 * (n % 2)},10" for n, date in enumerate(dates)]
    table, record = load("¦".join([f"{header},coverage,cases", *lines]))
    assert table[2001] == (0.85, 10 * in_a_year)
    assert table[2002][1] == 30
    assert {(p.year, p.found, p.expected) for p in record.part_years} == {(2002, 3, in_a_year)}


@pytest.mark.parametrize(
    "text",
    [
        "Year,Q1,Q2,Q3,Q4,Total¦2001,100,200,300,400,1000¦2002,500,,,,500",
        "Quarter,2001,2002¦Q1,100,500¦Q2,200,¦Q3,300,¦Q4,400,¦Total,1000,500",
        "Area,2001 Q1,2001 Q2,2001 Q3,2001 Q4,2002 Q1¦A,100,200,300,400,500",
        ",2001,,,,,2002¦Area,Q1,Q2,Q3,Q4,Total,Q1¦A,100,200,300,400,1000,500",
        "Year,Quarter,Cases¦2001,1,100¦,2,200¦,3,300¦,4,400¦,Total,1000¦2002,1,500",
        "Year,Quarter,Cases¦2001,Jan-Mar,100¦2001,Apr-Jun,200¦2001,Jul-Sep,300¦"
        "2001,Oct-Dec,400¦2002,Jan-Mar,500",
        "Period,Cases¦2001/02 Q1,100¦2001/02 Q2,200¦2001/02 Q3,300¦2001/02 Q4,400¦2002/03 Q1,500",
        "Anno,Trimestre,Casi¦2001,I,100¦2001,II,200¦2001,III,300¦2001,IV,400¦2002,I,500",
        "time,cases¦2001,100¦2001.25,200¦2001.5,300¦2001.75,400¦2002,500",
    ],
)
def test_quarters_in_any_arrangement(load, text):
    table, record = load(text)
    assert table == {2001: (None, 1000), 2002: (None, 500)}
    assert [(part.year, part.found) for part in record.part_years] == [(2002, 1)]


def test_twelve_weeks_after_years_of_months_are_not_a_whole_year(load):
    weeks = [datetime.date(2003, 1, 4) + datetime.timedelta(7 * n) for n in range(12)]
    _, record = load("¦".join(["date,cases", *(f"{date},1" for date in MONTHS + weeks)]))
    assert [(p.found, p.unit) for p in record.part_years] == [(3, "months"), (12, "weeks")]


def test_two_files_are_joined_by_year(load):
    table, _ = load(
        "Code,Vaccine,2002,2001¦US,DTP3,80,91.5¦US,BCG,1,2¦FR,DTP3,3,4",
        "Code,Disease,2003,2002¦US,pertussis,7,56¦US,mumps,1,1¦FR,pertussis,2,2",
        select=["US", "DTP3", "pertussis"],
    )
    assert table == {2001: (0.915, None), 2002: (0.8, 56), 2003: (None, 7)}


def test_kind_leaves_a_labelled_file_alone(load):
    files = "year,coverage¦2001,91.5¦2002,80", "year,x¦2001,3¦2002,5"
    assert load(*files, kind="incidence")[0] == {2001: (0.915, 3), 2002: (0.8, 5)}


@pytest.mark.parametrize(
    ("texts", "choices", "said"),
    [
        (["year,cases¦2001,5¦2002,6¦Total,11"], {}, "“Total 11”"),
        (["year,cases¦2001,5¦2002,<5¦2003,9"], {}, "“<5”"),
        (["year,cases¦2001,5¦#2002,6¦2003,9"], {}, "Row 3"),
        (["area,year,cases¦Kent,2001,5¦Kent*,2002,6"], {"select": "Kent"}, "“Kent*” has other"),
        (["year,cases¦2001,5¦2001,5"], {}, "twice in 2001"),
        (["year,coverage,cases¦2001,80,5¦2002,7"], {}, "Row 3 has fewer cells"),
        (["year,coverage¦2001,80¦2002,0.85¦2003,90"], {}, "0.85%"),
        (["year,cases¦2001,5¦2002,6.5¦2003,9"], {}, "among whole numbers"),
        (["year,cases¦2001,5¦2002,nil¦2003,9"], {}, "“nil” counts as a gap"),
        (["year,cases¦2000,5¦2002,6¦2101,9"], {}, "2101 is 99 years from"),
        (["birth year,survey year,coverage¦2001,2003,80"], {}, "not “survey year”"),
        (["area,2001,2002,2003 YTD¦A,500,600,7"], {}, "“2003 YTD” was not read"),
        (["¦".join(["date,cases", *(f"{d},{d.month}" for d in MONTHS)])], {}, "running total"),
        (["country,year,cases¦Romania,2001,5"], {"select": "Oman"}, "only part of a word"),
        (
            ["country,year,cases¦Chad,2001,5", "country,year,coverage¦Peru,2001,80"],
            {"select": "Chad"},
            "about “Peru”",
        ),
    ],
)
def test_nothing_is_dropped_or_guessed_silently(load, texts, choices, said):
    assert said in " ".join(load(*texts, **choices)[1].notes)


@pytest.mark.parametrize(
    ("text", "choices", "said"),
    [
        ("country,year,cases¦Chad,2001,1¦Peru,2001,2", {}, "“Chad”, “Peru”.*--select"),
        ("country,year,cases¦Chad,2001,1¦Peru,2002,2", {}, "“Chad”, “Peru”"),
        ("country,year,cases¦Chad,2001,1¦Peru,2001,2", {"select": "Chat"}, "mean “Chad”"),
        ("a,b,year,cases¦P,R,2001,1¦Q,S,2001,2", {"select": ["P", "S"]}, "all of these labels"),
        ("year,mcv1,mcv2¦2001,80,70", {}, "“mcv1”, “mcv2”.*--coverage"),
        ("year,value¦2001,12¦2002,30", {}, "coverage or incidence.*--kind"),
        ("year,cases¦2001,1¦2001,2", {}, "2001 appears twice.*“1” in row 2.*“2” in row 3"),
        ("year;cases¦2001;1.234¦2002;2.345", {}, "“1.234” in row 2.*two ways.*--decimal"),
        ('year,cases¦2001,"1,234"¦2002,"2,34"¦2003,"3,456"', {}, "two ways"),
        ("year;coverage¦2001;80,5¦2002;81.5¦2003;82,5", {}, "“81.5” in row 3"),
        ("year,coverage¦2001,0.8¦2002,85", {}, "--coverage-unit"),
        ("year,coverage¦2001,8000¦2002,8500", {}, "look like counts"),
        ("year,cases¦2001,5¦2002,-3", {}, "“-3” in row 3, column “cases” is negative"),
        ("year,cases¦2001,5¦2002,1O0", {}, "“1O0” in row 3, column “cases” is not a number"),
        ("year,cases¦2001,5¦2002,(7)", {}, r"“\(7\)”"),
        ("year,cases¦2001,5¦2002,1e999", {}, "too large"),
        ("year,cases¦2001,5¦2002,inf", {}, "“inf”"),
        ("year,cases¦2OO1,5¦2002,6¦2003,7", {}, "“2OO1” in row 2"),
        ("year,cases¦2001,5¦2002,6¦203,7", {}, "“203” in row 4"),
        ("year,cases¦2001,5¦,6¦2003,7", {}, "no year in row 3"),
        ("Area,2001,2OO2,2003¦A,500,600,700", {}, "“2OO2”"),
        ("Area,2001,2002¦A,500,600¦B,x1,y2", {"select": "B", "kind": "incidence"}, "“x1”"),
        ("year,cases¦2001,1,234¦2002,6", {}, "Row 2 has 3 cells"),
        ('year,cases,note¦2001,5,"open¦2002,6,a¦2003,7,b', {}, "quotation mark in row 2"),
        ("date,cases¦2001-01-31,5¦2001-02-30,6¦2001-03-31,7", {}, "“2001-02-30”"),
        ("Year,Cases¦1999-00,4¦2000-01,5¦2002-04,7", {}, "“2002-04”"),
        ("Year,Region,Cases¦2001,1,10¦2001,2,20", {}, "Choose one “Region”"),
        ("year,cases¦2001,5¦2002,6¦#REF!,7", {}, "“#REF!” in row 4"),
        ("Area,2001,2002,20033,2004¦A,5,6,7,8", {}, "“20033”, which is not a year"),
        ("Year Measles cases Coverage¦2001 500 90", {}, "No row has a cell under “Coverage”"),
        ("year,incidence¦2001,0.5%¦2002,0.012", {}, "different units"),
        ("Year,Cases,Coverage¦98,1950,90¦99,2100,91", {}, "“98” under “Year”"),
        ("Year,Unit,Incidence¦2001,per 100000,5¦2002,per million,70", {}, "Choose one “Unit”"),
        ("name,size¦a,1", {}, "No column or row of years"),
        ("year,cases¦", {}, "no rows of data"),
        ("year,cases¦2001,NA", {}, "no values"),
        ("", {}, "empty"),
        ("<html><body>", {}, "web page"),
        ("\0\0\1\2\0\0", {}, "not a text table"),
        ("year,cases¦2001,5", {"encoding": "nonsense"}, "not an encoding"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused_with_its_cause(load, text, choices, said):
    with pytest.raises(InputError, match=said):
        load(text, **choices)


def test_files_that_disagree_are_refused(load):
    with pytest.raises(InputError, match=r"2001 is 5 in a\.csv but 6 in b\.csv"):
        load("year,cases¦2001,5", "year,cases¦2001,6")


@pytest.mark.parametrize(("decimal", "value"), [("point", 1.234), ("comma", 1234)])
def test_the_decimal_mark_can_be_given(load, decimal, value):
    assert load("year;cases¦2001;1.234", decimal=decimal)[0] == {2001: (None, value)}


def test_a_script_is_warned_of_part_years_and_only_then(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("month,cases\n2001-01,5\n2001-03,6\n2001-04,1")
    with pytest.warns(UserWarning, match=r"2001 \(3 of 12 months\)"):
        assert read(path).incidence.tolist() == [12]
    path.write_text("place,year,cases\nChad,2001,5\nPeru,2001,6")
    with warnings.catch_warnings(action="error"):
        assert read(path, select="Peru").incidence.tolist() == [6]
