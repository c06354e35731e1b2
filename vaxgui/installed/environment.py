"""The frozen app's first step, before matplotlib or Qt reads the environment."""

import os
import sys
from pathlib import Path

from vaxgui.core.engine.cache_folder import cache_folder
from vaxgui.version import __version__


def prepare_environment() -> None:
    # On Windows a program without a console has no streams.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w"))  # noqa: SIM115
    # It is meant for the user's other programs.
    os.environ.pop("NUMBA_CACHE_DIR", None)
    if cache := cache_folder():
        os.environ["MPLCONFIGDIR"] = str(cache / __version__ / "fonts")
    if sys.platform == "linux":
        _hide_bundled_libraries()


def _hide_bundled_libraries() -> None:
    """A viewer that opens an export would otherwise load our libraries in place of its own."""
    for name in ("LD_LIBRARY_PATH", "QT_PLUGIN_PATH", "QML2_IMPORT_PATH"):
        os.environ.pop(name, None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original
    # The child that compiles must then find them afresh.
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
