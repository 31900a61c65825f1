"""The inputs that a budget's rows are offered, for one reading."""

import numpy as np

from venturi_gui.model.framework.outcome import Outcome, evaluate
from venturi_gui.model.uncertainty.budget_form import RESULT_ROW
from venturi_gui.model.uncertainty.measurements import budget_inputs, reading_of

_STEP = 1e-4
_LEAST_SENSITIVITY = 1e-3
"""An input is offered if a change of 10 % in it would move the result by 0.01 %."""


def offered_inputs(outcome: Outcome, result: str) -> dict[str, str]:
    """Labels by name of those that move the result: the measured ones, the result itself, and then the others."""
    calculator = outcome.calculator
    labels = budget_inputs(calculator)
    typed = [name for name in labels if name in outcome.case.typed and name not in calculator.device_inputs]
    measured = sorted(typed, key=lambda name: name != outcome.case.main_input.name)
    others = [name for name in labels if name not in measured and _moves(outcome, name, result)]
    labels = labels | {RESULT_ROW: RESULT_ROW.capitalize()}
    return {name: labels[name] for name in (*measured, RESULT_ROW, *others)}


def _moves(outcome: Outcome, name: str, result: str) -> bool:
    reading = reading_of(outcome, name)
    if reading is None:
        return False
    step = _STEP * (abs(float(reading)) or 1.0)
    probes = reading + np.array([0.0, step, -step])
    found = np.broadcast_to(evaluate(outcome.case.varied(**{name: probes}), result, notices=False).array(result), 3)
    return bool(np.any(np.abs(found - found[0]) > _LEAST_SENSITIVITY * _STEP * abs(found[0])))
