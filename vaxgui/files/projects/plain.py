"""Frozen values as JSON's plain data, and back again by their declared types."""

import contextlib
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np

from vaxgui.core.common.arrays import read_only
from vaxgui.core.common.frozen_map import FrozenMap

_NOT_FINITE = ("nan", "inf", "-inf")
_NOUNS = {str: "text", int: "a whole number", float: "a number", bool: "true or false"}
_LARGEST_WHOLE = 2**1023


class Mismatch(Exception):
    """The plain data is not what its place calls for. The message is a sentence."""


@cache
def stored_fields(kind: type) -> dict[str, Any]:
    """The name and type of each field that a dataclass is made from."""
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in fields(kind) if field.init}


def to_plain(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, np.ndarray):
        values = [to_plain(entry) for entry in value.ravel().tolist()]
        return values if value.ndim == 1 else {"shape": list(value.shape), "values": values}
    if isinstance(value, Mapping):
        return {key: to_plain(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list):
        return [to_plain(entry) for entry in value]
    if isinstance(value, frozenset):
        return sorted(map(to_plain, value))
    return {name: to_plain(getattr(value, name)) for name in stored_fields(value.__class__)}


def from_plain(plain: Any, kind: Any, place: str) -> Any:
    """`place` is the path to this value, for messages."""
    origin, parts = get_origin(kind), get_args(kind)
    if kind in _NOUNS:
        return _scalar(plain, kind, place)
    if origin is Literal:
        _expect(plain in parts, place, " or ".join(f"“{part}”" for part in parts))
        return plain
    if origin in (Union, UnionType):
        return _one_of(plain, parts, place)
    if origin is np.ndarray:
        return _array(plain, get_args(parts[1])[0], place)
    if origin is Mapping and parts[0] is str:
        _expect(isinstance(plain, dict), place, "a set of named values")
        return FrozenMap({k: from_plain(v, parts[1], f"{place}.{k:.40}") for k, v in plain.items()})
    if origin in (tuple, frozenset):
        _expect(isinstance(plain, list), place, "a list")
        kinds = parts[:1] * len(plain) if origin is frozenset or parts[-1] is ... else parts
        _expect(len(plain) == len(kinds), place, f"a list of {len(kinds)}")
        return origin(from_plain(v, kinds[i], f"{place}[{i}]") for i, v in enumerate(plain))
    if isinstance(kind, type) and is_dataclass(kind):
        values = named_values(plain, stored_fields(kind), place)
        try:
            return kind(**values)
        except (ValueError, OverflowError) as error:
            raise Mismatch(f"In {place}: {error}") from None
    raise TypeError(f"A project file cannot hold {place}, whose type is {kind}.")


def named_values(plain: Any, kinds: Mapping[str, Any], place: str) -> dict[str, Any]:
    _expect(isinstance(plain, dict), place, "a set of named values")
    if missing := [name for name in kinds if name not in plain]:
        raise Mismatch(f"The entry {place}.{missing[0]} is missing.")
    if unknown := [name for name in plain if name not in kinds]:
        raise Mismatch(f"The entry {place}.{unknown[0]:.40} is unknown.")
    return {name: from_plain(plain[name], kind, f"{place}.{name}") for name, kind in kinds.items()}


def _expect(holds: bool, place: str, wanted: str) -> None:
    if not holds:
        raise Mismatch(f"The entry {place} should be {wanted}.")


def _scalar(plain: Any, kind: type, place: str) -> Any:
    if type(plain) is kind:
        return plain
    whole = type(plain) is int and abs(plain) < _LARGEST_WHOLE
    _expect(kind is float and (whole or plain in _NOT_FINITE), place, _NOUNS[kind])
    return float(plain)


def _one_of(plain: Any, kinds: tuple[Any, ...], place: str) -> Any:
    if plain is None and NoneType in kinds:
        return None
    *others, last = (kind for kind in kinds if kind is not NoneType)
    for kind in others:
        with contextlib.suppress(Mismatch):
            return from_plain(plain, kind, place)
    return from_plain(plain, last, place)


def _array(plain: Any, dtype: type, place: str) -> np.ndarray:
    entry = type(dtype(0).item())
    entries = tuple[entry, ...]  # type: ignore[valid-type]
    if isinstance(plain, dict):
        shape, values = named_values(
            plain, {"shape": tuple[int, ...], "values": entries}, place
        ).values()
    else:
        values = from_plain(plain, entries, place)
        shape = (len(values),)
    try:
        return read_only(values, dtype).reshape(shape)
    except (ValueError, OverflowError):
        raise Mismatch(f"The values of {place} do not fit their shape or range.") from None
