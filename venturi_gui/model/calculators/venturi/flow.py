"""Air flow through a Venturi, after Alonso's thesis, chapter III, with choking added."""

from typing import Any

import numpy as np

from venturi_gui.model import air
from venturi_gui.model.fields import State
from venturi_gui.model.isentropic import expansion_factor, unchoked_drop
from venturi_gui.model.standard_base import standard_base


def geometry(state: State) -> dict[str, Any]:
    """Both of d and β, and both of C and C′, from whichever of each pair is given."""
    pipe = state["pipe_diameter"]
    beta = state["beta"] if "beta" in state else state["throat_diameter"] / pipe
    throat = state["throat_diameter"] if "throat_diameter" in state else beta * pipe
    root = np.sqrt(1 - np.square(np.square(beta)))
    flow_coefficient = (
        state["flow_coefficient"] if "flow_coefficient" in state else state["discharge_coefficient"] / root
    )
    return {
        "beta": beta,
        "throat_diameter": throat,
        "flow_coefficient": flow_coefficient,
        "discharge_coefficient": flow_coefficient * root,
    }


def derive(state: State) -> dict[str, Any]:
    room = state.get("room_temperature", state["temperature"])
    humid = np.any(state["humidity"])
    return {
        **geometry(state),
        **standard_base(state),
        "room_temperature": room,
        "vapour_fraction": air.vapour_fraction(state["humidity"], room, state["barometer"]) if humid else 0.0,
    }


def compute(state: State) -> dict[str, Any]:
    pressure, temperature, throat = state["inlet_pressure"], state["temperature"], state["throat_diameter"]
    gamma = air.HEAT_CAPACITY_RATIO
    gas_constant = air.moist_gas_constant(state["vapour_fraction"])
    density = pressure / (gas_constant * temperature)
    viscosity = air.viscosity(temperature)
    area = np.pi / 4 * np.square(throat)

    measured_drop = state["differential"] / pressure
    drop = unchoked_drop(measured_drop, state["beta"], gamma)
    expansion = (
        state["expansion_factor"] if "expansion_factor" in state else expansion_factor(drop, state["beta"], gamma)
    )
    mass_flow = state["flow_coefficient"] * expansion * area * np.sqrt(2 * density * drop * pressure)
    actual_flow = mass_flow / density

    density_ratio = (1 - drop) ** (1 / gamma)
    velocity = actual_flow / (density_ratio * area)
    throat_temperature = temperature * (1 - drop) / density_ratio
    standard_density = state["standard_pressure"] / (gas_constant * state["standard_temperature"])
    return {
        "actual_flow": actual_flow,
        "standard_flow": mass_flow / standard_density,
        "mass_flow": mass_flow,
        "expansion_factor": expansion,
        "throat_velocity": velocity,
        "throat_mach": velocity / np.sqrt(gamma * gas_constant * throat_temperature),
        "throat_reynolds": 4 / np.pi * mass_flow / (throat * viscosity),
        "pressure_ratio": 1 - measured_drop,
        "inlet_density": density,
        "choked": drop < measured_drop,
        "effective_drop": drop,
        "gamma": gamma,
        "gas_constant": gas_constant,
        "viscosity": viscosity,
        "throat_area": area,
        "throat_temperature": throat_temperature,
        "standard_density": standard_density,
    }
