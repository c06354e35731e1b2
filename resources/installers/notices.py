"""The licences of everything that the frozen app holds, gathered from what was frozen."""

import platform
import re
import shutil
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from resources.installers.common import NOTICES, TEMPLATES, fill_template, output
from resources.installers.contents import Entry

_LICENCE_FILE = re.compile(
    r"(licen[cs]e|copying|notice)(?!.*\.pyc?$)|.*-license\.txt", re.IGNORECASE
)
_DEBIAN_LICENCES = re.compile(r"/usr/share/common-licenses/[\w.-]*\w")
Notice = tuple[str, str]


def write_notices(entries: list[Entry]) -> None:
    sources = {Path(source) for _, source, _ in entries if source}
    notices = [*_python(), *_packages(sources), *_system_libraries(sources), *_qt_licences()]
    fill_template("notices.txt", NOTICES)
    with NOTICES.open("a", encoding="utf-8") as file:
        for title, text in notices:
            file.write(f"\n\n{'=' * 79}\n{title}\n{'=' * 79}\n\n{text.strip()}\n")


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _python() -> Iterator[Notice]:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    text = next(_text(file) for f in folders if (file := Path(f) / "LICENSE.txt").exists())
    yield f"Python {platform.python_version()}", text


def _packages(sources: set[Path]) -> Iterator[Notice]:
    for package in sorted(metadata.distributions(), key=lambda package: package.name.lower()):
        files = [Path(str(file.locate())) for file in package.files or ()]
        if sources.isdisjoint(files):
            continue
        stated = package.metadata.get_all("License-Expression") or package.metadata.get_all(
            "License"
        )
        texts = (_text(file) for file in files if _is_licence(file))
        parts = dict.fromkeys((*(stated or ()), *texts))
        if not parts:
            raise SystemExit(f"{package.name} is in the app, and no licence for it was found.")
        yield f"{package.name} {package.version}", "\n\n".join(parts)


def _is_licence(file: Path) -> bool:
    listed = "licenses" in file.parts and any(p.endswith(".dist-info") for p in file.parts)
    return file.is_file() and bool(listed or _LICENCE_FILE.match(file.name))


def _system_libraries(sources: set[Path]) -> Iterator[Notice]:
    """Those that a Debian or Ubuntu machine gave to the build."""
    if not shutil.which("dpkg-query"):
        return
    names = {path.name for path in sources if path.parts[1:2] in (("lib",), ("usr",))}
    patterns = [f"*/{name}" for name in names if re.match(r"lib.*\.so\.", name)]
    owners = re.findall(r"^([\w.+-]+):", output("dpkg-query", "--search", *patterns), re.MULTILINE)
    cited: set[str] = set()
    for package in sorted(set(owners)):
        if (file := Path("/usr/share/doc") / package / "copyright").exists():
            cited.update(_DEBIAN_LICENCES.findall(_text(file)))
            yield package, _text(file)
    for file in sorted({Path(name).resolve() for name in cited}):
        if file.exists():
            yield str(file), _text(file)


def _qt_licences() -> Iterator[Notice]:
    """PySide6's wheels name these, and leave them out."""
    for name in ("LGPL-3.0", "GPL-3.0"):
        yield f"{name}, for Qt, PySide6 and Shiboken", _text(TEMPLATES / f"{name}.txt")
