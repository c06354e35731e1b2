"""Reads coverage and incidence from the tables that publishers hand out.

Four stages, each a package:

1. `cells`: a file becomes sheets of text.
2. `layout`: a sheet becomes tables, with dates, labels and measures.
3. `meaning`: names and the user's choices pick the cells of each series.
4. `yearly`: those cells become a value a year.

`text` says what a single cell is, by the words of `resources/vocabulary.toml`. `importing` runs the
stages for one place, `places` for all, and `preview` again and again as choices change.

One rule holds throughout: nothing is dropped or reinterpreted on a guess without a note
(`ReadingLog`), and where two readings are plausible the user is asked (`Unclear`).
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from vaxgui.core.data.checks import describe_part_years
from vaxgui.core.data.observations import Observations
from vaxgui.files.reading.choices import Choices

if TYPE_CHECKING:
    from vaxgui.files.reading.cells.sources import Origin


def read(
    *paths: Origin,
    select: str | Iterable[str] = (),
    coverage: str | None = None,
    incidence: str | None = None,
    kind: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header_row: int | None = None,
    year_column: str | None = None,
    coverage_unit: str | None = None,
    missing: str | Iterable[str] = (),
    vaccinated: str | None = None,
    eligible: str | None = None,
    table_year: int | None = None,
    blank: str | None = None,
    counts: str | None = None,
) -> Observations:
    """Read text tables, workbooks, archives of them or DataFrames, and join them by year.

    The arguments are the options of `vaxgui read`. A file that is wrong or ambiguous raises
    `InputError`. Part years, skipped rows and doubtful guesses are reported as warnings.
    """
    options = {name: value for name, value in locals().items() if name != "paths"}
    from vaxgui.files.reading.importing import import_files

    data, record = import_files(paths, choices_of(**options))
    for note in (*record.notes, *describe_part_years(record.part_years)):
        warnings.warn(note, stacklevel=2)
    return data


def choices_of(
    select: str | Iterable[str] = (), missing: str | Iterable[str] = (), **options: Any
) -> Choices:
    """From the keywords of `read`."""
    return Choices(select=_texts(select), missing=_texts(missing), **options)


def _texts(given: str | Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(map(str, given))
