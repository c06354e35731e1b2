"""How the contents of an older file become those of the present format, one version a step.

A step is needed only when an entry that files hold changes its name, kind or meaning. It works on
plain data and uses nothing of the schema, which moves on.
"""

from collections.abc import Callable
from typing import Any

Contents = dict[str, Any]


def _pool_tables(contents: Contents) -> Contents:
    """Version 1 has a copy of the data wherever version 2 refers to one of its tables."""
    tables: list[Contents] = []

    def pooled(value: Any) -> Any:
        if isinstance(value, list):
            return [pooled(item) for item in value]
        if not isinstance(value, dict):
            return value
        return {k: reference(v) if k == "data" else pooled(v) for k, v in value.items()}

    def reference(table: Contents | None) -> Contents | None:
        if table is None:
            return None
        tables.append(table)
        return {"table": len(tables) - 1}

    return {**pooled(contents), "tables": tables}


# The first step takes version 1 to 2, the second 2 to 3, and so on.
STEPS: list[Callable[[Contents], Contents]] = [_pool_tables]


def present_version() -> int:
    return len(STEPS) + 1


def upgraded(contents: Contents, version: int) -> Contents:
    for step in STEPS[version - 1 :]:
        contents = step(contents)
    return contents
