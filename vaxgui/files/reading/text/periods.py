"""Reads years, fiscal years, quarters, months, weeks and dates."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from vaxgui.files.reading.text.numbers import without_footnotes
from vaxgui.files.reading.text.words import (
    DATE,
    MONTH,
    MONTHS,
    QUARTER,
    ROMAN,
    WEEK,
    YEAR,
    YEAR_TYPE,
    folded,
)

FIRST_YEAR, LAST_YEAR = 1600, 2199
PER_YEAR = {"half-years": 2, "quarters": 4, "months": 12, "weeks": 53}
UNIT_NAMES = {"weeks": WEEK, "months": MONTH, "quarters": QUARTER}
# Two-digit years from this one on lie in the last century, as nobody has data from the future.
_CENTURY_PIVOT = datetime.date.today().year % 100 + 2

_Y = r"(?:1[6-9]|2[01])\d\d"
# A letter after a year marks a footnote, but “2001 n” is a count beside “2001 %”.
_AFTER_YEAR = f"年度?|{folded('년도')}|{folded('년')}|г|р|jj00|[a-mo-z]"
_YEAR = re.compile(rf"(?:x|y|yr|fy|cy|sy|year|ano|jahr)? ?({_Y})(?: ?(?:{_AFTER_YEAR}))?")
_FISCAL = re.compile(
    rf"(?i:(?:[a-z]{{0,2}}y|year|season|saison) ?)?({_Y}) ?(?:[-–—/_]|to) ?({_Y}|\d\d)"
)
_MONTH_TO_MONTH = re.compile(
    rf"(?:\d\d? )?(\w+)\.? ({_Y}) ?(?:[-–—]|to) ?(?:\d\d? )?(\w+)\.? ({_Y})"
)
# The year before the first of each Japanese era, and of Taiwan's calendar.
_ERAS = {"昭和": 1925, "平成": 1988, "令和": 2018, "民國": 1911}
_ERA_YEAR = re.compile(rf"({'|'.join(_ERAS)}) ?(\d{{1,3}}|元)")
_BRACKETED_ERA = re.compile(rf" ?[(（](?:{_ERA_YEAR.pattern}|[SHR]\d\d?)(?:年度?)?[)）]")
_OPEN_ENDED = re.compile(rf"[<>≤≥]=? ?{_Y}|{_Y}\+")
_AGE = re.compile(r"[<>≤≥].*|\d+[ -]?(?:m|month|w|wk|weeks?)", re.IGNORECASE)
_YEAR_TO = re.compile(rf"(?i:year|12 months) (?:end\w*|to) (?:\d\d? )?(\w+) ({_Y})")
_WEEKDAY = re.compile(r"^(?:Mon|Tues?|Wed|Wednes|Thur?s?|Fri|Sat|Satur|Sun)(?:day)?,? ")
_END_DATE = re.compile(r"(?<=\d{4}-\d\d-\d\d) ?(?:/|to|[-–]) ?\d{4}-\d\d-\d\d$")
_ORDINALS = ("st", "nd", "rd", "th", "er", "e", "eme", "o")
_SHORT_FISCAL = re.compile(r"(?:FY ?)?(\d\d)[-–/](\d\d)")
_SERIAL = r"[1-6]\d{4}(?:\.\d+)?"
_SERIAL_START = datetime.date(1899, 12, 30)
# Day 0 on Windows and on old Macs, and where 1905 is written “05” and so reads as 2005.
_EPOCHS = [datetime.date(*d).toordinal() for d in ((1899, 12, 30), (1904, 1, 1), (1999, 12, 31))]
_CLOCK = re.compile(r"[T ]\d\d?:\d\d.*$")
_UNIT_LETTERS = {
    **dict.fromkeys(("q", "t", "k", "qtr", "trim"), "quarters"),
    **dict.fromkeys(("w", "wk", "kw", "se", "sem", "週", "周"), "weeks"),
    **dict.fromkeys(("m", "mm", "month", "月", "월"), "months"),
    **dict.fromkeys(("h", "s"), "half-years"),
}
# A period inside a longer column name, as in “cases_2019” or “2019/20 (%)”.
_EMBEDDED = re.compile(rf"(?<![\d.,]){_Y}(?:[-–/](?:\d{{4}}|\d\d))?(?![\d])")
_IN_PROSE = re.compile(
    rf"(?<![\d.,])(?:(?P<date>{_Y}[-/._]?\d\d[-/._]?\d\d(?<!19..)(?<!20..)|\d\d?[-/.]\d\d?[-/.]{_Y})"
    rf"|(?:\d\d? )?[^\W\d]+ {_Y} ?(?:[-–]|to) ?(?:\d\d? )?[^\W\d]{{3,}} {_Y}"
    rf"|{_Y}(?:(?:[-–/_]| to | - )(?:{_Y}|\d\d))?)(?!\d)"
)


class Period(NamedTuple):
    """`number` counts the `unit` within the year, or is a date's ordinal if the unit is “days”."""

    year: int | None
    unit: str = "years"
    number: int = 0


@dataclass(frozen=True)
class Style:
    """What one cell cannot tell: whether “2001-02” is fiscal, a month or a week; day order; and
    whether dates are `counted` in “years”, as 2001.25, or in a spreadsheet's “days”.

    `epoch` is a spreadsheet's day 0, where years were shown as dates: 2005 as 27 June 1905.
    """

    numbered: str | None = None
    month_first: bool = False
    counted: str | None = None
    epoch: int = 0


PLAIN = Style()


@lru_cache(maxsize=16_384)
def parse_period(text: str, style: Style = PLAIN) -> Period | None:
    """A period that names its year."""
    if not 4 <= len(text) <= 48:
        return None
    if (found := _YEAR_TO.fullmatch(text)) and (month := MONTHS.get(folded(found[1]))):
        return Period(int(found[2]) - (month < 12))
    text = _bare(text)
    if text.endswith(":") or _OPEN_ENDED.fullmatch(text):
        return None
    if style.counted and (counted := _counted(text, style.counted)):
        return counted
    if found := re.fullmatch(r"([12])[,.' \xa0\u202f]?(\d{3})(?:[.,]0*)?", text):
        year = int(found[1] + found[2])
        return Period(year) if FIRST_YEAR <= year <= LAST_YEAR else None
    if found := re.fullmatch(r"([12])[.,](\d{3})0*[eE]\+?0?3", text):
        return parse_period(found[1] + found[2])
    if style.numbered in (None, "years") and (fiscal := _fiscal(text)):
        return fiscal
    if found := _YEAR.fullmatch(folded(text)):
        return Period(int(found[1]))
    part = _part_of_year(text, style)
    if style.epoch and part and part.unit == "days":
        return Period(part.number - style.epoch)
    return part


def parse_part(text: str, unit: str | None = None) -> Period | None:
    """A month, week or quarter without its year. A bare number needs the `unit`."""
    if _AGE.fullmatch(text):
        return None
    if re.fullmatch(r"\d(?:\.\d+)?[eE]\+0[01]", text):
        text = f"{float(text):g}"
    words = _tokens(re.sub(r"(?<=\d)[.,]0+$", "", without_footnotes(text[:40])))
    if unit in ("quarters", "months") or len(words) > 1:
        words = [str(ROMAN.get(word, word)) for word in words]
    if len(words) == 1 and words[0] in MONTHS:
        return Period(None, "months", MONTHS[words[0]])
    months = [MONTHS[word] for word in words if word in MONTHS]
    if len(months) == 2 and months[0] % 3 == 1 and months[1] == months[0] + 2 and len(words) < 6:
        return Period(None, "quarters", months[1] // 3)
    numbers = [int(word) for word in words if word.isdecimal()]
    names = [word for word in words if not word.isdecimal() and word not in _ORDINALS]
    if len(numbers) != 1 or len(names) > 1:
        return None
    if names and names[0] in MONTHS:
        return Period(None, "months", numbers[0]) if MONTHS[names[0]] == numbers[0] else None
    if names:
        named = _unit(names[0])
        unit = "weeks" if named == "half-years" and unit == "weeks" else named
    first = 0 if unit == "weeks" else 1
    return (
        Period(None, unit, numbers[0]) if unit and first <= numbers[0] <= PER_YEAR[unit] else None
    )


def split_period(text: str, style: Style) -> tuple[Period | None, str]:
    """The period in a column's name, and the rest of the name."""
    if period := parse_period(text, style):
        return period, ""
    found = _EMBEDDED.findall(text)
    if len(found) == 1 and (period := parse_period(found[0], style)):
        return period, " ".join(text.replace(found[0], " ").replace("()", "").split()).strip(
            "_.-, "
        )
    return None, text


def years_in(text: str) -> dict[int, str]:
    """The years that a title or a name speaks of, with the words for each.

    One date names no year, but two may span one.
    """
    found, dates = {}, []
    for match in _IN_PROSE.finditer(_without_eras(text[:400])):
        if match["date"]:
            dates += re.findall(rf"^{_Y}|{_Y}$", match[0])[:1]
        elif period := parse_period(match[0].replace("_", "-")):
            found[period.year or 0] = match[0]
        else:  # “2015 to 2020”
            found |= {int(year): year for year in re.findall(_Y, match[0])}
    return found or ({int(dates[0]): dates[0]} if dates[1:] == dates[:1] != [] else {})


def part_in(text: str) -> str:
    """The month, quarter or week that a title or a name speaks of, with its year."""
    tokens = re.findall(rf"{_Y}[-/]\d\d\b|[^\W_]+", text[:200])
    runs = (" ".join(tokens[at : at + n]) for n in (4, 3, 2, 1) for at in range(len(tokens)))
    return next((run for run in runs if (p := parse_period(run)) and p.unit in PER_YEAR), "")


def without_years(text: str) -> str:
    """What the names “Cases 2019” and “Cases 2020 provisional” have in common."""
    return " ".join(YEAR_TYPE.removed_from(folded(_IN_PROSE.sub(" ", text))).split())


def find_style(texts: Iterable[str], name: str = "") -> Style:
    """How a whole column or header row writes its periods."""
    texts = list(texts)
    if name and 2 * sum(map(_is_decimal_year, texts)) >= len(texts) > 1:
        return Style(counted="years")
    if DATE.make_up(name) and all(re.fullmatch(_SERIAL, text) for text in texts):
        return Style(counted="days")
    pairs = [
        (int(found[1]), int(found[2]))
        for text in texts
        if (found := re.fullmatch(rf"({_Y})[-/._ ]?(\d\d?)", without_footnotes(text[:40])))
        and int(found[2])
    ]
    fiscal = sum((year + 1) % 100 == number for year, number in pairs)
    numbered = None
    if pairs and (named := next((u for u, w in UNIT_NAMES.items() if w.occur_in(name)), None)):
        numbered = named
    elif sum(bool(re.fullmatch(rf"{_Y}[._ ][1-4]", text)) for text in texts) == len(pairs):
        numbered = None  # “2010_1” and “2010_2” may well be doses.
    elif 2 * fiscal < len(pairs):
        numbered = "weeks" if len({n for _, n in pairs if 12 < n <= 53}) > 12 else "months"
    elif fiscal:
        numbered = "years"

    def merit(style: Style) -> tuple[int, float]:
        # The first of each month, read the wrong way round, gives twelve days in a row.
        periods = [period for text in texts[:2000] if (period := parse_period(text, style))]
        days = sorted({period.number for period in periods if period.unit == "days"})
        steps = [later - day for day, later in pairwise(days)] or [0]
        return len(periods), median(steps)

    style = max((Style(numbered), Style(numbered, month_first=True)), key=merit)
    for order in (style, replace(style, month_first=not style.month_first)):
        if epoch := _epoch(texts[:2000], order, YEAR.make_up(name)):
            return replace(order, epoch=epoch)
    return style


def _epoch(texts: list[str], style: Style, called_year: bool) -> int:
    """Reports of 1905 came by the week or the month, which years shown as days do not."""
    short = called_year and all(lacks_century(text) for text in texts[:1])
    periods = (parse_period(text, style) for text in texts if short or "19" in text)
    days = sorted({period.number for period in periods if period and period.unit == "days"})
    steps = [later - day for day, later in pairwise(days)]
    likely = called_year or not steps or any(step % 7 and step < 28 for step in steps)
    for epoch in _EPOCHS[: 2 + short] if days and likely else ():
        if 1850 <= days[0] - epoch <= days[-1] - epoch <= 2100:
            return epoch
    return 0


def misdated(text: str, period: Period) -> str:
    return f"The years are formatted as dates: “{text}” is day {period.year}, and so that year."


def has_week_53(year: int) -> bool:
    """Whether it has one with weeks from Monday (ISO) or from Sunday (as in the USA)."""
    ends = datetime.date(year, 1, 1).weekday(), datetime.date(year, 12, 31).weekday()
    return not {2, 3}.isdisjoint(ends)


def lacks_century(text: str) -> bool:
    return not re.search(r"\d{4}|\d\D\d{3}", text) or bool(re.fullmatch(_SERIAL, text))


def is_span(text: str) -> bool:
    """Whether the text is a run of several years, such as that of an average, or “<1975”."""
    return len(years_spanned(text)) > 2 or bool(_OPEN_ENDED.fullmatch(text))


def years_spanned(text: str) -> range:
    """The years of “2001-2003”, and none for any other form."""
    found = _FISCAL.fullmatch(without_footnotes(text[:40]))
    return range(int(found[1]), int(found[2]) + 1) if found and len(found[2]) == 4 else range(0)


def day(year: int, month: int, number: int) -> Period | None:
    try:
        date = datetime.date(year, month, number)
    except (ValueError, OverflowError):
        return None
    return Period(year, "days", date.toordinal()) if FIRST_YEAR <= year <= LAST_YEAR else None


def _bare(text: str) -> str:
    """Without marks, weekday, time of day, end date, or words for what sort of year it is."""
    text = _CLOCK.sub("", without_footnotes(_BRACKETED_ERA.sub("", text))).removeprefix("'")
    text = _END_DATE.sub("", _WEEKDAY.sub("", text))
    if not text.isascii():
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
        text = re.sub(rf"^{_ERA_YEAR.pattern}(?:年度?)? ?[(（]({_Y})年?[)）]", r"\3", text)
        text = _without_eras(text)
    if " " not in text:
        return text
    return " ".join(w for w in text.split() if not (YEAR.make_up(w) or YEAR_TYPE.make_up(w)))


def _without_eras(text: str) -> str:
    return _ERA_YEAR.sub(lambda era: str(_ERAS[era[1]] + int(era[2].replace("元", "1"))), text)


def _is_decimal_year(text: str) -> bool:
    """“2001.03” is more likely to be March."""
    found = re.fullmatch(rf"{_Y}[.,](\d+)", text[:40])
    return bool(
        found and int(found[1]) and (len(found[1]) > 2 or found[1] in ("25", "5", "50", "75"))
    )


def _counted(text: str, unit: str) -> Period | None:
    if unit == "days" and re.fullmatch(_SERIAL, text):
        date = _SERIAL_START + datetime.timedelta(int(float(text)))
        return day(date.year, date.month, date.day)
    if unit == "years" and re.fullmatch(rf"{_Y}(?:[.,]\d+)?", text):
        year, share = divmod(float(text.replace(",", ".")), 1)
        start = datetime.date(int(year), 1, 1).toordinal()
        return Period(int(year), "days", start + round(365 * share))
    return None


def _fiscal(text: str) -> Period | None:
    if found := _MONTH_TO_MONTH.fullmatch(text):
        first, last = (MONTHS.get(folded(found[at]), 0) for at in (1, 3))
        months = 12 * (int(found[4]) - int(found[2])) + last - first + 1
        return Period(int(found[2])) if first and last and months == 12 else None
    # Footnote numbers lose their raised position when a sheet is saved as text.
    found = _FISCAL.fullmatch(re.sub(r" \d(?:, ?\d)*$", "", text))
    found = found or re.fullmatch(rf"({_Y})(\d\d)", text)
    if found and int(found[2]) in (int(found[1]) + 1, (int(found[1]) + 1) % 100):
        return Period(int(found[1]))
    found = _SHORT_FISCAL.fullmatch(text)
    if found and int(found[2]) == (int(found[1]) + 1) % 100:
        return Period(_full_year(found[1]))
    return None


def _tokens(text: str) -> list[str]:
    return [word for word in re.findall(r"\d+|[^\d\s]+", folded(text)) if word not in ("de", "of")]


def _unit(word: str) -> str | None:
    named = next((unit for unit in ("weeks", "quarters") if UNIT_NAMES[unit].make_up(word)), None)
    return _UNIT_LETTERS.get(word, named)


def _full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < _CENTURY_PIVOT else 1900)


def _part_of_year(text: str, style: Style) -> Period | None:
    if found := re.fullmatch(rf"({_Y})(\d\d)(\d\d)", text):
        return day(*map(int, found.groups()))
    if found := re.fullmatch(rf"({_Y})[-/._ ]?(\d\d)|({_Y})[-/._ ](\d)", text):
        year, number = filter(None, found.groups())
        part = parse_part(number, style.numbered) if style.numbered in PER_YEAR else None
        # Without a style, a full stop is more likely to be a decimal point.
        if style.numbered is None and text[4] in "-/":
            part = parse_part(number, "months")
        return part and part._replace(year=int(year))
    if found := re.fullmatch(r"(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?", text):
        first, _, second, third = found.groups()
        if len(first) == 4:
            return day(int(first), int(second), int(third))
        month, number = (first, second) if style.month_first else (second, first)
        year_like = len(third) in (2, 4)
        return day(_full_year(third), int(month), int(number)) if year_like else None
    if found := re.fullmatch(rf"(\d\d?)[-/]({_Y})|(\d\d)\.({_Y})", text):
        number, year = filter(None, found.groups())
        part = parse_part(number, style.numbered if style.numbered in PER_YEAR else "months")
        return part and part._replace(year=int(year))
    return _in_words(text)


def _in_words(text: str) -> Period | None:
    """Such as “2019-W05”, “2019/20 Q1”, “Jan-98”, “5 March 2019” and “2019年3月5日”."""
    if found := re.fullmatch(rf"({_Y}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]", text):
        return day(*map(int, found.groups()))
    if (found := _FISCAL.search(text)) and _fiscal(found[0]):
        text = text.replace(found[0], found[1])
    words = [w for w in _tokens(text) if w not in ("年", folded("년"), *_ORDINALS)]
    months = [MONTHS[word] for word in words if word in MONTHS]
    years = [word for word in words if re.fullmatch(_Y, word)]
    if not years and months and re.fullmatch(r"\d\d", words[-1]):
        years = words[-1:]
    if len(years) != 1 or all(word.isdecimal() for word in words):
        return None
    del words[-1 if words[-1] == years[0] else words.index(years[0])]
    year = _full_year(years[0])
    numbers = [int(word) for word in words if word.isdecimal()]
    if len(words) == 2 and len(months) == len(numbers) == 1:
        return day(year, months[0], numbers[0])
    part = parse_part(" ".join(words))
    return part and part._replace(year=year)
