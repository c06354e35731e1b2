"""Internal: where the bundled folders are, in a checkout, a wheel or the frozen app."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

DATA = _ROOT / "data"
DOCS = _ROOT / "docs"
RESOURCES = _ROOT / "resources"
