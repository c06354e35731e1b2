import ast
import re
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement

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


@pytest.mark.parametrize("python", dev.PYTHONS)
def test_each_supported_python_has_one_pin_of_each_package(python):
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    system = {"python_version": python, "python_full_version": f"{python}.0"}
    pins = [pin for pin in map(Requirement, lines) if not pin.marker or pin.marker.evaluate(system)]
    assert len(pins) == len({pin.name for pin in pins})
    assert names(PROJECT["dependencies"]) <= {pin.name for pin in pins}


@pytest.mark.parametrize(
    ("function", "answer", "named"),
    [
        ("python_version", "3.99.0", "Python 3.99.0"),
        ("mac_ver", ("13.7.1", (), "arm64"), "macOS 13.7.1"),
        ("mac_ver", ("15.1", (), "x86_64"), "a Python for Intel Macs"),
        ("libc_ver", ("glibc", "2.31"), "glibc 2.31"),
    ],
)
def test_an_unsupported_system_is_told_at_once_what_works(
    function, answer, named, tmp_path, monkeypatch
):
    monkeypatch.setattr(dev, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(dev, "venv", None)
    monkeypatch.setattr(dev.platform, function, lambda: answer)
    with pytest.raises(SystemExit, match=rf"This is {named}\. .* Python 3\.11 to 3\.15"):
        dev.set_up()


def test_nothing_is_built_from_source(tmp_path, monkeypatch):
    commands = []
    monkeypatch.setattr(dev, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(dev.venv, "create", lambda *_, **__: None)
    monkeypatch.setattr(dev, "missing_system_packages", list)
    monkeypatch.setattr(dev.subprocess, "call", lambda command: commands.append(command) or 1)
    with pytest.raises(SystemExit, match=r"could not be installed\. vaxgui runs on"):
        dev.set_up()
    assert "--only-binary :all:" in " ".join(commands[0])
