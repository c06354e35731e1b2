"""A folder for compiled kernels. numba runs what it finds there, so no one else may write to it."""

import contextlib
import os
import stat
import sys
import tempfile
from pathlib import Path

from platformdirs import user_cache_path

_PREFIX = "vaxgui-cache-"


def cache_folder() -> Path | None:
    """The usual one; with no writable home, a temporary one that later launches find again."""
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


def _is_private(folder: Path) -> bool:
    try:
        status = folder.lstat()
    except OSError:
        return False
    if not stat.S_ISDIR(status.st_mode) or not os.access(folder, os.W_OK | os.X_OK):
        return False
    if sys.platform == "win32":
        return True  # Both places are inside the user's profile.
    return status.st_uid == os.getuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
