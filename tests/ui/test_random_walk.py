"""After any run of edits, the window shows what a new window computes from the saved file, and never a NaN."""

import random
import re
from contextlib import suppress

import pytest
from PySide6.QtWidgets import QAbstractItemView, QApplication, QComboBox, QLabel, QLineEdit, QTabWidget, QTextBrowser

from tests.driving import CONTROL, Key, cells, click, edit_cell, keep_examples, menu, pick, press, show_view, type_text
from tests.ports.cable import wait_until
from tests.support import form_for
from venturi_gui.model.calculators import calculator_named, current_form
from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.devices import Library
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.outcome import solve
from venturi_gui.model.instruments.follow import Follow
from venturi_gui.model.instruments.setup import Wire
from venturi_gui.paper.output import Sheet
from venturi_gui.paper.pagination import paginate
from venturi_gui.storage.sessions import read_session
from venturi_gui.ui.live.instruments import instruments_of
from venturi_gui.ui.session_files import examples
from venturi_gui.ui.tabs import TAB_OF_CALCULATOR, TITLES, choosing
from venturi_gui.ui.widgets.table_editor import TableEditor

pytestmark = pytest.mark.slow

STEPS = 150
ODD = ["", "0", "-1", "1e-300", "1e-9", "1e9", "1e300", "nan", "abc", "1,5", "1 1/4", "<b>x</b>", "5 psig", "20 C"]
NOT_A_NUMBER = re.compile(r"(?<![\w\"])(nan|inf|None(?=[,)])|Traceback)(?![\w\"])")


def visible(parent, kind):
    return [widget for widget in parent.findChildren(kind) if widget.isVisible() and widget.isEnabled()]


def shown(window):
    page = window.page()
    texts = [label.text() for label in visible(page, QLabel)] + [t.toPlainText() for t in visible(page, QTextBrowser)]
    tables = [view for view in visible(window, QAbstractItemView) if hasattr(view, "fit_columns")]
    return texts + [cell or "" for view in tables for row in cells(view) for cell in row]


def figures_and_faults(window):
    """A result's label may stay up while there is no result, so that the rows do not jump."""
    labels = {spec.label for name in TAB_OF_CALCULATOR for spec in calculator_named(name).results}
    return sorted(text for text in shown(window) if re.search(r"\d[\d. ]|⚠", text) and text not in labels)


def type_in_a_table(editor, chance):
    rows, spec = len(editor.model.rows), chance.choice(editor.table.columns)
    at = chance.randrange(rows or 1)
    if not rows or chance.random() < 0.2:
        click(editor.add_button)
    elif options := list(editor.model.options_of(spec, at).values()):
        edit_cell(editor, at, spec.name, chance.choice(options))
    else:
        text = f"{chance.uniform(1, 30):.3g}" if chance.random() < 0.7 else chance.choice(ODD).replace("nan", "x")
        edit_cell(editor, at, spec.name, text)
    if chance.random() < 0.5:  # or the table would soon have nothing but faults
        menu(editor.window(), "Edit", "Undo")


def step(window, chance):
    page, roll = window.page(), chance.random()
    if roll < 0.3 and chance.random() < 0.7 and (editors := visible(page, TableEditor)):
        type_in_a_table(chance.choice(editors), chance)
    elif roll < 0.45:
        edit = chance.choice(visible(page, QLineEdit))
        number = re.fullmatch(r"[\d.]+", edit.text())
        usual = number and chance.random() < 0.6
        type_text(edit, f"{float(number[0]) * chance.uniform(0.7, 1.3):.4g}" if usual else chance.choice(ODD))
        press(Key.Key_Tab, widget=edit)
        if not usual and chance.random() < 0.7:  # or the tab would soon have nothing but faults to show
            is_typed = any("nan" in each.text() for each in visible(page, QLineEdit))
            assert is_typed or not [text for text in shown(window) if NOT_A_NUMBER.search(text)]
            menu(window, "Edit", "Undo")
    elif roll < 0.6:
        boxes = [*visible(page, QComboBox), *visible(window.log, QComboBox)]
        box = chance.choice([box for box in boxes if box.count()])
        box.showPopup()  # some lists are filled only then
        box.hidePopup()
        texts = [box.itemText(at) for at in range(box.count())]
        pick(box, chance.choice([text for text in texts if not text.endswith("…")]))  # those open a dialog
    elif roll < 0.7:
        for tabs in visible(page, QTabWidget):
            tabs.setCurrentIndex(chance.choice([at for at in range(tabs.count()) if tabs.isTabVisible(at)]))
    elif roll < 0.8:
        menu(window, "Edit", chance.choice(["Undo", "Undo", "Redo"]))
    elif roll < 0.84:
        menu(window, "View", "Switch")
    elif roll < 0.92 and page.calculator:
        if chance.random() < 0.7:
            keep_examples(window)
        click(window.log.log_button)
    else:
        press(Key(Key.Key_1 + chance.randrange(len(TITLES))), CONTROL, window)
    QApplication.processEvents()


def is_working(page):
    return hasattr(page, "work") and page.work.is_busy


def copy_view_choices(source, target):
    for kind in (QComboBox, QTabWidget):
        for ours, theirs in zip(source.findChildren(kind), target.findChildren(kind), strict=False):
            if ours.accessibleName() == "Budget for":
                pick(theirs, ours.currentText())
            elif kind is QTabWidget or ours.accessibleName() in ("Table", "Plot"):
                theirs.setCurrentIndex(ours.currentIndex())
    target.refresh()


def with_the_newer_pages(session):
    steam = {"device": "cone", "pipe_diameter": "4 in", "beta": "0.6", "fluid": "steam", "temperature": "saturated"}
    form = form_for("venturi", **steam, inlet_pressure="150 psig", differential="100 inH2O")
    return choosing(session.with_form("venturi", form), "flume")


STARTS = [
    *[lambda session: session] * 3,
    with_the_newer_pages,
    lambda session: choosing(with_the_newer_pages(session), "sonic_nozzle"),
    lambda session: read_session(examples()[1])[0],
]


@pytest.fixture(autouse=True)
def stays_at_one_plant(monkeypatch):
    """The question comes only after some of the walk's elevations, so it cannot be expected in turn."""
    monkeypatch.setattr("venturi_gui.ui.site_dialog.ask_whether_moved", lambda *_: None)


def test_a_random_walk_beside_a_live_recording(window):
    chance, instruments, calculator = random.Random(1), instruments_of(window.workspace), calculator_named("venturi")
    instruments.follow(
        calculator, Follow(calculator.input["differential"], "Simulated", "", Wire("simulated"), "1", "inH2O", "inH2O")
    )
    wait_until(lambda: instruments.station.recent("venturi"))
    instruments.tick()
    click(show_view(window.page(), "Live").record_button)
    for count in range(STEPS // 2):
        step(window, chance)
        instruments.tick()
        if count % 10 == 0:
            show_view(window.show_tab("venturi"), "Live")
    ((recording, _),) = instruments.recordings.values()
    instruments.stop_all_recordings()
    assert window.workspace.session.log[-1].length == len(recording) > 0
    assert "simulated_reading" not in window.workspace.form("venturi").inputs


@pytest.mark.parametrize("seed", [5, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(18) if seed != 5)])
def test_a_random_walk(window, open_window, user, tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "walk.venturi"
    window.workspace.start(STARTS[seed % len(STARTS)](window.workspace.session))
    user.will(path)
    menu(window, "File", "Save As")
    for count in range(STEPS):
        step(window, chance)
        if count % 50 == 30:
            menu(window, "File", "Save")
            assert window.files.open(path)
    menu(window, "File", "Save")
    window.log.filter.show_all()
    window.log.filter.chosen.emit()
    again, (session, _) = open_window(path), read_session(path)
    assert session == window.workspace.session
    for name in TITLES:
        for _ in range(2):  # a view is built, with its own tabs, only once it is chosen
            copy_view_choices(window.show_tab(name), again.show_tab(name))
        for each in (window, again):
            wait_until(lambda each=each: QApplication.processEvents() or not is_working(each.page()))
        assert figures_and_faults(window) == figures_and_faults(again), name
        with suppress(InputError):
            assert paginate(window.page().document(), Sheet("A4", landscape=False).size())
    for name in TAB_OF_CALCULATOR.keys() & session.forms.keys():
        window.workspace.start(choosing(session, name))
        calculator, results = calculator_named(name), window.show_tab(TAB_OF_CALCULATOR[name]).results
        try:
            outcome = solve(calculator, current_form(session, calculator, Library()))
        except InputError:
            assert results.headline.text() == "—"
            continue
        settings = window.workspace.settings
        display = calculator.suited_display(
            Display(settings.system, settings.units.get(name, {})), [session.forms[name]]
        )
        display = outcome.display(display)
        for field, label in results.grid.values.items():
            has_a_range = " ± " in label.text() or (field in results.grid.ranges and results.grid.ranges[field].text())
            assert has_a_range or label.text() == display.number(calculator.result[field], outcome.state.get(field))
