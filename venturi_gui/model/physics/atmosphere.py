"""The U.S. Standard Atmosphere, 1976, through `fluids`."""

from functools import lru_cache

import numpy as np

from venturi_gui.model.physics.arrays import Numbers
from venturi_gui.model.physics.constants import ATMOSPHERE, ICE_POINT

_LOWEST, _HIGHEST = -5e3, 8e4


@lru_cache(maxsize=512)
def _layer(height: float) -> tuple[float, float]:
    if height == 0:  # as the example has it, so that the launch need not wait for `fluids`
        return ATMOSPHERE, ICE_POINT + 15
    from fluids.atmosphere import ATMOSPHERE_1976

    layer = ATMOSPHERE_1976(height)
    return layer.P, layer.T


def standard_atmosphere(height: Numbers) -> tuple[Numbers, Numbers]:
    """Pressure and temperature at a geometric height from −5 to 80 km.

    >>> "{:.0f} Pa, {:.2f} K".format(*standard_atmosphere(5000.0))
    '54048 Pa, 255.68 K'
    """
    if isinstance(height, float) and _LOWEST <= height <= _HIGHEST:
        pressure, temperature = _layer(height)
        return np.float64(pressure), np.float64(temperature)
    heights, where = np.unique(np.clip(np.nan_to_num(height), _LOWEST, _HIGHEST), return_inverse=True)
    layers = np.array([*map(_layer, heights.tolist())])
    pressures, temperatures = (column[where].reshape(np.shape(height))[()] for column in layers.T)
    return pressures, temperatures


def standard_pressure(elevation: Numbers) -> Numbers:
    """The usual station pressure at an elevation.

    >>> f"{standard_pressure(1000.0):.0f}"
    '89876'
    """
    return standard_atmosphere(elevation)[0]
