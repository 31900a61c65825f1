"""From the furnace calculator's inputs to `physics.furnace_orifice`, and back to its results."""

from typing import Any

import numpy as np

from venturi_gui.model.calculators.furnace import gas, mixture
from venturi_gui.model.calculators.furnace.declaration import Furnace
from venturi_gui.model.framework.calculator import Wanted
from venturi_gui.model.framework.values import given_or
from venturi_gui.model.physics import air, furnace_orifice, iso5167
from venturi_gui.model.physics.arrays import Numbers, middle_of
from venturi_gui.model.physics.fluid_states import Gas
from venturi_gui.model.shared_inputs import iso_devices, materials

MOST_FOR_A_PLATE = 0.7
"""Of the coefficient of a section whose shape is not given."""


def derive(state: Furnace) -> dict[str, Any]:
    terms = mixture.derive(state)
    if state.edge == "spud" and state.differential is None:
        terms["differential"] = state.gas_pressure - state.barometer
    if state.edge == "iso" and state.discharge_coefficient is None:
        known = state.changed(**terms)
        by_iso = _by_iso_5167(known, gas.in_the_line(known))
        terms |= {"discharge_coefficient": by_iso.coefficient, "has_iso_coefficient": True}
    return terms


def beta_of(state: Furnace) -> Numbers:
    """Within what the equations of a gas's expansion can bear."""
    beta = state.orifice_diameter / given_or(state.pipe_diameter, np.inf)
    return np.minimum(np.maximum(beta, 0.01), 0.99)  # several times quicker than np.clip


def expands_like(state: Furnace) -> iso5167.StandardDevice:
    if state.edge is None:
        return iso5167.PLATE if middle_of(state.discharge_coefficient) < MOST_FOR_A_PLATE else iso5167.NOZZLE
    return iso5167.NOZZLE if state.edge in ("venturi", "spud") else iso5167.PLATE


def compute(state: Furnace, wanted: Wanted) -> dict[str, Any]:
    formula = furnace_orifice.orifice_flow(
        orifice_diameter=state.orifice_diameter,
        pipe_diameter=given_or(state.pipe_diameter, np.inf),
        discharge_coefficient=state.discharge_coefficient,
        differential=state.differential,
        specific_gravity=state.specific_gravity,
        temperature=state.temperature,
        pressure=state.gas_pressure,
    )
    line, warming = gas.in_the_line(state), state.temperature - materials.WORKSHOP_TEMPERATURE
    drop = state.differential / state.gas_pressure
    expansion = expands_like(state).share_of_incompressible(drop, beta_of(state), line.gamma)
    real_gas = np.sqrt(line.gas_constant * state.specific_gravity / air.GAS_CONSTANT / line.compressibility)
    bore_growth = materials.expansion_of(None, materials.USUAL_THROAT, warming)
    growth = (1 + bore_growth * warming) ** 2
    flow = formula.standard_flow * expansion * real_gas * growth

    heating_value = np.maximum(given_or(state.heating_value, np.nan), 0.0)
    heat_input = flow * heating_value * state.operating_time
    results = formula._asdict() | {
        "diameter_ratio": np.nan if state.pipe_diameter is None else formula.diameter_ratio,
        "measur_flow": formula.standard_flow,
        "flowing_z": line.compressibility,
        "exponent": line.gamma,
        "expansion_factor": expansion,
        "real_gas_factor": real_gas,
        "bore_growth": bore_growth,
        "growth_factor": growth,
        "standard_flow": flow,
        "wobbe_index": heating_value / np.sqrt(state.specific_gravity),
        "firing_rate": flow * heating_value,
        "total_volume": flow * state.operating_time,
        "heat_input": heat_input,
        "cost": heat_input * given_or(state.fuel_price, np.nan),
    }
    is_a_standard_plate = state.edge in ("sharp", "iso") and state.keys() >= {"viscosity", "pipe_diameter"}
    if is_a_standard_plate and (not wanted.results or any(name.startswith("iso_") for name in wanted.results)):
        by_iso = _by_iso_5167(state, line)
        results["iso_flow"] = by_iso.standard_flow * growth
        results["iso_difference"] = formula.standard_flow / results["iso_flow"] - 1
        results["iso_reynolds"] = by_iso.pipe_reynolds
    return results


def orifice_plate(state: Furnace) -> iso5167.Meter:
    assert state.pipe_diameter is not None
    taps = state.taps or iso_devices.USUAL_TAPS
    return iso5167.Meter(iso5167.PLATE, taps, state.pipe_diameter, beta_of(state))


def _by_iso_5167(state: Furnace, line: Gas) -> furnace_orifice.StandardFlow:
    return furnace_orifice.flow_by_iso_5167(orifice_plate(state), state.orifice_diameter, line, state.differential)
