"""What the calibrations share: a coefficient from repeated runs, and the form of a result."""

import math
from dataclasses import dataclass

import numpy as np

from venturi_gui.model.devices import Device
from venturi_gui.model.entries import refuse
from venturi_gui.model.fields import Field, Input, Limits
from venturi_gui.model.numbers import format_short
from venturi_gui.model.quantities import PERCENTAGE
from venturi_gui.model.uncertainty.coverage import Coverage
from venturi_gui.model.uncertainty.rounding import round_together
from venturi_gui.model.units import Numbers

REFERENCE_UNCERTAINTY = Input(
    "reference_uncertainty",
    "Reference's uncertainty",
    PERCENTAGE,
    limits=Limits(at_least=0.0, at_most=0.2),
    default="1 %",
    help="Of the reference flow, at k = 2. It is common to all rows, so their scatter cannot show it.",
)


@dataclass(frozen=True)
class Fitted:
    value: float
    expanded: float
    """At 95 %, from the scatter and the reference's own uncertainty."""
    scatter: float
    """The part of `expanded` that comes from the scatter."""

    @property
    def relative(self) -> float:
        return self.expanded / self.value

    def as_entry(self) -> str:
        return format_short(self.value)

    def uncertainty_entry(self) -> str:
        return f"{format_short(100 * self.relative, 3)} %"

    def __str__(self) -> str:
        return " ± ".join(round_together(self.value, self.expanded))


def fit_mean(values: np.ndarray, reference: float) -> Fitted:
    """Needs two or more values."""
    mean = float(values.mean())
    scatter = float(Coverage().k(len(values) - 1.0) * values.std(ddof=1) / math.sqrt(len(values)))
    return Fitted(mean, math.hypot(scatter, reference * mean), scatter)


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float
    ends: tuple[Fitted, Fitted]
    """At the greatest and the least x. A fitted line is least certain at an end."""

    def at(self, x: Numbers) -> Numbers:
        return self.intercept + self.slope * x

    @property
    def worst(self) -> Fitted:
        return max(self.ends, key=lambda end: end.relative)

    @property
    def summary(self) -> str:
        return f"C runs from {self.ends[0]} to {self.ends[1]}, at 95 %"


def fit_line(runs: Field, x: np.ndarray, y: np.ndarray, reference: float) -> Line:
    """Least squares. Needs three or more points; `runs` is blamed if they are too alike."""
    if np.ptp(x) < 0.05 * np.abs(x).max():
        raise refuse(runs, "they are at too nearly one flow to show a trend. Fit one C.")
    slope, intercept = np.polyfit(x, y, 1)
    variance = np.square(y - intercept - slope * x).sum() / (len(x) - 2)

    def at(place: float) -> Fitted:
        leverage = 1 / len(x) + (place - x.mean()) ** 2 / (len(x) * x.var())
        value, scatter = intercept + slope * place, Coverage().k(len(x) - 2.0) * math.sqrt(variance * leverage)
        return Fitted(value, math.hypot(scatter, reference * value), scatter)

    return Line(intercept, slope, (at(x.max()), at(x.min())))


@dataclass(frozen=True)
class Calibration:
    summary: str
    remarks: tuple[str, ...]
    device: Device
    """Ready for the library, but for its name."""
    against: Field
    x: np.ndarray
    residuals: np.ndarray
    """Each row's reference flow over the fitted flow, less one."""
    coefficients: np.ndarray
    """The coefficient that each row gives alone."""
    left_out: int | None = None
    """A run that is not among those rows."""
