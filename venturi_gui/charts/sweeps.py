"""Curves made by running a calculator over a range of one input."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from msgspec import Struct

from venturi_gui.charts.chart import Axis, Band, Chart, Curve, Points
from venturi_gui.charts.ticks import round_range
from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.case import Case
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.fields import Field
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import Outcome, evaluate
from venturi_gui.model.framework.rules import NoticeRule
from venturi_gui.model.uncertainty.budget_form import read_coverage
from venturi_gui.model.uncertainty.headline import row_ranges, simulated_interval
from venturi_gui.model.uncertainty.measurements import calculator_measurement
from venturi_gui.model.units.unit import absolute_pressure

_BAND_POINTS = 26
_SIMULATED_POINTS = 5
"""Few enough to follow the typing."""
_NEAR_ZERO = 0.3
"""Of a curve's highest value."""
_DISTINCT_PLACES = 300


def axis_values(spec: Field, axis: Axis, display: Display, count: int = 201) -> np.ndarray:
    """SI values across an axis, closer together at its start, where square-root curves bend most."""
    if axis.log:
        numbers = np.geomspace(axis.low, axis.high, count)
    else:
        numbers = axis.low + (axis.high - axis.low) * np.linspace(0, 1, count) ** 2
    return to_si(spec, numbers, display)


def to_si(spec: Field, numbers: np.ndarray, display: Display) -> np.ndarray:
    unit = display.unit(spec)
    return np.asarray(absolute_pressure(unit.to_si(numbers), unit.reference, display.barometer))


def _titles(rules: Iterable[NoticeRule]) -> str:
    return "; or ".join(dict.fromkeys(rule.on_chart or rule.title[0].lower() + rule.title[1:] for rule in rules))


def _warnings(outcomes: Iterable[Outcome], rows: np.ndarray | slice = slice(None)) -> list[NoticeRule]:
    return [rule for outcome in outcomes for rule, where in outcome.flagged if rule.serious and where[rows].any()]


def starred_note(outcomes: Iterable[Outcome], rows: np.ndarray | slice = slice(None)) -> str:
    """For a table, on the rows that have a warning."""
    rules = _warnings(outcomes, rows)
    what = "Less sure, or not given" if any(rule.withholds for rule in rules) else "Less sure"
    return f"* {what} ({_titles(rules)})." if rules else ""


def notice_notes(
    outcomes: Iterable[Outcome], among: Callable[[Outcome], np.ndarray | slice] = lambda outcome: slice(None)
) -> tuple[str, ...]:
    rules = [rule for outcome in outcomes for rule in _warnings([outcome], among(outcome))]
    dotted, withheld = (_titles(rule for rule in rules if rule.withholds is each) for each in (False, True))
    notes = (dotted and f"Dotted: less sure ({dotted}).", withheld and f"Not drawn: no flow can be given ({withheld}).")
    return tuple(filter(None, notes))


def band_note(budget: Form) -> str:
    try:
        return f"Shaded: the uncertainty at {read_coverage(budget)}."
    except InputError:
        return ""


def curve_of(swept: Outcome, x: Field, y: Field, display: Display, label: str = "", series: int = 0) -> Curve:
    across, up = (display.convert(spec, swept.array(spec.name)) for spec in (x, y))
    return Curve(across, up, label, series, has_serious_notice=swept.has_serious_notice())


def band_of(swept: Outcome, x: Field, y: Field, budget: Form, display: Display, series: int = 0) -> Band:
    rows = np.linspace(0, len(swept.valid) - 1, min(_BAND_POINTS, len(swept.valid))).astype(int)
    part = swept.rows(rows)
    ranges = row_ranges(part, budget, y.name)
    low, high = _with_gaps_simulated(part, y.name, budget, np.array([ranges.low, ranges.high]))
    return Band(display.convert(x, part.array(x.name)), display.convert(y, low), display.convert(y, high), series)


def _with_gaps_simulated(swept: Outcome, result: str, budget: Form, ends: np.ndarray) -> np.ndarray:
    """Where the linear ± fails, the ends are Monte Carlo's at a few points, and in proportion between them."""
    values = swept.array(result)
    is_gap = (values > 0) & np.isnan(ends[0])
    holding = np.flatnonzero(np.isfinite(ends[0]))
    if len(holding) and values[holding[0]] < _NEAR_ZERO * np.nanmax(values):
        is_gap[: holding[0]] = False  # nearly every curve begins with a gap too small to see
    gaps = np.flatnonzero(is_gap)
    if not len(gaps):
        return ends
    ends = ends.copy()
    for row in np.unique(gaps[np.linspace(0, len(gaps) - 1, _SIMULATED_POINTS).astype(int)]).tolist():
        try:
            measurement = calculator_measurement(evaluate(swept.case.rows(row)), budget, result)
        except InputError:
            return ends
        ends[:, row] = simulated_interval(measurement) or np.nan
    known = np.flatnonzero((values > 0) & np.isfinite(ends[0]))
    for end in ends if len(known) else ():
        ratios = np.interp(gaps, known, end[known] / values[known], left=np.nan, right=np.nan)
        end[gaps] = ratios * values[gaps]
    return ends


def thinned(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """One of each group of points that would be drawn on top of each other."""
    finite = np.isfinite(x) & np.isfinite(y)
    x, y = x[finite], y[finite]
    if len(x) <= 1000:
        return x, y
    column, row = (((v - v.min()) / (np.ptp(v) or 1) * (_DISTINCT_PLACES - 1)).astype(int) for v in (x, y))
    kept = np.full(_DISTINCT_PLACES**2, -1)
    kept[column * _DISTINCT_PLACES + row] = np.arange(len(x))
    kept = kept[kept >= 0]
    return x[kept], y[kept]


def fitted_axis(
    spec: Field, display: Display, values: Sequence[np.ndarray], log: bool = False, from_zero: bool = True
) -> Axis:
    """An axis that holds `values`, which are in the displayed unit."""
    every = np.concatenate([np.empty(0), *map(np.atleast_1d, values)])
    return Axis.of(spec, display, *round_range(every, log, from_zero), log)


def operating_point(outcome: Outcome, x: Field, y: Field, display: Display) -> Points:
    at = [display.convert(spec, outcome.array(spec.name)) for spec in (x, y)]
    return Points(at[0], at[1], "this reading", "operating")


class OperatingCurve(Struct, frozen=True):
    """The usual live plot: one result against one input, through the present reading."""

    x: Field
    y: Field

    def chart(self, title: str, outcome: Outcome, axis: Axis, display: Display, budget: Form | None) -> Chart:
        swept = sweep(outcome.case, self.x, axis_values(self.x, axis, display), self.y.name)
        curve = curve_of(swept, self.x, self.y, display)
        bands = (band_of(swept, self.x, self.y, budget, display),) if budget else ()
        point = operating_point(outcome, self.x, self.y, display)
        return Chart(
            title,
            axis,
            fitted_axis(self.y, display, [curve.y, point.y, *(band.high for band in bands)]),
            (curve,),
            bands,
            (point,),
            notes=(*([band_note(budget)] if budget else []), *notice_notes([swept])),
        )


def sweep(case: Case, spec: Field, values: np.ndarray, *wanted: str) -> Outcome:
    return evaluate(case.at(**{spec.name: values}), *wanted)
