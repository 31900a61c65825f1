"""The names, places and size limits that building and verifying share."""

import platform
import runpy
from pathlib import Path

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD = ROOT / "build"
DIST = ROOT / "dist"

NAME = "Venturi"
SUMMARY = "Flow calculator for Venturis, orifices and nozzles"
VERSION: str = runpy.run_path(str(ROOT / "venturi_gui" / "version.py"))["__version__"]
ICON = ROOT / "resources" / "icon.png"
NOTICES = "THIRD-PARTY-NOTICES.txt"

# Not "Venturi" and "venturi": Windows and macOS would take those for one file.
WINDOW_PROGRAM = "venturi-gui"
COMMAND_PROGRAM = "venturi"

UNPACKED_LIMIT_MB = 200
DOWNLOAD_LIMIT_MB = 80

LINUX_ARCHIVE = DIST / f"{NAME}-{VERSION}-linux-{platform.machine()}.tar.xz"
MACOS_ARCHIVE = DIST / f"{NAME}-{VERSION}-macos-{platform.machine()}.zip"
WINDOWS_ZIP = DIST / f"{NAME}-{VERSION}-windows-portable.zip"
WINDOWS_INSTALLER = DIST / f"{NAME}-{VERSION}-windows-setup.exe"


def megabytes(path: Path) -> float:
    """Of a file, or of a folder's files. A link takes no room."""
    files = path.rglob("*") if path.is_dir() else [path]
    return sum(file.stat().st_size for file in files if file.is_file() and not file.is_symlink()) / 1e6
