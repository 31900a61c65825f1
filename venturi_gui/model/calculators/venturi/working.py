"""The Venturi equations with one reading's numbers put in, in SI."""

from venturi_gui.model import air
from venturi_gui.model.calculator import Step
from venturi_gui.model.fields import State
from venturi_gui.model.working import Numerals, level_step


def working(state: State) -> list[Step]:
    n = Numerals(
        state,
        ratio=1 - state["effective_drop"],
        driving=state["effective_drop"] * state["inlet_pressure"],
        saturation=air.saturation_pressure(state["room_temperature"]),
    )
    return [
        level_step("Absolute inlet pressure", "p₁", state["inlet_pressure"], state["barometer"]),
        *_air_steps(n, bool(state["vapour_fraction"])),
        n.step("Throat area", "a = π (β D)²/4", "π × ({beta} × {pipe_diameter})²/4", "{throat_area} m²"),
        n.step(
            "Flow coefficient",
            "C′ = C/√(1 − β⁴)",
            "{discharge_coefficient}/√(1 − {beta}⁴)",
            "{flow_coefficient}",
        ),
        n.step("Pressure ratio", "r = 1 − Δp/p₁", "1 − {differential}/{inlet_pressure}", "{pressure_ratio}"),
        *(_choking_steps(n) if state["choked"] else []),
        n.step(
            "Expansion factor",
            "Y = √(r^(2/γ) · γ/(γ − 1) · (1 − r^((γ − 1)/γ))/(1 − r) · (1 − β⁴)/(1 − β⁴ r^(2/γ)))",
            "√({ratio:10}^(2/{gamma}) × {gamma}/({gamma} − 1) × (1 − {ratio:10}^(({gamma} − 1)/{gamma}))"
            "/(1 − {ratio:10}) × (1 − {beta}⁴)/(1 − {beta}⁴ × {ratio:10}^(2/{gamma})))"
            if state["effective_drop"] > 1e-7
            else "1",
            "{expansion_factor}",
        ),
        *_flow_steps(n),
    ]


def _air_steps(n: Numerals, humid: bool) -> list[Step]:
    moisture = [
        n.step(
            "Water vapour's mole fraction, with Sonntag's saturation pressure",
            "x = φ p_sat/barometer",
            "{humidity} × {saturation}/{barometer}",
            "{vapour_fraction}",
        ),
        n.step(
            "Gas constant of moist air",
            "R = R_air/(1 + x (R_air/R_vapour − 1))",
            f"{air.GAS_CONSTANT}/(1 + {{vapour_fraction}} × ({air.GAS_CONSTANT}/{air.VAPOUR_GAS_CONSTANT} − 1))",
            "{gas_constant} J/(kg·K)",
        ),
    ]
    return [
        *(moisture if humid else []),
        n.step(
            "Inlet density",
            "ρ₁ = p₁/(R T₁)",
            "{inlet_pressure}/({gas_constant} × {temperature})",
            "{inlet_density} kg/m³",
        ),
        n.step(
            "Viscosity, by Sutherland's law",
            "μ = μ₀ (T₁/T₀)^1.5 (T₀ + S)/(T₁ + S)",
            "1.716e-5 × ({temperature}/273.15)^1.5 × (273.15 + 110.4)/({temperature} + 110.4)",
            "{viscosity} Pa·s",
        ),
    ]


def _choking_steps(n: Numerals) -> list[Step]:
    return [
        n.step(
            "Choked: from here on r is the critical ratio, {ratio}, at which this equals (γ + 1)/2",
            "r^((1 − γ)/γ) + (γ − 1)/2 · β⁴ r^(2/γ)",
            "{ratio}^((1 − {gamma})/{gamma}) + ({gamma} − 1)/2 × {beta}⁴ × {ratio}^(2/{gamma})",
            f"{(air.HEAT_CAPACITY_RATIO + 1) / 2:g}",
        ),
        n.step("Differential at choking", "Δp = p₁ (1 − r)", "{inlet_pressure} × (1 − {ratio})", "{driving} Pa"),
    ]


def _flow_steps(n: Numerals) -> list[Step]:
    return [
        n.step(
            "Mass flow",
            "ṁ = C′ Y a √(2 ρ₁ Δp)",
            "{flow_coefficient} × {expansion_factor} × {throat_area} × √(2 × {inlet_density} × {driving})",
            "{mass_flow} kg/s",
        ),
        n.step("Actual flow", "q₁ = ṁ/ρ₁", "{mass_flow}/{inlet_density}", "{actual_flow} m³/s"),
        n.step(
            "Standard flow",
            "qₛ = ṁ R Tₛ/pₛ",
            "{mass_flow} × {gas_constant} × {standard_temperature}/{standard_pressure}",
            "{standard_flow} m³/s",
        ),
        n.step(
            "Throat velocity",
            "V₂ = q₁/(r^(1/γ) a)",
            "{actual_flow}/({ratio}^(1/{gamma}) × {throat_area})",
            "{throat_velocity} m/s",
        ),
        n.step(
            "Mach number",
            "M₂ = V₂/√(γ R T₁ r^((γ − 1)/γ))",
            "{throat_velocity}/√({gamma} × {gas_constant} × {temperature} × {ratio}^(({gamma} − 1)/{gamma}))",
            "{throat_mach}",
        ),
        n.step(
            "Reynolds number",
            "Re = 4 ṁ/(π d μ)",
            "4 × {mass_flow}/(π × {throat_diameter} × {viscosity})",
            "{throat_reynolds}",
        ),
    ]
