"""A machine as a fixed opening from the room, whose size holds at any vacuum."""

import math
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from venturi_gui.model import air
from venturi_gui.model.units import Numbers

_GAMMA = air.HEAT_CAPACITY_RATIO
_CRITICAL = (2 / (_GAMMA + 1)) ** (_GAMMA / (_GAMMA - 1))


def flux(pressure: Numbers, barometer: Numbers, temperature: Numbers) -> Numbers:
    """Mass flow through each square metre of a loss-free opening from the room."""
    ratio = pressure / barometer
    ratio = min(max(ratio, _CRITICAL), 1.0) if isinstance(ratio, float) else np.clip(ratio, _CRITICAL, 1.0)
    work = 2 * _GAMMA / (_GAMMA - 1) * ratio ** (2 / _GAMMA) * (1 - ratio ** (1 - 1 / _GAMMA))
    return barometer * (work / (air.GAS_CONSTANT * temperature)) ** 0.5


class Source(NamedTuple):
    """An error that is the same wherever it appears: one row of the budget, for one meter or for all."""

    input: str
    row: int
    meter: str = ""
    dof: float = math.inf


@dataclass(frozen=True)
class Opening:
    """A machine type's mean over its readings."""

    area: float
    errors: dict[Source, float]
    """The signed standard uncertainty of `area` from each source."""
    count: int = 0
    spread: float = math.nan
    """The standard deviation between readings, over their mean."""
    mass_flow: float = math.nan
    pressure: float = math.nan
    """The mean as measured, as is `mass_flow`."""
    flagged: int = 0
    """Readings with a serious notice."""
    unsure: bool = False
    """Some reading has no linear uncertainty."""
    at_sea_level: int = 0
    """Readings for which sea level was assumed."""
    day: date | None = None
    """Of the first dated reading."""
