"""What a user can say about a file, and the error that asks them to say it."""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from vaxgui.core.errors import InputError

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
# The options that take one of a few words.
ALLOWED = {
    "kind": ("coverage", "incidence"),
    "delimiter": tuple(DELIMITERS),
    "decimal": ("point", "comma"),
    "coverage_unit": ("fraction", "percent"),
    "blank": ("gap", "zero"),
    "counts": ("new", "running", "repeated"),
}


@dataclass(frozen=True, kw_only=True)
class Choices:
    """None leaves a choice to the reader. An empty `coverage` or `incidence` reads none."""

    select: tuple[str, ...] = ()
    coverage: str | None = None
    incidence: str | None = None
    kind: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header_row: int | None = None
    year_column: str | None = None
    coverage_unit: str | None = None
    missing: tuple[str, ...] = ()
    vaccinated: str | None = None
    eligible: str | None = None
    table_year: int | None = None
    blank: str | None = None
    counts: str | None = None

    def __post_init__(self) -> None:
        for option, allowed in ALLOWED.items():
            if (value := getattr(self, option)) not in (None, *allowed):
                raise InputError(f"The {option} must be one of {listed(allowed)}, not “{value}”.")


class Unclear(InputError):
    """The file reads in more than one way, and the field `option` of `Choices` would settle it."""

    def __init__(self, cause: str, option: str, example: str) -> None:
        super().__init__(f"{cause} Settle it with {typed(option, example)}.")
        self.cause = cause
        self.option = option
        self.example = example


def asks(error: InputError, *options: str) -> bool:
    return isinstance(error, Unclear) and error.option in options


def cause_of(error: InputError) -> str:
    """The message without its remedy."""
    return error.cause if isinstance(error, Unclear) else str(error)


def quoted(text: str) -> str:
    """A cell as a message shows it: on one line, and not too long."""
    line = " ".join("".join(c if c.isprintable() else " " for c in text[:400]).split())
    return f"“{line if len(line) <= 120 else line[:119] + '…'}”"


def listed(texts: Sequence[Any], most: int = 15, shown: Callable[[Any], str] = quoted) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(shown, texts[:most])) + more


def typed(option: str, value: str) -> str:
    """An option as it is typed at a prompt."""
    flag, value = f"--{option.replace('_', '-')}", " ".join(value.split())
    word = value if re.fullmatch(r"[\w-]+", value) else f'"{value}"'
    word = shlex.quote(value) if re.search(r'["$`!\\]', value) else word
    return f"{flag}{'=' if value.startswith('-') else ' '}{word}"
