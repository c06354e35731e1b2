"""Outputs that close or fill, Ctrl-C, and a Qt that does not load."""

import ctypes
import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from vaxgui.cli import main, window
from vaxgui.core.fitting.result import FitResult
from vaxgui.files.projects import open_project
from vaxgui.locations import DATA

ROOT = Path(__file__).parents[2]
QUICK_FIT = ("fit", str(DATA / "uk_pertussis.csv"), "--effort", "quick", "--years", "1970:1980")


class Failing(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.number = number

    def write(self, text):
        raise OSError(self.number, os.strerror(self.number))


@pytest.mark.parametrize(
    ("number", "status"), [(errno.EPIPE, 0), (errno.EINVAL, 0), (errno.ENOSPC, 2)]
)
def test_a_project_is_saved_though_nothing_can_be_printed(number, status, tmp_path, monkeypatch):
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, Failing(number))
    assert main([*QUICK_FIT, "--save", str(tmp_path / "p.vaxproj")]) == status
    assert open_project(tmp_path / "p.vaxproj").find(FitResult)


def test_a_save_that_fails_is_no_success_though_nobody_listens(tmp_path, monkeypatch):
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, Failing(errno.EPIPE))
    assert main([*QUICK_FIT, "--save", str(tmp_path / "gone" / "p.vaxproj")]) == 2


def run(*words, **streams):
    command = [sys.executable, *words]
    return subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, text=True, **streams)


def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    ended = run("-m", "vaxgui", "--help", stdout=writing)
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (0, "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's full device")
def test_a_full_disk_is_named_in_one_line():
    with Path("/dev/full").open("w") as full:
        ended = run("-m", "vaxgui", "--help", stdout=full)
    assert ended.returncode == 2
    assert ended.stderr == "vaxgui: The output cannot be written: the disk is full.\n"


INTERRUPTED_START = """
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt(event, details):
    if event == "import" and details[0] == "numpy":
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(interrupt)
runpy.run_module("vaxgui", run_name="__main__")
"""


def test_ctrl_c_while_the_libraries_load_ends_quietly():
    ended = run("-c", INTERRUPTED_START, "simulate")
    assert (ended.returncode, ended.stderr) == (130, "")


def test_on_windows_the_systems_icu_is_loaded_before_qt_and_a_failure_has_a_cure(
    monkeypatch, capsys
):
    loaded = []
    monkeypatch.setattr(window, "sys", type("Windows", (), {"platform": "win32"}))
    monkeypatch.setattr(
        ctypes, "WinDLL", lambda name, winmode: loaded.append((name, winmode)), raising=False
    )
    monkeypatch.setitem(sys.modules, "PySide6.QtWidgets", None)
    assert main([]) == 2
    assert loaded == [("icuuc.dll", 0x800)]
    assert "Anaconda" in capsys.readouterr().err
