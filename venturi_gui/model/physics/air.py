"""Properties of air, dry and moist."""

import numpy as np

from venturi_gui.model.physics import corresponding_states
from venturi_gui.model.physics.arrays import Numbers, highest, lowest
from venturi_gui.model.physics.constants import ICE_POINT
from venturi_gui.model.physics.corresponding_states import GasState
from venturi_gui.model.physics.gases import CriticalPoint, sutherland_viscosity

GAS_CONSTANT = 287.05
VAPOUR_GAS_CONSTANT = 461.52
HEAT_CAPACITY_RATIO = 1.4
CRITICAL_POINT = CriticalPoint(132.53, 3786e3, 0.0335)
_IDEAL_UP_TO = 3e5


def viscosity(temperature: Numbers) -> Numbers:
    """Sutherland's law: 1.716e-5 Pa·s at 0 °C, S = 110.4 K. Within 2 % from 120 to 600 K; 4 % low at 1000 K.

    >>> f"{viscosity(288.15):.3e}"  # the standard atmosphere's
    '1.789e-05'
    """
    return sutherland_viscosity(temperature, 1.716e-5, 110.4, at=ICE_POINT)


def gas_state(pressure: Numbers, temperature: Numbers) -> GasState:
    """Ideal up to 3 bar at room temperature, where Z is within 0.0012 of 1, and wholly real from twice that.

    >>> [f"{gas_state(pressure, 384.15).compressibility:.2f}" for pressure in (1e5, 90e5)]  # as CoolProp has them
    ['1.00', '1.02']
    """
    if not _at_room_temperature(highest(pressure), lowest(temperature)) > _IDEAL_UP_TO:
        return GasState(1.0, HEAT_CAPACITY_RATIO)
    share = np.clip(_at_room_temperature(pressure, temperature) / _IDEAL_UP_TO - 1, 0.0, 1.0)
    z, exponent = corresponding_states.gas_state(pressure, temperature, CRITICAL_POINT, HEAT_CAPACITY_RATIO)
    return GasState(1 + share * (z - 1), HEAT_CAPACITY_RATIO + share * (exponent - HEAT_CAPACITY_RATIO))


def _at_room_temperature(pressure: Numbers, temperature: Numbers) -> Numbers:
    """The pressure at which Z would be as far from 1 there."""
    return pressure * np.square(np.square(np.maximum(293.15 / temperature, 1.0)))


def saturation_pressure(temperature: Numbers) -> Numbers:
    """Over liquid water, by Sonntag's 1990 equation for −100 to 100 °C.

    Hygrometers refer to liquid water below 0 °C too, where the IAPWS-IF97 equation does not reach.

    >>> f"{saturation_pressure(293.15):.0f}"  # as in the steam tables
    '2339'
    """
    polynomial = 21.2409642 + temperature * (1.673952e-5 * temperature - 2.711193e-2)
    return np.exp(polynomial - 6096.9385 / temperature + 2.433502 * np.log(temperature))


def vapour_fraction(humidity: Numbers, saturation: Numbers, barometer: Numbers) -> Numbers:
    """Mole fraction of water in room air. It stays the same as that air expands into a vacuum line.

    >>> f"{vapour_fraction(humidity=0.5, saturation=saturation_pressure(293.15), barometer=100e3):.4f}"
    '0.0117'
    """
    return humidity * saturation / barometer


def moist_gas_constant(fraction: Numbers) -> Numbers:
    """R = R_air/(1 + x (R_air/R_vapour − 1)), for a mole fraction x of water, as a mixture of ideal gases.

    >>> fraction = vapour_fraction(0.55, saturation_pressure(296.48), 101325)
    >>> f"{moist_gas_constant(fraction) / 5.38032:.1f}"  # Alonso has 53.66 ft·lbf/(lb·°R)
    '53.7'
    """
    return GAS_CONSTANT / (1 + fraction * (GAS_CONSTANT / VAPOUR_GAS_CONSTANT - 1))
