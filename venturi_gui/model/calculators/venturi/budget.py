"""The Venturi calculator's default uncertainty budget: the thesis's tolerances on what is measured."""

import numpy as np

from venturi_gui.model.atmosphere import barometer_uncertainty
from venturi_gui.model.calculator import BudgetPreset, StatedUncertainty
from venturi_gui.model.fields import State

_UNCALIBRATED_COEFFICIENT = 0.05

BUDGET = tuple(
    {"input": name, "source": source, "kind": kind, "size": size, "distribution": "rectangular"}
    for name, source, kind, size in (
        ("flow_coefficient", "Meter", "stated", ""),
        ("throat_diameter", "Machining", "reading", "1 %"),
        ("pipe_diameter", "Machining", "reading", "1 %"),
        ("differential", "Water manometer", "absolute", "0.1 inH2O"),
        ("inlet_pressure", "Mercury manometer", "absolute", "0.1 inHg"),
        ("temperature", "Thermometer", "absolute", "0.2 °F"),
        ("barometer", "Barometer", "stated", ""),
    )
)

THESIS_PRESET = BudgetPreset(
    "The thesis's method",
    tuple(
        {"input": name, "source": source, "kind": "reading", "size": size, "distribution": "normal"}
        for name, source, size in (
            ("beta", "Machining", "2 %"),
            ("pipe_diameter", "Machining", "1 %"),
            ("flow_coefficient", "Maker", "5 %"),
            ("temperature", "Throat velocity", "5 %"),
            ("differential", "Both manometers, as 1 − r", "6 %"),
            ("expansion_factor", "Y held constant", "0 %"),
            ("room_temperature", "R held constant", "0 %"),
        )
    ),
    "k = 1",
    "The thesis's root-sum-square. It treats β and D as independent, although β²D² is just d². Its ±5 % on "
    "temperature comes from the throat's velocity, while the thermometer is at the inlet. Its ±6 % is the "
    "worst corner of the chart, and it states no coverage.",
)


def _coefficient_uncertainty(state: State) -> StatedUncertainty:
    standard = state["flow_coefficient"] * _UNCALIBRATED_COEFFICIENT / np.sqrt(3)
    return StatedUncertainty(standard, "rectangular", "±5 %, uncalibrated")


STATED = {"flow_coefficient": _coefficient_uncertainty, "barometer": barometer_uncertainty}
