"""Properties of gases in general: viscosity against temperature, and the critical point."""

from typing import NamedTuple

import numpy as np

from venturi_gui.model.physics.arrays import Mask, Numbers, PerRow
from venturi_gui.model.physics.constants import ICE_POINT

UNIVERSAL_GAS_CONSTANT = 8.314462618


class CriticalPoint(NamedTuple):
    temperature: Numbers
    pressure: Numbers
    acentric_factor: Numbers = 0.0
    polar_term: Numbers = 0.0
    """Tsonopoulos's a, which a polar gas adds to its reduced second virial coefficient as a/T_r⁶."""


def sutherland_viscosity(
    temperature: Numbers, viscosity: Numbers, sutherland_constant: Numbers, at: float = ICE_POINT + 20
) -> Numbers:
    """μ = μ₀ (T/T₀)^1.5 (T₀ + S)/(T + S), from the `viscosity` μ₀ `at` T₀. Sutherland, 1893; for a dilute gas.

    >>> f"{sutherland_viscosity(400.0, viscosity=1.76e-5, sutherland_constant=107):.1e}"  # nitrogen has 22.2 µPa·s
    '2.2e-05'
    """
    ratio = temperature / at
    return viscosity * (at + sutherland_constant) * ratio * np.sqrt(ratio) / (temperature + sutherland_constant)


def standard_volume(mass: Numbers, gas_constant: Numbers, base_temperature: Numbers, base_pressure: Numbers) -> Numbers:
    """m R T/p, by the ideal-gas law. A mass flow gives a volume flow.

    >>> f"{standard_volume(1.225, gas_constant=287.05, base_temperature=288.15, base_pressure=101325):.4f}"
    '1.0000'
    """
    return mass * (gas_constant * base_temperature / base_pressure)


def critical_density(critical: CriticalPoint) -> PerRow:
    """In mol/m³, with Pitzer's Z_c = 0.291 − 0.08 ω.

    >>> f"{critical_density(CriticalPoint(304.13, 7.377e6, 0.2239)) / 1e3:.1f} mol/L"  # carbon dioxide has 10.6
    '10.7 mol/L'
    """
    z = 0.291 - 0.08 * np.maximum(critical.acentric_factor, 0)
    return critical.pressure / (z * UNIVERSAL_GAS_CONSTANT * critical.temperature)


def estimated_vapour_pressure(temperature: Numbers, critical: CriticalPoint) -> Numbers:
    """Wilson's of 1968: ln(p/p_c) = 5.373 (1 + ω)(1 − T_c/T).

    >>> f"{estimated_vapour_pressure(293.15, CriticalPoint(369.89, 4.2512e6, 0.152)) / 1e6:.2f}"  # propane's
    '0.84'
    """
    return critical.pressure * np.exp(5.373 * (1 + critical.acentric_factor) * (1 - critical.temperature / temperature))


def condenses(pressure: Numbers, temperature: Numbers, critical: CriticalPoint) -> Mask:
    """Whether it is above its vapour pressure by Lee and Kesler, which holds far colder than Wilson's does.

    >>> propane = CriticalPoint(369.89, 4.2512e6, 0.152)  # which boils at 0.84 MPa at 20 °C
    >>> [bool(condenses(pressure, 293.15, propane)) for pressure in (0.82e6, 0.86e6)]
    [False, True]
    """
    if not np.count_nonzero(temperature < critical.temperature):
        return np.False_
    reduced = np.minimum(temperature / critical.temperature, 1.0)
    simple = 5.92714 - 6.09648 / reduced - 1.28862 * np.log(reduced) + 0.169347 * reduced**6
    deviation = 15.2518 - 15.6875 / reduced - 13.4721 * np.log(reduced) + 0.43577 * reduced**6
    return (reduced < 1) & (pressure > critical.pressure * np.exp(simple + critical.acentric_factor * deviation))
