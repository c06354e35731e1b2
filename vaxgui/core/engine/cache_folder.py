"""A folder for compiled kernels. numba runs what it finds there, so no one else may write to it."""

import contextlib
import os
import secrets
import stat
import sys
import tempfile
from functools import cache
from pathlib import Path

from vaxgui.version import __version__

_PREFIX = "vaxgui-cache-"


@cache
def kernel_folder() -> Path | None:
    """The one that NUMBA_CACHE_DIR names, or beside the source, or the user's, if writable."""
    named = os.environ.get("NUMBA_CACHE_DIR")
    if named and _can_fill(Path(named)):
        return Path(named)
    beside = Path(__file__).with_name("__pycache__")
    if not getattr(sys, "frozen", False) and _can_fill(beside):
        return beside
    own = cache_folder()
    return kernels if own and _can_fill(kernels := own / __version__ / "kernels") else None


def cache_folder() -> Path | None:
    """The usual one; with no writable home, a temporary one that later launches find again."""
    from platformdirs import user_cache_path

    # RuntimeError is for a user who has no home at all.
    with contextlib.suppress(OSError, RuntimeError):
        usual = user_cache_path("vaxgui", appauthor=False)
        if usual.is_absolute():
            usual.mkdir(mode=0o700, parents=True, exist_ok=True)
            if _is_private(usual):
                return usual
    with contextlib.suppress(OSError):
        earlier = sorted(Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"))
        return next(filter(_is_private, earlier), None) or Path(tempfile.mkdtemp(prefix=_PREFIX))
    return None


def _can_fill(folder: Path) -> bool:
    """On Windows `os.access` ignores permissions, and `tempfile` tries a closed folder for ever."""
    probe = folder / f"probe-{secrets.token_hex(4)}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch(exist_ok=False)
    except OSError:
        return False
    with contextlib.suppress(OSError):
        probe.unlink()
    return True


def _is_private(folder: Path) -> bool:
    try:
        status = folder.lstat()
    except OSError:
        return False
    # On Windows both places are inside the user's profile.
    own = sys.platform == "win32" or (
        status.st_uid == os.getuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
    )
    return stat.S_ISDIR(status.st_mode) and own and _can_fill(folder)
