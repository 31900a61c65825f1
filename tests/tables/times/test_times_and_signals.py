"""Each kind of fault in other spellings than the sample files', from a made-up truth."""

import json
from datetime import datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import MACHINE_A, arguments, run_command, venturi
from tests.tables.support import flows

REST = arguments({name: text for name, text in MACHINE_A.items() if name != "differential"})
NIGHT = [datetime(2024, 3, 4, 22) + timedelta(minutes=50 * step) for step in range(6)]


def log_of(times, spelling, header="Time", separator=","):
    rows = (f"{time.strftime(spelling)}{separator}14" for time in times)
    return "\n".join([f"{header}{separator}Differential (inH2O)", *rows])


def times_of(rows):
    assert not isinstance(rows, str), rows
    return [datetime.fromisoformat(row["time"]) for row in rows]


@pytest.fixture
def remarks(capsys, tmp_path):
    def run(content, *options):
        (tmp_path / "a.csv").write_text(content, encoding="utf-8")
        return " ".join(
            json.loads(run_command(capsys, "batch", "venturi", tmp_path / "a.csv", "--json", *options)[1])["remarks"]
        )

    return run


@pytest.mark.parametrize(
    "spelling",
    [
        "%y.%m.%d %H:%M", "%m.%d.%y %H:%M", "%d.%m.%y %H:%M", "%m.%d.%Y %H:%M", "%y-%m-%d %H:%M:%S",
        "%d/%m/%y %H.%M.%S",
        "%Y%m%d%H%M%S", "%Y%m%dT%H%M%S", "%Y%m%d %H:%M:%S", "%Y-%m-%d_%H-%M-%S", "%H:%M:%S %Y/%m/%d", "%d%b%Y:%H:%M:%S",
        "%a %b %d %H:%M:%S %Y", "%Y-%m-%d %H:%M EST", "%Y-%m-%d %H:%M:%S Europe/Berlin", "%m/%d/%Y  %I:%M:%S   %p",
        "%Y-%m-%d %H:%M:%S:000", "%Y-%b-%d %H:%M", "%d/%m/%Y %Hh%M",
    ],
)  # fmt: skip
@pytest.mark.parametrize("step", [1, -1])
def test_a_night_in_any_spelling(batch, spelling, step):
    assert times_of(batch(log_of(NIGHT[::step], spelling), *REST)) == NIGHT[::step]


@pytest.mark.parametrize("spelling", ["%y%m%d;%H%M%S", "%d.%m.%y;%H.%M.%S", "%Y%m%d;%H-%M-%S"])
def test_a_date_and_a_time_in_columns_of_their_own(batch, spelling):
    assert times_of(batch(log_of(NIGHT, spelling, "Date;Time", ";"), *REST)) == NIGHT


@pytest.mark.slow
@given(
    st.dates(datetime(2005, 1, 1).date(), datetime(2025, 1, 1).date()),
    st.integers(1, 200),
    st.sampled_from([1, 6, 24, 168]),
    st.sampled_from(["%y.%m.%d", "%m.%d.%y", "%d.%m.%y", "%d/%m/%Y", "%m/%d/%Y"]),
)
def test_two_digit_years_are_read_rightly_or_asked_about(batch, start, count, hours, spelling):
    times = [datetime(start.year, start.month, start.day, 9) + timedelta(hours=hours * step) for step in range(count)]
    times = [time for time in times if time.year < 2026]
    rows = batch(log_of(times, f"{spelling} %H:%M"), *REST)
    assert "--dates" in rows if isinstance(rows, str) else times_of(rows) == times


def test_a_question_offers_the_orders_that_are_possible(batch):
    assert "--dates dmy or --dates ymd" in batch(log_of(NIGHT[:2], "24.03.14 %H:%M"), *REST)


def test_the_change_to_summer_time_leaves_no_gap(batch):
    rows = batch("Time,Differential (inH2O)\n2024-03-31 01:59 CET,14\n2024-03-31 03:00 CEST,14", *REST)
    assert times_of(rows) == [datetime(2024, 3, 31, 1, 59), datetime(2024, 3, 31, 2)]


def test_unix_milliseconds(batch):
    assert times_of(batch("timestamp,dp (inH2O)\n1709589600500,14", *REST)) == [datetime(2024, 3, 4, 22, 0, 0, 500000)]


def test_a_time_that_is_not_understood_is_named(remarks):
    said = remarks("Date,Zeit,dp (inH2O)\n2024-03-04,acht Uhr,14\n2024-03-04,neun Uhr,14", *REST)
    assert 'Column "Zeit" is not used: "acht Uhr" could not be read' in said


def test_tags_that_are_logged_on_change_are_joined_on_time(batch):
    content = """TagName,DateTime,Value,Unit,Quality
T1.Temp,2024-03-04 08:00:00,74,F,192
T1.Temp,2024-03-04 08:02:30,200,F,192
T1.Temp,2024-03-04 08:03:30,0,F,24
F1.DP,2024-03-04 08:01:00,14,inH2O,192
F1.DP,2024-03-04 08:02:00,99,inH2O,0
F1.DP,2024-03-04 08:03:00,14,inH2O,192
F1.DP,2024-03-04 08:04:00,14,inH2O,192"""
    rows = batch(content, *REST[:2], "--column", "differential=F1.DP")
    assert [row["line"] for row in rows] == [5, 6, 7, 8]
    cool, flagged, hot, stale = flows(rows)
    assert (cool, hot) == (67.8, pytest.approx(67.8 * (659.67 / 533.67) ** 0.5 * (1 + 17e-6 * 73) ** 2, abs=0.1))
    assert 'Differential: the value is flagged as "0"' in flagged and "Temperature: the value is flagged" in stale


def test_machines_read_in_turn_are_not_tags(batch):
    content = "Time,Machine,Value (inH2O)\n08:00,A,14\n08:00,B,14\n08:10,A,14\n08:10,B,14"
    assert flows(batch(content, *REST, "--column", "differential=Value")) == [67.8] * 4


def test_a_flag_speaks_only_of_its_own_column(batch):
    content = "dp (inH2O),dp status,Level (m),Level status\n14,OK,1,Bad\n14,Bad,1,OK"
    assert flows(batch(content, *REST)) == [67.8, 'The row is flagged as "Bad" in column "dp status".']


@pytest.mark.parametrize(
    "header",
    [
        "Unterdruck [mbar];Differenzdruck [mbar];Lufttemperatur [°C]",
        "Dépression (mbar);Pression différentielle (mbar);Température (°C)",
        "Vacío (kPa);Presión diferencial (mbar);Temperatura (°C)",
    ],
)
def test_german_french_and_spanish_headers(batch, header):
    assert flows(batch(f"{header}\n{'41,314' if 'kPa' in header else '413,14'};34,87;23,33", REST[0])) == [67.8]


def test_a_barometer_in_the_preamble_is_taken(remarks):
    said = remarks(
        "Site: Denver\nBarometric pressure: 24.6 inHg\nElevation (ft),5280\ndp (inH2O),n\n14,1\n14,2", *REST[:-1]
    )
    assert "barometer as 24.6 inHg" in said and "elevation as 5280 ft" in said


def test_a_line_of_absurd_length_is_refused(batch):
    assert "line 3 is longer than the limit" in batch(f"dp (Pa),Note\n1,a\n2,{'x' * 3_000_000}\n3,b", *REST)


def test_inspect_shows_the_table_beside_its_question(capsys, tmp_path):
    (tmp_path / "a.csv").write_text("a;b\n1,234;2\n")
    status, out, err = run_command(capsys, "inspect", tmp_path / "a.csv")
    assert status == 2 and "1,234" in out and "--decimal" in err


@pytest.mark.parametrize(
    ("header", "cell", "options"),
    [
        ("dp (mA)", 4 + 16 * 14 / 25, ["--scale", "differential=4..20 mA to 0..25 inH2O"]),
        ("dp (mA)", 4 + 16 * (14 / 25) ** 0.5, ["--scale", "differential=4-20 mA to 0-25 inH2O sqrt"]),
        ("dp (mV)", 3900, ["--scale", "differential=0..5 V to -25..25 inH2O"]),
        (
            "dp",
            4.1 + 16 * 14 / 25,
            ["--scale", "differential=4..20 mA to 0..25 inH2O", "--zero", "differential=4.1 mA"],
        ),
        ("dp (inH2O)", 14 - 25.6 / 249.0889, ["--zero", "differential=-25.6 Pa"]),
    ],
)
def test_a_raw_signal(batch, header, cell, options):
    (row,) = batch(f"{header}\n{cell}", *REST, *options)
    assert row["results"]["mass_flow"] == pytest.approx(venturi().state["mass_flow"], rel=1e-9)


def test_a_signal_that_cannot_be_trusted(batch):
    scale = ("--scale", "differential=4..20 mA to 0..25 inH2O")
    assert "needs a scale" in batch("dp (mA)\n12", *REST)
    assert "is in V" in batch("dp (V)\n3", *REST, *scale)
    assert ["has failed" in str(flow) for flow in flows(batch("dp (mA)\n12\n0\n21", *REST, *scale))] == [
        False,
        True,
        True,
    ]


def test_one_machines_tags_are_not_lent_to_another(batch):
    content = "Machine,Tag,Time,Value,Unit\nA,DP,08:00,14,inH2O\nA,Temp,08:00,74,F\nB,Temp,08:00:30,200,F"
    assert flows(batch(f"{content}\nA,DP,08:01,14,inH2O\nB,DP,08:01:30,14,inH2O", *REST[:2])) == [67.8, 67.8, 75.6]


def test_a_column_number_is_the_files_and_names_are_not_always_tags(batch):
    by_number = (*REST, "--column", "differential=3", "--unit", "differential=inH2O")
    assert "holds several tags" in batch(
        tags := "Tag,Time,Value\nDP,08:00,14\nT,08:00,14\nDP,08:01,14\nT,08:01,14", *by_number
    )
    assert flows(batch(tags, *by_number, "--no-tags")) == [67.8] * 4
    assert flows(batch("Time,Name,Value\n08:00,Al,14\n08:01,Bo,14\n08:02,Al,14\n08:03,Bo,14", *by_number)) == [67.8] * 4


def test_a_databases_long_form(batch):
    rows = ("DP,,14,192,0", "T,74,,192,0", "DP,,0,0,60000", "T,74,,192,60000")
    content = "\n".join(f"{row.rpartition(',')[0]},{1709589600000 + int(row.rpartition(',')[2])}" for row in rows)
    units = ("--unit", "differential=inH2O", "--unit", "temperature=F")
    good, bad = flows(batch(f"tagpath,intvalue,floatvalue,dataintegrity,t_stamp\n{content}", *REST[:2], *units))
    assert good == 67.8 and "flagged" in bad


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("StatusCode", "Good", "Bad"),
        ("OPCQuality", 192, 24),
        ("Quality", 192, 64),
        ("Quality", "Good", "Uncertain"),
        ("IsGood", True, False),
        ("Error", 0, 1),
    ],
)
def test_other_names_for_a_flag(batch, header, good, bad):
    assert [flow == 67.8 for flow in flows(batch(f"dp (inH2O),{header}\n14,{good}\n14,{bad}", *REST))] == [True, False]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Time", "2024030422"),
        ("Time", "3792434400.0"),
        ("time", "1709589600000000000"),
        ("Date;Time", "20240304;2200"),
        ("Datum;Zeit", "04.03.2024;22.00"),
        ("Date;Duration;Start", "2024-03-04;00:05:00;22:00:00"),
        ("T", "DT#2024-03-04-22:00:00"),
    ],
)
def test_more_ways_to_write_one_time(batch, header, cells):
    assert times_of(batch(f"{header};dp (inH2O)\n{cells};14", *REST)) == NIGHT[:1]


def test_a_cut_line_and_a_value_from_another_time_are_not_readings(batch):
    options = (*REST, "--column", "differential=2", "--unit", "differential=inH2O")
    assert flows(batch("5,21.0\n1,14,21.0\n2,14,21.0\n3,14,21.0\n4,1", *options))[::4] == ["The row is cut short."] * 2
    content = "Time,dp (inH2O),Time,Temp (F)\n08:00,14,08:00,74\n08:01,14,09:00,200"
    assert "another time" in flows(batch(content, *REST[:2]))[1]


def test_a_semicolon_is_the_separator_although_some_lines_of_numbers_have_only_commas(batch):
    rows = ["14,0;74", "14,0", "14,0;74", "14,0;74", "14,0"]
    found = batch("\n".join(["dp (inH2O);temperature (F)", *rows]), *REST[:2])
    assert [flow == 67.8 for flow in flows(found)] == [True, False, True, True, False]
