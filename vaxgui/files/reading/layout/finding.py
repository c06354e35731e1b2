"""Finds the tables of files: sheet by sheet, block by block, and then year by year."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np

from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sheet import Sheet
from vaxgui.files.reading.cells.sources import SourceFile, naming
from vaxgui.files.reading.choices import Choices, Unclear, asks, cause_of, listed, quoted
from vaxgui.files.reading.layout.blocks import one_below_another, side_by_side
from vaxgui.files.reading.layout.columns import SideBySide, check_one_table
from vaxgui.files.reading.layout.header import NoYears, find_header
from vaxgui.files.reading.layout.table import SheetTable, table_under
from vaxgui.files.reading.layout.undated import (
    UndatedTable,
    families,
    find_undated,
    put_together,
    with_parts,
)
from vaxgui.files.reading.text.matching import Match, best_matches
from vaxgui.files.reading.text.names import kind_in
from vaxgui.files.reading.text.numbers import RECOMPUTE, UNCOMPUTED
from vaxgui.files.reading.text.periods import without_years, years_in

_MOST_SIDE_BY_SIDE = 500
_MOST_SEARCHED = 50_000


@dataclass(frozen=True, eq=False)
class Opened:
    """A file with what was found in its sheets. `failed` has those that gave no table, and why."""

    source: SourceFile
    choices: Choices
    tables: tuple[SheetTable, ...] = ()
    undated: tuple[UndatedTable, ...] = ()
    failed: tuple[tuple[Sheet, InputError], ...] = ()

    @property
    def notes(self) -> Iterator[str]:
        """Sheets of prose are passed over in silence, but not those that may hold data."""
        for sheet, error in self.failed:
            undated = isinstance(error, NoYears) or asks(error, "table_year")
            if sheet.cut_from is not None or not undated or years_in(sheet.name):
                yield f"{quoted(sheet.name)} was not read. {cause_of(error)}"


def find_tables(source: SourceFile, choices: Choices, monitor: Monitor) -> Opened:
    """Hidden sheets are read only by name."""
    sheets = [sheet for sheet in source.sheets if not sheet.hidden]
    match, found = best_matches(choices.sheet or "", [sheet.name for sheet in source.sheets])
    if choices.sheet and match >= Match.WHOLE:
        sheets = [source.sheets[at] for at in found]
    elif choices.sheet:
        sheets += [source.sheets[at] for at in found if source.sheets[at].hidden]
    results = [result for sheet in sheets for result in _in_sheet(source, sheet, choices, monitor)]
    return Opened(
        source,
        choices,
        tuple(result for result in results if isinstance(result, SheetTable)),
        tuple(result for result in results if isinstance(result, UndatedTable)),
        tuple(result for result in results if isinstance(result, tuple)),
    )


def _in_sheet(
    source: SourceFile, sheet: Sheet, choices: Choices, monitor: Monitor
) -> Iterator[SheetTable | UndatedTable | tuple[Sheet, InputError]]:
    blocks = one_below_another(sheet)
    if (given := choices.header_row) is not None and len(blocks) > 1:
        # The row says which table is meant.
        tops = [int(block.row_name(0)) for block in blocks]
        at = max(int(np.searchsorted(tops, given, "right")) - 1, 0)
        blocks, choices = [blocks[at]], replace(choices, header_row=given and given - tops[at] + 1)
    for _ in range(len(blocks) + 2 * _MOST_SIDE_BY_SIDE):
        if not blocks:
            return
        block = blocks.pop(0)
        try:
            yield _in_block(source, block, choices, monitor)
        except SideBySide as split:
            blocks[:0] = side_by_side(block, split.column)
        except InputError as error:
            uncomputed = InputError(f"It has formulas that were never computed. {RECOMPUTE}")
            yield block, uncomputed if UNCOMPUTED in block.texts else error
    yield sheet, InputError(f"It has more than {_MOST_SIDE_BY_SIDE} tables side by side.")


def _in_block(
    source: SourceFile, block: Sheet, choices: Choices, monitor: Monitor
) -> SheetTable | UndatedTable:
    if not block.codes.any():
        raise block.problem or NoYears("There are no cells to read.")
    header = None
    try:
        header = find_header(block, choices)
        check_one_table(block, header)
        return table_under(block, header, choices, monitor)
    except NoYears as error:
        # What passed for the years may have been part of a title.
        try:
            return find_undated(source.name, block, choices)
        except NoYears:
            if header:
                raise error from None
            raise


def with_years(files: Sequence[Opened], monitor: Monitor) -> list[Opened]:
    """Tables of one year each become one, which the first of their files holds."""
    given = Counter(file.choices.table_year for file in files for _ in file.undated)
    owners: dict[UndatedTable, int] = {}
    failed = [list(file.failed) for file in files]
    for at, file in enumerate(files):
        year = file.choices.table_year
        for table in file.undated:
            if year is not None and (given[year] == 1 or not table.year):
                table = replace(table, year=str(year), clue="")
            if table.year:
                owners[table] = at
            else:
                failed[at].append((table.sheet, table.no_year()))
    owners = dict(zip(with_parts(list(owners)), owners.values(), strict=True))
    tables, used = [list(file.tables) for file in files], set()
    for family in families(list(owners)):
        file = files[at := owners[family[0]]]
        if len(family) > 1 or _is_wanted(family[0], file):
            try:
                tables[at].append(put_together(family, file.choices, monitor))
                used |= {owners[table] for table in family} - {at}
            except InputError as error:
                failed[at].append((family[0].sheet, error))
        elif kind_in([family[0].header.title, *family[0].sheet.row(family[0].header.rows[-1])]):
            alone = f"It is about {family[0].year} alone, and is read only if named as the sheet."
            failed[at].append((family[0].sheet, InputError(alone)))
    done = []
    for at, file in enumerate(files):
        file = replace(file, tables=tuple(tables[at]), failed=tuple(failed[at]))
        with naming(file.source.name):
            if not file.tables and at not in used:
                _refuse(file)
            done.append(_of_sheet(file))
    return done


def _is_wanted(lone: UndatedTable, file: Opened) -> bool:
    """Beside tables over years, one year's is a summary, unless it continues them or is named."""
    sheets = [table.sheet for table in file.tables]
    stems = {without_years(sheet.whole_name) for sheet in sheets if years_in(sheet.whole_name)}

    def has(sheet: Sheet, label: str) -> bool:
        return best_matches(label, sheet.texts[:_MOST_SEARCHED])[0] >= Match.WHOLE

    own = (label for label in file.choices.select if has(lone.sheet, label))
    named = file.choices.sheet or any(not any(has(s, label) for s in sheets) for label in own)
    return bool(named) or not sheets or without_years(lone.sheet.whole_name) in stems


def _of_sheet(file: Opened) -> Opened:
    """Text files have no sheets, and so pay no heed to the name of one."""
    names = [table.sheet.name for table in file.tables]
    if not (file.choices.sheet and names):
        return file
    if found := best_matches(file.choices.sheet, names)[1]:
        return replace(file, tables=tuple(file.tables[at] for at in found))
    if (
        not file.source.sheets[0].name
        or best_matches(file.choices.sheet, [s.name for s in file.source.sheets])[0] >= Match.WHOLE
    ):
        return file
    cause = f"There is no sheet {quoted(file.choices.sheet)} with a table, only {listed(names)}."
    raise Unclear(cause, "sheet", names[0])


def _refuse(file: Opened) -> NoReturn:
    hidden = [sheet.name for sheet in file.source.sheets if sheet.hidden and sheet.codes.any()]
    prose = all(isinstance(error, NoYears) for _, error in file.failed)
    if hidden and prose and not file.choices.sheet:
        raise Unclear(
            f"No sheet in sight has a table, but {listed(hidden)} is hidden.", "sheet", hidden[0]
        )
    if not file.failed:
        raise InputError("It has no sheets.")

    def merit(pair: tuple[Sheet, InputError]) -> tuple[bool, int]:
        return not isinstance(pair[1], NoYears), int(np.count_nonzero(pair[0].codes))

    sheet, reason = max(file.failed, key=merit)
    with naming(quoted(sheet.name)) if len(file.failed) > 1 else nullcontext():
        raise reason
