"""Reads coverage and incidence from the tables that publishers hand out.

A file becomes sheets of text (`sources`), a sheet becomes a table with dates, labels and measures
(`table`), the user's choices pick one series of each kind (`selection`), and its cells become
yearly values (`series`). `importing` runs these steps and joins the files.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from os import PathLike

from vaxgui.core.data.checks import describe_part_years
from vaxgui.core.data.observations import Observations
from vaxgui.files.reading.choices import Choices


def read(
    *paths: str | PathLike[str],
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
) -> Observations:
    """Read CSV, TSV or Excel files and join them by year.

    The arguments are the options of `vaxgui read`. A file that is wrong or ambiguous raises
    `InputError`. Part years, skipped rows and doubtful guesses are reported as warnings.
    """
    from vaxgui.files.reading.importing import import_files

    choices = Choices(
        select=_texts(select),
        coverage=coverage,
        incidence=incidence,
        kind=kind,
        sheet=sheet,
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        header_row=header_row,
        year_column=year_column,
        coverage_unit=coverage_unit,
        missing=_texts(missing),
    )
    data, record = import_files(paths, choices)
    for note in (*record.notes, *describe_part_years(record.part_years)):
        warnings.warn(note, stacklevel=2)
    return data


def _texts(given: str | Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(map(str, given))
