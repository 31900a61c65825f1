"""The Cavitation tab's plots."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from venturi_gui.charts import sweeps
from venturi_gui.charts.calculators import Reading
from venturi_gui.charts.chart import Axis, Chart, Curve, Points, Region
from venturi_gui.model.calculators.cavitation import threshold
from venturi_gui.model.calculators.cavitation.calibration import RUNS
from venturi_gui.model.calculators.cavitation.declaration import Cavitation
from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.entries import is_filled, read_all
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import Outcome, evaluate
from venturi_gui.model.physics import cavitating_venturi as physics
from venturi_gui.model.physics.cavitating_venturi import CAVITATING, TRANSITION
from venturi_gui.model.units.numbers import round_up_nicely

_RATIO_AXIS = Axis("Outlet over inlet pressure", "", 0, 1)
_OTHER_INLETS = (0.5, 2.0)
"""Over the present one, absolute."""


class _Runs(NamedTuple):
    outcome: Outcome
    flows: np.ndarray
    """Those of the reference."""


def _runs(reading: Reading) -> _Runs | None:
    """The Calibrate view's, through the present Venturi. That view says what is wrong with one that is left out."""
    state, found = reading.outcome.state, []
    for row in filter(is_filled, reading.forms.get("cavitation.calibration", Form()).tables.get(RUNS.name, ())):
        try:
            found.append(read_all(RUNS.columns, row, reading.outcome.site.barometer, others=state))
        except InputError:
            continue
    if not found:
        return None
    columns = {spec.name: np.array([run[spec.name] for run in found]) for spec in RUNS.columns}
    flows = columns.pop(Cavitation.flow.name)
    return _Runs(evaluate(reading.outcome.case.at(**columns)), flows)


def _across_ratios(reading: Reading, inlet: float) -> Outcome:
    state = Cavitation(reading.outcome.state)
    lower, upper = state.lower_threshold, state.upper_threshold
    edges = np.array([lower - 1e-9, state.threshold, (lower + upper) / 2, upper + 1e-9])
    ratios = np.union1d(1 - np.linspace(0, 0.995, 160) ** 2, edges)
    return evaluate(reading.outcome.case.at(inlet_pressure=inlet, outlet_pressure=ratios * inlet))


def _threshold_region(state: Cavitation) -> Region:
    if threshold.has_a_transition(state):
        label = "transition"
    else:
        label = "threshold" if state.recovery is not None else "may cavitate"
    return Region(float(state.lower_threshold), float(state.upper_threshold), label)


def _notice_notes(swept: list[Outcome]) -> tuple[str, ...]:
    """The shaded band already names the transition."""
    return sweeps.notice_notes(swept, among=lambda each: each.array("regime") != TRANSITION)


def _inlets(reading: Reading) -> list[float]:
    """The present one, and others that are round in the unit shown."""
    present, spec, display = (
        Cavitation(reading.outcome.state).inlet_pressure,
        Cavitation.inlet_pressure,
        reading.display,
    )
    shown = [float(f"{display.convert(spec, share * present):.2g}") for share in _OTHER_INLETS]
    return [float(present), *sweeps.to_si(spec, np.array(shown), display).tolist()]


def _logged(reading: Reading) -> Points:
    ratios, flows = sweeps.thinned(reading.log.array("pressure_ratio"), reading.log.array("flow"))
    return Points(ratios, reading.display.convert(Cavitation.flow, flows))


def regime_map(reading: Reading) -> Chart:
    state, display, inlets = Cavitation(reading.outcome.state), reading.display, _inlets(reading)
    swept = [_across_ratios(reading, inlet) for inlet in inlets]
    curves = []
    for series, (inlet, each) in enumerate(zip(inlets, swept, strict=True)):
        label = display.brief(Cavitation.inlet_pressure, inlet, 4)
        curves.append(sweeps.curve_of(each, Cavitation.pressure_ratio, Cavitation.flow, display, label, series))
    logged = reading.log.memoized("regimes", display.unit(Cavitation.flow), lambda: _logged(reading))
    points = [logged]
    if runs := _runs(reading):
        points.append(Points(runs.outcome.array("pressure_ratio"), display.convert(Cavitation.flow, runs.flows)))
    has_circles = any(len(each.x) for each in points)
    if state.regime == TRANSITION:
        estimates = display.convert(Cavitation.flow, np.array([state.choked_flow, state.unchoked_flow]))
        points.append(Points(np.full(2, state.pressure_ratio), estimates, role="operating"))
    else:
        points.append(sweeps.operating_point(reading.outcome, Cavitation.pressure_ratio, Cavitation.flow, display))
    heights = [*(1.12 * curve.y for curve in curves), *(marks.y for marks in points)]
    return Chart(
        "Flow at three inlet pressures",
        _RATIO_AXIS,
        sweeps.fitted_axis(Cavitation.flow, display, heights),
        tuple(curve for curve in curves if np.isfinite(curve.y).any()),
        points=tuple(points),
        regions=(_threshold_region(state),),
        notes=(
            *(
                ["Circles: logged readings and calibration runs, each at its own inlet pressure."]
                if has_circles
                else []
            ),
            *_notice_notes(swept),
        ),
    )


def _coefficients(outcome: Outcome, flow: np.ndarray) -> dict[str, np.ndarray]:
    """As the paper defines each, whatever the regime: its equations 9, 1 and 4."""
    inlet, outlet, area, beta, density = (
        outcome.array(name) for name in ("inlet_pressure", "outlet_pressure", "throat_area", "beta", "density")
    )
    flow = np.where(flow > 0, flow, np.nan)
    with np.errstate(all="ignore"):
        choked = physics.cavitating_flow(theta=1.0, throat_area=area, inlet_pressure=inlet, density=density)
        unchoked = physics.non_cavitating_flow(
            discharge_coefficient=1.0, throat_area=area, beta=beta, overall_loss=inlet - outlet, density=density
        )
        loss = np.asarray(physics.over_dynamic_pressure(inlet - outlet, flow, area, density))
        return {"Θ": flow / choked, "C": flow / unchoked, "ζ": loss}


def coefficients(reading: Reading) -> Chart:
    state = Cavitation(reading.outcome.state)
    swept = _across_ratios(reading, float(state.inlet_pressure))
    lines = _coefficients(swept, swept.array("flow"))
    curves = tuple(
        Curve(swept.array("pressure_ratio"), values, symbol, series, swept.has_serious_notice())
        for series, (symbol, values) in enumerate(lines.items())
    )
    points = []
    if runs := _runs(reading):
        ratios = runs.outcome.array("pressure_ratio")
        points = [Points(ratios, values) for values in _coefficients(runs.outcome, runs.flows).values()]
    heights = np.concatenate([*lines.values(), *(each.y for each in points)])
    highest = heights[np.isfinite(heights)].max(initial=1.0)
    return Chart(
        "Coefficients against the pressure ratio",
        _RATIO_AXIS,
        Axis("Θ, C and ζ", "", 0, round_up_nicely(1.1 * highest)),
        curves,
        points=tuple(points),
        regions=(_threshold_region(state),),
        notes=(
            "Θ is constant while the Venturi cavitates, and C and ζ are while it does not.",
            *(["Circles: the calibration's runs, from their reference flows."] if points else []),
            *_notice_notes([swept]),
        ),
    )


def _choked_runs(reading: Reading, display: Display) -> Points:
    runs = _runs(reading)
    if runs is None:
        return Points(np.empty(0), np.empty(0))
    is_choked = runs.outcome.array("regime") == CAVITATING
    inlets = display.convert(Cavitation.inlet_pressure, runs.outcome.array("inlet_pressure"))
    return Points(inlets[is_choked], display.convert(Cavitation.flow, runs.flows)[is_choked])


def choked_flow(reading: Reading) -> Chart:
    state, display = Cavitation(reading.outcome.state), reading.display
    if display.unit(Cavitation.inlet_pressure).reference == "vac":
        display = replace(display, chosen={**display.chosen, "inlet_pressure": ""})
    here = display.convert(Cavitation.inlet_pressure, state.inlet_pressure)
    runs = _choked_runs(reading, display)
    reach = display.convert(Cavitation.inlet_pressure, 1.5 * np.maximum(state.inlet_pressure, display.barometer))
    top = round_up_nicely(float(np.max(runs.x, initial=float(reach))))
    axis = Axis.of(Cavitation.inlet_pressure, display, min(0.0, float(np.floor(here))), top)
    inlet = sweeps.axis_values(Cavitation.inlet_pressure, axis, display)
    swept = evaluate(reading.outcome.case.at(inlet_pressure=inlet, outlet_pressure=0.9 * state.lower_threshold * inlet))
    curve = sweeps.curve_of(swept, Cavitation.inlet_pressure, Cavitation.flow, display)
    points = [runs]
    if state.regime == CAVITATING:
        points.append(sweeps.operating_point(reading.outcome, Cavitation.inlet_pressure, Cavitation.flow, display))
    return Chart(
        "Choked flow against inlet pressure",
        axis,
        sweeps.fitted_axis(Cavitation.flow, display, [curve.y, runs.y]),
        (curve,),
        points=tuple(points),
        notes=(
            f"Holds while the outlet is below {state.lower_threshold:.3g} of the inlet pressure, both absolute.",
            *(["Circles: the calibration's runs that cavitate."] if len(runs.x) else []),
            *sweeps.notice_notes([swept]),
        ),
    )


PLOTS = {"Regimes": regime_map, "Choked flow": choked_flow, "Θ, C, ζ": coefficients}
