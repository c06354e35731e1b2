"""From files and choices to one yearly table."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

import numpy as np

from vaxgui.core.errors import InputError
from vaxgui.core.observations import Observations
from vaxgui.files.reading.choices import Choices
from vaxgui.files.reading.record import ImportedFile, ImportRecord


def import_files(
    paths: Sequence[str | PathLike[str]], choices: Choices
) -> tuple[Observations, ImportRecord]:
    try:
        (path,) = map(Path, paths)
        table = np.genfromtxt(path, delimiter=",", names=True)
        data = Observations(table["year"], table["coverage"], table["incidence"])
    except (OSError, ValueError) as error:
        raise InputError(f"Give one year,coverage,incidence table: {error}") from None
    return data, ImportRecord((ImportedFile(path.name, choices),))
