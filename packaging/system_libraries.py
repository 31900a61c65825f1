"""Check the Linux libraries that Qt's wheels need but do not carry."""

import ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

INSTALLERS = {
    "apt-get": "apt-get update && apt-get install -y",
    "dnf": "dnf install -y",
    "pacman": "pacman -S --needed --noconfirm",
}

# Library: its package under each of INSTALLERS, in that order.
LIBRARIES = {
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util", "xcb-util"),
    **{
        f"libxcb-{part}.so.{version}": (f"libxcb-{part}{version}", "libxcb", "libxcb")
        for part, version in dict(randr=0, render=0, shape=0, shm=0, sync=1, xfixes=0, xkb=1).items()  # noqa: C408
    },
}
FONTS = ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing() -> dict[str, tuple[str, ...]]:
    absent: dict[str, tuple[str, ...]] = {name: row for name, row in LIBRARIES.items() if not loads(name)}
    if not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        absent["a font"] = FONTS
    return absent


def install_command(absent: dict[str, tuple[str, ...]], installer: str) -> str:
    column = list(INSTALLERS).index(installer)
    return " ".join([INSTALLERS[installer], *sorted({row[column] for row in absent.values()})])


def ensure() -> bool:
    """Install what is missing when run as root; otherwise print the command. True if Qt can start."""
    absent = missing()
    if not absent:
        return True
    print(f"Qt needs {', '.join(absent)}.", file=sys.stderr)
    installer = next(filter(shutil.which, INSTALLERS), None)
    if installer is None:
        print("Install them with this system's package manager, then run this again.", file=sys.stderr)
        return False
    command = install_command(absent, installer)
    quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    if os.geteuid() == 0 and subprocess.call(["sh", "-c", command], env=quiet) == 0:
        return True
    print(f"Run this, then try again:\n\n    sudo sh -c '{command}'\n", file=sys.stderr)
    return False
