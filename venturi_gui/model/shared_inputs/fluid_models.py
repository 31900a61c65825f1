"""How a fluid can be treated. A new way is a row of MODELS, and a `Fluid` in physics.

The equations of state are imported when first used, which keeps them out of the launch.
"""

import math
from collections.abc import Callable, Container, Mapping
from typing import Any

import numpy as np
from msgspec import Struct

from venturi_gui.model.framework.calculator import Step
from venturi_gui.model.framework.values import given_or
from venturi_gui.model.framework.working import Numerals
from venturi_gui.model.physics import air, corresponding_states, ethanol, gases, manometer, water
from venturi_gui.model.physics.arrays import Numbers, middle_of
from venturi_gui.model.physics.constants import ICE_POINT
from venturi_gui.model.physics.fluid_states import (
    Air,
    DescribedGas,
    DescribedLiquid,
    Fluid,
    Gas,
    GasOfKnownDensity,
    Water,
)
from venturi_gui.model.physics.gas_components import Composition, molar_mass, natural_gas
from venturi_gui.model.shared_inputs.composition import composition_of
from venturi_gui.model.shared_inputs.fluid_values import FluidValues
from venturi_gui.model.shared_inputs.gas_properties import critical_point

WARMEST_ROOM = ICE_POINT + 40
_ROOMS = (WARMEST_ROOM, ICE_POINT + 20)
_MOLAR_MASS_OF_AIR = 0.02896546


class FluidModel(Struct, frozen=True, kw_only=True):
    label: str
    is_gas: bool
    at_inlet: Callable[[FluidValues], Fluid]
    density_steps: Callable[[Numerals, FluidValues], list[Step]]
    """For "Show working"."""
    needs: tuple[str, ...] = ()
    also_uses: tuple[str, ...] = ()
    """These two name the inputs that describe it. Any other is refused."""
    is_room_air: bool = False
    """Whether it carries the room's moisture, and can be part of a vacuum survey."""
    needs_gas_equation: bool = False
    """Whether it rests on GERG-2008, whatever is typed."""
    derive: Callable[[FluidValues], dict[str, Any]] = lambda state: {}
    density_in_a_tube: Callable[[Numbers], Numbers] | None = None
    """Against temperature, in a manometer's legs, if that is simpler than `at_inlet`."""
    range_of_temperatures: Callable[[], tuple[float, float]] | None = None
    """Outside which it has no properties."""
    highest_pressure: float = math.inf
    ordinary_temperatures: tuple[float, float] = (ICE_POINT - 50, ICE_POINT + 200)
    """Outside which a temperature is more likely to have the wrong unit."""
    has_standard_flow: Callable[[Container[str]], bool] = lambda names: True
    """For a gas, from the names of the inputs that are given."""
    us_units: Mapping[str, str] = {}


def _conditions(state: FluidValues) -> dict[str, Any]:
    return {"pressure": state.inlet_pressure, "temperature": state.temperature}


def _air(state: FluidValues) -> Air:
    z, exponent = air.gas_state(state.inlet_pressure, state.temperature)
    return Air(
        **_conditions(state),
        gas_constant=air.moist_gas_constant(state.vapour_fraction),
        gamma=exponent,
        compressibility=given_or(state.compressibility, z),
    )


def room_temperature(state: FluidValues) -> Numbers:
    """Unless it is given, the line's. A line that is warmer than any room is taken to draw from one at 20 °C."""
    if state.room_temperature is not None:
        return state.room_temperature
    if not np.count_nonzero(state.temperature > WARMEST_ROOM):
        return state.temperature
    return np.minimum(state.temperature, np.interp(state.temperature, (WARMEST_ROOM, WARMEST_ROOM + 5), _ROOMS))


def _moisture(state: FluidValues) -> dict[str, Any]:
    if not np.count_nonzero(state.humidity):
        return {}
    room = room_temperature(state)
    is_as_warm_as_the_line = room is state.temperature  # as it usually is, and one saturation pressure then serves both
    if not is_as_warm_as_the_line and "humidity" not in state.typed_names and state.room_temperature is None:
        room = np.minimum(state.temperature, WARMEST_ROOM)  # only the ± moves the humidity, and it holds any room's
    saturation = air.saturation_pressure(state.temperature)
    rooms_saturation = saturation if is_as_warm_as_the_line else air.saturation_pressure(room)
    in_room = air.vapour_fraction(state.humidity, rooms_saturation, state.barometer)
    most = saturation / state.inlet_pressure  # the rest has condensed on the way
    return {"rooms_vapour_fraction": in_room, "vapour_fraction": np.minimum(in_room, most)}


def gas_composition(state: FluidValues) -> Composition:
    """As it was typed or, for natural gas, as its gravity suggests."""
    if state.fluid_model == "natural-gas":
        return natural_gas(1e3 * middle_of(state.mixture_molar_mass))
    return composition_of(state)


def has_own_composition(state: FluidValues) -> bool:
    """Typing over a gas's constants makes it the gas that they describe."""
    if state.fluid_model in ("mixture", "natural-gas"):
        return True
    return state.composition is not None and state.typed_names.isdisjoint(("molar_mass", "heat_capacity_ratio"))


def is_real_gas(state: FluidValues) -> bool:
    """Whether GERG-2008 gives its properties, but for a Z that was typed."""
    if not has_own_composition(state):
        return False
    from venturi_gui.model.physics import real_gases

    return real_gases.is_installed()  # without it, a gas is taken only with its Z


def _real_gas(state: FluidValues, molar_mass: Numbers, viscosity: Callable[[Numbers], Numbers] | None) -> Gas:
    from venturi_gui.model.physics.real_fluids import RealGas

    gas_constant = gases.UNIVERSAL_GAS_CONSTANT / molar_mass
    gas = RealGas(state.inlet_pressure, state.temperature, gas_composition(state), gas_constant, viscosity)
    gas.compressibility = given_or(state.compressibility, gas.compressibility)
    return gas


def _gas(state: FluidValues) -> Gas:
    described = _described_gas(state)
    if not is_real_gas(state):
        return _by_corresponding_states(state, described) if described.critical_point else described
    from venturi_gui.model.physics.real_gases import dense_viscosity

    def viscosity(density: Numbers) -> Numbers:
        if state.sutherland_constant is None or "viscosity" in state.typed_names:
            return described.viscosity
        return described.viscosity + dense_viscosity(gas_composition(state), density)

    return _real_gas(state, state.molar_mass, viscosity)


def _mixture(state: FluidValues) -> Gas:
    return _real_gas(state, state.mixture_molar_mass, None if state.viscosity is None else lambda _: state.viscosity)


def _mixed(state: FluidValues) -> dict[str, Any]:
    return {"mixture_molar_mass": molar_mass(composition_of(state))}


def _of_its_gravity(state: FluidValues) -> dict[str, Any]:
    """A gravity is of real volumes, and the gas is the denser for its Z, which falls as the gravity rises."""
    z_over_airs = 1 - 0.005 * state.specific_gravity**2
    return {"mixture_molar_mass": _MOLAR_MASS_OF_AIR * state.specific_gravity * z_over_airs}


def _gas_by_density(state: FluidValues) -> Gas:
    return GasOfKnownDensity(
        **_conditions(state),
        gas_constant=gases.UNIVERSAL_GAS_CONSTANT / given_or(state.molar_mass, np.nan),
        gamma=state.heat_capacity_ratio,
        stated_viscosity=state.viscosity,
        stated_density=state.flowing_density,
    )


def _steam(state: FluidValues) -> Gas:
    from venturi_gui.model.physics.real_fluids import Steam

    saturation = state.saturation_temperature
    superheat = 0.0 if state.temperature_is is not None else np.maximum(state.temperature - saturation, 0.0)
    return Steam(state.inlet_pressure, saturation, superheat)


def _saturation(state: FluidValues) -> dict[str, Any]:
    from venturi_gui.model.physics.steam import saturation_temperature

    saturation = saturation_temperature(state.inlet_pressure)
    return {"saturation_temperature": saturation} | (
        {"temperature": saturation} if state.temperature_is is not None else {}
    )


def _cryogen(name: str) -> FluidModel:
    def cryogen() -> Any:
        from venturi_gui.model.physics.cryogens import CRYOGENS

        return CRYOGENS[name]

    def at_inlet(state: FluidValues) -> Fluid:
        from venturi_gui.model.physics.real_fluids import CryogenicLiquid

        return CryogenicLiquid(**_conditions(state), cryogen=cryogen())

    return FluidModel(
        label=f"Liquid {name}",
        is_gas=False,
        at_inlet=at_inlet,
        density_steps=_stated_density("by GERG-2008"),
        needs_gas_equation=True,
        derive=lambda state: {"vapour_pressure": cryogen().vapour_pressure(state.temperature)},
        range_of_temperatures=lambda: (cryogen().triple_temperature, cryogen().warmest),
        highest_pressure=30e6,
        ordinary_temperatures=(0.0, math.inf),
        density_in_a_tube=lambda temperature: 0.0,  # it has boiled long before it reaches the tube
    )


def _described_gas(state: FluidValues) -> DescribedGas:
    return DescribedGas(
        **_conditions(state),
        gas_constant=gases.UNIVERSAL_GAS_CONSTANT / state.molar_mass,
        gamma=state.heat_capacity_ratio,
        compressibility=given_or(state.compressibility, 1.0),
        critical_point=critical_point(state),
        stated_viscosity=state.viscosity,
        sutherland_constant=state.sutherland_constant,
    )


def _by_corresponding_states(state: FluidValues, gas: DescribedGas) -> DescribedGas:
    """A Z or a γ that was typed stands."""
    assert gas.critical_point
    z, exponent = corresponding_states.gas_state(gas.pressure, gas.temperature, gas.critical_point, gas.gamma)
    if "heat_capacity_ratio" not in state.typed_names:
        gas.gamma = np.where(np.isnan(exponent), gas.gamma, exponent)[()]
    gas.compressibility = given_or(state.compressibility, z)
    return gas


def source_of_z(state: FluidValues) -> str:
    """Empty if it was typed, or is 1."""
    if state.compressibility is not None or state["flowing_z"] == 1:
        return ""
    return "GERG-2008" if is_real_gas(state) else "corresponding states"


def _gas_law_step(n: Numerals, source: str = "") -> Step:
    numbers = "{inlet_pressure}/({flowing_z} × {gas_constant} × {temperature})"
    title = "Inlet density" + (f", with Z and the isentropic exponent γ = {{gamma}} by {source}" if source else "")
    return n.step(title, "ρ₁ = p₁/(Z R T₁)", numbers, "{inlet_density} kg/m³")


def _gas_steps(n: Numerals, state: FluidValues) -> list[Step]:
    mass = "{molar_mass}" if state.molar_mass is not None else "{mixture_molar_mass}"
    constant = n.step("Gas constant", "R = R_universal/M", f"8.314463/{mass}", "{gas_constant} J/(kg·K)")
    return [constant, _gas_law_step(n, source_of_z(state))]


def _air_steps(n: Numerals, state: FluidValues) -> list[Step]:
    if not state.vapour_fraction:
        return _dry_air_steps(n, state)
    saturation = f"{air.saturation_pressure(state.temperature):.6g}"
    condensed = n.step(
        "As much of it as the line can hold", "x = p_sat/p₁", saturation + "/{inlet_pressure}", "{vapour_fraction}"
    )
    moisture = [
        n.step(
            "Water vapour's mole fraction, with Sonntag's saturation pressure",
            "x = φ p_sat/barometer",
            "{humidity} × {saturation}/{barometer}",
            "{rooms_vapour_fraction}",
        ),
        *([condensed] if state.vapour_fraction < state.rooms_vapour_fraction else []),
        n.step(
            "Gas constant of moist air",
            "R = R_air/(1 + x (R_air/R_vapour − 1))",
            f"{air.GAS_CONSTANT}/(1 + {{vapour_fraction}} × ({air.GAS_CONSTANT}/{air.VAPOUR_GAS_CONSTANT} − 1))",
            "{gas_constant} J/(kg·K)",
        ),
    ]
    return [*moisture, *_dry_air_steps(n, state)]


def _dry_air_steps(n: Numerals, state: FluidValues) -> list[Step]:
    viscosity = n.step(
        "Viscosity, by Sutherland's law",
        "μ = μ₀ (T₁/T₀)^1.5 (T₀ + S)/(T₁ + S)",
        "1.716e-5 × ({temperature}/273.15)^1.5 × (273.15 + 110.4)/({temperature} + 110.4)",
        "{flowing_viscosity} Pa·s",
    )
    return [_gas_law_step(n, source_of_z(state)), viscosity]


def _stated_density(source: str) -> Callable[[Numerals, FluidValues], list[Step]]:
    return lambda n, state: [n.step(f"Inlet density, {source}", "ρ₁", "{inlet_density}", "{inlet_density} kg/m³")]


MODELS = {
    "gas": FluidModel(
        label="A gas",
        is_gas=True,
        at_inlet=_gas,
        density_steps=_gas_steps,
        needs=("molar_mass", "heat_capacity_ratio", "viscosity"),
        also_uses=(
            "sutherland_constant",
            "critical_temperature",
            "critical_pressure",
            "acentric_factor",
            "polar_term",
            "composition",
        ),
    ),
    "liquid": FluidModel(
        label="A liquid",
        is_gas=False,
        at_inlet=lambda s: DescribedLiquid(**_conditions(s), stated_density=s.density, stated_viscosity=s.viscosity),
        density_steps=_stated_density("as given"),
        needs=("density", "viscosity"),
        also_uses=("vapour_pressure",),
    ),
    "air": FluidModel(
        label="Air", is_gas=True, at_inlet=_air, density_steps=_air_steps, is_room_air=True, derive=_moisture
    ),
    "water": FluidModel(
        label="Water",
        is_gas=False,
        at_inlet=lambda s: Water(**_conditions(s), vapour_pressure=s.vapour_pressure),
        density_steps=_stated_density("by IAPWS-IF97"),
        derive=lambda s: {"vapour_pressure": water.vapour_pressure(s.temperature)},
        range_of_temperatures=lambda: (water.COLDEST, water.HOTTEST),
        density_in_a_tube=manometer.water_density,
    ),
    "steam": FluidModel(
        label="Steam",
        is_gas=True,
        at_inlet=_steam,
        density_steps=lambda n, state: [_gas_law_step(n, "IAPWS-IF97")],
        derive=_saturation,
        range_of_temperatures=lambda: (ICE_POINT, ICE_POINT + 800),
        highest_pressure=100e6,
        ordinary_temperatures=(0.0, math.inf),
        has_standard_flow=lambda names: False,
        density_in_a_tube=manometer.water_density,  # its legs fill with condensate
        us_units={"mass_flow": "lb/h"},
    ),
    "mixture": FluidModel(
        label="A gas mixture",
        is_gas=True,
        at_inlet=_mixture,
        density_steps=_gas_steps,
        needs=("composition",),
        also_uses=("viscosity",),
        needs_gas_equation=True,
        derive=_mixed,
    ),
    "by-density": FluidModel(
        label="A gas by its density",
        is_gas=True,
        at_inlet=_gas_by_density,
        density_steps=_stated_density("as given"),
        needs=("flowing_density", "heat_capacity_ratio", "viscosity"),
        also_uses=("molar_mass",),
        ordinary_temperatures=(0.0, math.inf),
        has_standard_flow=lambda names: "molar_mass" in names,
    ),
    "natural-gas": FluidModel(
        label="Natural gas by its gravity",
        is_gas=True,
        at_inlet=_mixture,
        density_steps=_gas_steps,
        needs=("specific_gravity",),
        also_uses=("viscosity",),
        needs_gas_equation=True,
        derive=_of_its_gravity,
    ),
    "ethanol": FluidModel(
        label="Ethanol",
        is_gas=False,
        at_inlet=lambda s: ethanol.Ethanol(**_conditions(s)),
        density_steps=_stated_density("by a fit to CoolProp"),
        derive=lambda s: {"vapour_pressure": ethanol.vapour_pressure(s.temperature)},
        range_of_temperatures=lambda: (ethanol.COLDEST, ethanol.HOTTEST),
        highest_pressure=ethanol.HIGHEST_PRESSURE,
    ),
    **{f"liquid-{name}": _cryogen(name) for name in ("nitrogen", "oxygen", "methane")},
}
