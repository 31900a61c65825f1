"""A measurement model at its operating point: what both methods of propagation work on."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from statistics import NormalDist
from typing import TypeAlias

import numpy as np

from venturi_gui.model.errors import InputError, Problem
from venturi_gui.model.numbers import format_short
from venturi_gui.model.units import Numbers

Values: TypeAlias = Mapping[str, Numbers]


def _factors(tail: float, dof: Numbers) -> Numbers:
    if np.all(np.isinf(dof)):
        return NormalDist().inv_cdf(tail)
    from scipy.special import stdtrit

    # Truncated, as in GUM G.4.1 and H.1. The allowance keeps a computed 9.999999999 at 10.
    return stdtrit(np.clip(np.floor(dof + 1e-9), 1, 1e9), tail)


_factor = lru_cache(maxsize=256)(_factors)


@dataclass(frozen=True)
class Coverage:
    """A probability, or a fixed factor k."""

    probability: float | None = 0.95
    factor: float | None = None

    def k(self, dof: Numbers) -> Numbers:
        if self.probability is None:
            return self.factor
        tail = (1 + self.probability) / 2
        if isinstance(dof, float) and not math.isnan(dof):
            return _factor(tail, dof if math.isinf(dof) else math.floor(dof + 1e-9))
        return _factors(tail, dof)

    @property
    def interval_probability(self) -> float:
        """For Monte Carlo. A fixed k stands for what it covers of a normal distribution."""
        return self.probability or 2 * NormalDist().cdf(self.factor or 0) - 1

    def __str__(self) -> str:
        if self.probability is None:
            return f"k = {format_short(self.factor or 0, 3)}"
        return f"{format_short(100 * self.probability, 5)} %"


@dataclass(frozen=True)
class Component:
    """One source of error in one input."""

    input: str
    standard: Numbers
    distribution: str = "normal"
    dof: float = math.inf
    source: str = ""
    remark: str = ""


@dataclass(frozen=True)
class Measurement:
    values: Values
    """The inputs that vary. Arrays are so many separate operating points."""
    function: Callable[[Values], Numbers]
    """NaN outside the physics. Takes arrays that repeat the operating points any number of times."""
    components: tuple[Component, ...]
    """One whose input is not among `values` does not apply here, and contributes nothing."""
    correlations: tuple[tuple[str, str, float], ...] = ()
    coverage: Coverage = Coverage()
    gradient: Callable[[Values], Values] | None = None
    """Exact sensitivities, where they can be had."""

    @cached_property
    def standards(self) -> dict[str, Numbers]:
        """Each input's standard uncertainty, from all its components."""
        totals: dict[str, Numbers] = dict.fromkeys(self.values, 0.0)
        for component in self.components:
            if component.input in totals:
                totals[component.input] = np.hypot(totals[component.input], component.standard)
        return totals


def check_correlations(correlations: tuple[tuple[str, str, float], ...], labels: Mapping[str, str]) -> None:
    """Refuse correlations that no real errors could have. `labels` names every input that may appear."""

    def refuse(reason: str) -> InputError:
        return InputError(Problem("correlations", "Correlations", reason))

    pairs = set()
    for first, second, coefficient in correlations:
        if unknown := [name for name in (first, second) if name not in labels]:
            raise refuse(f"{unknown[0]} has no uncertainty in the budget.")
        both = f"{labels[first]} and {labels[second]}"
        if first == second:
            raise refuse(f"{labels[first]} cannot be correlated with itself.")
        if frozenset((first, second)) in pairs:
            raise refuse(f"{both} are listed twice.")
        if not -1 <= coefficient <= 1:
            raise refuse(f"the coefficient of {both} must lie between −1 and 1.")
        pairs.add(frozenset((first, second)))
    names, matrix = correlation_matrix(correlations)
    if names:
        eigenvalues, vectors = np.linalg.eigh(matrix)
        if eigenvalues[0] < -1e-10:
            culprits = ", ".join(labels[n] for n, w in zip(names, vectors[:, 0], strict=True) if abs(w) > 0.05)
            raise refuse(
                f"those of {culprits} cannot all hold at once: a combination of them would have a negative "
                f"variance (the matrix has the eigenvalue {eigenvalues[0]:.3g}). Pairs not listed count as 0."
            )


def correlation_matrix(correlations: tuple[tuple[str, str, float], ...]) -> tuple[list[str], np.ndarray]:
    names = list(dict.fromkeys(name for first, second, _ in correlations for name in (first, second)))
    matrix = np.eye(len(names))
    for first, second, coefficient in correlations:
        i, j = names.index(first), names.index(second)
        matrix[i, j] = matrix[j, i] = coefficient
    return names, matrix
