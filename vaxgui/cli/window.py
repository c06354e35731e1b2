"""`vaxgui [FILE]...`."""

import argparse
import contextlib
import ctypes
import importlib
import os
import sys
from pathlib import Path

from vaxgui.cli.process import ending_at_once_if_interrupted
from vaxgui.core.errors import InputError

_SEARCH_SYSTEM32 = 0x800
_ON_WINDOWS = (
    "It needs Windows 10 (1809) or later, and libraries that Anaconda replaces with its own, "
    "such as icuuc.dll. Use vaxgui's installer, or a Python from python.org outside any conda "
    "prompt."
)
_ELSEWHERE = "Install what it names; in a checkout, “python3 dev.py run” does so."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a project, or data")


def load_qt() -> None:
    """Or say why no window can open, where Qt would abort or fail obscurely."""
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(os.environ.get(name) for name in displays):
        raise InputError("There is no display to open a window on. See “vaxgui --help”.")
    if sys.platform == "win32":
        # Qt asks for the ICU of Windows by a name that Anaconda's also has. The first loaded wins.
        with contextlib.suppress(OSError):
            ctypes.WinDLL("icuuc.dll", winmode=_SEARCH_SYSTEM32)
    try:
        with ending_at_once_if_interrupted():
            importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        cure = _ON_WINDOWS if sys.platform == "win32" else _ELSEWHERE
        raise InputError(f"Qt cannot be loaded ({error}). {cure}") from None


def run(args: argparse.Namespace) -> int:
    for path in args.files:
        if not path.suffix and not path.exists():
            raise InputError(f"“{path}” is neither a command nor a file. See “vaxgui --help”.")
    load_qt()
    from vaxgui.widgets.shell.application import run_window

    return run_window(args.files)
