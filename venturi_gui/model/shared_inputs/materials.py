"""What a meter is made of, for the growth of its bores with temperature."""

from typing import NamedTuple

import numpy as np

from venturi_gui.model.framework.assumptions import Span, reaching
from venturi_gui.model.framework.fields import Choice
from venturi_gui.model.physics.arrays import Numbers
from venturi_gui.model.physics.constants import ICE_POINT

WORKSHOP_TEMPERATURE = ICE_POINT + 20
_KNOWN_TO = 0.15
"""Of a material's. Alloys differ, and each expands a little faster when hot."""


class Material(NamedTuple):
    label: str
    expansion: float
    """Linear, per kelvin: the usual handbook figure for 20 to 200 °C."""


MATERIALS = {
    "carbon steel": Material("Carbon steel", 12e-6),
    "stainless steel": Material("Stainless steel", 17e-6),
    "brass": Material("Brass", 19e-6),
    "bronze": Material("Bronze", 18e-6),
    "copper": Material("Copper", 17e-6),
    "aluminium": Material("Aluminium", 23e-6),
    "cast iron": Material("Cast iron", 11e-6),
    "monel": Material("Monel", 14e-6),
}
USUAL_THROAT, USUAL_PIPE = MATERIALS["stainless steel"], MATERIALS["carbon steel"]
_LEAST_EXPANSION, _MOST_EXPANSION = 9e-6, 24e-6
"""Of any of them, hot or cold."""
_NEAR_THE_WORKSHOP = 15.0
"""Kelvin. Within it, a usual material moves the flow by under 0.05 %."""


def expansion_of(material: str | None, usual: Material, warming: Numbers) -> Numbers:
    """With no material, the usual one's. That fades out towards room temperature, where a bore is as measured."""
    if material:
        return MATERIALS[material].expansion
    distance = np.abs(warming)
    if not np.count_nonzero(distance > _NEAR_THE_WORKSHOP):
        return 0.0
    return usual.expansion * np.clip(distance / _NEAR_THE_WORKSHOP - 1, 0.0, 1.0)


def other_expansions(material: str | None, used: Numbers) -> tuple[Numbers, Numbers]:
    """The least and the most that it may really be, each less the one that is `used`."""
    if material:
        return -_KNOWN_TO * used, _KNOWN_TO * used
    return _LEAST_EXPANSION - used, _MOST_EXPANSION - used


def span_of_growth(temperature: Numbers, material: str | None = None, used: Numbers = 0.0) -> Span:
    """Of the area of a hole that was measured in the workshop."""
    return reaching(*(2 * each * (temperature - WORKSHOP_TEMPERATURE) for each in other_expansions(material, used)))


def _material(name: str, label: str) -> Choice:
    return Choice(
        name,
        label,
        options={key: material.label for key, material in MATERIALS.items()},
        spellings={"steel": "carbon steel", "aluminum": "aluminium"}
        | dict.fromkeys(("stainless", "SS", "304", "316"), "stainless steel"),
        optional=True,
        placeholder="Not known",
        narrows="usual_materials",
        help="The bore grows with temperature. Stainless steel means the 300 series.",
    )


THROAT_MATERIAL = _material("throat_material", "Throat's material")
PIPE_MATERIAL = _material("pipe_material", "Pipe's material")
