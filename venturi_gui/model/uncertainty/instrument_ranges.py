"""A budget's row holds only for readings that its instrument could take. Beyond them it is widened, and says so."""

import math
from dataclasses import replace

import numpy as np

from venturi_gui.model.errors import InputError, quoted
from venturi_gui.model.framework.devices import Row
from venturi_gui.model.framework.entries import refuse
from venturi_gui.model.framework.fields import Input
from venturi_gui.model.framework.outcome import Outcome
from venturi_gui.model.physics.arrays import Numbers
from venturi_gui.model.uncertainty.budget_form import SOURCE, BudgetRow
from venturi_gui.model.uncertainty.components import read_observations
from venturi_gui.model.uncertainty.data_sheets import is_from_a_data_sheet, read_range
from venturi_gui.model.uncertainty.measurement import Component
from venturi_gui.model.uncertainty.measuring_instruments import RANGE
from venturi_gui.model.units.quantities import TEMPERATURE

_OVER_RANGE = 1.05
_ANOTHER_LEVEL = 2.0
"""Repeats say little of a reading that is so many times their mean."""


def within_range(component: Component, row: BudgetRow, outcome: Outcome, reading: Numbers) -> Component:
    spec = outcome.calculator.input[component.input]
    if component.instrument and RANGE.name in component.instrument.values and spec.quantity is not TEMPERATURE:
        return within_instruments_range(component, spec, _as_a_gauge_shows_it(outcome, spec, reading))
    has_a_range = bool(row.basis) if is_from_a_data_sheet(row) else row.kind == "full_scale"
    if has_a_range and spec.quantity is not TEMPERATURE:  # whose span need not start at zero
        shown = _as_a_gauge_shows_it(outcome, spec, reading)
        return _beyond_full_scale(component, spec, shown, _full_scale(row, spec), row.basis)
    if row.kind == "observations" and spec.quantity is not TEMPERATURE:
        return _beyond_the_repeats(component, row, spec, outcome, reading)
    for instrument in outcome.calculator.default_instruments:
        if instrument.input == spec.name and any(_is_same(row, each, spec) for each in outcome.calculator.budget):
            own = math.sqrt(3) * component.standard
            limit = instrument.limit(outcome.state, own)
            if np.count_nonzero(abs(limit - own) > 1e-9 * own):
                return replace(component, standard=limit / math.sqrt(3), remark=instrument.remark)
    return component


def within_instruments_range(component: Component, spec: Input, shown: Numbers) -> Component:
    """For a row that may come from an instrument in the library. `shown` is the size of its reading."""
    stated = component.instrument.values.get(RANGE.name) if component.instrument else None
    if not stated:
        return component
    difference = spec.quantity.difference or spec.quantity
    try:
        full_scale = read_range(stated, difference).greatest
    except InputError:
        reason = (
            f"this instrument's range of {quoted(stated)} does not suit the input. It should be like 0 to 25 "
            f'{difference.us}. Edit it under "Use an instrument", or choose another.'
        )
        raise refuse(SOURCE, reason) from None
    return _beyond_full_scale(component, spec, shown, full_scale, stated)


def _is_same(row: BudgetRow, default: Row, spec: Input) -> bool:
    """A session that has changed any row of its budget holds a copy of all the others."""
    theirs = BudgetRow(default)
    is_alike = (row.kind, row.size, row.source) == (theirs.kind, theirs.size, theirs.source)
    return theirs.input == spec.name and is_alike and row.distribution == theirs.distribution


def _as_a_gauge_shows_it(outcome: Outcome, spec: Input, reading: Numbers) -> Numbers:
    """A pressure that was typed as absolute may have come from a gauge that counts from the barometer."""
    unit = outcome.case.units.get(spec.name)
    if unit and unit.reference == "abs":
        return np.minimum(reading, np.abs(reading - outcome.site.barometer))
    return np.abs(reading)


def _full_scale(row: BudgetRow, spec: Input) -> float:
    difference = spec.quantity.difference or spec.quantity
    if is_from_a_data_sheet(row):
        return read_range(row.basis, difference).greatest
    return difference.parse(row.basis.removeprefix("±").removeprefix("+/-"))[0]


def _beyond_full_scale(component: Component, spec: Input, shown: Numbers, full_scale: float, stated: str) -> Component:
    if not full_scale or not np.any(shown > _OVER_RANGE * full_scale):
        return component
    what = spec.label if spec.label == spec.name else f"The {spec.label.lower()}"  # a formula's names keep their case
    cause = f"{what} is beyond its instrument's full scale of {stated}"
    return _widened(component, np.where(shown > _OVER_RANGE * full_scale, shown / full_scale, 1.0)[()], cause)


def _beyond_the_repeats(
    component: Component, row: BudgetRow, spec: Input, outcome: Outcome, reading: Numbers
) -> Component:
    repeats, unit = read_observations(row.size, spec.quantity)
    mean, typed = abs(float(repeats.mean())) * unit.scale, outcome.case.units.get(spec.name)
    are_deviations = abs(repeats.mean()) <= 5 * repeats.std()
    if are_deviations or unit.reference not in (None, typed.reference if typed else None):
        return component
    ratio = np.abs(reading) / mean
    if not np.any(ratio > _ANOTHER_LEVEL):
        return component
    cause = f"The {spec.label.lower()} is far above that of the budget's repeats"
    return _widened(component, np.where(ratio > _ANOTHER_LEVEL, ratio, 1.0)[()], cause)


def _widened(component: Component, factor: Numbers, cause: str) -> Component:
    return replace(
        component,
        standard=component.standard * factor,
        remark=f"{component.remark}, widened in proportion to the reading",
        warning=f"{cause}, so that row is widened in proportion. Enter the right instrument on the Uncertainty tab.",
    )
