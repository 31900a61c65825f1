"""Logged readings as the size of a fixed opening from the room, which holds at any vacuum."""

import math
import zlib
from collections.abc import Hashable
from dataclasses import dataclass

import msgspec
import numpy as np

from venturi_gui.model import air
from venturi_gui.model.calculators.venturi.meter import PROPERTIES
from venturi_gui.model.devices import name_key
from venturi_gui.model.log import Evaluated, Log
from venturi_gui.model.outcome import evaluate
from venturi_gui.model.session import Form
from venturi_gui.model.uncertainty.gum import propagate
from venturi_gui.model.uncertainty.measurements import calculator_measurement
from venturi_gui.model.units import Numbers

_GAMMA = air.HEAT_CAPACITY_RATIO
_CRITICAL = (2 / (_GAMMA + 1)) ** (_GAMMA / (_GAMMA - 1))
_OF_THE_METER = {spec.name for spec in PROPERTIES} | {"expansion_factor"}
_SAMPLED_ROWS = 16


def flux(pressure: Numbers, barometer: Numbers, temperature: Numbers) -> Numbers:
    """Mass flow through each square metre of a loss-free opening from the room."""
    ratio = pressure / barometer
    ratio = min(max(ratio, _CRITICAL), 1.0) if isinstance(ratio, float) else np.clip(ratio, _CRITICAL, 1.0)
    work = 2 * _GAMMA / (_GAMMA - 1) * ratio ** (2 / _GAMMA) * (1 - ratio ** (1 - 1 / _GAMMA))
    return barometer * (work / (air.GAS_CONSTANT * temperature)) ** 0.5


@dataclass(frozen=True)
class Source:
    """An error that is the same wherever it appears: one row of the budget, for one meter or for all."""

    input: str
    row: int
    meter: str = ""
    dof: float = math.inf


@dataclass(frozen=True)
class Opening:
    """A machine type's mean over its readings."""

    area: float
    errors: dict[Source, float]
    """The signed standard uncertainty of `area` from each source."""
    count: int = 0
    spread: float = math.nan
    """The standard deviation between readings, over their mean."""
    mass_flow: float = math.nan
    pressure: float = math.nan
    """The mean as measured, as is `mass_flow`."""
    flagged: int = 0
    """Readings with a serious notice."""
    unsure: bool = False
    """Some reading has no linear uncertainty."""


@dataclass(frozen=True)
class _Group:
    """The rows of one log entry that name one machine in one area."""

    machine: str
    area: str
    count: int
    means: np.ndarray
    """Of the opening, the mass flow and the pressure."""
    variance: float
    flagged: int
    errors: dict[Source, float] | None
    """Relative."""


class Readings:
    """A log's air readings under vacuum, by machine and area."""

    def __init__(self, log: Log, budget: Form) -> None:
        encoded = msgspec.json.encode(budget)
        self._groups = [group for part in log.parts for group in _groups_of(part, encoded)]
        self.unused = len(log) - sum(group.count for group in self._groups)
        """Rows with no machine name, no result, no vacuum or another fluid."""

    def names(self) -> list[tuple[str, str]]:
        """Each area and machine, as first spelled."""
        return list(
            {(name_key(g.area), name_key(g.machine)): (g.area, g.machine) for g in reversed(self._groups)}.values()
        )[::-1]

    def opening(self, area: str, machine: str) -> tuple[Opening, bool] | None:
        """Its opening, and whether other areas' readings had to stand in."""
        named = [group for group in self._groups if name_key(group.machine) == name_key(machine)]
        own = [group for group in named if name_key(group.area) == name_key(area)]
        if not named:
            return None
        borrowed = not own and any(group.area for group in named)
        return _mean(own or named, (name_key(area) * bool(own), name_key(machine))), borrowed


def _mean(groups: list[_Group], identity: Hashable) -> Opening:
    count = sum(group.count for group in groups)
    mean, flow, pressure = (np.sum([group.count * group.means for group in groups], axis=0) / count).tolist()
    squares = sum(group.count * (group.variance + (group.means[0] - mean) ** 2) for group in groups)
    errors: dict[Source, float] = {}
    for group in groups:
        # Not divided by √n: the same meter and manometers make the same error every time.
        for source, relative in (group.errors or {}).items():
            errors[source] = errors.get(source, 0.0) + relative * group.count * group.means[0] / count
    deviation = math.sqrt(squares / (count - 1)) if count > 1 else math.nan
    if count > 1:
        errors[Source("scatter", -1, repr(identity), count - 1)] = deviation / math.sqrt(count)
    flagged, unsure = sum(group.flagged for group in groups), any(group.errors is None for group in groups)
    return Opening(mean, errors, count, deviation / mean if mean else math.nan, flow, pressure, flagged, unsure)


def _groups_of(part: Evaluated, budget: bytes) -> list[_Group]:
    if part.derived.get("survey", (None,))[0] != budget:
        part.derived["survey"] = budget, _work_out(part, msgspec.json.decode(budget, type=Form))
    return part.derived["survey"][1]


def _work_out(part: Evaluated, budget: Form) -> list[_Group]:
    outcome, entry = part.outcome, part.entry
    if outcome is None or outcome.state["fluid_model"] != "air" or not np.any(outcome.valid):
        return []
    pressure, barometer, flow = (outcome.array(name) for name in ("inlet_pressure", "barometer", "mass_flow"))
    with np.errstate(all="ignore"):
        openings = flow / flux(pressure, barometer, outcome.array("room_temperature"))
    usable, doubtful = np.isfinite(openings) & (pressure < barometer), outcome.doubtful()
    texts = entry.series.texts if entry.series else {}
    rows_by_name: dict[tuple[str, str], list[int] | np.ndarray] = {(entry.machine, entry.area): np.flatnonzero(usable)}
    if texts.keys() & {"machine", "area"}:
        lists: dict[tuple[str, str], list[int]] = {}
        for row in np.flatnonzero(usable).tolist():
            lists.setdefault((entry.text("machine", row), entry.text("area", row)), []).append(row)
        rows_by_name = {**lists}
    return [
        _Group(
            machine,
            area,
            len(rows),
            np.array([each[rows].mean() for each in (openings, flow, pressure)]),
            float(openings[rows].var()),
            int(np.atleast_1d(doubtful)[rows].sum()),
            _relative_errors(part, np.asarray(rows), budget),
        )
        for (machine, area), rows in rows_by_name.items()
        if machine.strip() and len(rows)
    ]


def _relative_errors(part: Evaluated, rows: np.ndarray, budget: Form) -> dict[Source, float] | None:
    """Of the mass flow, weighted by flow. An import is judged by an even sample of its rows with any flow."""
    assert part.outcome is not None
    flowing = rows[part.array("mass_flow")[rows] > 0]
    if not len(flowing):
        return {}
    sample = flowing[np.unique(np.linspace(0, len(flowing) - 1, _SAMPLED_ROWS).astype(int))]
    linear = propagate(calculator_measurement(evaluate(part.outcome.case.rows(sample)), budget, "mass_flow"))
    if not np.any(linear.linear) or not np.all(np.isfinite(linear.standard)):
        return None
    device = part.entry.form.devices.get("meter")
    # A meter that has been calibrated again no longer makes the same error.
    edition = zlib.crc32(msgspec.json.encode((device.values, device.tables), order="sorted")) if device else 0
    meter = f"{device.name} {device.serial} #{edition:08x}" if device else "typed"
    return {
        Source(c.input, row, meter * (c.input in _OF_THE_METER), c.dof): float(
            np.mean(each.amount) / np.mean(linear.value)
        )
        for row, each in enumerate(linear.contributions)
        if (c := each.component) and np.any(each.amount)
    }
