"""The uncertainty of sums, means and differences of readings.

One instrument makes the same error in every reading, so its errors add with their signs and never average
away. Only the totals of different sources add in quadrature.
"""

import math
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import msgspec
import numpy as np

from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.barometer import SITE
from venturi_gui.model.framework.calculator import Calculator
from venturi_gui.model.framework.case import Case
from venturi_gui.model.framework.fields import DeviceChoice, State
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import Outcome, evaluate
from venturi_gui.model.physics.arrays import Numbers
from venturi_gui.model.uncertainty.allowances import METHOD
from venturi_gui.model.uncertainty.budget_form import CORRELATIONS, read_coverage
from venturi_gui.model.uncertainty.gum import effective_dof, is_lopsided, propagate
from venturi_gui.model.uncertainty.measurement import Component, Measurement
from venturi_gui.model.uncertainty.measurements import budget_correlations, budget_inputs, calculator_measurement

MOSTLY_LINEAR = 0.75
"""The least share of a sum that must come from readings with a linear ±, for the sum to have one."""

_ROWS_AT_ONCE = 2048
_WHOLLY_UNCERTAIN = 1 / math.sqrt(3)

_SAID_OF_A_DEVICE = ("rated_from", "rated_to")
"""These values do not change a device's error. Earlier visits keep a device's edition, which must still match."""


class Source(NamedTuple):
    """An error that is the same wherever it appears: as a rule, one row of the budget."""

    input: str
    row: int = -1
    device: str = ""
    """The meter or other device whose error it is. Empty for an instrument's, which all readings share."""
    dof: float = math.inf
    case: str = ""
    """What else keeps it apart from the same row's other errors, such as how the barometer was found."""


Errors: TypeAlias = dict[Source, float]
"""The signed standard uncertainty from each source."""


class Sides(NamedTuple):
    """Each allowance's standard uncertainty below the value and above it. Other sources reach equally far each way."""

    below: Errors
    above: Errors

    def times(self, factor: float) -> "Sides":
        return Sides(weighted_sum([(factor, self.below)]), weighted_sum([(factor, self.above)]))


@dataclass(frozen=True)
class RowErrors:
    relative: Mapping[Source, np.ndarray]
    linear: np.ndarray
    """False for a row that is within its own uncertainty of a limit or a sharp bend."""
    below: Mapping[Source, np.ndarray] = field(default_factory=dict)
    above: Mapping[Source, np.ndarray] = field(default_factory=dict)
    """Relative, and otherwise as in `Sides`."""


def row_errors(
    outcome: Outcome,
    form: Form,
    rows: np.ndarray,
    budget: Form,
    result: str,
    of_state: Callable[[State], Numbers] | None = None,
) -> RowErrors:
    """The errors of some rows' `result`, or of a value that follows from it. Raises InputError for a faulty budget."""
    devices, basis = _device_names(outcome.case, form), outcome.site.barometer_source
    relative, below, above = (defaultdict[Source, np.ndarray](lambda: np.zeros(len(rows))) for _ in range(3))
    linear = np.zeros(len(rows), bool)
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        some = slice(start, start + _ROWS_AT_ONCE)
        part = evaluate(outcome.case.rows(rows[some]))
        propagation = propagate(calculator_measurement(part, budget, result, of_state))
        linear[some] = propagation.linear
        for row, each in enumerate(propagation.contributions):
            error = _relative(each.amount, propagation.value)
            if not np.any(error):
                continue
            source = _source(each.component, row, devices, basis)
            if each.changes is None:
                # Near zero flow the tangent runs away, but no more than the whole reading can be false.
                error = np.clip(error, -_WHOLLY_UNCERTAIN, _WHOLLY_UNCERTAIN)
            else:
                limits = _relative(each.changes, propagation.value) / math.sqrt(3)
                below[source][some] = np.maximum(-limits.min(axis=0), 0.0)
                above[source][some] = np.maximum(limits.max(axis=0), 0.0)
            relative[source][some] = error
    return RowErrors(dict(relative), linear, dict(below), dict(above))


def _relative(amount: Numbers, value: Numbers) -> np.ndarray:
    """Zero where there is no flow."""
    with np.errstate(all="ignore"):
        return np.nan_to_num(np.divide(amount, value), posinf=0.0, neginf=0.0)


def _source(component: Component, row: int, devices: Mapping[str, str], barometer_source: str) -> Source:
    name, device = component.input, devices.get(component.input, "")
    if component.limits:  # which allowances a reading has, and so their places, differ from reading to reading
        return Source(name, device=device, case=component.source)
    return Source(name, row, device, component.dof, component.case or (barometer_source if name in SITE else ""))


def _device_names(case: Case, form: Form) -> dict[str, str]:
    """The device that each input belongs to. One that was calibrated again, or typed over, counts as another."""
    names, calculator = dict[str, str](), case.calculator
    for choice in (spec for spec in calculator.inputs if isinstance(spec, DeviceChoice)):
        inputs = [spec.name for kind in calculator.device_kinds if kind.name == choice.kind for spec in kind.inputs]
        device = form.devices.get(choice.name)
        values = (device.values if device else {}) | {name: form.inputs[name] for name in inputs if name in form.inputs}
        values = {name: text for name, text in values.items() if name not in _SAID_OF_A_DEVICE}
        edition = zlib.crc32(msgspec.json.encode((values, device.tables if device else {}), order="sorted"))
        name = f"{device.name} {device.serial}" if device else "typed"
        own = (*inputs, "expansion_factor", METHOD.name) if choice.name == "meter" else inputs
        names |= dict.fromkeys(own, f"{name} #{edition:08x}")
    return names


def representative(values: np.ndarray, weights: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """At most `most` rows that stand for all in a weighted sum, and each one's share of that sum.

    They are spread evenly through the sum in order of size, so that a cycle cannot hide between them.
    """
    rows = np.flatnonzero(weights > 0)
    if len(rows) <= most:
        return rows, weights[rows] / weights[rows].sum()
    rows = rows[np.argsort(values[rows], kind="stable")]
    running = np.cumsum(weights[rows])
    picked, counts = np.unique(
        np.searchsorted(running, (np.arange(most) + 0.5) / most * running[-1]), return_counts=True
    )
    return rows[picked], counts / most


def weighted_sum(terms: Iterable[tuple[float, Mapping[Source, float]]]) -> Errors:
    totals: Errors = {}
    for weight, errors in terms:
        for source, amount in errors.items():
            totals[source] = totals.get(source, 0.0) + weight * amount
    return totals


def combined(errors: Errors, budget: Form, calculator: Calculator) -> tuple[float, float]:
    """The standard uncertainty and its degrees of freedom. Raises InputError for a problem in the budget."""
    errors = {source: amount for source, amount in errors.items() if amount}
    if budget.tables.get(CORRELATIONS.name):
        linear = propagate(_as_measurement(errors, budget, calculator))
        return float(linear.standard), float(linear.dof)
    standard = math.hypot(*errors.values())
    shares = ((float(amount) / standard, source.dof) for source, amount in errors.items())
    return standard, float(effective_dof(shares, 1.0))


def expanded_uncertainty(errors: Errors, budget: Form, calculator: Calculator) -> float:
    """U at the budget's coverage. NaN if the budget has a problem."""
    try:
        standard, dof = combined(errors, budget, calculator)
        return read_coverage(budget).smooth_k(dof) * standard
    except InputError:
        return math.nan


def uneven_interval(
    value: float, errors: Errors, sides: Sides, budget: Form, calculator: Calculator
) -> tuple[float, float] | None:
    """The ends of a sum's range, where a ± would mislead: it is longer on one side, or would pass zero.

    None otherwise, and if the budget has a problem.
    """
    try:
        standard, dof = combined(errors, budget, calculator)
        k = read_coverage(budget).smooth_k(dof)
    except InputError:
        return None

    def reach(side: Errors) -> float:
        excess = sum(errors.get(source, 0.0) ** 2 - amount**2 for source, amount in side.items())
        return k * math.sqrt(max(standard**2 - excess, 0.0))

    below, above = reach(sides.below), reach(sides.above)
    if is_lopsided(below, above) or k * standard > value > 0:
        return max(value - below, 0.0), value + above
    return None


def _as_measurement(errors: Errors, budget: Form, calculator: Calculator) -> Measurement:
    """A sum with one input for each of the budget's inputs on each device, so that its correlations apply."""

    def key(source: Source) -> str:
        return f"{source.input}/{source.device}/{source.case}"

    sources = {key(source): source for source in errors}
    signs = {key(source): math.copysign(1.0, amount) for source, amount in errors.items()}
    labels = budget_inputs(calculator)
    correlations = tuple(
        (a, b, coefficient)
        for first, second, coefficient in budget_correlations(budget, labels, labels)
        for a, one in sources.items()
        for b, other in sources.items()
        if (one.input, other.input) == (first, second)
        and (one.device == other.device or "" in (one.device, other.device))
    )
    return Measurement(
        dict.fromkeys(signs, 0.0),
        lambda values: sum(signs[name] * value for name, value in values.items()),
        tuple(Component(key(source), abs(amount), dof=source.dof) for source, amount in errors.items()),
        correlations,
        gradient=lambda values: signs,
    )
