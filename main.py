"""Starts vaxgui from a checkout; also the entry point of the frozen app."""

from vaxgui.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
