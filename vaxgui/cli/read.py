"""Print the yearly table that one or more data files hold."""

from __future__ import annotations

import argparse
import sys
from dataclasses import fields

from vaxgui.cli.output import print_csv, print_warnings
from vaxgui.core.data.checks import check_data
from vaxgui.core.data.observations import Observations
from vaxgui.files.reading import choices_of
from vaxgui.files.reading.choices import ALLOWED, Choices
from vaxgui.files.reading.record import ImportRecord


def configure(parser: argparse.ArgumentParser) -> None:
    add_read_options(parser)


def run(args: argparse.Namespace) -> int:
    data, _ = load(args)
    columns = (
        [int(value) if value % 1 == 0 and value < 1e15 else value for value in values.tolist()]
        for values in (data.years, data.coverage, data.incidence)
    )
    print_csv(("year", "coverage", "incidence"), zip(*columns, strict=True))
    return 0


def add_read_options(parser: argparse.ArgumentParser, *, required: bool = True) -> None:
    parser.add_argument(
        "files",
        nargs="+" if required else "*",
        metavar="FILE",
        help="CSV, TSV, .xlsx, .xls, .ods, .zip or .gz",
    )
    add = parser.add_argument_group("what to read").add_argument
    add(
        "--select",
        action="append",
        default=[],
        metavar="TEXT",
        help="keep the rows, column or sheet with this label; also COLUMN=LABEL; repeatable",
    )
    add("--coverage", metavar="COLUMN", help="the column or row label that holds coverage")
    add("--incidence", metavar="COLUMN", help="the column or row label that holds incidence")
    add("--vaccinated", metavar="COLUMN", help="the number vaccinated, to work coverage out")
    add("--eligible", metavar="COLUMN", help="the number that --vaccinated is a share of")
    add("--kind", choices=ALLOWED["kind"], help="what a file of one unlabelled series holds")
    add = parser.add_argument_group("overriding the reader's guesses").add_argument
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", metavar="NAME", help="such as utf-8, cp1250 or shift_jis")
    add("--delimiter", choices=ALLOWED["delimiter"], help="what separates the cells")
    add("--decimal", choices=ALLOWED["decimal"], help="the decimal mark")
    add("--header-row", type=int, metavar="N", help="the row of column names; 0 if there is none")
    add("--year-column", metavar="COLUMN", help="the column of years or dates")
    add("--table-year", type=int, metavar="YEAR", help="the year of a table that has no years")
    add("--blank", choices=ALLOWED["blank"], help="what an empty cell of cases means")
    add(
        "--counts",
        choices=ALLOWED["counts"],
        help="new in each period, a running total, or the year's total on every row",
    )
    add("--coverage-unit", choices=ALLOWED["coverage_unit"], help="how coverage is written")
    add(
        "--missing",
        action="append",
        default=[],
        metavar="TEXT",
        help="another spelling of a missing value, as in --missing=-99; repeatable",
    )


def choices_from(args: argparse.Namespace) -> Choices:
    return choices_of(**{option.name: getattr(args, option.name) for option in fields(Choices)})


def load(args: argparse.Namespace) -> tuple[Observations, ImportRecord]:
    """Read the files that `add_read_options` names. Notes and warnings go to standard error."""
    from vaxgui.files.reading.importing import import_files

    data, record = import_files(args.files, choices_from(args))
    for file in record.files:
        print(f"{file.name}: {' '.join(file.found)}", file=sys.stderr)
    for note in record.notes:
        print(f"note: {note}", file=sys.stderr)
    print_warnings(warning.message for warning in check_data(data, part_years=record.part_years))
    return data, record
