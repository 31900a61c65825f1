"""The meter: its bores, and its coefficient, which may be fixed, a calibration table or ISO 5167's."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from venturi_gui.model.calculators.venturi.declaration import Venturi, VenturiMeter
from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.declared import inputs_of
from venturi_gui.model.framework.devices import DeviceKind
from venturi_gui.model.framework.entries import ask_for, read_checked, refuse
from venturi_gui.model.framework.fields import (
    Input,
    Text,
)
from venturi_gui.model.framework.values import given_or
from venturi_gui.model.physics import iso5167
from venturi_gui.model.physics.arrays import Numbers, middle_of
from venturi_gui.model.physics.meter_coefficients import (
    CalibratedCoefficient,
    Coefficient,
    FixedDischargeCoefficient,
    FixedFlowCoefficient,
    StandardCoefficient,
)
from venturi_gui.model.shared_inputs import iso_devices, materials
from venturi_gui.model.shared_inputs.coefficients import (
    is_flow_calibrated,
)
from venturi_gui.model.shared_inputs.materials import PIPE_MATERIAL, THROAT_MATERIAL

LEAST_FOR_A_PLATE, MOST_FOR_A_PLATE = 0.55, 0.68
"""A sharp plate's C is between them, and every other kind of meter's is above."""
_BETA_OF_A_HOLE = 1e-3
"""For a hole with no pipe, whose approach velocity is then lost in rounding."""
OWN_DIMENSIONS = {"cone": Venturi.cone_diameter, "wedge": Venturi.wedge_gap}
"""By device, what it has in place of a round throat."""
_BETA_AND_BACK = {"cone": (iso5167.cone_beta, iso5167.cone_beta), "wedge": (iso5167.wedge_beta, iso5167.wedge_ratio)}
OF_A_CALIBRATION = (
    "coefficient_uncertainty",
    "flow_calibrated",
    "coefficient_scatter",
    "calibrated_from",
    "calibrated_to",
)
OF_EXPANSION = (THROAT_MATERIAL, PIPE_MATERIAL, Venturi.throat_expansion, Venturi.pipe_expansion)
PROPERTIES = inputs_of(VenturiMeter)
ALTERNATIVES = (
    ("throat_diameter", "cone_diameter", "wedge_gap", "beta"),
    ("flow_coefficient", "discharge_coefficient", "calibration"),
)


def read_date(values: Venturi, spec: Text) -> date | None:
    try:
        return date.fromisoformat(values[spec.name]) if spec.name in values else None
    except ValueError:
        raise refuse(spec, "write it as year-month-day, such as 2027-06-30.") from None


def dimension_of(device: str | None) -> Input:
    """The one that sets a device's β."""
    return OWN_DIMENSIONS.get(device or "", Venturi.throat_diameter)


def require_meter(values: Venturi) -> None:
    own = dimension_of(values.device)
    is_a_hole = values.throat_diameter is not None and values.discharge_coefficient is not None and not values.device
    if values.pipe_diameter is None and not is_a_hole:
        raise ask_for(Venturi.pipe_diameter, "enter a value, or choose a meter.", Venturi.meter.name)
    for spec in (Venturi.throat_diameter, *OWN_DIMENSIONS.values()):
        if spec.name in values and spec is not own:
            raise refuse(spec, f"this kind of meter has none. Clear it, and enter the {own.label.lower()}.")
    if values.beta is None and own.name not in values:
        raise ask_for(own, "enter it, or the diameter ratio β.")
    if not values.keys() & {*ALTERNATIVES[1], "device"}:
        raise ask_for(
            Venturi.flow_coefficient,
            "enter the maker's figure, or the discharge coefficient C, or choose a kind of meter.",
        )
    for least, most in ((Venturi.rated_from, Venturi.rated_to), (Venturi.calibrated_from, Venturi.calibrated_to)):
        if np.any(values.get(most.name, np.inf) <= values.get(least.name, -np.inf)):
            raise refuse(most, "must be above the Reynolds number that the range starts from.")
    for spec in (Venturi.calibration_due, Venturi.date):
        read_date(values, spec)
    if values.calibration is not None:
        steps = np.abs(np.diff(np.log(_sorted_table(values)), axis=1))
        if not steps.size or not steps[0].all():
            raise refuse(Venturi.calibration, "needs two or more rows, each at a different Reynolds number.")
        if (steps[1] > 0.5 * steps[0]).any():
            raise refuse(
                Venturi.calibration, "C changes too steeply between two rows to give one flow. Average close rows."
            )


def _validate(values: Venturi) -> None:
    require_meter(values)
    own = dimension_of(values.device)
    if values.get(own.name, 0) >= given_or(values.pipe_diameter, np.inf):
        raise refuse(own, "must be less than the pipe diameter, so that β is below 1.")


def device_in(texts: Mapping[str, str]) -> str:
    try:
        return read_checked(iso_devices.DEVICE, texts.get("device", "")) or ""
    except InputError:
        return ""


def _unused(texts: Mapping[str, str]) -> set[str]:
    device = device_in(texts)
    dimensions = {spec.name for spec in (Venturi.throat_diameter, *OWN_DIMENSIONS.values())} - {
        dimension_of(device).name
    }
    return dimensions if device and iso5167.DEVICES[device].has_taps else {*dimensions, "taps"}


def _rare(texts: Mapping[str, str]) -> set[str]:
    usual = {spec.name for spec in (*SHAPE, *(() if device_in(texts) else COEFFICIENTS))}
    if not texts.get(Venturi.coefficient_uncertainty.name):
        usual.discard(Venturi.flow_calibrated.name)
    return {spec.name for spec in PROPERTIES} - usual


KIND_OF_METER = replace(iso_devices.DEVICE, label="Kind of meter", placeholder="One with its own coefficient")
SHAPE = (
    KIND_OF_METER,
    iso_devices.TAPS,
    Venturi.pipe_diameter,
    Venturi.throat_diameter,
    *OWN_DIMENSIONS.values(),
    Venturi.beta,
)
COEFFICIENTS = (
    Venturi.flow_coefficient,
    Venturi.discharge_coefficient,
    Venturi.coefficient_uncertainty,
    Venturi.flow_calibrated,
)
METER_KIND: DeviceKind[Venturi] = DeviceKind(
    "venturi",
    "Venturi, nozzle or orifice",
    Venturi,
    tuple({spec.name: spec for spec in (*SHAPE, *COEFFICIENTS, *PROPERTIES, KIND_OF_METER)}.values()),
    ALTERNATIVES,
    _validate,
    _unused,
    _rare,
)


def _sorted_table(values: Venturi) -> np.ndarray:
    assert values.calibration is not None
    table = np.array([values.calibration["reynolds"], values.calibration["discharge_coefficient"]])
    return table[:, np.argsort(table[0])]


def derive(state: Venturi, temperature: Numbers) -> dict[str, Any]:
    """Each of the dimensions and β as measured, and the bores at the flowing temperature."""
    own = dimension_of(state.device).name
    pipe = state.throat_diameter / _BETA_OF_A_HOLE if state.pipe_diameter is None else state.pipe_diameter
    to_beta, to_ratio = _BETA_AND_BACK.get(state.device or "", (lambda ratio: ratio,) * 2)
    if own in state:
        size, beta = state[own], to_beta(state[own] / pipe)
    else:
        beta = state.beta if state.beta is not None else state.throat_diameter / pipe
        size = to_ratio(beta) * pipe
    throat = given_or(state.throat_diameter, beta * pipe)
    warming = temperature - state.measured_at
    if np.count_nonzero(np.isnan(warming)):  # some fluids need no temperature
        warming = np.nan_to_num(warming)
    of_throat = given_or(
        state.throat_expansion, materials.expansion_of(state.throat_material, materials.USUAL_THROAT, warming)
    )
    of_pipe = given_or(state.pipe_expansion, materials.expansion_of(state.pipe_material, materials.USUAL_PIPE, warming))
    terms = {"beta": beta, "throat_diameter": throat, own: size, "throat_growth": of_throat, "pipe_growth": of_pipe}
    terms |= {"flowing_throat": throat, "flowing_pipe": pipe, "flowing_beta": beta}
    if np.count_nonzero(of_throat) or np.count_nonzero(of_pipe):
        hot_pipe = pipe * (1 + of_pipe * warming)
        hot_beta = to_beta(size * (1 + of_throat * warming) / hot_pipe)
        terms |= {"flowing_throat": hot_beta * hot_pipe, "flowing_pipe": hot_pipe, "flowing_beta": hot_beta}
    source = next((name for name in ALTERNATIVES[1] if name in state), "device")
    return terms | {"coefficient_from": source, "expands_as": _expands_as(state.changed(**terms))}


def usual_coefficient(state: Venturi) -> float:
    """One C that stands for the meter, at all of its rows."""
    if state.calibration is not None:
        return float(np.median(_sorted_table(state)[1]))
    if state.discharge_coefficient is not None:
        return middle_of(state.discharge_coefficient)
    return float(middle_of(state.flow_coefficient) * np.sqrt(1 - middle_of(state.beta) ** 4))


def _expands_as(state: Venturi) -> str | None:
    """The kind of meter whose expansibility it takes. None for a nozzle's."""
    if state.device:
        return state.device
    if LEAST_FOR_A_PLATE <= usual_coefficient(state) < MOST_FOR_A_PLATE:
        return "orifice"
    return None


def is_calibrated(state: Venturi) -> bool:
    """Whether its C was measured on this very meter, and so takes in whatever error the bores have."""
    signs = (
        Venturi.calibration,
        Venturi.coefficient_scatter,
        Venturi.calibrated_from,
        Venturi.calibrated_to,
        Venturi.certificate,
        Venturi.calibration_due,
    )
    return state.coefficient_from != "device" and is_flow_calibrated(state, *(spec.name for spec in signs))


def calibrated_range(state: Venturi) -> tuple[Numbers, Numbers] | None:
    """Of the throat's Reynolds number."""
    if state.calibration is not None:
        return state.calibration["reynolds"].min(), state.calibration["reynolds"].max()
    if state.coefficient_from == "device" or not state.keys() & {"calibrated_from", "calibrated_to"}:
        return None
    return given_or(state.calibrated_from, 0.0), given_or(state.calibrated_to, np.inf)


def rated_range(state: Venturi) -> tuple[Numbers, Numbers]:
    return given_or(state.rated_from, 0.0), given_or(state.rated_to, np.inf)


def standard_meter(state: Venturi) -> iso5167.Meter:
    assert state.device is not None
    return iso5167.Meter(
        iso5167.DEVICES[state.device], state.taps or iso_devices.USUAL_TAPS, state.flowing_pipe, state.flowing_beta
    )


_COEFFICIENTS: dict[str, Callable[[Venturi], Coefficient]] = {
    "flow_coefficient": lambda state: FixedFlowCoefficient(state.flow_coefficient),
    "discharge_coefficient": lambda state: FixedDischargeCoefficient(state.discharge_coefficient),
    "calibration": lambda state: CalibratedCoefficient(*_sorted_table(state)),
    "device": lambda state: StandardCoefficient(standard_meter(state)),
}
"""By the input that gives it."""


def coefficient(state: Venturi) -> Coefficient:
    return _COEFFICIENTS[state.coefficient_from](state)


def expands_like(state: Venturi) -> iso5167.StandardDevice:
    return iso5167.DEVICES[state.expands_as] if state.expands_as else iso5167.NOZZLE


def expansibility(state: Venturi) -> Callable[[Numbers, Numbers, Numbers], Numbers]:
    if state.expansion_factor is not None:
        return lambda drop, beta, gamma: state.expansion_factor
    return expands_like(state).expansibility
