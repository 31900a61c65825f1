"""What the Venturi calculator refuses, and what it warns of."""

from datetime import date

import numpy as np

from venturi_gui.model.calculators.venturi import deflection, meter
from venturi_gui.model.calculators.venturi.declaration import Venturi
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.fields import Input
from venturi_gui.model.framework.rules import NoticeRule, ProblemRule
from venturi_gui.model.framework.values import given_or
from venturi_gui.model.physics import gases
from venturi_gui.model.physics.arrays import Mask, Numbers, PerRow
from venturi_gui.model.shared_inputs import fluid, iso_devices, steam_rules
from venturi_gui.model.units.numbers import format_number

LOW_PRESSURE_RATIO = 0.75
LOW_REYNOLDS = 1e4

_SMALL_DROP = 0.9
"""As a pressure ratio."""
_LEAN_GRAVITY = 0.6
_DEW_POINT_OF_A_RICH_GAS = 263.15
_BEST_DISCHARGE_COEFFICIENT = 1.05
_SMALLEST_THROAT = 6e-3
"""No meter of the library is smaller than the one whose throat is below it."""


def _within_the_pipe(spec: Input) -> ProblemRule[Venturi]:
    return ProblemRule(
        spec,
        lambda s: spec.name in s and s[spec.name] >= s.pipe_diameter,
        lambda s, d: f"must be less than the pipe diameter, {d.brief(spec, s.pipe_diameter)}.",
    )


PROBLEM_RULES: tuple[ProblemRule[Venturi], ...] = (
    ProblemRule(
        Venturi.throat_diameter,
        lambda s: s.flowing_beta >= 1,
        lambda s, d: (
            f"must be less than the pipe diameter, {d.brief(Venturi.throat_diameter, s.pipe_diameter)}, "
            "so that β is below 1."
        ),
    ),
    *map(_within_the_pipe, meter.OWN_DIMENSIONS.values()),
    deflection.PROBLEM_RULE,
    ProblemRule(
        Venturi.deflection,
        lambda s: s.by_deflection and s.differential >= s.inlet_pressure,
        lambda s, d: "stands for a differential that is more than the absolute inlet pressure. Check its unit.",
    ),
    ProblemRule(
        Venturi.differential,
        lambda s: not s.by_deflection and s.differential >= s.inlet_pressure,
        lambda s, d: (
            f"must be less than the absolute inlet pressure, {d.brief(Venturi.differential, s.inlet_pressure, 4)}."
        ),
    ),
    ProblemRule(
        Venturi.humidity,
        lambda s: s.rooms_vapour_fraction >= 1,
        lambda s, d: "no room this hot can be that humid. Enter the room's own temperature.",
    ),
    *fluid.problem_rules(Venturi.inlet_pressure, Venturi.temperature),
    *steam_rules.problem_rules(Venturi.inlet_pressure, Venturi.temperature),
)


def _is_fixed(state: Venturi) -> bool:
    return state.coefficient_from in ("flow_coefficient", "discharge_coefficient")


def _beyond(value: Numbers, low: Numbers, high: Numbers) -> Mask:
    return (value < low) | (value > high)


def _flows(state: Venturi) -> Mask:
    """No flow is right whatever the coefficient, so an idle reading needs no warning about that."""
    return state.throat_reynolds > 0


def _is_outside_calibration(state: Venturi) -> Mask:
    ends = meter.calibrated_range(state)
    return ends is not None and _flows(state) & _beyond(state.throat_reynolds, *ends)


def _range(least: PerRow, most: PerRow) -> str:
    if np.isinf(most):
        return f"{format_number(least, 3)} and above"
    return f"{format_number(least, 3)} to {format_number(most, 3)}"


def _outside_calibration(state: Venturi) -> str:
    ends = meter.calibrated_range(state)
    assert ends is not None
    return (
        f"The Reynolds number, {_reynolds(state)}, is outside the calibrated {_range(*ends)}. The nearest end's C is "
        "used, with a wider ±. Fit another meter, or calibrate this one at this flow."
    )


def _standard_terms(state: Venturi) -> tuple[PerRow, PerRow]:
    """The pipe's Reynolds number, and the pressure ratio as far as it is limited."""
    return state.throat_reynolds * state.flowing_beta, state.pressure_ratio if fluid.is_gas(state) else 1.0


def _over_vapour(state: Venturi) -> Numbers:
    return state.inlet_pressure - state.differential - state.vapour_pressure


def may_cavitate(state: Venturi) -> Mask:
    return state.vapour_pressure is not None and _over_vapour(state) < state.differential


def _reynolds(state: Venturi) -> str:
    return format_number(float(state.throat_reynolds), 3)


def _outside_rated_range(state: Venturi) -> str:
    least, most = meter.rated_range(state)
    advice = _for_a_slow_flow(state) if state.throat_reynolds < least else "Fit a larger meter."
    rated = _range(least, most)
    return f"The Reynolds number, {_reynolds(state)}, is outside the rated {rated}, so the ± is wider. {advice}"


def _for_a_slow_flow(state: Venturi) -> str:
    is_the_smallest = state.throat_diameter < _SMALLEST_THROAT
    needs_a_larger_one = fluid.is_gas(state) and state.pressure_ratio < LOW_PRESSURE_RATIO  # as another notice says
    if is_the_smallest or needs_a_larger_one:
        return "Calibrate the meter at this flow."
    return "Fit a smaller meter."


def _low_reynolds(state: Venturi) -> str:
    return (
        f"The Reynolds number is {_reynolds(state)}. Below 10 000 the coefficient is not constant, so the "
        f"± is wider. {_for_a_slow_flow(state)}"
    )


def _outside_standard(state: Venturi) -> str:
    standard, (reynolds, ratio) = meter.standard_meter(state), _standard_terms(state)
    return (
        f"This is outside {standard.device.edition}, so the ± is wider: "
        f"{iso_devices.why_outside(standard, reynolds, ratio)}.{iso_devices.later_edition_note(standard, reynolds)}"
    )


def _choked(state: Venturi, display: Display) -> str:
    limit = display.brief(Venturi.differential, state.effective_drop * state.inlet_pressure, 3)
    if state.expands_as == "orifice":
        return f"The plate passes no more above {limit}, and is throttling the line. Fit a larger bore."
    words = (
        f"The core of the jet reaches the speed of sound at {limit}, so the flow is held at that limit and the "
        "meter is throttling the line."
    )
    if given_or(state.throat_mach, 1.0) < 0.995:
        words += " The mean Mach number is below 1 because the jet does not fill the bore."
    return f"{words} Fit a larger meter."


def _condenses_in_throat(state: Venturi) -> Mask:
    """With a small drop, what condenses has too little effect to matter."""
    critical = fluid.critical_point(state) if fluid.is_gas(state) else None
    if critical is None:
        return False
    ratio = 1 - state.effective_drop
    cooled = state.temperature * ratio ** (1 - 1 / state.gamma)
    is_wet = gases.condenses(ratio * state.inlet_pressure, cooled, critical)
    is_dense = (state.inlet_pressure > 0.7 * critical.pressure) & (state.temperature < 1.5 * critical.temperature)
    return (is_wet & (ratio < _SMALL_DROP)) | (is_dense & (ratio < LOW_PRESSURE_RATIO))


def _may_be_wet(state: Venturi) -> Mask:
    """A gravity does not say how much of the gas is butane and heavier, which sets its dew point."""
    if state.specific_gravity is None or state.composition is not None:
        return False
    is_cold = (state.temperature < _DEW_POINT_OF_A_RICH_GAS) & (state.inlet_pressure > 5e5)
    return is_cold & (state.specific_gravity > _LEAN_GRAVITY)


NOTICES: tuple[NoticeRule[Venturi], ...] = (
    NoticeRule(
        "choked",
        "Choked",
        lambda s: s.choked,
        _choked,
        on_chart="the throat is choked, so the flow no longer rises",
    ),
    NoticeRule(
        "low_pressure_ratio",
        "Low pressure ratio",
        lambda s: fluid.is_gas(s) and s.pressure_ratio < LOW_PRESSURE_RATIO,
        lambda s, d: (
            "Below a pressure ratio of 0.75 the expansion factor is unproven, so the ± is wider. Fit a larger meter, "
            f"to stay under {d.brief(Venturi.differential, (1 - LOW_PRESSURE_RATIO) * s.inlet_pressure, 3)}."
        ),
        on_chart="the pressure ratio is below 0.75",
    ),
    NoticeRule(
        "low_reynolds",
        "Low Reynolds number",
        lambda s: _is_fixed(s) and meter.calibrated_range(s) is None and _flows(s) & (s.throat_reynolds < LOW_REYNOLDS),
        lambda s, d: _low_reynolds(s),
        on_chart="the Reynolds number is below 10\u00a0000",
    ),
    NoticeRule(
        "outside_rated_range",
        "Outside the rated range",
        lambda s: _is_fixed(s) and s.device is None and _flows(s) & _beyond(s.throat_reynolds, *meter.rated_range(s)),
        lambda s, d: _outside_rated_range(s),
        on_chart="the Reynolds number is outside the meter's rating",
    ),
    NoticeRule(
        "unusual_temperature",
        "Unusual temperature",
        lambda s: _beyond(s.temperature, *fluid.model_of(s).ordinary_temperatures),
        lambda s, d: f"{d.brief(Venturi.temperature, s.temperature)} is far from room temperature. Check the unit.",
    ),
    NoticeRule(
        "unusual_coefficient",
        "Unusual coefficient",
        lambda s: _is_fixed(s) and not meter.is_calibrated(s) and s.discharge_coefficient > _BEST_DISCHARGE_COEFFICIENT,
        lambda s, d: (
            f"The discharge coefficient C is {s.discharge_coefficient:.3f}, more than a loss-free meter's. "
            "Check that C′ was not entered as C."
        ),
        withholds=True,
    ),
    NoticeRule(
        "outside_standard",
        "Outside ISO 5167",
        lambda s: s.coefficient_from == "device" and _flows(s) & meter.standard_meter(s).outside(*_standard_terms(s)),
        lambda s, d: _outside_standard(s),
        on_chart="outside ISO 5167's limits of use",
    ),
    NoticeRule(
        "outside_calibration",
        "Outside the calibration",
        _is_outside_calibration,
        lambda s, d: _outside_calibration(s),
        on_chart="the Reynolds number is outside the calibration",
    ),
    NoticeRule(
        "calibration_overdue",
        "Calibration overdue",
        lambda s: (
            (meter.read_date(s, Venturi.calibration_due) or date.max)
            < (meter.read_date(s, Venturi.date) or date.today())
        ),
        lambda s, d: f"The meter was due on {s.calibration_due}. Have it calibrated again.",
    ),
    NoticeRule(
        "cavitation",
        "Cavitation",
        lambda s: s.vapour_pressure is not None and _over_vapour(s) <= 0,
        lambda s, d: "The throat is below the vapour pressure, so this equation fails. See the Cavitation tab.",
        withholds=True,
        on_chart="the throat cavitates",
    ),
    NoticeRule(
        "near_cavitation",
        "May cavitate",
        may_cavitate,
        lambda s, d: (
            "The tap is within one differential of the vapour pressure, and the lowest pressure in the jet is below "
            "the tap's. Raise the line pressure, or fit a larger bore."
        ),
        on_chart="the throat may cavitate",
    ),
    NoticeRule(
        "unusual_compressibility",
        "Unlikely Z",
        fluid.has_unlikely_z,
        lambda s, d: f"In this line, the gas's own Z is about {fluid.calculated_z(s):.3f}. Check it, or clear it.",
    ),
    *fluid.gas_notices(lambda s: fluid.stays_liquid(s, s.inlet_pressure - s.differential)),
    NoticeRule(
        "condenses_in_throat",
        "The gas may condense in the throat",
        _condenses_in_throat,
        lambda s, d: (
            "So large a differential cools the gas to its dew point, or takes it past its critical point. Warm it, "
            "or fit a larger bore."
        ),
        withholds=True,
        on_chart="the gas may condense in the throat",
    ),
    NoticeRule(
        "may_be_wet",
        "The gas may be wet",
        _may_be_wet,
        lambda s, d: "A natural gas this rich and cold may have liquids in it. Give its composition.",
        withholds=True,
    ),
    *deflection.NOTICES,
)
