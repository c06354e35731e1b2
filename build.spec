# PyInstaller's recipe for dist/vaxgui/. `python3 dev.py build` runs it and makes the installers.
import sys

from PyInstaller.utils.hooks import collect_submodules, copy_metadata

sys.path.insert(0, SPECPATH)

from resources.installers import contents, icons, macos, notices, windows
from resources.installers.common import ROOT

analysis = Analysis(
    [str(ROOT / "main.py")],
    datas=[*contents.bundled_folders(), *copy_metadata("numba")],
    # Tabs and commands are imported by name.
    hiddenimports=collect_submodules("vaxgui", lambda name: name != "vaxgui.__main__"),
    excludes=contents.UNUSED_MODULES,
    # A compiled kernel is named after the text of its sources.
    module_collection_mode={"vaxgui.core": "pyz+py"},
    hooksconfig={"matplotlib": {"backends": ["Agg", "PDF", "SVG"]}},
)
binaries = contents.trimmed_binaries(analysis.binaries)
datas = contents.trimmed_data(analysis.datas)
# This hook would have matplotlib list the system's fonts afresh at every launch.
scripts = [script for script in analysis.scripts if script[0] != "pyi_rth_mplconfig"]
notices.write_notices([*analysis.pure, *binaries, *datas])
archive = PYZ(analysis.pure)


def program(name, **options):
    # UTF-8 mode keeps paths with accents readable where no locale is set.
    flags = [("X utf8", None, "OPTION")]
    return EXE(archive, scripts, flags, exclude_binaries=True, name=name, upx=False, **options)


if sys.platform == "win32":
    look = {"icon": str(icons.icon_file(".ico")), "version": windows.version_resource()}
    programs = [program("vaxgui", **look), program(windows.WINDOW_PROGRAM, console=False, **look)]
else:
    programs = [program("vaxgui", console=sys.platform != "darwin")]
folder = COLLECT(*programs, binaries, datas, name="vaxgui", upx=False)
if sys.platform == "darwin":
    BUNDLE(folder, name=macos.BUNDLE.name, **macos.bundle_options())
