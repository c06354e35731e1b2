"""Finds the encoding of a text file."""

from __future__ import annotations

import codecs
import io
import re
import unicodedata
from itertools import islice

from vaxgui.core.errors import InputError
from vaxgui.files.reading.choices import Unclear, quoted
from vaxgui.files.reading.text import words

# UTF-32 comes first, as its mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman", "cp850")
_OTHER = ("cp1251", "cp932", "gb18030", "cp949", "cp950", "cp1253", "cp1256", "cp1255", "cp874")
_TELLING = (
    words.YEAR | words.PERIOD | words.COVERAGE | words.VACCINE | words.INCIDENCE | words.DISEASE
)
CODE_PAGES = (*_LATIN, *_OTHER, "koi8_r", "cp866", "euc_jp")


def find_encoding(content: bytes, given: str | None) -> tuple[str, bool]:
    """The encoding, and whether it is only a guess. Unicode shows itself and needs no telling."""
    if given:
        try:
            b"a".decode(given, "ignore")
        except (LookupError, ValueError):
            raise InputError(f"{quoted(given)} is not an encoding that is known.") from None
    encoding = own = _unicode(content)
    if encoding in (None, "utf-8") and given:
        encoding = given
    if encoding is None:
        _check_not_damaged(content)
        return _code_page(content), True
    if not _decodes(content, encoding):
        cause = f"The text is not valid {encoding}: the file is cut short or in another encoding."
        if own and not _decodes(content, own):
            raise InputError(cause)
        raise Unclear(cause, "encoding", own or _code_page(content))
    return encoding, False


def _unicode(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:4000:2].count(0), content[1:4000:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(content[:4000]) / 10):
        return "utf-16-le" if odd > even else "utf-16-be"
    if even or odd:
        line = content.count(b"\n", 0, content.index(0)) + 1
        raise InputError(f"This is not a text table or a workbook: line {line} holds a zero byte.")
    return "utf-8" if content.startswith(codecs.BOM_UTF8) or _decodes(content, "utf-8") else None


def _check_not_damaged(content: bytes) -> None:
    """UTF-8 with a stray byte would read in a code page, with every accent garbled."""
    text = content[:2_000_000].decode("utf-8", "replace")
    stray = text.count("\ufffd")
    if 0 < stray <= len(re.findall("[\xa1-\ufffc]", text)) / 2:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        cause = f"The text is UTF-8 but for a stray byte in line {line}. Mend that line"
        cause += ", or read the file in another encoding, which garbles its accents."
        raise Unclear(cause, "encoding", _code_page(content))


def _decodes(content: bytes, encoding: str) -> bool:
    text = io.TextIOWrapper(io.BytesIO(content), encoding, newline="")
    try:
        while text.read(1 << 20):
            pass
    except UnicodeError:
        return False
    return True


def _code_page(content: bytes) -> str:
    """Tables hold too little prose for statistics alone, so known words count first."""
    pieces = (found[0] for found in re.finditer(rb"[^\r\n\t,;]{1,200}", content[:2_000_000]))
    sample = b"\n".join(dict.fromkeys(islice((p for p in pieces if not p.isascii()), 300)))
    runs = re.findall(rb"[\x80-\xff]+", sample)
    latin = sum(map(len, runs)) <= 2 * len(runs)
    likely = [] if latin else _by_statistics(sample)

    def merit(encoding: str) -> tuple[int, int]:
        texts = sample.decode(encoding, "replace").split("\n")
        found = re.findall(r"[^\W\d_]+", " ".join(texts))
        known = sum(_is_known(word) for word in found if not word.isascii())
        return known, -sum(map(_oddities, texts)) if latin and encoding in _LATIN else -10_000

    ranked = sorted(dict.fromkeys([*likely, *CODE_PAGES]), key=merit, reverse=True)
    return next(encoding for encoding in ranked if _decodes(content, encoding))


def _is_known(word: str) -> bool:
    """Whether a word shows that a text was decoded rightly."""
    regular = word.isupper() or word.istitle() or word.lower() == word
    return regular and words.any_in(word, _TELLING, words.PLACE, words.POPULATION)


def _oddities(text: str) -> int:
    """Symbols and capitals in the middle of a word, which the wrong code page leaves."""
    inner = re.findall(r"(?<=[a-z])[^\x00-\x7f](?=[a-z])", text)
    return sum(unicodedata.category(c) != "Ll" and c not in "’´–—\xa0" for c in inner)


def _by_statistics(sample: bytes) -> list[str]:
    from charset_normalizer import from_bytes

    return [match.encoding for match in from_bytes(sample, cp_isolation=list(CODE_PAGES))]
