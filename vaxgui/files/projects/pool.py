"""A file holds each table of data once. Results refer to a table, or to some years of it."""

from dataclasses import dataclass, field
from typing import Any

from vaxgui.core.data.observations import Observations, within
from vaxgui.files.projects.kinds import WHOLE, YEARS, Kind, OrNull, Struct, expect, optional

# References are short, so without a limit a small file could fill the memory with copies.
_MOST_COPIED_ROWS = 2_000_000


@dataclass
class TablePool:
    tables: list[Observations] = field(default_factory=list)
    copied_rows: int = 0


@dataclass(frozen=True)
class TableReference:
    table: int
    years: tuple[int, int] | None = None


REFERENCE = Struct(TableReference, table=WHOLE, years=optional(OrNull(YEARS), None))


@dataclass(frozen=True)
class Pooled(Kind):
    table: Struct

    def write(self, value: Any, pool: TablePool) -> Any:
        return REFERENCE.write(self._reference(value, pool), pool)

    def _reference(self, data: Observations, pool: TablePool) -> TableReference:
        first, last = years = int(data.years[0]), int(data.years[-1])
        plain = self.table.write(data, pool)
        for index, table in enumerate(pool.tables):
            if first in table.years and last in table.years:
                if table.years.size == data.years.size and self.table.write(table, pool) == plain:
                    return TableReference(index)
                if self.table.write(within(table, years), pool) == plain:
                    return TableReference(index, years)
        pool.tables.append(data)
        return TableReference(len(pool.tables) - 1)

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        reference = REFERENCE.read(plain, place, pool)
        known = 0 <= reference.table < len(pool.tables)
        expect(known, f"{place}.table", "the number of one of project.tables, counted from 0")
        table = pool.tables[reference.table]
        if reference.years is None:
            return table
        inside = all(year in table.years for year in reference.years)
        expect(inside and reference.years[0] <= reference.years[1], place, "years of its table")
        pool.copied_rows += table.years.size
        expect(pool.copied_rows <= _MOST_COPIED_ROWS, place, "one of far fewer parts of tables")
        return within(table, reference.years)
