"""The law of propagation of uncertainty: JCGM 100, clauses 5 and 6 and annex G.

An allowance may be too wide for a tangent, and may run one way. The model is therefore evaluated at its two limits,
and each side of the interval takes it as a rectangular distribution that reaches as far as it does on that side.
"""

import math
from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple, TypeVar

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from venturi_gui.model.framework.case import pick
from venturi_gui.model.physics.arrays import PerRow
from venturi_gui.model.uncertainty.coverage import Coverage
from venturi_gui.model.uncertainty.measurement import Component, Measurement

_STEP = 1e-5
_REACH = 1.7  # standard uncertainties: just inside a rectangular distribution's limits
_LINEAR_WITHIN = 0.4  # of the combined standard uncertainty, so about a fifth of U
_LOPSIDED_BELOW = 0.8  # the shorter side over the longer
_HALVINGS = 12
_ROOT_3 = math.sqrt(3)
_Record = TypeVar("_Record", bound=Struct)


def is_lopsided(below: PerRow, above: PerRow) -> PerRow:
    """Whether a range that reaches so far each way is shown by its ends, and not as a ±."""
    return np.minimum(below, above) < _LOPSIDED_BELOW * np.maximum(below, above)


class Contribution(Struct, frozen=True):
    component: Component
    sensitivity: PerRow
    """Signed: the change of the result for a unit change of the input."""
    amount: PerRow
    """Signed: the sensitivity times the component's standard uncertainty."""
    share: PerRow
    """Of the combined variance, with its part of any covariance. Shares add up to one."""
    changes: np.ndarray | None = None
    """For an allowance, how far the result moves at each of its two limits."""


class Propagation(Struct, frozen=True):
    value: PerRow
    standard: PerRow
    dof: PerRow
    k: PerRow
    coverage: Coverage
    contributions: tuple[Contribution, ...]
    linear: PerRow
    """False where the model bends, or ends, within the inputs' uncertainty."""
    dof_is_bound: bool
    """Correlated inputs have finite degrees of freedom, so `dof` is a cautious bound."""
    below: PerRow
    above: PerRow
    """The standard uncertainty on each side. Neither is more than `standard`."""

    def at(self, point: int) -> "Propagation":
        """The figures of one operating point. The components are left as they are."""

        def picked(record: _Record, *names: str) -> _Record:
            return replace(record, **{name: pick(getattr(record, name), point) for name in names})

        contributions = tuple(picked(each, "sensitivity", "amount", "share") for each in self.contributions)
        whole = picked(self, "value", "standard", "dof", "k", "linear", "below", "above")
        return replace(whole, contributions=contributions)

    @property
    def interval(self) -> tuple[PerRow, PerRow]:
        return self.value - self.k * self.below, self.value + self.k * self.above

    @property
    def is_lopsided(self) -> PerRow:
        return is_lopsided(self.below, self.above)

    @property
    def expanded(self) -> PerRow:
        return self.k * self.standard

    @property
    def relative(self) -> PerRow:
        with np.errstate(all="ignore"):
            return self.expanded / np.abs(self.value)


class _Probed(NamedTuple):
    value: PerRow
    sensitivities: dict[str, PerRow]
    departure: PerRow
    """How far the model leaves its tangent, at most."""
    changes: dict[int, np.ndarray]
    """By an allowance's place among the components, how far the result moves at each of its two limits."""


def propagate(measurement: Measurement) -> Propagation:
    with np.errstate(all="ignore"):
        value, sensitivities, departure, changes = _probe(measurement)
        slopes = [
            _secant(c, changes[at]) if at in changes else sensitivities.get(c.input, 0.0)
            for at, c in enumerate(measurement.components)
        ]
        amounts = [_product(slope, c.standard) for slope, c in zip(slopes, measurement.components, strict=True)]
        # Work in units of the largest amount, so that squares of 1e-200 or 1e200 stay finite.
        scale = reduce(np.maximum, map(abs, amounts), 0 * value)
        scale = np.where(scale > 0, scale, 1.0)[()]
        scaled = [amount / scale for amount in amounts]
        parts = _variance_parts(measurement, scaled, sensitivities, scale)
        variance = np.maximum(sum(parts, 0 * value), 0.0)
        dof, is_bound = _degrees_of_freedom(measurement, scaled, variance)
        standard = np.sqrt(variance) * scale
        whole = np.where(variance > 0, variance, np.inf)[()]
        contributions = tuple(
            Contribution(component, slopes[at], amounts[at], parts[at] / whole, changes.get(at))
            for at, component in enumerate(measurement.components)
        )
        rounding = 1e-14 * np.abs(value)
        linear = np.isfinite(standard) & (departure <= _LINEAR_WITHIN * standard + rounding)
        below, above = _each_side(variance, scale, list(changes.values()))
    coverage = measurement.coverage
    return Propagation(value, standard, dof, coverage.k(dof), coverage, contributions, linear, is_bound, below, above)


def _secant(allowance: Component, changes: np.ndarray) -> PerRow:
    """The slope that takes the allowance's farther limit to the result's."""
    farther = np.copysign(np.abs(changes).max(axis=0), changes[1] - changes[0])
    return np.where(allowance.standard > 0, farther / (_ROOT_3 * allowance.standard), 0.0)[()]


def _each_side(variance: PerRow, scale: PerRow, changes: list[np.ndarray]) -> tuple[PerRow, PerRow]:
    """The standard uncertainty below and above, with each allowance counted only as far as it reaches that way."""
    variances = np.array([variance, variance])
    if changes:
        scaled = np.array(changes) / scale  # by allowance, by limit, and then by operating point
        reaches = np.maximum([-scaled.min(axis=1), scaled.max(axis=1)], 0.0) ** 2
        variances -= (reaches.max(axis=0) - reaches).sum(axis=1) / 3
    below, above = np.sqrt(np.maximum(variances, 0.0)) * scale
    return below, above


def _product(slope: PerRow, standard: PerRow) -> PerRow:
    """An exact input contributes nothing, even where the model is infinitely steep."""
    product = slope * standard
    return np.where(standard == 0, 0.0, product)[()] if np.count_nonzero(standard == 0) else product


def _probe(measurement: Measurement) -> _Probed:
    """One call evaluates every probe: for each input a small step and a far one to either side, and each limit."""
    values, standards = measurement.values, measurement.standards
    if not values:
        return _Probed(np.asarray(measurement.function({}))[()], {}, 0.0, {})
    allowances = {at: c for at, c in enumerate(measurement.components) if c.limits}
    names, count = list(values), len(values)
    table = _stacked([*values.values(), *standards.values()])
    nominal, far = table[:count], _REACH * table[count:]
    size = np.maximum(np.abs(nominal), table[count:])
    near = _STEP * np.where(size > 0, size, 1.0)
    first_limit = 1 + 4 * count
    grids = np.repeat(nominal[:, None], first_limit + 2 * len(allowances), axis=1)
    for number, allowance in enumerate(allowances.values()):
        for end, limit in enumerate(allowance.limits or ()):
            grids[names.index(allowance.input), first_limit + 2 * number + end] += limit
    inputs = np.arange(count)
    for offset, step in enumerate((near, -near, far, -far)):
        grids[inputs, 1 + offset * count + inputs] += step
    results = measurement.function({name: grid.ravel() for name, grid in zip(names, grids, strict=True)})
    results = np.broadcast_to(results, grids[0].size).reshape(grids[0].shape)
    up, down, far_up, far_down = (results[1:first_limit] - results[0]).reshape(4, *nominal.shape)
    if measurement.gradient:
        exact = measurement.gradient(values)
        slopes = np.array([exact[name] for name in names])
    else:
        slopes = np.where(np.isnan(up + down), np.where(np.isnan(up), -down, up), (up - down) / 2) / near
    expected = _product(slopes, far)
    misses = np.array([far_up - expected, far_down + expected])
    # Past the end of the physics, the tangent misses by the whole change that it predicts.
    departure = np.abs(np.where(np.isnan(misses), expected, misses)).max(axis=(0, 1))
    at_limits = results[first_limit:].reshape(len(allowances), 2, *nominal.shape[1:])
    changes = {
        at: _within_the_physics(measurement, allowance, ends, results[0]) - results[0]
        for (at, allowance), ends in zip(allowances.items(), at_limits, strict=True)
    }
    return _Probed(results[0], dict(zip(names, slopes, strict=True)), departure, changes)


def _stacked(rows: list[PerRow]) -> np.ndarray:
    """Each is a number or an array of the operating points. This is several times quicker than broadcasting them."""
    table = np.empty((len(rows), *max(map(np.shape, rows))))
    for at, row in enumerate(rows):
        table[at] = row
    return table


def _within_the_physics(measurement: Measurement, allowance: Component, ends: np.ndarray, value: PerRow) -> np.ndarray:
    """The results at an allowance's limits or, where a limit has none, at the last point that has.

    A deep vacuum, for one, rules out the lowest barometers.
    """
    if not np.any(np.isnan(ends) & np.isfinite(value)):
        return ends
    assert allowance.limits
    limits = np.array(np.broadcast_arrays(*allowance.limits, value)[:2])
    inputs = {name: np.broadcast_to(each, limits.shape).ravel() for name, each in measurement.values.items()}
    reached, last = np.zeros(limits.shape), np.broadcast_to(value, limits.shape)
    for halving in range(1, _HALVINGS + 1):
        share = reached + 0.5**halving
        moved = inputs[allowance.input] + (share * limits).ravel()
        found = np.broadcast_to(measurement.function({**inputs, allowance.input: moved}), limits.size)
        has_result = np.isfinite(found).reshape(limits.shape)
        reached, last = np.where(has_result, share, reached), np.where(has_result, found.reshape(limits.shape), last)
    return np.where(np.isnan(ends), last, ends)


def _variance_parts(
    measurement: Measurement, scaled: list[PerRow], sensitivities: dict[str, PerRow], scale: PerRow
) -> list[PerRow]:
    """Each component's square, with its part of its input's covariance terms (GUM equation 16)."""
    parts = [amount**2 for amount in scaled]
    if not measurement.correlations:
        return parts
    totals = {name: _product(sensitivities[name], u) / scale for name, u in measurement.standards.items()}
    for first, second, coefficient in measurement.correlations:
        for own, other in ((first, second), (second, first)):
            for index, component in enumerate(measurement.components):
                if component.input == own and not component.limits and own in totals and other in totals:
                    weight = np.where(totals[own] == 0, 0.0, scaled[index] ** 2 / totals[own])
                    parts[index] = parts[index] + coefficient * weight * totals[other]
    return parts


def effective_dof(amounts: Iterable[tuple[PerRow, float]], variance: PerRow) -> PerRow:
    """Welch–Satterthwaite, GUM equation G.2b, from each contribution and its degrees of freedom."""
    denominator = sum((amount**4 / dof for amount, dof in amounts if math.isfinite(dof)), 0.0)
    if type(denominator) is float and type(variance) is float:  # a survey asks for dozens of these at each keystroke
        return variance**2 / denominator if denominator > 0 else math.inf
    with np.errstate(all="ignore"):
        return np.where(denominator > 0, variance**2 / denominator, np.inf)[()]


def _degrees_of_freedom(measurement: Measurement, scaled: list[PerRow], variance: PerRow) -> tuple[PerRow, bool]:
    """The effective degrees of freedom, and whether they are only a lower bound."""
    dofs = [component.dof for component in measurement.components]
    correlated = {name for first, second, r in measurement.correlations if r for name in (first, second)}
    if any(math.isfinite(c.dof) for c in measurement.components if c.input in correlated):
        return np.full(np.shape(variance), min(dofs))[()], True
    return effective_dof(zip(scaled, dofs, strict=True), variance), False
