"""Air flow through a small Venturi, under vacuum or pressure."""

from venturi_gui.model.atmosphere import describe_barometer
from venturi_gui.model.calculator import Calculator
from venturi_gui.model.calculators.venturi import fields as f
from venturi_gui.model.calculators.venturi import flow, rules
from venturi_gui.model.calculators.venturi.budget import BUDGET, STATED, THESIS_PRESET
from venturi_gui.model.calculators.venturi.working import working
from venturi_gui.model.devices import DeviceKind
from venturi_gui.model.display import Display
from venturi_gui.model.fields import State
from venturi_gui.model.quantities import INCH_OF_WATER
from venturi_gui.model.standard_base import describe_base, require_custom_base

_ALTERNATIVES = (("throat_diameter", "beta"), ("flow_coefficient", "discharge_coefficient"))

METER_KIND = DeviceKind(
    "venturi",
    "Venturi meter",
    (f.PIPE_DIAMETER, f.THROAT_DIAMETER, f.BETA, f.FLOW_COEFFICIENT, f.DISCHARGE_COEFFICIENT),
    _ALTERNATIVES,
    rules.validate_meter,
)


def _validate(values: State) -> None:
    rules.require_meter(values)
    require_custom_base(values)


def _conditions(state: State, display: Display) -> list[tuple[str, str]]:
    return [
        ("Standard base", describe_base(state, display)),
        ("Barometer", describe_barometer(state, display)),
    ]


CALCULATOR = Calculator(
    name="venturi",
    title="Venturi",
    inputs=f.INPUTS,
    results=f.RESULTS,
    headline="actual_flow",
    main_input="differential",
    usual_range=26 * INCH_OF_WATER,
    derive=flow.derive,
    compute=flow.compute,
    validate=_validate,
    alternatives=_ALTERNATIVES,
    refusals=rules.REFUSALS,
    notices=rules.NOTICES,
    working=working,
    conditions=_conditions,
    device_kinds=(METER_KIND,),
    budget=BUDGET,
    stated=STATED,
    budget_presets=(THESIS_PRESET,),
    example={
        "meter": "1-1/4",
        "inlet_pressure": "12.2 inHg vac",
        "differential": "14 inH2O",
        "temperature": "74 °F",
    },
    method=(
        "Mass flow is ṁ = C′ Y a √(2 ρ₁ Δp), with the isentropic expansion factor Y, and is held at its sonic "
        "value once the throat chokes. Air is an ideal gas that carries the room's moisture. Actual flow is "
        "the volume at the inlet's pressure and temperature; standard flow is the same gas at the stated "
        "base. The meter needs 5 diameters of straight pipe before it and 2 after."
    ),
    sources=("H. Alonso, Measurement of Air Flow at Vacuum Conditions Using Small Venturis, thesis, Virginia Tech.",),
)
