"""released.json holds what has been released: add to it, and never change an entry."""

import argparse
import importlib
import inspect
import json
from pathlib import Path

import pytest

import vaxgui

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text(encoding="utf-8"))
# Each public name, with the attributes of those that are classes.
NAMES = RELEASED.pop("__all__")
COMMANDS = [name for name in RELEASED if " " in name]


def arguments_of(name):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(getattr(vaxgui, name)).parameters.values()
    ]


def attributes_of(name):
    value = getattr(vaxgui, name)
    return {*dir(value), *getattr(value, "__dataclass_fields__", ())}


def options_of(command):
    parser = argparse.ArgumentParser()
    importlib.import_module(command.replace(" ", ".cli.").replace("-", "_")).configure(parser)
    return {
        (action.option_strings or [action.dest])[-1]: [
            repr(action.default),
            sorted(map(str, action.choices or [])),
        ]
        for action in parser._actions
        if action.dest != "help"
    }


def test_the_public_names_are_the_released_ones():
    assert sorted(vaxgui.__all__) == sorted(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_a_released_name_keeps_its_attributes(name):
    assert set(NAMES[name]) <= attributes_of(name)


@pytest.mark.parametrize("name", sorted(RELEASED.keys() - COMMANDS))
def test_a_released_call_keeps_working(name):
    old, new = RELEASED[name], arguments_of(name)
    positional = [argument for argument in old if "POSITIONAL" in argument[1]]
    assert new[: len(positional)] == positional
    assert [argument for argument in old if argument not in new] == []
    assert all(argument[2] for argument in new if argument not in old)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_released_option_keeps_its_default_and_choices(command):
    options = options_of(command)
    for name, (default, choices) in RELEASED[command].items():
        assert options[name][0] == default, name
        assert set(choices) <= set(options[name][1]), name


def test_a_run_becomes_a_frame():
    run = vaxgui.simulate(vaxgui.Scenario(years=(1967, 1969)))
    assert run.to_frame().to_dict("list") == {
        "year": [1967, 1968, 1969],
        "coverage": run.coverage.tolist(),
        "incidence": run.incidence.tolist(),
    }
