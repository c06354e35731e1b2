"""The answers to the analyst's questions, and their settings."""

from vaxgui.files.projects.kinds import Struct

RECORDS: dict[str, Struct] = {}
