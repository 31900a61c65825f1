"""A timed log's flow over a span: its least, mean and greatest, and its totals. Gaps are never integrated across."""

from dataclasses import dataclass

import numpy as np

from venturi_gui.model.calculator import Total
from venturi_gui.model.evaluated import Evaluated
from venturi_gui.model.fields import DeviceChoice
from venturi_gui.model.log import Log
from venturi_gui.model.times import FIRST_DATED


def timed_groups(log: Log) -> dict[str, np.ndarray]:
    """Rows in time order, by a label. Different machines', files' or fluids' readings are not one series."""
    times, machines, areas = log.times(), log.texts("machine"), log.texts("area")
    sources = log.each_row(lambda batch: batch.entry.source, object)
    codes: dict[tuple[str, str, str, str, bool], int] = {}
    undated = times < FIRST_DATED
    # A named machine's dated readings are one series, whichever files they came from.
    sources[machines.astype(bool) & ~undated] = ""
    keys = zip(machines, areas, sources, _fluids(log), undated.tolist(), strict=True)
    which = np.array([codes.setdefault(key, len(codes)) for key in keys], dtype=int)
    rows = np.flatnonzero(~np.isnat(times))
    rows = rows[np.lexsort((times[rows], which[rows]))]
    labels = [(", ".join(filter(None, key[:4])) or "Unnamed readings") + " (undated)" * key[4] for key in codes]
    groups = np.split(rows, np.flatnonzero(np.diff(which[rows])) + 1)
    return {labels[which[group[0]]]: group for group in groups if len(group) > 1 and times[group[0]] < times[group[-1]]}


def _fluids(log: Log) -> np.ndarray:
    """Each row's fluid or gas by name, or no names if all rows have the same."""
    specs = [s for s in log.calculator.inputs if isinstance(s, DeviceChoice) and s.logged and s.name != "meter"]

    def name(batch: Evaluated) -> str:
        return ", ".join(batch.entry.form.inputs.get(spec.name, spec.unwritten) for spec in specs)

    return log.each_row(name if len({*map(name, log.batches)}) > 1 else lambda batch: "", object)


def usual_gap(seconds: np.ndarray) -> float:
    """The longest interval that is not a gap. For a steady logger, one missed sample already is."""
    steps = np.diff(seconds)
    steps = steps[steps > 0]
    usual = float(np.median(steps))
    return usual * (1.5 if np.mean(np.abs(steps - usual) < 0.2 * usual) > 0.7 else 5)


@dataclass(frozen=True)
class Summary:
    least: float
    mean: float
    """Weighted by time."""
    greatest: float
    total: float
    covered: float
    """Seconds of the span that are not in a gap."""


def summarise(seconds: np.ndarray, values: np.ndarray, start: float, end: float, gap: float) -> Summary:
    """By the trapezium rule, cut at the span's ends."""
    steps = np.diff(seconds)
    joined = np.flatnonzero((steps > 0) & (steps <= gap) & np.isfinite(values[:-1] + values[1:]))
    left, right = np.clip(seconds[joined], start, end), np.clip(seconds[joined + 1], start, end)
    slopes = (values[joined + 1] - values[joined]) / steps[joined]
    ends = [(values[joined] + slopes * (edge - seconds[joined]))[right > left] for edge in (left, right)]
    widths = (right - left)[right > left]
    total, covered = float(np.sum(widths * (ends[0] + ends[1]) / 2)), float(widths.sum())
    inside = np.concatenate([*ends, values[(seconds >= start) & (seconds <= end) & np.isfinite(values)]])
    least, greatest = (inside.min(), inside.max()) if len(inside) else (np.nan, np.nan)
    return Summary(least, total / covered if covered else np.nan, greatest, total if covered else np.nan, covered)


def rates_for(total: Total, log: Log, rows: np.ndarray) -> np.ndarray:
    """NaN throughout if the rows do not agree on what the total rests on."""
    agree = all(np.ptp(log.array(name)[rows]) == 0 for name in total.if_constant)
    return log.array(total.rate)[rows] * (1 if agree else np.nan)
