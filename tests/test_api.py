"""`calculate_many`."""

import numpy as np
import pytest

from tests.support import CFM, DATA, example_at_sea_level
from venturi_gui.api import InputError, calculate, calculate_many, calculator_names
from venturi_gui.model.calculators import calculator_named

AIR = {"meter": "1-1/4", "inlet_pressure": "12 inHg vac", "temperature": "73 F", "elevation": "0 ft"}


def test_it_gives_the_thesiss_table():
    table = np.genfromtxt(
        DATA / "reference" / "thesis-flow-tables.csv",
        delimiter=",",
        names=True,
        dtype=None,
        encoding="utf-8",
        usecols=(0, 1, 2, 3, 7),
    )
    column = table[(table["meter"] == "1-1/4") & (table["misprint"] == "")]
    varied = {
        "differential": (column["differential_inH2O"], "inH2O"),
        "inlet_pressure": (column["vacuum_inHg"], "inHg vac"),
    }
    flows = calculate_many("venturi", **AIR | varied).results["actual_flow"] / CFM
    assert len(flows) > 20
    assert (np.abs(flows - column["flow_acfm"]) <= 0.05 + 0.005 * column["flow_acfm"]).all()


@pytest.mark.parametrize("name", calculator_names())
def test_each_row_is_what_calculate_gives(name):
    declared = calculator_named(name)
    number, unit = declared.example[declared.main_input].split(" ", 1)
    values = [float(number) * factor for factor in (1, 0.9)]
    rows = calculate_many(name, **{**example_at_sea_level(name), declared.main_input: (values, unit)})
    for at, value in enumerate(values):
        one = calculate(name, **{**example_at_sea_level(name), declared.main_input: f"{value!r} {unit}"})
        many = {key: column[at] for key, column in rows.results.items()}
        many["expanded_uncertainty"] = rows.expanded_uncertainty[at]
        assert {key: None if value != value else value for key, value in many.items()} == pytest.approx(one.results)
        assert [code for code, where in rows.notices.items() if where[at]] == [n["code"] for n in one.notices]


def test_a_bad_number_costs_only_its_row_and_the_callers_array_is_not_kept():
    given = np.ma.array([14, -1, np.nan, 200, 14], mask=[0, 0, 0, 0, 1])
    rows = calculate_many("venturi", **AIR, differential=(given, "inH2O"), flow_coefficient=[1.002] * 5)
    given[:] = 1
    assert np.isnan(rows.results["mass_flow"]).tolist() == [False, True, True, False, True]
    assert ([*rows.reasons], "swap the manometer" in rows.reasons[1]) == ([1, 2, 4], True)
    assert rows.notices["choked"].tolist() == [False, False, False, True, False]


def test_a_constant_that_is_out_of_range_refuses_every_row():
    rows = calculate_many("venturi", **AIR | {"temperature": "-500 F"}, differential=([1, 2], "inH2O"))
    assert ([*rows.reasons], rows.notices, np.isnan(rows.expanded_uncertainty).all()) == ([0, 1], {}, True)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"differential": [1, 2]}, "Differential: .*unit"),
        ({"differential": ([1], "kg")}, "Differential: .*kg"),
        ({"differential": (["a"], "Pa")}, "only numbers"),
        ({"differential": ([[1]], "Pa")}, "one row"),
        ({"differential": ([], "Pa")}, "one row"),
        ({"differential": "1 Pa"}, "array, unit"),
        ({"differential": ([1, 2], "Pa"), "temperature": ([300], "K")}, "values, but"),
        ({"differential": ([1], "Pa"), "meter": ["1"]}, "same for every row"),
        ({"differential": ([1], "Pa"), "inlet_pressure": ([12], "inHg")}, "Inlet pressure: .*vac"),
        ({"diff": ([1], "Pa")}, "is not an input"),
    ],
)
def test_an_input_that_cannot_be_read_is_named(inputs, words):
    with pytest.raises(InputError, match=words):
        calculate_many("venturi", **AIR | inputs)


def test_the_barometers_that_were_used_cannot_be_overwritten():
    reading = {"meter": "1", "inlet_pressure": "40 kPa vac", "differential": "1 kPa", "temperature": "20 C"}
    many = calculate_many("venturi", barometer=([99.0, 101.0], "kPa"), **reading)
    assert many.barometer.tolist() == [99e3, 101e3]
    with pytest.raises(ValueError, match="read-only"):
        many.barometer[0] = 0.0
