"""The places and facts that every system's installer uses."""

import platform
import re
import subprocess
import tomllib
from pathlib import Path

from vaxgui.version import __version__

ROOT = Path(__file__).resolve().parents[2]
TEMPLATES = Path(__file__).resolve().parent / "templates"
DIST = ROOT / "dist"
APP = DIST / "vaxgui"
WORK = ROOT / "build" / "installers"
NOTICES = WORK / "THIRD-PARTY-NOTICES.txt"

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION = __version__
SUMMARY = PROJECT["description"]
PUBLISHER = PROJECT["authors"][0]["name"]


def run(*command: object) -> None:
    subprocess.run([str(word) for word in command], check=True)


def output(*command: object) -> str:
    """What the command prints, whether or not it succeeds."""
    words = [str(word) for word in command]
    return subprocess.run(words, capture_output=True, text=True).stdout.strip()


def installer_path(system: str, ending: str) -> Path:
    return DIST / f"vaxgui-{VERSION}-{system}-{platform.machine().lower()}{ending}"


def fill_template(name: str, target: Path, **values: object) -> Path:
    """Writes the template with a value in place of each @name@."""
    known = {"version": VERSION, "summary": SUMMARY, "publisher": PUBLISHER, **values}
    text = (TEMPLATES / name).read_text(encoding="utf-8")
    target.parent.mkdir(parents=True, exist_ok=True)
    filled = re.sub(r"@(\w+)@", lambda match: str(known[match[1]]), text)
    target.write_text(filled, encoding="utf-8", newline="\n")
    return target
