"""Runs one benchmark with its arguments, or the usual ones, each in a process of its own."""

import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).parent
USUAL = (
    *("answers", "places", "forecasts", "falls", "kernel", "search", "steps", "recovery"),
    *("uncertainty", "tipping", "reading", "exporting", "frames"),
)


def main(words: list[str]) -> int:
    scripts = (path for path in FOLDER.glob("[!_]*.py") if "def main(" in path.read_text("utf-8"))
    names = sorted(path.stem for path in scripts)
    if words and words[0] not in names:
        sys.exit(f"The benchmarks are: {', '.join(names)}.")
    only_names = set(words) <= set(names)
    status = 0
    for name, *arguments in [[name] for name in words or USUAL] if only_names else [words]:
        print(f"\n== {name}", flush=True)
        command = [sys.executable, "-m", f"benchmarks.{name}", *arguments]
        status |= subprocess.call(command, cwd=FOLDER.parent)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
