"""The devices of ISO 5167, one table row each. Their coefficients come from `fluids`.

The limits and uncertainties are as open implementations quote them. The standard's text was not at hand.
"""

import math
from collections.abc import Callable
from itertools import product
from typing import Literal, NamedTuple

import numpy as np
from msgspec import Struct

from venturi_gui.model.physics import isentropic
from venturi_gui.model.physics.arrays import Mask, Numbers
from venturi_gui.model.physics.constants import INCH
from venturi_gui.model.physics.roots import bisect

LEAST_PRESSURE_RATIO = 0.75
_LEAST_FOR_FLANGE_TAPS = 0.04
"""Metres. In a narrower pipe an inch is about a diameter or more, and their term in the correlation runs away."""
_FEW_ROWS = 1500
_TABLE_POINTS = 1500
_NARROW_SPREAD = 1.05


def orifice_expansibility(drop: Numbers, beta: Numbers, gamma: Numbers) -> Numbers:
    """ε = 1 − (0.351 + 0.256 β⁴ + 0.93 β⁸)(1 − r^(1/γ)), with `drop` = 1 − r. ISO 5167-2, 5.3.2.2; for r ≥ 0.75.

    >>> f"{orifice_expansibility(drop=0.01, beta=0.0222 / 0.0739, gamma=1.4):.5f}"  # as `fluids` has it
    '0.99747'
    """
    return 1 + _orifice_slope(beta) * np.expm1(np.log1p(-drop) / gamma)


def _orifice_slope(beta: Numbers) -> Numbers:
    beta4 = np.square(np.square(beta))
    return 0.351 + beta4 * (0.256 + 0.93 * beta4)


def orifice_drop(drop: Numbers, beta: Numbers, gamma: Numbers) -> Numbers:
    """`drop`, as far as it still drives the flow through a thin plate, which does not choke as a nozzle does.

    Its jet goes on widening, and ε carried on to r = 0.25 gives the 0.84 of a choked nozzle's flow that such a plate
    passes into a vacuum. For a wide bore, ε √drop would pass its peak before that.

    >>> held = orifice_drop(0.99, beta=0.1, gamma=1.4)
    >>> f"{0.6 * orifice_expansibility(held, 0.1, 1.4) * np.sqrt(2 * held) / 0.6847:.2f}"
    '0.84'
    """
    return np.minimum(drop, np.minimum(0.75, 1 / (3 * _orifice_slope(beta))))


def cone_expansibility(drop: Numbers, beta: Numbers, gamma: Numbers) -> Numbers:
    """ε = 1 − (0.649 + 0.696 β⁴) Δp/(γ p₁). ISO 5167-5, formula 4; for r ≥ 0.75.

    >>> f"{cone_expansibility(drop=0.025, beta=0.6, gamma=1.3):.7f}"  # as `fluids` and pvtlib have it
    '0.9857846'
    """
    return 1 - (0.649 + 0.696 * np.square(np.square(beta))) * drop / gamma


def cone_beta(ratio: Numbers) -> Numbers:
    """β = √(1 − (d_c/D)²), from the cone's diameter over the pipe's. ISO 5167-5, formula 2. It is its own inverse.

    >>> f"{cone_beta(0.8):.3f}"
    '0.600'
    """
    return np.sqrt(1 - ratio * ratio)


def wedge_beta(ratio: Numbers) -> Numbers:
    """β = √((acos y − y √(1 − y²))/π) with y = 1 − 2 h/D, from the gap over the pipe's diameter. ISO 5167-6.

    >>> f"{wedge_beta(0.3):.6f}"  # as `fluids` has it
    '0.502310'
    """
    y = 1 - 2 * ratio
    return np.sqrt((np.arccos(y) - y * np.sqrt(1 - y * y)) / np.pi)


def wedge_ratio(beta: Numbers) -> Numbers:
    """The inverse of `wedge_beta`.

    >>> f"{wedge_ratio(0.502310):.4f}"
    '0.3000'
    """
    return bisect(lambda ratio: wedge_beta(ratio) - beta, 0 * beta, 0 * beta + 1, 50)


def _orifice_uncertainty(meter: "Meter", reynolds: Numbers) -> Numbers:
    beta = meter.beta
    usual = np.where(beta < 0.2, 0.7 - beta, np.where(beta <= 0.6, 0.5, 1.667 * beta - 0.5))
    small_pipe = 0.9 * np.maximum(0.75 - beta, 0) * np.maximum(2.8 - meter.pipe / INCH, 0)
    return usual + small_pipe + 0.5 * ((beta > 0.5) & (reynolds < 1e4))


def _orifice_least_reynolds(meter: "Meter") -> Numbers:
    beta = meter.beta
    return 170 * beta**2 * (1000 * meter.pipe) if meter.taps == "flange" else 16000 * beta**2 * (beta > 0.56)


def _free_jet_loss(meter: "Meter", coefficient: Numbers) -> Numbers:
    root, jet = np.sqrt(1 - meter.beta**4 * (1 - coefficient**2)), coefficient * meter.beta**2
    return (root - jet) / (root + jet)


def _diffuser_loss(meter: "Meter", coefficient: Numbers) -> Numbers:
    from fluids.flow_meter import dP_venturi_tube

    pipe, beta = float(np.mean(meter.pipe)), float(np.mean(meter.beta))
    return dP_venturi_tube(pipe, beta * pipe, 2.0, 1.0)


class StandardDevice(Struct, frozen=True, kw_only=True):
    """The defaults are a Venturi tube's. Uncertainties are expanded, and in percent."""

    label: str
    fluids_name: str = ""
    pipe_mm: tuple[float, float]
    beta: tuple[float, float]
    reynolds: tuple[float, float]
    """The pipe's."""
    coefficient_uncertainty: Callable[["Meter", Numbers], Numbers]
    """From the meter and the pipe's Reynolds number."""
    part: int = 4
    year: int = 2003
    constant_coefficient: Callable[[Numbers], Numbers] | None = None
    """From β, where the Reynolds number plays no part."""
    has_taps: bool = False
    least_throat_mm: float = 0.0
    least_reynolds: Callable[["Meter"], Numbers] = lambda meter: 0.0
    """A further limit, which depends on the bores."""
    held_below: float = 5e3
    """Far below its range a correlation runs away, so C is held from this Reynolds number down."""
    expansibility: Callable[[Numbers, Numbers, Numbers], Numbers] = isentropic.expansion_factor
    driving_drop: Callable[[Numbers, Numbers, Numbers], Numbers] = isentropic.unchoked_drop
    expansibility_uncertainty: Callable[[Numbers, Numbers], Numbers] = lambda beta, gamma: 4 + 100 * beta**8
    """For each unit of Δp/p₁."""
    loss_ratio: Callable[["Meter", Numbers], Numbers] = _diffuser_loss
    """Permanent loss over differential, from the meter and C. NaN where the standard has no figure."""

    def share_of_incompressible(self, drop: Numbers, beta: Numbers, gamma: Numbers) -> Numbers:
        """A gas's flow over that of a liquid as dense: ε, and beyond choking the part of Δp that drives no flow."""
        held = self.driving_drop(drop, beta, gamma)
        return self.expansibility(held, beta, gamma) * np.sqrt(np.where(drop > held, held / drop, 1.0))[()]

    @property
    def edition(self) -> str:
        return f"ISO 5167-{self.part}:{self.year}"


DEVICES = {
    "orifice": StandardDevice(
        label="Orifice plate",
        fluids_name="ISO 5167 orifice",
        part=2,
        pipe_mm=(50, 1000),
        beta=(0.1, 0.75),
        reynolds=(5000, np.inf),
        coefficient_uncertainty=_orifice_uncertainty,
        has_taps=True,
        least_throat_mm=12.5,
        least_reynolds=_orifice_least_reynolds,
        held_below=1e3,
        expansibility=orifice_expansibility,
        driving_drop=orifice_drop,
        expansibility_uncertainty=lambda beta, gamma: 3.5 / gamma,
        loss_ratio=_free_jet_loss,
    ),
    "isa-1932-nozzle": StandardDevice(
        label="ISA 1932 nozzle",
        fluids_name="ISA 1932 nozzle",
        part=3,
        pipe_mm=(50, 500),
        beta=(0.3, 0.8),
        reynolds=(2e4, 1e7),
        coefficient_uncertainty=lambda meter, reynolds: np.maximum(0.8, 2 * meter.beta - 0.4),
        least_reynolds=lambda meter: 7e4 * (meter.beta < 0.44),
        expansibility_uncertainty=lambda beta, gamma: 2.0,
        loss_ratio=_free_jet_loss,
    ),
    "long-radius-nozzle": StandardDevice(
        label="Long radius nozzle",
        fluids_name="long radius nozzle",
        part=3,
        pipe_mm=(50, 630),
        beta=(0.2, 0.8),
        reynolds=(1e4, 1e7),
        coefficient_uncertainty=lambda meter, reynolds: 2.0,
        expansibility_uncertainty=lambda beta, gamma: 2.0,
        loss_ratio=_free_jet_loss,
    ),
    "venturi-nozzle": StandardDevice(
        label="Venturi nozzle",
        fluids_name="venturi nozzle",
        part=3,
        pipe_mm=(65, 500),
        beta=(0.316, 0.775),
        reynolds=(1.5e5, 2e6),
        coefficient_uncertainty=lambda meter, reynolds: 1.2 + 1.5 * meter.beta**4,
        least_throat_mm=50,
        loss_ratio=lambda meter, coefficient: np.nan,
    ),
    "venturi-as-cast": StandardDevice(
        label="Venturi, as cast",
        fluids_name="as cast convergent venturi tube",
        pipe_mm=(100, 800),
        beta=(0.3, 0.75),
        reynolds=(2e5, 2e6),
        coefficient_uncertainty=lambda meter, reynolds: 0.7,
    ),
    "venturi-machined": StandardDevice(
        label="Venturi, machined",
        fluids_name="machined convergent venturi tube",
        pipe_mm=(50, 250),
        beta=(0.4, 0.75),
        reynolds=(2e5, 1e6),
        coefficient_uncertainty=lambda meter, reynolds: 1.0,
    ),
    "venturi-welded": StandardDevice(
        label="Venturi, welded",
        fluids_name="rough welded convergent venturi tube",
        pipe_mm=(200, 1200),
        beta=(0.4, 0.7),
        reynolds=(2e5, 2e6),
        coefficient_uncertainty=lambda meter, reynolds: 1.5,
    ),
    # No source was found for the uncertainty of these two's ε, so they keep a Venturi tube's.
    "cone": StandardDevice(
        label="Cone meter",
        part=5,
        year=2016,
        constant_coefficient=lambda beta: 0.82,
        pipe_mm=(50, 500),
        beta=(0.45, 0.75),
        reynolds=(8e4, 1.2e7),
        coefficient_uncertainty=lambda meter, reynolds: 5.0,
        expansibility=cone_expansibility,
        loss_ratio=lambda meter, coefficient: 1.09 - 0.813 * meter.beta,
    ),
    "wedge": StandardDevice(
        label="Wedge meter",
        part=6,
        year=2019,
        constant_coefficient=lambda beta: 0.77 - 0.09 * beta,
        pipe_mm=(50, 600),
        beta=(float(wedge_beta(0.2)), float(wedge_beta(0.6))),
        reynolds=(1e4, 9e6),
        coefficient_uncertainty=lambda meter, reynolds: 4.0,
        loss_ratio=lambda meter, coefficient: 1.09 - 0.79 * meter.beta,
    ),
}

PLATE, NOZZLE = DEVICES["orifice"], DEVICES["long-radius-nozzle"]
"""The two ways in which a gas expands, for a meter that is not a standard one."""


class LimitOfUse(NamedTuple):
    of: Literal["pipe_mm", "throat_mm", "beta", "reynolds", "pressure_ratio"]
    value: Numbers
    low: Numbers
    high: Numbers

    @property
    def is_broken(self) -> Mask:
        """A bore typed as exactly the limit is within it, whatever rounding does."""
        return (self.value < self.low * (1 - 1e-12)) | (self.value > self.high * (1 + 1e-12))


class Meter(Struct, frozen=True):
    """A standard device with its bores. Reynolds numbers are the pipe's.

    >>> tube = Meter(DEVICES["venturi-machined"], taps="corner", pipe=0.1, beta=0.5)
    >>> float(tube.discharge_coefficient(ideal_reynolds=5e5)), bool(tube.outside(reynolds=1e5, pressure_ratio=0.9))
    (0.995, True)
    """

    device: StandardDevice
    taps: str
    pipe: Numbers
    beta: Numbers

    def expansibility(self, drop: Numbers, gamma: Numbers) -> Numbers:
        return self.device.expansibility(drop, self.beta, gamma)

    def discharge_coefficient(self, ideal_reynolds: Numbers) -> Numbers:
        """C, solved together with the Reynolds number, which is C times `ideal_reynolds`."""
        if self.device.constant_coefficient:
            return self.device.constant_coefficient(self.beta)
        ideal, pipe, beta = np.broadcast_arrays(ideal_reynolds, self.pipe, self.beta)
        if ideal.size > _FEW_ROWS and all(np.max(v) < _NARROW_SPREAD * np.min(v) for v in (self.pipe, self.beta)):
            return self._tabulated(ideal)
        rows = zip(ideal.ravel().tolist(), pipe.ravel().tolist(), beta.ravel().tolist(), strict=True)
        coefficient = self._correlation()
        return np.array([_settle(coefficient, *row) for row in rows]).reshape(ideal.shape)[()]

    def _correlation(self) -> Callable[[float, float, float], float]:
        from fluids.flow_meter import differential_pressure_meter_C_epsilon as lookup

        name, taps = self.device.fluids_name, {"d-d2": "D and D/2"}.get(self.taps, self.taps)

        def coefficient(reynolds: float, pipe: float, beta: float) -> float:
            mass_flow = max(reynolds, self.device.held_below) * np.pi * pipe / 4  # for a viscosity of 1
            where = "D and D/2" if taps == "flange" and pipe < _LEAST_FOR_FLANGE_TAPS else taps
            return lookup(pipe, beta * pipe, mass_flow, 2.0, 1.0, 1.0, 1.0, 1.4, name, where)[0]

        return coefficient

    def _tabulated(self, ideal: np.ndarray) -> np.ndarray:
        """`fluids` is scalar. Tabulate C(Re) at the corners of the small spread of bores, and interpolate."""
        coefficient, logarithm = self._correlation(), np.log(np.maximum(ideal, 1.0))
        low = max(0.4 * np.exp(np.fmin.reduce(logarithm, initial=50.0)), self.device.held_below)
        reynolds = np.geomspace(low, max(1.5 * np.exp(np.fmax.reduce(logarithm, initial=0.0)), 2 * low), _TABLE_POINTS)
        total = np.zeros(ideal.shape)
        for (pipe, pipe_weight), (beta, beta_weight) in product(_ends(self.pipe), _ends(self.beta)):
            table = np.array([coefficient(each, pipe, beta) for each in reynolds.tolist()])
            total += pipe_weight * beta_weight * np.interp(logarithm, np.log(reynolds / table), table)
        return total

    def coefficient_uncertainty(self, reynolds: Numbers) -> Numbers:
        """Expanded, as a fraction."""
        return self.device.coefficient_uncertainty(self, reynolds) / 100

    def expansibility_uncertainty(self, drop: Numbers, gamma: Numbers) -> Numbers:
        """Expanded, as a fraction."""
        return drop * self.device.expansibility_uncertainty(self.beta, gamma) / 100

    def loss_ratio(self, coefficient: Numbers) -> Numbers:
        return self.device.loss_ratio(self, coefficient)

    def limits(self, reynolds: Numbers, pressure_ratio: Numbers) -> list[LimitOfUse]:
        device, pipe_mm = self.device, 1000 * self.pipe
        least_reynolds = np.maximum(device.reynolds[0], device.least_reynolds(self))
        return [
            LimitOfUse("pipe_mm", pipe_mm, *device.pipe_mm),
            LimitOfUse("throat_mm", self.beta * pipe_mm, device.least_throat_mm, np.inf),
            LimitOfUse("beta", self.beta, *device.beta),
            LimitOfUse("reynolds", reynolds, least_reynolds, device.reynolds[1]),
            LimitOfUse("pressure_ratio", pressure_ratio, LEAST_PRESSURE_RATIO, np.inf),
        ]

    def outside(self, reynolds: Numbers, pressure_ratio: Numbers) -> Mask:
        beyond: Mask = np.False_
        for limit in self.limits(reynolds, pressure_ratio):
            beyond = beyond | limit.is_broken
        return beyond


def _settle(coefficient: Callable[[float, float, float], float], ideal: float, pipe: float, beta: float) -> float:
    value = 0.8
    for _ in range(100 if math.isfinite(ideal) else 0):
        previous, value = value, coefficient(value * ideal, pipe, beta)
        if abs(value - previous) < 1e-13:
            return value
    return np.nan


def _ends(values: Numbers) -> list[tuple[float, Numbers]]:
    """The least and greatest, each with its weight in a linear interpolation."""
    low, high = float(np.min(values)), float(np.max(values))
    if high - low <= 1e-12 * high:
        return [(low, 1.0)]
    weight = (values - low) / (high - low)
    return [(low, 1 - weight), (high, weight)]
