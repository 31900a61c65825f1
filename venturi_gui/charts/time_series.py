"""Flow over time, as a chart and its figures."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from venturi_gui.charts.chart import Axis, Chart, Curve, Points, Region
from venturi_gui.charts.sweeps import fitted_axis
from venturi_gui.model.display import Display
from venturi_gui.model.entries import refuse
from venturi_gui.model.fields import POSITIVE, Input, Text
from venturi_gui.model.log import Log
from venturi_gui.model.numbers import format_short
from venturi_gui.model.quantities import DURATION
from venturi_gui.model.time_series import rates_for, summarise, usual_gap
from venturi_gui.model.times import format_time

START, END = Text("start", "From", optional=True), Text("end", "To", optional=True)
GAP = Input("gap", "A gap is over", DURATION, us="min", si="min", limits=POSITIVE, optional=True)

_BUCKETS = 1500
_MOST_GAPS_SHADED = 100


@dataclass(frozen=True)
class OverTime:
    chart: Chart
    figures: list[tuple[str, str]]


def _duration(seconds: float) -> str:
    unit = next((unit for unit in DURATION.units[:0:-1] if seconds >= 2 * unit.scale), DURATION.units[0])
    return unit.label(format_short(seconds / unit.scale, 4))


def over_time(
    log: Log,
    rows: np.ndarray,
    title: str,
    display: Display,
    span: tuple[datetime | None, datetime | None] = (None, None),
    gap: float | None = None,
) -> OverTime:
    """`rows` are in time order. Raises InputError for a span that holds none of them."""
    calculator, times = log.calculator, log.times()[rows]
    spec, seconds = calculator.result[calculator.headline], (times - times[0]) / np.timedelta64(1, "s")
    start, end = (
        default
        if time is None
        else float(np.clip((np.datetime64(time) - times[0]) / np.timedelta64(1, "s"), 0, seconds[-1]))
        for time, default in zip(span, (0.0, seconds[-1]), strict=True)
    )
    if span[0] and span[1] and span[1] <= span[0]:
        raise refuse(END, "must be after the time that the span is from.")
    if end <= start:
        raise refuse(
            END, f"the span must lie within {format_time(times[0].item())} to {format_time(times[-1].item())}."
        )
    gap, values = gap or usual_gap(seconds), log.array(spec.name)[rows]
    summary = summarise(seconds, values, start, end, gap)
    totals = [(t.field, summarise(seconds, rates_for(t, log, rows), start, end, gap).total) for t in calculator.totals]
    inside = slice(max(np.searchsorted(seconds, start) - 1, 0), np.searchsorted(seconds, end, "right") + 1)
    flagged = int(log.doubtful()[rows][(seconds >= start) & (seconds <= end)].sum())
    missing = end - start - summary.covered
    figures = [
        *(
            (label, display.show(spec, value))
            for label, value in (("Least", summary.least), ("Mean", summary.mean), ("Greatest", summary.greatest))
        ),
        *((field.label, display.show(field, total)) for field, total in totals if np.isfinite(total)),
        ("Covered", _duration(summary.covered)),
        ("In gaps, and not counted", _duration(missing) if missing > 1e-6 else "none"),
        *([("⚠ Readings with a notice", str(flagged))] if flagged else []),
    ]
    unit = next(unit for unit in DURATION.units[::-1] if end - start >= 3 * unit.scale or unit.scale == 1)
    x, y = (seconds[inside] - start) / unit.scale, display.convert(spec, values[inside])
    breaks = np.flatnonzero((np.diff(seconds[inside]) > gap) | np.isnan(y[:-1] + y[1:]))
    widest = breaks[np.argsort(x[breaks] - x[breaks + 1])[:_MOST_GAPS_SHADED]]
    began = format_time((times[0] + np.timedelta64(round(1000 * start), "ms")).item())
    chart = Chart(
        f"{spec.label} over time: {title}",
        Axis(f"Time from {began}", unit.symbol, 0, (end - start) / unit.scale),
        fitted_axis(spec, display, [y]),
        (_outline(x, y, breaks),),
        points=(Points(x, y),) if len(x) <= 200 else (),
        regions=tuple(Region(x[at], x[at + 1]) for at in widest),
        notes=(f"Shaded: gaps of over {_duration(gap)}, or with no result.",) * bool(len(breaks)),
    )
    return OverTime(chart, figures)


def _outline(x: np.ndarray, y: np.ndarray, breaks: np.ndarray) -> Curve:
    """Broken at the gaps. A long series keeps each short stretch's least and greatest, so that no spike is lost."""
    if len(x) > 2 * _BUCKETS:
        visible = breaks[x[breaks + 1] - x[breaks] > (x[-1] - x[0]) / _BUCKETS / 2]
        starts = np.union1d(np.searchsorted(x, np.linspace(x[0], x[-1], _BUCKETS, endpoint=False)), visible + 1)
        lasts = np.append(starts[1:], len(x)) - 1
        breaks = 2 * np.searchsorted(lasts, visible) + 1
        y = np.column_stack([np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)]).ravel()
        x = np.column_stack([x[starts], x[lasts]]).ravel()
    return Curve(np.insert(x, breaks + 1, x[breaks]), np.insert(y, breaks + 1, np.nan))
