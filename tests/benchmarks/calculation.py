"""Monte Carlo, and flows as arrays."""

import numpy as np

from tests.benchmarks.measuring import Figure, in_a_new_process, side_by_side
from tests.benchmarks.memory import megabytes
from tests.support import IN_H2O, IN_HG, INCH, solved, venturi
from venturi_gui.model.calculators.venturi import CALCULATOR
from venturi_gui.model.framework.outcome import evaluate
from venturi_gui.model.physics import surfaces
from venturi_gui.model.uncertainty.budget_form import default_budget
from venturi_gui.model.uncertainty.measurements import calculator_measurement
from venturi_gui.model.uncertainty.monte_carlo import simulate

MILLION = 1_000_000
SOLVER_ROWS = 5000


def plain_monte_carlo(trials):
    """The same budget and statistics, as one would first write them."""
    generator = np.random.default_rng(1)

    def draw(value, limit):
        return generator.uniform(value - limit, value + limit, trials)

    pipe, throat = draw(1.38 * INCH, 0.0138 * INCH), draw(0.81144 * INCH, 0.0081144 * INCH)
    barometer, temperature = draw(101325, 3000), draw(296.483, 0.111)
    pressure, differential = barometer - draw(12.2 * IN_HG, 0.1 * IN_HG), draw(14 * IN_H2O, 0.1 * IN_H2O)
    polynomial = 21.2409642 - 2.711193e-2 * temperature + 1.673952e-5 * temperature**2
    saturation = np.exp(polynomial - 6096.9385 / temperature + 2.433502 * np.log(temperature))
    vapour = draw(0.4, 0.4) * saturation / barometer
    density = pressure * (1 - 0.378 * vapour) / (287.05 * temperature)
    r, beta = 1 - differential / pressure, throat / pipe
    y = np.sqrt(
        r ** (2 / 1.4) * 3.5 * (1 - r ** (0.4 / 1.4)) / (1 - r) * (1 - beta**4) / (1 - beta**4 * r ** (2 / 1.4))
    )
    flow = np.sort(draw(1.002, 0.0501) * y * np.pi / 4 * throat**2 * np.sqrt(2 * density * differential) / density)
    span = int(0.95 * trials)
    return flow.mean(), flow.std(ddof=1), np.quantile(flow, [0.025, 0.975]), np.argmin(flow[span:] - flow[:-span])


def measurement():
    return calculator_measurement(venturi(), default_budget(CALCULATOR))


def per_row(name, outcome, meter_type, most):
    from fluids.flow_meter import differential_pressure_meter_solver

    state, differentials = outcome.state, np.random.default_rng(1).uniform(500, 6000, MILLION)
    fixed = {
        "D": state["pipe_diameter"],
        "D2": state["throat_diameter"],
        "P1": state["inlet_pressure"],
        "rho": state["inlet_density"],
    }
    fixed = {key: float(value) for key, value in fixed.items()}
    given = {} if "device" in state else {"C_specified": float(state["discharge_coefficient"])}

    def solver():
        for each in differentials[:SOLVER_ROWS].tolist():
            differential_pressure_meter_solver(
                **fixed, **given, P2=fixed["P1"] - each, mu=1.8e-5, k=1.4, meter_type=meter_type
            )

    ours, theirs = side_by_side(
        lambda: evaluate(outcome.case.at(differential=differentials)).has_serious_notice(), solver
    )
    return Figure(name, 1000 * ours / MILLION, 1000 * theirs / SOLVER_ROWS, "µs", "`fluids`' solver", most)


def figures():
    budget = measurement()
    ours, plain = side_by_side(lambda: simulate(budget, MILLION), lambda: plain_monte_carlo(MILLION), repeats=11)
    yield Figure("Monte Carlo, a million trials", ours, plain, "ms", "plain NumPy", 0.55)
    yield Figure("Peak memory, ten million trials", in_a_new_process("calculation"), 300, "MB", "the limit", 1)
    yield per_row("Venturi flow, a row of a million", venturi(), "machined convergent venturi tube", 1 / 30)
    plate = solved(
        "venturi",
        device="orifice",
        pipe_diameter="0.1 m",
        beta=0.5,
        inlet_pressure="5 bar abs",
        differential="1 kPa",
        temperature="20 C",
    )
    yield per_row("ISO 5167 orifice, a row of a million", plate, "ISO 5167 orifice", 1 / 15)
    yield from real_fluids()


def real_fluids():
    """Every row has its own pressure, temperature and differential."""
    generator, line = np.random.default_rng(1), {"inlet_pressure": "20 bar gauge", "differential": "10 kPa"}
    spread = {"inlet_pressure": (1e6, 3e6), "differential": (500, 2e4)}
    columns = {name: generator.uniform(*ends, MILLION) for name, ends in spread.items()}
    warming = generator.uniform(0, 60, MILLION)
    fluids = {
        "air": (280, {}),
        "steam": (510, {"fluid": "steam"}),
        "a mixture": (280, {"fluid": "gas mixture", "composition": "C1 90; C2 4; C3 1.5; N2 3; CO2 1.5"}),
    }

    def work(coldest, inputs):
        outcome = venturi(**line, **inputs, temperature=f"{coldest + 30} K")
        rows, budget = outcome.case.at(**columns, temperature=coldest + warming), default_budget(CALCULATOR)

        def afresh(action):
            surfaces._fit.cache_clear()
            action()

        return (
            lambda: afresh(lambda: evaluate(rows).has_serious_notice()),
            lambda: afresh(lambda: simulate(calculator_measurement(outcome, budget), MILLION)),
        )

    actions = [work(*each) for each in fluids.values()]
    for at, (what, most) in enumerate((("A million rows", 10), ("Monte Carlo", 2))):
        air, *others = side_by_side(*(pair[at] for pair in actions), repeats=7)
        for name, time in zip([*fluids][1:], others, strict=True):
            yield Figure(f"{what} of {name}", time, air, "ms", "air", most)


if __name__ == "__main__":
    simulate(measurement(), 10 * MILLION)
    print(megabytes(peak=True))
