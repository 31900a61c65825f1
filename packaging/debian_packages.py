"""Debian's packages: installing the build tools, and finding the licence of a library that is carried."""

import os
import shutil
import subprocess
import sys
from pathlib import Path


def ensure(*packages: str) -> None:
    """Install what is missing when run as root; otherwise stop with the command."""
    if not shutil.which("dpkg-query"):
        sys.exit("Building on Linux needs Debian or Ubuntu, whose packages supply the libraries' licences.")
    missing = [package for package in packages if not _installed(package)]
    if not missing:
        return
    command = f"apt-get update -qq && apt-get install -y -qq --no-install-recommends {' '.join(missing)}"
    if os.geteuid() != 0:
        sys.exit(f"Run this, then try again:\n\n    sudo sh -c '{command}'\n")
    subprocess.run(["sh", "-c", command], env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}, check=True)


def _installed(package: str) -> bool:
    status = subprocess.run(["dpkg-query", "-W", "-f=${db:Status-Status} ", package], capture_output=True, text=True)
    return "installed" in status.stdout.split()


def owner(library: Path) -> str:
    # dpkg knows a file under /lib or /usr/lib, whichever its package named, though they are one folder.
    pattern = f"*/{'/'.join(library.resolve().parts[-2:])}"
    found = subprocess.run(["dpkg-query", "-S", pattern], capture_output=True, text=True)
    if found.returncode:
        raise LookupError(f"{library} belongs to no package, so its licence is unknown.")
    return found.stdout.split(":")[0]


def copyright_text(package: str) -> str:
    return Path("/usr/share/doc", package, "copyright").read_text(encoding="utf-8")
