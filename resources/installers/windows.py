"""A per-user NSIS installer."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from resources.installers.common import APP, ROOT, VERSION, WORK, fill_template, installer_path, run
from resources.installers.icons import icon_file

# A Windows program has a console or has none: vaxgui.exe has, and this twin of it has not.
WINDOW_PROGRAM = "vaxgui-window"


def version_resource() -> str:
    """The file from which PyInstaller fills the programs' Properties."""
    numbers = (*(int(part) for part in VERSION.split(".")[:3]), 0)
    return str(fill_template("windows-version.txt", WORK / "version.txt", numbers=numbers))


def make_installers() -> Iterator[Path]:
    yield compile_installer(APP, installer_path("windows", "-setup.exe"), WORK)


def compile_installer(app: Path, installer: Path, work: Path) -> Path:
    """Works wherever makensis does, Linux included."""
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "/")) / "NSIS"
    if not (makensis := shutil.which("makensis") or shutil.which("makensis", path=usual)):
        raise SystemExit("The installer needs NSIS. Install it with: winget install NSIS.NSIS")
    script = fill_template(
        "vaxgui.nsi",
        work / "vaxgui.nsi",
        installer=installer,
        files=app / "*",
        icon=icon_file(".ico", work),
        licence=ROOT / "LICENSE",
        window=f"{WINDOW_PROGRAM}.exe",
    )
    run(makensis, "-V2", "-WX", "-INPUTCHARSET", "UTF8", script)
    return installer
