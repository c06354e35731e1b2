"""The cache of compiled kernels, on a small kernel of its own."""

import errno
import os
import re
from pathlib import Path

import pytest

import vaxgui
from vaxgui.core.engine import cache_folder
from vaxgui.core.engine.numba_internals import cached_kernel


def twice(value):
    return 2 * value


def was_loaded():
    """Whether a new start finds the kernel on the disk."""
    kernel = cached_kernel(twice)
    assert kernel(21) == 42
    return bool(kernel.stats.cache_hits)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    cache_folder.kernel_folder.cache_clear()
    yield tmp_path
    cache_folder.kernel_folder.cache_clear()


@pytest.mark.parametrize("suffix", [".nbi", ".nbc"])
@pytest.mark.parametrize(
    "spoil",
    [
        lambda whole: b"",
        lambda whole: whole[: len(whole) // 2],
        lambda whole: whole[:200] + bytes(600) + whole[800:],
    ],
    ids=["emptied", "cut", "zeroed"],
)
def test_a_damaged_cache_mends_itself(spoil, suffix, folder):
    assert [was_loaded(), was_loaded()] == [False, True]
    (path,) = folder.glob(f"*{suffix}")
    path.write_bytes(spoil(path.read_bytes()))
    assert [was_loaded(), was_loaded()] == [False, True]


def test_a_full_disk_costs_only_a_compilation(folder, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert [was_loaded(), was_loaded()] == [False, False]


@pytest.mark.parametrize("closed_everywhere", [False, True])
def test_a_closed_folder_is_tried_once_as_on_windows(closed_everywhere, folder, monkeypatch):
    """There `os.access` calls it writable, and `tempfile` tries two thousand million names."""
    tries, real_open = [], os.open

    def guarded(path, *others, **options):
        if closed_everywhere or Path(path).parent == folder:
            tries.append(Path(path).parent)
            raise PermissionError(errno.EACCES, "Access is denied")
        return real_open(path, *others, **options)

    monkeypatch.setattr(cache_folder, "__file__", str(folder / "source" / "cache_folder.py"))
    monkeypatch.setattr(cache_folder, "cache_folder", lambda: folder / "own")
    monkeypatch.setattr(os, "open", guarded)
    assert [was_loaded(), was_loaded()] == [False, not closed_everywhere]
    assert tries.count(folder) == 1


def test_one_module_uses_the_private_interfaces_of_numba_and_llvm():
    private = re.compile(r"llvmlite|numba\.core|\bintrinsic\b|\b_nrt\b")
    sources = Path(vaxgui.__file__).parent.rglob("*.py")
    users = [path.name for path in sources if private.search(path.read_text(encoding="utf-8"))]
    assert users == ["numba_internals.py"]
