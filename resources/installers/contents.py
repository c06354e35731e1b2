"""What goes into the frozen app, beyond or short of what PyInstaller finds."""

import re
import shutil
import sys
from pathlib import Path

from resources.installers.common import ROOT, WORK, output, run

# PyInstaller's record of a file: its place in the app, its source and its kind.
Entry = tuple[str, str, str]

# Our libraries import these if they are there, and may find them in a developer's environment.
UNUSED_MODULES = [
    *("certifi", "hypothesis", "mypy", "pygments", "pytest", "rich"),
    *("setuptools", "yaml"),
    *("curses", "readline", "sqlite3", "tkinter"),
    *("PIL.AvifImagePlugin", "PIL.ImageQt", "PIL.ImageTk", "PIL._avif"),
    *("PySide6.QtNetwork", "numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool"),
]
_UNUSED_PLUGINS = re.compile(
    r"plugins/(egldeviceintegrations|generic|networkinformation|tls)/"
    r"|plugins/.*q(eglfs|gtk3|linuxfb|minimal|pdf|tvirtualkeyboard|vkkhrdisplay|vnc)"
)
# These must match the system's graphics drivers and font settings, so its own are used.
_LEFT_TO_LINUX = re.compile(r"lib(stdc\+\+|gcc_s|fontconfig|freetype|X11|X11-xcb|z)\.so")
# Qt needs the system's ICU, and PyInstaller would take Anaconda's if that came first on PATH.
_LEFT_TO_WINDOWS = re.compile(r"icu\w*\.dll", re.IGNORECASE)
_DEVELOPERS_FOLDERS = ("docs/tools", "resources/forecaster", "resources/installers")
_UNUSED_DATA = re.compile(r"PySide6/(Qt/)?translations/|matplotlib/mpl-data/sample_data/")


def bundled_folders() -> list[tuple[str, str]]:
    """In the same place as in the wheel."""
    return [(str(ROOT / name), f"vaxgui/_bundled/{name}") for name in ("data", "docs", "resources")]


def _is_for_building(source: Path) -> bool:
    return any(source.is_relative_to(ROOT / folder) for folder in _DEVELOPERS_FOLDERS)


def trimmed_data(entries: list[Entry]) -> list[Entry]:
    """On Linux the libraries need no links, which a FAT memory stick could not hold."""
    return [
        (place, source, kind)
        for place, source, kind in entries
        if kind != "SYMLINK" or sys.platform != "linux"
        if not _UNUSED_DATA.match(Path(place).as_posix()) and not _is_for_building(Path(source))
    ]


def trimmed_binaries(entries: list[Entry]) -> list[Entry]:
    if sys.platform != "linux":
        return [entry for entry in entries if not _LEFT_TO_WINDOWS.fullmatch(Path(entry[0]).name)]
    kept = [entry for entry in entries if not _UNUSED_PLUGINS.search(entry[0])]
    return [_stripped(entry) for entry in _without_orphans(kept)]


def _without_orphans(entries: list[Entry]) -> list[Entry]:
    """Drops the libraries that only a dropped plug-in needed, such as the whole of GTK."""
    libraries = {Path(e[0]).name: e for e in entries if e[2] == "BINARY" and _is_linked(e[0])}
    kept = [entry for entry in entries if entry not in libraries.values()]
    for _, source, _ in kept:
        for name in re.findall(r"NEEDED\s+(\S+)", output("objdump", "-p", source)):
            if name in libraries and not _LEFT_TO_LINUX.match(name):
                kept.append(libraries.pop(name))
    return kept


def _is_linked(place: str) -> bool:
    """Whether a library is only ever loaded because another names it."""
    folder = Path(place).parent.as_posix()
    return folder in (".", "PySide6/Qt/lib") and not place.startswith("libpython")


def _stripped(entry: Entry) -> Entry:
    """Only where it is known to be safe: stripping breaks OpenBLAS."""
    place, source, kind = entry
    if not re.search(r"libllvmlite|libpython|lib-dynload/", place):
        return entry
    copy = WORK / "stripped" / place
    copy.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, copy)
    run("strip", "--strip-unneeded", copy)
    return place, str(copy), kind
