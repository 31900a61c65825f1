"""`venturi record`, with the test as the instrument."""

import itertools
import json
import math
import signal
import subprocess
import sys
import threading
import time
from datetime import datetime

import pytest

from tests.ports.cable import needs_terminals, wait_until
from tests.ports.recorder import LONGEST
from tests.ports.support import INCHES, PRESETS, REPLIES, SEA_LEVEL, TYPED, column, rows_of
from tests.storage.support import fill_the_disk
from tests.support import ROOT, run_command
from venturi_gui.model.instruments.setup import wire_of
from venturi_gui.ports import clock

pytestmark = [needs_terminals, pytest.mark.slow]


def test_torn_lines_noise_and_marks_leave_only_the_true_readings(record, plug_in, capsys, tmp_path):
    cable = plug_in()
    cycle = [b"14", b".0\r", b"\n", b"14.0\r\n", b"1\x00\xf7.0\r\n", b"OL\r\n", b"14.0\r\n", b"Ready 2\r\n"]
    cable.stream(itertools.cycle(cycle), 0.01)
    status, rows, _ = record(cable, "lines", *INCHES, readings=15)
    assert (status, {*column(rows, "differential")}) == (0, {14.0})
    assert min(column(rows, "mass_flow_uncertainty")) > 0
    assert column(rows, "barometer_used") == pytest.approx([29.921] * len(rows), abs=1e-3)
    # The thesis's machine A.
    assert column(rows, "actual_flow") == pytest.approx([67.8] * len(rows), abs=0.05)
    assert any('shows "OL"' in row["note"] for row in rows)
    assert cable.heard == b""
    again = json.loads(run_command(capsys, "batch", "venturi", str(tmp_path / "out.csv"), "--json")[1])
    assert len(again["rows"]) == len(rows) > 10
    assert any("marked gaps" in remark for remark in again["remarks"])


def test_nothing_is_recorded_without_the_site(capsys, tmp_path):
    words = ("--instrument", "simulated", "--seconds", 1, "-o", tmp_path / "out.csv", *TYPED)
    status, _, error = run_command(capsys, "record", "venturi", *words)
    assert (status, "elevation=unknown" in error, (tmp_path / "out.csv").exists()) == (2, True, False)


def test_short_stretches_over_the_range_are_left_out_of_totals(record, plug_in, capsys, tmp_path):
    cable = plug_in()
    cable.stream(itertools.cycle([b"14.0\n"] * 6 + [b"OL\n"] * 4), 0.05)
    rows = record(cable, "lines", *INCHES, readings=24)[1]
    span = (datetime.fromisoformat(rows[-1]["time"]) - datetime.fromisoformat(rows[0]["time"])).total_seconds()
    totals = json.loads(run_command(capsys, "batch", "venturi", str(tmp_path / "out.csv"), "--json")[1])["totals"]
    assert totals["covered_time"] < 0.8 * span


def test_two_channels_with_a_scale_and_a_zero(record, plug_in):
    cable = plug_in()
    cable.stream(itertools.repeat(b"-41.3,12.0\n"))
    options = ["--column", "inlet_pressure=1", "--column", "differential=2", "--unit", "inlet_pressure=kPa gauge"]
    options += ["--scale", "differential=4..20 mA to 0..25 inH2O", "--zero", "differential=0.5 inH2O"]
    _, rows, _ = record(cable, "lines", *options, typed=TYPED[::2])
    assert ({*column(rows, "differential (inH2O)")}, {*column(rows, "inlet_pressure (kPa gauge)")}) == ({12.0}, {-41.3})


def test_the_extech_is_started_and_its_change_of_unit_is_followed(record, plug_in):
    cable = plug_in()
    frames = itertools.chain([b"\xaa\x56\x08\x00\x0014.00"] * 10, itertools.repeat(b"\xaa\x56\x06\x00\x002.000"))
    cable.stream(next(frames) if cable.heard else b"" for _ in itertools.count())
    _, rows, _ = record(cable, "Extech HD750", readings=13)
    assert cable.heard == b"\x55\xaa\x01"
    assert sorted({*column(rows, "differential (inH2O)")}) == pytest.approx([8.03, 14.0], abs=0.02)


def test_a_lutron_needs_its_unit_given_and_stops_if_that_changes(record, plug_in):
    cable = plug_in()
    cable.stream(itertools.repeat(b"\x0241250200001400\r"))
    status, _, error = record(cable, "lutron")
    assert (status, "--unit differential=UNIT" in error) == (2, True)
    cable.fall_silent()
    cable.stream(record.then(3, itertools.repeat(b"\x0241250200001400\r"), itertools.repeat(b"\x0241800200000103\r")))
    status, rows, error = record(cable, "lutron", *INCHES, readings=math.inf)
    assert (status, {*column(rows, "differential")}) == (2, {14.0})
    assert "changed from unit code 25 to unit code 80" in error


@pytest.mark.parametrize("name", REPLIES)
def test_each_polled_preset_sends_only_its_request(record, plug_in, name):
    cable, (reply, expected), requests = plug_in(), REPLIES[name], wire_of(PRESETS[name]).requests
    cable.answer({requests[0]: b"\x06\r\n"} | {requests[-1]: reply})
    unit = f"{expected[0][1].removesuffix(' G') or 'hPa'} gauge"
    options = ("--column", "inlet_pressure=1", "--unit", f"inlet_pressure={unit}")
    _, rows, error = record(cable, name, *options, "differential=1 Pa", typed=TYPED[::2])
    assert {*column(rows, "inlet_pressure")} == {expected[0][0]}, error
    assert not cable.heard.replace(requests[0], b"").replace(requests[-1], b"")


@pytest.mark.parametrize("channel", ["40001:float32", "40003:float32:CDAB"])
def test_modbus_against_pymodbus(record, modbus, channel):
    options = ["--column", f"differential={channel}", "--column", "inlet_pressure=40005:int16"]
    options += ["--scale", "inlet_pressure=0..100 to 0..1 kPa gauge"]
    _, rows, error = record(modbus, "modbus", *options, *INCHES, typed=TYPED[::2])
    assert ({*column(rows, "differential")}, {*column(rows, "inlet_pressure")}) == ({12.345}, {-12.34}), error
    assert {modbus.heard[at + 1] for at in range(0, len(modbus.heard) - 1, 8)} == {3}


def test_a_register_that_the_device_lacks_is_named(record, modbus):
    status, rows, error = record(
        modbus, "modbus", "--column", "differential=40100:int16", *INCHES, until=record.has_heard_enough
    )
    assert (status, rows) == (2, [])
    assert "refusal to read that register" in error


def test_unplugging_leaves_a_marked_gap_that_totals_do_not_cross(record, plug_in, capsys, tmp_path):
    cable = plug_in()
    cable.stream(itertools.repeat(b"14.0\n"))

    def pull():
        wait_until((tmp_path / "out.csv").exists)
        cable.unplug()
        time.sleep(1.0)
        cable.plug_in()
        cable.stream(itertools.repeat(b"14.0\n"))

    def is_back():
        return record.recording is not None and bool(record.recording.gaps)

    threading.Thread(target=pull).start()
    status, rows, error = record(cable, "lines", *INCHES, until=is_back)
    assert (status, sum(row["note"].startswith("After a gap") for row in rows)) == (0, 1)
    assert "Check the lead" in error
    span = (datetime.fromisoformat(rows[-1]["time"]) - datetime.fromisoformat(rows[0]["time"])).total_seconds()
    totals = json.loads(run_command(capsys, "batch", "venturi", str(tmp_path / "out.csv"), "--json")[1])["totals"]
    assert totals["covered_time"] < span - 1.0


def started(cable, out, before=""):
    code = f"{before}import sys; from venturi_gui.cli.main import main; sys.exit(main())"
    words = ["record", "venturi", "--port", cable.name, "--instrument", "lines", "--seconds", "600", "-o", out]
    return subprocess.Popen(
        [sys.executable, "-c", code, *words, *TYPED, SEA_LEVEL, *INCHES], cwd=ROOT, stderr=subprocess.PIPE, text=True
    )


def test_a_kill_loses_at_most_two_seconds(plug_in, tmp_path):
    cable, out, sent = plug_in(), tmp_path / "out.csv", []
    cable.stream((sent.append(number) or b"%.3f\n" % (number / 1000) for number in itertools.count(1000)), 0.05)
    with started(cable, out) as process:
        wait_until(lambda: out.exists() and len(out.read_bytes().splitlines()) > 45)
        last_sent = sent[-1]
        process.send_signal(signal.SIGKILL)
    kept = [round(1000 * value) for value in column(rows_of(out), "differential")]
    assert kept == list(range(kept[0], kept[-1] + 1))
    assert kept[-1] >= last_sent - 40


def counting(cable):
    sent = []
    cable.stream((sent.append(number) or b"%.3f\n" % (number / 1000) for number in itertools.count(1000)), 0.02)
    return sent


def counted_in(path):
    return [round(1000 * value) for value in column(rows_of(path), "differential")]


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_being_told_to_stop_loses_nothing(plug_in, tmp_path, name):
    cable, out = plug_in(), tmp_path / "out.csv"
    sent = counting(cable)
    with started(cable, out) as process:
        wait_until(out.exists)
        cable.fall_silent()
        last_sent = sent[-1]
        for _ in range(2):  # once the program reads on, it has taken in what it read before
            wait_until(cable.is_all_read)
            cable.write(b"\n")
        wait_until(cable.is_all_read)
        process.send_signal(getattr(signal, name))
    assert (process.returncode, last_sent in counted_in(out)) == (0, True)


@pytest.mark.parametrize("theirs", [b"", b"something else\n", None])
def test_a_file_that_is_replaced_meanwhile_is_left_alone_and_nothing_is_lost(plug_in, tmp_path, theirs):
    cable, out = plug_in(), tmp_path / "out.csv"
    counting(cable)
    with started(cable, out) as process:
        wait_until(out.exists)
        first = counted_in(out)[0]
        out.unlink() if theirs is None else out.write_bytes(theirs)
        wait_until((tmp_path / "out (2).csv").exists)
        process.terminate()
        error = process.communicate(timeout=180)[1]
    kept = counted_in(tmp_path / "out (2).csv")
    assert kept == list(range(first, first + len(kept)))
    assert (process.returncode, f"All {len(kept)} readings are in" in error) == (2, True)
    assert (out.read_bytes() if out.exists() else None) == theirs


def test_a_second_recorder_is_refused_the_same_file(record, plug_in, tmp_path):
    cable, out = plug_in(), tmp_path / "out.csv"
    counting(cable)
    with started(cable, out) as process:
        wait_until(out.exists)
        status, _, error = record(plug_in("other"), "simulated")
        process.terminate()
    assert (status, "another recording is going into it" in error, process.returncode) == (2, True, 0)


def test_a_file_whose_backup_fails_is_not_replaced(record, plug_in, tmp_path, monkeypatch):
    (tmp_path / "out.csv").write_text("yesterday\n1\n")
    fill_the_disk(monkeypatch)
    status, rows, error = record(plug_in(), "simulated")
    assert (status, rows, "the disk is full" in error) == (2, [{"yesterday": "1"}], True)


def test_a_clock_set_back_neither_lengthens_it_nor_makes_a_gap(record, plug_in, tmp_path, monkeypatch):
    cable, true_time = plug_in(), time.time
    counting(cable)
    monkeypatch.setattr(clock, "_ahead_of_monotonic", -math.inf)
    monkeypatch.setattr(time, "time", lambda: true_time() - (LONGEST + 20) * (tmp_path / "out.csv").exists())
    status, rows, _ = record(cable, "lines", *INCHES, readings=40)
    times = [datetime.fromisoformat(row["time"]) for row in rows]
    assert (status, times, {row["note"] for row in rows}) == (0, sorted(times), {""})
    assert len(rows) < 2.5 / 0.02


def test_a_full_disk_says_so_and_leaves_whole_rows(plug_in, tmp_path):
    cable, out = plug_in(), tmp_path / "out.csv"
    cable.stream(itertools.repeat(b"14.0\n"), 0.05)
    with started(cable, out, "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)); ") as process:
        error = process.communicate(timeout=180)[1]
    rows = rows_of(out)
    assert process.returncode == 2
    assert f"cannot grow any larger. The recording has stopped. The file holds its first {len(rows)} readings" in error
    assert out.read_bytes().endswith(b"\n")


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (("--unit", "differential=psi"), "the unit given is psi, but Text lines on"),
        (("--column", "differential=3"), "no reading came on channel 3"),
        (("--column", "pressure=1"), '"pressure" is not one of'),
        (("--zero", "temperature=1 K"), "follows no channel"),
        (("humidity=140 %",), "humidity: must be at most"),
        (("--set", "baud=fast"), "baud:"),
        (("--accuracy", "differential=1 %"), "--accuracy differential: say what"),
    ],
)
def test_refusals_write_nothing(record, plug_in, more, words):
    cable = plug_in()
    cable.stream(itertools.repeat(b"14.0 inH2O\n"))
    status, rows, error = record(cable, "lines", *more, until=record.has_heard_enough)
    assert (status, rows) == (2, [])
    assert words in error


def test_the_simulated_mark_survives_export_and_import(record, plug_in, capsys, tmp_path):
    assert record(plug_in(), "simulated")[0] == 0
    again = json.loads(run_command(capsys, "batch", "venturi", str(tmp_path / "out.csv"), "--json")[1])
    assert {notice["code"] for row in again["rows"] for notice in row["notices"]} == {"simulated"}
