"""The manual's commands, Python and files, run as they are printed."""

import csv
import json
import math
import re
import shlex
import textwrap

import pytest
from python_calamine import CalamineWorkbook

from tests.ports.cable import needs_terminals
from tests.ports.recorder import LONGEST
from tests.support import CFM, FOOT, ROOT, pdf_pages, run_command
from venturi_gui.storage import library, sessions


def blocks(language):
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    manual = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    return [textwrap.dedent(block) for block in re.findall(rf"```{language}\n(.*?)```", manual, re.DOTALL)]


LINES = [line for block in blocks("sh") for line in block.replace("\\\n", " ").splitlines()]
COMMANDS = [shlex.split(line)[1:] for line in LINES if line.startswith("venturi ")]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """With the files that the examples name."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text("Time,Vac (inHg),Ch 2,Temp (F)\n2026-03-14 08:00,22,4.5,73\n")
    runs = [f"{dp},{0.97 * math.pi / 4 * 0.0055**2 * math.sqrt(2 * 1.184 * dp)}" for dp in (100, 200, 300, 400, 500)]
    (tmp_path / "runs.csv").write_text("\n".join(["differential (Pa),mass_flow (kg/s)", *runs]))
    return tmp_path


@pytest.fixture
def example(capsys):
    def run(name, **replaced):
        (words,) = (words for words in COMMANDS if words[0] == name)
        words = [*words]
        for option, value in replaced.items():
            words[words.index(f"--{option}") + 1] = value
        status, out, error = run_command(capsys, *words)
        assert status == 0, error
        return out

    return run


def test_no_command_is_left_untried():
    assert sorted(words[0] for words in COMMANDS) == ["batch", "calc", "calibrate", "chart", "record"]


def test_calc_gives_the_thesis_machine_a(example):
    assert re.search(r"Actual flow\s+(67\.8|68)\b", example("calc"))


def test_batch_gives_the_thesis_machine_b(example):
    example("batch")
    headings, row = CalamineWorkbook.from_path("flows.xlsx").get_sheet_by_index(0).to_python()
    flow = next(value for heading, value in zip(headings, row, strict=True) if heading.startswith("actual_flow"))
    assert flow == pytest.approx(32.6, abs=0.05)


def test_calibrate_saves_the_meter(example):
    example("calibrate")
    table = library.load_library()[0].find("venturi", "Bench Venturi").tables["calibration"]
    by_hand = 0.97 * math.sqrt(1 - (5.5 / 15.05) ** 4)
    assert [float(row["discharge_coefficient"]) for row in table] == pytest.approx([by_hand] * len(table), abs=0.004)


def test_chart(example, folder):
    example("chart")
    assert "15 inHg vac" in pdf_pages(folder / "chart.pdf")[0]


@needs_terminals
def test_record(example, modbus, record, folder):
    record.end_when(lambda: record.kept >= 3)
    example("record", port=modbus.name, seconds=LONGEST)
    rows = csv.DictReader((folder / "press4.csv").read_text(encoding="utf-8-sig").splitlines())
    assert {float(row["differential (Pa)"]) for row in rows} == {12.345}


def test_python():
    names = {}
    for block in blocks("python"):
        exec(block, names)
    ideal = (2 / 3) ** 1.5 * math.sqrt(9.80665) * FOOT * (0.75 * FOOT) ** 1.5
    assert names["reading"].results["flow"] == pytest.approx(1.05 * ideal)
    assert names["rows"].results["actual_flow"][0] > 10 * CFM
    assert names["rows"].reasons[2].startswith("Differential: must be at least 0 inH2O.")


def test_files(capsys, folder):
    session, devices, budget = blocks("json")
    assert [json.loads(text)["version"] for text in (session, devices)] == [
        sessions.FORMAT.version,
        library.FORMAT.version,
    ]
    for name, text in (("a.venturi", session), ("library.json", devices), ("budget.json", budget)):
        (folder / name).write_text(text, encoding="utf-8")
    (row,) = json.loads(run_command(capsys, "log", "a.venturi", "--json")[1])["rows"]
    assert (row["machine"], row["results"]["flow"] > 0) == ("Outfall", True)
    assert [device.name for device in library.read_devices(folder / "library.json")] == ["Spare"]
    assert json.loads(run_command(capsys, "budget", "budget.json", "--json")[1])["value"] == pytest.approx(250)
