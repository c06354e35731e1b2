"""Writing a file so that it is either wholly new or wholly as it was."""

import contextlib
import errno
import glob
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from pathlib import Path

from vaxgui.core.errors import InputError

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "your share of the disk is full",
    errno.EFBIG: "the disk has no room for a file of this size",
    errno.EROFS: "the disk is read-only",
    errno.EACCES: "the file or its folder is read-only, or another program has the file open",
    errno.EBUSY: "another program has the file open",
    errno.ENOENT: "its folder does not exist",
    errno.ENOTDIR: "its folder does not exist",
    errno.EISDIR: "that is a folder",
    errno.EEXIST: "a file of that name is in the way",
}
# Seconds between tries of a rename; about five in all.
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5, 2.0)
_REWRITES = 10


@contextlib.contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turns the system's errors into a message about this file."""
    try:
        yield
    except OSError as error:
        raise InputError(f"“{path}” cannot be written: {cause_of(error)}.") from None


def write_atomically(path: Path, content: bytes) -> None:
    with writing(path):
        # Through a link, so that the link stays one.
        target = Path(os.path.realpath(path))
        if target.exists():
            _check_replaceable(target)
        _replace(target, content)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder “{folder}” cannot be made: {cause_of(error)}.") from None


def _check_replaceable(target: Path) -> None:
    """A rename would replace a device or a read-only file without complaint."""
    if target.is_dir():
        raise OSError(errno.EISDIR, "")
    if not target.is_file():
        raise OSError(errno.EINVAL, "it is not an ordinary file")
    if not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "")


def _replace(target: Path, content: bytes) -> None:
    prefix = f".{target.name[:40]}."
    # First, because they may be what fills the disk.
    _clear_drafts(target.parent, prefix)
    draft = target.with_name(f"{prefix}{secrets.token_hex(4)}.tmp")
    try:
        for _ in range(_REWRITES):
            _write(draft, content, like=target)
            # A save of the same file that began meanwhile may have cleared this draft too.
            with contextlib.suppress(FileNotFoundError):
                return _rename(draft, target)
        raise OSError(errno.EINVAL, "another program keeps removing its draft")
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _write(draft: Path, content: bytes, like: Path) -> None:
    with draft.open("xb") as file:
        with contextlib.suppress(OSError):
            shutil.copymode(like, draft)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _rename(draft: Path, target: Path) -> None:
    """A virus scanner or a sync client may hold either file for a moment."""
    for pause in _PAUSES:
        try:
            draft.replace(target)
            return
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EBUSY):
                raise
        time.sleep(pause)
    draft.replace(target)


def _clear_drafts(folder: Path, prefix: str) -> None:
    """Those that killed saves of this file left."""
    with contextlib.suppress(OSError):
        for draft in folder.glob(f"{glob.escape(prefix)}{'[0-9a-f]' * 8}.tmp"):
            with contextlib.suppress(OSError):
                draft.unlink()


def cause_of(error: OSError) -> str:
    return _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()
