"""The Altitude tab's plots and its schedule table."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from venturi_gui.charts.calculators import Reading
from venturi_gui.charts.chart import Axis, Chart, Curve, Points, Region
from venturi_gui.charts.document import Column, TextTable, table_of
from venturi_gui.charts.sweeps import fitted_axis
from venturi_gui.charts.ticks import multiples
from venturi_gui.model.calculators.carburetor import Carburetor, compensation
from venturi_gui.model.calculators.carburetor.compensation import HEIGHT, METHOD, METHODS, read_design
from venturi_gui.model.framework.display import NO_VALUE, Display
from venturi_gui.model.framework.entries import read_all, refuse
from venturi_gui.model.framework.fields import Field
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.physics.altitude_compensation import Design, Performance
from venturi_gui.model.physics.carburetor import CRITICAL_RATIO, MEAN_ALPHA, alpha
from venturi_gui.model.units import quantities as q
from venturi_gui.model.units.numbers import format_short

_AREA = Field("throat_area", "Area", q.AREA)
_THROAT = Field("throat_pressure", "p₂", q.ABSOLUTE_PRESSURE, us="inHg abs")


def design_of(reading: Reading) -> Design:
    return read_design(Carburetor(reading.outcome.state), reading.forms.get(compensation.PAGE, Form()).inputs)


def _altitudes(display: Display, rows: bool = False) -> tuple[Axis, np.ndarray, np.ndarray]:
    """The axis, and heights along it in its unit and in metres."""
    spec = Field("height", "Altitude", q.LENGTH, us="ft", si="m")
    top, step = (40_000, 2500) if display.system == "US" else (12_000, 1000)
    heights = np.array(multiples(step, 0, top)) if rows else np.linspace(0, top, 81)
    return Axis.of(spec, display, 0, top), heights, display.unit(spec).to_si(heights)


def _title(design: Design) -> str:
    return "Two elements" if len(design.elements) > 1 else _elements(design) or "No compensation"


def _elements(design: Design) -> str:
    return "; ".join(f"{method.label} for {follows}" for method, follows in design.elements)


def _pairing(design: Design) -> tuple[str, ...]:
    """What a title has no room for."""
    return (f"{_elements(design)}.",) if len(design.elements) > 1 else ()


def _spans(x: np.ndarray, missing: np.ndarray, label: str) -> list[Region]:
    """From the last point with a number to the next."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], missing, [0]]))).reshape(-1, 2)
    return [Region(x[max(start - 1, 0)], x[min(end, len(x) - 1)], label) for start, end in edges]


def _limits(x: np.ndarray, performance: Performance) -> tuple[tuple[Region, ...], tuple[str, ...]]:
    choked = np.isnan(performance.throat_pressure)
    powerless = np.isnan(performance.ratio) & ~choked
    note = "No authority: K₂ρx has crossed 1, or the circuit would choke, so no area gives the mixture."
    return (*_spans(x, powerless, "no authority"), *_spans(x, choked, "choked")), (note,) if powerless.any() else ()


def _mixture_chart(
    title: str, axis: Axis, x: np.ndarray, design: Design, runs: dict[str, Performance], note: str
) -> Chart:
    curves = [
        Curve(x, run.ratio, label, series)
        for series, (label, run) in enumerate(runs.items())
        if np.isfinite(run.ratio).any()
    ]
    wanted = design.point.fuel_air_ratio
    heights = [np.array([0.9 * wanted, 1.1 * wanted]), *(curve.y for curve in curves)]
    regions, notes = _limits(x, runs.get("compensated") or runs["uncompensated"])
    if "conventional" in runs:
        error = runs["conventional"].ratio / wanted - 1
        worst = f", and is up to {100 * np.nanmax(np.abs(error)):.1f} % off" if np.isfinite(error).any() else ""
        notes = (f"A conventional carburetor takes the circuit's inner pressure to be p₂{worst}.", *notes)
    y = fitted_axis(Carburetor.fuel_air_ratio, Display(), heights, from_zero=False)
    return Chart(
        f"{title}. {_title(design)}", axis, y, tuple(curves), regions=regions, notes=(*_pairing(design), note, *notes)
    )


def _runs(design: Design, run: Callable[[Design, bool], Performance]) -> dict[str, Performance]:
    return {
        **({"compensated": run(design, False)} if design.elements else {}),
        "uncompensated": run(Design(design.point, held=design.held), False),
        **({"conventional": run(design, True)} if design.has_conventional_form else {}),
    }


class _Left(NamedTuple):
    """What one method leaves of the mixture's error, in words."""

    method: str
    ideal: str
    conventional: str


def _height(reading: Reading) -> tuple[float, str]:
    """In metres, and as it is shown."""
    texts = {HEIGHT.name: compensation.USUAL_HEIGHTS[reading.display.system]}
    texts |= reading.forms.get(compensation.PAGE, Form()).inputs
    height = read_all([HEIGHT], texts)[HEIGHT.name]
    return height, reading.display.brief(HEIGHT, height)


def _mixture_at(design: Design, height: float, conventional: bool = False) -> str:
    there = design.climb(height, conventional)
    if np.isnan(there.throat_pressure):
        return "choked"
    if np.isnan(there.ratio):
        return "no authority"
    error = 100 * float(there.ratio / design.point.fuel_air_ratio - 1)
    return "none" if abs(error) < 0.05 else f"{abs(error):.1f} % {'richer' if error > 0 else 'leaner'}"


def _uncompensated(design: Design, height: float) -> str:
    """With the jet resized for the note's α, as every method's is, so that there is no error at the design point."""
    return _mixture_at(replace(design, elements=()), height)


def plain_answer(reading: Reading) -> str:
    design, (height, words) = design_of(reading), _height(reading)
    error = _uncompensated(design, height)
    if error == "choked":
        return f"At {words} the throat chokes before it passes the design point's {design.held} flow."
    return f"At {words}, with no compensation, the mixture is {'unchanged' if error == 'none' else error}."


def methods_table(reading: Reading) -> TextTable:
    design, (height, words) = design_of(reading), _height(reading)
    rows = [_Left("No compensation", _uncompensated(design, height), NO_VALUE)]
    for method in METHODS.values():
        alone = replace(design, elements=((method, "density"),))
        conventional = _mixture_at(alone, height, conventional=True) if alone.has_conventional_form else NO_VALUE
        rows.append(_Left(method.label, _mixture_at(alone, height), conventional))
    columns: list[Column[_Left]] = [
        Column("Method", lambda row: row.method),
        Column("Ideal", lambda row: row.ideal, is_numeric=True),
        Column("Conventional", lambda row: row.conventional, is_numeric=True),
    ]
    note = (
        f"At the design point's {design.held} flow. An ideal method holds the mixture for as long as it has "
        "authority. A conventional carburetor takes an air-side circuit's inner pressure to be p₂."
    )
    return table_of(columns, rows, f"The error that each method leaves at {words}", note)


def mixture_against_altitude(reading: Reading) -> Chart:
    design, (axis, heights, metres) = design_of(reading), _altitudes(reading.display)
    runs = _runs(design, lambda each, conventional: each.climb(metres, conventional))
    note = f"At the design point's {design.held} flow."
    chart = _mixture_chart("Mixture in a climb", axis, heights, design, runs, note)
    height, words = _height(reading)
    place = q.LENGTH.unit(axis.unit).from_si(height)
    return replace(chart, regions=(*chart.regions, Region(place, place, words)))


def mixture_against_air_flow(reading: Reading) -> Chart:
    design, display = design_of(reading), reading.display
    point = design.point
    conditions = point.total_pressure, point.total_temperature
    flows = np.linspace(0.01, 0.9999, 100) * Design(point).choking_flow(*conditions)
    x = display.convert(Carburetor.air_flow, flows)
    runs = _runs(design, lambda each, conventional: each.at(*conditions, flows, conventional))
    note = "At the design point's pressure and temperature, up to where the fixed Venturi chokes."
    return _mixture_chart(
        "Mixture against air flow", fitted_axis(Carburetor.air_flow, display, [x]), x, design, runs, note
    )


def _scheduled(reading: Reading, metres: np.ndarray) -> tuple[Design, Performance]:
    design = design_of(reading)
    if not design.elements:
        raise refuse(METHOD, "choose one: with no compensation, no area moves.")
    return design, design.climb(metres)


def schedule(reading: Reading) -> Chart:
    display = reading.display
    design, climb = _scheduled(reading, _altitudes(display)[2])
    x = display.convert(Carburetor.fictitious_density, climb.density)
    if len(design.elements) == 1:
        curves = [Curve(x, display.convert(_AREA, climb.areas[0]))]
        y = fitted_axis(_AREA, display, [curves[0].y])
    else:  # a Venturi and a jet differ a thousandfold
        curves = [
            Curve(x, display.convert(_AREA, area), f"for {follows}", series)
            for series, ((_, follows), area) in enumerate(zip(design.elements, climb.areas, strict=True))
        ]
        y = fitted_axis(_AREA, display, [curve.y * margin for curve in curves for margin in (0.7, 1.4)], log=True)
    unchoked = np.isfinite(x)
    powerless = np.isnan(climb.ratio)[unchoked]
    regions = tuple(_spans(x[unchoked][::-1], powerless[::-1], "no authority"))
    axis = fitted_axis(Field("fictitious_density", "Density ρx", q.DENSITY), display, [x])
    return Chart(
        f"Schedule. {_title(design)}", axis, y, tuple(curves), regions=regions, notes=(_jet_note(design, display),)
    )


def _jet_note(design: Design, display: Display) -> str:
    jet = display.show(Carburetor.jet_diameter, np.sqrt(4 * design.jet_area / np.pi))
    circuits = [method.element for method, _ in design.elements if method.circuit]
    constants = [f"{side}-side K₂ρx = {(design.gains or {})[side]:g}" for side in circuits]
    if circuits:
        constants.append(f"K₃ = {display.brief(compensation.FIXED_AREA, design.fixed_area, 4)}")
    point = ", ".join([f"At the design point the jet is {jet} across", *constants])
    return " ".join([*_pairing(design), f"In a climb at the design point's {design.held} flow. {point}."])


def schedule_table(reading: Reading) -> TextTable:
    display = reading.display
    axis, heights, metres = _altitudes(display, rows=True)
    design, climb = _scheduled(reading, metres)
    columns = [
        (_THROAT, "p₂", climb.throat_pressure),
        (Carburetor.total_temperature, "T₀", climb.total_temperature),
        (Carburetor.fictitious_density, "ρx", climb.density),
    ]
    columns += [
        (_AREA, f"Area for {follows}", area) for (_, follows), area in zip(design.elements, climb.areas, strict=True)
    ]
    remarks = np.where(np.isnan(climb.throat_pressure), "choked", np.where(np.isnan(climb.ratio), "no authority", ""))
    rows = [
        (format_short(height), *(display.number(spec, values[at]) for spec, _, values in columns), str(remarks[at]))
        for at, height in enumerate(heights)
    ]
    headings = (f"Altitude\n{axis.unit}", *(f"{label}\n{display.unit(spec).symbol}" for spec, label, _ in columns), "")
    return TextTable(
        headings, rows, frozenset(range(len(columns) + 1)), f"Schedule. {_title(design)}", _jet_note(design, display)
    )


def capacity(reading: Reading) -> Chart:
    display, (axis, heights, metres) = reading.display, _altitudes(reading.display)
    flows = [
        display.convert(Carburetor.air_flow, each)
        for each in compensation.capacities(Carburetor(reading.outcome.state), metres)
    ]
    curves = tuple(
        Curve(heights, y, label, series)
        for series, (y, label) in enumerate(zip(flows, ("fixed", "variable"), strict=True))
    )
    note = "The air flow at which the throat chokes. Both Venturis have this throat area at sea level."
    return Chart(
        "Air-flow capacity of a fixed and a variable Venturi",
        axis,
        fitted_axis(Carburetor.air_flow, display, flows),
        curves,
        notes=(note,),
    )


def expansion(reading: Reading) -> Chart:
    state, ratios = Carburetor(reading.outcome.state), np.linspace(1, CRITICAL_RATIO, 120)
    point = Points(
        np.array([min(state.pressure_ratio, CRITICAL_RATIO)]),
        np.array([state.expansion_factor]),
        "this reading",
        "operating",
    )
    return Chart(
        "Expansion factor against pressure ratio",
        Axis("Pressure ratio P₀/p₂", "", 1, 2),
        Axis("Expansion factor α", "", 0.96, 1.005),
        (
            Curve(ratios, np.asarray(alpha(ratios - 1)), "exact"),
            Curve(ratios, np.full(len(ratios), MEAN_ALPHA), "NACA's constant, 0.985", 1),
        ),
        points=(point,),
        regions=(Region(CRITICAL_RATIO, 2, "choked"),),
    )


PLOTS = {
    "Climb": mixture_against_altitude,
    "Air flow": mixture_against_air_flow,
    "Schedule": schedule,
    "Capacity": capacity,
    "Expansion": expansion,
}
TABLES = {"Methods": methods_table, "Table": schedule_table}
