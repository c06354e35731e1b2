"""`vaxgui [FILE]...`."""

import argparse
import os
import sys
from pathlib import Path

from vaxgui.core.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a project, or data")


def require_display() -> None:
    """Without this check Qt would abort the process."""
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(os.environ.get(name) for name in displays):
        raise InputError("There is no display to open a window on. See “vaxgui --help”.")


def run(args: argparse.Namespace) -> int:
    for path in args.files:
        if not path.suffix and not path.exists():
            raise InputError(f"“{path}” is neither a command nor a file. See “vaxgui --help”.")
    require_display()
    from vaxgui.widgets.shell.application import run_window

    return run_window(args.files)
