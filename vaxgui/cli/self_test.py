"""`vaxgui self-test`."""

import argparse
import sys
import tempfile
import traceback
from pathlib import Path

from vaxgui.cli.window import load_qt


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "It opens the window and works in a temporary folder. Exit status 1 is a fault."


def run(args: argparse.Namespace) -> int:
    load_qt()
    try:
        from vaxgui.widgets.shell.self_test import run_steps

        with tempfile.TemporaryDirectory(prefix="vaxgui-", ignore_cleanup_errors=True) as folder:
            run_steps(Path(folder), lambda step: print(f"ok: {step}", flush=True))
    except Exception:
        traceback.print_exc()
        print("vaxgui: The self-test failed.", file=sys.stderr)
        return 1
    print("The self-test passed.")
    return 0
