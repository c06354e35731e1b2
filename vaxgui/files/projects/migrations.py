"""How the contents of an older file become those of the present format, one version a step.

Whoever adds, renames or removes anything that is stored appends a step here, even one that
changes nothing. That raises the version, so that an older vaxgui calls the file too new.
"""

from collections.abc import Callable
from typing import Any

Contents = dict[str, Any]

# The first step takes version 1 to 2, the second 2 to 3, and so on.
STEPS: list[Callable[[Contents], Contents]] = []


def present_version() -> int:
    return len(STEPS) + 1


def upgraded(contents: Contents, version: int) -> Contents:
    for step in STEPS[version - 1 :]:
        contents = step(contents)
    return contents
