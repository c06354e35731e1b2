"""A portable archive and, where dpkg is there, a .deb."""

import os
import platform
import shutil
import tarfile
from collections.abc import Iterator
from pathlib import Path

from resources.installers.common import (
    APP,
    DIST,
    NOTICES,
    ROOT,
    VERSION,
    WORK,
    fill_template,
    installer_path,
    output,
    run,
)
from resources.installers.icons import SVG


def make_installers() -> Iterator[Path]:
    _open_to_all(APP)
    yield _archive()
    if shutil.which("dpkg-deb"):
        yield _deb()


def _open_to_all(folder: Path) -> None:
    """Whatever the builder's umask was."""
    for path in (folder, *folder.rglob("*")):
        if not path.is_symlink():
            path.chmod(0o755 if path.is_dir() or path == APP / "vaxgui" else 0o644)


def _archive() -> Path:
    def anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid = member.gid = 0
        member.uname = member.gname = "root"
        return member

    path = installer_path("linux", ".tar.gz")
    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        archive.add(APP, APP.name, filter=anonymous)
    return path


def add_desktop_files(share: Path) -> None:
    """The menu entry, the file type and the icon. dpkg's triggers announce them."""
    fill_template("vaxgui.desktop", share / "applications" / "vaxgui.desktop")
    fill_template("vaxgui.xml", share / "mime" / "packages" / "vaxgui.xml")
    icons = share / "icons" / "hicolor" / "scalable" / "apps"
    icons.mkdir(parents=True)
    shutil.copyfile(SVG, icons / SVG.name)


def _deb() -> Path:
    tree = WORK / "deb"
    shutil.rmtree(tree, ignore_errors=True)
    add_desktop_files(tree / "usr" / "share")
    papers, programs = tree / "usr" / "share" / "doc" / "vaxgui", tree / "usr" / "bin"
    for folder in (papers, programs, tree / "usr" / "lib"):
        folder.mkdir(parents=True)
    shutil.copyfile(ROOT / "LICENSE", papers / "copyright")
    (papers / NOTICES.name).symlink_to(f"../../../lib/vaxgui/{NOTICES.name}")
    (programs / "vaxgui").symlink_to("../lib/vaxgui/vaxgui")
    architecture = output("dpkg", "--print-architecture")
    fill_template(
        "control",
        tree / "DEBIAN" / "control",
        architecture=architecture,
        kilobytes=sum(path.lstat().st_size for path in APP.rglob("*")) // 1024,
        glibc=platform.libc_ver()[1],
    )
    _open_to_all(tree)
    shutil.copytree(APP, tree / "usr" / "lib" / "vaxgui", symlinks=True, copy_function=os.link)
    path = DIST / f"vaxgui_{VERSION}_{architecture}.deb"
    run("dpkg-deb", "--root-owner-group", "-Zxz", "--build", tree, path)
    return path
