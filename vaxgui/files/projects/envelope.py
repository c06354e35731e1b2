"""What surrounds a project's contents in the file: the format's name, its version, a checksum."""

import codecs
import hashlib
import json
from typing import Any

from vaxgui.files.projects.kinds import Mismatch
from vaxgui.files.projects.migrations import Contents, present_version, upgraded
from vaxgui.version import __version__

LARGEST_FILE = 50_000_000
_FORMAT = "vaxgui project"
_KEYS = {"format", "version", "written_by", "checksum", "project"}
_NOT_A_PROJECT = "it is not a vaxgui project."
# Deeper than this, values stay on one line.
_INDENTED_LEVELS = 4


class Refused(Exception):
    """Why a file cannot be opened, as the end of a sentence."""


def wrap(contents: Contents) -> bytes:
    document = {
        "format": _FORMAT,
        "version": present_version(),
        "written_by": f"vaxgui {__version__}",
        "checksum": _checksum(contents),
        "project": contents,
    }
    # A lone surrogate, as in a file name of another encoding, becomes its JSON escape.
    return f"{_indented(document)}\n".encode(errors="backslashreplace")


def unwrap(content: bytes) -> tuple[Contents, bool]:
    """The contents in the present format, and whether a checksum vouches for them."""
    document = _parsed(content)
    if not isinstance(document, dict) or document.get("format") != _FORMAT:
        raise Refused(_NOT_A_PROJECT)
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise Mismatch("It has no format version.")
    if version > present_version():
        raise Refused(
            f"it is too new. It has format version {version}, and vaxgui {__version__} reads "
            f"up to version {present_version()}. Install a newer vaxgui."
        )
    if unknown := sorted(document.keys() - _KEYS):
        raise Mismatch(f"It has an unknown entry “{unknown[0]:.40}”.")
    contents = document.get("project")
    if not isinstance(contents, dict):
        raise Mismatch("It has no “project”.")
    verified = "checksum" in document
    if verified and document["checksum"] != _checksum(contents):
        raise Mismatch(
            "Its contents do not match its checksum. If you edited it on purpose, "
            "delete the line with the checksum."
        )
    try:
        return upgraded(contents, version), verified
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
        raise Mismatch(f"It does not hold what format version {version} holds.") from None


def _parsed(content: bytes) -> Any:
    if len(content) > LARGEST_FILE:
        raise Refused(f"it is too large. A project has at most {LARGEST_FILE / 1e6:g} MB.")
    content = content.removeprefix(codecs.BOM_UTF8).strip()
    if not content:
        raise Refused("it is empty.")
    try:
        return json.loads(content.decode(), object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        if _FORMAT.encode() not in content[:200]:
            raise Refused(_NOT_A_PROJECT) from None
        if b"\n}" not in content[-8:]:
            raise Refused("it is cut short, as by a copy or download that did not end.") from None
        line = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise Mismatch(f"Its text cannot be read{line}.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if key in entries:
            raise Mismatch(f"It has “{key:.40}” twice.")
        entries[key] = value
    return entries


def _checksum(contents: Contents) -> str:
    return hashlib.sha256(json.dumps(contents, separators=(",", ":")).encode()).hexdigest()


def _indented(value: Any, level: int = 0) -> str:
    if not isinstance(value, dict) or not value or level == _INDENTED_LEVELS:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    margin = "\n" + "  " * level
    entries = (f"{margin}  {_indented(k)}: {_indented(v, level + 1)}" for k, v in value.items())
    return f"{{{','.join(entries)}{margin}}}"
