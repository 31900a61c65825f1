"""Install, use and uninstall the Windows app in a new Wine prefix that has no Python."""

import shlex
import struct
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import trial
from product import COMMAND_PROGRAM, NAME, NOTICES, VERSION, WINDOW_PROGRAM, WINDOWS_INSTALLER, WINDOWS_ZIP
from trial import expect
from wine import Wine, windows_path

NOT_SHOWN_BY_WINE = (
    "Windows' own random numbers and theme colours (packaging/wine_additions stands in for them)",
    "a double-click on a session file (Wine 8 ignores a user's own file types, so their command is run directly)",
    "SmartScreen, antivirus programs, and an account that is refused administrator rights",
    "a real printer, Windows' fonts, dark mode and display scaling",
)
_UNINSTALL_KEY = rf"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\{NAME}"
_CLASSES = r"HKCU\Software\Classes"
_GUI_SUBSYSTEM = 2


def try_out(scratch: Path, results: Path, display: str) -> None:
    machine = Wine(scratch / "wine", display)
    try:
        machine.create()
        folder = machine.drive / trial.AWKWARD_FOLDER
        folder.mkdir()
        session = trial.example_session(folder)
        app = _install(machine)
        done = machine.run(
            app / f"{WINDOW_PROGRAM}.exe", "--self-check", *map(windows_path, (results, session)), check=False
        )
        trial.expect_self_check_passed(done, results, "windows")
        _open_as_registered(machine, session)
        _upgrade(machine, app)
        _uninstall(machine, app)
        _portable(machine, folder, results)
    finally:
        machine.stop()
    for part in NOT_SHOWN_BY_WINE:
        print(f"  not run: {part}")


def _shortcuts(machine: Wine) -> list[Path]:
    return list(machine.drive.glob(f"users/*/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/{NAME}.lnk"))


def _subsystem(program: bytes) -> int:
    (header,) = struct.unpack_from("<I", program, 0x3C)
    return struct.unpack_from("<H", program, header + 92)[0]


def _install(machine: Wine) -> Path:
    machine.run(WINDOWS_INSTALLER, "/S")
    found = list(machine.drive.glob(f"users/*/AppData/Local/Programs/{NAME}/{WINDOW_PROGRAM}.exe"))
    expect(found, "the installer runs silently, into the user's own folder")
    app, program = found[0].parent, found[0].read_bytes()
    expect(_subsystem(program) == _GUI_SUBSYSTEM, "the program has no console")
    expect(f"ProductVersion\0{VERSION}".encode("utf-16-le") in program, "the program carries its version")
    expect("GNU LESSER GENERAL PUBLIC" in (app / NOTICES).read_text(encoding="utf-8"), "the notices are beside it")
    expect(_shortcuts(machine), "it is in the Start menu")
    expect(VERSION in machine.run("reg", "query", _UNINSTALL_KEY).stdout, "it is listed among the installed apps")
    return app


def _registry_default(machine: Wine, key: str) -> str:
    return machine.run("reg", "query", key, "/ve").stdout.partition("REG_SZ")[2].strip()


def _open_as_registered(machine: Wine, session: Path) -> None:
    kind = _registry_default(machine, rf"{_CLASSES}\.venturi")
    template = _registry_default(machine, rf"{_CLASSES}\{kind}\shell\open\command")
    command = [word.strip('"').replace("%1", windows_path(session)) for word in shlex.split(template, posix=False)]
    with ThreadPoolExecutor() as background:
        background.submit(machine.run, *command, check=False)
        try:
            expect(trial.shows_session(machine.display, session), "the command registered for .venturi files opens one")
            refusal = machine.run(WINDOWS_INSTALLER, "/S", check=False)
            expect(refusal.returncode == 2, "the installer refuses while it is running", refusal)
        finally:
            machine.stop()


def _upgrade(machine: Wine, app: Path) -> None:
    stale = app / "_internal" / "from an older version.dll"
    stale.touch()
    machine.run(WINDOWS_INSTALLER, "/S")
    expect(not stale.exists() and (app / f"{WINDOW_PROGRAM}.exe").exists(), "installing again clears the old version")


def _uninstall(machine: Wine, app: Path) -> None:
    data = app.parent.parent / NAME
    before = sorted(data.rglob("*"))
    expect(before, rf"the app keeps its data in AppData\Local\{NAME}")
    saved_beside = trial.example_session(app)
    machine.run(app / "uninstall.exe", "/S")
    # The uninstaller hands over to a copy of itself and returns at once.
    cleared = trial.wait_for(lambda: list(app.iterdir()) == [saved_beside] and not _shortcuts(machine))
    expect(cleared, "uninstalling removes the program and its shortcut", list(app.iterdir()))
    expect(sorted(data.rglob("*")) == before, "it leaves the user's data, and a session saved beside the program")
    keys = (_UNINSTALL_KEY, rf"{_CLASSES}\.venturi", rf"{_CLASSES}\Venturi.Session")
    left = [key for key in keys if machine.run("reg", "query", key, check=False).returncode == 0]
    expect(not left, "it removes its registry keys", left)


def _portable(machine: Wine, folder: Path, results: Path) -> None:
    with zipfile.ZipFile(WINDOWS_ZIP) as archive:
        archive.extractall(folder)
    app, results = folder / NAME, results / "portable"
    print(f'  the portable zip, in "{trial.AWKWARD_FOLDER}":')
    done = machine.run(app / f"{WINDOW_PROGRAM}.exe", "--self-check", windows_path(results), check=False)
    trial.expect_self_check_passed(done, results, "windows")
    pdf, command = results / "command.pdf", app / f"{COMMAND_PROGRAM}.exe"
    trial.expect_command_works(lambda *words: machine.run(command, *words, check=False), pdf, windows_path(pdf))
