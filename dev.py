"""Set up, run, test and build vaxgui with nothing but Python.

Every command first makes `.venv` from the versions pinned in constraints.txt.
"""

import argparse
import ctypes
import hashlib
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

# Every pinned package has a wheel for each of these Pythons on each of these systems.
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
SYSTEMS = ("x86_64-manylinux_2_34", "x86_64-pc-windows-msvc", "aarch64-apple-darwin")
LOWEST_GLIBC, LOWEST_MACOS, LOWEST_MACOS_FOR_TESTS = "2.34", "14.0", "15.0"
SUPPORTED = (
    f"vaxgui runs on the standard 64-bit Python {PYTHONS[0]} to {PYTHONS[-1]}, on Windows 10 or "
    f"later, on Linux with glibc {LOWEST_GLIBC} or later, and on Apple silicon with macOS "
    f"{LOWEST_MACOS} or later ({LOWEST_MACOS_FOR_TESTS} for the tests and benchmarks)."
)

try:
    import tomllib
except ModuleNotFoundError:
    raise SystemExit(f"This is Python {platform.python_version()}. {SUPPORTED}") from None

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
RESOLVE = (str(PYTHON), "-m", "uv", "pip", "compile", "pyproject.toml", "--all-extras", "--quiet")

# Each library that Qt needs on Linux, and Debian's package for it.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
FONTS = "fonts-dejavu-core"


def run(*command: object) -> None:
    if status := subprocess.call([str(word) for word in command]):
        raise SystemExit(status)


def is_older(version: str, lowest: str) -> bool:
    return [*map(int, version.split("."))] < [*map(int, lowest.split("."))]


def obstacle() -> str | None:
    """What rules out this Python or this system, before anything is downloaded."""
    if platform.python_version().rpartition(".")[0] not in PYTHONS:
        return f"Python {platform.python_version()}"
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        return "a free-threaded Python"
    if sys.maxsize < 2**32:
        return "a 32-bit Python"
    macos, _, processor = platform.mac_ver()
    if macos and processor != "arm64":
        return "a Python for Intel Macs"
    if macos and is_older(f"{macos}.0", LOWEST_MACOS):
        return f"macOS {macos}"
    library, version = platform.libc_ver()
    if library == "glibc" and is_older(version, LOWEST_GLIBC):
        return f"glibc {version}"
    return None


def missing_system_packages() -> list[str]:
    if sys.platform != "linux":
        return []
    missing = []
    for library, package in QT_LIBRARIES.items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
        missing.append(FONTS)
    return missing


def install_system_packages(packages: list[str]) -> None:
    """As root, or through a sudo that asks for no password; otherwise say how."""
    if not packages:
        return
    if not shutil.which("apt-get"):
        wanted = [name for name, package in QT_LIBRARIES.items() if package in packages]
        others = [package for package in packages if package not in QT_LIBRARIES.values()]
        advice = " ".join((*wanted, *others))
        if shutil.which("dnf"):
            names = (*(f"'{name}()(64bit)'" for name in wanted), *others)
            advice = f"sudo dnf install {' '.join(names)}".replace(FONTS, "dejavu-sans-fonts")
        print(f"These are missing from the system, and may be needed:\n  {advice}", file=sys.stderr)
        return
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if sudo and (
        not shutil.which("sudo") or subprocess.call([*sudo, "true"], stderr=subprocess.DEVNULL)
    ):
        raise SystemExit(
            "Some system packages are missing. Install them, and try again:\n"
            f"  sudo apt-get update && sudo apt-get install {' '.join(packages)}"
        )
    apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    run(*apt, "update")
    run(*apt, "install", "-y", "--no-install-recommends", *packages)


def set_up(*extras: str) -> None:
    """Install what is not there yet. A stamp for each group makes later calls instant."""
    is_new = not PYTHON.exists() or not any(PROGRAMS.glob("pip*"))
    if is_new and (found := obstacle()):
        raise SystemExit(f"This is {found}. {SUPPORTED}")
    install_system_packages(missing_system_packages())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    groups = {"app": project["dependencies"], **project["optional-dependencies"]}
    pins = ROOT / "constraints.txt"
    if is_new:
        print("Making .venv", file=sys.stderr)
        try:
            venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")
        except (subprocess.CalledProcessError, SystemExit):
            if not shutil.which("apt-get"):
                raise
            # Debian leaves this part of Python out of its basic package.
            install_system_packages(["python3-venv"])
            venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=True)
    for group in ("app", *extras):
        wanted = hashlib.sha256(f"{groups[group]}{pins.read_text()}".encode()).hexdigest()
        stamp = ENVIRONMENT / f"installed-{group}"
        if not stamp.exists() or stamp.read_text() != wanted:
            print(f"Installing the pinned packages ({group})", file=sys.stderr)
            # A build from source would take many minutes, and then fail for want of a compiler.
            pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--only-binary", ":all:"]
            if subprocess.call([*pip, "--constraint", str(pins), *groups[group]]):
                raise SystemExit(f"The packages could not be installed. {SUPPORTED}")
            stamp.write_text(wanted)


def start(arguments: list[str]) -> None:
    """Open the app; further words go to its command line."""
    set_up()
    run(PYTHON, ROOT / "main.py", *arguments)


def test(arguments: list[str]) -> None:
    """Run the tests, on several cores unless further words go to pytest."""
    set_up("test")
    os.chdir(ROOT)
    run(
        PYTHON,
        "-m",
        "pytest",
        *(arguments or ["-n", "auto", "--maxprocesses=4", "--dist=loadfile"]),
    )


def lint(_arguments: list[str]) -> None:
    """Run ruff, mypy and import-linter."""
    set_up("lint")
    os.chdir(ROOT)
    run(PYTHON, "-m", "ruff", "check")
    run(PYTHON, "-m", "ruff", "format", "--check")
    run(PYTHON, "-m", "mypy")
    run(PROGRAMS / "lint-imports")


def benchmark(arguments: list[str]) -> None:
    """Measure speed and memory against peers; name benchmarks to run only those."""
    set_up("benchmarks")
    os.chdir(ROOT)
    run(PYTHON, "-m", "benchmarks", *arguments)


def build(arguments: list[str]) -> None:
    """Freeze the app and make this system's installers in dist/."""
    set_up("build")
    if sys.platform == "linux" and not (shutil.which("objdump") and shutil.which("strip")):
        install_system_packages(["binutils"])
    os.chdir(ROOT)
    run(PYTHON, "-m", "resources.installers", *arguments)


def pin(arguments: list[str]) -> None:
    """Bring constraints.txt in line with pyproject.toml; --upgrade takes the newest versions."""
    set_up("pin")
    os.chdir(ROOT)
    options = ("--universal", "--python-version", PYTHONS[0], "--no-header", "--no-annotate")
    run(*RESOLVE, *options, "--output-file", "constraints.txt", *arguments)
    check_pins()


def check_pins() -> None:
    os.environ["MACOSX_DEPLOYMENT_TARGET"] = LOWEST_MACOS_FOR_TESTS
    for python in PYTHONS:
        for system in SYSTEMS:
            print(f"Wheels for Python {python} on {system}", file=sys.stderr)
            target = ("--python-version", python, "--python-platform", system)
            wheels = ("--constraint", "constraints.txt", "--only-binary", ":all:")
            if subprocess.call([*RESOLVE, *target, *wheels], stdout=subprocess.DEVNULL):
                raise SystemExit("Some are missing; try `dev.py pin --upgrade-package NAME`.")


COMMANDS = {
    "run": start,
    "test": test,
    "lint": lint,
    "benchmark": benchmark,
    "build": build,
    "pin": pin,
}


def main() -> None:
    listing = "\n".join(f"  {name:<11}{command.__doc__}" for name, command in COMMANDS.items())
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=listing, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("command", choices=COMMANDS)
    COMMANDS[parser.parse_args(sys.argv[1:2]).command](sys.argv[2:])


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        raise SystemExit(130) from None
