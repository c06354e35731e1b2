"""The schema against the classes that it stores, and what it can express."""

import ast
import json
import math
import re
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path

import numpy as np
import pytest

import vaxgui
from vaxgui import Observations, Scenario
from vaxgui.files.projects import envelope, kinds, migrations, schema
from vaxgui.files.projects.kinds import NUMBER, TEXT, Mismatch, OneOf, Struct, held_as, optional
from vaxgui.files.projects.pool import Pooled, TablePool
from vaxgui.locations import DOCS


def parts_of(kind):
    match kind:
        case Struct():
            return {name: entry.kind for name, entry in kind.entries.items()}
        case OneOf():
            return kind.choices
        case kinds.Records():
            return kind.named
        case kinds.Row():
            return dict(enumerate(kind.parts))
        case Pooled():
            return {"": kind.table}
    return {"": kind.part} if hasattr(kind, "part") else {}


def structs_in(kind):
    inner = {struct for part in parts_of(kind).values() for struct in structs_in(part)}
    return inner | {kind} if isinstance(kind, Struct) else inner


def test_every_field_of_a_stored_class_is_in_the_schema():
    faults = []
    for struct in structs_in(schema.PROJECT):
        held = struct.held
        own = [field for field in fields(held) if field.init] if is_dataclass(held) else []
        names = {field.name for field in own} | set(getattr(held, "_fields", ()))
        stored = {entry.attribute for entry in struct.entries.values()}
        faults += [
            f"{held.__name__}.{name} would not be saved. Add `{name}=optional(KIND, DEFAULT)` to "
            f"Struct({held.__name__}, …) in vaxgui/files/projects/schema/."
            for name in names - stored - struct.ignored
        ]
        faults += [
            f"The schema stores {held.__name__}.{name}, which the class lacks. If it was renamed, "
            f'write `{name}=held_as("NEW_NAME", KIND)`; if removed, `{name}=None`.'
            for name in stored - names
            if not hasattr(held, name) and name not in held.__annotations__
        ]
    assert not faults, "\n".join(faults)


def test_every_class_that_is_looked_up_in_a_project_is_a_record_of_the_schema():
    looked_up = {
        node.args[0].id
        for file in Path(vaxgui.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "attr", "") in ("find", "without")
        and getattr(next(iter(node.args), None), "id", "").replace("_", "")[:1].isupper()
        and not node.args[0].id.isupper()
    }
    stored = {base.__name__ for held in schema.RECORDS.names for base in held.__mro__}
    assert looked_up - stored == set(), "Add these to RECORDS in vaxgui/files/projects/schema/."
    assert len(schema.RECORDS.named) == sum(len(area.RECORDS) for area in schema.AREAS)


def name_of(kind):
    return "text" if isinstance(kind, kinds.Word) else getattr(kind, "noun", type(kind).__name__)


def default_of(entry):
    return "required" if entry.default is kinds.ABSENT else repr(entry.default)


def present_layout():
    """The kind and default of each entry. An object's entries stand where it is first met."""
    first_met, layout = {}, {}

    def describe(kind, place):
        if not isinstance(kind, Struct):
            parts = {str(n): describe(p, f"{place}.{n}") for n, p in parts_of(kind).items()}
            return [name_of(kind), parts] if parts else name_of(kind)
        if kind not in first_met:
            first_met[kind] = place = re.sub(r"\.+", ".", place).strip(".")
            layout[place] = {
                name: [describe(entry.kind, f"{place}.{name}"), default_of(entry)]
                for name, entry in kind.entries.items()
            }
        return ["Struct", first_met[kind]]

    describe(schema.PROJECT, "project")
    return layout


def misreadings(layout, old, kind, place):
    """Where `kind` would not read what was written as `old`."""
    name, detail = (old, {}) if isinstance(old, str) else old
    if isinstance(kind, kinds.OrNull) and name != "OrNull":
        kind = kind.part
    if isinstance(kind, OneOf) and name == "Struct":
        kind = next(iter(kind.choices.values()))
    if name_of(kind) != name:
        yield f"{place} was {name}"
        return
    parts = {str(key): part for key, part in parts_of(kind).items()}
    if isinstance(kind, Struct):
        entries = {key: entry for key, entry in layout[detail].items() if key not in kind.ignored}
        for key, entry in kind.entries.items():
            if key not in entries and default_of(entry) == "required":
                yield f"{place}.{key} is new, and must be optional"
            elif key in entries and entries[key][1] not in ("required", default_of(entry)):
                yield f"{place}.{key} had the default {entries[key][1]}"
        detail = {key: entry[0] for key, entry in entries.items()}
    for key, part in detail.items():
        if key in parts:
            yield from misreadings(layout, part, parts[key], f"{place}.{key}".rstrip("."))
        else:
            yield f"{place}.{key} is gone"


def frozen_layout(version):
    return json.loads(Path(__file__).with_name(f"layout-{version}.json").read_bytes())


def test_what_files_hold_does_not_change_without_a_migration():
    layout, root = frozen_layout(migrations.present_version()), ["Struct", "project"]
    faults = list(misreadings(layout, root, schema.PROJECT, "project"))
    assert not faults, "See “Changing the format” in docs/projects.md."

    del layout["project"]["name"]
    layout["project"]["motto"] = ["text", "required"]
    layout["project"]["population"][0] = "text"
    assert len(list(misreadings(layout, root, schema.PROJECT, "project"))) == 3


def test_the_models_and_parameters_of_version_1_keep_their_names():
    for place, names in frozen_layout(1).items():
        if place.startswith("parameters of "):
            assert set(names.split()) <= set(Scenario(place.split()[-1]).parameters)


def test_every_record_is_in_the_manual():
    manual = (DOCS / "projects.md").read_text(encoding="utf-8")
    assert [name for name in schema.RECORDS.named if f"`{name}`" not in manual] == []


def through_json(kind, value):
    pool = TablePool()
    return kind.read(json.loads(json.dumps(kind.write(value, pool), allow_nan=False)), "", pool)


@dataclass(frozen=True)
class Circle:
    radius: float
    colour: str = "red"


@dataclass(frozen=True)
class Square:
    side: float


CIRCLE = Struct(Circle, size=held_as("radius", NUMBER), colour=optional(TEXT, "grey"), old=None)
FIGURE = OneOf(circle=CIRCLE, square=Struct(Square, side=NUMBER))


def test_a_field_is_renamed_added_or_dropped_and_a_class_joins_without_a_migration():
    pool = TablePool()
    assert FIGURE.read({"size": 2, "old": [1]}, "", pool) == Circle(2, "grey")
    assert CIRCLE.write(Circle(2, "grey"), pool) == {"size": 2}
    for figure in (Circle(2), Square(3)):
        assert through_json(FIGURE, figure) == figure
    with pytest.raises(Mismatch, match="“star” of figure is unknown"):
        FIGURE.read({"type": "star"}, "figure", pool)


def test_arrays_keep_their_shape_and_what_is_not_finite():
    for array in (np.empty((0, 3)), np.array([[math.inf, -math.inf], [math.nan, -0.0]])):
        back = through_json(kinds.FLOATS, array)
        assert (back.shape, back.tobytes()) == (array.shape, array.tobytes())


def test_a_tenth_of_3000_places_takes_far_less_than_a_tenth_of_the_largest_file():
    random = np.random.default_rng(0)
    places = [Observations(range(1975, 2025), *random.random((2, 50))) for _ in range(300)]
    content = envelope.wrap({"places": schema.TABLES.write(places, TablePool())})
    assert len(content) < envelope.LARGEST_FILE / 10 / 3
    assert list(through_json(schema.TABLES, places)) == places
