"""Altitude compensation, after NACA Technical Note 1874: how each variable area must move, and the mixture.

With equation 1 for the air and 2 for the fuel, the mixture is constant when

    (jet area)² × (circuit gains) / (Venturi area)²  ∝  ρx = p₂/(R T₀).

So one element can follow ρx, or one follow p₂ and another 1/T₀, which gives the note's Table I.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from venturi_gui.model.physics import compensating_circuits as circuits
from venturi_gui.model.physics.arrays import Numbers
from venturi_gui.model.physics.atmosphere import standard_atmosphere
from venturi_gui.model.physics.carburetor import (
    MEAN_ALPHA,
    air_flow,
    choking_depression,
    fictitious_density,
    orifice_flow,
)


@dataclass(frozen=True)
class Method:
    label: str
    element: Literal["venturi", "jet", "fuel", "air"]
    circuit: circuits.Circuit | None = None


Follows = Literal["density", "pressure", "temperature"]


class DesignPoint(NamedTuple):
    """The carburetor where its mixture is right."""

    total_pressure: float
    total_temperature: float
    temperature_offset: float
    """Of the day, from the standard atmosphere."""
    throat_pressure: float
    throat_area: float
    discharge_coefficient: float
    expansion_factor: float
    air_flow_approximate: float
    jet_area: float
    jet_coefficient: float
    fuel_density: float
    fuel_air_ratio: float


@dataclass(frozen=True)
class Performance:
    """NaN wherever the throat is choked, and for the mixture and areas wherever a method has no authority."""

    total_pressure: np.ndarray
    total_temperature: np.ndarray
    throat_pressure: np.ndarray
    density: np.ndarray
    areas: tuple[np.ndarray, ...]
    """One for each element."""
    ratio: np.ndarray


@dataclass(frozen=True)
class Design:
    """A carburetor whose elements move so as to hold the design point's fuel-air ratio, short of choking."""

    point: DesignPoint
    elements: tuple[tuple[Method, Follows], ...] = ()
    gains: Mapping[str, float] | None = None
    fixed_area: float = 1e-6
    held: str = "volume"

    @property
    def jet_area(self) -> float:
        """At the design point. A circuit changes the jet's pressure drop, so the jet is resized to suit."""
        gains = [(self.gains or {})[method.element] for method, _ in self.elements if method.circuit]
        return self.point.jet_area * MEAN_ALPHA / self.point.expansion_factor / float(np.sqrt(np.prod(gains)))

    def _factor(self, follows: Follows, throat: Numbers, temperature: Numbers) -> Numbers:
        by_pressure, by_temperature = (
            throat / self.point.throat_pressure,
            self.point.total_temperature / temperature,
        )
        return {"density": by_pressure * by_temperature, "pressure": by_pressure, "temperature": by_temperature}[
            follows
        ]

    def _venturi_area(self, throat: Numbers, temperature: Numbers) -> Numbers:
        factors = [
            self._factor(follows, throat, temperature)
            for method, follows in self.elements
            if method.element == "venturi"
        ]
        return self.point.throat_area / np.sqrt(factors[0] if factors else 1.0)  # equation 5

    def _air_flow(self, total: Numbers, temperature: Numbers, depression: Numbers) -> Numbers:
        throat = total - depression
        area = MEAN_ALPHA * self.point.discharge_coefficient * self._venturi_area(throat, temperature)
        return orifice_flow(area, fictitious_density(throat, temperature), depression)

    def choking_flow(self, total: Numbers, temperature: Numbers) -> Numbers:
        return self._air_flow(total, temperature, choking_depression(total))

    def _depression(self, total: Numbers, temperature: Numbers, air_flow: Numbers) -> np.ndarray:
        """The flow's square goes as area² × throat pressure × depression. NaN for more than the choking flow."""
        most, share = choking_depression(total), (air_flow / self.choking_flow(total, temperature)) ** 2
        share = np.where(share <= 1, share, np.nan)
        if any(method.element == "venturi" and follows != "temperature" for method, follows in self.elements):
            return share * most  # such a Venturi keeps area² × throat pressure constant
        product = share * most * (total - most)
        return 2 * product / (total + np.sqrt(total**2 - 4 * product))

    def at(self, total: Numbers, temperature: Numbers, air_flow: Numbers, conventional: bool = False) -> Performance:
        total, temperature, air_flow = np.broadcast_arrays(total, temperature, air_flow)
        depression = self._depression(total, temperature, air_flow)
        jet: Numbers = self.jet_area
        throat, drop, areas = total - depression, depression, []
        for method, follows in self.elements:
            factor = self._factor(follows, throat, temperature) + 0 * throat
            if method.circuit:
                gain, excess = (self.gains or {})[method.element] * factor, depression / throat
                simplified = conventional and method.element == "air"
                area = method.circuit.schedule(gain, excess if method.element == "air" else 0.0, simplified)
                drop = drop * (
                    method.circuit.gain(area, excess, gain) if simplified else np.where(np.isnan(area), np.nan, gain)
                )
                areas.append(self.fixed_area * area)
            elif method.element == "jet":
                jet = jet * np.sqrt(factor)  # equation 6
                areas.append(jet)
            else:
                areas.append(self._venturi_area(throat, temperature) + 0 * throat)
        fuel = orifice_flow(self.point.jet_coefficient * jet, self.point.fuel_density, drop)
        # One element is no use without the other.
        usable = tuple(np.where(np.isnan(fuel), np.nan, area) for area in areas)
        density = np.asarray(fictitious_density(throat, temperature))
        return Performance(total, temperature, throat, density, usable, fuel / air_flow)

    def climb(self, altitudes: Numbers, conventional: bool = False) -> Performance:
        total, temperature = standard_day(altitudes, self.point.temperature_offset)
        thinning = total / temperature * self.point.total_temperature / self.point.total_pressure
        return self.at(
            total,
            temperature,
            self.point.air_flow_approximate * (thinning if self.held == "volume" else 1.0),
            conventional,
        )

    @property
    def has_conventional_form(self) -> bool:
        return any(method.element == "air" for method, _ in self.elements)


def standard_day(altitudes: Numbers, temperature_offset: float) -> tuple[np.ndarray, np.ndarray]:
    """Pressure and temperature, on a day that is warmer than the standard atmosphere by the offset.

    >>> standard_day(np.array([0.0]), temperature_offset=10)[1].round(2).tolist()
    [298.15]
    """
    pressure, temperature = standard_atmosphere(altitudes)
    return np.asarray(pressure), np.asarray(temperature + temperature_offset)


def choked_flows(
    effective_area: float, altitudes: np.ndarray, temperature_offset: float
) -> tuple[np.ndarray, np.ndarray]:
    """The most air through a fixed Venturi, and through one that has the same area at sea level and follows equation 5.

    >>> [round(float(flow[0])) for flow in choked_flows(1.0, np.array([0.0]), 0.0)]  # 0.0404 P₀/√T₀
    [241, 241]
    """
    total, temperature = standard_day(np.append(altitudes, 0.0), temperature_offset)
    choked = air_flow(
        effective_area=effective_area, total_pressure=total, total_temperature=temperature, depression=total
    )
    fixed, density = np.asarray(choked.air_flow), np.asarray(choked.fictitious_density)
    return fixed[:-1], (fixed * np.sqrt(density[-1] / density))[:-1]
