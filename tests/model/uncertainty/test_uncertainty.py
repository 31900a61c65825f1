import math
import random
from dataclasses import replace

import GTC
import numpy as np
import pytest

from tests.support import CFM, IN_H2O, IN_HG, solved, venturi
from venturi_gui.model.calculators import calculator_named
from venturi_gui.model.calculators.venturi import CALCULATOR
from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import evaluate
from venturi_gui.model.progress import Cancelled
from venturi_gui.model.uncertainty import monte_carlo
from venturi_gui.model.uncertainty.budget_form import default_budget, preset_budget
from venturi_gui.model.uncertainty.formulas.measurement import read_formula_budget
from venturi_gui.model.uncertainty.gum import propagate
from venturi_gui.model.uncertainty.headline import expanded_uncertainties, headline, headlines
from venturi_gui.model.uncertainty.measurements import calculator_measurement
from venturi_gui.model.uncertainty.monte_carlo import simulate, validates
from venturi_gui.model.uncertainty.rounding import round_together

DEFAULT = default_budget(CALCULATOR)


def formula(text, values, components, correlations=(), coverage="95 %"):
    rows = [*components]
    rows += [{"input": name} for name in values.keys() - {row["input"] for row in rows}]
    tables = {
        "components": tuple({**row, "value": repr(values[row["input"]])} for row in rows),
        "correlations": tuple({"first": a, "second": b, "coefficient": repr(r)} for a, b, r in correlations),
    }
    return read_formula_budget(Form({"formula": text, "coverage": coverage}, tables=tables)).measurement


def normal(name, u, **more):
    return {"input": name, "size": repr(u), "distribution": "normal", **more}


def one_row(outcome, **row):
    return propagate(calculator_measurement(outcome, Form(tables={"components": (row,)}))).contributions[0]


@pytest.mark.parametrize("changes", [{}, {"meter": "1-1/2", "differential": "26 inH2O", "humidity": "56 %"}])
def test_the_thesis_preset_gives_7_76_percent(changes):
    linear = propagate(calculator_measurement(venturi(**changes), preset_budget(CALCULATOR.budget_presets[0])))
    assert linear.relative == pytest.approx(math.hypot(4, 2, 5, 2.5, 3) / 100, rel=1e-7)
    assert round(100 * linear.relative, 2) == 7.76


def test_the_default_budget_agrees_with_the_thesis_equation_written_in_gtc():
    def limit(value, half_width):
        return GTC.ureal(value, half_width / math.sqrt(3))

    pipe, throat = limit(1.38 * 0.0254, 0.0138 * 0.0254), limit(0.588 * 1.38 * 0.0254, 0.00588 * 1.38 * 0.0254)
    pressure = limit(101325, 200) - limit(12.2 * IN_HG, 0.1 * IN_HG)
    differential, temperature = limit(14 * IN_H2O, 0.1 * IN_H2O), limit(533.67 / 1.8, 0.2 / 1.8)
    r, beta4 = 1 - differential / pressure, (throat / pipe) ** 4
    y2 = r ** (2 / 1.4) * 3.5 * (1 - r ** (0.4 / 1.4)) / (1 - r) * (1 - beta4) / (1 - beta4 * r ** (2 / 1.4))
    flow = (
        limit(1.002, 0.0501)
        * math.pi
        / 4
        * throat**2
        * GTC.sqrt(2 * y2 * differential * 287.05 * temperature / pressure)
    )
    linear = propagate(calculator_measurement(venturi(barometer="101325 Pa", humidity="0 %"), DEFAULT))
    assert (linear.value, linear.standard) == pytest.approx((flow.x, flow.u), rel=1e-7)


def test_the_barometer_matters_to_a_vacuum_reading_and_not_to_an_absolute_one():
    row = {"input": "barometer", "size": "1 kPa"}
    assert one_row(venturi(), **row).sensitivity < 0
    assert one_row(venturi(inlet_pressure="60 kPa abs"), **row).sensitivity == 0


@pytest.mark.parametrize(
    ("row", "inches", "dof"),
    [
        ({"size": "0.3 inH2O"}, 0.3 / math.sqrt(3), math.inf),
        ({"size": "±0.3 inH2O", "distribution": "triangular"}, 0.3 / math.sqrt(6), math.inf),
        ({"size": "0.3 inH2O", "distribution": "arcsine", "dof": "8"}, 0.3 / math.sqrt(2), 8),
        ({"kind": "reading", "size": "2 %", "distribution": "normal"}, 0.28, math.inf),
        ({"kind": "full_scale", "size": "0.5", "basis": "40 inH2O"}, 0.2 / math.sqrt(3), math.inf),
        ({"kind": "resolution", "size": "0.1 inH2O"}, 0.1 / math.sqrt(12), math.inf),
        ({"kind": "certificate", "size": "1 %", "basis": "k = 2"}, 0.07, math.inf),
        ({"kind": "observations", "size": "13 14 15 inH2O"}, 1 / math.sqrt(3), 2),
    ],
)
def test_each_kind_of_component(row, inches, dof):
    component = one_row(venturi(), input="differential", **row).component
    assert (component.standard / IN_H2O, component.dof) == pytest.approx((inches, dof))


def test_percentages_follow_each_operating_point():
    budget = Form(tables={"components": ({"input": "flow_coefficient", "kind": "reading", "size": "3 %"},)})
    swept = evaluate(venturi(humidity="0 %").case.at(differential=np.array([500.0, -1.0, 5000.0])))
    relative = expanded_uncertainties(swept, budget) / swept.array("actual_flow")
    assert relative == pytest.approx(
        [0.03 / math.sqrt(3) * 1.959964, math.nan, 0.03 / math.sqrt(3) * 1.959964], nan_ok=True
    )


@pytest.mark.parametrize("seed", range(25))
def test_random_budgets_agree_with_gtc(seed):
    chance = random.Random(seed)
    values = {name: chance.uniform(0.5, 2) for name in "abcd"}
    spreads = {name: chance.uniform(1e-3, 0.05) for name in values}
    dofs = {"a": math.inf, "b": math.inf, "c": chance.randint(2, 30), "d": chance.randint(2, 30)}
    terms = [f"{chance.choice(['sqrt', 'exp', 'log', 'sin', 'atan', 'cosh'])}({name})" for name in values]
    text = "".join(term + chance.choice(["+", "-", "*", "/", "**2*"]) for term in terms) + "a**b"
    r = chance.uniform(-0.9, 0.9)
    theirs = {name: GTC.ureal(values[name], spreads[name], dofs[name], independent=name in "cd") for name in values}
    GTC.set_correlation(r, theirs["a"], theirs["b"])
    expected = eval(text, vars(GTC).copy(), theirs)
    rows = [normal(name, spreads[name], dof=str(dofs[name]) if name in "cd" else "") for name in values]
    ours = propagate(formula(text, values, rows, [("a", "b", r)]))
    assert (ours.value, ours.standard, ours.dof) == pytest.approx((expected.x, expected.u, expected.df), rel=1e-6)
    assert [row.sensitivity for row in ours.contributions] == pytest.approx(
        [GTC.reporting.sensitivity(expected, theirs[name]) for name in values], rel=1e-6
    )
    assert sum(row.share for row in ours.contributions) == pytest.approx(1)


def test_sensitivities_at_zero_and_at_extreme_sizes():
    values = {"h": 6.6e-34, "length": 5e7, "offset": 0.0}
    rows = [normal("h", 1e-41), normal("length", 1e-3), normal("offset", 1e-9)]
    ours = propagate(formula("h*length*exp(offset)", values, rows))
    assert [row.sensitivity for row in ours.contributions] == pytest.approx([5e7, 6.6e-34, 3.3e-26], rel=1e-12, abs=0)


def test_an_impossible_correlation_matrix_is_refused_with_the_reason():
    correlations = [("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", -0.9)]
    with pytest.raises(InputError, match=r"a, b, c cannot all hold.*negative variance"):
        formula("a+b+c", dict.fromkeys("abc", 1), [normal(name, 1) for name in "abc"], correlations)


def test_correlated_inputs_with_finite_degrees_of_freedom_are_flagged():
    ours = propagate(formula("a+b", {"a": 1, "b": 1}, [normal("a", 1, dof="4"), normal("b", 1)], [("a", "b", 0.5)]))
    assert (ours.dof_is_bound, ours.dof) == (True, 4)


@pytest.mark.parametrize(
    ("distribution", "more", "end"),
    [("normal", {}, 1.95996), ("rectangular", {}, 0.95), ("triangular", {}, 1 - math.sqrt(0.05)),
     ("arcsine", {}, math.sin(0.475 * math.pi)), ("t", {"dof": "5"}, 2.5706)],
)  # fmt: skip
def test_each_distribution_has_its_textbook_95_percent_interval(distribution, more, end):
    measurement = formula("x", {"x": 0}, [{"input": "x", "size": "1", "distribution": distribution, **more}])
    assert simulate(measurement, 400_000).symmetric == pytest.approx((-end, end), rel=0.01)


@pytest.mark.parametrize("r", [0.9, -0.5, 1.0])
def test_monte_carlo_gives_rectangular_inputs_the_stated_correlation(r):
    rows = [{"input": name, "size": repr(math.sqrt(3))} for name in "ab"]
    simulation = simulate(formula("a-b", {"a": 0, "b": 0}, rows, [("a", "b", r)]), 300_000)
    assert simulation.standard == pytest.approx(math.sqrt(2 - 2 * r), rel=0.006, abs=1e-6)


def test_monte_carlo_is_seeded_and_can_be_cancelled():
    measurement = calculator_measurement(venturi(), DEFAULT)
    first, again, other = (simulate(measurement, 70_000, seed).mean for seed in (1, 1, 2))
    assert first == again != other

    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        simulate(measurement, progress=cancel)


def test_threads_change_no_trial(monkeypatch):
    measurement, found = calculator_measurement(venturi(), DEFAULT), set()
    for threads in (1, 2, 5):
        monkeypatch.setattr(monte_carlo, "_THREADS", threads)
        simulation = simulate(measurement, 420_000)
        found.add((simulation.mean, simulation.symmetric, simulation.outside))
    assert len(found) == 1


def test_a_simulation_that_is_cancelled_early_calculates_little_more():
    measurement, calculated = calculator_measurement(venturi(), DEFAULT), []

    def counting(inputs):
        calculated.append(len(inputs["differential"]))
        return measurement.function(inputs)

    def cancel_soon(fraction):
        if sum(calculated) >= 200_000:
            raise Cancelled

    with pytest.raises(Cancelled):
        simulate(replace(measurement, function=counting), 20_000_000, progress=cancel_soon)
    assert 200_000 <= sum(calculated) < 500_000


@pytest.mark.parametrize("name", ["venturi", "furnace", "cavitation", "carburetor"])
def test_results_that_are_propagated_together_each_keep_their_own_range(name):
    """The furnace's natural gas has allowances that move only its flow, or only its heat."""
    calculator = calculator_named(name)
    outcome, budget = solved(name, **calculator.example), default_budget(calculator)
    together = headlines(outcome, budget, Display())
    assert len(together) > 1
    for result, answer in together.items():
        alone = headline(outcome, budget, Display(), result)
        assert (answer.with_remark(), answer.mostly) == (alone.with_remark(), alone.mostly)


def test_near_zero_differential_the_linear_result_fails_and_lost_trials_are_counted():
    outcome = venturi(differential="0.05 inH2O")
    measurement = calculator_measurement(outcome, DEFAULT)
    simulation = simulate(measurement, 200_000)
    assert simulation.outside / simulation.trials == pytest.approx(0.25, abs=0.005)  # 0.05 ± 0.1 is negative that often
    assert not validates(propagate(measurement), simulation)
    for near_zero in (outcome, venturi(differential="0 Pa")):
        answer = headline(near_zero, DEFAULT, Display())
        assert "±" not in answer.number
        assert "fails" in answer.remark


@pytest.mark.parametrize(
    ("value", "uncertainty", "texts"),
    [(67.843, 5.449, ("67.8", "5.4")), (67.843, 0.996, ("67.8", "1.0")), (1234.5, 123, ("1230", "120")),
     (6.62607e-34, 8.1e-39, ("6.626070e-34", "8.1e-39")), (-0.0001, 0.5, ("0.00", "0.50"))],
)  # fmt: skip
def test_rounding_follows_the_gum(value, uncertainty, texts):
    assert round_together(value, uncertainty) == texts


def test_a_faulty_budget_leaves_the_value_and_names_the_cell():
    budget = Form(tables={"components": ({"input": "differential", "size": "1 degF"},)})
    answer = headline(venturi(), budget, Display())
    assert float(answer.number) == round(venturi().state["actual_flow"] / CFM, 1)
    assert "row 1, Size" in answer.remark


def test_a_budget_cannot_vary_two_forms_of_one_input():
    rows = tuple({"input": name, "kind": "reading", "size": "1"} for name in ("beta", "throat_diameter"))
    with pytest.raises(InputError, match="follows from"):
        calculator_measurement(venturi(), Form(tables={"components": rows}))


def test_a_size_in_an_automatic_row_is_refused_and_not_ignored():
    with pytest.raises(InputError, match="Size: an Automatic row takes none"):
        one_row(venturi(), input="flow_coefficient", kind="stated", size="1 %")


def test_the_verdict_on_a_linear_model_does_not_change_with_the_seed():
    """For a normal result, an end of the 95 % interval scatters by √(0.025 × 0.975/M)/φ(1.96) = 2.67 u/√M."""
    measurement = formula("a", {"a": 1.0}, [normal("a", 0.09)])
    runs = [simulate(measurement, 400_000, seed) for seed in range(10)]
    assert all(validates(propagate(measurement), run) for run in runs)
    assert np.mean([run.noise for run in runs]) == pytest.approx(2.67 * 0.09 / math.sqrt(400_000), rel=0.15)


def test_an_elevation_row_counts_beside_a_barometer_row():
    """The atmosphere loses ρ g for each metre, and at 1800 m its density is 1.0269 kg/m³."""
    rows = [
        {"input": name, "size": size, "distribution": "normal"}
        for name, size in (("elevation", "100 m"), ("barometer", "1 kPa"))
    ]
    linear = propagate(
        calculator_measurement(venturi(elevation="1800 m", humidity="0 %"), Form(tables={"components": tuple(rows)}))
    )
    by_elevation, by_barometer = (row.amount for row in linear.contributions)
    assert by_elevation / by_barometer == pytest.approx(-1.0269 * 9.801 * 100 / 1000, rel=0.002)


def test_an_altitude_row_counts_beside_a_total_pressure_row():
    outcome = solved("carburetor", altitude="1800 m", depression="3 kPa", throat_area="3 in2", discharge_coefficient=1)
    altitude = {"input": "altitude", "size": "100 m", "distribution": "normal"}
    rows = (altitude, {"input": "total_pressure", "size": "1 kPa"}, {"input": "total_temperature", "size": "1 K"})
    beside = propagate(calculator_measurement(outcome, Form(tables={"components": rows}))).contributions[0]
    assert beside.amount == pytest.approx(one_row(outcome, **altitude).amount)
    assert beside.amount < 0


@pytest.mark.parametrize("result", ["actual_flow", "standard_flow", "mass_flow"])
def test_a_row_on_the_result_moves_every_flow_in_proportion(result):
    outcome = venturi(barometer="101325 Pa", humidity="0 %")
    rows = (normal("the result", 0, size="0.001 kg/s"), normal("the result", 0, size="0 %"))
    measurement = calculator_measurement(outcome, Form(tables={"components": rows}), result)
    expected = outcome.state[result] * 0.001 / outcome.state["mass_flow"]
    assert propagate(measurement).standard == pytest.approx(expected, rel=1e-6)
    assert simulate(measurement, 100_000).standard == pytest.approx(expected, rel=0.01)


def test_a_leak_is_the_same_amount_at_each_of_many_readings():
    outcome = venturi(barometer="101325 Pa", humidity="0 %")
    several = evaluate(outcome.case.varied(differential=np.array([5.0, 10.0, 20.0]) * IN_H2O))
    budget = Form(tables={"components": (normal("the result", 0, size="2 ACFM"),)})
    assert expanded_uncertainties(several, budget) == pytest.approx(1.96 * 2 * CFM, rel=1e-3)
