"""The lists of `resources/vocabulary.toml`. Its `year` is `words.YEAR`, and so on."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from functools import cached_property, lru_cache, reduce
from operator import or_

from vaxgui.locations import RESOURCES

_VOCABULARY = tomllib.loads((RESOURCES / "vocabulary.toml").read_text(encoding="utf-8"))
_UNSPACED = re.compile("[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]")
_PLAIN = str.maketrans({"ı": "i", "ł": "l", "ø": "o", "đ": "d"})
_WORD = re.compile(r"[^\W_]+|[%#]")


@lru_cache(maxsize=8192)
def folded(text: str) -> str:
    """Lower case, without accents or punctuation."""
    text = text.casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text).translate(_PLAIN)
        text = "".join(c for c in letters if not unicodedata.category(c).startswith("M"))
    return " ".join(_WORD.findall(text))


@lru_cache(maxsize=8192)
def spelled_out(text: str) -> str:
    """`folded`, with “TimeDim” and “cases2019” as two words."""
    return folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|\d)|(?<=\d)(?=[A-Za-z]{3})", " ", text[:400]))


class Words:
    def __init__(self, entries: str) -> None:
        self._entries = entries

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        spaced: list[str] = []
        unspaced: list[str] = []
        for entry in self._entries.split():
            pattern = r"\w*".join(map(folded, entry.split("*")))
            (unspaced if _UNSPACED.search(pattern) else spaced).append(pattern)
        return re.compile("|".join([rf"(?<!\S)(?:{'|'.join(spaced)})(?!\S)", *unspaced]))

    def occur_in(self, text: str) -> bool:
        return self._pattern.search(spelled_out(text)) is not None

    def make_up(self, text: str) -> bool:
        """Whether the text holds these words and no others."""
        words = spelled_out(text)
        return bool(words) and not self.removed_from(words).strip()

    def removed_from(self, words: str) -> str:
        """`words` are `spelled_out`."""
        return self._pattern.sub("", words)

    def __or__(self, other: Words) -> Words:
        return Words(f"{self._entries} {other._entries}")


_LISTS = {name.upper(): Words(entries) for name, entries in _VOCABULARY["words"].items()}
# Each disease's own names, and those of its vaccines.
DISEASES = {
    disease: (Words(lists["names"]), Words(lists["vaccines"]))
    for disease, lists in _VOCABULARY["diseases"].items()
}
_LISTS["DISEASE"] = reduce(or_, (names for names, _ in DISEASES.values()), _LISTS["DISEASE"])


def __getattr__(name: str) -> Words:
    if name not in _LISTS:
        raise AttributeError(name)
    return _LISTS[name]


def any_in(text: str, *lists: Words) -> bool:
    return any(one.occur_in(text) for one in lists)


# Names and their abbreviations. “jui” could be June or July.
MONTHS = {
    folded(name)[:length]: month
    for month, names in enumerate(_VOCABULARY["months"], 1)
    for name in names.split()
    for length in (3, 4, 5, None)
    if folded(name)[:length] != "jui"
}


ROMAN = {
    numeral: number
    for number, numeral in enumerate(
        ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"), 1
    )
}
