"""`vaxgui screen`."""

import argparse
import sys

from vaxgui.cli.output import print_csv, progress_line
from vaxgui.cli.read import add_read_options, choices_from
from vaxgui.core.forecasting.settings import check_target
from vaxgui.core.places.screening import DEFAULT_TARGET, begin_screening, screen_places
from vaxgui.exhibits.places import headline, shared_sentence
from vaxgui.files.reading.places import read_places
from vaxgui.files.screening import HEADER, ranked_cells
from vaxgui.files.tables import inert


def configure(parser: argparse.ArgumentParser) -> None:
    add_read_options(parser)
    add = parser.add_argument
    add("--by", metavar="COLUMN", help="the column that names the places (default: a guess)")
    add(
        "--target",
        type=float,
        default=DEFAULT_TARGET,
        metavar="SHARE",
        help="the coverage to stay at or above (default: %(default)s)",
    )


def run(args: argparse.Namespace) -> int:
    check_target(args.target)
    with progress_line() as monitor:
        places = read_places(args.files, choices_from(args), monitor.part(0, 0.2), args.by)
        screening = screen_places(
            places, begin_screening(places, [args.target]), monitor.part(0.2, 1)
        )
    for note in (*places.notes, f"{headline(screening.rows)}.", shared_sentence(places)):
        print(f"note: {note}", file=sys.stderr)
    rows = ranked_cells(screening, args.target)
    print_csv(HEADER, (["" if cell is None else inert(str(cell)) for cell in row] for row in rows))
    return 0
