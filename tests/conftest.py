import json
import os
from importlib.util import find_spec
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from vaxgui.cli.window import load_qt
from vaxgui.files.examples import load_example

load_qt()

REFERENCE = Path(__file__).parent / "reference"


@pytest.fixture(scope="session")
def qapp(qapp):
    """Text has the same size on every system, even one without fonts: matplotlib brings these."""
    from PySide6.QtGui import QFont, QFontDatabase

    fonts = Path(find_spec("matplotlib").origin).with_name("mpl-data") / "fonts" / "ttf"
    for style in ("", "-Bold", "-Oblique"):
        assert QFontDatabase.addApplicationFont(str(fonts / f"DejaVuSans{style}.ttf")) >= 0
    qapp.setFont(QFont("DejaVu Sans", 9))
    return qapp


@pytest.fixture(scope="session")
def uk():
    """The UK pertussis table."""
    return load_example("uk-pertussis").data


@pytest.fixture(scope="session")
def uk_fits():
    return json.loads((REFERENCE / "uk_fits.json").read_text(encoding="utf-8"))
