import os
import sys
import tempfile

import pytest

from vaxgui.core.engine.cache_folder import cache_folder

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="sets Linux's folders")


@pytest.fixture
def shared(tmp_path, monkeypatch):
    """The temporary folder of a user whose home cannot be written to."""
    (tmp_path / "home").write_text("not a folder")
    (tmp_path / "tmp").mkdir()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "tmp"))
    return tmp_path / "tmp"


def test_the_cache_is_in_the_home_unless_others_can_write_there(shared, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cache_folder() == tmp_path / "vaxgui"
    (tmp_path / "vaxgui").chmod(0o777)
    assert cache_folder().parent == shared


def test_with_no_home_a_private_folder_is_made_once(shared):
    folder = cache_folder()
    assert folder.stat().st_mode & 0o777 == 0o700
    assert cache_folder() == folder
    assert list(shared.iterdir()) == [folder]


def test_links_and_open_folders_are_passed_over(shared, tmp_path):
    (shared / "vaxgui-cache-link").symlink_to(tmp_path)
    (shared / "vaxgui-cache-open").mkdir()
    (shared / "vaxgui-cache-open").chmod(0o777)
    before = set(shared.iterdir())
    assert cache_folder() not in before


def test_another_users_folder_is_passed_over(shared, monkeypatch):
    theirs, someone_else = cache_folder(), os.getuid() + 1
    monkeypatch.setattr(os, "getuid", lambda: someone_else)
    assert cache_folder() != theirs
