"""How far a meter's real coefficient may be from the one that is used, where nothing vouches for that one.

The figures are this program's own allowances.
"""

import numpy as np
from msgspec.structs import replace

from venturi_gui.model.calculators.venturi import meter
from venturi_gui.model.calculators.venturi.declaration import Venturi
from venturi_gui.model.calculators.venturi.rules import LOW_REYNOLDS
from venturi_gui.model.framework.assumptions import Assumption, Span, either_way, reaching
from venturi_gui.model.physics.arrays import Numbers
from venturi_gui.model.physics.iso5167 import LimitOfUse
from venturi_gui.model.shared_inputs import iso_devices
from venturi_gui.model.shared_inputs.coefficients import span_of_slow_flow

LEAST_FOR_A_NOZZLE = 0.85
"""A Venturi's or a nozzle's C is above it, even at a low Reynolds number."""
_UNRATED_NOZZLE_FROM = 2e4
"""RespiraWorks measured a small Venturi's C to be falling already above a Reynolds number of 10 000."""
_FAST_FLOW_DRIFT = 0.005
"""For each factor of e above the Reynolds numbers that are vouched for."""
_AT_THE_LIMIT = 0.015
"""Just outside ISO 5167, whose annex on Venturi tubes has 1.5 to 3 % there."""
_BEYOND_THE_LIMIT = {"pipe_mm": (0.03, 0.01), "throat_mm": (0.03, 0.0), "beta": (0.03, 0.3)}
"""For each factor of e below the limit, and above it."""


def _beyond_reynolds(state: Venturi, least: Numbers, most: Numbers, has_an_edge: bool) -> Span:
    reynolds = state.throat_reynolds
    too_fast = either_way(_FAST_FLOW_DRIFT * np.log(np.maximum(reynolds / most, 1.0)))
    return span_of_slow_flow(reynolds, least, has_an_edge).plus(too_fast)


def _span_of_own_coefficient(state: Venturi) -> Span:
    has_an_edge = meter.usual_coefficient(state) < LEAST_FOR_A_NOZZLE
    if (ends := meter.calibrated_range(state)) is None:
        least, most = meter.rated_range(state)
        constant_from = np.where(np.logical_or(least > 0, has_an_edge), LOW_REYNOLDS, _UNRATED_NOZZLE_FROM)
        ends = np.maximum(least, constant_from), most
    return _beyond_reynolds(state, *ends, has_an_edge)


def _beyond(limit: LimitOfUse) -> Numbers:
    if_below, if_above = _BEYOND_THE_LIMIT[limit.of]
    below, above = (np.log(np.maximum(ratio, 1.0)) for ratio in (limit.low / limit.value, limit.value / limit.high))
    return if_below * below + if_above * above


def _span_outside_the_standard(state: Venturi) -> Span:
    standard, beta = meter.standard_meter(state), state.flowing_beta
    reynolds = state.throat_reynolds * beta
    limits = {limit.of: limit for limit in standard.limits(reynolds, 1.0)}
    of_the_bores = _AT_THE_LIMIT + sum(_beyond(limit) for limit in limits.values() if limit.of in _BEYOND_THE_LIMIT)
    least, most = limits["reynolds"].low / beta, limits["reynolds"].high / beta
    span = _beyond_reynolds(state, least, most, has_an_edge=state.device in ("orifice", "cone", "wedge"))
    if np.any(state.throat_reynolds < least):  # the correlation may have run away
        at_the_limit = standard.discharge_coefficient(np.maximum(reynolds, least * beta) / state.discharge_coefficient)
        span = span.plus(reaching(at_the_limit / state.discharge_coefficient - 1))
    return span.plus(either_way(of_the_bores)).where(standard.outside(reynolds, 1.0) & (reynolds > 0))


def _span_of_other_taps(state: Venturi) -> Span:
    standard = meter.standard_meter(state)
    ideal_reynolds = state.throat_reynolds * state.flowing_beta / state.discharge_coefficient
    others = (replace(standard, taps=taps) for taps in iso_devices.TAPS.options if taps != standard.taps)
    return reaching(*(each.discharge_coefficient(ideal_reynolds) / state.discharge_coefficient - 1 for each in others))


ASSUMPTIONS: tuple[Assumption[Venturi], ...] = (
    Assumption(
        code="coefficient_held",
        title="Reynolds number",
        statement="The coefficient is taken to hold beyond the Reynolds numbers that it is known for.",
        is_made=lambda s: s.coefficient_from != "device",
        span=_span_of_own_coefficient,
        remedy="Fit another meter, or calibrate this one at this flow.",
    ),
    Assumption(
        code="outside_standard",
        title="Outside ISO 5167",
        statement="The standard's coefficient is taken to hold outside its limits of use.",
        is_made=lambda s: s.coefficient_from == "device",
        span=_span_outside_the_standard,
        remedy="Calibrate the meter at this flow.",
    ),
    Assumption(
        code="usual_taps",
        title="Taps not given",
        statement="The plate is taken to have corner taps.",
        is_made=lambda s: s.coefficient_from == "device" and s.device == "orifice" and s.taps is None,
        span=_span_of_other_taps,
        remedy="Choose its taps.",
    ),
    Assumption(
        code="no_pipe",
        title="No pipe",
        statement="The fluid is taken to start from rest, and not from a pipe, which may be only twice the bore.",
        is_made=lambda s: s.pipe_diameter is None and not meter.is_calibrated(s),
        span=lambda s: reaching((1 - 0.5**4) ** -0.5 - 1),
        remedy="Enter the diameter of the pipe or the vessel.",
    ),
)
