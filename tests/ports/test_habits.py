"""The habits of real instruments and adapters, each through a pseudo-terminal."""

import itertools
import json
import struct
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.ports.cable import needs_terminals, wait_until
from tests.ports.support import INCHES, PRESETS, TYPED, column, follow, modbus_reply, problem
from tests.support import ROOT
from venturi_gui.ports import link

pytestmark = needs_terminals
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux shows who holds a port")
AS_INLET = ("--column", "inlet_pressure=1", "differential=14 inH2O")


def serve_modbus(cable, registers, delays=(), echoes=False):
    """`registers` holds the bytes at each address."""
    delays = iter(delays)

    def step():
        if request := cable.read():
            if echoes:
                cable.write(request)
            time.sleep(next(delays, 0.005))
            cable.write(modbus_reply(registers[int.from_bytes(request[2:4], "big")]))

    cable.keep(step)


@pytest.mark.parametrize("late", [0.6, 1.2])
def test_a_late_modbus_reply_is_not_the_next_registers(record, plug_in, late):
    cable = plug_in()
    serve_modbus(cable, {0: struct.pack(">f", 3487), 2: struct.pack(">f", 296)}, delays=[0, 0, 0, late])
    options = ["--column", "differential=40001:float32", "--column", "temperature=40003:float32"]
    options += ["--unit", "differential=Pa", "--unit", "temperature=K"]
    _, rows, error = record(cable, "modbus", *options, typed=TYPED[:2], readings=4)
    assert ({*column(rows, "differential")}, {*column(rows, "temperature")}) == ({3487}, {296}), error


def test_the_tail_of_a_late_reply_is_not_the_next_reading(record, plug_in):
    cable = plug_in()
    pauses = iter([0, 1.2])

    def step():
        if cable.read():
            cable.write(b"1")
            time.sleep(next(pauses, 0))
            cable.write(b"4.25,inH2O\r")

    cable.keep(step)
    _, rows, _ = record(cable, "Fluke 700G", "--set", "interval=0.1 s")
    assert {*column(rows, "differential")} == {14.25}


def test_a_quiet_text_port_is_left_open(station, plug_in, monkeypatch):
    cable = plug_in()
    opened = []
    open_port = link.open_port
    monkeypatch.setattr(link, "open_port", lambda *port: opened.append(port) or open_port(*port))
    ahead = [0.0]
    now = link.clock.now
    monkeypatch.setattr(link.clock, "now", lambda: now() + ahead[0])
    monkeypatch.setattr(link, "LEAST_PATIENCE", 1000)  # or the clock's steps would pass for sleep
    station.set_follows("venturi", [follow(port=cable.name)])
    for _ in range(4):
        time.sleep(0.2)
        ahead[0] += 60
        time.sleep(0.1)
        cable.write(b"14.0\r\n")
    wait_until(lambda: station.recent("venturi") and link.clock.now() - station.recent("venturi")[-1].time < 30)
    ahead[0] += 50
    assert (len(opened), problem(station)) == (1, "")
    assert not any(sample.gap for sample in station.recent("venturi"))


def test_the_line_after_a_silence_may_be_a_tail(record, plug_in):
    cable = plug_in()
    whole = itertools.repeat(b"14.00\n")
    cable.stream(record.then(25, whole, itertools.chain([b""] * 30, [b"4.00\n"], whole)))
    assert {*column(record(cable, "lines", *INCHES, readings=32)[1], "differential")} == {14.0}


def test_thousands_are_one_number(record, plug_in):
    cable = plug_in()
    cable.stream(itertools.repeat(b"1,020.0\r\n"))
    assert {*column(record(cable, "lines", "--unit", "differential=Pa")[1], "differential")} == {1020}


@linux_only
def test_a_second_program_is_barred_from_the_port(station, plug_in):
    import fcntl

    def is_barred():
        return fcntl.ioctl(cable._other_end, 0x80045440, bytes(4)) != bytes(4)  # TIOCGEXCL

    cable = plug_in()
    station.set_follows("venturi", [follow(port=cable.name)])
    wait_until(is_barred)
    station.close()
    wait_until(lambda: not is_barred())


@linux_only
def test_a_port_that_another_program_opened_first_is_not_shared(station, plug_in):
    cable = plug_in()
    with Path(cable.name).open("rb") as port, subprocess.Popen(["cat"], stdin=port, stdout=subprocess.DEVNULL) as other:
        cable.stream(itertools.repeat(b"14.25\n"))
        station.set_follows("venturi", [follow(port=cable.name)])
        wait_until(lambda: "is busy. Close the other program" in problem(station))
        other.kill()
    wait_until(lambda: not problem(station))
    assert {sample.values for sample in station.recent("venturi")} == {(14.25,)}


def test_an_older_keller_is_read_through_its_echoing_converter(record, plug_in):
    cable = plug_in()
    serve_modbus(cable, {2: struct.pack(">f", 0.035)}, echoes=True)
    assert {*column(record(cable, "Keller Series 30")[1], "differential (bar)")} == {0.035}


@pytest.mark.parametrize(("kind", "data"), [("int16", b"\x7f\xff"), ("float32", struct.pack(">f", 32767))])
def test_kellers_fault_value_is_no_reading(record, plug_in, kind, data):
    cable = plug_in()
    serve_modbus(cable, {2: data})
    options = ("--column", f"differential=40003:{kind}", "--unit", "differential=Pa")
    status, rows, error = record(cable, "Keller Series 30", *options, until=record.has_heard_enough)
    assert (status, rows, "fault value 32767" in error) == (2, [], True)


def test_omegas_absolute_is_heeded(record, plug_in):
    cable = plug_in()
    cable.answer({b"P\r\n": b"8.700 PSI A\r\n>"})
    omega = (cable, "Omega PX409-USBH")
    status, rows, error = record(*omega, *AS_INLET, "--unit", "inlet_pressure=psig", typed=TYPED[::2])
    assert (status, rows, "says PSI A" in error) == (2, [], True)
    assert "says PSI A" in record(*omega, "--unit", "differential=psi")[2]
    rows = record(*omega, *AS_INLET, typed=TYPED[::2])[1]
    assert column(rows, "actual_flow")[0] == pytest.approx(67.8, abs=0.15)  # the thesis's machine A


def test_an_mks_is_asked_for_its_combined_reading(record, plug_in):
    cable = plug_in()
    readings = {1: b"3.10E+2", 3: b"4.50E+2", 4: b"4.503E+2"}
    cable.answer({b"@253PR%d?;FF" % number: b"@253ACK%s;FF" % text for number, text in readings.items()})
    options = (*AS_INLET, "--unit", "inlet_pressure=Torr abs")
    assert {*column(record(cable, "MKS 900 series", *options, typed=TYPED[::2])[1], "inlet")} == {450.3}


@pytest.mark.parametrize("reply", [b"A +01.104 +00.000 LCK\r", b"A +01.104 +00.000\r", b"A +01.104\r"])
def test_an_alicat_pressure_gauge_is_read(record, plug_in, reply):
    cable = plug_in()
    cable.answer({b"A\r": reply})
    assert {*column(record(cable, "Alicat", *INCHES)[1], "differential")} == {1.104}


def test_an_alicats_converter_fault_is_no_reading(record, plug_in):
    cable = plug_in()
    cable.answer({b"A\r": b"A +014.70 +025.00 +02.004 +02.010 Air ADC\r"})
    status, rows, error = record(cable, "Alicat", *INCHES, until=record.has_heard_enough)
    assert (status, rows, "ADC" in error) == (2, [], True)


def test_a_tpg_361_with_its_one_gauge_is_read(record, plug_in):
    cable = plug_in()
    cable.answer({b"PRX\r": b"\x06\r\n", b"\x05": b"0,6.0000E+02\r\n"})
    options = (*AS_INLET, "--unit", "inlet_pressure=hPa abs")
    rows = record(cable, "Pfeiffer TPG 26x or 36x", *options, typed=TYPED[::2])[1]
    assert {*column(rows, "inlet")} == {600}


@pytest.mark.parametrize(("unit", "words"), [("CMH2O4C", "says CMH2O4C"), ("FSW", "not a unit that Venturi knows")])
def test_a_unit_is_never_taken_for_the_one_given(record, plug_in, unit, words):
    cable = plug_in()
    cable.answer({b"VAL?\r": f"35.6,{unit}\r".encode()})
    status, rows, error = record(cable, "Fluke 700G", *INCHES)
    assert (status, rows, words in error) == (2, [], True)


def test_the_user_can_say_what_an_unknown_unit_means(record, plug_in):
    cable = plug_in()
    cable.answer({b"VAL?\r": b"14.0,ZOLL\r"})
    rows = record(cable, "Fluke 700G", *INCHES, "--set", "shown_unit=ZOLL")[1]
    assert {*column(rows, "differential (inH2O)")} == {14.0}


def test_hold_is_not_promised_where_a_frame_cannot_show_it(record, plug_in):
    cable = plug_in()
    cable.stream(itertools.repeat(b"\xaa\x56\x08\x02\x0014.00"))  # with a flag whose meaning is not published
    assert {*column(record(cable, "Extech HD750")[1], "differential")} == {14.0}
    assert all("HOLD cannot be seen" in PRESETS[name].notes for name in ("Extech HD750", "Lutron"))
    assert "cannot show HOLD" in (ROOT / "docs/live.md").read_text(encoding="utf-8")


def test_one_wild_value_is_pointed_out_and_kept_and_a_step_is_not(record, plug_in):
    cable = plug_in()
    steady = [b"14.01\n", b"13.98\n"] * 15
    wild_and_a_step = itertools.chain([b"41.00\n"], steady[:10], itertools.repeat(b"4.00\n"))
    cable.stream(record.then(30, itertools.cycle(steady), wild_and_a_step))
    _, rows, error = record(cable, "lines", *INCHES, readings=65)
    noted = [row for row in rows if "is far from" in row["note"]]
    assert column(noted, "differential") == [41.0]
    assert "41 inH2O, is far from the 14" in error


class Capture:
    def __init__(self, path, passages):
        self.name = str(path / "trial.venturi-capture")
        passages = [{"seconds": time, "direction": way, "hex": data.hex()} for time, way, data in passages]
        with Path(self.name).open("w", encoding="utf-8") as file:
            json.dump({"format": "venturi-capture", "version": 1, "passages": passages}, file)


def test_a_capture_answers_requests_in_place_of_a_port(record, tmp_path):
    passages = []
    for at, reply in enumerate([b"A +14.0\r", b"A +14.5\r", b"A +15.0\r"]):
        passages += [(at, "sent", b"A\r"), (at + 0.02, "received", reply)]
    rows = record(Capture(tmp_path, passages), "Alicat", *INCHES)[1]
    assert column(rows, "differential")[:3] == [14.0, 14.5, 15.0]
    assert all("replayed" in row["notices"].lower() for row in rows)


def test_a_damaged_capture_is_named(record, tmp_path):
    status, _, error = record(Capture(tmp_path, [(-1, "sent", b"A")]), "Alicat", *INCHES)
    assert (status, "trial.venturi-capture, which is damaged" in error) == (2, True)


def test_a_frozen_capture_of_version_1_plays(record):
    port = SimpleNamespace(name=ROOT / "tests/data/capture-1/gauge.venturi-capture")
    assert {*column(record(port, "Fluke 700G")[1], "differential (inH2O)")} == {14.0}
