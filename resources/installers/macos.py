"""An .app in a disk image."""

import contextlib
import shutil
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from dev import LOWEST_MACOS
from resources.installers.common import (
    DIST,
    NOTICES,
    PUBLISHER,
    ROOT,
    VERSION,
    WORK,
    installer_path,
    run,
)
from resources.installers.icons import icon_file
from vaxgui.files.projects import SUFFIX

BUNDLE = DIST / "vaxgui.app"
_IDENTIFIER = "org.vaxgui.vaxgui"
_PROJECT_TYPE = "org.vaxgui.project"
_PAUSES = (5, 10, 20, 40, 60, 60)


def bundle_options() -> dict[str, object]:
    """For PyInstaller's BUNDLE."""
    icon = icon_file(".icns")
    project_type = {
        "UTTypeIdentifier": _PROJECT_TYPE,
        "UTTypeDescription": "vaxgui project",
        "UTTypeConformsTo": ["public.data", "public.content"],
        "UTTypeIconFile": icon.name,
        "UTTypeTagSpecification": {"public.filename-extension": [SUFFIX.lstrip(".")]},
    }
    opens_projects = {
        "CFBundleTypeName": "vaxgui project",
        "CFBundleTypeRole": "Editor",
        "LSHandlerRank": "Owner",
        "LSItemContentTypes": [_PROJECT_TYPE],
    }
    return {
        "icon": str(icon),
        "bundle_identifier": _IDENTIFIER,
        "version": VERSION,
        "info_plist": {
            "CFBundleVersion": VERSION,
            "CFBundleDocumentTypes": [opens_projects],
            "UTExportedTypeDeclarations": [project_type],
            "LSMinimumSystemVersion": LOWEST_MACOS,
            "NSHighResolutionCapable": True,
            "NSHumanReadableCopyright": PUBLISHER,
            "NSPrincipalClass": "NSApplication",
        },
    }


def make_installers() -> Iterator[Path]:
    volume, image = WORK / "volume", installer_path("macos", ".dmg")
    volume.mkdir()
    # ditto keeps the links and the signatures.
    run("ditto", BUNDLE, volume / BUNDLE.name)
    (volume / "Applications").symlink_to("/Applications")
    for paper in (ROOT / "LICENSE", NOTICES):
        shutil.copy(paper, volume)
    options = ("-volname", "vaxgui", "-fs", "HFS+", "-format", "ULFO", "-ov")
    hdiutil("create", *options, "-srcfolder", volume, image)
    yield image


def hdiutil(*words: object) -> None:
    """It often finds a new folder “busy”, while the system scans it for malware."""
    for pause in _PAUSES:
        with contextlib.suppress(subprocess.CalledProcessError):
            return run("hdiutil", *words)
        time.sleep(pause)
    run("hdiutil", *words)
