import argparse
import shutil
import sys

from resources.installers import linux, macos, windows
from resources.installers.common import APP, DIST, NOTICES, ROOT, WORK, run

parser = argparse.ArgumentParser(prog="dev.py build", description="Build into dist/.")
parser.add_argument("--freeze-only", action="store_true", help="make no installer")
arguments = parser.parse_args()

shutil.rmtree(WORK, ignore_errors=True)
WORK.mkdir(parents=True)
places = ("--distpath", DIST, "--workpath", WORK)
run(
    sys.executable,
    "-m",
    "PyInstaller",
    "--noconfirm",
    "--log-level=WARN",
    *places,
    ROOT / "build.spec",
)
for paper in (ROOT / "LICENSE", NOTICES):
    shutil.copy(paper, APP)
print(APP)
if not arguments.freeze_only:
    system = {"win32": windows, "darwin": macos}.get(sys.platform, linux)
    for installer in system.make_installers():
        print(f"{installer} ({installer.stat().st_size / 1e6:.0f} MB)")
