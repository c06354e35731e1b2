"""Saves that fail for real, in a process of their own."""

import errno
import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from vaxgui import InputError
from vaxgui.core.project import Project
from vaxgui.files import atomic
from vaxgui.files.projects import open_project, save_project

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")

SAVER = """
import os, resource, signal, sys
from pathlib import Path
from vaxgui import InputError
from vaxgui.core.project import Project
from vaxgui.files.projects import contents, save_project

os.chdir(sys.argv[1])
{trouble}
try:
    save_project(Project("New", "words " * 50_000), Path("work.vaxproj"))
except InputError as error:
    print(error)
"""
SMALL_DISK = "resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))"
# The system kills a process that writes past its limit, unless it ignores the signal.
KILLED_WHILE_WRITING = f"""{SMALL_DISK}
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)"""
KILLED_BEFORE_RENAMING = "os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)"
# Permissions do not bind root.
READ_ONLY = "os.chmod('.', 0o555)\nif os.getuid() == 0: os.setuid(65534)"


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "work.vaxproj"
    save_project(Project("Old"), path)
    path.chmod(0o666)
    yield path
    tmp_path.chmod(0o700)


def save_with(trouble, path):
    command = [sys.executable, "-B", "-c", SAVER.format(trouble=trouble), path.parent]
    root = Path(__file__).parents[3]
    return subprocess.run(command, cwd=root, capture_output=True, text=True, timeout=120)


@posix_only
@pytest.mark.parametrize(
    ("trouble", "killer"),
    [(KILLED_WHILE_WRITING, "SIGXFSZ"), (KILLED_BEFORE_RENAMING, "SIGKILL")],
    ids=["writing", "renaming"],
)
def test_a_kill_in_the_middle_leaves_the_old_file(trouble, killer, old):
    assert save_with(trouble, old).returncode == -signal.Signals[killer]
    (draft,) = old.parent.glob(".*.tmp")
    assert draft.stat().st_size >= 20_000
    assert open_project(old) == Project("Old")

    others = [old.with_name(name) for name in (".work.vaxproj.notes.tmp", ".more.0123abcd.tmp")]
    for other in others:
        other.touch()
    save_project(Project("Later"), old)
    assert set(old.parent.iterdir()) == {old, *others}


@pytest.fixture
def hold(monkeypatch):
    """As a scanner does on Windows: the first renames are denied. Gives the pauses between."""

    def for_renames(count):
        def replace(*paths):
            if len(pauses) < count:
                raise PermissionError(errno.EACCES, "The file is used by another process")
            real_replace(*paths)

        pauses, real_replace = [], os.replace
        monkeypatch.setattr(os, "replace", replace)
        monkeypatch.setattr(atomic, "time", SimpleNamespace(sleep=pauses.append))
        return pauses

    return for_renames


def test_a_file_that_is_held_for_a_moment_is_saved(old, hold):
    hold(5)
    save_project(Project("New"), old)
    assert open_project(old) == Project("New")


def test_a_file_that_stays_held_is_named_after_a_few_seconds(old, hold):
    pauses = hold(1000)
    with pytest.raises(InputError, match="another program has the file open"):
        save_project(Project("New"), old)
    assert 2 < sum(pauses) < 10
    assert list(old.parent.iterdir()) == [old]


def test_a_save_survives_another_that_clears_its_draft(old, monkeypatch):
    def interloper(_):
        monkeypatch.undo()
        atomic.write_atomically(old, b"meanwhile")

    monkeypatch.setattr(os, "fsync", interloper)
    atomic.write_atomically(old, b"last")
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"last"]


@posix_only
@pytest.mark.parametrize(
    ("trouble", "cause"),
    [(SMALL_DISK, "no room"), (READ_ONLY, "read-only")],
    ids=["full", "locked"],
)
def test_a_full_disk_or_a_read_only_folder_is_named_and_leaves_the_old_file(trouble, cause, old):
    assert cause in save_with(trouble, old).stdout
    assert list(old.parent.iterdir()) == [old]
    assert open_project(old) == Project("Old")


@posix_only
def test_a_save_keeps_links_and_permissions(old):
    old.chmod(0o640)
    link = old.with_name("link.vaxproj")
    link.symlink_to(old)
    save_project(Project("New"), link)
    assert link.is_symlink()
    assert (open_project(old).name, old.stat().st_mode & 0o777) == ("New", 0o640)


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        save_project(Project(), tmp_path / "gone" / "work.vaxproj")
