"""The logged readings of each machine, as its opening and that opening's errors."""

import math
import zlib
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import accumulate
from typing import Any

import msgspec
import numpy as np

from venturi_gui.model.calculators.venturi.meter import PROPERTIES
from venturi_gui.model.devices import Rows, name_key
from venturi_gui.model.errors import InputError
from venturi_gui.model.evaluated import Evaluated, Remembering
from venturi_gui.model.log import Log
from venturi_gui.model.outcome import Outcome, evaluate
from venturi_gui.model.session import Form
from venturi_gui.model.survey.fields import UNNAMED_AREA
from venturi_gui.model.survey.openings import Opening, Source, flux
from venturi_gui.model.times import first_day
from venturi_gui.model.uncertainty.gum import propagate
from venturi_gui.model.uncertainty.measurements import calculator_measurement

_OF_THE_METER = {spec.name for spec in PROPERTIES} | {"expansion_factor"}
_UNNAMED = name_key(UNNAMED_AREA)
_SAMPLED_ROWS = 16
_ROWS_AT_ONCE = 2048


@dataclass(frozen=True)
class _Group:
    """The rows of one batch that name one machine in one area."""

    machine: str
    area: str
    count: int
    means: np.ndarray
    """Of the opening, the mass flow and the pressure."""
    variance: float
    flagged: int
    at_sea_level: bool
    day: date | None
    """Of the first dated reading."""
    errors: dict[Source, float] | None
    """Relative."""


class Readings(Remembering):
    """A log's air readings under vacuum, by machine and area."""

    def __init__(self, log: Log, budget: Form) -> None:
        self._groups: dict[str, list[_Group]] = {}
        self._names: dict[tuple[str, str], tuple[str, str]] = {}
        self._openings: dict[tuple[str, str], tuple[Opening, bool]] = {}
        self.unused = len(log)
        """Rows with no machine name, no result, no vacuum or another fluid."""
        for batch in log.batches:
            for group in batch.remembered("survey", budget, partial(_groups_of, batch, budget)):
                self._groups.setdefault(name_key(group.machine), []).append(group)
                self._names.setdefault((name_key(group.area), name_key(group.machine)), (group.area, group.machine))
                self.unused -= group.count

    def names(self) -> list[tuple[str, str]]:
        """Each area and machine, as first spelled."""
        return list(self._names.values())

    def unlisted(self, machines: Rows) -> list[tuple[str, str]]:
        """The `names` that no row of a survey's machines has. One with no area counts if some row takes it in."""
        listed = {(name_key(cells.get("area", "")), name_key(cells.get("machine", ""))) for cells in machines}
        listed |= {("", machine) for area, machine in listed if area == _UNNAMED or (area, machine) not in self._names}
        return self.remembered("unlisted", listed, lambda: [n for key, n in self._names.items() if key not in listed])

    def opening(self, area: str, machine: str) -> tuple[Opening, bool] | None:
        """Its opening, and whether other areas' readings had to stand in."""
        key = area, machine = name_key(area), name_key(machine)
        if key not in self._openings and (named := self._groups.get(machine)):
            own = [group for group in named if area in (name_key(group.area), name_key(group.area) or _UNNAMED)]
            borrowed = not own and any(group.area for group in named)
            # Rows that rest on the same readings share their scatter.
            self._openings[key] = _mean(own or named, (area if 0 < len(own) < len(named) else "", machine)), borrowed
        return self._openings.get(key)


def _mean(groups: list[_Group], identity: Hashable) -> Opening:
    count = sum(group.count for group in groups)
    mean, flow, pressure = (np.sum([group.count * group.means for group in groups], axis=0) / count).tolist()
    squares = sum(group.count * (group.variance + (group.means[0] - mean) ** 2) for group in groups)
    errors: dict[Source, float] = {}
    for group in groups:
        # Not divided by √n: the same meter and manometers make the same error every time.
        share = float(group.count * group.means[0] / count)
        for source, relative in (group.errors or {}).items():
            errors[source] = errors.get(source, 0.0) + relative * share
    deviation = math.sqrt(squares / (count - 1)) if count > 1 else math.nan
    if count > 1:
        errors[Source("scatter", -1, repr(identity), count - 1)] = deviation / math.sqrt(count)
    flagged, unsure = sum(group.flagged for group in groups), any(group.errors is None for group in groups)
    at_sea_level, spread = sum(g.count for g in groups if g.at_sea_level), deviation / mean if mean else math.nan
    day = min((group.day for group in groups if group.day), default=None)
    return Opening(mean, errors, count, spread, flow, pressure, flagged, unsure, at_sea_level, day)


def _groups_of(batch: Evaluated, budget: Form) -> list[_Group]:
    outcome = batch.outcome
    if outcome is None or outcome.state["fluid_model"] != "air" or not np.any(outcome.valid):
        return []
    pressure, barometer, flow = (outcome.array(name) for name in ("inlet_pressure", "barometer", "mass_flow"))
    with np.errstate(all="ignore"):
        openings = flow / flux(pressure, barometer, outcome.array("room_temperature"))
    named = _rows_by_name(batch, np.flatnonzero(np.isfinite(openings) & (pressure < barometer)))
    if not named:
        return []
    samples = [rows[flow[rows] > 0] for rows in named.values()]
    if not batch.gathered:  # an import is judged by an even sample of its rows
        samples = [rows[np.linspace(0, len(rows) - 1, min(len(rows), _SAMPLED_ROWS)).astype(int)] for rows in samples]
    errors, doubtful = _Errors(outcome, np.concatenate(samples), budget), batch.doubtful
    times = batch.times()
    return [
        _Group(
            machine,
            area,
            len(rows),
            np.array([each[rows].mean() for each in (openings, flow, pressure)]),
            float(openings[rows].var()),
            int(doubtful[rows].sum()),
            outcome.assumes_sea_level,
            first_day(times[rows]),
            errors.of_mean(slice(end - len(sample), end), openings[sample], each_counts=batch.gathered),
        )
        for ((machine, area), rows), sample, end in zip(
            named.items(), samples, accumulate(map(len, samples)), strict=True
        )
    ]


def _rows_by_name(batch: Evaluated, rows: np.ndarray) -> dict[tuple[str, str], np.ndarray]:
    """By machine and area, without the rows that name no machine."""
    entry, found = batch.entry, dict[tuple[str, str], Any]()
    if entry.series and entry.series.texts.keys() & {"machine", "area"}:
        for row, *names in zip(rows.tolist(), batch.texts("machine")[rows], batch.texts("area")[rows], strict=True):
            found.setdefault((names[0], names[1]), []).append(row)
    elif len(rows):
        found[entry.machine, entry.area] = rows
    return {names: np.asarray(own) for names, own in found.items() if names[0].strip()}


class _Errors:
    """The relative error of some rows' mass flow from each source."""

    def __init__(self, outcome: Outcome, rows: np.ndarray, budget: Form) -> None:
        device = outcome.case.devices.get("meter")
        # A meter that has been calibrated again no longer makes the same error.
        edition = zlib.crc32(msgspec.json.encode((device.values, device.tables), order="sorted")) if device else 0
        meter = f"{device.name} {device.serial} #{edition:08x}" if device else "typed"
        self._relative = defaultdict[Source, np.ndarray](lambda: np.zeros(len(rows)))
        self._linear, self._finite = np.zeros((2, len(rows)), bool)
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            some = slice(start, start + _ROWS_AT_ONCE)
            try:
                measurement = calculator_measurement(evaluate(outcome.case.rows(rows[some])), budget, "mass_flow")
            except InputError:  # a fault in the budget costs only the ±
                break
            linear = propagate(measurement)
            self._linear[some], self._finite[some] = linear.linear, np.isfinite(linear.standard)
            for row, each in enumerate(linear.contributions):
                name, dof = each.component.input, each.component.dof
                source = Source(name, row, meter if name in _OF_THE_METER else "", dof)
                self._relative[source][some] = each.amount / linear.value

    def of_mean(self, some: slice, weights: np.ndarray, each_counts: bool) -> dict[Source, float] | None:
        """None with no linear uncertainty: for any one row if `each_counts`, or else for all of them."""
        if not len(weights):
            return {}
        if not (self._finite[some].all() and (np.all if each_counts else np.any)(self._linear[some])):
            return None
        errors = {source: float(each[some] @ weights / weights.sum()) for source, each in self._relative.items()}
        return {source: error for source, error in errors.items() if error}
