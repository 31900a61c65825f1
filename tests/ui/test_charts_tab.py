from dataclasses import replace

import numpy as np
import pytest
from msgspec import structs
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.driving import Key, cells, click, fill_in, menu, pick, press
from tests.support import pdf_pages
from venturi_gui.ui.widgets.plot import Plot


@pytest.fixture
def tab(window):
    click(window.log.log_button)
    page = window.show_tab("charts")
    QApplication.processEvents()
    return page


def test_the_default_chart_and_its_table_are_the_thesis(tab):
    pick(tab.panel.rows["meter"].box, "1")
    assert [curve.label for curve in tab.chart.plot.chart.curves] == [f"{v} inHg vac" for v in (8, 12, 16, 20)]
    assert not tab.chart.plot.chart.points  # the logged reading was taken with another meter
    pick(tab.which_table, "12 inHg vac")
    assert cells(tab.table.view)[6][:2] == ["14", "37.9"]
    click(tab.table.copy_button)
    row = QApplication.clipboard().text().splitlines()[7].split("\t")
    assert [float(cell) for cell in row] == pytest.approx([14, 37.9, 0.965, 341, 58914], rel=0.005)


@pytest.mark.parametrize("axes", ["Linear", "Both log"])
def test_the_crosshair_reads_the_value_under_the_pointer(tab, axes):
    pick(tab.panel.rows["meter"].box, "1")
    pick(tab.panel.rows["scales"].box, axes)
    plot = tab.chart.plot
    place = plot.on_screen(np.array([14.0]), np.array([37.9]))[0]
    QTest.mouseMove(plot.viewport(), plot.mapFromScene(QPointF(*place)))
    assert plot.crosshair == pytest.approx(14, abs=0.11)
    plot.point_at(plot.x_axis.position(14.0))
    assert float(tab.readout.text().split()[-9]) == pytest.approx(37.9, abs=0.06)  # the 12 inHg curve


def test_zoom_pan_and_reset_from_the_keyboard(tab):
    plot = tab.chart.plot
    press(Key.Key_Plus, widget=plot)
    press(Key.Key_Right, Qt.KeyboardModifier.ShiftModifier, plot)
    assert plot.box.viewRange()[0] == pytest.approx([5.1, 25.9])
    press(Key.Key_Home, widget=plot)
    assert plot.box.viewRange()[0] == [0, 26]


def test_readings_choking_and_faults(tab):
    assert tab.chart.plot.chart.points[0].y == pytest.approx([67.8], abs=0.05)
    fill_in(tab.panel, inlet_pressures="26; 27,5")
    assert "choked" in tab.chart.notes.text()
    fill_in(tab.panel, inlet_pressures="26; 31")
    assert "below 29.921" in tab.panel.rows["inlet_pressures"].message.text()
    assert (tab.chart.plot.chart, cells(tab.table.view)) == (None, [])


def test_si_defaults_are_round_and_every_quantity_plots(window, tab):
    pick(window.system, "SI units")
    assert tab.panel.rows["inlet_pressures"].edit.text() == "25; 40; 55; 70"
    pick(tab.panel.rows["marks"].box, "Both")
    box = tab.panel.rows["quantity"].box
    for label in [box.itemText(index) for index in range(box.count())]:
        pick(box, label)
        assert (tab.chart.plot.chart.y.label, len(tab.chart.plot.chart.bands)) == (label, 4)


def test_several_meters(tab):
    pick(tab.panel.rows["view"].box, "Several meters")
    tab.meters.setCurrentRow(0)
    press(Key.Key_Space, widget=tab.meters)
    assert [curve.label for curve in tab.chart.plot.chart.curves] == ["Meter 1", "Meter 1-1/4", "Meter 1-1/2"]


def test_preview_saves_copies_and_reports_failure_in_the_dark_theme(window, tab, user, tmp_path):
    def act(preview):
        pick(preview.paper, "Letter")
        pick(preview.way_up, "Portrait")
        click(preview.save_button)
        assert preview.message.text() == f"Saved {tmp_path / 'chart.pdf'}"
        click(preview.save_button)
        assert "does not exist" in preview.message.text()
        click(preview.copy_button)

    menu(window, "View", "Theme", "Dark")
    user.will(act, tmp_path / "chart", tmp_path / "gone" / "chart.png")
    click(tab.print_button)
    picture = QApplication.clipboard().image()
    assert (picture.width(), picture.height(), picture.pixelColor(5, 5).name()) == (1700, 2200, "#ffffff")
    assert "Circles: logged readings" in pdf_pages(tmp_path / "chart.pdf")[0]


def test_chart_book_and_report(window, tab, user, tmp_path):
    user.will("Preview", "Save as…", tmp_path / "book.pdf", "Save as…", tmp_path / "report.pdf")
    click(tab.book_button)
    menu(window, "File", "Print the session report")
    assert sum("Look-up tables" in page for page in pdf_pages(tmp_path / "book.pdf")) == 4
    assert "67.8 ± " in pdf_pages(tmp_path / "report.pdf")[0]


def test_an_axis_title_stays_centred_when_its_length_changes(window):
    tab = window.show_tab("charts")
    plot = next(each for each in tab.findChildren(Plot) if each.isVisible())
    longer = structs.replace(plot.chart.y, label="A far longer name for the flow than before")
    plot.show_chart(replace(plot.chart, y=longer))
    title, axis = plot.y_axis.label.sceneBoundingRect(), plot.box.sceneBoundingRect()
    assert title.center().y() == pytest.approx(axis.center().y(), abs=3)
