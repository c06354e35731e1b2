"""The screening of a file's many places."""

from vaxgui.core.places.rows import STATUSES, PlaceOutlook, PlaceRow
from vaxgui.core.places.screening import Overlay, Screening
from vaxgui.files.projects.kinds import (
    FLAG,
    FLOATS,
    NUMBER,
    TEXT,
    TEXTS,
    WHOLE,
    ListOf,
    OrNull,
    Struct,
    Word,
)
from vaxgui.files.projects.schema.answers import FALL

OUTLOOK = Struct(PlaceOutlook, median=FLOATS, low=FLOATS, high=FLOATS, chances_below=FLOATS)
ROW = Struct(
    PlaceRow,
    name=TEXT,
    status=Word(*STATUSES),
    is_total=FLAG,
    last_year=OrNull(WHOLE),
    coverage=OrNull(NUMBER),
    falls=ListOf(FALL),
    outlook=OrNull(OUTLOOK),
    note=TEXT,
    in_doubt=FLAG,
)

RECORDS = {
    "overlay": Struct(Overlay, names=TEXTS),
    "screening": Struct(Screening, source=TEXT, targets=ListOf(NUMBER), rows=ListOf(ROW)),
}
