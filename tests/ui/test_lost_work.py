"""Files that other programs spoil, and work that nobody waits for."""

import os
import sys
import threading

import pytest

from tests.driving import click, logged, menu, show_view, wait_until
from tests.plants import form_of, random_tree
from tests.storage.support import fill_the_disk
from tests.support import reading
from venturi_gui.model.records.session import Session
from venturi_gui.model.survey.operation.network import solver as network
from venturi_gui.storage.sessions import read_session, save_session, write_session

SIX = Session(log=tuple(reading(name) for name in "ABCDEF"))


@pytest.fixture
def path(tmp_path):
    save_session(tmp_path / "plant.venturi", SIX)
    return tmp_path / "plant.venturi"


@pytest.mark.parametrize("share_left", [0, 0.5])
def test_a_file_that_was_emptied_or_cut_short_offers_its_last_save(open_window, user, path, share_left):
    path.write_bytes(path.read_bytes()[: int(share_left * path.stat().st_size)])
    user.will("Open the backup")
    window = open_window(path)
    assert "Its newest backup has 6 readings" in user.heard[-1]
    assert (len(logged(window)), window.files.path, window.isWindowModified()) == (6, None, True)


@pytest.mark.parametrize("spoil", [lambda path: path.write_bytes(b""), lambda path: path.unlink()])
def test_closing_asks_when_the_window_has_the_only_copy(open_window, user, path, spoil):
    window = open_window(path)
    spoil(path)
    user.will("Cancel", "Save")
    assert not window.close()
    assert "no longer holds what is open here" in user.heard[-1]
    assert window.close()
    assert read_session(path)[0].log == SIX.log


def test_closing_does_not_ask_when_another_window_only_added_readings(open_window, path):
    window = open_window(path)
    write_session(path, SIX.with_log((*SIX.log, reading("G"))))
    assert window.close()


def test_a_failed_backup_is_shown(open_window, path, monkeypatch):
    window = open_window(path)
    window.workspace.edit("rename", Session(site="new", log=SIX.log))
    fill_the_disk(monkeypatch)
    menu(window, "File", "Save")
    assert window.status.text().startswith("⚠ Saved")
    assert "the disk is full" in window.status.text()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems' names are always Unicode")
def test_a_name_that_is_not_utf8_can_be_imported_and_saved(window, user, tmp_path):
    folder = tmp_path / os.fsdecode(b"Me\xdfwerte")
    folder.mkdir()
    source = folder / os.fsdecode(b"S\xfcd.csv")
    source.write_text("differential (inH2O),inlet_pressure (inHg vac),temperature (degF)\n14,12,70\n15,12,70\n")
    user.will(lambda dialog: click(dialog.import_button), folder / "plant.venturi")
    window.open_file(source)
    menu(window, "File", "Save As")
    assert [entry.source for entry in read_session(folder / "plant.venturi")[0].log] == ["S\ufffdd.csv"]


@pytest.mark.parametrize("leave", ["close", "new session", "other tab"])
def test_a_large_plants_savings_stop_when_nobody_waits(new_window, qtbot, monkeypatch, leave):
    """The work is held at its first solution until the user has left. It must then make no more."""
    held, left, later = threading.Event(), threading.Event(), []
    checkpoint, before = network.checkpoint, set(threading.enumerate())

    def watched():
        if threading.current_thread() is threading.main_thread():
            return
        held.set()
        left.wait(180)
        checkpoint()
        later.append(True)

    monkeypatch.setattr(network, "checkpoint", watched)
    new_window.workspace.start(Session(forms={"survey": form_of(random_tree(1, 60))}))
    show_view(new_window.show_tab("survey"), "Measures")
    wait_until(held.is_set)
    (worker,) = (each for each in set(threading.enumerate()) - before if "_run" in each.name)
    if leave == "close":
        new_window.close()
    elif leave == "new session":
        menu(new_window, "File", "New")
    else:
        new_window.show_tab("venturi")
    left.set()
    worker.join(180)
    assert (worker.is_alive(), later) == (False, [])
