"""The answers to the analyst's questions, and their settings."""

from vaxgui.core.answers.settings import AnswerSettings
from vaxgui.core.data.falls import Fall
from vaxgui.files.projects.kinds import NUMBER, WHOLE, OrNull, Struct

FALL = Struct(
    Fall,
    start=WHOLE,
    before=NUMBER,
    lowest=NUMBER,
    lowest_year=WHOLE,
    back=OrNull(WHOLE),
    before_year=WHOLE,
    back_level=NUMBER,
)

RECORDS = {"answer-settings": Struct(AnswerSettings, births=OrNull(NUMBER))}
