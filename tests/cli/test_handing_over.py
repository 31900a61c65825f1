"""The report for Word and as a workbook, read back by their files' own structure."""

import zipfile
from xml.etree import ElementTree

import pytest
from python_calamine import CalamineWorkbook

from tests.support import MACHINE_A, form_for, run_command
from venturi_gui.model.records.session import LogEntry, Session
from venturi_gui.storage.sessions import write_session
from venturi_gui.ui.session_files import examples

ODD_NAME = "=1+1 <b>&amp;"


@pytest.fixture
def report(capsys, tmp_path):
    def run(ending, session=None):
        if session is None:
            session = tmp_path / "job.venturi"
            entry = LogEntry("venturi", form_for("venturi", **MACHINE_A), machine=ODD_NAME, note="bell \x07")
            write_session(session, Session(log=(entry,)))
        status, _, error = run_command(capsys, "report", session, "-o", tmp_path / f"report{ending}")
        assert status == 0, error
        return tmp_path / f"report{ending}"

    return run


def test_word_gets_real_headings_and_tables_and_text_stays_text(report):
    with zipfile.ZipFile(report(".docx")) as file:
        body = ElementTree.fromstring(file.read("word/document.xml"))
    styles = {value for style in body.iterfind(".//{*}pStyle") for value in style.attrib.values()}
    in_tables = ["".join(cell.itertext()) for cell in body.iterfind(".//{*}tc")]
    assert {"Title", "Heading1", "Heading2"} <= styles
    assert ODD_NAME in in_tables
    assert any(cell.startswith("67.8 ±") for cell in in_tables)


def test_the_workbook_has_numbers_as_numbers_and_no_formula(report):
    path = report(".xlsx")
    headings, row = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()[1:3]
    assert row[:4] == [ODD_NAME, 1, pytest.approx(12.2), pytest.approx(67.8426, abs=1e-4)]
    assert (headings[4], type(row[4])) == ("± Actual flow (ACFM)", float)
    with zipfile.ZipFile(path) as file:
        assert not any(b"<f>" in file.read(name) for name in file.namelist())


@pytest.mark.slow
@pytest.mark.parametrize("ending", [".docx", ".xlsx"])
def test_a_whole_survey_can_be_handed_over(report, ending):
    with zipfile.ZipFile(report(ending, examples()[1])) as file:
        assert any(b"Simple payback" in file.read(name) for name in file.namelist())
