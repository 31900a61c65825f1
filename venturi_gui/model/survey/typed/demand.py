"""The air that machines would draw at the target vacuum, and its uncertainty."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from venturi_gui.model.calculators.venturi import CALCULATOR
from venturi_gui.model.errors import InputError, listed_with_and
from venturi_gui.model.framework.devices import name_key
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.physics.lazy import lazy_property
from venturi_gui.model.survey.typed.plant import Machine, Plant, machine_label
from venturi_gui.model.survey.typed.site import UNKNOWN_SITE, SiteAir, greatest_fall
from venturi_gui.model.uncertainty.shared_errors import (
    Errors,
    Sides,
    Source,
    expanded_uncertainty,
    uneven_interval,
    weighted_sum,
)

KIND_UNKNOWN = "kind of machine"
K_95 = 1.96
"""The ± is to reach the farthest kind that a machine could be, and no further."""


class Flow(NamedTuple):
    value: float
    uncertainty: float
    """NaN if any part was typed or has no linear ±, since a part of U would pass for the whole."""


class _AtASite(NamedTuple):
    flow: float
    target: float


def _drawn(plant: Plant, loads: Iterable[Machine]) -> _AtASite:
    return _AtASite(plant.mass_flow_of(loads, plant.settings.target), plant.settings.target)


class _ErrorParts(NamedTuple):
    """What the errors of some machines' mass flow and actual flow are both made from."""

    flow: float
    measured: Errors
    of_kinds: Errors
    a_little_lower: _AtASite
    a_little_higher: _AtASite
    """These two have barometers that are a pascal apart."""
    at_the_highest_site: _AtASite | None
    """None if the site is known."""


@dataclass(frozen=True)
class Demand:
    plant: Plant
    budget: Form

    @lazy_property
    def barometer_errors(self) -> Errors:
        """In pascals. Raises InputError for a fault in the budget."""
        settings = self.plant.settings
        return SiteAir(settings.barometer, settings.barometer_source, settings.elevation).barometer_errors(self.budget)

    def expanded(self, errors: Errors) -> float:
        return expanded_uncertainty(errors, self.budget, CALCULATOR)

    def flow_of(self, loads: Iterable[Machine]) -> float:
        return self.plant.mass_flow_of(loads, self.plant.settings.target)

    def as_other_kinds(self, load: Machine) -> list[float]:
        """How much more it would draw at the target, as each kind that it could be."""
        flow = self.flow_of([load])
        return [self.flow_of([other]) - flow for other in load.as_other_kinds]

    def measurement_errors(self, loads: Iterable[Machine]) -> Errors:
        """Of their mass flow, from the errors of their sizes. That of an unknown site is left out."""
        errors = weighted_sum((self.flow_of([load]) / load.size, load.measured.errors) for load in loads if load.size)
        errors.pop(UNKNOWN_SITE, None)
        return errors

    def errors(self, loads: Sequence[Machine], at_header: bool = False) -> Errors:
        """`at_header` is for the errors of an actual flow, whose density rests on the barometer."""
        key = tuple(loads)
        if key not in self._parts:
            self._parts[key] = self._parts_of_the_error(key)
        parts = self._parts[key]

        def flow(at: _AtASite) -> float:
            return at.flow * self.plant.settings.target / at.target if at_header else at.flow

        per_pascal = flow(parts.a_little_higher) - flow(parts.a_little_lower)
        errors = weighted_sum([(1.0, parts.measured), (per_pascal, self.barometer_errors), (1.0, parts.of_kinds)])
        if parts.at_the_highest_site:  # that is too far for a tangent
            errors[UNKNOWN_SITE] = (parts.flow - flow(parts.at_the_highest_site)) / math.sqrt(3)
        return errors

    @lazy_property
    def _parts(self) -> dict[tuple[Machine, ...], _ErrorParts]:
        return {}

    def _parts_of_the_error(self, loads: tuple[Machine, ...]) -> _ErrorParts:
        settings = self.plant.settings
        of_kinds = weighted_sum(
            (max(map(abs, self.as_other_kinds(load))) / K_95, {Source(KIND_UNKNOWN, case=name_key(load.name)): 1.0})
            for load in loads
            if load.could_be
        )
        lower, higher = (_drawn(plant, loads) for plant in self._with_other_barometers)
        highest = None
        if settings.barometer_source == "unknown":
            high_up = _at_the_highest_site(Plant(settings, loads))
            highest = _drawn(high_up, high_up.loads)
        return _ErrorParts(self.flow_of(loads), self.measurement_errors(loads), of_kinds, lower, higher, highest)

    @lazy_property
    def _with_other_barometers(self) -> tuple[Plant, Plant]:
        air = Plant(self.plant.settings, ())
        return _with_barometer_off_by(air, -0.5), _with_barometer_off_by(air, 0.5)

    def mass_flow(self, loads: Iterable[Machine], at_header: bool = False) -> Flow:
        drawing = tuple(load for load in loads if load.drawing)
        if (drawing, at_header) not in self._flows:
            self._flows[drawing, at_header] = self._with_its_uncertainty(drawing, at_header)
        return self._flows[drawing, at_header]

    @lazy_property
    def _flows(self) -> dict[tuple[tuple[Machine, ...], bool], Flow]:
        return {}

    def _with_its_uncertainty(self, drawing: Sequence[Machine], at_header: bool) -> Flow:
        flow = self.flow_of(drawing)
        if any(load.measured.unsure or not load.measured.count for load in drawing):
            return Flow(flow, math.nan)
        try:
            return Flow(flow, self.expanded(self.errors(drawing, at_header)))
        except InputError:
            return Flow(flow, math.nan)

    def volume_flow(self, loads: Iterable[Machine], at_header: bool = False) -> Flow:
        """Standard flow, or actual flow at the header."""
        flow, plant = self.mass_flow(loads, at_header), self.plant
        volume = plant.actual_flow(1.0, plant.settings.target) if at_header else plant.standard_flow(1.0)
        return Flow(flow.value * volume, flow.uncertainty * volume)

    def volume_interval(self, loads: Iterable[Machine], at_header: bool = False) -> tuple[float, float] | None:
        """The ends of `volume_flow`'s range, where its ± would mislead. An unknown site can only be higher."""
        drawing = tuple(load for load in loads if load.drawing)
        flow = self.volume_flow(drawing, at_header)
        is_site_known = self.plant.settings.barometer_source != "unknown"
        if not flow.uncertainty > 0 or (is_site_known and flow.uncertainty < flow.value):
            return None
        errors = weighted_sum([(flow.value / self.flow_of(drawing), self.errors(drawing, at_header))])
        fall = errors.get(UNKNOWN_SITE, 0.0)
        sides = Sides({UNKNOWN_SITE: max(fall, 0.0)}, {UNKNOWN_SITE: max(-fall, 0.0)})
        return uneven_interval(flow.value, errors, sides, self.budget, CALCULATOR)

    @lazy_property
    def whole(self) -> Flow:
        """The mass flow of all that draws air."""
        return self.mass_flow(self.plant.loads)

    @lazy_property
    def why_no_uncertainty(self) -> str:
        """Empty if the demand has a ±."""
        drawing = [load for load in self.plant.loads if load.drawing]
        if typed := [machine_label(load) for load in drawing if not load.measured.count]:
            return f"The demand has no ±, since flows were not measured for {listed_with_and(typed, 3)}."
        if not math.isnan(self.whole.uncertainty):
            return ""
        unsure = [load for load in drawing if load.measured.unsure]
        if near := [machine_label(load) for load in unsure if any(source.row >= 0 for source in load.measured.errors)]:
            return (
                f"The demand has no ±, since the readings of {listed_with_and(near, 3)} are too near a limit, such "
                "as no vacuum or no differential. Give those readings the station barometer if they lack it, or "
                "measure again at a deeper vacuum or with a smaller meter."
            )
        return "The demand has no ±, since the Venturi's uncertainty budget has a fault."


def fall_of_an_unknown_site(plant: Plant) -> float:
    """The most by which its barometer may be below sea level's."""
    settings = plant.settings
    return greatest_fall(settings.barometer if settings.target_reference == "abs" else settings.target)


def _at_the_highest_site(plant: Plant) -> Plant:
    """A plant whose site is unknown, at the highest site that its target allows."""

    def change_of_size(load: Machine) -> float:
        if not load.size:
            return 1.0
        return 1 - math.sqrt(3) * load.measured.errors.get(UNKNOWN_SITE, 0.0) / load.size

    return _with_barometer_off_by(plant.scaled(change_of_size), -fall_of_an_unknown_site(plant))


def _with_barometer_off_by(plant: Plant, pascals: float) -> Plant:
    """A target that was typed as a vacuum stays that vacuum."""
    settings = plant.settings
    target = settings.target if settings.target_reference == "abs" else settings.target + pascals
    return replace(plant, settings=settings.changed(barometer=settings.barometer + pascals, target=target))
