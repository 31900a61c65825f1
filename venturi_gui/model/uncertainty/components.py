"""One typed row of a budget, turned into a standard uncertainty at the operating point."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from venturi_gui.model.errors import ParseError
from venturi_gui.model.framework.entries import refuse
from venturi_gui.model.framework.fields import Field
from venturi_gui.model.physics.arrays import Numbers
from venturi_gui.model.uncertainty.budget_form import BASIS, DOF, KIND, SIZE, BudgetRow
from venturi_gui.model.uncertainty.data_sheets import is_from_a_data_sheet, read_stated_accuracy
from venturi_gui.model.uncertainty.distributions import HALF_WIDTHS
from venturi_gui.model.uncertainty.measurement import Component
from venturi_gui.model.units.numbers import format_short, parse_number, split_numbers
from venturi_gui.model.units.quantities import PERCENTAGE
from venturi_gui.model.units.unit import Quantity, Unit

_NEAR_ZERO = 5
_FAR_FROM_THE_VALUE = 10
"""These two are in standard deviations of the observations."""
_SEVERAL_NUMBERS = re.compile(r"(?:-?[\d.,]+[;\s]+){2}-?\d")


class _Size(NamedTuple):
    amount: Numbers
    divisor: float
    distribution: str
    words: str


def read_component(row: BudgetRow, name: str, quantity: Quantity, reading: Numbers) -> Component:
    """Percentages are of `reading`, so they follow it."""
    if row.kind == "stated":
        raise refuse(KIND, "nothing is known of this input automatically. Choose another kind, and a size.")
    if row.kind == "observations":
        return _of_observations(name, row.source, row.size, quantity)
    size = _read_size(row, quantity, reading)
    if size.distribution == "t" and not math.isfinite(row.dof):
        what = "a Type A uncertainty" if row.kind == "type_a" else "Student's t"
        raise refuse(DOF, f"{what} needs its degrees of freedom.")
    return Component(
        name,
        size.amount / size.divisor,
        size.distribution,
        row.dof,
        row.source,
        size.words,
        divisor=size.divisor,
        is_type_a=row.kind == "type_a",
    )


def read_correction(row: BudgetRow, name: str, quantity: Quantity, result: Numbers) -> Component:
    """A row on the result. That has no full scale, so a bare percentage is of the result."""
    if row.kind == "absolute" and row.size.endswith("%") and quantity.us != "%":
        row = row.changed(kind="reading")
    return read_component(row, name, quantity, result)


def _read_size(row: BudgetRow, quantity: Quantity, reading: Numbers) -> _Size:
    difference = quantity.difference or quantity
    if row.kind == "resolution":  # GUM F.2.2.1
        return _Size(_amount(SIZE, row.size, difference), math.sqrt(12), "rectangular", f"a resolution of {row.size}")
    if row.kind not in ("certificate", "type_a"):
        divisor = HALF_WIDTHS.get(row.distribution, 1.0)
        return _Size(_limit(row, difference, reading), divisor, row.distribution, _as_typed(row))
    is_relative = row.size.endswith("%") and quantity.us != "%"
    amount = _fraction(row.size) * np.abs(reading) if is_relative else _amount(SIZE, row.size, difference)
    if row.kind == "type_a":
        return _Size(amount, 1.0, "t", f"u = {row.size}")
    factor = _coverage_factor(row.basis)
    return _Size(amount, factor, "t" if math.isfinite(row.dof) else "normal", f"U = {row.size} at k = {factor:g}")


def _limit(row: BudgetRow, difference: Quantity, reading: Numbers) -> Numbers:
    if is_from_a_data_sheet(row):
        accuracy = read_stated_accuracy(row, difference)
        return accuracy.amount + accuracy.of_reading * np.abs(reading)
    if row.kind == "absolute":
        return _amount(SIZE, row.size, difference)
    if row.kind == "reading":
        return _fraction(row.size) * np.abs(reading)
    return _fraction(row.size) * _amount(BASIS, row.basis, difference)


def _as_typed(row: BudgetRow) -> str:
    size = row.size
    if row.kind in ("reading", "full_scale") and not is_from_a_data_sheet(row):
        size = f"{size.removesuffix('%').strip()} % of {'reading' if row.kind == 'reading' else 'full scale'}"
    return f"{size}, range {row.basis}" if row.basis else size


@lru_cache(maxsize=1024)  # every keystroke reads the whole budget again
def _amount(column: Field, text: str, quantity: Quantity) -> float:
    if text.endswith("%") and quantity.us != "%":
        raise refuse(column, 'is a percentage. Set "Given as" to a percentage too, or type an amount.')
    try:
        amount, _ = quantity.parse(text.removeprefix("±").removeprefix("+/-"))
    except ParseError as error:
        if column is SIZE and _SEVERAL_NUMBERS.match(text):
            raise refuse(SIZE, 'has several numbers. If they are repeats, set "Given as" to Observations.') from None
        raise refuse(column, str(error)) from None
    if not 0 <= amount < math.inf:
        raise refuse(column, "must be zero or more.")
    return amount


def _fraction(text: str) -> float:
    return _amount(SIZE, text if text.endswith("%") or not text else f"{text} %", PERCENTAGE)


def _coverage_factor(text: str) -> float:
    try:
        factor = parse_number(re.sub(r"^k\s*=?", "", text))
    except ParseError:
        factor = math.nan
    if not 1 <= factor <= 20:
        raise refuse(BASIS, "enter the certificate's coverage factor k, from 1 to 20. It is usually 2.")
    return factor


def read_observations(text: str, quantity: Quantity) -> tuple[np.ndarray, Unit]:
    try:
        numbers, spelling = split_numbers(text)
        if len(numbers) < 2:
            raise ParseError("needs two or more readings, separated by spaces or semicolons.")
        unit = quantity.find(spelling) or (quantity.difference or quantity).unit(spelling)
    except ParseError as error:
        raise refuse(SIZE, str(error)) from None
    return np.array(numbers), unit


def are_deviations(observations: np.ndarray, value: float) -> bool:
    """Whether they scatter about zero, far from the input's value, and so are not readings of it."""
    mean, deviation = observations.mean(), observations.std(ddof=1)
    return bool(abs(mean) <= _NEAR_ZERO * deviation and abs(value - mean) > _FAR_FROM_THE_VALUE * deviation)


def _of_observations(name: str, source: str, text: str, quantity: Quantity) -> Component:
    """The standard deviation of the mean, GUM 4.2.3."""
    readings, unit = read_observations(text, quantity)
    count = len(readings)
    with np.errstate(all="ignore"):
        standard = readings.std(ddof=1) / math.sqrt(count) * unit.scale
        mean = unit.label(format_short(readings.mean()))
        remark = f"{count} readings, mean {mean}, standard deviation {format_short(readings.std(ddof=1), 2)}"
    return Component(
        name, standard, "t", count - 1, source, remark, divisor=math.sqrt(count), is_type_a=True, observations=text
    )
