"""The public Python API.

>>> from venturi_gui.api import calculate
>>> reading = calculate(
...     "venturi", meter="1-1/4", inlet_pressure="12.2 inHg vac", differential="14 inH2O", temperature="74 degF",
...     elevation="0 ft",
... )
>>> round(reading.results["actual_flow"], 4)
0.032
"""

from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from venturi_gui.model.calculators import calculator_named, calculator_names
from venturi_gui.model.errors import InputError, ParseError
from venturi_gui.model.framework.calculator import Calculator
from venturi_gui.model.framework.case import input_named, read_case
from venturi_gui.model.framework.entries import fill_form, is_numeric, refuse, remarks_on_entries
from venturi_gui.model.framework.fields import Result
from venturi_gui.model.framework.forms import Floats, InputColumn
from venturi_gui.model.framework.outcome import Outcome, evaluate, solve
from venturi_gui.model.framework.unknown_site import barometer_used, require_the_site
from venturi_gui.model.uncertainty.budget_form import default_budget
from venturi_gui.model.uncertainty.headline import expanded_uncertainties, headline, uncertainties_by_result
from venturi_gui.storage.library import load_library

__all__ = ["Calculation", "Calculations", "InputError", "calculate", "calculate_many", "calculator_names"]


@dataclass(frozen=True)
class Calculation:
    results: dict[str, float | str | None]
    """In SI, by the names that `venturi calc --json` prints."""
    notices: list[dict[str, str]]
    """Each has a "code" and a "message"."""
    uncertainties: dict[str, float | None]
    """The expanded uncertainty of each flow, heat and cost among the results."""
    barometer: float | None
    barometer_source: str | None
    """One of "measured", "elevation", "altitude" and "unknown". Both are None if no barometer was given or needed."""


def calculate(calculator: str, /, **inputs: str | float) -> Calculation:
    """One calculation. Inputs are written as for `venturi calc`; one with no unit may be a number.

    Raises InputError, whose text names the input and the cause.
    """
    declared = calculator_named(calculator)
    texts = {name: str(value) for name, value in inputs.items()}
    outcome = require_the_site(solve(declared, fill_form(declared.inputs, texts, load_library()[0])))
    uncertainty = headline(outcome, default_budget(declared), outcome.display()).expanded
    notices = [{"code": notice.code, "message": notice.message} for notice in outcome.notices()]
    notices += [{"code": "unit_meaning", "message": text} for text in remarks_on_entries(declared.inputs, texts)]
    results = {**outcome.results(), "expanded_uncertainty": uncertainty}
    return Calculation(
        results, notices, uncertainties_by_result(outcome, default_budget(declared)), *barometer_used(outcome)
    )


class Calculations:
    """What `calculate_many` gives. Every array has one value for each row."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.results: dict[str, np.ndarray] = {spec.name: _column(outcome, spec) for spec in outcome.calculator.results}
        """In SI. NaN, or None for a result in words, where a row was refused or has no such result."""
        self.barometer_source = barometer_used(outcome)[1]
        barometer = outcome.array("barometer").view()
        barometer.flags.writeable = False  # the notices are worked out from it later
        self.barometer = barometer if self.barometer_source else None

    @cached_property
    def reasons(self) -> dict[int, str]:
        """Why each refused row has no result, by its index."""
        refused = np.flatnonzero(~self._outcome.valid).tolist()
        return {row: str(self._outcome.problems(row=row)[0]) for row in refused}

    @cached_property
    def notices(self) -> dict[str, np.ndarray]:
        """For the code of each notice that applies anywhere, True in the rows that have it."""
        found: dict[str, np.ndarray] = {}
        for rule, rows in self._outcome.flagged:
            found[rule.code] = found.get(rule.code, False) | rows
        return found

    @cached_property
    def expanded_uncertainty(self) -> np.ndarray:
        """Of the headline result, by the default budget. It takes far longer than the results."""
        return expanded_uncertainties(self._outcome, default_budget(self._outcome.calculator))


def calculate_many(calculator: str, /, **inputs: str | float | ArrayLike | tuple[ArrayLike, str]) -> Calculations:
    """Many calculations at once. An input that varies is `(array, unit)`, or just an array if it has no unit.

    The others are written as for `calculate`. A bad number refuses only its own row. Raises InputError for an
    input that cannot be read at all.

    >>> air = {"meter": "1-1/4", "inlet_pressure": "12.2 inHg vac", "temperature": "74 F", "elevation": "0 ft"}
    >>> rows = calculate_many("venturi", differential=([14, -1], "inH2O"), **air)
    >>> rows.results["actual_flow"].round(4).tolist(), list(rows.reasons)
    ([0.032, nan], [1])
    """
    declared = calculator_named(calculator)
    texts = {name: str(value) for name, value in inputs.items() if isinstance(value, str | Real)}
    columns = {name: _input_column(declared, name, value) for name, value in inputs.items() if name not in texts}
    if not columns:
        raise refuse(declared.input[declared.main_input], "give it, or another input, as (array, unit).")
    (first, count), *others = ((name, len(column.values)) for name, column in columns.items())
    for name, length in others:
        if length != count:
            raise refuse(declared.input[name], f"has {length} values, but {first} has {count}.")
    form = fill_form(declared.inputs, texts, load_library()[0])
    return Calculations(require_the_site(evaluate(read_case(declared, form, columns))))


def _input_column(calculator: Calculator, name: str, given: Any) -> InputColumn:
    spec = input_named(calculator, name)
    if not is_numeric(spec):
        raise refuse(spec, "must be the same for every row.")
    values, unit = given if isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], str) else (given, "")
    try:
        numbers: np.ndarray = np.ma.filled(np.ma.array(values, dtype=float, copy=True), np.nan)
    except (TypeError, ValueError, OverflowError):
        raise refuse(spec, "its array must hold only numbers.") from None
    if numbers.ndim != 1 or not len(numbers):
        raise refuse(spec, "its array must be one row of one or more numbers.")
    try:
        return InputColumn(spec.quantity.measure(1.0, unit)[1].symbol, Floats(numbers))
    except ParseError as error:
        raise refuse(spec, str(error)) from None


def _column(outcome: Outcome, spec: Result) -> np.ndarray:
    values = np.where(outcome.valid & np.isfinite(outcome.array(spec.name)), outcome.array(spec.name), np.nan)
    return spec.in_words(values) if spec.words else values
