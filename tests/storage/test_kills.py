"""A writer is killed at a random moment, again and again."""

import os
import random
import signal
import subprocess
import sys
import time

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.slow


def kill_repeatedly(folder, what, kills):
    """Runs in a process of its own, which has no threads and so can fork quickly."""
    from pathlib import Path

    import filelock  # noqa: F401 - so that each child need not import it
    from msgspec.structs import replace

    from tests.support import reading
    from venturi_gui.model.records.session import Session
    from venturi_gui.storage.library import change_library, library_path, read_devices
    from venturi_gui.storage.sessions import read_session, save_session

    path, entry = Path(folder) / "plant.venturi", reading()
    if what == "session":
        versions = [Session(site=site, log=(entry,) * count) for site, count in (("old", 40), ("new", 60))]
        write, read = (lambda session: save_session(path, session)), (lambda: read_session(path)[0])
        write(versions[0])
    else:
        meter = entry.form.devices["meter"]
        versions = [tuple(replace(meter, name=f"{name}{i:02}") for i in range(40)) for name in "ab"]
        write, read = (lambda devices: change_library(read(), devices)), (lambda: read_devices(library_path()))
        change_library(add=versions[0])
    chance, seen = random.Random(1), set()
    for _ in range(kills):
        ready, say_ready = os.pipe()
        if (child := os.fork()) == 0:
            write(versions[0])
            os.write(say_ready, b".")
            while True:
                for version in reversed(versions):
                    write(version)
        os.close(say_ready)
        assert os.read(ready, 1), "the file left by the last kill could not be saved over"
        os.close(ready)
        time.sleep(chance.uniform(0, 0.02))
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        seen.add(versions.index(read()))
    print(sorted(seen))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="starting so many interpreters without fork takes minutes")
@pytest.mark.parametrize("what", ["session", "library"])
@pytest.mark.parametrize("kills", [40, pytest.param(200, marks=pytest.mark.long)])
def test_after_each_kill_the_old_or_the_new_file_opens_whole(tmp_path, what, kills):
    call = f"kill_repeatedly({str(tmp_path)!r}, {what!r}, {kills})"
    code = f"from tests.storage.test_kills import kill_repeatedly; {call}"
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert run.stdout.strip() in ("[0]", "[1]", "[0, 1]")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it forks")
def test_no_kill_while_saving_autosaving_or_recording_loses_a_confirmed_reading():
    run = subprocess.run([sys.executable, "-m", "tests.storage.kills", "30"], cwd=ROOT, capture_output=True, text=True)
    assert (run.returncode, run.stdout.endswith(" 0 lost\n")) == (0, True), run.stdout + run.stderr
