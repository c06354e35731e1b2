import json
import math
import random
from dataclasses import replace
from pathlib import Path

import pytest

from tests.plain import to_plain
from vaxgui import InputError, Observations, Scenario
from vaxgui.core.data.observations import within
from vaxgui.core.fitting.project_fit import current_problem, fit_settings
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.project import Project
from vaxgui.files.examples import EXAMPLES, load_example
from vaxgui.files.projects import envelope, migrations, open_project, save_project
from vaxgui.files.projects.contents import check_results, stored
from vaxgui.locations import DOCS


def assert_holds(new, old, tables=(), place="project"):
    """Every value of `old` is in the same place of `new`, or in one of the `tables` it names."""
    if tables and place.endswith(".data") and old:
        new = to_plain(within(tables[new["table"]], new.get("years", (0, 9999))))
        new["excluded"] = sorted(map(list, new["excluded"]))
    if isinstance(old, dict):
        for name, value in old.items():
            assert_holds(new[name], value, tables, f"{place}.{name}")
    elif isinstance(old, list):
        assert len(new) == len(old), place
        for pair in zip(new, old, strict=True):
            assert_holds(*pair, tables, place)
    else:
        assert new == old, place


def test_version_1_opens_with_every_record_and_loses_no_digit(version_1, full_project, tmp_path):
    written = json.loads(version_1.read_bytes())
    assert written["version"] == 1
    assert len(full_project.records) == len(written["project"]["records"]) == 17
    assert full_project.data.excluded == {("incidence", 1998), ("incidence", 1999)}
    assert full_project.find(Forecast).coverage_paths.shape == (20, 5)
    assert not full_project.find(FitResult).best.coverage.flags.writeable

    save_project(full_project, tmp_path / "again.vaxproj")
    again = open_project(tmp_path / "again.vaxproj")
    assert to_plain(again) == to_plain(full_project)
    assert_holds(stored(again), written["project"], [again.data])


def test_version_2_opens_with_every_record_and_loses_no_digit():
    path = Path(__file__).with_name("version-2.vaxproj")
    written, project = json.loads(path.read_bytes()), open_project(path)
    assert written["version"] == 2
    assert len(project.records) == len(written["project"]["records"]) == 21
    assert project.data.disruptions == ((1985, "a made-up stock-out"),)
    assert project.find(Forecast).request.model == "auto"
    check_results(project)
    assert_holds(stored(project), migrations.upgraded(written["project"], 2))


def test_the_manuals_example_opens(tmp_path):
    example = (DOCS / "projects.md").read_text(encoding="utf-8").split("```json")[1].split("```")[0]
    (tmp_path / "example.vaxproj").write_text(example, encoding="utf-8")
    assert open_project(tmp_path / "example.vaxproj").data.incidence.tolist() == [310, 165]


def test_the_data_are_stored_once_and_a_stale_result_keeps_its_own(full_project, tmp_path):
    assert len(stored(full_project)["tables"]) == 1
    data = full_project.data
    edited = replace(full_project, data=Observations(data.years, data.coverage / 2, data.incidence))
    save_project(edited, tmp_path / "edited.vaxproj")
    assert to_plain(open_project(tmp_path / "edited.vaxproj")) == to_plain(edited)


def test_an_unknown_entry_under_a_sound_checksum_is_from_a_newer_vaxgui(tmp_path):
    content = envelope.wrap(stored(Project()) | {"novelty": 1})
    assert "too new. The entry project.novelty" in refusal(content, tmp_path)


def test_a_refit_of_an_opened_project_gives_the_same_numbers(full_project, tmp_path):
    def fitted(project):
        settings = fit_settings(project)
        return Solver(settings.effort, settings.seed).solve(current_problem(project))

    save_project(full_project.having(fitted(full_project)), tmp_path / "fit.vaxproj")
    opened = open_project(tmp_path / "fit.vaxproj")
    assert to_plain(fitted(opened)) == to_plain(opened.find(FitResult))


def test_the_examples_and_awkward_values_come_back_equal(tmp_path):
    awkward = Project(
        'a\udce9 "δ"\n😀',
        scenario=Scenario(risk_points=((1970, 5e-324), (1971, -1)), vaccine_year=1946),
        data=Observations([1, 9999], [0.1 + 0.2, math.nan], [1e308, 0]),
    )
    for project in (awkward, *(load_example(example.key) for example in EXAMPLES)):
        save_project(project, tmp_path / "work.vaxproj")
        assert open_project(tmp_path / "work.vaxproj") == project


def test_a_project_that_could_not_be_opened_is_never_written(tmp_path):
    with pytest.raises(Exception, match="should be text"):
        save_project(replace(Project(), name=None), tmp_path / "work.vaxproj")
    assert not list(tmp_path.iterdir())


def test_migrations_run_in_order_from_the_files_version(tmp_path, monkeypatch):
    def adding(word):
        return lambda contents: contents | {"name": contents["name"] + word}

    save_project(Project("one"), tmp_path / "1.vaxproj")
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, adding(" two")])
    save_project(Project("two"), tmp_path / "2.vaxproj")
    migrations.STEPS.append(adding(" three"))
    names = [open_project(tmp_path / f"{age}.vaxproj").name for age in (1, 2)]
    assert names == ["one two three", "two three"]


def refusal(content, tmp_path):
    (tmp_path / "bad.vaxproj").write_bytes(content)
    with pytest.raises(InputError, match=r"bad\.vaxproj” cannot be opened") as caught:
        open_project(tmp_path / "bad.vaxproj")
    return str(caught.value)


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda whole: b"", "empty"),
        (lambda whole: whole[: len(whole) // 2], "cut short"),
        (lambda whole: whole[:-2], "cut short"),
        (lambda whole: b"year,coverage\n1967,0.78", "not a vaxgui project"),
        (lambda whole: b"[" * 100_000, "not a vaxgui project"),
        (lambda whole: b'{"version": 1}', "not a vaxgui project"),
        (lambda whole: whole.replace(b'"version": 1', b'"version": 99'), "too new"),
        (lambda whole: whole.replace(b"0.78,", b"0.73,", 1), "checksum"),
        (lambda whole: whole.replace(b'"checksum"', b'"checksun"'), "unknown entry"),
        (lambda whole: whole.replace(b'"shape": 1', b'"shape": 1, "shape": 2', 1), "twice"),
        (lambda whole: whole.replace(b'"model"', b"\0\0\0", 1), "at line 10"),
    ],
)
def test_a_spoilt_file_is_refused_with_the_reason(spoil, reason, version_1, tmp_path):
    assert reason in refusal(spoil(version_1.read_bytes().replace(b"\r", b"")), tmp_path)


def test_an_oversized_file_is_refused(tmp_path):
    assert "too large" in refusal(b" " * (envelope.LARGEST_FILE + 1), tmp_path)


def test_no_changed_byte_is_misread(tmp_path):
    path, project, rng = tmp_path / "work.vaxproj", load_example("uk-pertussis"), random.Random(0)
    save_project(project, path)
    whole, refused = path.read_bytes(), 0
    for _ in range(300):
        spoilt = bytearray(whole)
        spoilt[rng.randrange(len(whole))] ^= 1 << rng.randrange(8)
        path.write_bytes(spoilt)
        try:
            assert open_project(path) == project
        except InputError:
            refused += 1
    assert refused > 280


@pytest.mark.parametrize(
    ("place", "value", "reason"),
    [
        ("population", -1, "Population"),
        ("population", True, "project.population should be a number"),
        ("scenario.parameters.kappa", -1, "In project.scenario: Learning rate"),
        ("scenario.years", [1967], "years should be a list of 2"),
        ("data.years", [10**30], "years should be within"),
        ("records.bootstrap.optimum", [10**9] * 20, "optimum should be within"),
        ("records.forecast.request.cutoff", 10**9, "cutoff should be within"),
        ("records.forecast.coverage_paths", {"shape": [0, 999, 999], "values": []}, "shape should"),
        ("records.forecast.coverage_paths", {"shape": [2, 2], "values": [1]}, "do not fit"),
        ("records.fit.seed", "7", "fit.seed should be a whole number"),
        ("records.fit.extra", 1, "fit.extra is unknown"),
        ("records.pins", {}, "pins.entries is missing"),
        ("records.py/object", {}, "is unknown"),
        ("records.fit.optima", [], "do not belong together"),
        ("records.forecast.coverage.low", [0.5, 0.6], "do not belong together"),
    ],
)
def test_an_edited_file_is_checked_value_by_value(place, value, reason, version_1, tmp_path):
    assert reason in refusal(edited(version_1, place, value), tmp_path)


def edited(path, place, value):
    document = json.loads(path.read_bytes())
    del document["checksum"]
    *parents, last = place.split(".")
    entry = document["project"]
    for name in parents:
        entry = entry[name]
    entry[last] = value
    return json.dumps(document).encode()


def test_an_old_file_that_is_nested_too_deeply_to_upgrade_is_refused(tmp_path):
    nested = "[" * 600 + "]" * 600
    content = f'{{"format": "vaxgui project", "version": 1, "project": {{"name": {nested}}}}}'
    assert "damaged" in refusal(content.encode(), tmp_path)


@pytest.mark.parametrize(
    ("place", "value", "reason"),
    [
        ("scenario.years", [1967, 4000], "too long"),
        ("data.table", 7, "one of project.tables"),
        ("records.bootstrap.optimum", [10**9] * 10, "optimum should be within"),
        ("records.tipping-map.cells", 100_000, "whole cells along a side"),
        ("records.tipping-map.horizon", 100_000, "whole years in each run"),
        ("records.forecast.request.until", 10**9, "until should be within"),
    ],
)
def test_an_edit_of_version_2_cannot_ask_for_much_memory(place, value, reason, tmp_path):
    path = Path(__file__).with_name("version-2.vaxproj")
    assert reason in refusal(edited(path, place, value), tmp_path)


def test_a_sound_edit_opens_once_the_checksum_is_gone(version_1, tmp_path):
    document = json.loads(version_1.read_bytes())
    del document["checksum"]
    document["project"]["population"] = 1000
    document["project"]["records"]["fit-settings"]["seed"] = 2**40
    (tmp_path / "edited.vaxproj").write_text(json.dumps(document), encoding="utf-8-sig")
    assert open_project(tmp_path / "edited.vaxproj").population == 1000
