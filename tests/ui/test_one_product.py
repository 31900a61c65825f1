"""What holds on every tab."""

import pytest
from PySide6.QtCore import QEvent, QLocale, QObject
from PySide6.QtWidgets import QAbstractItemView, QApplication, QComboBox, QLineEdit, QTabWidget

from tests.driving import CONTROL, Key, cells, click, fill_in, logged, menu, press, type_text, wait_until
from venturi_gui.ui.tabs import TITLES
from venturi_gui.ui.widgets.layout import ScrollingColumn

pytestmark = pytest.mark.slow


def every_view(window, name):
    page = window.show_tab(name)
    QApplication.processEvents()
    yield page
    for tabs in page.findChildren(QTabWidget):
        for index in range(tabs.count()):
            tabs.setCurrentIndex(index)
            QApplication.processEvents()
            yield page


def fields(parent):
    found = (widget for kind in (QLineEdit, QComboBox, QAbstractItemView) for widget in parent.findChildren(kind))
    return [w for w in found if w.isVisible() and w.isEnabled() and w.focusPolicy() & w.focusPolicy().TabFocus]


@pytest.mark.parametrize("name", TITLES)
def test_every_field_has_a_name_and_is_reached_by_tab(window, name):
    for page in every_view(window, name):
        assert [field for field in fields(window) if not field.accessibleName()] == []
        page.focus_first()
        visited = []
        while (focus := QApplication.focusWidget()) not in visited:
            assert focus
            visited.append(focus)
            press(Key.Key_Tab)
        assert [field.accessibleName() for field in fields(window) if field not in visited] == []


def clipped(page):
    return [c for c in page.findChildren(ScrollingColumn) if c.isVisible() and c.content.width() > c.viewport().width()]


@pytest.mark.parametrize("size", [(1350, 720), (900, 480)], ids=["1366 × 768", "at 150 %"])
@pytest.mark.parametrize("system", ["US", "SI"])
def test_no_tab_outgrows_the_screen_or_clips_a_column(window, size, system, qtbot):
    window.workspace.set_system(system)
    window.resize(*size)
    for name in TITLES:
        for page in every_view(window, name):
            wait_until(lambda page=page: not clipped(page))  # a layout settles over several events
            wait_until(lambda page=page: page.width() <= window.width())
            assert window.size().toTuple() == size


def test_three_machines_by_keyboard_alone_in_a_german_locale(open_window):
    QLocale.setDefault(QLocale("de_DE"))
    try:
        window = open_window()
        for machine, readings in {"A": "12,2 14 74", "B": "20 14,0 73", "C": "8 2,2 72"}.items():
            press(Key.Key_M, CONTROL)
            type_text(QApplication.focusWidget(), machine)
            press(Key.Key_1, CONTROL)
            for text in readings.split():
                type_text(QApplication.focusWidget(), text)
                press(Key.Key_Tab)
            press(Key.Key_Return)
            if machine == "A":
                press(Key.Key_Return)  # keeps the example's meter
                press(Key.Key_Return)  # and its elevation
        rows = logged(window)
    finally:
        QLocale.setDefault(QLocale.system())
    assert [(row["machine"], row["inlet_pressure"], row["differential"]) for row in rows] == [
        ("A", "12.2", "14"),
        ("B", "20", "14"),
        ("C", "8", "2.2"),
    ]
    assert (rows[0]["actual_flow"][:4], rows[0]["station"]) == ("67.8", "for 0 ft")


def test_the_units_key_switches_units_and_leaves_the_field(window):
    row = window.page().panel.rows["temperature"]
    row.edit.setFocus()
    press(Key.Key_U, CONTROL)
    assert (row.edit.text(), row.units.currentText()) == ("23.333", "°C")


def test_the_size_units_and_folder_are_remembered(window, open_window, user, tmp_path):
    from venturi_gui.ui.window import Window

    (tmp_path / "site").mkdir()
    window.showNormal()
    window.resize(780, 560)
    menu(window, "View", "Switch")
    user.will(tmp_path / "site" / "s.venturi")
    menu(window, "File", "Save As")
    window.close()
    again = Window()
    memoized = again.size().toTuple(), again.system.currentText(), again.workspace.folder()
    again.close()
    assert memoized == ((780, 560), "SI units", tmp_path / "site")


def test_the_charts_and_the_survey_follow_the_sites_barometer(window):
    """24.9 inHg leaves 12.9 of 17.92 inHg at the inlet; Y/√p then gives 78.4 ACFM at the logged 74 °F."""
    fill_in(window.page().panel, elevation="", barometer="24.9")
    click(window.log.log_button)
    charts = window.show_tab("charts")
    row = next(row for row in cells(charts.table.view) if row[0] == "14")
    assert (row[2], charts.panel.rows["barometer"].edit.text()) == ("78.4", "24.9")
    survey = window.show_tab("survey")
    assert survey.panel.rows["barometer"].edit.text() == "24.9"


def test_building_a_tab_opens_no_stray_window(window, qapp):
    strays = []

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Show and watched.isWidgetType() and watched.isWindow():
                strays.append(type(watched).__name__)
            return False

    watcher = Watcher()
    qapp.installEventFilter(watcher)
    try:
        for name in TITLES:
            list(every_view(window, name))
    finally:
        qapp.removeEventFilter(watcher)
    assert strays == []
