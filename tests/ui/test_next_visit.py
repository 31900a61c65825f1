"""Coming back to a plant: from the last visit's session to what was really saved."""

import shutil
from datetime import datetime, timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.driving import cells, click, edit_cell, fill_in, logged, menu, show_view, type_text, wait_until_idle
from tests.stored_plants import plant_file, stored_plant
from venturi_gui.model.records.log_edits import as_typed


def decembers_sheet(path):
    """The readings of the works' second visit, with their asset numbers under Tag."""
    lines = ["Time,Machine,Area,Tag,Meter,Vacuum (mbar vac),Differential (mbar),Temp (°C),Barometer (mbar)"]
    for entry in stored_plant("works_second_visit").session.log:
        for each in (as_typed(entry, row) for row in range(entry.length)):
            inputs = each.form.inputs
            numbers = [
                inputs[name].split()[0] for name in ("inlet_pressure", "differential", "temperature", "barometer")
            ]
            lines.append(",".join([str(each.time), each.machine, each.area, each.note, inputs["meter"], *numbers]))
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def decembers_power(path):
    """On weekdays, two pumps run from 6 to 14, and one until 22."""
    lines = ["Time,P1 Vane (kW),P2 Claw (kW),P3 Liquid ring (kW)"]
    for time in (datetime(2026, 12, 14) + timedelta(minutes=minutes) for minutes in range(0, 7 * 1440, 10)):
        hour = time.hour if time.weekday() < 5 else 0
        lines.append(f"{time:%Y-%m-%d %H:%M},{14.83 * (6 <= hour < 22)},{6.0 * (6 <= hour < 14)},0")
    path.write_text("\n".join(lines))
    return path


def tick(steps, words):
    (item,) = steps.findItems(words, Qt.MatchFlag.MatchContains)
    QTest.mouseClick(steps.viewport(), Qt.MouseButton.LeftButton, pos=steps.visualItemRect(item).center())


def plain(label):
    return " ".join(label.text().split())


@pytest.mark.slow
def test_the_next_visit_in_fifteen_steps_besides_its_readings(new_window, user, tmp_path):
    window, june, steps = new_window, tmp_path / "june.venturi", []
    shutil.copyfile(plant_file("works_first_visit"), june)
    window.workspace.set_system("SI")

    def carried_out(dialog):
        steps.extend(tick(dialog.steps, words) for words in ("filter's element", "Repair"))
        steps.append(click(dialog.start_button))

    user.will(june, carried_out)
    steps += [menu(window, "File", "Open…"), "choose the file", menu(window, "File", "Start the next visit")]
    tab = window.page()
    assert (window.tab_name, window.files.path, logged(window)) == ("survey", None, [])
    assert tab.banner.finding.text().startswith("Nothing has been measured at this visit yet")
    steps.append(fill_in(tab.panel, temperature="22"))

    user.will(decembers_sheet(tmp_path / "readings.csv"), "Import")
    menu(window, "File", "Import readings")

    steps.append(power := show_view(tab, "Measured power"))
    user.will(decembers_power(tmp_path / "power.csv"), lambda dialog: steps.append(click(dialog.import_button)))
    steps += [click(power.log_button), "choose the file"]
    steps.append(edit_cell(tab.panes.currentWidget().shifts, 1, "running", "50"))
    wait_until_idle(tab.work)
    assert plain(tab.banner.further.figure) == "24 300 EUR"

    steps.append(pane := show_view(tab, "Earlier visits"))
    wait_until_idle(tab.work)
    assert plain(pane.headline).startswith("By the measured power, 24 300 EUR a year (from 22 000 EUR to 26 ")
    assert plain(pane.sentences).startswith("The 2 steps that were carried out promised ")
    assert [row[0] for row in cells(pane.table.view) if "leak" in row[-1]] == [
        "CNC router R1 in Trimming",
        "Case packer CP2 in Packing",
    ]
    assert sum(row[1] == "yes" for row in cells(pane.steps.view)) == 2

    user.will(tmp_path / "december.venturi")
    steps += [menu(window, "File", "Save"), "name the file"]
    assert len(steps) <= 15
    assert june.read_bytes() == plant_file("works_first_visit").read_bytes()


def test_a_copy_of_a_session_is_refused_as_its_earlier_visit(open_window, user, tmp_path):
    window = open_window(shutil.copyfile(plant_file("first_laptop"), tmp_path / "copy.venturi"))
    pane = show_view(window.show_tab("survey"), "Earlier visits")
    user.will(plant_file("first_laptop"), "OK", "Cancel")
    click(pane.add_button)
    assert user.heard[-1].startswith("Every reading of this session is in first_laptop.venturi too")
    click(pane.next_button)
    assert (user.heard[-1], len(logged(window)), pane.files.text()) == ("Start the next visit", 22, "")


def test_a_session_with_no_date_is_asked_for_one(new_window, user):
    def answer(dialog):
        click(dialog.start_button)
        assert dialog.fault.text().startswith("Type the date of this session's visit")
        type_text(dialog.day, "9.6.2026")
        click(dialog.start_button)

    menu(new_window, "File", "Open an example", "Thesis plant")
    user.will(answer)
    menu(new_window, "File", "Start the next visit")
    assert show_view(new_window.page(), "Earlier visits").files.text() == "the visit of 2026-06-09 (2026-06-09)"


def test_a_session_with_no_survey_says_why_it_has_no_next_visit(new_window, user):
    user.will("OK")
    menu(new_window, "File", "Start the next visit")
    assert user.heard[-1].startswith("The next visit starts from this one's survey, which has no result.")
