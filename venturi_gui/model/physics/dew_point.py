"""Whether a gas is wholly or partly a liquid.

A mixture is tried by Michelsen's tangent-plane test (1982) on Peng and Robinson's equation (1976), with no interaction
parameters. That equation is poor for water, which is tried by itself, by Raoult's law.
"""

import math

import numpy as np

from venturi_gui.model.physics import air, gases, real_gases
from venturi_gui.model.physics.arrays import Mask, Numbers, highest, lowest
from venturi_gui.model.physics.gas_components import COMPONENTS, Composition

_GAUGES_ERROR = 0.01
"""A pure gas that is this near its vapour pressure may well be on the other side of it."""
_FAR_FROM_DEW = 0.3
_SUBSTITUTIONS = 40
_FEW_ROWS = 200
_ROOT_2 = math.sqrt(2)


def would_condense(composition: Composition, pressure: Numbers, temperature: Numbers) -> Mask:
    """
    >>> [bool(would_condense((("propane", 0.5), ("nitrogen", 0.5)), p, 293.15)) for p in (1.5e6, 2.2e6)]
    [False, True]
    """
    water = dict(composition).get("water", 0.0)
    is_wet: Mask = False
    if water:
        is_wet = (water * pressure > air.saturation_pressure(temperature)) & (temperature < 647.1)
    is_liquid = real_gases.is_liquid(composition, pressure * (1 + _GAUGES_ERROR), temperature)
    dry = tuple((name, fraction / (1 - water)) for name, fraction in composition if name != "water")
    return is_wet | is_liquid | (len(dry) > 1 and _splits(dry, pressure, temperature))


def _splits(composition: Composition, pressure: Numbers, temperature: Numbers) -> Mask:
    # The worst corner clears most logs at once.
    if _raoults_sum(composition, highest(pressure), lowest(temperature)) < _FAR_FROM_DEW:
        return False
    pressures, temperatures = np.broadcast_arrays(pressure, temperature)
    points = np.column_stack([np.log(pressures).ravel(), temperatures.ravel()])
    if len(points) > _FEW_ROWS:  # to 2 % and 1 K, which is well within the equation's own error
        points = np.round(points / (0.02, 1.0)) * (0.02, 1.0)
    distinct, which = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
    return _is_unstable(composition, np.exp(distinct.real), distinct.imag)[which].reshape(pressures.shape)[()]


def _raoults_sum(composition: Composition, pressure: Numbers, temperature: Numbers) -> Numbers:
    """Σ x p/p_sat, over the gases that can be liquids there. It reaches 1 well before the real dew point."""
    total: Numbers = 0.0
    for name, fraction in composition:
        critical = COMPONENTS[name].critical_point
        if temperature < critical.temperature:
            total += fraction * pressure / gases.estimated_vapour_pressure(temperature, critical)
    return total


def _is_unstable(composition: Composition, pressures: np.ndarray, temperatures: np.ndarray) -> np.ndarray:
    """Rows are points, and columns are gases."""
    feed = np.array([fraction for _, fraction in composition])
    critical = gases.CriticalPoint(*np.array([COMPONENTS[name].critical_point for name, _ in composition]).T)
    pressure, temperature, omega = pressures[:, None], temperatures[:, None], critical.acentric_factor
    reduced_pressure, reduced_temperature = pressure / critical.pressure, temperature / critical.temperature
    slope = 0.37464 + 1.54226 * omega - 0.26992 * omega**2
    root_alpha = np.maximum(1 + slope * (1 - np.sqrt(reduced_temperature)), 0.0)
    root_a = root_alpha * np.sqrt(0.45724 * reduced_pressure) / reduced_temperature
    b = 0.07780 * reduced_pressure / reduced_temperature
    tangent = np.log(feed) + _log_fugacity_coefficients(feed + 0 * b, root_a, b)
    volatility = np.asarray(gases.estimated_vapour_pressure(temperature, critical)) / pressure
    unstable = np.zeros(len(pressures), bool)
    for amounts in (feed / volatility, feed * volatility):  # a first drop, and a first bubble
        for _ in range(_SUBSTITUTIONS):
            trial = amounts / amounts.sum(axis=1, keepdims=True)
            amounts = np.exp(np.clip(tangent - _log_fugacity_coefficients(trial, root_a, b), -300, 300))
        unstable |= amounts.sum(axis=1) > 1 + 1e-4
    return unstable


def _log_fugacity_coefficients(fractions: np.ndarray, root_a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """In whichever of the cubic's roots has the least Gibbs energy."""
    mixed_root_a, mixed_b = (np.sum(fractions * each, axis=1, keepdims=True) for each in (root_a, b))
    mixed_a = mixed_root_a**2
    candidates = []
    for z in _outer_roots(mixed_a, mixed_b):
        attraction = np.log((z + (1 + _ROOT_2) * mixed_b) / (z + (1 - _ROOT_2) * mixed_b)) / (2 * _ROOT_2 * mixed_b)
        shares = 2 * root_a * mixed_root_a - mixed_a * b / mixed_b
        candidates.append(b / mixed_b * (z - 1) - np.log(z - mixed_b) - shares * attraction)
    liquid, vapour = candidates
    return np.where(np.sum(fractions * (liquid - vapour), axis=1, keepdims=True) < 0, liquid, vapour)


def _outer_roots(a: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The least and the greatest Z, by Cardano's method. They are the same where only one is physical."""
    second, first, constant = b - 1, a - 3 * b**2 - 2 * b, b**3 + b**2 - a * b
    p, q = first - second**2 / 3, 2 * second**3 / 27 - second * first / 3 + constant
    discriminant = (q / 2) ** 2 + (p / 3) ** 3
    spread = np.sqrt(np.abs(discriminant))
    only = np.cbrt(spread - q / 2) - np.cbrt(spread + q / 2)
    radius, angle = 2 * np.sqrt(np.abs(p) / 3), np.arctan2(spread, -q / 2) / 3
    least = np.where(discriminant > 0, only, radius * np.cos(angle + 2 * np.pi / 3)) - second / 3
    greatest = np.where(discriminant > 0, only, radius * np.cos(angle)) - second / 3
    return np.where(least > b, least, greatest), greatest
