"""`vaxgui compile`."""

import argparse

from vaxgui.core.fitting.warm_up import warm_up
from vaxgui.core.models import MODELS


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--model", action="append", choices=MODELS, metavar="M", help="only this model's kernels"
    )


def run(args: argparse.Namespace) -> int:
    for name in args.model or MODELS:
        warm_up(name)
    return 0
