"""Starts vaxgui from a checkout; also the entry point of the frozen app."""

import sys

from vaxgui.cli import main

if __name__ == "__main__":
    if getattr(sys, "frozen", False):
        from vaxgui.installed.environment import prepare_environment

        prepare_environment()
    raise SystemExit(main())
