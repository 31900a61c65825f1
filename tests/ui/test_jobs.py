"""Ordinary jobs from start to finish. A step is one click, or one field or pasted table filled."""

import re
from datetime import datetime, timedelta

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QTabBar,
    QTabWidget,
    QWidget,
)

from tests.counting import Steps
from tests.driving import (
    CONTROL,
    Key,
    cells,
    click,
    click_cell,
    click_text,
    edit_cell,
    fill_in,
    invented_plant,
    keep_examples,
    logged,
    menu,
    paste_cells,
    pick,
    press,
    show_view,
    type_text,
    wait_until_idle,
)
from tests.support import form_for, pdf_pages
from venturi_gui.model.records.session import LogEntry, Session
from venturi_gui.ui.manual_places import PLACES
from venturi_gui.ui.tabs import TITLES
from venturi_gui.ui.widgets.field_rows import TextRow
from venturi_gui.ui.widgets.form_panel import FormPanel

pytestmark = pytest.mark.slow


@pytest.fixture
def steps(window, user):
    return Steps(window, user)


def test_a_new_meter_three_readings_and_its_wall_chart(window, user, steps, tmp_path):
    def describe(editor):
        steps.type(
            editor.panel, name="Line 7", pipe_diameter="52.5 mm", throat_diameter="30 mm", discharge_coefficient="0.975"
        )
        steps.do(click, editor.save_button)

    page = window.page()
    user.will(describe)
    steps.pick(page.panel, "meter", "Add a meter…")
    steps.type(page.panel, barometer="985 mbar", temperature="21 °C", inlet_pressure="400 mbar vac")
    for machine, differential in (("Press", "35 mbar"), ("Packer", "12"), ("Lifter", "7")):
        steps.type(page.panel, differential=differential)
        steps.log(machine)
    assert [(row["meter"], row["differential"]) for row in logged(window)][2] == ("Line 7", "7")
    charts = steps.do(window.show_tab, "charts")
    text = steps.printed(tmp_path / "chart.pdf", click, charts.print_button)
    assert all(words in text for words in ("meter Line 7", "Differential (mbar)", "400 mbar vac", "C 0.975"))
    assert steps.count <= 25


def test_a_two_area_plant_to_a_printed_payback(window, user, steps, tmp_path):
    page = window.page()
    steps.pick(page.panel, "meter", "1-1/2")
    steps.type(page.panel, barometer="29.1", temperature="72", inlet_pressure="18")
    for machine, area, differential in (("Press", "North", "6"), ("Packer", "South", "3")):
        steps.type(page.panel, differential=differential)
        steps.log(machine, area)
    survey = steps.do(window.show_tab, "survey")
    steps.do(click, survey.further_button)
    steps.type(survey.panel, target="21", price="0.12")
    machines = show_view(survey, "Machines").editors()[0]
    for row, count in enumerate(("4", "6")):
        steps.do(edit_cell, machines, row, "count", count)
        steps.do(edit_cell, machines, row, "least_vacuum", "15")
    pipes = steps.do(show_view, survey, "Pipes").pipes
    steps.do(paste_cells, pipes, "Pipe\tSize\tLength (ft)\nNorth\t6\t150\nSouth\t6\t220")
    pumps = steps.do(show_view, survey, "Pumps")
    steps.do(paste_cells, pumps.pumps, "Vane pump\t3")
    steps.do(paste_cells, pumps.curves, "Vane pump\t10\t520\t24\nVane pump\t20\t500\t28\nVane pump\t26\t430\t30")
    steps.do(edit_cell, pumps.pumps, 0, "power_is", "At the shaft")
    measures = steps.do(show_view, survey, "Measures")
    wait_until_idle(survey.work)
    steps.do(click, measures.propose_button)
    steps.do(edit_cell, measures.measures, 0, "cost", "2000")
    text = steps.printed(tmp_path / "report.pdf", menu, window, "File", "Print the session report")
    assert "Simple payback" in text
    assert re.search(r"\d years", text)
    assert steps.count <= 40


def test_a_steam_plate_to_its_data_sheet(window, steps, tmp_path):
    page = window.page()
    steps.pick(page.panel, "meter", "Orifice plate")
    steps.pick(page.panel, "taps", "Flange")
    steps.pick(page.panel, "fluid", "Steam")
    steps.type(
        page.panel, pipe_diameter="200 mm", inlet_pressure="40 bar abs", temperature="450 °C", differential="250 mbar"
    )
    size = steps.do(show_view, page, "Size")
    # A separate calculation with CoolProp gives this flow for a 120 mm stainless plate.
    steps.type(size.panel, maximum_flow="21.158 t/h", minimum_flow="5", tag="FE-101")
    assert page.panel.rows["throat_material"].editor.isVisible()
    text = steps.printed(tmp_path / "sheet.pdf", click, size.sheet_button)
    assert all(words in text for words in ("Tag number FE-101", "at 20 °C 120.0 mm", "0 to 250 mbar", "Minimum 5.00"))
    assert steps.count <= 12
    click(size.use_button)
    assert float(page.panel.rows["throat_diameter"].edit.text()) == pytest.approx(120, abs=0.05)
    assert "120.0 mm" in size.answer.text()


def test_ones_own_cavitating_venturi(window, steps):
    page = steps.do(window.show_tab, "cavitation")
    steps.pick(page.panel, "meter", "My own")
    steps.type(page.panel, throat_diameter="6 mm", inlet_diameter="10 mm", inlet_pressure="20 bar abs")
    steps.type(page.panel, outlet_pressure="2 bar abs", temperature="20 °C")
    assert page.reading.outcome.results()["mass_flow"] * 3600 == pytest.approx(6548, rel=0.005)  # by hand, at Cd 0.95
    assert steps.count <= 7


def test_whether_ones_own_venturi_cavitates(window, steps, tmp_path):
    page = steps.do(window.show_tab, "cavitation")
    steps.pick(page.panel, "meter", "My own")
    steps.type(page.panel, throat_diameter="4 mm", inlet_pressure="1000 kPa abs", outlet_pressure="780 kPa abs")
    steps.type(page.panel, temperature="20 °C")
    assert page.results.banner.text() == "May be cavitating"
    assert "0.780 of the inlet pressure. It stays choked up to a back pressure of 670 kPa abs" in page.answer.text()
    assert steps.count <= 6
    steps.type(page.panel, recovery="85")
    assert page.results.banner.text() == "Cavitating"
    text = steps.printed(tmp_path / "page.pdf", menu, window, "File", "Print this tab")
    assert "Stays choked up to 85 %" in text
    assert "Liquid Water" in text


def test_a_cavitating_throat_from_a_flow_to_its_data_sheet(window, steps, tmp_path):
    page = steps.do(window.show_tab, "cavitation")
    steps.pick(page.panel, "meter", "My own")
    steps.type(page.panel, inlet_pressure="30 bar abs", outlet_pressure="18 bar abs", temperature="20 °C")
    view = steps.do(show_view, page, "Size")
    steps.type(view.panel, maximum_flow="0.5 kg/s")
    text = steps.printed(tmp_path / "sheet.pdf", click, view.sheet_button)
    assert "Throat diameter 2.942 mm" in text  # 0.5 kg/s = 0.95 A √(2 × 999.5 kg/m³ × 29.98 bar)
    assert "Highest choked back pressure 20.10 bar abs" in text  # 0.67 of 30 bar
    assert "Inlet diameter" not in text


@pytest.mark.parametrize(
    ("word", "tab", "field"),
    [("orifice", "venturi", "Pipe diameter"), ("weir", "halmi", "Head"), ("steam", "venturi", "Inlet pressure")],
)
def test_a_word_leads_to_its_view_ready_to_type(window, user, word, tab, field):
    def find(dialog):
        type_text(dialog.words, word)
        assert any(dialog.list.item(at).text().startswith("Manual:") for at in range(dialog.list.count()))
        press(Key.Key_Return, widget=dialog.words)

    window.show_tab("furnace")
    user.will(find)
    press(Key.Key_F, CONTROL, window)
    assert (window.tab_name, window.focusWidget().accessibleName()) == (tab, field)
    shown = " ".join(box.currentText() for box in window.page().findChildren(QComboBox) if box.isVisible())
    assert word in shown.lower()


def test_leak_leads_to_the_leak_up_test(window, user):
    def find(dialog):
        type_text(dialog.words, "leak")
        click(dialog.go_button)

    user.will(find, "Close")
    menu(window, "Help", "Find")
    assert user.heard[-1].startswith("Leak-up")


def test_the_manual_opens_at_the_view_in_front(window):
    for (tab, title), place in PLACES.items():
        show_view(window.show_tab(tab), title)
        window.show_manual()
        assert window.manual.browser.textCursor().block().text() == place.heading


def log_machines(window, *names):
    keep_examples(window)
    for name in names:
        type_text(window.log.fields["machine"], name)
        click(window.log.log_button)


def test_the_log_folds_an_import_filters_by_machine_and_changes_meters(window, user, tmp_path):
    log_machines(window, "Press")
    path = tmp_path / "run.csv"
    path.write_text("Machine,Vacuum (inHg),Differential (inH2O),Temp (F)\n" + "Folder,12.2,14,74\n" * 6)
    user.will(path, "Import")
    click(window.log.import_button)
    assert [row[0][:26] for row in cells(window.log.view)][1:] == ["▸ 6 readings from run.csv "]
    click_cell(window.log.view, 1, 0)
    assert len(cells(window.log.view)) == 8

    def change(editor):
        pick(editor.panel.rows["meter"].box, "1")
        click(editor.save_button)

    user.will(change)
    click(window.log.edit_button)
    assert [row["meter"] for row in logged(window)] == ["1-1/4", *["1"] * 6]
    pick(window.log.filter, "Press")
    click_cell(window.log.view, 0, 0)
    click(window.log.delete_button)
    pick(window.log.filter, "All machines")
    assert [row["machine"] for row in logged(window)] == ["Folder"] * 6


def test_the_currency_is_the_sites(window):
    fill_in(window.show_tab("survey").panel, currency="EUR")
    furnace = window.show_tab("furnace")
    fill_in(furnace.panel, fuel_price="9")
    assert furnace.results.grid.units["cost"].text() == "EUR"


def test_si_examples_are_round(window):
    window.workspace.start(Session())
    window.switch_system()
    for tab in ("venturi", "cavitation", "furnace", "halmi", "altitude"):
        panel = window.show_tab(tab).panel
        texts = [row.edit.text() for row in panel.rows.values() if isinstance(row, TextRow) and row.is_example]
        assert max(len(text.replace(".", "").replace(" ", "").strip("0")) for text in texts) <= 2, texts


def places_of_controls(window):
    """Of whatever is typed in or clicked to change the view."""
    for _ in range(3):
        QApplication.processEvents()
    page = window.page()
    panels = [each for each in page.findChildren(FormPanel) if each.isVisible()]
    controls = [part for panel in panels for row in panel.rows.values() for part in (row.editor, row.beside) if part]
    controls += page.findChildren(QTabBar)
    return {each: each.mapTo(window, QPoint()) for each in controls if each.isVisible()}


@pytest.mark.parametrize("tab", TITLES)
def test_no_input_or_tab_moves_when_a_message_appears(window, tab):
    invented_plant(window)
    page = window.show_tab(tab)
    panels = [each for each in page.findChildren(FormPanel) if each.isVisible()]
    rows = [row for panel in panels for row in panel.rows.values() if isinstance(row, TextRow) and row.edit.isVisible()]
    refused = 0
    for row in (row for row in rows if row.edit.text()):
        row.edit.setFocus()
        before = places_of_controls(window)
        type_text(row.edit, "x")
        refused += bool(row.problem)
        after = places_of_controls(window)
        moved = [each.accessibleName() for each in before.keys() & after.keys() if before[each] != after[each]]
        assert moved == [], row.spec.name
        menu(window, "Edit", "Undo")
    assert refused


def is_part_of_a_control(widget):
    parent = widget.parentWidget()
    while parent and not isinstance(parent, QComboBox | QAbstractItemView | QTabBar):
        parent = parent.parentWidget()
    return parent is not None or isinstance(widget, QHeaderView)


def unnamed_controls(parent):
    kinds = QLineEdit | QComboBox | QAbstractButton | QAbstractItemView
    controls = [each for each in parent.findChildren(QWidget) if isinstance(each, kinds) and each.isVisible()]
    named = [each for each in controls if each.accessibleName() or (isinstance(each, QAbstractButton) and each.text())]
    return [each for each in controls if each not in named and not is_part_of_a_control(each)]


@pytest.mark.parametrize("tab", TITLES)
def test_every_control_has_an_accessible_name(window, tab):
    page = window.show_tab(tab)
    assert unnamed_controls(window) == []
    for views in page.findChildren(QTabWidget):
        for index in range(views.count()):
            views.setCurrentIndex(index)
            assert unnamed_controls(window) == []


def test_six_zones_and_a_retest_reach_a_printed_total(window, steps, tmp_path):
    page = steps.do(window.show_tab, "furnace")
    steps.type(page.panel, gas_pressure="2 psig", temperature="70 °F", heating_value="1020", fuel_price="8")
    steps.type(page.panel, pipe_diameter="3.068 in")
    rates = []
    for number, bore in enumerate((1.0, 1.1, 1.2, 1.3, 1.4, 1.5), start=1):
        steps.type(page.panel, orifice_diameter=f"{bore} in", differential="4 inH2O")
        if number == 1:
            steps.do(keep_examples, window)
        rates.append(page.reading.outcome.results()["firing_rate"] / 293_071.07)  # in MMBtu/h
        steps.log(f"Zone {number}", "Kiln" if number == 1 else None)
    view = steps.do(show_view, page, "Zones")
    steps.type(view.panel, yearly_hours="6000")
    text = steps.printed(tmp_path / "zones.pdf", click, view.print_button)
    assert steps.count <= 40
    assert f"Kiln fires {sum(rates):.1f} " in text
    energy, cost, carbon = (leading_number(cell) for cell in view._tables[1].rows[-1][1:])
    assert (energy, cost, carbon) == pytest.approx([6000 * sum(rates) * each for each in (1, 8, 0.05306)], rel=0.003)

    type_text(window.log.fields["machine"], "Zone 2")
    assert page.panel.rows["orifice_diameter"].edit.text() == "1.1"
    steps.pick(page.panel, "test", "After a change")
    steps.type(page.panel, differential="2.25 inH2O")
    steps.log("Zone 2")
    zone = cells(view.table.view)[1]
    assert (zone[0], zone[-1]) == ("Zone 2", "1.1 in")
    assert leading_number(zone[3]) == pytest.approx(rates[1] / 4, rel=0.02)  # √(2.25/4) is three quarters
    report = steps.printed(tmp_path / "report.pdf", menu, window, "File", "Print the session report")
    assert f"Zone 6 {rates[5]:.2f} " in report
    assert "The heating value is 1020 Btu/scf." in report
    worth = report.split(f"The change saves {zone[3]} MMBtu/h, which is worth ")[1]
    assert leading_number(worth) == pytest.approx(rates[1] / 4 * 6000 * 8, rel=0.02)


def leading_number(text):
    return float("".join(re.match(r"[\d.\s]+", text)[0].split()))


def test_a_bore_that_was_typed_for_a_retest_is_not_put_back(window):
    page = window.show_tab("furnace")
    keep_examples(window)
    for name, bore in (("Zone 1", "1"), ("Zone 2", "1.2")):
        fill_in(page.panel, orifice_diameter=bore)
        type_text(window.log.fields["machine"], name)
        click(window.log.log_button)
    type_text(window.log.fields["machine"], "Zone 12")  # on the way it reads "Zone 1"
    assert page.panel.rows["orifice_diameter"].edit.text() == "1.2"
    fill_in(page.panel, orifice_diameter="0.9")
    type_text(window.log.fields["machine"], "Zone 1")
    assert page.panel.rows["orifice_diameter"].edit.text() == "0.9"


def test_a_machines_name_stays_with_its_own_calculator(window):
    type_text(window.log.fields["machine"], "Press 4")
    window.show_tab("furnace")
    assert window.log.fields["machine"].text() == ""
    window.show_tab("venturi")
    assert window.log.fields["machine"].text() == "Press 4"


def test_a_flumes_wall_sheet(window, steps, tmp_path):
    page = steps.do(window.show_tab, "halmi")
    steps.do(pick, page.device_box, "Parshall flume")
    page = window.page()
    steps.type(page.panel, throat_width="1 ft", head="0.5 ft", tailwater="0.49 ft")
    view = steps.do(show_view, page, "Wall sheet")
    steps.type(view.panel, step="0.01 ft")
    text = steps.printed(tmp_path / "wall.pdf", click, view.print_button)
    assert len(pdf_pages(tmp_path / "wall.pdf")) == 1
    assert "Device Parshall flume" in text
    assert "Tailwater" not in text
    (row,) = (row for row in cells(view.table.view) if row[0] == "1.2")
    assert leading_number(row[6]) == round(4 * 1.25**1.522, 2)  # Parshall's rating, in ft³/s
    assert " ".join(" ".join(row).split()) in text
    steps.type(view.panel, step="0.001 ft")
    assert view.remark.text().startswith("No result. Step: it must take from 1 to 1000 steps")


def test_a_flumes_totals_by_day(window, user, steps, tmp_path):
    """A 1 ft Parshall flume passes 4 ft³/s at a head of 1 ft, which is 2 585 000 gallons a day."""
    times = [datetime(2026, 3, 1) + timedelta(hours=hour) for hour in range(73) if not 30 < hour < 36]
    flume = {"device": "parshall", "throat_width": "1 ft", "head": "1 ft"}
    log = [LogEntry("flume", form_for("flume", **flume), time, "Outfall") for time in times]
    window.workspace.edit("log", window.workspace.session.with_log(log))
    pick(window.show_tab("halmi").device_box, "Parshall flume")
    shown = []

    def look(dialog):
        show_view(dialog, "By day")
        shown.extend(cells(dialog.days.view))
        shown.append(steps.printed(tmp_path / "days.pdf", click_text, dialog, "Print or save…"))

    user.will(look)
    click(window.log.time_button)
    *days, text = shown
    assert [day[0] for day in days] == ["2026-03-01", "2026-03-02", "2026-03-03"]
    assert [leading_number(day[1]) for day in days] == pytest.approx([2.585e6, 0.75 * 2.585e6, 2.585e6], rel=0.003)
    assert [" ".join(day[-1].split()) for day in days] == ["none", "6 h", "none"]
    assert " ".join(" ".join(days[1]).split()) in text


def test_a_field_chart_says_how_to_correct_it(window, steps, tmp_path):
    """Actual flow goes as √(T/p): 0.5 inHg less on 9.92 inHg abs is 2.6 %, and 20 °F on 560 °R is 1.77 %."""
    steps.type(window.page().panel, temperature="100 °F")
    steps.log("Press 4")
    page = steps.do(window.show_tab, "charts")
    text = steps.printed(tmp_path / "chart.pdf", click, page.print_button)
    assert "Temperature 100 °F" in text
    assert "Press 4" in text
    assert re.search(r"For each 0.5 inHg less barometer .* 20 inHg vac: add 2\.[3-6] %", text)  # less the expansion
    assert "For each 20 °F warmer add 1.9 %" in text  # the throat's growth adds 0.08 %
    assert re.search(r"± at 95 % up to [\d.]+ % at 26 inH2O", text)
    assert "Holds with no warning" in text


def test_how_much_richer_at_an_altitude(window, steps, tmp_path):
    """The mixture goes as 1/√ρ, and the standard atmosphere has 0.8617 of sea level's density at 5000 ft."""
    page = steps.do(window.show_tab, "altitude")
    design_point = page.results.headline.text()
    steps.type(page.height_panel, height="5000")
    richer = re.fullmatch(r"At 5000 ft, with no compensation, the mixture is ([\d.]+) % richer\.", page.answer.text())
    assert float(richer[1]) == pytest.approx(100 * (0.8617**-0.5 - 1), abs=0.1)
    assert page.results.headline.text() == design_point
    rows = cells(page.views.currentWidget().view.table.view)
    assert [row[1] for row in rows[:3]] == [f"{richer[1]} % richer", "none", "none"]
    text = steps.printed(tmp_path / "page.pdf", menu, window, "File", "Print this tab")
    assert text.startswith(f"Altitude {richer[0]}")
    assert f"No compensation {richer[1]} % richer" in text


def test_choose_a_meter_opens_without_a_fault(window):
    view = show_view(window.page(), "Choose a meter")
    row = view.panel.rows["maximum_flow"]
    assert view.remark.text().startswith(f"No result. {row.label.text()}: enter it.")
    assert not row.problem


def test_ones_own_venturi_asks_for_a_field_that_is_there_and_shows_what_follows(window):
    """The regimes meet where C √(1 − ratio) = Cd √(1 − P_sat/P_in)."""
    page = window.show_tab("cavitation")
    pick(page.panel.rows["meter"].box, "My own")
    assert page.panel.rows["throat_diameter"].problem.startswith("enter it")
    fill_in(page.panel, throat_diameter="4 mm", inlet_pressure="10 bar abs", outlet_pressure="7 bar abs")

    def follows(name, **typed):
        fill_in(page.panel, **dict.fromkeys(("recovery", "throat_coefficient", "discharge_coefficient"), "") | typed)
        return page.panel.rows[name].edit.placeholderText()

    assert follows("discharge_coefficient", recovery="84", throat_coefficient="0.92") == "about 2.30"
    assert follows("recovery", discharge_coefficient="2.3", throat_coefficient="0.92") == "about 84"
    assert follows("throat_coefficient", discharge_coefficient="2.3", recovery="84") == "about 0.92"
    assert follows("recovery") == "not known"


def test_a_throat_that_would_not_be_choked_is_said_not_to_be(window):
    page = window.show_tab("cavitation")
    pick(page.panel.rows["meter"].box, "My own")
    fill_in(page.panel, inlet_pressure="30 bar abs", outlet_pressure="18 bar abs")
    view = show_view(page, "Size")
    fill_in(view.panel, maximum_flow="0.5 kg/s")
    assert "not choked" not in view.answer.text()
    fill_in(page.panel, outlet_pressure="28 bar abs")
    assert "it is not choked" in view.answer.text()


def test_a_wall_sheet_is_in_the_gauges_unit_and_its_rows_begin_at_round_heads(window, steps, tmp_path):
    pick(window.show_tab("halmi").device_box, "Parshall flume")
    page = window.page()
    steps.type(page.panel, throat_width="9 in", head="0.8 ft")
    view = show_view(page, "Wall sheet")
    steps.type(view.panel, step="0.01", place="Outfall 001")
    assert [row[0] for row in cells(view.table.view)[:3]] == ["0", "0.1", "0.2"]
    steps.type(view.panel, step="1/8 in")
    rows = cells(view.table.view)
    assert [row[0] for row in rows[:3]] == ["0", "1", "2"]
    assert leading_number(rows[7][4]) == round(3.07 * (7.375 / 12) ** 1.53, 2)  # Parshall's 9 in rating
    text = steps.printed(tmp_path / "wall.pdf", click, view.print_button)
    assert "Rating table: Outfall 001" in text
    assert "while the tailwater is under 60 % of the head" in text


def test_a_halmi_nozzles_wall_sheet_gives_its_highest_tailwater(window):
    """Half as wide as its approach, its total energy is 6 sin 10° heads, and two thirds of that is critical."""
    assert "under 69 % of the head" in show_view(window.show_tab("halmi"), "Wall sheet").table.note.text()


def test_a_chart_that_was_set_up_first_follows_the_sessions_temperature(window, steps):
    charts = window.show_tab("charts")
    steps.type(charts.panel, inlet_pressures="15; 20")
    steps.type(window.show_tab("venturi").panel, temperature="104 °F")
    window.show_tab("charts")
    assert charts.flow.cases[0][1].values["temperature"] == pytest.approx(313.15)
    assert charts.panel.rows["temperature"].edit.text() == "104"
    steps.type(charts.panel, temperature="50")
    assert charts.flow.cases[0][1].values["temperature"] == pytest.approx(283.15)


def test_every_view_of_altitude_has_room_for_its_tab(window):
    window.resize(1350, 720)
    page = window.show_tab("altitude")
    QApplication.processEvents()
    assert page.views.tabBar().sizeHint().width() <= page.views.width()
    plots = show_view(page, "Plots")
    pick(plots.which_plot, "Capacity")
    assert plots.chart.plot.chart.title.startswith("Air-flow capacity")
