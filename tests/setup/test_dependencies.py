import ast
import re
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest

import dev

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def names(requirements):
    return {re.match(r"[\w-]+", line)[0].lower().replace("_", "-") for line in requirements}


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_every_requirement_is_pinned_and_no_address_is_recorded():
    pins = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    assert all(re.fullmatch(r"[\w-]+==[\w.]+( ; [^/]+)?", pin) for pin in pins)
    for group in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()):
        assert names(group) <= names(pins)


def test_the_app_imports_only_what_it_declares():
    imported = {name for path in (ROOT / "vaxgui").rglob("*.py") for name in imported_by(path)}
    declared = {
        file.parts[0]
        for name in names(PROJECT["dependencies"])
        for file in metadata.distribution(name).files
    }
    assert imported - sys.stdlib_module_names - declared == {"vaxgui"}


def test_the_set_up_script_needs_only_the_standard_library():
    assert set(imported_by(ROOT / "dev.py")) <= sys.stdlib_module_names


def test_a_user_without_rights_is_given_the_line_to_run(monkeypatch):
    monkeypatch.setattr(dev.shutil, "which", lambda program: program == "apt-get")
    monkeypatch.setattr(dev.os, "geteuid", lambda: 1000, raising=False)
    with pytest.raises(SystemExit, match="sudo apt-get install libegl1 libgl1"):
        dev.install_system_packages(["libegl1", "libgl1"])
