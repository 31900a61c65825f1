"""What the Venturi calculator refuses, and what it warns of."""

from venturi_gui.model import air
from venturi_gui.model.atmosphere import BAROMETER_MISMATCH
from venturi_gui.model.calculator import NoticeRule, Refusal
from venturi_gui.model.calculators.venturi import fields as f
from venturi_gui.model.entries import refuse
from venturi_gui.model.fields import State
from venturi_gui.model.numbers import format_number
from venturi_gui.model.quantities import ATMOSPHERE, ICE_POINT

LOW_PRESSURE_RATIO = 0.75
LOW_REYNOLDS = 1e4
RATED_REYNOLDS = (5e3, 1.5e5)
"""The range over which the built-in meters' maker states C′."""

_ORDINARY_TEMPERATURES = (ICE_POINT - 50, ICE_POINT + 200)
_IDEAL_GAS_PRESSURE = 20 * ATMOSPHERE  # air's Z is then 0.7 % below 1 at room temperature
_BEST_DISCHARGE_COEFFICIENT = 1.05


def require_meter(values: State) -> None:
    if "beta" not in values and "throat_diameter" not in values:
        raise refuse(f.THROAT_DIAMETER, "enter it, or the diameter ratio β.")
    if "flow_coefficient" not in values and "discharge_coefficient" not in values:
        raise refuse(f.FLOW_COEFFICIENT, "enter it, or the discharge coefficient C.")


def validate_meter(values: State) -> None:
    require_meter(values)
    if values.get("throat_diameter", 0) >= values["pipe_diameter"]:
        raise refuse(f.THROAT_DIAMETER, "must be less than the pipe diameter, so that β is below 1.")


REFUSALS = (
    Refusal(
        f.THROAT_DIAMETER,
        lambda s: s["beta"] >= 1,
        lambda s, d: (
            f"must be less than the pipe diameter, {d.brief(f.THROAT_DIAMETER, s['pipe_diameter'])}, "
            "so that β is below 1."
        ),
    ),
    Refusal(
        f.DIFFERENTIAL,
        lambda s: s["differential"] >= s["inlet_pressure"],
        lambda s, d: (
            f"must be less than the absolute inlet pressure, {d.brief(f.DIFFERENTIAL, s['inlet_pressure'], 4)}."
        ),
    ),
    Refusal(
        f.HUMIDITY,
        lambda s: s["vapour_fraction"] >= 1,
        lambda s, d: "no room this hot can be that humid. Enter the room's own temperature.",
    ),
)


def _reynolds(state: State) -> str:
    return format_number(state["throat_reynolds"], 3)


def _outside_rated_range(state: State) -> str:
    size = "smaller" if state["throat_reynolds"] < RATED_REYNOLDS[0] else "larger"
    return (
        f"The Reynolds number, {_reynolds(state)}, is outside 5000 to 150 000, where the coefficient is "
        f"rated. Fit a {size} meter."
    )


NOTICES = (
    NoticeRule(
        "choked",
        "Choked",
        lambda s: s["choked"],
        lambda s, d: (
            f"The throat is sonic beyond {d.brief(f.DIFFERENTIAL, s['effective_drop'] * s['inlet_pressure'], 3)}"
            ", so the flow is held at that limit and the meter is throttling the line. Fit a larger meter."
        ),
        on_chart="the throat is choked, so the flow no longer rises",
    ),
    NoticeRule(
        "low_pressure_ratio",
        "Low pressure ratio",
        lambda s: s["pressure_ratio"] < LOW_PRESSURE_RATIO,
        lambda s, d: (
            "Below a pressure ratio of 0.75 the expansion factor is unproven. Fit a larger meter, to stay under "
            f"{d.brief(f.DIFFERENTIAL, (1 - LOW_PRESSURE_RATIO) * s['inlet_pressure'], 3)}."
        ),
        on_chart="the pressure ratio is below 0.75",
    ),
    NoticeRule(
        "low_reynolds",
        "Low Reynolds number",
        lambda s: s["throat_reynolds"] < LOW_REYNOLDS,
        lambda s, d: (
            f"The Reynolds number is {_reynolds(s)}. Below 10 000 the coefficient is not constant, and the "
            "flow may read high. Fit a smaller meter."
        ),
        on_chart="the Reynolds number is below 10 000",
    ),
    NoticeRule(
        "outside_rated_range",
        "Outside the rated range",
        lambda s: (s["throat_reynolds"] < RATED_REYNOLDS[0]) | (s["throat_reynolds"] > RATED_REYNOLDS[1]),
        lambda s, d: _outside_rated_range(s),
        on_chart="the Reynolds number is outside the rated 5000 to 150 000",
    ),
    NoticeRule(
        "unusual_temperature",
        "Unusual temperature",
        lambda s: (s["temperature"] < _ORDINARY_TEMPERATURES[0]) | (s["temperature"] > _ORDINARY_TEMPERATURES[1]),
        lambda s, d: (
            f"{d.brief(f.TEMPERATURE, s['temperature'])} is far from room temperature. Check the unit; if it is "
            "right, the air's properties and the meter's bore are less certain."
        ),
    ),
    NoticeRule(
        "unusual_coefficient",
        "Unusual coefficient",
        lambda s: s["discharge_coefficient"] > _BEST_DISCHARGE_COEFFICIENT,
        lambda s, d: (
            f"The discharge coefficient C is {s['discharge_coefficient']:.3f}, more than a loss-free meter's. "
            "Check that C′ was not entered as C."
        ),
    ),
    NoticeRule(
        "real_gas",
        "Not an ideal gas",
        lambda s: s["inlet_pressure"] > _IDEAL_GAS_PRESSURE,
        lambda s, d: "Above 20 atmospheres air's density departs from the ideal-gas law used here.",
    ),
    NoticeRule(
        "condensation",
        "Water will condense",
        lambda s: s["vapour_fraction"] * s["inlet_pressure"] > 1.001 * air.saturation_pressure(s["temperature"]),
        lambda s, d: (
            "The line cannot hold the room's moisture at this pressure and temperature. If the air has been "
            "dried, set the humidity to 0."
        ),
    ),
    BAROMETER_MISMATCH,
)
