"""Use the Linux archive as someone with no Python would."""

import re
import subprocess
from functools import partial
from pathlib import Path

import debian_packages
import trial
from product import COMMAND_PROGRAM, LINUX_ARCHIVE, NAME, NOTICES, ROOT, WINDOW_PROGRAM
from trial import expect

_run = partial(subprocess.run, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=300)


def try_out(scratch: Path, results: Path, display: str) -> None:
    debian_packages.ensure("desktop-file-utils", "libglib2.0-bin", "shared-mime-info")
    home = scratch / trial.AWKWARD_FOLDER
    home.mkdir()
    subprocess.run(["tar", "--extract", "--file", LINUX_ARCHIVE, "--directory", home], check=True)
    app, session = home / NAME, trial.example_session(home)
    bare = {"PATH": str(scratch / "no programs"), "HOME": str(home), "LC_ALL": "C.UTF-8"}
    on_screen = {**bare, "DISPLAY": display}

    expect("GNU LESSER GENERAL PUBLIC" in (app / NOTICES).read_text(encoding="utf-8"), "the notices are beside it")
    _open_session(app, session, on_screen)
    done = _run([app / WINDOW_PROGRAM, "--self-check", results, session], env=on_screen, cwd=home)
    trial.expect_self_check_passed(done, results, "xcb")
    pdf = results / "command.pdf"
    trial.expect_command_works(lambda *words: _run([app / COMMAND_PROGRAM, *words], env=bare), pdf, str(pdf))
    _join_menu(app, session, {**bare, "PATH": "/usr/bin:/bin"})


def _open_session(app: Path, session: Path, environment: dict[str, str]) -> None:
    with subprocess.Popen([app / WINDOW_PROGRAM, session], env=environment, cwd=session.parent) as program:
        try:
            shown = trial.shows_session(environment["DISPLAY"], session)
            expect(shown, f'it opens a session from "{trial.AWKWARD_FOLDER}" with nothing on the PATH')
            memory_map = Path(f"/proc/{program.pid}/maps").read_text(encoding="utf-8")
        finally:
            program.kill()
    # This machine has Python and the X libraries too, so starting does not show that the app's own were used.
    carried = set(re.findall(r" (/.*(?:python|Qt6|xkbcommon|xcb-(?:cursor|icccm|keysyms)).*)", memory_map))
    borrowed = [file for file in carried if not Path(file).is_relative_to(app)]
    expect(carried and not borrowed, "Python, Qt and Qt's X libraries are its own", borrowed)
    expect(str(ROOT) not in memory_map, "it loads nothing from the clone")


def _join_menu(app: Path, session: Path, environment: dict[str, str]) -> None:
    entry = Path(environment["HOME"], ".local/share/applications/venturi.desktop")
    _run([app / "add-to-menu.sh"], env=environment, check=True)
    faults = _run(["desktop-file-validate", entry])
    expect(faults.returncode == 0, "add-to-menu.sh writes a valid desktop entry", faults.stdout)
    kind = _run(["gio", "info", "--attributes=standard::content-type", session], env=environment).stdout.split()[-1]
    openers = _run(["gio", "mime", kind], env=environment).stdout
    expect(entry.name in openers, "the desktop offers it for a session file", openers)
    _run([app / "add-to-menu.sh", "--remove"], env=environment, check=True)
    expect(not entry.exists(), "add-to-menu.sh --remove takes it out again")
