"""The data, and how they were imported."""

from vaxgui.core.data.checks import PartYear
from vaxgui.core.data.observations import Observations
from vaxgui.core.data.places import Place, PlaceSet
from vaxgui.files.projects.kinds import (
    FLAG,
    FLOATS,
    INTS,
    TEXT,
    TEXTS,
    WHOLE,
    ListOf,
    OrNull,
    Row,
    SetOf,
    Struct,
    optional,
)
from vaxgui.files.projects.pool import Pooled
from vaxgui.files.reading.choices import Choices
from vaxgui.files.reading.record import ImportedFile, ImportRecord

TABLE = Struct(
    Observations,
    years=INTS,
    coverage=FLOATS,
    incidence=FLOATS,
    excluded=SetOf(Row(TEXT, WHOLE)),
    population=optional(FLOATS, None),
    births=optional(FLOATS, None),
    disruptions=optional(ListOf(Row(WHOLE, TEXT)), ()),
)
# The project's data, or a result's copy of them. Each of many places is a plain TABLE.
DATA = Pooled(TABLE)

CHOICES = Struct(
    Choices,
    select=TEXTS,
    coverage=OrNull(TEXT),
    incidence=OrNull(TEXT),
    kind=OrNull(TEXT),
    sheet=OrNull(TEXT),
    encoding=OrNull(TEXT),
    delimiter=OrNull(TEXT),
    decimal=OrNull(TEXT),
    header_row=OrNull(WHOLE),
    year_column=OrNull(TEXT),
    coverage_unit=OrNull(TEXT),
    missing=TEXTS,
    vaccinated=optional(OrNull(TEXT), None),
    eligible=optional(OrNull(TEXT), None),
    table_year=optional(OrNull(WHOLE), None),
    blank=optional(OrNull(TEXT), None),
    counts=optional(OrNull(TEXT), None),
)
IMPORTED_FILE = Struct(ImportedFile, name=TEXT, choices=CHOICES, found=TEXTS)
PART_YEAR = Struct(PartYear, series=TEXT, year=WHOLE, found=WHOLE, expected=WHOLE, unit=TEXT)
IMPORT = Struct(
    ImportRecord,
    files=ListOf(IMPORTED_FILE),
    notes=TEXTS,
    part_years=ListOf(PART_YEAR),
    place=optional(TEXT, ""),
    disease=optional(TEXT, ""),
    subject=optional(TEXT, ""),
)
PLACE = Struct(
    Place,
    name=TEXT,
    data=OrNull(TABLE),
    problem=TEXT,
    notes=TEXTS,
    part_years=ListOf(PART_YEAR),
    is_total=FLAG,
    code=TEXT,
)
PLACE_SET = Struct(
    PlaceSet, places=ListOf(PLACE), files=TEXTS, by=TEXT, subject=TEXT, notes=TEXTS, disease=TEXT
)

RECORDS = {"import": IMPORT, "place-set": PLACE_SET}
