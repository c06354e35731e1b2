"""The many places of a file, and their screening."""

from vaxgui.files.projects.kinds import Struct

RECORDS: dict[str, Struct] = {}
