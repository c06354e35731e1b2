import ast
import json
import math
import random
from collections.abc import Mapping
from dataclasses import is_dataclass, replace
from pathlib import Path
from typing import Literal, get_args, get_origin

import numpy as np
import pytest

import vaxgui
from vaxgui import InputError, Observations, Scenario
from vaxgui.core.fitting.project_fit import current_problem, fit_settings
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.models import MODELS
from vaxgui.core.project import Project
from vaxgui.files.examples import EXAMPLES, load_example
from vaxgui.files.projects import envelope, migrations, open_project, save_project
from vaxgui.files.projects.contents import OWN_FIELDS, stored
from vaxgui.files.projects.kinds import RECORD_KINDS
from vaxgui.files.projects.plain import from_plain, stored_fields, to_plain
from vaxgui.locations import DOCS


def layout_of(named_kinds):
    """Each stored entry's path and type. No class is named, so classes may move or be renamed."""
    seen, layout = {}, {}

    def describe(kind, place):
        origin, parts = get_origin(kind), get_args(kind)
        if is_dataclass(kind):
            if kind not in seen:
                seen[kind] = place
                for name, part in stored_fields(kind).items():
                    layout[f"{place}.{name}"] = describe(part, f"{place}.{name}")
            return f"<{seen[kind]}>"
        if origin is np.ndarray:
            return f"array of {get_args(parts[1])[0].__name__}"
        if origin is Literal:
            return " | ".join(map(repr, parts))
        if not origin:
            return "..." if kind is ... else kind.__name__.removesuffix("Type")
        inner = [describe(part, place) for part in parts]
        container = {tuple: "list", frozenset: "set", Mapping: "map"}.get(origin)
        return f"{container}[{', '.join(inner)}]" if container else " | ".join(inner)

    for name, kind in named_kinds.items():
        layout[name] = describe(kind, name)
    return layout


def present_layout():
    parameters = {
        f"parameters of {name}": " ".join(sorted(Scenario(name).parameters)) for name in MODELS
    }
    return dict(sorted((layout_of(OWN_FIELDS | dict(RECORD_KINDS)) | parameters).items()))


def test_what_is_stored_does_not_change_without_a_migration():
    frozen = Path(__file__).with_name(f"layout-{migrations.present_version()}.json")
    assert present_layout() == json.loads(frozen.read_text(encoding="utf-8")), (
        "Add a step to migrations.STEPS and a layout file for it; see docs/projects.md."
    )


def test_every_kind_of_record_is_registered_and_documented():
    looked_up = {
        node.args[0].id
        for file in Path(vaxgui.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "attr", "") in ("find", "without")
        and getattr(next(iter(node.args), None), "id", "").replace("_", "")[:1].isupper()
        and not node.args[0].id.isupper()
    }
    assert looked_up == {kind.__name__ for kind in RECORD_KINDS.values()}
    manual = (DOCS / "projects.md").read_text(encoding="utf-8")
    assert [name for name in RECORD_KINDS if f"`{name}`" not in manual] == []


def test_version_1_opens_with_every_record_and_loses_no_digit(version_1, full_project, tmp_path):
    written = json.loads(version_1.read_bytes())
    assert written["version"] == 1
    assert len(full_project.records) == len(written["project"]["records"]) == 17
    assert full_project.data.excluded == {("incidence", 1998), ("incidence", 1999)}
    assert full_project.find(Forecast).coverage_paths.shape == (20, 5)
    assert not full_project.find(FitResult).best.coverage.flags.writeable

    save_project(full_project, tmp_path / "again.vaxproj")
    again = stored(open_project(tmp_path / "again.vaxproj"))
    assert again == migrations.upgraded(written["project"], 1)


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


def test_arrays_keep_their_shape_and_what_is_not_finite():
    kind = stored_fields(Forecast)["coverage_paths"]
    for array in (np.empty((0, 3)), np.array([[math.inf, -math.inf], [math.nan, -0.0]])):
        back = from_plain(json.loads(json.dumps(to_plain(array), allow_nan=False)), kind, "")
        assert (back.shape, back.tobytes()) == (array.shape, array.tobytes())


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
        ("data.years", [10**30], "do not fit"),
        ("records.fit.seed", "7", "fit.seed should be a whole number"),
        ("records.fit.extra", 1, "fit.extra is unknown"),
        ("records.pins", {}, "pins.entries is missing"),
        ("records.py/object", {}, "is unknown"),
        ("records.fit.optima", [], "do not belong together"),
        ("records.forecast.coverage.low", [0.5, 0.6], "do not belong together"),
    ],
)
def test_an_edited_file_is_checked_value_by_value(place, value, reason, version_1, tmp_path):
    document = json.loads(version_1.read_bytes())
    del document["checksum"]
    *parents, last = place.split(".")
    entry = document["project"]
    for name in parents:
        entry = entry[name]
    entry[last] = value
    assert reason in refusal(json.dumps(document).encode(), tmp_path)


def test_a_sound_edit_opens_once_the_checksum_is_gone(version_1, tmp_path):
    document = json.loads(version_1.read_bytes())
    del document["checksum"]
    document["project"]["population"] = 1000
    (tmp_path / "edited.vaxproj").write_text(json.dumps(document), encoding="utf-8-sig")
    assert open_project(tmp_path / "edited.vaxproj").population == 1000
