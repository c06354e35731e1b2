"""The records that a project file can hold, by the names that they have in it for good."""

from collections.abc import Mapping

from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.fitting.result import FitResult
from vaxgui.files.reading.record import ImportRecord

RECORD_KINDS: Mapping[str, type] = {
    "import": ImportRecord,
    "fit-settings": FitSettings,
    "fit": FitResult,
}
