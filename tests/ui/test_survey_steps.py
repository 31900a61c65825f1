"""How the Survey tab leads the work."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QTableView

from tests.driving import (
    Key,
    cells,
    click,
    click_cell,
    edit_cell,
    fill_in,
    invented_plant,
    menu,
    paste_cells,
    press,
    show_view,
    wait_until_idle,
)
from tests.stored_plants import plant_file
from tests.support import reading
from venturi_gui.model.records.session import Session


def type_keys(text):
    for character in text:
        press(Key.Key_Tab if character == "\t" else character)
        QApplication.processEvents()


def steps_shown(tab):
    items = map(tab.steps.item, range(tab.steps.count()))
    return [item.data(Qt.ItemDataRole.AccessibleTextRole) for item in items if not item.isHidden()]


def headings_shown(editor):
    return [editor.table.columns[section].label for section in editor.shown_sections()]


def test_five_logged_machines_get_their_total_and_none_of_the_rest(window):
    window.workspace.start(Session(log=tuple(reading(name) for name in "ABCDE")))
    tab = window.show_tab("survey")
    fill_in(tab.panel, target="12.2")
    wait_until_idle(tab.work)
    assert tab.headline.text().startswith("199 ")  # five times 39.73 SCFM
    assert steps_shown(tab) == ["Machines. Done. Gives the plant's demand"]
    words = " ".join(label.text() for label in tab.findChildren(QLabel) if label.isVisible()).lower()
    assert [word for word in ("power", "energy", "efficiency", "hours", "price", "⚠") if word in words] == []
    assert len(headings_shown(tab.panes.currentWidget().machines)) == 6
    click(tab.further_button)
    assert steps_shown(tab)[1] == "Pipes. Not done. Adds who is starved, and the sizes needed"


def test_a_click_on_a_step_leads_to_it_and_the_worst_finding_stays_in_view(window):
    window.files.open(plant_file("works_first_visit"))
    tab = window.show_tab("survey")
    QTest.mouseClick(
        tab.steps.viewport(), Qt.MouseButton.LeftButton, pos=tab.steps.visualItemRect(tab.steps.item(3)).center()
    )
    wait_until_idle(tab.work)
    leaks = tab.panes.currentWidget().leaks
    assert "Thermoformer in Forming gets" in tab.banner.finding.text()
    assert tab.banner.further.figure.text().split() == ["202", "MWh"]
    edit_cell(leaks, 0, "volume", "much")
    assert steps_shown(tab)[3].startswith("Leaks. Needs mending")
    assert (tab.banner.finding.text(), tab.banner.further.figure.text()) == ("", "")


def test_a_faulty_row_of_the_future_plant_is_not_called_done(window):
    window.files.open(plant_file("works_first_visit"))
    tab = window.show_tab("survey")
    machines = show_view(tab, "Future plant").machines
    click(machines.add_button)
    for name, text in (("area", "Forming"), ("machine", "Thermoformer"), ("more", "many")):
        edit_cell(machines, 0, name, text)
    for view in ("Future plant", "Machines"):
        show_view(tab, view)
        wait_until_idle(tab.work)
        assert steps_shown(tab)[9].startswith("Future plant. Needs mending")
    edit_cell(show_view(tab, "Future plant").machines, 0, "more", "2")
    wait_until_idle(tab.work)
    assert steps_shown(tab)[9].startswith("Future plant. Done")


def test_each_visit_to_a_cell_is_one_step_to_undo(window):
    leaks = show_view(invented_plant(window), "Leaks").leaks
    click(leaks.add_button)
    for text in ("1250", "much"):
        edit_cell(leaks, 0, "volume", text)
    menu(window, "Edit", "Undo")
    assert cells(leaks.view)[0][1] == "1250"


def test_tab_in_a_new_row_goes_along_it(window):
    leaks = show_view(invented_plant(window), "Leaks").leaks
    click(leaks.add_button)
    type_keys("\t1000\t25\t19\t60")
    assert cells(leaks.view)[0][:5] == ["", "1000", "25", "19", "60"]


def test_rare_columns_come_out_when_they_matter(window):
    pumps = show_view(invented_plant(window), "Pumps").pumps
    assert len(headings_shown(pumps)) == 7 and "Seal water" not in headings_shown(pumps)
    edit_cell(pumps, 0, "kind", "Liquid ring")
    assert "Seal water" in headings_shown(pumps)
    paste_cells(pumps, "Claw\t1\t\tElectrical\tYes")  # into the columns that are shown
    assert pumps.model.rows[-1]["variable_speed"] == "yes" and "Minimum speed" in headings_shown(pumps)
    pumps.more_columns.click()
    assert len(headings_shown(pumps)) == len(pumps.table.columns)


def test_a_neighbour_is_chosen_from_a_list_and_a_new_name_carries_through(window):
    window.files.open(plant_file("works_first_visit"))
    tab = window.show_tab("survey")
    pipes = show_view(tab, "Pipes").pipes
    joins = pipes.model.index(3, 7)
    arrow = pipes.view.visualRect(joins).topRight() + QPoint(-5, 8)
    QTest.mouseClick(pipes.view.viewport(), Qt.MouseButton.LeftButton, pos=arrow)
    box = pipes.view.indexWidget(joins)
    offered = [box.itemText(at) for at in range(box.count())]
    assert box.view().isVisible() and "Ring S" in offered and {"Ring E", "Ring W"}.isdisjoint(offered)
    box.hidePopup()
    window.activateWindow()

    before = window.workspace.session
    click_cell(pipes.view, 1, 0)
    pipes.view.setFocus()
    QApplication.processEvents()
    type_keys("Ring South\t")  # on the way it reads "Ring S", which is another's name
    press(Key.Key_Escape)
    assert [row[7] for row in cells(pipes.view)[3:6]] == ["Ring South", "Ring South", "Ring S"]
    assert tab.fault.text() == ""
    menu(window, "Edit", "Undo")
    assert window.workspace.session == before


@pytest.mark.slow
@pytest.mark.parametrize("system", ["US", "SI"])
def test_no_table_is_cut_off_at_1366_by_768(window, system):
    window.resize(1366, 700)
    window.files.open(plant_file("works_expansion"))
    window.workspace.set_system(system)
    tab = window.show_tab("survey")
    for title in (
        "Machines",
        "Pipes",
        "Gauges",
        "Leaks",
        "Pumps",
        "Measured power",
        "Shifts",
        "Future plant",
        "Sizing",
    ):
        pane = show_view(tab, title)
        wait_until_idle(tab.work)
        QApplication.processEvents()
        views = [view for view in pane.findChildren(QTableView) if view.horizontalScrollBar().maximum()]
        assert [view.accessibleName() for view in views] == []
