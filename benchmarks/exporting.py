"""`vaxgui export` of a full project, with start-up, against the first release."""

import tempfile
from pathlib import Path

from benchmarks.released import ROOT, first_release, measured_in

PROJECT = ROOT / "tests" / "files" / "exports" / "version-1.vaxproj"
_COMPILE = "from vaxgui.cli import main; print(main(['compile', '--model', 'norms']))"
_EXPORT = """
import contextlib, io, sys, time
began = time.perf_counter()
from vaxgui.cli import main
with contextlib.redirect_stdout(io.StringIO()) as written:
    assert main(["export", *sys.argv[1:]]) == 0
print([time.perf_counter() - began, time.process_time(), written.getvalue().count(".png")])
"""


def main() -> None:
    results = []
    with first_release() as released, tempfile.TemporaryDirectory() as folder:
        for name, tree in (("released", released), ("this", ROOT)):
            measured_in(tree, _COMPILE)
            results.append(measured_in(tree, _EXPORT, PROJECT, Path(folder, name)))
            print(
                "{:<9} {:5.1f} s, {:5.1f} s of processor time, {} figures".format(
                    name, *results[-1]
                )
            )
    (clock_then, used_then, _), (clock, used, _) = results
    print(f"ratio     {clock / clock_then:5.2f}    {used / used_then:5.2f}")


if __name__ == "__main__":
    main()
