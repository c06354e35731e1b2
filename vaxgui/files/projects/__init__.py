"""Project files: JSON with a format version and a checksum, as docs/projects.md describes."""

from pathlib import Path

from vaxgui.core.errors import InputError
from vaxgui.core.project import Project
from vaxgui.files.atomic import write_atomically
from vaxgui.files.projects.envelope import LARGEST_FILE, Refused, unwrap, wrap
from vaxgui.files.projects.kinds import Mismatch, UnknownEntry

SUFFIX = ".vaxproj"


def save_project(project: Project, path: Path) -> None:
    from vaxgui.files.projects.contents import project_from, stored

    contents = stored(project)
    # A file that could not be opened again must never replace one that can.
    project_from(contents)
    content = wrap(contents)
    if len(content) > LARGEST_FILE:
        raise InputError(
            f"“{path}” cannot be written: the project takes more than the "
            f"{LARGEST_FILE / 1e6:g} MB that a file may hold. Run its largest analysis "
            "again with fewer samples."
        )
    write_atomically(path, content)


def open_project(path: Path) -> Project:
    from vaxgui.files.projects.contents import check_results, project_from

    verified = False
    try:
        contents, verified = unwrap(_read(path))
        project = project_from(contents)
        if not verified:
            check_results(project)
    except Mismatch as error:
        reason = f"it is damaged. {error}"
        if verified and isinstance(error, UnknownEntry):
            reason = f"it is too new. {error} Install a newer vaxgui."
        raise InputError(f"“{path}” cannot be opened: {reason}") from None
    except Refused as error:
        raise InputError(f"“{path}” cannot be opened: {error}") from None
    return project


def _read(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise Refused("it is not a file." if path.exists() else "there is no such file.")
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise Refused(f"{(error.strerror or str(error)).lower()}.") from None
