"""Internal: the command line. Each command is a module with `configure` and `run`."""

import argparse
import gc
import importlib
import sys
from collections.abc import Sequence
from typing import NoReturn

from vaxgui.cli.process import INTERRUPTED, ending_at_once_if_interrupted, guarded_streams
from vaxgui.core.errors import InputError
from vaxgui.version import __version__

_COMMANDS = {
    "assess": "say whether coverage has fallen, what that has cost and what comes next",
    "screen": "print the status and outlook of every place in data files",
    "simulate": "run a model and print yearly coverage and incidence",
    "equilibria": "print the resting points and their stability",
    "read": "print the yearly table that data files hold",
    "fit": "fit a model to data files",
    "compare": "fit several models and rank them",
    "uncertainty": "put intervals on the estimates of a fit",
    "forecast": "fit up to a year and predict the years after it",
    "backtest": "test forecasts against the past",
    "export": "write every figure and table of a project, and its report",
    "self-test": "check that this installation works",
    "compile": "compile the numerical kernels now, and not on first use",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See “{self.prog} --help”.")


def _parser_for(command: str | None) -> argparse.ArgumentParser:
    # Abbreviations are off, because a later option could make one ambiguous.
    if command:
        summary = _COMMANDS[command]
        description = f"{summary[0].upper()}{summary[1:]}."
        return _Parser(prog=f"vaxgui {command}", description=description, allow_abbrev=False)
    listing = "\n".join(f"  {name:<13}{summary}" for name, summary in _COMMANDS.items())
    parser = _Parser(
        prog="vaxgui",
        usage="vaxgui [FILE]...\n       vaxgui COMMAND [options]",
        description="A workbench for vaccine scares. Without a command, it opens the window.",
        epilog=f"commands:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"vaxgui {__version__}")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    command = words.pop(0) if words and words[0] in _COMMANDS else None
    with guarded_streams() as output:
        try:
            status = _run(command, words)
            output.check()
        except InputError as error:
            print(f"vaxgui: {error}", file=sys.stderr)
            return 2
        except KeyboardInterrupt:
            return INTERRUPTED
    return status


def _run(command: str | None, words: list[str]) -> int:
    if command:
        # Imports make many objects that stay, and the usual threshold has them searched often.
        gc.set_threshold(50_000)
    with ending_at_once_if_interrupted():
        module = importlib.import_module(f"{__name__}.{(command or 'window').replace('-', '_')}")
    parser = _parser_for(command)
    module.configure(parser)
    try:
        options = parser.parse_intermixed_args(words)
    except SystemExit:  # The help or the version has been printed.
        return 0
    return module.run(options)
