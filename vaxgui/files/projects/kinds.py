"""The kinds of value that the schema is written in. Each turns a value into JSON's data and back.

`place` is the path to a value in the file, for messages.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from vaxgui.core.common.arrays import read_only
from vaxgui.core.common.frozen_map import FrozenMap

if TYPE_CHECKING:
    from vaxgui.files.projects.pool import TablePool

_NOT_FINITE = ("nan", "inf", "-inf")
_LARGEST_WHOLE = 2**1023
# Seeds aside, whole numbers are years, counts and positions. Code makes arrays as long as they say.
_LARGEST_INDEX = 100_000
_MOST_SIDES = 4
_NAMED_VALUES = "a set of named values"
ABSENT = object()


class Mismatch(Exception):
    """The plain data is not what its place calls for. The message is a sentence."""


class UnknownEntry(Mismatch):
    """In a file that nobody has edited, the work of a newer vaxgui."""


def expect(holds: bool, place: str, wanted: str) -> None:
    if not holds:
        raise Mismatch(f"The entry {place} should be {wanted}.")


def _expect_small(whole: int, place: str) -> None:
    expect(abs(whole) <= _LARGEST_INDEX, place, f"within ±{_LARGEST_INDEX:,}")


class Kind(ABC):
    @abstractmethod
    def write(self, value: Any, pool: TablePool) -> Any: ...

    @abstractmethod
    def read(self, plain: Any, place: str, pool: TablePool) -> Any: ...


@dataclass(frozen=True)
class Scalar(Kind):
    held: type
    noun: str

    def write(self, value: Any, pool: TablePool) -> Any:
        if isinstance(value, np.generic):
            value = value.item()
        if self.held is float and isinstance(value, int | float):
            return float(value) if math.isfinite(value) else str(value)
        return value

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        if type(plain) is self.held:
            if type(plain) is int and not place.endswith(".seed"):
                _expect_small(plain, place)
            return plain
        whole = type(plain) is int and abs(plain) < _LARGEST_WHOLE
        expect(self.held is float and (whole or plain in _NOT_FINITE), place, self.noun)
        return float(plain)


TEXT = Scalar(str, "text")
WHOLE = Scalar(int, "a whole number")
NUMBER = Scalar(float, "a number")
FLAG = Scalar(bool, "true or false")


class Word(Kind):
    """One of a few words, for a class that does not check them itself."""

    def __init__(self, *words: str) -> None:
        self.words = words

    def write(self, value: Any, pool: TablePool) -> Any:
        return value

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        expect(plain in self.words, place, " or ".join(f"“{word}”" for word in self.words))
        return plain


@dataclass(frozen=True)
class OrNull(Kind):
    part: Kind

    def write(self, value: Any, pool: TablePool) -> Any:
        return None if value is None else self.part.write(value, pool)

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        return None if plain is None else self.part.read(plain, place, pool)


@dataclass(frozen=True)
class ListOf(Kind):
    """A tuple of any length."""

    part: Kind

    def write(self, value: Any, pool: TablePool) -> Any:
        return [self.part.write(item, pool) for item in value]

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        expect(isinstance(plain, list), place, "a list")
        return tuple(self.part.read(item, f"{place}[{i}]", pool) for i, item in enumerate(plain))


class SetOf(ListOf):
    def write(self, value: Any, pool: TablePool) -> Any:
        return sorted(super().write(value, pool))

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        return frozenset(super().read(plain, place, pool))


class Row(Kind):
    """A tuple with one value of each part."""

    def __init__(self, *parts: Kind) -> None:
        self.parts = parts

    def write(self, value: Any, pool: TablePool) -> Any:
        return [part.write(item, pool) for part, item in zip(self.parts, value, strict=True)]

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        count = len(self.parts)
        expect(isinstance(plain, list) and len(plain) == count, place, f"a list of {count}")
        return tuple(self.parts[i].read(plain[i], f"{place}[{i}]", pool) for i in range(count))


YEARS = Row(WHOLE, WHOLE)
RANGE = Row(NUMBER, NUMBER)
TEXTS = ListOf(TEXT)


@dataclass(frozen=True)
class MapOf(Kind):
    """Values by names that the schema does not know."""

    part: Kind

    def write(self, value: Any, pool: TablePool) -> Any:
        return {name: self.part.write(item, pool) for name, item in value.items()}

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        expect(isinstance(plain, dict), place, _NAMED_VALUES)
        return FrozenMap({k: self.part.read(v, f"{place}.{k:.40}", pool) for k, v in plain.items()})


@dataclass(frozen=True)
class Array(Kind):
    """A list, or for more dimensions a shape with the values row after row."""

    part: Scalar

    def write(self, value: Any, pool: TablePool) -> Any:
        array: np.ndarray = np.asarray(value).astype(self.part.held, casting="same_kind")
        values = array.ravel().tolist()
        for index in np.flatnonzero(~np.isfinite(array)).tolist():
            values[index] = str(values[index])
        return values if array.ndim == 1 else {"shape": list(array.shape), "values": values}

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        shape: tuple[int, ...] = (-1,)
        if isinstance(plain, dict):
            expect(plain.keys() == {"shape", "values"}, place, "a list, or a shape and values")
            shape = ListOf(WHOLE).read(plain["shape"], f"{place}.shape", pool)
            plain = plain["values"]
        expect(isinstance(plain, list), place, "a list")
        # An array without values could otherwise claim any size along its other sides.
        room = max(len(plain), _LARGEST_INDEX)
        fits = len(shape) <= _MOST_SIDES and math.prod(side or 1 for side in shape) <= room
        expect(fits, f"{place}.shape", "the shape of its values")
        held = self.part.held
        gap = "nan" if held is float else ABSENT
        if any(type(item) is not held and item != gap for item in plain):
            plain = ListOf(self.part).read(plain, place, pool)
        if held is int:
            _expect_small(max(map(abs, plain), default=0), place)
        try:
            return read_only(plain, held).reshape(shape)
        except ValueError:
            raise Mismatch(f"The values of {place} do not fit their shape.") from None


FLOATS = Array(NUMBER)
INTS = Array(WHOLE)


@dataclass(frozen=True)
class Entry:
    """One named value of a `Struct`. `attribute` is its name in the code, if that differs."""

    kind: Kind
    default: Any = ABSENT
    attribute: str = ""


def optional(kind: Kind, default: Any) -> Entry:
    """An entry that a file may lack. `default` is what such a file means, so it never changes."""
    return Entry(kind, default)


def held_as(attribute: str, entry: Kind | Entry) -> Entry:
    """An entry whose field has another name in the code than in the file."""
    return replace(entry if isinstance(entry, Entry) else Entry(entry), attribute=attribute)


class Struct(Kind):
    """An object, with a keyword for each entry by its name in the file.

    `make` builds the object from its attributes, where the class itself does not. `None` in
    the place of a kind marks a field that is not stored, or an entry that is of no more use.
    """

    def __init__(
        self, held: type, make: Callable[..., Any] | None = None, /, **entries: Kind | Entry | None
    ) -> None:
        self.held, self._make = held, make or held
        self.ignored = {name for name, entry in entries.items() if entry is None}
        self.entries = {
            name: held_as(getattr(entry, "attribute", "") or name, entry)
            for name, entry in entries.items()
            if entry is not None
        }

    def write(self, value: Any, pool: TablePool) -> Any:
        plain = {}
        for name, entry in self.entries.items():
            item = getattr(value, entry.attribute)
            # A file that does not use an optional entry also opens in a vaxgui that lacks it.
            if type(item) is not type(entry.default) or item != entry.default:
                plain[name] = entry.kind.write(item, pool)
        return plain

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        expect(isinstance(plain, dict), place, _NAMED_VALUES)
        if unknown := sorted(plain.keys() - self.entries.keys() - self.ignored):
            raise UnknownEntry(f"The entry {place}.{unknown[0]:.40} is unknown.")
        values = {}
        for name, entry in self.entries.items():
            if name in plain:
                values[entry.attribute] = entry.kind.read(plain[name], f"{place}.{name}", pool)
            elif entry.default is ABSENT:
                raise Mismatch(f"The entry {place}.{name} is missing.")
            else:
                values[entry.attribute] = entry.default
        try:
            return self._make(**values)
        except (ValueError, OverflowError) as error:
            raise Mismatch(f"In {place}: {error}") from None


class OneOf(Kind):
    """An object of one of several classes, told apart by its entry "type".

    The first needs no "type", so a `Struct` can gain alternatives without a migration.
    """

    def __init__(self, **choices: Struct) -> None:
        self.choices = choices

    def write(self, value: Any, pool: TablePool) -> Any:
        for name, choice in self.choices.items():
            if type(value) is choice.held:
                return {"type": name} | choice.write(value, pool)
        raise TypeError(f"{type(value).__name__} is none of the schema's {list(self.choices)}.")

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        expect(isinstance(plain, dict), place, _NAMED_VALUES)
        entries = dict(plain)
        name = TEXT.read(entries.pop("type", next(iter(self.choices))), f"{place}.type", pool)
        if name not in self.choices:
            raise UnknownEntry(f"The type “{name:.40}” of {place} is unknown.")
        return self.choices[name].read(entries, place, pool)


class Records(Kind):
    """A tuple of objects, each stored under the name that its class has here."""

    def __init__(self, named: Mapping[str, Struct | OneOf]) -> None:
        self.named = named
        self.names = {
            struct.held: name
            for name, kind in named.items()
            for struct in (kind.choices.values() if isinstance(kind, OneOf) else [kind])
        }

    def write(self, value: Any, pool: TablePool) -> Any:
        plain = {}
        for record in value:
            name = self.names.get(type(record))
            if name is None:
                raise TypeError(f"{type(record).__name__} is not among the schema's RECORDS.")
            if name in plain:
                raise TypeError(f"The project has two records that are stored as “{name}”.")
            plain[name] = self.named[name].write(record, pool)
        return plain

    def read(self, plain: Any, place: str, pool: TablePool) -> Any:
        expect(isinstance(plain, dict), place, _NAMED_VALUES)
        if unknown := sorted(plain.keys() - self.named.keys()):
            raise UnknownEntry(f"The entry {place}.{unknown[0]:.40} is unknown.")
        return tuple(self.named[k].read(v, f"{place}.{k}", pool) for k, v in plain.items())
