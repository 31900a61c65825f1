"""The survey's jobs from start to finish, within their steps."""

import math
import re
from datetime import datetime, timedelta

import pytest
import xlsxwriter
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.counting import Steps
from tests.driving import (
    Key,
    cells,
    click,
    edit_cell,
    fill_in,
    menu,
    press,
    save_and_reopen,
    show_view,
    type_text,
    wait_until_idle,
)
from tests.stored_plants import plant_file
from tests.support import pdf_pages

pytestmark = pytest.mark.slow


def plain(label):
    return " ".join(label.text().split())


def figure(tile):
    return float("".join(re.match(r"[\d.\s]+", tile.figure.text())[0].split()))


def test_a_new_hall_from_nothing_to_its_pump_and_pipe(new_window, user, tmp_path):
    window, steps = new_window, Steps(new_window, user)
    window.workspace.set_system("SI")
    tab = steps.do(window.show_tab, "survey")
    steps.type(tab.panel, target="60", temperature="23", elevation="1300")
    machines = tab.panes.currentWidget().machines
    steps.do(click, machines.add_button)
    typed = {"area": "New hall", "machine": "Thermoformer", "count": "4", "duty": "40"}
    for name, text in (typed | {"least_vacuum": "50", "flow": "45", "flow_at": "54.5"}).items():
        steps.do(edit_cell, machines, 0, name, text)
    assert not machines.more_columns.isChecked() and not tab.example_bar.isVisible()
    pipes = steps.do(show_view, tab, "Pipes").pipes
    steps.do(click, pipes.add_button)
    steps.do(edit_cell, pipes, 0, "length", "70")
    steps.do(edit_cell, pipes, 0, "elbows", "6")
    sizing = steps.do(show_view, tab, "Sizing")
    steps.type(sizing.panel, one_pump="300")
    wait_until_idle(tab.work)
    rows = {label: " ".join(text.split()) for label, text in cells(sizing.capacity.view)}
    assert (rows["Mean demand"], rows["Peak"]) == ("277 actual m³/h", "691 actual m³/h")
    bare = figure(tab.banner.further)
    assert 1.1 * 691 < bare < 1.5 * 691
    for words in (f"takes {math.ceil(bare / 300)} × a pump of 300", "one more on standby", "312 mbar abs", "DN 100"):
        assert words in plain(sizing.summary)

    steps.type(sizing.panel, burst="3", receiver="2000")
    wait_until_idle(tab.work)
    assert steps.count <= 20
    with_receiver = figure(tab.banner.further)
    assert 277 < with_receiver < 0.85 * bare
    assert [float(row[1]) for row in cells(sizing.trade.view) if row[0].startswith("2000")] == [with_receiver]

    for entry in ("Print the session report", "Print this tab"):
        user.will("Save as…", tmp_path / "sizing.pdf")
        menu(window, "File", entry)
        first_page = pdf_pages(tmp_path / "sizing.pdf")[0]
        assert f"needs {with_receiver:.0f} actual m³/h of pumps" in first_page
        assert all(words in first_page for words in ("one more on standby", "2000 L", "DN 100", "312 mbar abs"))

    fill_in(sizing.panel, margin="lots")
    wait_until_idle(tab.work)
    assert "Margin" in sizing.summary.text() and cells(sizing.capacity.view) == []
    assert tab.banner.further.figure.text() == ""


def test_a_new_area_leaves_today_as_it_was_measured(window, open_window, user, tmp_path):
    window.files.open(plant_file("works_first_visit"))
    window.workspace.set_system("SI")
    tab = window.show_tab("survey")
    wait_until_idle(tab.work)
    today = tab.headline.text(), tab.outcome.text(), tab.banner.finding.text()
    future = show_view(tab, "Future plant")
    click(future.machines.add_button)
    for name, text in (("area", "Annex"), ("machine", "Labeller"), ("more", "10")):
        edit_cell(future.machines, 0, name, text)
    click(future.pipes.add_button)
    edit_cell(future.pipes, 0, "length", "40")
    edit_cell(future.pipes, 0, "joins", "Ring S")
    wait_until_idle(tab.work)
    assert cells(future.needed.view)[-1][:2] == ["Annex", "new"] and "Annex needs DN" in plain(future.summary)
    assert (tab.headline.text(), tab.outcome.text(), tab.banner.finding.text()) == today

    again = save_and_reopen(window, open_window, user, tmp_path / "works.venturi").show_tab("survey")
    sizing = show_view(again, "Sizing")
    wait_until_idle(again.work)
    assert cells(sizing.capacity.view)[0] == ["Machines", "15", "25"]


def audits_workbook(path):
    readings = [["Machine", "Area", "Meter", "Vacuum (kPa vac)", "Differential (kPa)", "Temperature (°C)"]]
    machines = [["Area", "Machine type", "Count", "Duty (%)", "Vacuum needed (kPa vac)", "Air comes in by"]]
    for area, name, count, duty, differential in (
        ("Forming", "Former", 4, 50, 2.4),
        ("Trimming", "Router", 2, 100, 2.0),
        ("Packing", "Packer", 6, 60, 0.9),
    ):
        readings += [[name, area, "1", 53, differential * each, 22] for each in (0.96, 1, 1.05)]
        machines.append([area, name, count, duty, 40, "Open holes or cups"])
    pipes = [["Pipe", "Size", "Length (m)", "Flows into", "Closes a ring from"], ["Main", "5", 15]]
    pipes += [["Forming", "3", 45], ["Trimming", "3", 60], ["Packing", "3", 40, "Forming"]]
    pipes += [["Tie", "3", 35, "Trimming", "Packing"]]
    pumps = {"Vane": (630, 13), "Claw": (300, 5), "Ring": (440, 10)}
    curves = [["Pump", "Vacuum (mbar abs)", "Capacity (m³/h)", "Power (kW)"]]
    curves += [[name, pressure, *point] for name, point in pumps.items() for pressure in (1000, 100)]
    sheets = {"Readings": readings, "Machines": machines, "Pipes": pipes, "Pump curves": curves}
    sheets["Pumps"] = [["Pump", "In service", "Curve's power is"], *([name, 1, "Electrical"] for name in pumps)]
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            page = book.add_worksheet(name)
            for line, row in enumerate(rows):
                page.write_row(line, 0, row)
    return path


def weeks_log(path):
    """All three run for 16 hours on weekdays, and one is left on."""
    lines = ["Time,Vane (kW),Claw (kW),Ring (kW)"]
    for time in (datetime(2026, 6, 15) + timedelta(minutes=minutes) for minutes in range(0, 7 * 1440, 10)):
        is_at_work = time.weekday() < 5 and 6 <= time.hour < 22
        lines.append(f"{time:%Y-%m-%d %H:%M},13,{5 * is_at_work},{10 * is_at_work}")
    path.write_text("\n".join(lines))
    return path


def test_an_audit_from_a_workbook_to_its_report(new_window, user, tmp_path):
    window, steps = new_window, Steps(new_window, user)
    window.workspace.set_system("SI")

    def choose(path):
        steps.count += 1
        return path

    def take(dialog):
        steps.do(click, dialog.import_button)

    tab = steps.do(window.show_tab, "survey")
    steps.type(tab.panel, target="60", temperature="22", barometer="99", price="0.2", currency="EUR")
    user.will(choose(audits_workbook(tmp_path / "works.xlsx")), take)
    steps.do(menu, window, "File", "Import readings")
    tab = steps.do(window.show_tab, "survey")
    gauges = steps.do(show_view, tab, "Gauges").gauges
    for row, vacuum in enumerate(("60", "58.5", "58.8", "58.2")):
        steps.do(click, gauges.add_button)
        steps.do(edit_cell, gauges, row, "vacuum", vacuum)
    assert [row[0] for row in cells(gauges.view)] == ["Header", "Forming", "Trimming", "Packing"]
    leaks = steps.do(show_view, tab, "Leaks").leaks
    steps.do(click, leaks.add_button)
    for name, text in (("volume", "3"), ("start_pressure", "60"), ("end_pressure", "45"), ("duration", "62 s")):
        steps.do(edit_cell, leaks, 0, name, text)
    steps.pick(steps.do(show_view, tab, "Pumps").panel, "control", "Relief valve")
    power = steps.do(show_view, tab, "Measured power")
    user.will(choose(weeks_log(tmp_path / "week.csv")), take)
    steps.do(click, power.log_button)
    steps.do(edit_cell, tab.panes.currentWidget().shifts, 1, "running", "0")
    measures = steps.do(show_view, tab, "Measures")
    wait_until_idle(tab.work)
    steps.do(click, measures.propose_button)
    for row, typed in enumerate(measures.measures.model.rows):
        if "cost" not in typed:
            steps.do(edit_cell, measures.measures, row, "cost", "2000")
    report = steps.printed(tmp_path / "report.pdf", menu, window, "File", "Print the session report")
    assert steps.count <= 50

    energy = (28 * 80 + 13 * 88) / 168 * 8.76
    assert f"{energy:.0f} MWh a year" in report and "Simple payback" in report and "Tie" in report
    wait_until_idle(tab.work)
    switching_off = next(row for row in cells(measures.savings.view) if "Switch the pumps off" in row[0])
    assert float(switching_off[1].split()[0]) == pytest.approx(13 * 88 / 168 * 8.76, rel=0.02)


def test_a_list_of_names_stays_shut_while_one_is_typed(window):
    """An open one takes the keyboard, and with it a fast typist's keys for the next cell."""
    window.files.open(plant_file("works_first_visit"))
    machines = show_view(window.show_tab("survey"), "Future plant").machines
    click(machines.add_button)
    press(Key.Key_F2, widget=machines.view)
    cell = machines.view.indexWidget(machines.view.currentIndex())
    type_text(cell, "Pack")
    assert QApplication.activePopupWidget() is None
    press(Key.Key_Down, Qt.KeyboardModifier.AltModifier, cell)
    names = QApplication.activePopupWidget()
    (packing,) = names.model().match(names.model().index(0, 0), Qt.ItemDataRole.DisplayRole, "Packing")
    QTest.mouseClick(names.viewport(), Qt.MouseButton.LeftButton, pos=names.visualRect(packing).center())
    assert cells(machines.view)[0][0] == "Packing"
