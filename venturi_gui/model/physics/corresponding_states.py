"""A gas that is known only by its critical point, by Lee and Kesler's corresponding states (1975).

Its properties lie between those of a simple fluid and of n-octane at the same reduced state, by its acentric factor.
A polar gas also takes Tsonopoulos's term (1974).
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from venturi_gui.model.physics.arrays import Numbers, highest
from venturi_gui.model.physics.gases import CriticalPoint

_OCTANES_ACENTRIC_FACTOR = 0.3978
_DENSEST = 12.0
"""Of p_c/(R T_c). The equation was fitted as far as liquids, which reach about that."""
_THIN = 0.03
"""In the same terms. Below it the virial series gives a start that saves most of the steps."""
_MOST_STEPS = 50


class _Constants(NamedTuple):
    b: tuple[float, float, float, float]
    c: tuple[float, float, float, float]
    d: tuple[float, float]
    beta: float
    gamma: float


_SIMPLE = _Constants(
    (0.1181193, 0.265728, 0.154790, 0.030323),
    (0.0236744, 0.0186984, 0.0, 0.042724),
    (0.155488e-4, 0.623689e-4),
    0.65392,
    0.060167,
)
_OCTANE = _Constants(
    (0.2026579, 0.331511, 0.027655, 0.203488),
    (0.0313385, 0.0503618, 0.016901, 0.041577),
    (0.48736e-4, 0.0740336e-4),
    1.226,
    0.03754,
)


class GasState(NamedTuple):
    compressibility: Numbers
    exponent: Numbers
    """The isentropic exponent, w² ρ/p."""


def gas_state(pressure: Numbers, temperature: Numbers, critical: CriticalPoint, ideal_gamma: Numbers = 1.4) -> GasState:
    """NaN where the equation has no gas. `ideal_gamma` is the gas's at low pressure, and sets only the exponent.

    >>> ethylene = gas_state(30e5, 293.15, CriticalPoint(282.35, 50.42e5, 0.0866), ideal_gamma=1.244)
    >>> f"{ethylene.compressibility:.2f}, {ethylene.exponent:.2f}"  # as CoolProp has them
    '0.79, 1.20'
    """
    given = pressure, temperature, ideal_gamma, *critical
    if all(isinstance(each, float) for each in given):
        return _at_one_point(pressure, temperature, critical, ideal_gamma)
    return _gas_state(pressure, temperature, critical, ideal_gamma)


def _gas_state(pressure: Numbers, temperature: Numbers, critical: CriticalPoint, ideal_gamma: Numbers) -> GasState:
    reduced = pressure / critical.pressure, temperature / critical.temperature
    simple, octane = (_reference_fluid(each, *reduced, ideal_gamma) for each in (_SIMPLE, _OCTANE))
    # Hydrogen and helium have negative acentric factors, which the method was not made for.
    share = np.maximum(critical.acentric_factor, 0.0) / _OCTANES_ACENTRIC_FACTOR
    z, exponent = (low + share * (high - low) for low, high in zip(simple, octane, strict=True))
    if np.count_nonzero(critical.polar_term):
        z = z + critical.polar_term * np.minimum(reduced[0], 1.0) / reduced[1] ** 7
    return GasState(z, exponent)


_at_one_point: Callable[..., GasState] = lru_cache(maxsize=64)(_gas_state)
"""Most keystrokes change neither the line's pressure nor its temperature."""


def _reference_fluid(fluid: _Constants, pressure: Numbers, temperature: Numbers, ideal_gamma: Numbers) -> GasState:
    """Z = 1 + B ρ + C ρ² + D ρ⁵ + c₄ ρ² (β + γ ρ²) exp(−γ ρ²)/T³, all in reduced terms."""
    (b1, b2, b3, b4), (c1, c2, c3, c4), (d1, d2), beta, gamma = fluid
    cold = 1 / temperature
    cold_cubed = cold * cold * cold
    second = b1 - cold * (b2 + cold * (b3 + cold * b4))
    third = c1 - cold * c2 + c3 * cold_cubed
    sixth, last = d1 + d2 * cold, c4 * cold_cubed

    # Newton's method from the thin side, which keeps to the gas where a liquid is a root too.
    wanted = pressure * cold
    density = np.minimum(wanted, 1.0)
    if highest(wanted) < _THIN:
        density = wanted * (1 - wanted * (second + wanted * (third + last * beta - 2 * second**2)))
    for _ in range(_MOST_STEPS):
        square = density * density
        spread = gamma * square
        fading = np.exp(-spread)
        of_second, of_third, of_sixth = second * density, third * square, sixth * square * square * density
        tail = last * square * fading
        bulge = tail * (beta + spread)
        z = 1 + of_second + of_third + of_sixth + bulge
        of_bulge = tail * (3 * beta + spread * (5 - 2 * beta - 2 * spread))
        stiffness = 1 + 2 * of_second + 3 * of_third + 6 * of_sixth + of_bulge  # ∂(Zρ)/∂ρ
        step = (wanted - z * density) / stiffness
        if np.count_nonzero((stiffness <= 0) | (abs(step) > 1)):
            step = np.where(stiffness > 0, np.clip(step, -1.0, 1.0), np.nan)
        if not np.count_nonzero(abs(step) > 1e-13 * density):
            break
        density = density + step

    warming = (  # ∂(ZT)/∂T
        1
        + (b1 + cold**2 * (b3 + 2 * b4 * cold)) * density
        + (c1 - 2 * c3 * cold_cubed) * square
        + d1 * square**2 * density
    ) - 2 * bulge
    integral = last / (2 * gamma) * (beta + 1 - (beta + 1 + spread) * fading)
    excess_capacity = 2 * (b3 + 3 * b4 * cold) * density * cold**2 - 3 * c3 * square * cold_cubed - 6 * integral
    per_capacity = (ideal_gamma - 1) / (1 + (ideal_gamma - 1) * excess_capacity)  # R/c_v
    z = np.where((np.abs(step) < 1e-9 * density) & (density < _DENSEST), z, np.nan)[()]
    return GasState(z, (stiffness + warming**2 * per_capacity) / z)
