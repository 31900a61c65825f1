"""Files as each format version wrote them. The samples are never edited or written again."""

import json
import math
import re
import shutil

import msgspec
import pytest

from tests.driving import logged
from tests.model.survey.support import survey_of
from tests.support import CFM, DATA, run_command
from venturi_gui.model.calculators import calculator_named, device_kinds
from venturi_gui.model.context import Context
from venturi_gui.model.framework.devices import Library
from venturi_gui.model.framework.entries import read_device
from venturi_gui.model.survey.visits.trends import trends
from venturi_gui.storage.journal import Journal
from venturi_gui.storage.library import load_library, read_devices
from venturi_gui.storage.names import names_in, names_on
from venturi_gui.storage.sessions import read_session, write_session
from venturi_gui.storage.settings import load_settings
from venturi_gui.ui.tabs import TITLES

SESSION = DATA / "format-1" / "session.venturi"
SESSION_2 = DATA / "format-2" / "session.venturi"
SURVEY = DATA / "format-2" / "survey.venturi"
SESSIONS = sorted(DATA.glob("format-*/**/*.venturi"))
MOVED = re.compile(
    r"^/version|^/forms/(survey\.what_if|venturi\.reverse/inputs/(kind|\w+l_flow))|/earlier/\d+/(scatter|other_error)"
    r"|^/forms/furnace/devices/section/(notes|values/discharge_coefficient)|^/forms/budget\.formula/tables/values"
)
"""The places that test_migrations.py follows."""


def values_by_place(content, place=""):
    if not isinstance(content, dict | list):
        return {place: content}
    parts = content.items() if isinstance(content, dict) else enumerate(content)
    return {at: value for key, part in parts for at, value in values_by_place(part, f"{place}/{key}").items()}


@pytest.mark.parametrize("path", SESSIONS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_every_stored_value_stays_unless_a_migration_moves_it(path, tmp_path):
    session, _ = read_session(path)
    write_session(tmp_path / "today.venturi", session)
    then, now = (values_by_place(json.loads(each.read_bytes())) for each in (path, tmp_path / "today.venturi"))
    assert [place for place, value in then.items() if now.get(place) != value and not MOVED.search(place)] == []
    assert read_session(tmp_path / "today.venturi")[0] == session


def test_a_session_opens_whole():
    session, _ = read_session(SESSION)
    context = Context(session, Library())
    flows = context.log(calculator_named("venturi")).array("actual_flow") / CFM
    assert flows[[0, 2, 3, 4]] == pytest.approx([70.7, 36.0, 36.0, 31.7], abs=0.05)  # at the second one's barometer
    for name in ("venturi", "cavitation", "furnace", "halmi", "carburetor"):
        assert [part.problem(row) for part, row in context.log(calculator_named(name)) if part.problem(row)] == []
    assert [len(trend.visits) for trend in trends(context)] == [2]


def test_a_version_2_session_opens_whole():
    session, _ = read_session(SESSION_2)
    context = Context(session, Library())
    assert context.log(calculator_named("venturi")).array("actual_flow")[2] / 6.309e-5 == pytest.approx(106, abs=0.5)
    furnace = context.form(calculator_named("furnace"))
    assert (furnace.inputs["barometer"], "differential" in furnace.examples, "gas" in furnace.examples) == (
        "28.4 inHg",
        False,
        True,
    )
    assert [(trend.may_leak, trend.visits[0].left_out) for trend in trends(context)] == [(True, "row 2")]


def test_version_2s_instruments_meters_and_fluids_open_whole(home):
    path = SESSION_2.with_name("instruments-and-fluids.venturi")
    session, _ = read_session(path)
    logs = {
        name: Context(session, Library()).log(calculator_named(name)) for name in ("venturi", "sonic_nozzle", "flume")
    }
    assert logs["venturi"].array("actual_flow")[:3] / CFM == pytest.approx([67.8] * 3, abs=0.05)
    assert logs["venturi"].is_simulated().tolist() == [True, True, True, False, False]
    assert logs["venturi"].array("inlet_density")[3:] == pytest.approx([5.14539, 40.666], rel=1e-4)
    assert logs["sonic_nozzle"].array("mass_flow") == pytest.approx([0.044872], rel=1e-4)
    assert logs["flume"].array("flow") == pytest.approx([0.75], abs=0.002)
    assert Journal(SESSION_2.with_name("unfinished.recording")).read() == session.log[0]


def test_a_survey_of_1_2_has_its_ring_its_pumps_logs_and_its_earlier_visit(capsys):
    status, out, error = run_command(capsys, "survey", SURVEY, "--json")
    assert (status, error) == (0, "")
    printed = json.loads(out)
    flows = {pipe["pipe"]: pipe["mass_flow"] for pipe in printed["pipes"]}
    assert 0 < flows["Tie"] < flows["Packing"] < flows["Making"]
    # The log has 16 hours a day at 144 kW and 8 at 66 % of that. In March it was 150 kW.
    hours = 365 * (16 + 8 * 0.66)
    assert printed["baseline"]["measured_power"] == 144e3
    assert printed["yearly_energy"] == pytest.approx(144e3 * hours * 3600, rel=1e-4)
    assert printed["verified"][0]["saved"] == pytest.approx(6e3 * hours * 3600, rel=1e-3)
    trends = [(trend["area"], trend["since"], trend["possible_leak"]) for trend in printed["trends"]]
    assert trends == [("Making", "2026-03-02", True), ("Packing", "2026-03-02", False)]


def test_the_sessions_of_2_0_open_whole(capsys):
    def surveyed(name):
        return json.loads(run_command(capsys, "survey", DATA / "format-3" / f"{name}.venturi", "--json")[1])

    audit, hall, back = map(surveyed, ("audit", "new-hall", "return-visit"))
    assert audit["yearly_energy"] == pytest.approx(22.8e3 * 8500 * 3600)
    assert audit["plan"][0]["yearly_saving"] == pytest.approx(22.8e3 * 2500 * 3600, rel=0.01)
    # Four of its six packers and both labellers draw 100 SCFM, at 18 inHg below a barometer of 24.9.
    assert hall["to_buy"]["peak_capacity"] / CFM == pytest.approx(100 * 29.92 / 6.9, rel=0.005)
    assert [trend["tag"] for trend in back["trends"] if trend["possible_leak"]] == ["P2"]
    assert back["to_buy"]["is_future"] and back["verified"][0]["promised"] > 0


def test_no_name_of_format_3_is_gone():
    """Stored files refer to pages, inputs, tables and columns by these."""
    frozen = json.loads((DATA / "format-3" / "names.json").read_bytes())
    for names_of, stored in ((names_on, frozen["pages"]), (names_in, frozen["devices"])):
        for owner, (inputs, tables) in stored.items():
            today = names_of(owner)
            assert today.inputs >= set(inputs), owner
            assert all(today.tables[name] >= set(columns) for name, columns in tables.items()), owner


@pytest.mark.slow
@pytest.mark.parametrize(
    "path", [SESSION, SESSION_2, SURVEY, DATA / "format-3" / "return-visit.venturi"], ids=["1.0", "1.1", "1.2", "2.0"]
)
def test_every_tab_of_it_prints(open_window, path):
    window = open_window(path)
    assert all(window.show_tab(name).document().blocks for name in TITLES)


def test_a_library_and_settings_open_whole(home):
    shutil.copytree(SESSION.parent, home)
    (library, problem), settings = load_library(), load_settings()
    stored = json.loads((home / "library.json").read_bytes())["devices"]
    assert (problem, [device.values for device in library.own]) == ("", [device["values"] for device in stored])
    assert library.find("venturi", "Spare").tables["calibration"][1]["discharge_coefficient"] == "0.95"
    assert (settings.system, settings.theme, settings.units) == ("SI", "dark", {"venturi": {"differential": "mbar"}})


@pytest.mark.parametrize(("file", "count"), [("library-1/from-1.2.json", 11), ("library-2/from-2.0.json", 13)])
def test_a_library_has_a_sound_device_of_every_kind(file, count):
    path = DATA / file
    devices, kinds = read_devices(path), device_kinds()
    assert all(read_device(kinds[device.kind], device) for device in devices)
    then = values_by_place(json.loads(path.read_bytes())["devices"])
    now = values_by_place(json.loads(msgspec.json.encode(devices)))
    assert [place for place, value in then.items() if now.get(place) != value] == []
    assert len({device.kind for device in devices}) == count


@pytest.mark.parametrize("name", ["venturi", "cavitation", "furnace", "halmi", "carburetor"])
def test_an_export_of_1_0_is_read_again(capsys, name):
    path = SESSION.with_name(f"{name}.csv")
    site = ["elevation=unknown"] if name in ("venturi", "furnace") else []
    status, out, _ = run_command(capsys, "batch", name, path, *site, "--json")
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    assert (status, ["results" in row for row in json.loads(out)["rows"]]) == (0, [True] * (len(lines) - 1))


def test_a_budget_of_1_0_is_read(capsys):
    printed = json.loads(run_command(capsys, "budget", SESSION.with_name("budget.json"), "--json")[1])
    by_hand = 250 * math.hypot(0.003 / 5, 2e-5 / math.sqrt(3) / 0.02)
    assert (printed["value"], printed["standard_uncertainty"]) == pytest.approx((250, by_hand))


def test_a_recovery_file_of_1_0_is_offered_and_opens_whole(home, open_window, user):
    shutil.copytree(SESSION.with_name("recovery"), home / "recovery")
    user.will("Recover")
    window = open_window()
    assert (window.files.name, len(window.workspace.session.log)) == ("Plant 7", 2)
    assert logged(window)[0]["actual_flow"].startswith("70.7")  # at the second reading's barometer


@pytest.mark.parametrize("spelling", ["Sm3/h", "sm³/hr", "S m^3/h"])
def test_a_version_1_flow_in_sm3_stays_at_the_base_that_it_was_read_at(tmp_path, spelling):
    content = json.loads(SESSION.read_bytes())
    content["forms"]["survey"]["tables"]["machines"][2] |= {"flow": f"36 {spelling}", "machine": "Typed"}
    (tmp_path / "old.venturi").write_text(json.dumps(content))
    survey = survey_of(Context(read_session(tmp_path / "old.venturi")[0], Library()))
    assert survey.plant.machines[2].measured.mass_flow == pytest.approx(0.01 * 101325 / 287.05 / 293.15)
