"""Fuel gas to a furnace, through an orifice."""

from venturi_gui.model import gases
from venturi_gui.model.atmosphere import BAROMETER_MISMATCH, barometer_uncertainty, describe_barometer
from venturi_gui.model.calculator import Calculator, NoticeRule, Refusal, Total
from venturi_gui.model.calculators.furnace import fields as f
from venturi_gui.model.calculators.furnace import flow
from venturi_gui.model.calculators.furnace.working import working
from venturi_gui.model.coefficients import budget_rows
from venturi_gui.model.devices import DeviceKind
from venturi_gui.model.display import Display
from venturi_gui.model.fields import Field, State
from venturi_gui.model.quantities import ENERGY
from venturi_gui.model.uncertainty.rounding import percent
from venturi_gui.model.units import Numbers

GAS_KIND = DeviceKind("furnace_gas", "Furnace gas", f.GAS_INPUTS)
SECTION_KIND = DeviceKind("furnace_section", "Furnace orifice section", f.SECTION_INPUTS)

_UNKNOWN_GAS_IDEAL_UP_TO = 10 * f.BASE_PRESSURE
_BASES = {"N": "0 °C and 101.325 kPa abs", "S": "15 °C and 101.325 kPa abs"}


def _would_condense(state: State) -> Numbers:
    reduced = gases.reduced(state, state["gas_pressure"], state["temperature"])
    return reduced is not None and gases.condenses(*reduced)


def _is_far_from_ideal(state: State) -> Numbers:
    """The gravity holds at the base, so it is the change in Z from there that matters."""
    flowing = gases.reduced(state, state["gas_pressure"], state["temperature"])
    base = gases.reduced(state, f.BASE_PRESSURE, f.BASE_TEMPERATURE)
    if flowing is None or base is None:
        return state["gas_pressure"] > _UNKNOWN_GAS_IDEAL_UP_TO
    return abs(gases.estimated_compressibility(*flowing) / gases.estimated_compressibility(*base) - 1) > 0.02


_NOTICES = (
    NoticeRule(
        "impossible_geometry",
        "Impossible geometry",
        lambda s: s["diameter_ratio"] >= 1,
        lambda s, d: "The orifice is as wide as the pipe or wider, so this flow means nothing. Check both diameters.",
    ),
    NoticeRule(
        "high_beta",
        "Wide orifice",
        lambda s: (s["diameter_ratio"] > 0.7 + 1e-12) & (s["diameter_ratio"] < 1),
        lambda s, d: (
            "Above d/D = 0.7 a small error in either diameter makes a large one in the flow. Fit a smaller bore."
        ),
        on_chart="d/D is above 0.7",
    ),
    NoticeRule(
        "expansion_ignored",
        "Expansion is ignored",
        lambda s: s["missing_expansion"] < 1 / 1.01,
        lambda s, d: (
            f"The formula has no expansion factor, so it reads about {percent(1 / s['missing_expansion'] - 1)} high "
            "here. A larger bore or a higher gas pressure lessens that."
        ),
        on_chart="ignoring the gas's expansion makes the flow over 1 % high",
    ),
    NoticeRule(
        "not_a_gas",
        "The gas would condense",
        _would_condense,
        lambda s, d: "At this pressure and temperature the fuel is probably a liquid. Check both.",
    ),
    NoticeRule(
        "real_gas",
        "Not an ideal gas",
        _is_far_from_ideal,
        lambda s, d: "The formula takes the gas as ideal, and may be over 1 % off here. The Venturi tab takes a Z.",
    ),
    NoticeRule(
        "no_heating_value",
        "No heating value",
        lambda s: "heating_value" not in s or s["heating_value"] < 0,
        lambda s, d: "Enter a heating value above zero for the firing rate, heat input and cost.",
        serious=False,
    ),
    BAROMETER_MISMATCH,
)


def _conditions(state: State, display: Display) -> list[tuple[str, str]]:
    unit = display.unit(f.STANDARD_FLOW).symbol
    conditions = [
        ("Base", f"{unit} at {_BASES.get(unit[0], '60 °F and 14.7 psia')}"),
        ("Barometer", describe_barometer(state, display)),
    ]
    if "iso_reynolds" in state:
        plate = flow.orifice_plate(state, state["diameter_ratio"])
        outside = plate.why_outside(state["iso_reynolds"], 1 - state["differential"] / state["gas_pressure"])
        conditions.append(
            ("ISO 5167-2", f"does not apply: {outside}" if outside else f"{f.TAPS.options[state['taps']]} taps")
        )
    elif state.get("edge") == "sharp":
        conditions.append(("ISO 5167-2", "needs the gas's viscosity"))
    return conditions


CALCULATOR = Calculator(
    name="furnace",
    title="Furnace",
    inputs=f.INPUTS,
    results=f.RESULTS,
    headline="standard_flow",
    main_input="differential",
    compute=flow.compute,
    refusals=(
        Refusal(
            f.DIFFERENTIAL,
            lambda s: s["differential"] >= s["gas_pressure"],
            lambda s, d: (
                f"must be less than the absolute gas pressure, {d.brief(f.DIFFERENTIAL, s['gas_pressure'], 4)}."
            ),
        ),
    ),
    notices=_NOTICES,
    working=working,
    conditions=_conditions,
    report_conditions=("Base", "Barometer"),
    totals=(
        Total("standard_flow", Field("total_volume", "Volume", f.GAS_VOLUME)),
        Total("firing_rate", Field("heat_input", "Energy", ENERGY)),
    ),
    device_kinds=(GAS_KIND, SECTION_KIND),
    default_barometer=f.BASE_PRESSURE,
    budget=budget_rows(
        ("discharge_coefficient", "Typical value", "5 %"),
        ("orifice_diameter", "Machining", "0.5 %"),
        ("pipe_diameter", "Pipe tolerance", "1 %"),
        ("specific_gravity", "Gas composition", "3 %"),
        ("differential", "Water manometer", "0.1 inH2O"),
        ("gas_pressure", "Gauge", "2 %"),
        ("temperature", "Thermometer", "2 °F"),
        ("barometer", "Barometer", ""),
    ),
    stated={"barometer": barometer_uncertainty},
    example={
        "gas": "Natural gas",
        "section": "Sharp edge",
        "orifice_diameter": "1.5 in",
        "pipe_diameter": "3.068 in",
        "differential": "4 inH2O",
        "gas_pressure": "5 psig",
        "temperature": "70 °F",
        "operating_time": "8 h",
    },
    method=(
        "Flow in scfh is 1300 d² · Cd/√(1 − (d/D)⁴) · √(h/SG) · √(520/(T + 459.67)) · √((p + barometer)/14.7), in "
        "inches, inH2O, °F and psig, at 60 °F and 14.7 psia. It has no expansion factor. Metric volumes and heating "
        "values are converted to their own base, so energy is the same in every unit."
    ),
    sources=("US Department of Energy, MEASUR Tools Suite, Flow Calculations Energy Use.",),
)
