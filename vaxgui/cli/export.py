"""`vaxgui export`."""

import argparse
from pathlib import Path

from vaxgui.cli.output import print_warnings, progress_line
from vaxgui.files.exports import save_everything
from vaxgui.files.projects import open_project


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("project", type=Path, metavar="PROJECT", help="a .vaxproj file")
    add("folder", type=Path, metavar="FOLDER", help="where to write; it is made if need be")
    add("--decimal-comma", action="store_true", help="CSV with semicolons and decimal commas")


def run(args: argparse.Namespace) -> int:
    project = open_project(args.project)
    with progress_line() as monitor:
        written, warnings = save_everything(
            project, args.folder, monitor, decimal_comma=args.decimal_comma
        )
    print_warnings(warnings)
    print(*written, sep="\n")
    return 0
