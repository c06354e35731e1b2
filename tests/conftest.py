import json
import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from vaxgui.files.examples import load_example

REFERENCE = Path(__file__).parent / "reference"


@pytest.fixture(scope="session")
def uk():
    """The UK pertussis table."""
    return load_example("uk-pertussis").data


@pytest.fixture(scope="session")
def uk_fits():
    return json.loads((REFERENCE / "uk_fits.json").read_text(encoding="utf-8"))
