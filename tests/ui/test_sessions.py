import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QFileOpenEvent
from PySide6.QtWidgets import QApplication, QDialog

from tests.driving import Key, click, click_cell, fill_in, keep_examples, logged, menu, press, type_text, wait_until
from tests.support import ROOT, reading
from venturi_gui.model.records.session import Session
from venturi_gui.storage.backups import backups_of
from venturi_gui.storage.sessions import read_session, save_session
from venturi_gui.ui.crashes import ErrorReporter, error_log
from venturi_gui.ui.file_opener import FileOpener


def test_sort_edit_delete_and_undo_in_the_log(window, user):
    menu(window, "File", "Open an example", "Thesis field")
    view, column = window.log.view, [spec.name for spec in window.log.model.fields].index("actual_flow")
    view.sortByColumn(column, Qt.SortOrder.AscendingOrder)
    assert [row["machine"] for row in logged(window)] == ["C", "B", "A"]

    def correct(editor):
        fill_in(editor.panel, differential="x")
        assert not editor.save_button.isEnabled()
        fill_in(
            editor.panel,
            differential="4.5",
            inlet_pressure="22",
            temperature="73",
            machine="C2",
            time="2026-03-01 08:00",
        )
        click(editor.save_button)

    user.will(correct)
    click_cell(view, 0, 1)
    click(window.log.edit_button)
    edited = next(row for row in logged(window) if row["machine"] == "C2")
    assert (edited["actual_flow"][:4], edited["time"]) == ("32.6", "2026-03-01 08:00:00")
    click_cell(view, 2, 1)
    press(Key.Key_Delete, widget=view)
    assert {row["machine"] for row in logged(window)} == {"B", "C2"}
    menu(window, "Edit", "Undo")
    menu(window, "Edit", "Undo")
    assert [row["machine"] for row in logged(window)] == ["C", "B", "A"]
    assert window.files.path is None  # the shipped example cannot be saved over


def test_closing_asks_and_saves_the_details(window, user, tmp_path):
    def describe(dialog):
        type_text(dialog.fields["site"], "Plant 7")
        click(dialog.save_button)

    user.will(describe, "Cancel", "Save", tmp_path / "no ending")
    click(window.details_button)
    assert not window.close()
    assert window.close()
    assert read_session(tmp_path / "no ending.venturi")[0].site == "Plant 7"


def test_drop_recent_and_new(window, qtbot, tmp_path):
    path = tmp_path / "A&B.venturi"
    save_session(path, Session(log=(reading("dropped"),)))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    rest = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(window, QDragEnterEvent(QPoint(9, 9), *rest))
    QApplication.sendEvent(window, QDropEvent(QPointF(9, 9), *rest))
    wait_until(lambda: len(logged(window)) == 1)
    menu(window, "File", "New")
    assert not logged(window)
    menu(window, "File", "Open recent", str(path.resolve()).replace("&", ""))
    assert logged(window)[0]["machine"] == "dropped"


def test_a_failed_save_keeps_the_work_and_offers_save_as(open_window, user, tmp_path):
    path = tmp_path / "plant.venturi"
    save_session(path, Session())
    window = open_window(path)
    keep_examples(window)
    click(window.log.log_button)
    path.chmod(0o444)
    user.will("Save As…", tmp_path / "other.venturi")
    menu(window, "File", "Save")
    assert "read-only" in user.heard[0]
    assert [len(read_session(each)[0].log) for each in (path, tmp_path / "other.venturi")] == [0, 1]


def test_a_file_changed_elsewhere_is_replaced_only_when_asked_and_is_backed_up(open_window, user, tmp_path):
    path = tmp_path / "plant.venturi"
    save_session(path, Session())
    window = open_window(path)
    save_session(path, Session(site="theirs"))
    user.will("Cancel", "Replace it")
    menu(window, "File", "Save")
    assert read_session(path)[0].site == "theirs"
    menu(window, "File", "Save")
    assert read_session(path)[0].site == ""
    user.will(backups_of(path)[1])
    menu(window, "File", "Open a backup")
    assert (window.workspace.session.site, window.files.path) == ("theirs", None)


def test_a_damaged_file_is_explained_and_the_open_work_stays(window, user, tmp_path):
    (tmp_path / "bad.venturi").write_text('{"format": "venturi-session", "version": 9}')
    click(window.log.log_button)
    user.will(tmp_path / "bad.venturi", "Discard", "OK")
    menu(window, "File", "Open…")
    assert "newer version" in user.heard[-1]
    assert len(logged(window)) == 1


_LOG_AND_WAIT = """
from PySide6.QtWidgets import QApplication
from venturi_gui.ui.window import Window
application = QApplication([])
window = Window()
window.show()
window.files.autosave.outcome.connect(lambda fault: print("autosaved", fault, flush=True))
window.page().example_bar.keep_button.click()
window.log.log_button.click()
application.exec()
"""


def test_after_the_app_is_killed_the_next_start_offers_the_readings(open_window, user):
    with subprocess.Popen([sys.executable, "-c", _LOG_AND_WAIT], cwd=ROOT, stdout=subprocess.PIPE, text=True) as app:
        try:
            assert app.stdout.readline().strip() == "autosaved"
            assert not logged(open_window())  # a copy that is still running keeps its work to itself
        finally:
            app.kill()
    user.will("Ask me next time", "Recover")
    assert not logged(open_window())
    window = open_window()
    assert "1 reading," in user.heard[-1]
    assert logged(window)[0]["actual_flow"].startswith("67.8")
    assert window.isWindowModified()
    user.will("Discard")
    window.close()
    assert not logged(open_window())


def test_typing_alone_is_autosaved_and_a_failing_autosave_is_shown(window, qtbot, home):
    with qtbot.waitSignal(window.files.autosave.outcome, timeout=180_000):
        fill_in(window.page().panel, differential="half typed")
    assert read_session(window.files.autosave.recovery.path)[0].forms["venturi"].inputs["differential"] == "half typed"
    window.files.autosave.recovery.path.chmod(0o444)
    click(window.log.log_button)
    fill_in(window.page().panel, differential="3")
    wait_until(lambda: "Autosave is failing" in window.alarm.text())


def test_an_unexpected_error_is_logged_and_explained_and_the_work_survives(window, user, qtbot):
    click(window.log.log_button)
    user.will("OK")
    error = ZeroDivisionError("for the test")
    ErrorReporter(window).report(type(error), error, None)
    wait_until(lambda: bool(user.heard))
    assert str(error_log()) in user.heard[0]
    assert "ZeroDivisionError" in error_log().read_text()
    assert len(read_session(window.files.autosave.recovery.path)[0].log) == len(logged(window)) == 1


def test_units_theme_and_size_are_remembered(window, open_window):
    menu(window, "View", "Switch between")
    menu(window, "View", "Theme", "Dark")
    window.close()
    again = open_window()
    assert again.system.currentText() == "SI units"
    assert again.palette().window().color().lightness() < 128
    assert again.workspace.settings.geometry


@pytest.mark.slow
def test_self_check(tmp_path, home):
    run = subprocess.run(
        [sys.executable, "-m", "venturi_gui", "--self-check", tmp_path / "out"],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr
    assert {"venturi.png", "charts.png", "chart.pdf"} <= {path.name for path in (tmp_path / "out").iterdir()}
    assert not home.exists()


def test_a_macs_delete_key_removes_a_reading(window):
    window.workspace.start(Session(log=(reading("A"), reading("B"))))
    click_cell(window.log.view, 0, 1)
    press(Key.Key_Backspace, widget=window.log.view)
    assert [row["machine"] for row in logged(window)] == ["B"]


def test_a_session_that_macos_hands_over_opens_once_no_dialog_is_up(window, qapp, qtbot, tmp_path):
    save_session(tmp_path / "job.venturi", Session(log=(reading("A"),)))
    opener, dialog = FileOpener(window), QDialog(window, modal=True)
    dialog.show()
    qapp.installEventFilter(opener)
    qapp.sendEvent(qapp, QFileOpenEvent(str(tmp_path / "job.venturi")))
    qapp.removeEventFilter(opener)
    qtbot.wait(300)
    assert window.files.name == "Untitled"
    dialog.close()
    wait_until(lambda: window.files.name == "job")
    assert [row["machine"] for row in logged(window)] == ["A"]
