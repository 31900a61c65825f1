"""The uncertainty of a sum or difference of openings whose errors share their sources."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache

import msgspec

from venturi_gui.model.calculators.venturi import CALCULATOR
from venturi_gui.model.case import read_case
from venturi_gui.model.errors import InputError
from venturi_gui.model.fields import State
from venturi_gui.model.outcome import evaluate
from venturi_gui.model.session import Form
from venturi_gui.model.survey.openings import Source
from venturi_gui.model.uncertainty.budget_form import read_coverage
from venturi_gui.model.uncertainty.coverage import Coverage
from venturi_gui.model.uncertainty.gum import effective_dof, propagate
from venturi_gui.model.uncertainty.measurement import Component, Measurement
from venturi_gui.model.uncertainty.measurements import budget_correlations, budget_inputs, calculator_measurement


def barometer_errors(plant_settings: State, budget: Form) -> dict[Source, float]:
    """The budget's rows on the barometer, in pascals, for a barometer found as the survey's was."""
    return _barometer_errors(
        plant_settings["barometer"], plant_settings["barometer_source"], msgspec.json.encode(budget)
    )


@lru_cache(maxsize=4)
def _barometer_errors(barometer: float, source: str, budget: bytes) -> dict[Source, float]:
    any_reading = {"pipe_diameter": "1 m", "beta": "0.5", "discharge_coefficient": "1", "differential": "1 Pa"}
    case = read_case(CALCULATOR, Form(any_reading | {"inlet_pressure": "1 bar abs", "temperature": "20 °C"}))
    case = replace(case.varied(barometer=barometer), barometer_source=source)
    try:
        components = calculator_measurement(evaluate(case), msgspec.json.decode(budget, type=Form)).components
    except InputError:
        return {}
    return {
        Source(c.input, row, "", c.dof): float(c.standard) for row, c in enumerate(components) if c.input == "barometer"
    }


def expanded_uncertainty(terms: Iterable[tuple[float, Mapping[Source, float]]], budget: Form) -> float:
    """Of a weighted sum. One source's errors add with their signs; only different sources add in quadrature.

    NaN if the budget has a fault.
    """
    totals: dict[Source, float] = {}
    for weight, errors in terms:
        for source, amount in errors.items():
            totals[source] = totals.get(source, 0.0) + weight * amount
    try:
        coverage = read_coverage(budget)
        if budget.tables.get("correlations"):
            return _with_correlations(totals, budget, coverage)
    except InputError:
        return math.nan
    standard = math.hypot(*totals.values())
    dof = effective_dof(((total / standard, source.dof) for source, total in totals.items() if total), 1.0)
    return float(coverage.k(dof)) * standard


def _with_correlations(totals: Mapping[Source, float], budget: Form, coverage: Coverage) -> float:
    inputs = {f"{source.input}/{source.meter}": source for source in totals}
    signs = {f"{source.input}/{source.meter}": 1.0 if total > 0 else -1.0 for source, total in totals.items() if total}
    components = tuple(Component(f"{s.input}/{s.meter}", abs(total), dof=s.dof) for s, total in totals.items() if total)
    labels = budget_inputs(CALCULATOR)
    correlations = tuple(
        (a, b, coefficient)
        for first, second, coefficient in budget_correlations(budget, labels, labels)
        for a in signs
        for b in signs
        if (inputs[a].input, inputs[b].input) == (first, second)
        and (inputs[a].meter == inputs[b].meter or not (inputs[a].meter and inputs[b].meter))
    )
    measurement = Measurement(
        dict.fromkeys(signs, 0.0),
        lambda values: sum(signs[name] * value for name, value in values.items()),
        components,
        correlations,
        coverage,
        lambda values: signs,
    )
    return float(propagate(measurement).expanded)
