"""Any table, in any dialect, reads back equal or is refused with a cause."""

import calendar
import csv
import io
import itertools
import random
import unicodedata
from decimal import Decimal

import numpy as np
import pytest

from tests.files.reading.made_files import write
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.files.reading.choices import Choices, Unclear
from vaxgui.files.reading.importing import import_files
from vaxgui.files.reading.places import read_places

TRIALS = 100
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
    path, asked, trials = tmp_path / "a.csv", 0, 4 * TRIALS
    for seed in range(trials):
        content, table, choices = made_up(random.Random(seed))
        path.write_bytes(content)
        try:
            data, _ = import_files([path], Choices())
        except Unclear as error:
            assert error.option in ("decimal", "coverage_unit"), (seed, content)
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


ORDINARY = ("Norland", "Östergötland", "São Tomé", "Côte d'Or", "Bonaire, Saba", "Київ", "東京都")
MISLEADING = (
    *("Lower Saxony", "Saxony", "Upper Austria", "High Peak", "Lo Prado", "Loire-Inférieure"),
    *("Vaxholm", "Bad Wimpfen", "Fall River", "Death Valley", "Change Islands", "Todesfelde"),
    *("Meta", "Fonte Boa", "Long An", "Año Nuevo", "May Pen", "Nan", "NA", "SE", "HI", "ID"),
    *("Bound Brook", "Limit Hills"),
)
FORMS = (
    "rows",
    "years across",
    "columns",
    "sheets",
    "a sheet a year",
    "a file a year",
    "two tables",
)


def of_many_places(rng, folder):
    """Files in some form, and what they hold for each place."""
    names = rng.sample(ORDINARY, 2) + rng.sample(MISLEADING, rng.randint(1, 3))
    rng.shuffle(names)
    years, form = (
        range(first := rng.randint(1980, 2015), first + rng.randint(3, 6)),
        rng.choice(FORMS),
    )
    yearly = form.endswith("a year")
    counted, running = rng.random() < 0.3, rng.random() < 0.3 and not yearly
    truth, cells = {}, {}
    for name in names:
        sizes = [rng.randint(200, 90_000) for _ in years]
        doses = [round(size * rng.uniform(0.55, 0.99)) for size in sizes]
        shares = [d / s if counted else round(d / s, 3) for d, s in zip(doses, sizes, strict=True)]
        cases = [rng.randint(0, 30), *(rng.randint(30, 900) for _ in years[1:])]
        shown = list(itertools.accumulate(cases)) if running else list(cases)
        if not running and rng.random() < 0.3:
            cases[1], shown[1] = np.nan, rng.choice(["<5", "1-9", "Suppressed"])
        own = {"eligible": sizes, "vaccinated": doses}
        own = own if counted else {"coverage": [f"{100 * share:.1f}" for share in shares]}
        cells[name] = own | {"cumulative cases" if running else "cases": shown}
        truth[name] = Observations(years, shares, cases)
    topics, place = list(cells[names[0]]), rng.choice(["District", "Area name", "Ardal"])

    def spelled(name, at):
        return rng.choice([name, name.upper(), unicodedata.normalize("NFD", name)]) if at else name

    def values(name, at):
        return [cells[name][topic][at] for topic in topics]

    def across(topic):
        return [[topic], [place, *years], *([name, *cells[name][topic]] for name in names), []]

    each = list(enumerate(years))
    long = [[spelled(n, at), year, *values(n, at)] for at, year in each for n in names]
    sheets = {
        "rows": {"Data": [[place, "Year", *topics], *long]},
        "years across": {
            "Data": [
                [place, "Indicator", *years],
                *([n, t, *cells[n][t]] for n in names for t in topics),
            ]
        },
        "columns": {
            "Data": [
                ["Year", *(f"{n} {t}" for n in names for t in topics)],
                *([year, *(v for n in names for v in values(n, at))] for at, year in each),
            ]
        },
        "sheets": {n: [["Year", *topics], *([y, *values(n, at)] for at, y in each)] for n in names},
        "two tables": {"Data": [row for topic in topics for row in across(topic)]},
    }.get(form) or {
        str(y): [[place, *topics], *([spelled(n, at), *values(n, at)] for n in names)]
        for at, y in each
    }
    if form == "a file a year":
        return [write(folder / f"c_{year}.csv", rows) for year, rows in sheets.items()], truth
    suffix = rng.choice(
        [".ods", ".ods", ".zip", ".zip", ".xlsx", *[".csv", ".gz"] * (len(sheets) == 1)]
    )
    return [
        write(folder / f"a{suffix}", sheets["Data"] if suffix in (".csv", ".gz") else sheets)
    ], truth


def test_every_place_of_any_name_reads_back_equal_alone_and_among_the_others(tmp_path):
    for seed in (*range(TRIALS), 414, 501, 814):  # Those have few ordinary names.
        paths, truth = of_many_places(rng := random.Random(seed), tmp_path)
        found = read_places(paths, Choices(), Monitor()).places
        assert {place.name: place.data for place in found} == truth, seed
        name = rng.choice(list(truth))
        data, record = import_files(paths, Choices(select=(name,)))
        assert (data, record.place) == (truth[name], name), seed


def test_running_totals_give_each_season_whatever_month_it_starts_in(tmp_path):
    names = ("Cumulative cases", "Cases YTD", "Fälle kumuliert", "Running sum of cases")
    for seed in range(TRIALS):
        rng = random.Random(seed)
        first, name = rng.randrange(12), rng.choice(names)
        months = [calendar.month_abbr[(first + at) % 12 + 1] for at in range(12)]
        totals = {
            f"{year}/{year + 1}": list(itertools.accumulate(rng.choices(range(1, 40), k=12)))
            for year in range(2010, 2010 + rng.randint(1, 4))
        }
        down = [[y, m, n] for y, own in totals.items() for m, n in zip(months, own, strict=True)]
        rows = rng.choice(
            [
                [["Season", "Month", name], *down[:: rng.choice([1, -1])]],
                [[name], ["Season", *months], *([year, *own] for year, own in totals.items())],
            ]
        )
        data, _ = import_files([write(tmp_path / "a.csv", rows)], Choices())
        assert data.incidence.tolist() == [own[-1] for own in totals.values()], seed


def test_capitals_without_accents_join_their_place_and_other_places_stay_apart(tmp_path):
    spellings = {"São Paulo": "SAO PAULO", "Aydın": "AYDIN", "İzmir": "IZMIR", "Αττική": "ΑΤΤΙΚΗ"}
    spellings |= {"Tân Phú": "Tân Phú", "Tân Phụ": "Tân Phụ"}
    for seed in range(10):
        rng = random.Random(seed)
        truth = {name: rng.sample(range(99), 2) for name in rng.sample(list(spellings), 5)}
        rows = [["Area", "Year", "Cases"], *([name, 2019, n[0]] for name, n in truth.items())]
        rows += [[spellings[name], 2020, n[1]] for name, n in truth.items()]
        found = read_places([write(tmp_path / "a.csv", rows)], Choices(), Monitor()).places
        assert {place.name: place.data.incidence.tolist() for place in found} == truth, seed


def test_places_called_like_statistics_stay_among_many_others(tmp_path):
    names = [*ORDINARY, "Pop", "Caso", "Lower"]
    for rows in (
        [["Year", *(f"{name} coverage" for name in names)], [2019, *range(80, 90)]],
        [["MMR coverage"], ["Town", 2019, 2020], *([name, 80, 81] for name in names)],
    ):
        found = read_places([write(tmp_path / "a.csv", rows)], Choices(), Monitor()).places
        assert {place.name for place in found if place.data.coverage[0] >= 0.8} == set(names)


def test_counts_never_pass_as_coverage(tmp_path):
    counted = ("Children vaccinated", "Number immunised", "MMR doses", "Geimpfte Kinder")
    counted += ("Liczba zaszczepionych", "Nombre d'enfants vaccinés", "Coverage (n)", "接種者数")
    for seed in range(TRIALS):
        rng = random.Random(seed)
        name = rng.choice([*counted, "Vaccinated", "MMR", "Vacunados"])
        # Under a name that does not say so, a few dozen cannot be told from a percentage.
        size = 10 ** rng.uniform(1 if name in counted else 2.3, 6.5)
        delimiter, group = rng.choice([",,", ", ", ";.", ";'", "\t,", "\t."])
        group = rng.choice([group, group, ""])
        counts = (f"{round(size * rng.uniform(0.9, 1.1)):,}".replace(",", group) for _ in range(5))
        rows = [("Year", name), *zip(range(2001, 2006), counts, strict=True)]
        with (path := tmp_path / "a.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=delimiter).writerows(
                rng.choice([rows, zip(*rows, strict=True)])
            )
        with pytest.raises(InputError, match="counts"):
            import_files(
                [path], rng.choice([Choices(), Choices(kind="coverage"), Choices(coverage=name)])
            )
