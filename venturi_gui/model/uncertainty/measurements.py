"""Build a Measurement from a typed budget and a calculator's outcome."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from venturi_gui.model.errors import InputError, quoted
from venturi_gui.model.framework.barometer import ALTITUDE
from venturi_gui.model.framework.calculator import SCATTER, Calculator
from venturi_gui.model.framework.case import Case, is_column
from venturi_gui.model.framework.devices import Device, name_key
from venturi_gui.model.framework.entries import is_numeric, read_rows, refuse
from venturi_gui.model.framework.fields import Field, State
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import Outcome, evaluate
from venturi_gui.model.physics.arrays import Numbers
from venturi_gui.model.uncertainty import budget_form as sheet
from venturi_gui.model.uncertainty.allowances import METHOD, allowances
from venturi_gui.model.uncertainty.budget_form import BudgetRow
from venturi_gui.model.uncertainty.components import read_component, read_correction
from venturi_gui.model.uncertainty.correlations import check_correlations
from venturi_gui.model.uncertainty.data_sheets import is_from_a_data_sheet
from venturi_gui.model.uncertainty.distributions import HALF_WIDTHS
from venturi_gui.model.uncertainty.instrument_ranges import within_range
from venturi_gui.model.uncertainty.instrument_rows import instrument_components, scatter_component
from venturi_gui.model.uncertainty.measurement import NOT_APPLICABLE, Component, Measurement, Values
from venturi_gui.model.uncertainty.measuring_instruments import instrument_of, rows_with_instruments


@cache
def budget_inputs(calculator: Calculator) -> dict[str, str]:
    """Labels by name of the inputs that a budget row can be about."""
    return {spec.name: spec.label for spec in calculator.inputs if is_numeric(spec)}


def calculator_measurement(
    outcome: Outcome,
    budget: Form,
    result: str = "",
    of_state: Callable[[State], Numbers] | None = None,
    percentages_of: str = "",
) -> Measurement:
    """Each input that the budget names varies on its own; whatever is derived from it follows.

    With `of_state`, what is measured is a further value that rests on `result`.
    A percentage on the result is stated as one of the headline, or of the result that `percentages_of` names.
    """
    return _measurement(outcome, budget, (result or outcome.calculator.headline,), of_state, percentages_of)


def measurement_of_results(outcome: Outcome, budget: Form, results: Sequence[str]) -> Measurement:
    """For one reading, with each of those results as an operating point, so that one propagation serves them all."""
    measurement = _measurement(outcome, budget, results)
    return replace(measurement, values={name: np.full(len(results), each) for name, each in measurement.values.items()})


def _measurement(
    outcome: Outcome,
    budget: Form,
    results: Sequence[str],
    of_state: Callable[[State], Numbers] | None = None,
    percentages_of: str = "",
) -> Measurement:
    calculator, rows = outcome.calculator, _Rows(outcome, budget, percentages_of)
    rows.add_typed()
    if rows.values:  # with no rows there is no ±, and the allowances alone would pass for one
        rows.add_allowances(results)
    rows.add_scatter()
    labels = budget_inputs(calculator)
    with_rows = {each.input: labels[each.input] for each in rows.components if each.input in labels and not each.limits}
    return Measurement(
        rows.values,
        _model(outcome, rows, results, of_state),
        tuple(rows.components),
        budget_correlations(budget, labels, with_rows),
        sheet.read_coverage(budget),
    )


class _Rows:
    """Gathers a budget's components at one outcome, and the value of each input that they vary."""

    def __init__(self, outcome: Outcome, budget: Form, percentages_of: str) -> None:
        self.components: list[Component] = []
        self.values: dict[str, Numbers] = {}
        self.corrected: dict[str, Numbers] = {}
        """By the input of a row on the result, the value of the result that it corrects."""
        self._outcome, self._budget = outcome, budget
        self._percentages_of = percentages_of
        self._labels = budget_inputs(outcome.calculator)
        self._zeros = np.zeros(np.shape(outcome.valid))[()]
        self._not_read = _instruments_not_read(outcome.case, budget)
        self._of_the_reading = instrument_components(outcome)

    def add_typed(self) -> None:
        """An accuracy that came with the reading takes the place of its input's first row, or else follows them."""
        self.components += read_rows(sheet.COMPONENTS, rows_with_instruments(self._budget), self._read)
        self.components += [self._applied(own.input, own) for own in self._of_the_reading.values()]

    def add_allowances(self, results: Sequence[str]) -> None:
        for each in allowances(self._outcome, results, inputs_with_rows(self._outcome.calculator, self._budget)):
            value = 1.0 if each.input == METHOD.name else reading_of(self._outcome, each.input)
            if value is not None:
                self.values[each.input] = value + self._zeros
                self.components.append(each)

    def add_scatter(self) -> None:
        if scatter := scatter_component(self._outcome):
            self.values[scatter.input] = 1.0 + self._zeros
            self.components.append(scatter)

    def _read(self, cells: State) -> Component:
        row = BudgetRow(cells)
        instrument = instrument_of(self._budget, row.source)
        if name_key(row.input) == sheet.RESULT_ROW:
            component, value = _on_the_result(self._outcome, row, self._percentages_of)
            self.corrected[component.input] = value + self._zeros
            self.values[component.input] = self._zeros
            return replace(component, instrument=instrument)
        name = _input_named(row.input, self._labels)
        if name in self._of_the_reading:
            return self._applied(name, self._of_the_reading.pop(name))
        return self._applied(name, _calculator_component(self._outcome, row, name, instrument))

    def _applied(self, name: str, component: Component) -> Component:
        """The component, with its input now among those that vary, or a blank one if the reading lacks that input."""
        reading = reading_of(self._outcome, component.input)
        if reading is None or name in self._not_read:
            return Component(name, 0.0, source=component.source, remark=NOT_APPLICABLE)
        group = next((group for group in self._outcome.calculator.alternatives if component.input in group), ())
        for rival in group:
            if rival != component.input and rival in self.values:
                raise refuse(
                    sheet.INPUT, f"follows from {self._labels[rival]}, which has a row. Keep only one of them."
                )
        self.values[component.input] = reading + self._zeros
        return component


def _model(
    outcome: Outcome, rows: _Rows, results: Sequence[str], of_state: Callable[[State], Numbers] | None
) -> Callable[[Values], Numbers]:
    """The calculator as a function of the inputs that vary."""
    case, values, corrected = outcome.case, rows.values, rows.corrected
    # An estimate that has a row of its own must still follow the rows of what it is estimated from.
    estimates = [
        name
        for name, bases in {"barometer": ("elevation", ALTITUDE), **outcome.calculator.estimated_from}.items()
        if name in values and name not in case.values and values.keys() & bases
    ]

    def function(varied: Values) -> Numbers:
        size = max((np.size(value) for value in varied.values()), default=1)
        repeats = size // np.size(outcome.valid)

        def repeated(value: Numbers) -> Numbers:
            return np.tile(value, repeats) if is_column(value) else value

        inputs = dict(varied)
        for name, value in case.values.items():
            if varied and is_column(value) and name not in varied:
                inputs[name] = repeated(value)
        factors = [inputs.pop(name) for name in (SCATTER.name, METHOD.name) if name in inputs]
        factors += [_as_factor(inputs.pop(name), repeated(value)) for name, value in corrected.items()]
        if estimates:
            bases = {name: value for name, value in inputs.items() if name not in estimates}
            moved = evaluate(case.varied(**bases), *results, notices=False).state
            for name in estimates:
                inputs[name] = inputs[name] + moved.get(name, np.nan) - repeated(values[name])
        state = evaluate(case.varied(**inputs), *results, notices=False).state
        value = of_state(state) if of_state else _in_turn(state, results, size)
        return math.prod(factors, start=value)

    return function


def _in_turn(state: State, results: Sequence[str], size: int) -> Numbers:
    """The first result of the first row, the second of the second, and so on round."""
    found = [state.get(name, np.nan) for name in results]
    if len(found) == 1:
        return found[0]
    return np.choose(np.arange(max(size, len(found))) % len(found), found)


def correction_name(result: Field) -> str:
    """The input of a row that acts on that result. Its estimate is zero."""
    return f"{sheet.RESULT_ROW}: {result.name}"


def _on_the_result(outcome: Outcome, row: BudgetRow, percentages_of: str) -> tuple[Component, Numbers]:
    """The row's component, and the value of the result that it is on: the first whose unit its size is in."""
    refusals = []
    results = outcome.calculator.uncertain_results
    is_a_percentage = row.kind != "full_scale" and not row.basis and row.size.endswith("%")
    if percentages_of and is_a_percentage:
        results = tuple(sorted(results, key=lambda spec: spec.name != percentages_of))
    for spec in results:
        value = evaluate(outcome.case, spec.name, notices=False).state.get(spec.name, np.nan)
        try:
            if spec.name == outcome.calculator.headline or np.isfinite(value).any():
                return read_correction(row, correction_name(spec), spec.quantity, value), value
        except InputError as error:
            refusals.append(error)
    raise refusals[0]


def _as_factor(correction: Numbers, value: Numbers) -> Numbers:
    """Every flow, heat and cost changes in the same proportion as the result that is corrected."""
    with np.errstate(all="ignore"):
        return np.where(value == 0, 1.0, 1 + correction / value)[()]


def inputs_with_rows(calculator: Calculator, budget: Form) -> set[str]:
    labels, rows = budget_inputs(calculator), budget.tables.get(sheet.COMPONENTS.name, ())
    return {name for row in rows if (name := find_input(row.get("input", "").strip(), labels))}


def _instruments_not_read(case: Case, budget: Form) -> set[str]:
    """A budget may have a row for each way to take one reading. Only the row of the way that was typed applies."""
    calculator, unread = case.calculator, set[str]()
    with_rows = inputs_with_rows(calculator, budget)
    for group in calculator.alternatives:
        ways = [name for name in group if name in with_rows]
        if len(ways) > 1 and calculator.device_inputs.isdisjoint(group):
            used = next((name for name in ways if name in case.typed), ways[0])
            unread.update(name for name in ways if name != used)
    return unread


def reading_of(outcome: Outcome, name: str) -> Numbers | None:
    """An input's value as the instrument read it, or as derived from the other inputs."""
    if name in outcome.case.values:
        return outcome.case.values[name]
    derived = outcome.state.get(name)
    return None if isinstance(derived, float) and np.isnan(derived) else derived


def _calculator_component(outcome: Outcome, row: BudgetRow, name: str, instrument: Device | None) -> Component:
    calculator = outcome.calculator
    if row.kind == "stated" and name in calculator.stated:
        for spec in (sheet.SIZE, sheet.BASIS, sheet.DOF):
            if spec.name in row:
                raise refuse(spec, 'an Automatic row takes none. Change "Given as" to use your own figure.')
        with np.errstate(all="ignore"):
            stated = calculator.stated[name](outcome.state)
        source = row.source
        if stated is None:
            return Component("", 0.0, source=source)
        return Component(
            stated.input or name,
            stated.standard,
            stated.distribution,
            source=source,
            remark=stated.source,
            divisor=HALF_WIDTHS.get(stated.distribution, stated.coverage_factor),
        )
    reading = reading_of(outcome, name)
    shown = 0.0 if reading is None else reading
    if is_from_a_data_sheet(row) and (unit := outcome.case.units.get(name)):
        shown = shown - unit.offset * unit.scale  # a part of the reading is of the number on the display, even in °F
    component = read_component(row, name, calculator.input[name].quantity, shown)
    if instrument:
        component = replace(component, instrument=instrument)
    with np.errstate(all="ignore"):
        return component if reading is None else within_range(component, row, outcome, reading)


def find_input(text: str, labels: Mapping[str, str]) -> str | None:
    if text in labels:
        return text
    key = name_key(text)
    return next((n for n, label in labels.items() if n != label and key in (name_key(n), name_key(label))), None)


def _input_named(text: str, labels: Mapping[str, str]) -> str:
    if name := find_input(text, labels):
        return name
    raise refuse(sheet.INPUT, f"{quoted(text)} is not one of: {', '.join(labels.values())}.")


def budget_correlations(
    budget: Form, labels: Mapping[str, str], uncertain: Mapping[str, str]
) -> tuple[tuple[str, str, float], ...]:
    def read(row: dict[str, Any]) -> tuple[str, str, float]:
        return _input_named(row["first"], labels), _input_named(row["second"], labels), row["coefficient"]

    correlations = tuple(read_rows(sheet.CORRELATIONS, budget.tables.get(sheet.CORRELATIONS.name, ()), read))
    check_correlations(correlations, uncertain)
    return correlations
