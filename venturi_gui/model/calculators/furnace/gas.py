"""The furnace's gas in the line."""

import numpy as np

from venturi_gui.model.calculators.furnace.declaration import Furnace
from venturi_gui.model.framework.values import given_or
from venturi_gui.model.physics import air, corresponding_states, real_gases
from venturi_gui.model.physics.arrays import Numbers
from venturi_gui.model.physics.corresponding_states import GasState
from venturi_gui.model.physics.fluid_states import DescribedGas
from venturi_gui.model.physics.furnace_orifice import BASE_PRESSURE, BASE_TEMPERATURE
from venturi_gui.model.physics.gases import sutherland_viscosity
from venturi_gui.model.physics.surfaces import on_rows
from venturi_gui.model.shared_inputs import gas_properties
from venturi_gui.model.shared_inputs.composition import composition_of

# Natural gas's, for a gas whose own are not known.
_USUAL_GAMMA = 1.3
_USUAL_VISCOSITY, _USUAL_SUTHERLAND_CONSTANT = 11e-6, 180.0


def in_the_line(state: Furnace) -> DescribedGas:
    """Its gas constant holds at the base, and its Z is over that at the base."""
    (z, exponent), base_z = _state(state), _base_z(state)
    # A composition's gravity is of real volumes. One that is given, such as propane's 1.52, is of molar masses.
    real_gravity = state.specific_gravity if state.composition is not None else state.specific_gravity / base_z
    stated_viscosity, sutherland_constant = _viscosity_constants(state)
    return DescribedGas(
        pressure=state.gas_pressure,
        temperature=state.temperature,
        gas_constant=air.GAS_CONSTANT / real_gravity,
        gamma=exponent,
        compressibility=z / base_z,
        stated_viscosity=stated_viscosity,
        sutherland_constant=sutherland_constant,
    )


def _viscosity_constants(state: Furnace) -> tuple[Numbers, Numbers | None]:
    if state.viscosity is None:
        return _USUAL_VISCOSITY, _USUAL_SUTHERLAND_CONSTANT
    return state.viscosity, state.sutherland_constant


def viscosity(state: Furnace) -> Numbers:
    """As `in_the_line` has it, with no equation of state to solve."""
    stated, sutherland_constant = _viscosity_constants(state)
    if sutherland_constant is None:
        return stated
    return sutherland_viscosity(state.temperature, stated, sutherland_constant)


def _state(state: Furnace) -> GasState:
    conditions = state.gas_pressure, state.temperature
    if state.composition is not None:
        wanted = (real_gases.COMPRESSIBILITY, real_gases.EXPONENT)
        return GasState(*on_rows(real_gases.Properties(composition_of(state)), *conditions, wanted))
    gamma = given_or(state.heat_capacity_ratio, _USUAL_GAMMA)
    if critical := gas_properties.critical_point(state):
        z, exponent = corresponding_states.gas_state(*conditions, critical, gamma)
        is_a_gas = np.isfinite(z + exponent)  # where it is not, the flow is withheld, and MEASUR's is still given
        return GasState(np.where(is_a_gas, z, 1.0)[()], np.where(is_a_gas, exponent, gamma)[()])
    return GasState(1.0, gamma)


def _base_z(state: Furnace) -> Numbers:
    if state.composition is not None:
        return state.base_z
    if critical := gas_properties.critical_point(state):
        return corresponding_states.gas_state(BASE_PRESSURE, BASE_TEMPERATURE, critical).compressibility
    return 1.0
