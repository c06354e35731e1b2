"""The steps of a build for Windows or macOS that can be simulated anywhere."""

import subprocess
from types import SimpleNamespace

import pytest

from resources.installers import contents, macos


@pytest.mark.parametrize("failures", [3, 1000])
def test_a_busy_hdiutil_is_tried_again_for_a_while(failures, monkeypatch):
    tries = []

    def run(*command):
        tries.append(command)
        if len(tries) <= failures:
            raise subprocess.CalledProcessError(1, command)

    monkeypatch.setattr(macos, "run", run)
    monkeypatch.setattr(macos, "time", SimpleNamespace(sleep=lambda _: None))
    if failures == 3:
        macos.hdiutil("create")
        assert tries == [("hdiutil", "create")] * 4
    else:
        with pytest.raises(subprocess.CalledProcessError):
            macos.hdiutil("create")


def test_the_bundle_declares_the_lowest_macos(tmp_path, monkeypatch):
    monkeypatch.setattr(macos, "icon_file", lambda suffix: tmp_path / f"vaxgui{suffix}")
    assert macos.bundle_options()["info_plist"]["LSMinimumSystemVersion"] == "14.0"


def test_the_windows_app_holds_no_icu_of_the_builders(monkeypatch):
    monkeypatch.setattr(contents, "sys", SimpleNamespace(platform="win32"))
    names = ("icuuc.dll", "ICUDT73.dll", "PySide6/Qt6Core.dll")
    kept = contents.trimmed_binaries([(name, name, "BINARY") for name in names])
    assert [entry[0] for entry in kept] == ["PySide6/Qt6Core.dll"]
