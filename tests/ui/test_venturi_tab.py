import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from tests.driving import (
    CONTROL,
    Key,
    cells,
    click,
    fill_in,
    logged,
    pick,
    press,
    save_and_reopen,
    show_view,
    type_text,
    wait_until_idle,
)


def test_measure_log_save_and_reopen(window, open_window, user, tmp_path):
    tab = window.page()
    pick(tab.panel.rows["meter"].box, "1/2")
    fill_in(tab.panel, inlet_pressure="8", differential="26", temperature="73")
    assert tab.results.headline.text().startswith("4.6")
    pick(tab.panel.rows["meter"].box, "1-1/4")
    type_text(window.log.fields["machine"], "Packer A")
    fill_in(tab.panel, inlet_pressure="12.2", differential="14", temperature="74")
    assert tab.results.headline.text().startswith("67.8 ± ")
    assert tab.results.headline.text().endswith(" ACFM")
    assert tab.panel.rows["inlet_pressure"].message.text() == "= 17.72 inHg abs"
    press(Key.Key_Return)
    assert QApplication.focusWidget() is tab.panel.rows["inlet_pressure"].edit
    assert window.isWindowModified()

    again = save_and_reopen(window, open_window, user, tmp_path / "plant.venturi")
    assert not window.isWindowModified()
    assert again.windowTitle() == "plant[*] — Venturi"
    (row,) = logged(again)
    assert (row["machine"], row["meter"], row["actual_flow"][:6]) == ("Packer A", "1-1/4", "67.8 ±")
    assert again.page().panel.rows["differential"].edit.text() == "14"


def test_typed_units_commas_and_fractions(window):
    panel = window.page().panel
    fill_in(panel, inlet_pressure="309,88 mmHg vac", differential="13 8/8")
    assert window.page().results.headline.text().startswith("67.8 ±")
    assert (panel.rows["inlet_pressure"].edit.text(), panel.rows["inlet_pressure"].units.currentText()) == (
        "309,88",
        "mmHg vac",
    )


def test_switching_units_changes_the_display_and_never_the_value(window):
    tab, before = window.page(), window.workspace.session
    row = tab.panel.rows["inlet_pressure"]
    for _ in range(3):
        pick(window.system, "SI units")
        assert (row.edit.text(), tab.panel.rows["temperature"].edit.text()) == ("41.314", "23.333")
        assert tab.results.headline.text() == "115.3 ± 7.7 actual m³/h"
        pick(row.units, "kPa abs")
        assert row.edit.text() == "60.011"
        pick(window.system, "US units")
        assert (row.edit.text(), row.units.currentText()) == ("12.2", "inHg vac")
    assert window.workspace.session is before


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("differential", "", "Enter a value"),
        ("differential", "<b>x", '"<b>x" is not a number'),
        ("temperature", "nan", "not a number"),
        ("inlet_pressure", "30", "below 29.921 inHg vac"),
        ("differential", "250", "240.9 inH2O"),
        ("temperature", "-460", "-459.67 °F"),
    ],
)
def test_bad_input_marks_the_field_blanks_everything_and_is_not_logged(window, name, text, words):
    tab = window.page()
    fill_in(tab.panel, **{name: text})
    assert words in tab.panel.rows[name].message.text()
    assert {tab.results.headline.text(), *(label.text() for label in tab.results.grid.values.values())} == {"—"}
    assert show_view(tab, "Curve").chart.plot.chart is None
    press(Key.Key_Return)
    assert not logged(window)
    assert "Not logged" in window.status.text()
    assert tab.panel.rows[name].edit.text() == text


def test_notices_plot_drawing_and_working_follow_the_reading(window):
    tab = window.page()
    pick(tab.panel.rows["meter"].box, "1/2")
    fill_in(tab.panel, differential="2")
    assert "Calibrate the meter at this flow" in tab.results.notices.text()
    point = show_view(tab, "Curve").chart.plot.chart.points[0]
    assert (point.x[0], point.y[0]) == pytest.approx((2, 1.5), abs=0.05)
    assert tab.drawing.straight_length(5) == "5 D = 3.11 in"
    assert "ṁ = C′ Y a √(2 ρ₁ Δp)\n= 0.9167 × " in show_view(tab, "Show working").text.toPlainText()


def test_in_reverse(window):
    tab = window.page()
    view = show_view(tab, "Size")
    fill_in(view.panel, maximum_flow="67.84")
    assert view.answer.text() == "Transmitter's range: 0 to 14 inH2O"
    view = show_view(tab, "Choose a meter")
    fill_in(view.panel, maximum_flow="120")
    assert (cells(view.table), view.use_button.isEnabled()) == ([], False)
    wait_until_idle(view.work)
    assert [row[0] for row in cells(view.table)][:2] == ["✓ 1-1/2", "⚠ 1-1/4"]
    click(view.use_button)
    assert tab.panel.rows["meter"].box.currentText() == "1-1/2"


def test_undo_in_a_field_takes_back_the_logging_and_then_the_typing(window):
    panel = window.page().panel
    fill_in(panel, differential="7.25")
    press(Key.Key_Return, CONTROL)
    press(Key.Key_Z, CONTROL)
    assert (logged(window), panel.rows["differential"].edit.text()) == ([], "7.25")
    press(Key.Key_Z, CONTROL)
    assert panel.rows["differential"].edit.text() == "14"
    assert not window.isWindowModified()
    press(Key.Key_Y, CONTROL)
    press(Key.Key_Y, CONTROL)
    assert logged(window)[0]["differential"] == "7.25"


def test_tab_goes_from_one_reading_to_the_next(window):
    rows = window.page().panel.rows
    for name in ("differential", "temperature", "humidity"):
        press(Key.Key_Tab)
        assert QApplication.focusWidget() is rows[name].edit


def test_the_wheel_changes_nothing(window):
    box, none = window.page().panel.rows["meter"].box, Qt.KeyboardModifier.NoModifier
    box.setFocus()
    turn = (QPoint(), QPoint(0, -120), Qt.MouseButton.NoButton, none, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(box, QWheelEvent(QPointF(5, 5), QPointF(5, 5), *turn))
    assert box.currentText() == "1-1/4"


def test_z_does_not_carry_over_to_another_fluid(window):
    panel = window.page().panel
    pick(panel.rows["fluid"].box, "Carbon dioxide")
    fill_in(panel, compressibility="0.88")
    assert "Unlikely Z" in window.page().results.notices.text()
    pick(panel.rows["fluid"].box, "Air")
    assert window.page().results.headline.text().startswith("67.8 ±")


def test_a_pressure_above_the_barometer_is_not_logged_as_a_negative_vacuum(window):
    panel = window.page().panel
    fill_in(panel, inlet_pressure="30 psig")
    press(Key.Key_Return, CONTROL)
    pick(panel.rows["inlet_pressure"].units, "inHg vac")
    assert logged(window)[0]["inlet_pressure"] == "30 psig"


def test_a_mercury_u_tube_on_a_water_line(window):
    tab = window.page()
    assert not tab.panel.rows["deflection"].edit.isVisible()
    pick(tab.panel.rows["fluid"].box, "Water")
    fill_in(tab.panel, inlet_pressure="40 psig", differential="4.4 inHg", temperature="60")
    assert "Enter a U-tube's height as the deflection" in tab.results.remark.text()
    as_pressure = float(tab.results.grid.values["mass_flow"].text().split()[0])
    fill_in(tab.panel, deflection="4.4")
    assert "Manometer liquid: enter mercury" in tab.results.remark.text()
    fill_in(tab.panel, manometer_liquid="mercury")
    assert (tab.panel.rows["differential"].edit.text(), "U-tube" in tab.results.notices.text()) == ("", False)
    assert 1.035 < as_pressure / float(tab.results.grid.values["mass_flow"].text().split()[0]) < 1.045


def test_the_drawing_is_painted_again_as_soon_as_its_lengths_change(window, monkeypatch):
    drawing, painted = window.page().drawing, []
    fill_in(window.page().panel, differential="13")
    QApplication.processEvents()
    monkeypatch.setattr(drawing, "draw", lambda pencil: painted.append(drawing.straight_length(5)))
    monkeypatch.setattr(drawing, "update", drawing.repaint)
    window.workspace.set_system("SI")
    assert painted == ["5 D = 175 mm"]  # five times 1.38 in


@pytest.mark.parametrize("leave", [Key.Key_Tab, None])
def test_undoing_a_slip_keeps_the_value_that_was_typed_there_before(window, leave):
    panel = window.page().panel
    fill_in(panel, differential="12.5")
    press(leave) if leave else panel.rows["differential"].edit.editingFinished.emit()
    fill_in(panel, differential="-3")
    press(Key.Key_Z, CONTROL)
    assert panel.rows["differential"].edit.text() == "12.5"


def test_one_reading_is_not_told_to_fit_both_a_larger_and_a_smaller_meter(window):
    tab = window.page()
    pick(tab.panel.rows["meter"].box, "1")
    fill_in(tab.panel, inlet_pressure="45 mbar abs", differential="3.5 kPa")
    said = tab.results.notices.text()
    assert ("Calibrate the meter" in said, "larger meter" in said, "smaller meter" in said) == (True, True, False)


def test_a_further_result_and_its_range_stay_on_one_line(window):
    tab = window.page()
    pick(tab.panel.rows["meter"].box, "1")
    fill_in(tab.panel, inlet_pressure="16.5", differential="9.3", temperature="81", elevation="3400")
    QApplication.processEvents()
    shown = tab.results.grid.values["mass_flow"]
    assert shown.text() == "1.009 ± 0.083"
    assert shown.fontMetrics().horizontalAdvance(shown.text()) <= shown.width()
