"""What someone with only the printed chart must know: where it holds, how well, and how to correct it."""

import numpy as np

from venturi_gui.charts.flow_chart import FlowChart
from venturi_gui.model.calculators.venturi.declaration import Venturi
from venturi_gui.model.errors import InputError, listed_with_and
from venturi_gui.model.framework.barometer import BAROMETER
from venturi_gui.model.framework.case import Case
from venturi_gui.model.framework.outcome import Outcome, evaluate
from venturi_gui.model.framework.sizing import Fact
from venturi_gui.model.physics.constants import INCH_OF_MERCURY
from venturi_gui.model.uncertainty.budget_form import read_coverage
from venturi_gui.model.uncertainty.headline import expanded_uncertainties
from venturi_gui.model.uncertainty.rounding import percent
from venturi_gui.model.units.numbers import format_short

_SHARES = (1.0, 0.5, 0.1)
"""Of the full scale, at which the ± is given."""
_BAROMETER_STEPS = {"US": (0.5 * INCH_OF_MERCURY, "0.5 inHg"), "SI": (2e3, "2 kPa"), "mbar": (2e3, "20 mbar")}
"""By the barometer's unit, or else by the system."""
_TEMPERATURE_STEPS = {"US": (20 / 1.8, "20 °F"), "SI": (10.0, "10 °C")}
_LEAST_CORRECTION = 5e-4


def field_guide(flow: FlowChart) -> tuple[Fact, ...]:
    """For the chart's title block."""
    facts = (_valid_range(flow), _uncertainty(flow), _for_the_barometer(flow), _for_the_temperature(flow))
    return tuple(fact for fact in facts if fact)


def _by_curve(flow: FlowChart, texts: list[str]) -> str:
    if len(set(texts)) == 1:
        return texts[0]
    return "; ".join(f"{label}: {text}" for (label, _), text in zip(flow.cases, texts, strict=True))


def _valid_range(flow: FlowChart) -> Fact:
    """Its ends are the curves' own points, so they lie just inside the true ones."""

    def of(swept: Outcome) -> str:
        differentials = flow.display.convert(Venturi.differential, swept.array(Venturi.differential.name))
        is_sound = np.isfinite(swept.array(flow.quantity.name)) & ~swept.has_serious_notice() & (differentials > 0)
        if not is_sound.any():
            return "nowhere"
        low = flow.chart.x.low if is_sound[differentials > 0][0] else differentials[is_sound].min()
        return f"{format_short(low, 2)} to {format_short(differentials[is_sound].max(), 3)} {flow.chart.x.unit}"

    return "Holds with no warning", _by_curve(flow, [*map(of, flow.swept)])


def _uncertainty(flow: FlowChart) -> Fact | None:
    try:
        coverage = read_coverage(flow.budget)
    except InputError:
        return None
    axis, name = flow.chart.x, flow.quantity.name
    differentials = np.array([share * axis.high for share in _SHARES if share * axis.high >= axis.low])
    relative = [expanded_uncertainties(each, flow.budget, name) / each.array(name) for each in flow.at(differentials)]
    parts = [
        f"{percent(widest)} at {format_short(differential, 3)} {axis.unit}"
        for differential, widest in zip(differentials, np.fmax.reduce(relative), strict=True)
        if np.isfinite(widest)
    ]
    return (f"± at {coverage}", f"up to {listed_with_and(parts)}") if parts else None


def _correction(flow: FlowChart, name: str, step: float) -> str:
    """At half scale, with the gauges reading the same."""
    name_of_result = flow.quantity.name
    half = np.mean(flow.swept[0].array(Venturi.differential.name)[[0, -1]])

    def change(case: Case) -> float:
        both = case.varied(differential=half, **{name: case.inputs()[name] + np.array([0.0, step])})
        as_drawn, moved = evaluate(both, name_of_result).array(name_of_result)
        return float(moved / as_drawn - 1)

    changes = [change(case) for _, case in flow.cases]
    if not any(abs(each) > _LEAST_CORRECTION for each in changes):
        return ""
    return _by_curve(flow, [*map(_in_words, changes)])


def _in_words(change: float) -> str:
    if not np.isfinite(change):
        return "no flow there"
    if abs(change) < _LEAST_CORRECTION:
        return "no change"
    return f"{'add' if change > 0 else 'take off'} {100 * abs(change):.1f} %"


def _for_the_barometer(flow: FlowChart) -> Fact | None:
    unit = flow.display.difference_unit(BAROMETER).symbol
    step, words = _BAROMETER_STEPS.get(unit, _BAROMETER_STEPS[flow.display.system])
    correction = _correction(flow, BAROMETER.name, -step)
    return (f"For each {words} less barometer", correction) if correction else None


def _for_the_temperature(flow: FlowChart) -> Fact | None:
    if Venturi.temperature.name not in flow.cases[0][1].values:  # steam that is saturated has no other
        return None
    step, words = _TEMPERATURE_STEPS[flow.display.unit(Venturi.temperature).system or flow.display.system]
    correction = _correction(flow, Venturi.temperature.name, step)
    return (f"For each {words} warmer", correction) if correction else None
