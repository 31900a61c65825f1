"""Run Venturi from a clone, setting up whatever is missing first.

python packaging/run.py [FILE]        open the window
python packaging/run.py test          run the tests, but for the slow ones
python packaging/run.py test --slow   run those: the simulations and the whole jobs
python packaging/run.py test ARGS     pass ARGS to pytest
python packaging/run.py setup         only set up, with the lint and benchmark tools
"""

import hashlib
import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import system_libraries

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
STAMP = ENVIRONMENT / "installed.txt"
OLDEST_PYTHON = (3, 11)
PIP_INSTALL = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--only-binary=:all:"]


def fingerprint() -> str:
    """Changes whenever the environment must be made again: new pins, a new Python, a moved clone."""
    place = f"{ROOT} {sys.version_info[:2]}".encode(errors="replace")
    return hashlib.sha256(place + CONSTRAINTS.read_bytes() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()


def ensure_environment(extras: set[str]) -> None:
    stamp = STAMP.read_text().split() if STAMP.exists() and PYTHON.exists() else []
    current = stamp[:1] == [fingerprint()]
    if current and extras <= set(stamp[1:]):
        return
    print("Setting up .venv. This needs the network and takes a minute or two, once.", flush=True)
    if current:
        extras = extras | set(stamp[1:])
    else:
        create_environment()
    project = f".[{','.join(sorted(extras))}]" if extras else "."
    install(project)
    try_gas_equation()
    point_at_the_clone_in_ascii()
    STAMP.write_text("\n".join([fingerprint(), *sorted(extras)]))


def install(project: str) -> None:
    """The tested versions or, where they have no wheels, the newest that pyproject.toml allows. Nothing is compiled."""
    pinned = [*PIP_INSTALL, "-c", str(CONSTRAINTS.relative_to(ROOT)), "-e", project]
    if not subprocess.call(pinned, cwd=ROOT, stderr=subprocess.DEVNULL):
        return
    print("The tested versions could not be installed here. Trying the newest that are allowed.", flush=True)
    if subprocess.call([*PIP_INSTALL, "-e", project], cwd=ROOT):
        sys.exit(
            "The packages could not be installed; pip says why above. If the network is working, one of them is not "
            f"yet built for Python {sys.version.split()[0]} on {sysconfig.get_platform()}. Run this with a 64-bit "
            "Python 3.11 to 3.14. On Windows on ARM, install the x64 Python, which runs there too."
        )


def try_gas_equation() -> None:
    """pyproject.toml asks for pyaga8 only where it is known to be built. It may have been built for more since."""
    if subprocess.call([*PIP_INSTALL, "pyaga8>=0.1.18"], cwd=ROOT, stderr=subprocess.DEVNULL):
        print(
            "pyaga8 is not built for this Python on this computer. Real gases, cryogens and the sonic nozzle will "
            "say that they need it. Everything else works.",
            flush=True,
        )


def point_at_the_clone_in_ascii() -> None:
    """The install writes the clone's path in UTF-8, but Python reads it in Windows' code page."""
    for file in ENVIRONMENT.glob("[Ll]ib/**/site-packages/*venturi_gui*.pth"):
        file.write_text(os.path.relpath(ROOT, file.parent), encoding="ascii")


def create_environment() -> None:
    # A running interpreter cannot delete itself on Windows.
    inside = Path(sys.prefix).resolve() == ENVIRONMENT.resolve()
    if inside:
        return
    try:
        venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not make {ENVIRONMENT}: {error}\nOn Debian or Ubuntu: sudo apt-get install python3-venv")


def pytest_options(arguments: list[str]) -> list[str]:
    if arguments not in ([], ["--slow"]):
        return arguments
    workers = min((os.cpu_count() or 1) + 1, 4)  # one more, since the instruments' tests mostly wait
    return [f"--numprocesses={workers}", "--dist=worksteal", "-m", "slow" if arguments else "not slow"]


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Venturi needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    mode = arguments[0] if arguments else ""
    if sys.platform == "linux" and not system_libraries.ensure():
        return 1
    ensure_environment({"test": {"test"}, "setup": {"test", "dev"}}.get(mode, set()))
    if mode == "setup":
        return 0
    if mode == "test":
        return subprocess.call([str(PYTHON), "-m", "pytest", *pytest_options(arguments[1:])], cwd=ROOT)
    return subprocess.call([str(PYTHON), "-m", "venturi_gui", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
