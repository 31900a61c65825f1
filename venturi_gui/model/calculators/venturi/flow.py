"""From the Venturi calculator's inputs to `physics.meter_flow`, and back to its results."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from venturi_gui.model.calculators.venturi import deflection, meter
from venturi_gui.model.calculators.venturi.declaration import Venturi
from venturi_gui.model.framework.calculator import Wanted
from venturi_gui.model.framework.values import given_or
from venturi_gui.model.physics import gases
from venturi_gui.model.physics.arrays import Numbers
from venturi_gui.model.physics.constants import ATMOSPHERE
from venturi_gui.model.physics.fluid_states import Gas
from venturi_gui.model.physics.meter_flow import MeterFlow
from venturi_gui.model.shared_inputs import fluid
from venturi_gui.model.shared_inputs.standard_base import standard_base

_FOR_NOTICES = (
    "mass_flow", "actual_flow", "expansion_factor", "throat_reynolds", "pressure_ratio", "discharge_coefficient",
    "flow_coefficient", "choked", "effective_drop", "throat_area",
)  # fmt: skip


def derive(state: Venturi) -> dict[str, Any]:
    terms = fluid.derive(state)
    if state.inlet_pressure is None:
        terms |= {"inlet_pressure": np.nan, "line_pressure_is_known": False}
    terms |= {**meter.derive(state, terms["temperature"]), **standard_base(state)}
    return terms | deflection.derive(state.changed(**terms)) if state.manometer_liquid else terms


def _pressure_that_keeps_it_liquid(state: Venturi) -> Numbers:
    """For a liquid whose line pressure is not given. Its density hardly depends on that."""
    return ATMOSPHERE + given_or(state.vapour_pressure, 0.0) + 2 * state.differential


def compute(state: Venturi, wanted: Wanted) -> dict[str, Any]:
    if not state.line_pressure_is_known:
        state = state.changed(inlet_pressure=_pressure_that_keeps_it_liquid(state))
    inlet = fluid.model_of(state).at_inlet(state)
    flow = MeterFlow(
        fluid=inlet,
        differential=state.differential,
        throat_diameter=state.flowing_throat,
        beta=state.flowing_beta,
        coefficient=meter.coefficient(state),
        expansibility=meter.expansibility(state),
        driving_drop=meter.expands_like(state).driving_drop,
    )
    terms = {"inlet_density": inlet.density}
    if isinstance(inlet, Gas):
        terms |= {"gamma": inlet.gamma, "gas_constant": inlet.gas_constant, "flowing_z": inlet.compressibility}
    results = _results(state, flow)
    names = [*wanted.results, *_FOR_NOTICES * wanted.with_notices] if wanted.results else results
    return terms | {name: results[name]() for name in names if name in results}


def _results(state: Venturi, flow: MeterFlow) -> dict[str, Callable[[], Any]]:
    """How to get each one that this meter and fluid have."""
    inlet = flow.fluid
    results: dict[str, Callable[[], Any]] = {
        name: partial(getattr, flow, name) for name in (*_FOR_NOTICES, "throat_velocity")
    }
    if not state.line_pressure_is_known:
        results["pressure_ratio"] = lambda: np.nan
    results["driving_differential"] = lambda: flow.effective_drop * inlet.pressure
    results["flowing_viscosity"] = lambda: inlet.viscosity
    if (loss_ratio := state.loss_ratio) is not None:
        results["permanent_loss"] = lambda: loss_ratio * flow.differential
    elif state.device is not None:
        standard = meter.standard_meter(state)
        results["permanent_loss"] = lambda: standard.loss_ratio(flow.discharge_coefficient) * flow.differential
    if isinstance(inlet, Gas) and fluid.has_standard_flow(state):
        base = state.standard_temperature, state.standard_pressure
        results["base_z"] = z = lambda: inlet.compressibility_at(base[1], base[0])
        results["standard_flow"] = lambda: gases.standard_volume(flow.mass_flow, z() * inlet.gas_constant, *base)
    if isinstance(inlet, Gas):
        results["throat_ratio"] = lambda: flow.throat_ratio
        results["throat_mach"] = partial(flow.throat_mach, inlet.gamma)
    return results
