"""What to read from one file, and the overrides of the reader's guesses."""

import datetime
from collections.abc import Iterable, Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QSizePolicy, QWidget

from vaxgui.core.data.observations import SERIES
from vaxgui.files.reading.cells.decoding import CODE_PAGES
from vaxgui.files.reading.cells.sheet import column_letters
from vaxgui.files.reading.choices import ALLOWED
from vaxgui.files.reading.meaning.assignment import RATIO
from vaxgui.files.reading.preview import FilePreview
from vaxgui.widgets.common.controls import Choice, column, form, label, row, tip, tool_button
from vaxgui.widgets.common.folding_group import FoldingGroup
from vaxgui.widgets.data.search_choice import SearchChoice

_FORMAT = {
    "sheet": "Sheet",
    "encoding": "Encoding",
    "delimiter": "Separator",
    "header_row": "Header row",
    "year_column": "Year column",
    "decimal": "Decimal mark",
    "coverage_unit": "Coverage unit",
    "table_year": "Year of the table",
    "vaccinated": "Number vaccinated",
    "eligible": "Number eligible",
    "blank": "Blank cases are",
    "counts": "Counts are",
}
_OFFERED_ROWS = 60
_MOST_COUNTS = 300
_FIRST_YEAR = 1900
_CAPTION_LETTERS = 16


class FilePanel(QWidget):
    # The file's `Draft` with one choice changed.
    edited = Signal(object)
    # A column's name, and the text that selects one of its labels or None.
    picked = Signal(str, object)
    removed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.title, self.found = label(role="heading"), label(role="muted", wrap=True)
        for text in (self.title, self.found):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, text.sizePolicy().verticalPolicy())
        self.pickers: dict[str, SearchChoice] = {}
        self.choices: dict[str, Choice] = {name: SearchChoice(name.title()) for name in SERIES}
        self.choices |= {name: Choice(caption) for name, caption in _FORMAT.items()}
        self.missing = QLineEdit(placeholderText="Such as -99")
        self.missing.setAccessibleName("Also a gap")
        self._what = form(*((name.title(), self.choices[name]) for name in SERIES))
        self._how = form(
            *((caption, self.choices[name]) for name, caption in _FORMAT.items()),
            ("Also a gap", self.missing),
        )
        self.format = FoldingGroup("File format")
        self.format.rare.addLayout(self._how)
        self._close = tool_button("close", "Remove this file", self.removed.emit)
        self.setLayout(
            column(row((self.title, 1), self._close), self._what, self.found, self.format, gap=5)
        )
        for name, choice in self.choices.items():
            choice.chosen.connect(partial(self._choose, name))
        self.missing.editingFinished.connect(self._set_missing)

    def show_file(
        self, file: FilePreview, guesses: Mapping[str, str], found: Iterable[str]
    ) -> None:
        self.draft = file.draft
        self.title.setText(file.draft.name)
        self.title.setToolTip(tip(file.draft.name))
        self.found.setText(" ".join(found))
        self.found.setVisible(bool(self.found.text()))
        self.missing.setText("; ".join(file.draft.choices.missing))
        self._show_pickers(file)
        guessed = {**_layout_guesses(file), **guesses}
        for name, options in _options(file).items():
            automatic = f"Automatic: {guessed[name]}" if guessed.get(name) else "Automatic"
            choice = self.choices[name]
            choice.set_options([(None, automatic), *options])
            choice.set_value(getattr(file.draft.choices, name))
            if isinstance(choice, SearchChoice):
                choice.field.setPlaceholderText(automatic)
            else:
                self._how.setRowVisible(choice, bool(options))

    def fields(self) -> list[QWidget]:
        """In the order of the Tab key."""
        series, format_ = ([self.choices[name] for name in names] for names in (SERIES, _FORMAT))
        return [
            self._close,
            *self.pickers.values(),
            *series,
            self.format.more,
            *format_,
            self.missing,
        ]

    def point_at(self, option: str) -> None:
        """Lead the user to the control that settles a question."""
        if option in (*_FORMAT, "missing"):
            self.format.more.setChecked(True)
        else:
            self.choices["coverage" if option not in SERIES else option].setFocus()

    def _show_pickers(self, file: FilePreview) -> None:
        offers = file.offers.labels
        for name in self.pickers.keys() - offers.keys():
            self._what.removeRow(self.pickers.pop(name))
        for at, (name, offer) in enumerate(offers.items()):
            if name not in self.pickers:
                self.pickers[name] = SearchChoice(name)
                self.pickers[name].chosen.connect(partial(self.picked.emit, name))
                caption = label(
                    name if len(name) <= _CAPTION_LETTERS else name[: _CAPTION_LETTERS - 1] + "…"
                )
                caption.setToolTip(tip(name))
                self._what.insertRow(at, caption, self.pickers[name])
            terms = {term: shown for shown, term in offer.items()}
            self.pickers[name].set_options([(None, "(not chosen)"), *terms.items()])
            self.pickers[name].field.setPlaceholderText(f"Search {len(terms):,} choices")
            self.pickers[name].set_value(next(filter(terms.get, file.draft.choices.select), None))

    def _choose(self, option: str, value: object) -> None:
        self.edited.emit(self.draft.choosing(option, value))

    def _set_missing(self) -> None:
        texts = tuple(filter(None, map(str.strip, self.missing.text().split(";"))))
        if texts != self.draft.choices.missing:
            self._choose("missing", texts)


def _options(file: FilePreview) -> dict[str, list[tuple[object, str]]]:
    def plain(values: Iterable[str]) -> list[tuple[object, str]]:
        return [(value, value) for value in values]

    sheets = file.source.sheets if file.source else ()
    is_text = not sheets or any(sheet.delimiter or sheet.problem for sheet in sheets)
    # A sheet may hold several tables, and a table may be made of several sheets.
    names = [table.sheet.name for table in file.tables] + [sheet.name for sheet in sheets]
    names = list(filter(None, dict.fromkeys(names)))
    undated = file.opened and file.opened.undated
    years = range(datetime.date.today().year, _FIRST_YEAR - 1, -1) if undated else ()
    rows = min(max((sheet.codes.shape[0] for sheet in sheets), default=0), _OFFERED_ROWS)
    width = min(max((sheet.codes.shape[1] for sheet in sheets), default=0), _OFFERED_ROWS)
    series: list[tuple[object, str]] = [("", "None")]
    series += [(term, shown) for shown, term in file.offers.series.items()]
    return {
        **dict.fromkeys(SERIES, series),
        "sheet": plain(names if len(names) > 1 or any(sheet.hidden for sheet in sheets) else ()),
        "encoding": plain(("utf-8", *CODE_PAGES) if is_text else ()),
        "delimiter": plain(ALLOWED["delimiter"] if is_text else ()),
        "header_row": [(0, "None"), *((n, f"Row {n}") for n in range(1, rows + 1))],
        "year_column": plain(f"Column {column_letters(column)}" for column in range(width)),
        "decimal": plain(ALLOWED["decimal"]),
        "coverage_unit": plain(ALLOWED["coverage_unit"]),
        "table_year": [(year, str(year)) for year in years],
        **dict.fromkeys(RATIO, series[1:_MOST_COUNTS] if len(series) > 2 else []),
        "blank": [("gap", "a gap"), ("zero", "zero")],
        "counts": [
            ("new", "new in each period"),
            ("running", "a running total"),
            ("repeated", "the year's, on every row"),
        ],
    }


def _layout_guesses(file: FilePreview) -> dict[str, str]:
    """What the reader settled on by itself; an option that the user has set is not among them."""
    guesses: dict[str, str] = {}
    for sheet in file.source.sheets[:1] if file.source else ():
        guesses |= {"encoding": sheet.encoding, "delimiter": sheet.delimiter}
    if len(file.tables) == 1 and not file.tables[0].sheet.row_names:
        header = file.tables[0].header
        year = header.year_column
        guesses["header_row"] = f"row {header.rows.stop}" if header.rows else "none"
        guesses["year_column"] = (
            "years run across" if year is None else f"column {column_letters(year)}"
        )
    return {
        name: text for name, text in guesses.items() if getattr(file.draft.choices, name) is None
    }
