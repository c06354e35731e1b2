"""Runs the named benchmarks, or the usual ones, each in a process of its own."""

import subprocess
import sys
from pathlib import Path

USUAL = ("kernel", "search", "recovery", "uncertainty", "tipping", "reading", "frames")
# These take arguments or a build, so they run only by name, and further words go to them.
BY_NAME = ("calibration", "startup")


def main(words: list[str]) -> int:
    if words and words[0] in BY_NAME:
        commands = [words]
    elif set(words) <= set(USUAL):
        commands = [[name] for name in words or USUAL]
    else:
        sys.exit(f"The benchmarks are: {', '.join((*USUAL, *BY_NAME))}.")
    status = 0
    for name, *arguments in commands:
        print(f"\n== {name}", flush=True)
        command = [sys.executable, "-m", f"benchmarks.{name}", *arguments]
        status |= subprocess.call(command, cwd=Path(__file__).parent.parent)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
