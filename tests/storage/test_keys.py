"""A key that is unknown or repeated is named, wherever it lies."""

import json

import pytest
from PySide6.QtWidgets import QApplication, QTabWidget

from tests.driving import logged
from tests.support import DATA, ROOT, run_command
from venturi_gui.files import FileError
from venturi_gui.model.framework.devices import Device
from venturi_gui.ports.replay import read_capture
from venturi_gui.storage.budget_files import read_budget_file
from venturi_gui.storage.library import built_in_devices, change_library, library_path, load_library, read_devices
from venturi_gui.storage.names import names_on, page_names
from venturi_gui.storage.sessions import open_session, read_session, write_session
from venturi_gui.storage.settings import load_settings
from venturi_gui.ui.tabs import TAB_OF_CALCULATOR, TITLES, choosing
from venturi_gui.ui.widgets.form_panel import SessionPanel

SURVEY = DATA / "format-2" / "survey.venturi"


def objects_in(content):
    if isinstance(content, dict):
        yield content
    if isinstance(content, dict | list):
        for part in content.values() if isinstance(content, dict) else content:
            yield from objects_in(part)


def spoiled(content, how):
    """The document's text once for each of its objects, with one key there unknown or repeated."""
    for each in [*objects_in(content)]:
        key = next(iter(each), None)
        if key is None:
            continue
        each["stray_key"] = each[key]
        text = json.dumps(content)
        del each["stray_key"]
        yield (text, "stray_key") if how == "unknown" else (text.replace("stray_key", key), key)


def edited(tmp_path, old, new):
    path = tmp_path / "plant.venturi"
    text = SURVEY.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
    return path


@pytest.mark.parametrize("how", ["unknown", "repeated"])
@pytest.mark.parametrize(
    ("sample", "read"),
    [
        ("format-2/survey.venturi", read_session),
        ("format-2/instruments-and-fluids.venturi", read_session),
        ("library-1/from-1.2.json", read_devices),
    ],
)
def test_at_any_depth(tmp_path, sample, read, how):
    path, tried = tmp_path / "spoiled", 0
    for text, key in spoiled(json.loads((DATA / sample).read_bytes()), how):
        path.write_text(text, encoding="utf-8")
        with pytest.raises(FileError, match=f"{key}|texts of a series"):
            read(path)
        tried += 1
    assert tried > 20


@pytest.mark.parametrize(
    ("sample", "read"), [("format-1/budget.json", read_budget_file), ("capture-1/gauge.venturi-capture", read_capture)]
)
def test_a_repeat_in_the_smaller_files(tmp_path, sample, read):
    for text, key in spoiled(json.loads((DATA / sample).read_bytes()), "repeated"):
        (tmp_path / "spoiled").write_text(text, encoding="utf-8")
        with pytest.raises(FileError, match=f'"{key}" is given 2 times'):
            read(tmp_path / "spoiled")


@pytest.mark.parametrize("number", ["NaN", "Infinity", "1e999"])
def test_a_budget_names_the_input_whose_number_is_none(tmp_path, number):
    (tmp_path / "budget.json").write_text(f'{{"model": "V", "inputs": {{"V": {{"value": 5, "u": {number}}}}}}}')
    with pytest.raises(FileError, match=r"input V: (nan|inf) is not a number"):
        read_budget_file(tmp_path / "budget.json")


def test_a_command_gives_no_demand_for_a_misspelt_count(capsys, tmp_path):
    status, out, error = run_command(capsys, "survey", edited(tmp_path, '"count"', '"Count"'))
    assert (status, out) == (2, "")
    assert 'the key "Count" in row 1 of "machines" on the page "survey" is not known' in error


@pytest.mark.parametrize(("slip", "kept"), [("Count", "20"), ("cuont", "cuont: 20"), ("how_many", None)])
def test_the_window_opens_a_copy_and_says_what_became_of_the_value(window, user, tmp_path, slip, kept):
    user.will("OK")
    window.open_file(edited(tmp_path, '"count"', f'"{slip}"'))
    assert f'The key "{slip}" in row 1 of "machines"' in user.heard[-1]
    assert window.workspace.session.forms["survey"].tables["machines"][0].get("count") == kept
    assert window.files.path is None and slip in window.workspace.session.notes


def test_a_second_log_loses_no_reading(window, user, tmp_path):
    content = json.loads(SURVEY.read_bytes())
    content["log"], content["second"] = content["log"][:3], content["log"][3:]
    (tmp_path / "merged.venturi").write_text(json.dumps(content).replace('"second"', '"log"'))
    user.will("OK")
    window.open_file(tmp_path / "merged.venturi")
    assert 'The key "log" is given 2 times' in user.heard[-1]
    assert [row["differential"] for row in logged(window)] == ["14", "14.2", "14", "13.8"]


def test_two_values_for_one_input_give_no_result(capsys, tmp_path):
    opened = open_session(edited(tmp_path, '"count": "20"', '"count": "20", "count": "2"'), mends_keys=True)
    write_session(tmp_path / "copy.venturi", opened.session)
    status, _, error = run_command(capsys, "survey", tmp_path / "copy.venturi")
    assert (status, "row 1, Count" in error) == (2, True)


@pytest.mark.parametrize(("name", "fault"), [("beta", 'key "Beta"'), ("venturi", 'kind "Venturi"')])
def test_a_device_with_a_misspelt_name_is_set_aside(name, fault):
    change_library(add=[Device("venturi", name, values={"beta": "0.5"}) for name in ("Bad", "Good")])
    library_path().write_text(library_path().read_text().replace(f'"{name}"', f'"{name.title()}"', 1))
    library = load_library()[0]
    assert [device.name for device in library.own] == ["Good"]
    assert library.set_aside == (f'Device 1 ("Bad") is left out: the {fault} in it is not known.',)


def test_a_bad_setting_is_named_and_costs_no_other(home, open_window):
    home.mkdir()
    (home / "settings.json").write_text('{"system": "SI", "Theme": "dark"}')
    assert load_settings().system == "SI"
    assert "unknown field `Theme`" in open_window().status.toolTip()


def test_all_that_is_shipped_has_known_keys():
    files = sorted((ROOT / "resources" / "devices").glob("*.json"))
    assert tuple(device for path in files for device in read_devices(path)) == built_in_devices()
    assert all(read_session(path)[0].log for path in (ROOT / "resources" / "examples").glob("*.venturi"))


@pytest.mark.slow
def test_every_field_of_the_window_has_a_known_name(window):
    fields = {}
    second_pages = [name for name, tab in TAB_OF_CALCULATOR.items() if name != tab and tab != "survey"]
    for page in (*TITLES, *second_pages):
        if page in second_pages:
            window.workspace.start(choosing(window.workspace.session, page))
        for views in window.show_tab(TAB_OF_CALCULATOR.get(page, page)).findChildren(QTabWidget):
            for index in range(views.count()):
                views.setCurrentIndex(index)
                QApplication.processEvents()
        for panel in window.findChildren(SessionPanel):
            fields.setdefault(panel._page(), set()).update(panel.rows, panel._waiting)
    assert {"sonic_nozzle.reverse", "flume.reverse", "survey.measures"} <= fields.keys() <= page_names()
    assert [(page, name) for page, names in fields.items() for name in names - names_on(page).inputs] == []


@pytest.mark.parametrize(
    ("key", "slip", "said"),
    [
        ("log", "Log", 'The key "Log" with 4 readings under it is not known'),
        ("log", "readings", 'The key "readings" with 4 readings under it is not known'),
        ("time", "Time", 'The key "Time" in log entry 1 (1 reading) is not known'),
        ("form", "Form", 'The key "Form" in log entry 1 (1 reading) is not known'),
        ("forms", "Forms", 'The key "Forms" in the session is not known'),
    ],
)
def test_a_mistyped_key_of_a_record_costs_nothing(window, user, capsys, tmp_path, key, slip, said):
    path, whole = edited(tmp_path, f'"{key}":', f'"{slip}":'), read_session(SURVEY)[0]
    user.will("OK")
    window.open_file(path)
    assert said in user.heard[-1]
    assert "A copy with 4 readings is open" in user.heard[-1]
    assert (window.workspace.session.log, window.workspace.session.forms) == (whole.log, whole.forms)
    status, _, error = run_command(capsys, "survey", path)
    assert (status, f'"{slip}"' in error, "has not been changed" in error) == (2, True, True)


def test_a_stray_key_costs_no_reading_and_a_bad_record_is_counted(tmp_path):
    content = json.loads(SURVEY.read_bytes())
    content["log"][0]["colour"], content["log"][1]["time"] = "red", "noon"
    (tmp_path / "plant.venturi").write_text(json.dumps(content))
    opened = open_session(tmp_path / "plant.venturi", mends_keys=True)
    assert opened.session.log[0] == read_session(SURVEY)[0].log[0]
    assert opened.set_aside[-1] == "That costs 1 of the 4 readings in the file, which is not changed."


def test_an_escaped_colon_does_not_hide_a_repeat(tmp_path):
    with pytest.raises(FileError, match='"count" is given 2 times'):
        read_session(edited(tmp_path, '"count": "20"', '"count": "20", "count": "\\u003a"'))
