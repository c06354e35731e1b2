from pathlib import Path

import pytest

from vaxgui.files.projects import open_project


@pytest.fixture(scope="session")
def version_1():
    """A file of format version 1 with every kind of record. It is never to be changed."""
    return Path(__file__).with_name("version-1.vaxproj")


@pytest.fixture(scope="session")
def full_project(version_1):
    return open_project(version_1)
