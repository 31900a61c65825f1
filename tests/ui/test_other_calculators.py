import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.driving import (
    cells,
    click,
    fill_in,
    keep_examples,
    logged,
    menu,
    paste_cells,
    pick,
    save_and_reopen,
    show_view,
)
from tests.support import pdf_pages, shown_range


@pytest.fixture
def finish(window, open_window, user, tmp_path):
    """Log the reading, print the page and the report, save, and return the reopened tab's log and page."""

    def finished(name, printed, in_the_view=""):
        window.page().focus_first()
        keep_examples(window)
        click(window.log.log_button)
        user.will("Save as…", tmp_path / "page.pdf", "Save as…", tmp_path / "report.pdf")
        menu(window, "File", "Print this tab")
        menu(window, "File", "Print the session report")
        for document in ("page.pdf", "report.pdf"):
            text = " ".join(pdf_pages(tmp_path / document))
            assert all(words in text for words in printed), document
        assert in_the_view in " ".join(pdf_pages(tmp_path / "page.pdf"))
        again = save_and_reopen(window, open_window, user, tmp_path / "work.venturi")
        page = again.show_tab(name)
        assert page.results.headline.text() == window.page().results.headline.text()
        return logged(again)[-1]

    return finished


def name_it(editor):
    fill_in(editor.panel, name="Calibrated")
    click(editor.save_button)


def test_cavitation(window, finish):
    pick(window.system, "SI units")
    tab = window.show_tab("cavitation")
    fill_in(tab.panel, inlet_pressure="249", temperature="20", outlet_pressure="172")
    assert (tab.results.banner.text(), tab.results.headline.text()) == ("Transition", "—")
    assert tab.results.grid.values["cavitating_estimate"].text() == "41.5"
    assert "166.8 kPa abs" in tab.results.notices.text()
    fill_in(tab.panel, outlet_pressure="100")
    assert (tab.results.banner.text(), tab.results.headline.text()[:6]) == ("Cavitating", "41.5 ±")
    view = show_view(tab, "Size")
    fill_in(view.panel, maximum_flow="83.03")
    assert float(view.answer.text().split()[2]) == pytest.approx(4 * 249, rel=1e-3)
    show_view(tab, "Choked flow")
    assert finish("cavitation", ["41.5 ±"], "Choked flow against inlet pressure")["regime"] == "cavitating"
    assert show_view(tab, "Regimes").chart.plot.chart.points[0].y == pytest.approx([41.5], abs=0.05)


def test_calibrating_a_cavitating_venturi(window, user):
    pick(window.system, "SI units")
    tab = window.show_tab("cavitation")
    fill_in(tab.panel, inlet_pressure="249")
    view = show_view(tab, "Calibrate")
    unit = 3600 * 490e-6 * math.sqrt(249e3 / 998.27)
    flows = {r: unit * min(1.3, 2 * math.sqrt(2 * (1 - r))) for r in (0.2, 0.4, 0.6, 0.85, 0.9, 0.95)}
    paste_cells(view.runs, "\n".join(f"249\t{249 * ratio:.2f}\t20\t{flow:.3f}" for ratio, flow in flows.items()))
    # Beside the reference's 1 %, each transmitter's ±2 kPa gives Θ 0.45 %, and C 7.9 % on drops this small.
    # That is 2 × 0.211 × 7.9 % on the threshold.
    assert view.summary.text().startswith("Θ = 1.300 ± 0.014, C = 2.00 ± 0.16, threshold 0.789 ± 0.033")
    assert abs(float(cells(view.runs.view)[0][-1])) < 0.01
    user.will(name_it)
    click(view.save_button)
    assert (tab.panel.rows["meter"].box.currentText(), tab.panel.rows["cavitating_below"].edit.text()) == (
        "Calibrated",
        "0.756",
    )
    assert tab.results.headline.text().startswith("36.22 ±")
    assert show_view(tab, "Choked flow").chart.plot.chart.points[0].y == pytest.approx([1.3 * unit] * 3, abs=0.001)
    # Within the threshold's ± there is still a flow, and its range reaches that of a threshold at the lower end.
    fill_in(tab.panel, outlet_pressure=f"{249 * 0.785:.3f}")
    assert tab.results.banner.text() == "May be cavitating"
    low, high = shown_range(tab.reading.outcome, "flow")
    assert 3600 * low < 1.3 * unit * math.sqrt((1 - 0.785) / (1 - 0.756)) < 1.3 * unit < 3600 * high


def test_furnace(window, finish):
    tab = window.show_tab("furnace")
    rows = tab.panel.rows
    pick(rows["gas"].box, "Propane")
    assert (rows["specific_gravity"].edit.text(), rows["heating_value"].edit.text()) == ("1.52", "2514")
    pick(rows["gas"].box, "Natural gas")
    fill_in(tab.panel, specific_gravity="0.657", orifice_diameter="3 1/2", pipe_diameter="8", temperature="85")
    fill_in(tab.panel, gas_pressure="85", differential="10", operating_time="10", fuel_price="5")
    assert "Natural gas has 0.65" in rows["specific_gravity"].message.text()
    values = tab.results.grid.values
    for system, energy in (
        ("SI units", "1060"),
        ("US units", "1000"),
    ) * 2:  # MEASUR's 997.8 MMBtu, and 0.4 % for a real gas
        pick(window.system, system)
        assert [values[name].text().partition(" ± ")[0] for name in ("heat_input", "cost")] == [energy, "5010"]
    view = show_view(tab, "Size")
    fill_in(view.panel, maximum_flow="99.78", design_reading="10")
    assert view.answer.text().startswith("Orifice diameter: 3.494 in")
    show_view(tab, "Flow")
    assert finish("furnace", ["1000 ± "], "Gas flow through the 3.5 in orifice")["heat_input"].startswith("1000 ± ")


def test_a_spud_is_sized_and_drawn_by_its_gas_pressure(window):
    tab = window.show_tab("furnace")
    pick(tab.panel.rows["section"].box, "Burner spud")
    assert [tab.panel.rows[name].edit.text() for name in ("differential", "pipe_diameter")] == ["", ""]
    fill_in(tab.panel, gas_pressure="10 psig", elevation="0")
    assert show_view(tab, "Flow").chart.plot.chart.points[0].x == pytest.approx([10])
    view = show_view(tab, "Size")
    fill_in(view.panel, maximum_flow="30 scfh")
    click(view.use_button)
    assert tab.results.headline.text().startswith("30.0 (")


def test_halmi(window, finish):
    tab = window.show_tab("halmi")
    fill_in(tab.panel, head="1 ft", discharge_coefficient="1,05", flow_accuracy="1")
    assert tab.results.headline.text().startswith("3.242 ±")  # 1.05 × 3.0876
    assert ["1", "3.242"] in [row[:2] for row in cells(show_view(tab, "Table").table.view)]
    pick(tab.results.units, "MGD")
    assert tab.results.headline.text().startswith("2.095 ±")
    view = show_view(tab, "Size")
    fill_in(view.panel, maximum_flow="16.764")
    assert view.answer.text() == "Head: 4.000 ft"
    QTest.keyClick(view.panel.rows["maximum_flow"].edit, Qt.Key.Key_Tab)
    assert view.panel.rows["maximum_flow"].edit.text() == "16.764 MGD"
    pick(view.panel.rows["unknown"].box, "The throat's width, for this head")
    fill_in(view.panel, maximum_flow="3.2836 ft³/s", design_reading="12 in")
    assert view.answer.text() == "Throat width: 12.00 in\nHead: 1.000 ft"
    show_view(tab, "Table")
    assert finish("halmi", ["2.095 ±"], "Rating table")["head"] == "1"


def test_fitting_a_halmi_table(window, user):
    tab = window.show_tab("halmi")
    view = show_view(tab, "Calibrate")
    pick(view.panel.rows["shape"].box, "A curve, C = a + b/H")
    pairs = "\n".join(f"{feet}\t{(1.06 - 0.01 / feet) * 3.0876 * feet**1.5:.5f}" for feet in (0.25, 0.5, 1, 2))
    paste_cells(view.runs, f"Head (ft)\tReference (cfs)\n{pairs}")
    user.will(name_it)
    click(view.save_button)
    fill_in(tab.panel, head="12")
    assert tab.panel.rows["discharge_coefficient"].message.text() == "From the nozzle's table: 1.0500"
    fill_in(tab.panel, head="30")
    assert "Outside the calibration" in tab.results.notices.text()


def test_altitude(window, finish):
    tab = window.show_tab("altitude")
    fill_in(tab.panel, altitude="10000", depression="10")
    assert "20.58 inHg abs and 23.36 °F" in tab.results.conditions.text()  # US 1976
    view = show_view(tab, "Jet")
    fill_in(view.panel, maximum_flow="0,07")
    click(view.use_button)
    assert tab.results.grid.values["fuel_air_ratio"].text() == "0.0700"
    box, climb = tab.compensation.rows["method"].box, show_view(tab, "Plots").chart
    for label in [box.itemText(index) for index in range(1, box.count())]:
        pick(box, label)
        assert climb.plot.chart.curves[0].y[20] == pytest.approx(0.07, rel=1e-4), label
        tab.schematic.grab()
    pick(box, "Fuel side, two jets (3a)")
    fill_in(tab.compensation, fuel_gain="1.5")
    assert [region.label for region in climb.plot.chart.regions] == ["no authority", "10000 ft"]
    assert cells(show_view(tab, "Table").table.view)[-1][-2:] == ["—", "no authority"]
    pick(tab.compensation.rows["temperature_method"].box, "Fuel side, Venturi (3c)")
    assert "different part" in tab.compensation.rows["temperature_method"].message.text()
    pick(tab.compensation.rows["temperature_method"].box, "Variable Venturi")
    assert (
        finish("altitude", ["not for airworthiness"], "Variable Venturi for temperature")["fuel_air_ratio"] == "0.0700"
    )


def test_the_height_in_the_altitude_tabs_answer_follows_the_units(window, open_window):
    page = window.show_tab("altitude")
    fill_in(page.height_panel, height="5000")
    window.workspace.set_system("SI")
    assert page.answer.text().startswith("At 1524 m,")
    pick(page.height_panel.rows["height"].units, "ft")
    assert page.answer.text().startswith("At 5000 ft,")
    reopened = open_window()
    assert reopened.workspace.settings_faults == []
    assert reopened.show_tab("altitude").height_panel.rows["height"].units.currentText() == "ft"
