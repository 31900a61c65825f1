"""A chart as plain data. Coordinates are already in the units that the axes name."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

import numpy as np
from msgspec import Struct

from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.fields import Field


class Axis(Struct, frozen=True):
    label: str
    unit: str
    low: float
    high: float
    log: bool = False
    start: datetime | None = None
    """For an axis that is marked in clock time, the time at 0. Its values are then seconds."""

    @classmethod
    def of(cls, spec: Field, display: Display, low: float, high: float, log: bool = False) -> "Axis":
        """An axis for a field, with `low` and `high` in its displayed unit."""
        return cls(spec.label, display.unit(spec).symbol, float(low), float(high), log)

    @classmethod
    def around(cls, label: str, unit: str, values: np.ndarray, margin: float = 0.05) -> "Axis":
        """Just wide enough for the finite values."""
        finite = values[np.isfinite(values)]
        low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
        room = margin * (high - low) if high > low else 0.05 * abs(high) or 1.0
        return cls(label, unit, low - room, high + room)

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


@dataclass(frozen=True, eq=False)
class Curve:
    """A line, broken wherever a coordinate is NaN."""

    x: np.ndarray
    y: np.ndarray
    label: str = ""
    series: int = 0
    """Curves of one series share a colour."""
    has_serious_notice: np.ndarray | None = None
    """True at points that have a warning. They are drawn dotted; a chart's notes say why."""

    def stretches(self) -> tuple[np.ndarray, np.ndarray]:
        """`y` where it is sound and where it is doubtful, NaN elsewhere. The two meet without a gap."""
        if self.has_serious_notice is None:
            return self.y, np.full(len(self.y), np.nan)
        joined = self.has_serious_notice.copy()
        joined[1:] |= self.has_serious_notice[:-1]
        joined[:-1] |= self.has_serious_notice[1:]
        return np.where(self.has_serious_notice, np.nan, self.y), np.where(joined, self.y, np.nan)


class Band(Struct, frozen=True, eq=False):
    """Shading between two lines, such as a curve's uncertainty."""

    x: np.ndarray
    low: np.ndarray
    high: np.ndarray
    series: int = 0


class Points(Struct, frozen=True, eq=False):
    x: np.ndarray
    y: np.ndarray
    label: str = ""
    role: Literal["operating", "reading"] = "reading"


class Region(Struct, frozen=True):
    """A shaded, labelled span of the horizontal axis. With `low` equal to `high` it is a line."""

    low: float
    high: float
    label: str = ""


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x: Axis
    y: Axis
    curves: tuple[Curve, ...] = ()
    bands: tuple[Band, ...] = ()
    points: tuple[Points, ...] = ()
    regions: tuple[Region, ...] = ()
    notes: tuple[str, ...] = ()
    """Sentences under the chart that explain its marks."""
    facts: tuple[tuple[str, str], ...] = ()
    """Label and text for the title block on paper."""
