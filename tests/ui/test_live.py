"""Live instruments in the window."""

import errno
import itertools
import json
import os
import threading

import pytest
from PySide6.QtWidgets import QApplication, QLabel

from tests.driving import (
    cells,
    click,
    click_cell,
    fill_in,
    logged,
    menu,
    pick,
    save_and_reopen,
    show_view,
    type_text,
)
from tests.ports.cable import needs_terminals
from venturi_gui.model.errors import VenturiError
from venturi_gui.model.survey.visits.history import with_earlier
from venturi_gui.paper.report import session_report
from venturi_gui.ports import link, listing
from venturi_gui.ports.listing import Port
from venturi_gui.storage.places import recordings_folder


@pytest.fixture
def until(qtbot):
    return lambda holds: qtbot.waitUntil(lambda: bool(holds()), timeout=120_000)


@pytest.fixture
def connect(window, user, until, monkeypatch):
    ports = []
    monkeypatch.setattr(listing, "list_ports", lambda: [*ports])

    def run(instrument, cable=None, unit="", to="Differential", then=lambda dialog: None, **settings):
        def steps(dialog):
            pick(dialog.input_box, to)
            pick(dialog.instrument_box, instrument)
            if cable:
                ports.append(Port(cable.name, "USB to UART bridge"))
                until(lambda: dialog.port_box.findText(str(ports[-1])) > 0)
                pick(dialog.port_box, str(ports[-1]))
                fill_in(dialog.settings, **settings)
                assert cable.heard == b""
                click(dialog.open_button)
            until(lambda: dialog.channels.fresh)
            if unit:
                pick(dialog.unit_box, unit)
            then(dialog)
            if cable:
                assert not dialog.connect_button.isEnabled()
                dialog.confirm.click()
            click(dialog.connect_button)

        user.will(steps)
        menu(window, "File", "Connect an instrument")
        return show_view(window.page(), "Live")

    return run


def headline(window):
    return window.page().results.headline.text()


def recorded(window):
    return sum(len(recording) for recording, _ in window.workspace.live.recordings.values())


@pytest.mark.slow
@needs_terminals
def test_from_connect_to_a_saved_and_reopened_recording(window, open_window, user, connect, plug_in, until, tmp_path):
    tab, manometer, gauge = window.page(), plug_in("a"), plug_in("b")
    typed = headline(window)
    assert typed.startswith("67.8 ± ")  # the thesis's machine A
    fill_in(tab.panel, differential="3", inlet_pressure="5")
    manometer.stream(itertools.repeat(b"14.0\r\n"), 0.05)
    gauge.stream(itertools.repeat(b"\x0241250200001220\r"), 0.1)
    connect("Text lines", manometer, "inH2O")
    view = connect("Lutron", gauge, "inHg vac", "Inlet pressure")
    until(lambda: headline(window) == typed)
    assert tab.panel.rows["differential"].edit.isReadOnly()
    fill_in(view.panel, average_over="1")
    until(lambda: view.state.text().startswith("● Steady"))
    type_text(window.log.fields["machine"], "Press 4")
    click(view.record_button)
    until(lambda: recorded(window) > 10)
    manometer.unplug()
    until(lambda: "Check the lead" in tab.results.remark.text())
    assert (headline(window), tab.panel.rows["differential"].edit.text()) == ("—", "")
    assert "The recording is waiting" in window.alarm.text()
    before = recorded(window)
    manometer.plug_in()
    manometer.stream(itertools.repeat(b"14.0\r\n"), 0.05)
    until(lambda: recorded(window) > before + 5)
    click(view.record_button)
    rows = logged(window)
    assert {(row["machine"], row["actual_flow"]) for row in rows} == {("Press 4", typed.removesuffix(" ACFM"))}
    assert sum("After a gap" in row["note"] for row in rows) == 1
    assert not [*recordings_folder().iterdir()]
    menu(window, "Edit", "Undo")
    assert not logged(window)
    menu(window, "Edit", "Redo")
    window.workspace.live.station.close()
    reopened = save_and_reopen(window, open_window, user, tmp_path / "plant.venturi")
    assert logged(reopened) == rows
    assert reopened.workspace.live is None
    assert reopened.page().panel.rows["differential"].edit.text() == "3"


@needs_terminals
def test_modbus_shows_four_orders_and_the_set_up_is_kept(window, user, connect, modbus, until):
    def choose(dialog):
        until(lambda: len(cells(dialog.channels.table)) == 4)
        assert dialog.channels.raw.text().endswith("85 1F 41 45")
        assert cells(dialog.channels.table)[1][:2] == ["CDAB, low word first", "12.345"]
        dialog.confirm.click()
        click_cell(dialog.channels.table, 1, 0)
        assert dialog.message.text() == "Differential: 12.345 inH2O"
        user.will("Save")
        click(dialog.keep_button)

    connect("Modbus RTU", modbus, "inH2O", then=choose, channel="40003:float32")
    until(lambda: window.page().panel.rows["differential"].edit.text() == "12.345")
    (kept,) = window.workspace.library.own
    assert kept.values == {"protocol": "modbus", "channel": "40003:float32:CDAB", "unit": "inH2O"}


def test_enter_logs_a_mean_that_is_marked_as_simulated_everywhere(window, connect, until):
    view = connect("Simulated manometer")
    until(lambda: len(window.workspace.live.station.recent("venturi")) > 8)
    assert "Simulated" in window.page().results.notices.text()
    assert view.chart.plot.chart.curves
    fill_in(window.page().panel, temperature="75")
    type_text(window.log.fields["machine"], "Press 4")
    click(window.log.log_button)
    (row,) = logged(window)
    assert float(row["differential"]) == pytest.approx(14, abs=0.1)
    assert (row["notices"], row["note"][:7]) == ("⚠ Simulated", "Mean of")
    assert "not a measurement" in repr(session_report(window.workspace.context))
    with pytest.raises(VenturiError, match="simulated or replayed readings in row 1"):
        with_earlier(window.workspace.context, window.workspace.session, "trial")
    assert "0.25 % of 25 inH2O takes the place" in window.show_tab("uncertainty").remarks.text()
    window.show_tab("venturi")
    click(view.disconnect_button)
    assert window.page().panel.rows["differential"].edit.text() == "14"
    assert window.workspace.form("venturi").inputs.keys() == {"meter", "inlet_pressure", "differential", "temperature"}
    assert not window.page().results.notices.isVisible()


@pytest.mark.parametrize("is_saved", [False, True])
def test_a_recording_that_a_crash_cut_off_is_offered_back(
    window, open_window, user, connect, until, tmp_path, is_saved
):
    if is_saved:
        user.will(tmp_path / "job.venturi")
        window.files.save()
    click(connect("Simulated manometer").record_button)
    ((_, journal),) = window.workspace.live.recordings.values()
    until(lambda: journal.path.exists() and journal.path.read_bytes().count(b"\n") > 8)
    journal.release()  # as the system does when a process dies
    window.workspace.live.recordings.clear()
    QApplication.processEvents()
    with journal._writing, journal.path.open("ab") as file:
        whole = journal.path.read_bytes().count(b"\n") - 1
        file.write(b"[1797822000000,[1")
    user.will("Open that session and add it" if is_saved else "Add it to this session")
    reopened = open_window()
    assert (len(logged(reopened)), reopened.files.name) == (whole, "job" if is_saved else "Untitled")
    assert not journal.path.exists()


def test_a_recording_waits_for_the_site(window, connect, until):
    fill_in(window.page().panel, elevation="")
    view = connect("Simulated manometer")
    click(view.record_button)
    assert (window.workspace.live.recordings, "Elevation is still" in window.status.text()) == ({}, True)
    fill_in(window.page().panel, elevation="5249")
    click(view.record_button)
    until(lambda: recorded(window) > 2)
    click(view.record_button)
    assert {row["station"] for row in logged(window)} == {"for 5249 ft"}


def test_a_full_disk_says_so_and_the_recording_goes_on(window, user, connect, until, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "")

    click(connect("Simulated manometer").record_button)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        until(lambda: "kept only in memory" in window.alarm.text() or "Autosave" in window.alarm.text())
        assert "the disk is full" in window.alarm.text()
    count = recorded(window)
    user.will("Stop it", "Cancel")
    assert not window.close()
    assert len(logged(window)) >= count > 0


def test_a_port_that_hangs_holds_up_neither_the_window_nor_its_closing(window, user, until, monkeypatch):
    entered, released = threading.Event(), threading.Event()
    monkeypatch.setattr(link, "open_port", lambda name, wire: entered.set() or released.wait())

    def steps(dialog):
        pick(dialog.instrument_box, "Text lines")
        click(dialog.open_button)
        assert "Port: choose" in dialog.message.text()
        pick(dialog.port_box, "Another port, by its name")
        fill_in(dialog.settings, port="COM9")
        click(dialog.open_button)
        until(entered.is_set)
        assert dialog.message.text().startswith("Waiting for a reading")
        dialog.reject()

    user.will(steps)
    menu(window, "File", "Connect an instrument")
    assert window.close()
    released.set()


@needs_terminals
def test_a_capture_is_saved_and_played_back_marked_as_replayed(window, connect, user, until, plug_in, tmp_path):
    cable = plug_in()
    cable.answer({b"VAL?\r": b"14.0,inH2O\r"})
    path = tmp_path / "gauge.venturi-capture"

    def save(dialog):
        user.will(path)
        click(dialog.capture_button)

    connect("Fluke 700G", cable, then=save)
    cable.unplug()
    passages = json.loads(path.read_text())["passages"]
    assert passages[0] == {"seconds": 0, "direction": "sent", "hex": "56 41 4c 3f 0d"}

    def play(dialog):
        pick(dialog.input_box, "Differential")
        user.will(path)
        click(dialog.replay_button)
        until(lambda: "14 inH2O (replayed)" in dialog.message.text())
        assert dialog.instrument_box.currentText() == "Fluke 700G"
        click(dialog.connect_button)

    user.will(play)
    menu(window, "File", "Connect an instrument")
    until(
        lambda: "played back from a capture" in " ".join(label.text() for label in window.page().findChildren(QLabel))
    )


@needs_terminals
def test_a_unit_that_the_instrument_contradicts_cannot_be_connected(connect, plug_in):
    cable = plug_in()
    cable.answer({b"P\r\n": b"8.700 PSI A\r\n>"})

    def try_gauge(dialog):
        assert dialog.unit_box.currentText() == "psia"
        pick(dialog.unit_box, "psig")
        assert "psig is chosen, but the instrument says PSI A" in dialog.message.text()
        assert not dialog.confirm.isEnabled()
        pick(dialog.unit_box, "psia")

    connect("Omega PX409-USBH", cable, to="Inlet pressure", then=try_gauge)
