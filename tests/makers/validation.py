"""Each reference beside our result. `python -m tests.makers.validation` prints them, and renews those in the manual."""

import json
import math
import os
import re
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
from fluids import flow_meter, friction_factor, isothermal_gas

from tests.model.calculators import references
from tests.model.calculators.references import GPM, crane, furnace_case, halmi, rig, thesis_rows
from tests.model.survey import two_areas
from tests.model.survey.support import survey_of
from tests.support import CFM, FOOT, ROOT, reference_rows, solved, uncertainty_examples, venturi
from venturi_gui.model.calculators.carburetor.compensation import METHODS
from venturi_gui.model.calculators.venturi import CALCULATOR
from venturi_gui.model.framework.outcome import evaluate
from venturi_gui.model.physics import iso6976, water
from venturi_gui.model.shared_inputs.composition import read_composition
from venturi_gui.model.uncertainty.budget_form import preset_budget
from venturi_gui.model.uncertainty.formulas.measurement import read_formula_budget
from venturi_gui.model.uncertainty.gum import propagate
from venturi_gui.model.uncertainty.measurements import calculator_measurement
from venturi_gui.model.uncertainty.monte_carlo import simulate
from venturi_gui.storage.budget_files import read_budget_file

PAGE = ROOT / "docs" / "validation.md"
ROW = re.compile(r"(?m)^\| (.+?) \| (.+?) \| .* \|$")


def agreement(pairs):
    """The worst relative difference, as the power of ten above it. Below 1e-9 it is only rounding."""
    worst = max(abs(ours / theirs - 1) for ours, theirs in pairs)
    return f"within 1e{max(math.ceil(math.log10(worst + 1e-300)), -9)}"


def thesis():
    rows = list(thesis_rows())
    for label, name, column, unit in (
        ("Flow", "actual_flow", "flow_acfm", CFM),
        ("Throat velocity", "throat_velocity", "throat_velocity_ft_s", FOOT),
        ("Reynolds number", "throat_reynolds", "throat_reynolds", 1),
    ):
        rounding = {"flow_acfm": 0.05, "throat_velocity_ft_s": 0.5}.get(column, 0)
        worst = max((abs(ours[name] / unit - printed[column]) - rounding) / printed[column] for printed, ours in rows)
        yield f"{label}, {len(rows)} rows", "Alonso's tables", "as printed", f"within {100 * worst:.2f} % and rounding"
    worst = max(abs(ours["expansion_factor"] - printed["expansion_factor"]) for printed, ours in rows)
    yield f"Expansion factor, {len(rows)} rows", "Alonso's tables", "as printed", f"within {worst:.4f}"
    yield "Machine A, ACFM", "Alonso's field test", "68", f"{venturi().state['actual_flow'] / CFM:.1f}"
    moist = venturi(humidity="55 %").state["gas_constant"] / (FOOT * 9.80665 * 1.8)
    yield "R at 74 °F and 55 %, ft·lbf/(lb·°R)", "Alonso", "53.66", f"{moist:.2f}"
    linear = propagate(calculator_measurement(venturi(), preset_budget(CALCULATOR.budget_presets[0])))
    yield "Root-sum-square uncertainty, %", "Alonso", "7.8", f"{100 * linear.relative:.2f}"


def against_fluids():
    def small_venturi(drop):
        ours, ends = venturi(differential=f"{drop} Pa").state, (0.035052, 0.035052 * 0.588)
        pressures = ours["inlet_pressure"], ours["inlet_pressure"] - drop
        expansion = flow_meter.nozzle_expansibility(*ends, *pressures, 1.4)
        density, coefficient = pressures[0] / (287.05 * ours["temperature"]), 1.002 * math.sqrt(1 - 0.588**4)
        return ours["mass_flow"], flow_meter.flow_meter_discharge(*ends, *pressures, density, coefficient, expansion)

    def standard(device, name, pipe):
        single = references.standard(device, pipe_diameter=f"{pipe} m")
        swept = evaluate(single.case.at(differential=np.geomspace(0.1, 1.99e5, 3000)))
        for row in np.flatnonzero(~swept.has_serious_notice())[::97]:
            theirs = flow_meter.differential_pressure_meter_solver(
                D=pipe, D2=pipe / 2, P1=8e5, P2=8e5 - swept.array("differential")[row],
                rho=single.state["inlet_density"], mu=single.state["flowing_viscosity"], k=single.state["gamma"],
                meter_type=name, taps="corner",
            )  # fmt: skip
            yield swept.array("mass_flow")[row], theirs

    yield "Venturi mass flow", "`fluids`", "", agreement(map(small_venturi, (100, 3000, 20_000)))
    pairs = (
        p for device, (name, pipes, _) in references.STANDARD.items() for d in pipes for p in standard(device, name, d)
    )
    yield "Seven ISO 5167 devices, as arrays", "`fluids`' solver", "", agreement(pairs)
    inputs = {"inlet_pressure": "60 kPa abs", "temperature": "300 K", "inner_diameter": "150 mm", "length": "100 m"}
    loss = solved("pipe", mass_flow="0.5 kg/s", roughness="0.045 mm", **inputs).state["pressure_loss"]
    viscosity = 1.716e-5 * (300 / 273.15) ** 1.5 * 383.55 / 410.4
    darcy = friction_factor(2 / (math.pi * 0.15 * viscosity), 3e-4)
    carried = isothermal_gas(60e3 / (287.05 * 300), darcy, P1=60e3, P2=60e3 - loss, L=100, D=0.15)
    yield "Pipe loss", "`fluids.isothermal_gas`", "", agreement([(0.5, carried)])
    pressures = [pipe.inlet for pipe in survey_of(two_areas.context()).found.at_target.pipes.values()]
    pairs = zip(pressures, two_areas.independent_network(45e3), strict=True)
    yield "Pressures in a two-area plant", "A separate solver, in the tests", "", agreement(pairs)


def uncertainty():

    for example in uncertainty_examples():
        path = Path(os.environ["VENTURI_HOME"]).with_suffix(".json")
        path.write_text(json.dumps(example["budget"]))
        measurement, published = read_formula_budget(read_budget_file(path)).measurement, example["published"]
        linear, simulation = propagate(measurement), simulate(measurement)
        figures = {
            "u": ("Standard uncertainty", f"{linear.standard:.3g}"),
            "k": ("Coverage factor", f"{linear.expanded / (linear.standard or 1):.2f}"),
            "u_second_order": ("Standard deviation by Monte Carlo", f"{simulation.standard:.2g}"),
            "mc_symmetric": ("Symmetric interval", "{:.2f} to {:.2f}".format(*simulation.symmetric)),
            "mc_shortest": ("Shortest interval", "{:z.2f} to {:.3g}".format(*simulation.shortest)),
        }
        for key in (key for key in figures if key in published):
            theirs = " to ".join(map(str, np.atleast_1d(published[key])))
            yield figures[key][0], example["name"], theirs, figures[key][1]


def other_calculators():
    yield "Cavitating rig at 249 kPa, m³/h", "Bermejo and others", "41.5", f"{3600 * rig().state['flow']:.1f}"
    yield "Vapour pressure at 300 K, Pa", "IAPWS-IF97, table 35", "3536.58941", f"{water.vapour_pressure(300):.5f}"
    density, _ = water.density_and_viscosity(3e6, 300, water.vapour_pressure(300))
    yield "Water at 300 K and 3 MPa, L/kg", "IAPWS-IF97, table 5", "1.00215168", f"{1000 / density:.8f}"
    cases = reference_rows("measur-furnace-cases.csv")
    flows = ((furnace_case(row).state["measur_flow"] * 3600 / FOOT**3, float(row["flow_scfh"])) for row in cases)
    yield f"MEASUR's furnace formula, {len(cases)} cases", "MEASUR", "", agreement(pair for pair in flows if pair[1])
    by_mercury = crane(deflection="4.4 in", manometer_liquid="mercury").state["actual_flow"] / GPM
    yield "Orifice with a mercury U-tube on water, gpm", "Crane TP-410, 7.23", "106", f"{by_mercury:.1f}"
    nozzle = halmi().state
    yield "Halmi constant, ft and s", "Closed form", "3.0876", f"{nozzle['base_flow'] / FOOT**3:.4f}"
    yield "Halmi approach factor at ½", "Closed form", "1.063487", f"{nozzle['ideal_flow'] / nozzle['base_flow']:.6f}"
    choked = references.carburetor(depression="60 kPa").state
    yield "Carburetor α at choking", "NACA TN 1874", "0.970", f"{choked['expansion_factor']:.3f}"
    yield "Error there of its 0.985, %", "NACA TN 1874", "about 1.5", f"{100 * choked['approximation_error']:.2f}"
    climbs = [references.mixtures(keys, fuel_gain="4") for keys in (*([key] for key in METHODS), *references.PAIRS)]
    pairs = ((ratio, wanted) for found, _, wanted in climbs for ratio in found)
    yield (
        f"Mixture to 30,000 ft, {len(climbs)} arrangements",
        "A separate solver, in the tests",
        "constant",
        agreement(pairs),
    )


def real_fluids_and_more_meters():
    yield (
        f"Steam's density, {len(references.STEAM)} states to 25 MPa",
        "CoolProp",
        "",
        agreement(references.steam_densities()),
    )
    yield "Two natural gases' density, to 7 MPa", "CoolProp", "", agreement(references.natural_gas_densities())
    gas = iso6976.fuel_gas(read_composition(references.typed(references.LEAN)), iso6976.AT_15C)
    yield "Gross heating value, MJ/m³", "ISO 6976, example 1", "38.410611", f"{gas.heating_value / 1e6:.6f}"
    pairs = [references.against_fluids(*case) for case in references.OBSTRUCTIONS]
    yield "Cone and wedge flows", "`fluids`", "", agreement((ours.state["mass_flow"], theirs) for ours, theirs in pairs)
    yield "Sonic nozzle, mol/s", "40 CFR 1065.642(c)", "33.690", f"{references.cfr_example():.3f}"
    fitted, misses = references.nitrogen_fit()
    yield (
        f"Liquid nitrogen choking, {len(misses)} runs, with Cd = {fitted:.3f} fitted to those same runs",
        "NASA TP-1484, table VI",
        "measured",
        f"within {100 * np.abs(misses).max():.1f} %",
    )


@cache
def rows():
    """Each as a line of a Markdown table, by its check and its reference."""
    found = [*thesis(), *against_fluids(), *uncertainty(), *other_calculators(), *real_fluids_and_more_meters()]
    return {row[:2]: f"| {' | '.join(row)} |" for row in found}


def renewed(manual):
    found = rows()
    return ROW.sub(lambda written: found.get(written.groups(), written[0]), manual)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["VENTURI_HOME"] = str(Path(folder) / "home")
        print("\n".join(rows().values()))
        PAGE.write_text(renewed(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
