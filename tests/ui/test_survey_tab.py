import math
import re
from datetime import datetime, timedelta

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.driving import (
    cells,
    click,
    click_cell,
    click_text,
    edit_cell,
    fill_in,
    invented_plant,
    logged,
    menu,
    paste_cells,
    pick,
    save_and_reopen,
    show_view,
    type_text,
    wait_until_idle,
)
from tests.plants import context_of, form_of, random_tree
from tests.support import DATA, pdf_pages, reading
from venturi_gui.model.records.session import Session
from venturi_gui.paper.output import Sheet, save_document
from venturi_gui.paper.report import session_report
from venturi_gui.storage.sessions import save_session


@pytest.mark.slow
def test_from_logged_readings_to_a_printed_payback(window, open_window, user, tmp_path, qtbot):
    type_text(window.log.fields["machine"], "A")
    type_text(window.log.fields["area"], "Making")
    for differential in ("13.8", "14.2"):
        fill_in(window.page().panel, differential=differential)
        click(window.log.log_button)
    tab = window.show_tab("survey")
    machines = show_view(tab, "Machines")
    assert tab.headline.text().startswith("39.7")  # the log's machine, at the vacuum that it was read at
    edit_cell(machines.machines, 0, "load", "Open holes or cups")
    edit_cell(machines.machines, 0, "count", "10")
    edit_cell(machines.machines, 0, "least_vacuum", "12.2")
    fill_in(tab.panel, target="12.2")
    assert tab.headline.text().startswith("397 ± ")  # ten times 39.73 SCFM, in the room of the readings
    fill_in(tab.panel, target="14")

    pipes = show_view(tab, "Pipes").pipes
    click(pipes.add_button)
    edit_cell(pipes, 0, "size", "2 in, DN 50")
    edit_cell(pipes, 0, "length", "100")
    wait_until_idle(tab.work)
    # By Darcy at 0.225 kg/s, 3 in loses about 3.4 inHg and 4 in about 0.8, of the 1.8 to spare.
    assert cells(pipes.view)[0][-2:] == ["4 in", "⚠ too small"]
    assert "Starved of vacuum: A in Making" in tab.outcome.text()

    pumps = show_view(tab, "Pumps")
    paste_cells(pumps.pumps, "Claw\t1\t\tElectrical")
    paste_cells(pumps.curves, "Claw\t5\t900\t40\nClaw\t25\t900\t40")
    assert "Power: 29.8 kW" in tab.outcome.text()

    fill_in(tab.panel, price="0.10", currency="$")
    pick(pumps.panel.rows["control"].box, "Relief valve")
    edit_cell(pumps.pumps, 0, "running", "2")
    measures = show_view(tab, "Measures")
    click(measures.propose_button)
    proposed = [row[1:4] for row in cells(measures.measures.view)]
    assert proposed[:2] == [["New pipe size", "Main", "4 in, DN 100"], ["New pump control", "", "Staged"]]
    assert ["New pump control", "", "Variable speed"] in proposed
    for row in reversed(range(2, len(proposed))):
        if proposed[row][2] != "Variable speed":
            click_cell(measures.measures.view, row, 0)
            click(measures.measures.remove_button)
    edit_cell(measures.measures, 0, "cost", "800")
    edit_cell(measures.measures, 2, "cost", "10000")
    wait_until_idle(tab.work)
    savings = {row[0].split("\n")[0]: row for row in cells(measures.savings.view)}
    assert next(iter(savings)) == "1. Make the Main pipe 4 in (DN 100)"
    # With the pipe enlarged, about 402 SCFM is 763 ACFM at 14 inHg, which is 0.85 of one pump and not two.
    saved = (2 - 763 / 900) * 40 * 0.7457 * 6000
    middle, low, high = map(float, re.fullmatch(r"(\S+)\nfrom (\S+) to (\S+)", savings["The whole plan"][1]).groups())
    assert low < middle < saved / 1000 < 1.05 * high  # wear and the drive's losses take from it
    assert float(savings["The whole plan"][4].split()[0]) == pytest.approx(10800 / (100 * middle), rel=0.03)
    # The first step has none before it. The later ones gain from the wider pipe, or share their saving.
    first_step, *_, last_step, _ = (row for name, row in savings.items() if not name.startswith("Not advised"))
    assert first_step[5] == first_step[1] and last_step[5] not in ("", last_step[1])

    pumps_after, machines_after = (cells(table.view) for table in measures.after)
    assert ("speed" in pumps_after[0][1], machines_after[0][0]) == (True, "A in Making")

    again = save_and_reopen(window, open_window, user, tmp_path / "plant.venturi")
    wait_until_idle(again.show_tab("survey").work)
    assert again.show_tab("survey").outcome.text() == tab.outcome.text()
    QImage(80, 40, QImage.Format.Format_RGB32).save(str(tmp_path / "logo.png"))

    def choose(dialog):
        type_text(dialog.number, "R-17")
        type_text(dialog.signers, "Measured by; Approved by")
        click(dialog.logo_button)
        dialog.sections["readings"].click()
        click(dialog.ok_button)

    def preview(dialog):
        click_text(dialog, "Contents…")
        click(dialog.save_button)

    user.will(preview, choose, tmp_path / "logo.png", tmp_path / "report.pdf")
    menu(again, "File", "Print the session report")
    first, *rest = pdf_pages(tmp_path / "report.pdf")
    years = float(savings["The whole plan"][4].split()[0])
    payback = f"{12 * years:.0f} months"
    for words in ("R-17", "First, make the Main pipe 4 in", payback, "What could not be checked", "Approved by"):
        assert words in first
    assert all(words in " ".join(rest) for words in ("demand is 40", "Schematic", "Supply and demand"))
    assert "Venturi readings" not in " ".join(rest) and "Vacuum system audit" in first and "\ufb02" not in "".join(rest)


def test_a_click_on_the_schematic_selects_its_row(window):
    menu(window, "File", "Open an example", "Thesis plant")
    tab = window.show_tab("survey")
    for label, pane, editor, name in (
        ("Packing filter", "Pipes", "restrictions", "Packing filter"),
        ("6 × C", "Machines", "machines", "Labelling"),
    ):
        view = show_view(tab, "Schematic").view
        line = [part.label for part in view.schematic.parts].index(label)
        QTest.mouseClick(view, Qt.MouseButton.LeftButton, pos=QPoint(200, round(view.top_of(line + 0.5))))
        assert tab.panes.tabText(tab.panes.currentIndex()) == pane
        table = getattr(tab.panes.currentWidget(), editor).view
        assert cells(table)[table.currentIndex().row()][0] == name


def test_a_fault_in_the_pipes_leaves_the_demand(window):
    tab = invented_plant(window)
    demand = tab.headline.text()
    edit_cell(show_view(tab, "Pipes").pipes, 0, "joins", "Making")
    assert tab.headline.text() == demand and "make a loop" in tab.fault.text() and tab.outcome.text() == ""


def test_a_large_plant_is_worked_out_while_the_window_goes_on(window):
    window.workspace.start(context_of(form_of(random_tree(1, 60))).session)
    tab = window.show_tab("survey")
    pipes = show_view(tab, "Pipes").pipes
    wait_until_idle(tab.work)
    before = cells(pipes.view)[0][10]
    fill_in(tab.panel, target="10")
    assert tab.outcome.text() == "Working out the pipes…" and cells(pipes.view)[0][10] == ""
    wait_until_idle(tab.work)
    assert "Starved of vacuum" in tab.outcome.text() and 0 < float(cells(pipes.view)[0][10]) < float(before)


def test_leaks_by_the_calculator_and_from_a_log_and_the_pump_down(window, user, tmp_path):
    tab = invented_plant(window)
    pane, before = show_view(tab, "Leaks"), float(tab.headline.text().split()[0])

    def leak_up(dialog):
        assert not dialog.use_button.isEnabled()
        fill_in(
            dialog.panel, volume="1000", start_pressure="25", end_pressure="19.016", duration="60", temperature="68"
        )
        assert dialog.results.headline.text().startswith("15.0 ±")  # a fifth of an atmosphere in a minute is 200 SCFM
        click(dialog.use_button)

    user.will(leak_up)
    click(pane.leak_up_button)
    assert float(tab.headline.text().split()[0]) == pytest.approx(before + 200, abs=6)
    (tmp_path / "rise.csv").write_text(
        "Time (s),Vacuum (inHg)\n" + "\n".join(f"{s},{25 - 0.05 * s}" for s in range(121))
    )
    user.will(tmp_path / "rise.csv", "Import")
    click(pane.log_button)
    edit_cell(pane.leaks, 1, "volume", "1000")
    assert cells(pane.leaks.view)[1][-1].startswith("99 ±")  # half as fast, and of air at the survey's 73 °F

    def pump_down(dialog):
        fill_in(dialog.panel, volume="1000", end_pressure="10", opening_area="0")
        assert dialog.results.headline.text().startswith(f"{60 * 1000 / 11200 * math.log(29.921 / 19.921):.2f} ±")

    user.will(pump_down)
    click(pane.pump_down_button)


def test_a_pump_goes_to_the_library_and_keeps_its_pressure_ratio_at_altitude(window, user):
    tab = invented_plant(window)
    pane = show_view(tab, "Pumps")

    def choose(text):
        pane.library_menu.aboutToShow.emit()
        next(action for action in pane.library_menu.actions() if action.text().startswith(text)).trigger()

    user.will("Save")
    edit_cell(pane.pumps, 0, "power_is", "At the shaft")
    choose("Keep Illustrative")
    fill_in(tab.panel, elevation="", barometer="24.921")
    choose("Use Illustrative")
    assert [float(row[1]) for row in cells(pane.curves.view)] == [10, 15, 20, 25]
    assert pane.curves.model.heading(3).endswith("bhp")
    curve = pane.chart.plot.chart.curves[1]
    assert sorted(curve.x) == pytest.approx([inches * 24.921 / 29.921 for inches in (10, 15, 20, 25)], abs=0.001)


def test_an_earlier_session_shows_a_leak(window, user, tmp_path):
    then = datetime(2020, 1, 1)
    log = (
        reading("A", time=then, differential="7 inH2O"),
        reading("B", time=then, meter="1", inlet_pressure="22 inHg vac", differential="4.4 inH2O"),
    )
    save_session(tmp_path / "earlier.venturi", Session(log=log))
    menu(window, "File", "Open an example", "Thesis plant")
    pane = show_view(window.show_tab("survey"), "Earlier visits")
    user.will(tmp_path / "earlier.venturi")
    click(pane.add_button)
    assert [(row[0], row[-1]) for row in cells(pane.table.view)] == [
        ("A", "⚠ possible leak"),
        ("B", "no significant rise"),
    ]
    assert len(pane.chart.plot.chart.curves) == 2


def test_an_iso_orifice_with_another_gas_from_the_library(window, user):
    def describe(editor):
        fill_in(editor.panel, name="Plate", pipe_diameter="100 mm", throat_diameter="50 mm")
        pick(editor.panel.rows["device"].box, "Orifice plate")
        click(editor.save_button)

    user.will("Add…", describe)
    menu(window, "Edit", "Library")
    tab = window.page()
    pick(tab.panel.rows["meter"].box, "Plate")
    pick(tab.panel.rows["fluid"].box, "Carbon dioxide")
    fill_in(tab.panel, inlet_pressure="10 bar abs")
    assert "by GERG-2008" in tab.results.conditions.text()
    fill_in(tab.panel, compressibility="0.95")
    assert "by GERG-2008" not in tab.results.conditions.text()
    assert tab.results.notices.text() == ""
    assert tab.results.grid.values["discharge_coefficient"].text().startswith("0.60")
    assert "ISO 5167: Orifice plate, corner taps" in tab.results.conditions.text()
    view = show_view(tab, "Size")
    pick(view.panel.rows["unknown"].box, "The bore, for this differential")
    fill_in(view.panel, maximum_flow=tab.results.headline.text().split()[0])
    assert "β = 0.50" in view.answer.text() or "β = 0.499" in view.answer.text()
    click(window.log.log_button)
    assert logged(window)[0]["fluid"] == "Carbon dioxide"


def test_pasted_names_are_not_headings_and_headings_find_their_columns(window):
    pumps = show_view(invented_plant(window), "Pumps")
    paste_cells(pumps.pumps, "Pump 1\t2\nPump 2\t3")
    assert [row[:2] for row in cells(pumps.pumps.view)[-2:]] == [
        ["⚠ Pump 1", "2"],
        ["⚠ Pump 2", "3"],
    ]  # they have no curves yet
    paste_cells(pumps.curves, "Pump\tCapacity (ACFM)\tVacuum (kPa vac)\nPump 1\t900\t33.86389")
    assert cells(pumps.curves.view)[-1][:3] == ["Pump 1", "33.86389", "900"]


def test_no_size_is_given_where_there_is_none_and_a_curves_end_is_named(window):
    tab = invented_plant(window)
    fill_in(tab.panel, target="17")  # just what B and C need
    pipes = show_view(tab, "Pipes").pipes
    wait_until_idle(tab.work)
    advice = {row[0]: row[-2:] for row in cells(pipes.view)}
    assert advice["Main"] == advice["Packing"] == ["none is large enough", "⚠ needs a deeper target vacuum"]
    edit_cell(show_view(tab, "Pumps").pumps, 0, "running", "40")
    assert "beyond the deep end" in tab.outcome.text()
    assert "kW, as at the end of their curves" in tab.outcome.text()


def test_a_pasted_curves_power_is_asked_about_unless_its_heading_says_what_it_is(window):
    tab = invented_plant(window)
    pane = show_view(tab, "Pumps")

    def outcome_with(heading):
        paste_cells(pane.curves, f"Vacuum (inHg)\tACFM\t{heading}\n10\t2800\t92\n25\t2100\t92")
        wait_until_idle(tab.work)
        return tab.outcome.text()

    assert "Power: 368 kW" in outcome_with("Input power (kW)")  # four pumps
    assert "Power: 400 kW" in outcome_with("Shaft power (kW)")  # with motors of 92 %
    assert "kW" not in outcome_with("Power (kW)")
    assert "Curve's power is: choose" in pane.pumps.message.text()
    edit_cell(pane.pumps, 0, "power_is", "At the shaft")
    wait_until_idle(tab.work)
    assert "Power: 400 kW" in tab.outcome.text()


def test_pipe_sizes_are_pasted_as_people_write_them(window):
    pipes = show_view(invented_plant(window), "Pipes").pipes
    for written, size in (("DN150", "6"), ("dn 40", "1-1/2"), ("6 in", "6"), ('4"', "4"), ("1.5", "1-1/2")):
        click_cell(pipes.view, 1, 1)
        QApplication.clipboard().setText(written)
        click(pipes.paste_button)
        assert cells(pipes.view)[1][1].startswith(f"{size} in, DN")


def test_a_small_screen_shows_the_verdicts(window):
    window.resize(1280, 660)
    menu(window, "File", "Open an example", "Thesis plant")
    tab = window.show_tab("survey")
    for title in ("Machines", "Pipes"):
        view = getattr(show_view(tab, title), title.lower()).view
        wait_until_idle(tab.work)
        marks = [view.model().headerData(at, Qt.Orientation.Vertical) for at in range(view.model().rowCount())]
        assert ["⚠" in mark for mark in marks] == ["⚠" in row[-1] for row in cells(view)]
        assert any("⚠" in mark for mark in marks)


def test_an_empty_survey_says_how_to_begin_and_shows_no_invented_plant(new_window):
    tab = new_window.show_tab("survey")
    assert (tab.headline.text(), tab.outcome.text(), cells(show_view(tab, "Machines").machines.view)) == ("—", "", [])
    assert tab.notes.text().startswith("To begin, log a reading")


def test_from_a_loggers_amps_to_a_first_page_with_a_measured_baseline(window, user, tmp_path):
    window.files.open(DATA / "plants" / "repeated_leak_test.venturi")
    start, lines = datetime(2026, 3, 2), ["Time,Current (A),Header vacuum (inHg)"]
    for minutes in range(0, 7 * 1440, 10):
        time = start + timedelta(minutes=minutes)
        lines.append(f"{time:%Y-%m-%d %H:%M},{32 if time.weekday() < 5 and 6 <= time.hour < 22 else 17},20.0")
    (tmp_path / "amps.csv").write_text("\n".join(lines))
    tab = window.show_tab("survey")
    pane = show_view(tab, "Measured power")

    def describe(dialog):
        assert "Voltage: enter the voltage" in dialog.summary.text()
        fill_in(dialog.panel, voltage="400", power_factor="0.85")
        pick(dialog.pump_boxes[""], "All pumps together")
        assert dialog.summary.text() == "1008 of 1008 rows can be read. They cover 7 d."
        click(dialog.import_button)

    user.will(tmp_path / "amps.csv", describe)
    click(pane.log_button)
    shifts = tab.panes.currentWidget().shifts
    assert "say what share of the machines works" in shifts.message.text()
    edit_cell(shifts, 1, "running", "50")
    show_view(tab, "Measured power")
    assert [curve.label for curve in pane.days.plot.chart.curves][::6] == ["Mon 2", "Sun 8"]
    assert [row[:2] for row in cells(shifts.view)] == [["Full work", "4171"], ["Part load", "4589"]]
    wait_until_idle(tab.work)
    assert cells(pane.comparison.view)[0] == [
        "Power at full work",
        "18.8 kW",
        "18.0 kW",
        "they agree",
    ]  # √3 × 400 × 32 × 0.85
    save_document(session_report(window.workspace.context), Sheet("A4", False), tmp_path / "report.pdf")
    first, *rest = pdf_pages(tmp_path / "report.pdf")
    assert f"That is {0.5889 * (32 * 4171 + 17 * 4589) / 1000:.0f} MWh of electricity" in first
    assert "from a measured baseline of 18.8 kW" in rest[0] and "logged power, day by day" in " ".join(rest)


def test_a_catalogues_curve_is_pasted_as_printed_and_stays_in_its_units(window, user):
    pumps = show_view(invented_plant(window), "Pumps")
    user.will("60 Hz")
    paste_cells(pumps.curves, "mbar\t1000\t150\nm³/h 50 Hz\t4000\t3600\nm³/h 60 Hz\t4800\t4300")
    assert [row[1:3] for row in cells(pumps.curves.view)] == [["1000", "4800"], ["150", "4300"]]
    assert [pumps.curves.model.heading(at).split("\n")[-1] for at in (1, 2)] == ["mbar abs", "actual m³/h"]


@pytest.mark.parametrize(
    ("answer", "change"), [("Keep a pump to spare", "More or fewer pumps"), ("Give it up", "Run a standby pump")]
)
def test_a_plan_asks_before_it_gives_up_a_standby_pump(window, user, answer, change):
    window.files.open(DATA / "plants" / "pumps_too_small.venturi")
    tab = window.show_tab("survey")
    edit_cell(show_view(tab, "Pumps").pumps, 0, "standby", "1")
    measures = show_view(tab, "Measures")
    user.will(answer)
    click(measures.propose_button)
    assert cells(measures.measures.view)[2][1] == change


def test_a_unit_is_typed_to_its_end_in_a_pump_s_curve(window):
    curves = show_view(window.show_tab("survey"), "Pumps").curves
    paste_cells(curves, "Claw\t5\t900\t40\nClaw\t25\t900\t40")
    click_cell(curves.view, 1, 3)
    QTest.keyClick(curves.view, "8")
    for key in " kW electrical":
        QTest.keyClick(curves.view.indexWidget(curves.view.currentIndex()) or curves.view, key)
    QTest.keyClick(curves.view.indexWidget(curves.view.currentIndex()), Qt.Key.Key_Tab)
    assert curves.model.rows[1]["power"] == "8 kW electrical"
    assert curves.model.heading(3).split() == ["Power", "kW", "electrical"]
