"""Writing a file so that it is either wholly new or wholly as it was."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path

from vaxgui.core.errors import InputError

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "your share of the disk is full",
    errno.EFBIG: "the disk has no room for a file of this size",
    errno.EROFS: "the disk is read-only",
    errno.EACCES: "the file or its folder is read-only, or another program has the file open",
    errno.ENOENT: "its folder does not exist",
    errno.ENOTDIR: "its folder does not exist",
    errno.EISDIR: "that is a folder",
    errno.EEXIST: "a file of that name is in the way",
}


@contextlib.contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turns the system's errors into a message about this file."""
    try:
        yield
    except OSError as error:
        raise InputError(f"“{path}” cannot be written: {_cause(error)}.") from None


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
        raise InputError(f"The folder “{folder}” cannot be made: {_cause(error)}.") from None


def _check_replaceable(target: Path) -> None:
    """A rename would replace a device or a read-only file without complaint."""
    if target.is_dir():
        raise OSError(errno.EISDIR, "")
    if not target.is_file():
        raise OSError(errno.EINVAL, "it is not an ordinary file")
    if not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "")


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            with contextlib.suppress(OSError):
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _cause(error: OSError) -> str:
    return _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()
