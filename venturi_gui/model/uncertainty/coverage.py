"""The coverage of an expanded uncertainty, and its factor k."""

import math
from statistics import NormalDist

import numpy as np
from msgspec import Struct

from venturi_gui.model.physics.arrays import PerRow
from venturi_gui.model.uncertainty.students_t import quantile
from venturi_gui.model.units.numbers import format_short


class Coverage(Struct, frozen=True):
    """A probability, or a fixed factor k."""

    probability: float | None = 0.95
    factor: float | None = None

    def k(self, dof: PerRow) -> PerRow:
        if self.probability is None:
            return self.factor
        # Truncated, as in GUM G.4.1 and H.1. The allowance keeps a computed 9.999999999 at 10.
        whole, tail = np.maximum(np.floor(dof + 1e-9), 1.0), (1 - self.probability) / 2
        if not np.ndim(whole):
            return quantile(tail, float(whole)) if whole == whole else np.nan
        if whole.size and whole.min() == whole.max():  # as it is when no row has few degrees of freedom
            return np.full(whole.shape, quantile(tail, float(whole.min())))
        distinct, places = np.unique(whole, return_inverse=True)
        factors = np.array([quantile(tail, each) if each == each else np.nan for each in distinct.tolist()])
        return factors[places].reshape(whole.shape)

    def smooth_k(self, dof: float) -> float:
        """With the degrees of freedom as they are, as GUM G.4.1 also allows. With few, truncating them makes k jump."""
        if self.probability is None or math.isnan(dof):
            return float(self.k(dof))
        return quantile((1 - self.probability) / 2, float(f"{max(dof, 1.0):.3g}"))

    @property
    def interval_probability(self) -> float:
        """For Monte Carlo. A fixed k stands for what it covers of a normal distribution."""
        return self.probability or 2 * NormalDist().cdf(self.factor or 0) - 1

    def __str__(self) -> str:
        if self.probability is None:
            return f"k = {format_short(self.factor or 0, 3)}"
        return f"{format_short(100 * self.probability, 5)} %"
