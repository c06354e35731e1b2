"""`vaxgui assess`."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import Any

from vaxgui.cli import fit
from vaxgui.cli.options import year_range
from vaxgui.cli.output import print_json, print_warnings, progress_line
from vaxgui.cli.read import add_read_options, load
from vaxgui.core.errors import InputError
from vaxgui.core.models.parameters import PRESETS
from vaxgui.files.assessing import Assessment, assessed, posed
from vaxgui.files.exports import check_report_name, save_report
from vaxgui.files.reading.opening import new_project

_FALL_KEYS = ("start", "before", "lowest", "lowest_year", "back")


def configure(parser: argparse.ArgumentParser) -> None:
    add_read_options(parser)
    add = parser.add_argument
    add("--preset", choices=PRESETS, help="the disease (default: the one that the files name)")
    add("--years", type=year_range, metavar="A:B", help="the first and the last year to use")
    add("--population", type=float, metavar="N", help="in people (default: the files')")
    add("--births", type=float, metavar="N", help="in a year (default: the files')")
    add("--target", type=float, metavar="SHARE", help="the coverage to meet (default: 0.95)")
    add("--seed", type=int, default=0, metavar="N", help="of the fit and forecast (default: 0)")
    add("--save", type=Path, metavar="PROJECT", help="also write a .vaxproj file")
    add("--report", type=Path, metavar="FILE", help="also write the brief, as .pdf or .html")
    add("--full", action="store_true", help="write the full report in the place of the brief")


def describe(result: Assessment) -> dict[str, Any]:
    recovery = result.forecast and result.forecast.line_recovery
    return {
        "status": result.status,
        "falls": [{key: getattr(fall, key) for key in _FALL_KEYS} for fall in result.falls],
        "outlook": result.outlook,
        "figures": {name: ends and asdict(ends) for name, ends in result.figures.items()},
        "withheld": dict(result.withheld),
        "missed_per_1000": result.missed_per_1000 and asdict(result.missed_per_1000),
        "recovery": {k: v for k, v in asdict(recovery).items() if k != "chance"}
        if recovery
        else None,
        "fit": result.fit and fit.describe(result.fit),
        "findings": result.findings,
        "warnings": result.warnings,
    }


def run(args: argparse.Namespace) -> int:
    if args.report:
        check_report_name(args.report)
    elif args.full:
        raise InputError("--full chooses the kind of report; name its file with --report.")
    choices = args.preset, args.years, args.population, args.births, args.target, args.seed
    project = posed(new_project(*load(args)), *choices)
    with progress_line() as monitor:
        project, result = assessed(project, monitor)
    print_json(describe(result))
    fit.save_if_asked(args, project)
    if args.report:
        with progress_line() as monitor:
            print_warnings(save_report(project, args.report, monitor, full=args.full))
    return 0
