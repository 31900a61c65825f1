"""The ± that goes with a calculator's headline, wherever it is shown."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.fields import Field
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import Outcome
from venturi_gui.model.physics.arrays import PerRow
from venturi_gui.model.progress import Progress, no_progress
from venturi_gui.model.uncertainty.gum import Propagation, propagate
from venturi_gui.model.uncertainty.measurement import Measurement
from venturi_gui.model.uncertainty.measurements import calculator_measurement, measurement_of_results
from venturi_gui.model.uncertainty.rounding import percent, plus_minus, with_interval

NOT_LINEAR = "The linear ± fails here: the reading is within its own uncertainty of a limit or a sharp bend."
_CHUNK = 2048
_NEARLY_NONE = 0.1
_QUICK_TRIALS = 20_000
_MOST_OF_IT = 0.6
_MUCH_OF_IT = 0.25
"""These two are shares of the variance."""


class Headline(Struct, frozen=True):
    number: str
    """ "67.8 ± 4.2", "88 (81 to 140)", or the value alone when no ± can be given."""
    unit: str
    remark: str
    """The relative uncertainty and its coverage, or why there is no ±."""
    expanded: float | None = None
    """It reaches the farther end of a range that is longer on one side."""
    mostly: str = ""
    """A sentence on the one thing that most of the ± comes from, if there is one."""
    interval: tuple[float, float] | None = None
    """As it is shown."""

    def with_remark(self) -> str:
        return f"{self}  ({self.remark})" if self.remark else str(self)

    def __str__(self) -> str:
        return f"{self.number} {self.unit}".rstrip()


def headline(outcome: Outcome, budget: Form, display: Display, result: str = "") -> Headline:
    """For one valid reading."""
    spec = outcome.calculator.result[result or outcome.calculator.headline]
    value, unit = float(outcome.state.get(spec.name, np.nan)), display.unit(spec).symbol
    if not np.isfinite(value):
        return Headline(display.number(spec, value), "", "")
    try:
        measurement = calculator_measurement(outcome, budget, spec.name)
        linear = propagate(measurement)
        if linear.linear:
            return _with_its_range(outcome, spec, linear, display)
        return _simulated(outcome, spec, measurement, display)
    except InputError as error:
        return Headline(display.number(spec, value), unit, f"No ±, since the budget has a fault. {error}")


def headlines(outcome: Outcome, budget: Form, display: Display) -> dict[str, Headline]:
    """By name, the calculator's headline and the other results that this reading shows with a ±."""
    calculator = outcome.calculator
    specs = [spec for spec in calculator.uncertain_results if np.isfinite(outcome.state.get(spec.name, np.nan))]
    found = {}
    for spec, linear in zip(specs, _propagations(outcome, budget, specs), strict=False):
        if linear.linear:
            answer = _with_its_range(outcome, spec, linear, display)
        else:
            answer = headline(outcome, budget, display, spec.name)
        if answer.interval:
            found[spec.name] = answer
    if calculator.headline not in found:  # it says why it has no ±
        found[calculator.headline] = headline(outcome, budget, display)
    return found


def _propagations(outcome: Outcome, budget: Form, specs: Sequence[Field]) -> list[Propagation]:
    """One for each of those results, or none if the budget has a fault."""
    if not specs:
        return []
    try:
        together = propagate(measurement_of_results(outcome, budget, [spec.name for spec in specs]))
    except InputError:
        return []
    return [together.at(point) for point in range(len(specs))]


def _simulated(outcome: Outcome, spec: Field, measurement: Measurement, display: Display) -> Headline:
    value, unit = float(outcome.state[spec.name]), display.unit(spec).symbol
    if not (ends := simulated_interval(measurement)):
        return Headline(display.number(spec, value), unit, NOT_LINEAR)
    holds = f"The interval is by Monte Carlo, at {100 * measurement.coverage.interval_probability:.4g} %."
    return Headline(with_interval(spec, value, ends, display), unit, f"{holds} {NOT_LINEAR}", interval=ends)


def _with_its_range(outcome: Outcome, spec: Field, linear: Propagation, display: Display) -> Headline:
    value, unit = float(outcome.state[spec.name]), display.unit(spec).symbol
    if not linear.expanded:
        return Headline(display.number(spec, value), unit, "No ±: nothing in the budget affects this result.")
    coverage = f"at {linear.coverage} coverage, k = {linear.k:.2f}"
    remark = coverage if linear.coverage.probability else f"with {linear.coverage}"
    ends = shown_interval(linear)
    if linear.is_lopsided:
        relative = f"−{percent(1 - ends[0] / value)} to +{percent(ends[1] / value - 1)} "
        number = with_interval(spec, value, ends, display)
    else:
        relative = f"± {percent(linear.relative, 3)} " if value else ""
        number = plus_minus(spec, value, linear.expanded, display)
    if warnings := dict.fromkeys(filter(None, (each.component.warning for each in linear.contributions))):
        remark += f". ⚠ {' '.join(warnings)}"
    return Headline(number, unit, relative + remark, float(linear.expanded), _mostly(outcome, linear), ends)


def shown_interval(linear: Propagation) -> tuple[PerRow, PerRow]:
    """An allowance's range ends at zero, since it never turns a flow round."""
    low = np.where(linear.is_lopsided, np.maximum(linear.interval[0], 0.0), linear.value - linear.expanded)
    high = np.where(linear.is_lopsided, linear.interval[1], linear.value + linear.expanded)
    return low[()], high[()]


def simulated_interval(measurement: Measurement) -> tuple[float, float] | None:
    """From few enough trials to follow the typing. None if they give none."""
    from venturi_gui.model.uncertainty.monte_carlo import simulate  # kept out of the launch

    try:
        simulation = simulate(measurement, _QUICK_TRIALS)
    except InputError:
        return None
    if not simulation.standard > 0:
        return None
    low, high = simulation.symmetric
    is_cut_short = simulation.outside > (1 - simulation.probability) / 2 * simulation.trials
    if is_cut_short and 0 <= simulation.edges[0] < _NEARLY_NONE * high:
        low = 0.0  # the trials that fell outside the physics were those that went past no flow at all
    value = float(np.asarray(measurement.function(measurement.values)).item())
    return min(low, value), max(high, value)


def _mostly(outcome: Outcome, linear: Propagation) -> str:
    largest = max(linear.contributions, key=lambda each: float(each.share))
    allowances = [each for each in linear.contributions if each.component.limits and each.share > _MUCH_OF_IT]
    if allowances:
        return max(allowances, key=lambda each: float(each.share)).component.advice
    spec = outcome.calculator.input.get(largest.component.input)
    if spec is None or largest.share < _MOST_OF_IT:
        return ""
    if spec.name == "barometer" and spec.name not in outcome.case.typed:
        return "Most of the ± is the barometer, which was not read."
    if spec.name == "correction" and spec.name not in outcome.case.typed:
        return "Most of the ± is that of the device's rating."
    return f"Most of the ± is the {spec.label[0].lower()}{spec.label[1:]}."


def uncertainties_by_result(outcome: Outcome, budget: Form) -> dict[str, float | None]:
    """U of each flow, heat and cost that one valid reading has. Where the linear result fails, it is how far the
    Monte Carlo interval reaches."""
    uncertainties: dict[str, float | None] = {}
    for spec in outcome.calculator.uncertain_results:
        value = float(outcome.state.get(spec.name, np.nan))
        if np.isfinite(value):
            answer = headline(outcome, budget, outcome.display(), spec.name)
            reach = max(abs(end - value) for end in answer.interval) if answer.interval else None
            uncertainties[spec.name] = answer.expanded or reach
    return uncertainties


class RowRanges(NamedTuple):
    """NaN where a row has no flow, the linear result fails or the budget has a problem."""

    expanded: np.ndarray
    low: np.ndarray
    high: np.ndarray
    """The range as it is shown."""
    is_lopsided: np.ndarray


def row_ranges(outcome: Outcome, budget: Form, result: str = "", progress: Progress = no_progress) -> RowRanges:
    valid = np.atleast_1d(outcome.valid)
    expanded, low, high = np.full((3, len(valid)), np.nan)
    is_lopsided = np.zeros(len(valid), bool)
    rows = np.flatnonzero(np.isfinite(outcome.array(result or outcome.calculator.headline)))
    for start in range(0, len(rows), _CHUNK):
        progress(start / len(rows))
        chunk = rows[start : start + _CHUNK]
        part = outcome if len(chunk) == len(valid) else outcome.rows(chunk)
        try:
            linear = propagate(calculator_measurement(part, budget, result))
        except InputError:
            break
        holds = linear.linear & (linear.expanded > 0)
        for column, found in zip((expanded, low, high), (linear.expanded, *shown_interval(linear)), strict=True):
            column[chunk] = np.where(holds, found, np.nan)
        is_lopsided[chunk] = holds & linear.is_lopsided
    return RowRanges(expanded, low, high, is_lopsided)


def expanded_uncertainties(
    outcome: Outcome, budget: Form, result: str = "", progress: Progress = no_progress
) -> np.ndarray:
    return row_ranges(outcome, budget, result, progress).expanded
