"""Properties of gases in general: viscosity against temperature, and how far from ideal."""

import numpy as np

from venturi_gui.model import quantities as q
from venturi_gui.model.fields import POSITIVE, Input, Limits, State
from venturi_gui.model.units import Numbers

UNIVERSAL_GAS_CONSTANT = 8.314462618
VISCOSITY_REFERENCE = q.ICE_POINT + 20

HEAT_CAPACITY_RATIO = Input(
    "heat_capacity_ratio", "Heat capacity ratio", symbol="γ", limits=Limits(at_least=1.0, at_most=2.0), optional=True
)
VISCOSITY = Input(
    "viscosity",
    "Viscosity",
    q.VISCOSITY,
    symbol="μ",
    limits=Limits(at_least=1e-6, at_most=1e3),
    optional=True,
    help="At 20 °C if there is a Sutherland constant; otherwise at the flowing temperature.",
)
SUTHERLAND_CONSTANT = Input(
    "sutherland_constant",
    "Sutherland constant",
    q.TEMPERATURE_DIFFERENCE,
    symbol="S",
    us="°R",
    si="K",
    limits=Limits(at_least=0.0, at_most=2000.0),
    optional=True,
)
CRITICAL_POINT = (
    Input(
        "critical_temperature", "Critical temperature", q.TEMPERATURE, us="°R", si="K", limits=POSITIVE, optional=True
    ),
    Input("critical_pressure", "Critical pressure", q.ABSOLUTE_PRESSURE, limits=POSITIVE, optional=True),
    Input("acentric_factor", "Acentric factor", limits=Limits(at_least=-1.0, at_most=2.0), optional=True),
)


def reduced(gas: State, pressure: Numbers, temperature: Numbers) -> tuple[Numbers, Numbers, Numbers] | None:
    """Reduced pressure and temperature, and the acentric factor; None if the critical point is not known."""
    if "critical_temperature" not in gas or "critical_pressure" not in gas:
        return None
    return (
        pressure / gas["critical_pressure"],
        temperature / gas["critical_temperature"],
        gas.get("acentric_factor", 0.0),
    )


def flowing_viscosity(state: State) -> Numbers:
    if "sutherland_constant" not in state:
        return state["viscosity"]
    temperature, constant = state["temperature"], state["sutherland_constant"]
    growth = (temperature / VISCOSITY_REFERENCE) ** 1.5 * (VISCOSITY_REFERENCE + constant) / (temperature + constant)
    return state["viscosity"] * growth


def estimated_compressibility(reduced_pressure: Numbers, reduced_temperature: Numbers, acentric: Numbers) -> Numbers:
    """Z by Pitzer's second virial coefficient in Abbott's form. Good enough to warn by, not to correct by."""
    simple = 0.083 - 0.422 / reduced_temperature**1.6
    deviation = 0.139 - 0.172 / reduced_temperature**4.2
    # Hydrogen and helium have negative acentric factors, which the correlation was not made for.
    return 1 + (simple + np.maximum(acentric, 0) * deviation) * reduced_pressure / reduced_temperature


def condenses(reduced_pressure: Numbers, reduced_temperature: Numbers, acentric: Numbers) -> Numbers:
    """By Wilson's estimate of the vapour pressure."""
    saturation = np.exp(5.373 * (1 + acentric) * (1 - 1 / reduced_temperature))
    return (reduced_temperature < 1) & (reduced_pressure > saturation)
