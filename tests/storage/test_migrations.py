"""What earlier releases stored, where its form or its meaning has changed since."""

import json
import math
import shutil

import pytest
from fluids.flow_meter import flow_meter_discharge, nozzle_expansibility, orifice_expansibility

from tests.support import DATA, arguments, run_command
from venturi_gui.model.calculators import calculator_named
from venturi_gui.model.context import Context
from venturi_gui.model.framework.devices import Device, Library
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.records.session import LogEntry, Session
from venturi_gui.model.session_budgets import explain_formula
from venturi_gui.model.survey.typed.from_session import starting_form
from venturi_gui.model.survey.visits.history import earlier_rows
from venturi_gui.model.survey.visits.trends import trends
from venturi_gui.storage.library import change_library, library_path, load_library, read_devices
from venturi_gui.storage.migrations import migrated, migrated_device
from venturi_gui.storage.migrations.invented_plant import PLANT
from venturi_gui.storage.sessions import read_session

SESSION_OF_1_0 = DATA / "format-1" / "session.venturi"
PIPE, THROAT, TRUE_C = 0.0525, 0.02625, 0.606
BORES = {"pipe_diameter": "52.5 mm", "throat_diameter": "26.25 mm"}


@pytest.fixture
def library_of_1_1(home):
    """Its plates were fitted to `plates_flow` at 100 kPa, with differentials from 8 to 23 kPa."""
    home.mkdir()
    shutil.copy(DATA / "library-1" / "from-1.1.json", library_path())


@pytest.fixture
def calc(capsys):
    def run(calculator, **inputs):
        status, out, error = run_command(capsys, "calc", calculator, *arguments(inputs), "--json")
        assert status == 0, error
        return json.loads(out)["results"]

    return run


def plates_flow(pressure, differential):
    expansibility = orifice_expansibility(PIPE, THROAT, pressure, pressure - differential, 1.4)
    density = pressure / 287.05 / 293.15
    return flow_meter_discharge(PIPE, THROAT, pressure, pressure - differential, density, TRUE_C, expansibility)


def error_and_uncertainty(calc, meter, pressure, differential):
    air = {"inlet_pressure": f"{pressure} Pa abs", "differential": f"{differential} Pa", "temperature": "20 C"}
    results = calc("venturi", meter=meter, **air)
    error = plates_flow(pressure, differential) / results["mass_flow"] - 1
    return abs(error), results["expanded_uncertainty"] / results["actual_flow"]


@pytest.mark.parametrize("meter", ["Plate", "Plate curve"])
@pytest.mark.parametrize(("pressure", "differential"), [(100e3, 9e3), (100e3, 22e3), (500e3, 3e3), (70e3, 17e3)])
def test_a_plate_that_1_1_fitted_on_air_has_a_range_that_holds(library_of_1_1, calc, meter, pressure, differential):
    error, uncertainty = error_and_uncertainty(calc, meter, pressure, differential)
    assert error < min(uncertainty, 0.05)


def test_a_plate_that_1_1_fitted_on_water_no_longer_reads_low_on_air(calc):
    fit = {"discharge_coefficient": "0.606", "coefficient_uncertainty": "0.5 %", "coefficient_scatter": "0.2 %"}
    change_library(add=[migrated_device(Device("venturi", "Wet", values=BORES | fit), 1)])
    error, uncertainty = error_and_uncertainty(calc, "Wet", 100e3, 20e3)
    as_it_read = nozzle_expansibility(PIPE, THROAT, 100e3, 80e3, 1.4) / orifice_expansibility(
        PIPE, THROAT, 100e3, 80e3, 1.4
    )
    assert as_it_read < 0.94
    assert error < 0.005 < uncertainty < 0.02


def test_the_same_plate_is_corrected_in_a_log_and_when_typed():
    fit = BORES | {"discharge_coefficient": "0.64", "coefficient_uncertainty": "1 %", "coefficient_scatter": "1 %"}
    plate = Device("venturi", "Plate", values=fit)
    old = Session(
        forms={"venturi": Form(fit | {"differential": "1 kPa"})},
        log=(LogEntry("venturi", Form().with_device("meter", plate)),),
    )
    new, corrected = migrated(old, 2), migrated_device(plate, 1).values
    assert corrected != fit
    assert new.log[0].form.devices["meter"].values == corrected
    assert new.forms["venturi"].inputs == corrected | {"differential": "1 kPa"}
    assert migrated(old, 3) == old


@pytest.mark.parametrize(
    "values",
    [
        {"discharge_coefficient": "0.98", "coefficient_uncertainty": "1 %", "coefficient_scatter": "1 %"},
        {"discharge_coefficient": "0.64", "coefficient_uncertainty": "1 %"},
        {"discharge_coefficient": "0,6x", "coefficient_uncertainty": "1 %", "coefficient_scatter": "1 %"},
    ],
    ids=["a fitted nozzle", "a typed plate", "a slip"],
)
def test_other_meters_stay_as_they_are(values):
    meter = Device("venturi", "Other", values=BORES | values)
    assert migrated_device(meter, 1) == meter


def test_an_export_of_1_1_has_its_meter_corrected_too(library_of_1_1, capsys, tmp_path):
    stored = next(each for each in json.loads(library_path().read_bytes())["devices"] if each["name"] == "Plate")
    definition = json.dumps(["Plate", stored]).replace('"', '""')
    reading = "Plate,100,20,20"
    heading = "meter,inlet_pressure (kPa abs),differential (kPa),temperature (C)"
    (tmp_path / "old.csv").write_text(f'{heading},meter_definition\n{reading},"{definition}"\n', encoding="utf-8")
    (tmp_path / "new.csv").write_text(f"{heading}\n{reading}\n")
    by_library = json.loads(run_command(capsys, "batch", "venturi", tmp_path / "new.csv", "--json")[1])
    library_path().unlink()
    by_export = json.loads(run_command(capsys, "batch", "venturi", tmp_path / "old.csv", "--json")[1])
    assert by_export["rows"][0]["results"] == by_library["rows"][0]["results"]


def test_a_cavitating_cd_that_1_1_fitted_keeps_its_approach_velocity_within_it(library_of_1_1):
    assert load_library()[0].find("cavitating", "Nitrogen feed").values["approach_velocity"] == "included"


@pytest.mark.parametrize(
    ("calculator", "old", "new"),
    [
        (
            "venturi",
            {"kind": "mass_flow", "mass_flow": "2 kg/s", "actual_flow": "9 ACFM", "unknown": "bore"},
            {"maximum_flow": "2 kg/s", "unknown": "size"},
        ),
        ("venturi", {"maximum_flow": "5 t/h", "tag": "FE-1"}, {"maximum_flow": "5 t/h", "tag": "FE-1"}),
        ("carburetor", {"fuel_air_ratio": "0.07"}, {"maximum_flow": "0.07"}),
        ("cavitation", {"flow": "40 m³/h", "unknown": "pressure"}, {"maximum_flow": "40 m³/h", "unknown": "reading"}),
        ("flume", {"flow": "9 L/s", "unknown": "angle"}, {"maximum_flow": "9 L/s", "unknown": "size"}),
        ("sonic_nozzle", {"kind": "standard_flow", "standard_flow": "6 SCFM"}, {"maximum_flow": "6 SCFM"}),
        (
            "furnace",
            {"firing_rate": "9 kW", "differential": "1 kPa"},
            {"maximum_flow": "9 kW", "design_reading": "1 kPa"},
        ),
        ("halmi", {"flow": "3 L/s"}, {"maximum_flow": "3 L/s"}),
        (
            "halmi",
            {"flow": "3 L/s", "least_flow": "1 L/s", "greatest_flow": "5 L/s", "greatest_head": "9 cm"},
            {"normal_flow": "3 L/s", "minimum_flow": "1 L/s", "maximum_flow": "5 L/s", "design_reading": "9 cm"},
        ),
    ],
)
def test_what_was_typed_for_sizing_moves_to_the_shared_fields(calculator, old, new):
    page = f"{calculator}.reverse"
    assert migrated(Session(forms={page: Form(old)}), 2).forms[page].inputs == new


def test_a_visit_of_1_0_keeps_its_scatter_and_gains_what_that_release_left_out():
    def square_metres(cells, name):
        return float(cells[name].split()[0])

    (old,) = json.loads(SESSION_OF_1_0.read_bytes())["forms"]["survey.history"]["tables"]["earlier"]
    (new,) = earlier_rows(Context(read_session(SESSION_OF_1_0)[0], Library()))
    parts = (square_metres(old, "other_error"), square_metres(old, "scatter"), 0.03 * square_metres(old, "opening"))
    assert square_metres(new, "other_error") == pytest.approx(math.hypot(*parts))


def test_a_visit_of_1_0_that_had_two_scattered_readings_keeps_few_degrees_of_freedom():
    """Errors of 12, 4 and 3 mm² make 13. Only the first has one degree of freedom, so the whole has (13/12)⁴."""
    old = {"opening": "100 mm2", "scatter": "12 mm2", "other_error": "4 mm2", "readings": "2"}
    new = migrated(Session(forms={"survey.history": Form(tables={"earlier": (old,)})}), 1)
    (visit,) = new.forms["survey.history"].tables["earlier"]
    assert float(visit["dof"]) == pytest.approx(1.3774, abs=1e-4)


def test_a_pasted_measure_keeps_its_meaning_under_the_label_of_1_1():
    old = Form(tables={"measures": ({"change": "Reduce a filter's or valve's loss", "subject": "Filter"},)})
    new = migrated(Session(forms={"survey.measures": old}), 2).forms["survey.measures"]
    assert new.tables["measures"] == ({"change": "clear", "subject": "Filter"},)


def test_a_barometer_that_the_tabs_of_1_0_agree_on_becomes_the_sites():
    read = Form({"barometer": "25 inHg", "temperature": "20 C"})
    new = migrated(Session(forms={"venturi": read, "furnace": read, "cavitation": Form()}), 1)
    assert {page: form.inputs for page, form in new.forms.items() if "barometer" in form.inputs} == {
        "site": {"barometer": "25 inHg"}
    }
    assert Context(new, Library()).form(calculator_named("furnace")).inputs == read.inputs


def test_tabs_of_1_0_that_disagree_keep_their_own_and_the_chart_has_the_venturis():
    own = {"venturi": Form({"barometer": "25 inHg"}), "furnace": Form({"elevation": "100 m"})}
    new = migrated(Session(forms=own | {"charts": Form({"scales": "log"})}), 1)
    assert new.forms == own | {"charts": Form({"scales": "log", "barometer": "25 inHg"})}


def test_the_invented_plant_of_1_0_is_marked_as_an_example_but_what_was_typed_is_not():
    old = Session(forms={"survey": PLANT.with_inputs({"hours": "8000 h"})})
    settings = starting_form(Context(migrated(old, 1), Library(), "SI"))
    assert settings.inputs == {"target": "65 kPa vac", "temperature": "23 °C", "hours": "8000 h", "efficiency": "50 %"}
    assert "hours" not in settings.examples


def test_unedited_copies_of_the_built_in_barcos_and_spud_equal_todays():
    session, library = read_session(DATA / "format-2" / "survey.venturi")[0], load_library()[0]
    assert session.forms["furnace"].devices["section"] == library.find("furnace_section", "Burner spud")
    assert session.log[0].form.devices["meter"] == library.find("venturi", "1-1/4")
    overlaid = read_session(SESSION_OF_1_0)[0].forms["charts"].devices.values()
    assert all(meter in overlaid for meter in library.of_kind("venturi"))


def test_the_users_own_spud_stays_and_their_barco_keeps_its_rating():
    own = {device.name: device.values for device in read_devices(DATA / "library-1" / "from-1.2.json")}
    assert own["Our spud"]["discharge_coefficient"] == "0.8"
    assert (own["Our Barco"]["rated_from"], own["Our Barco"]["rated_to"]) == ("5000", "150000")


def test_a_barcos_error_still_cancels_against_a_visit_that_1_2_summarised():
    context = Context(read_session(DATA / "format-2" / "survey.venturi")[0], Library())
    for trend in trends(context):
        then, now = trend.visits
        assert then.meter_errors.keys() == now.meter_errors.keys()


def test_a_formulas_values_move_into_its_rows():
    values = ({"name": "a", "value": "2"}, {}, {"name": "b", "value": "5"})
    rows = tuple({"input": "a", "size": size, "distribution": "normal"} for size in ("0.3", "0.4"))
    old = Form({"formula": "a*b"}, tables={"values": values, "components": rows})
    form = migrated(Session(forms={"budget.formula": old}), 2).forms["budget.formula"]
    linear = explain_formula(form).linear
    assert (linear.value, linear.standard) == pytest.approx((10, 2.5))
    assert [*form.tables] == ["components"]


def test_a_promised_savings_uncertainty_becomes_its_range():
    row = {"file": "then", "energy": "9e9 J", "limit": "0.05", "hours": "1 h", "saving": "5e9 J"}
    old = Session(forms={"survey.history": Form(tables={"promises": (row | {"uncertainty": "1e9 J"}, row)})})
    ends = {"least_saving": "4000000000.0 J", "most_saving": "6000000000.0 J"}
    assert migrated(old, 2).forms["survey.history"].tables["promises"] == (row | ends, row)
