"""Calibration runs from a meter's log and a reference meter's, joined by time and averaged over windows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from venturi_gui.model.errors import VenturiError
from venturi_gui.model.framework.case import form_barometer, read_case
from venturi_gui.model.framework.devices import Rows
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.entries import read_all, refuse
from venturi_gui.model.framework.fields import POSITIVE, DeviceChoice, Input, Limits, TableInput
from venturi_gui.model.framework.forms import Floats, Form, InputColumn
from venturi_gui.model.framework.outcome import evaluate
from venturi_gui.model.records.log import Log
from venturi_gui.model.records.log_edits import as_typed
from venturi_gui.model.records.session import MOST_TABLE_ROWS
from venturi_gui.model.units.numbers import format_short
from venturi_gui.model.units.quantities import DURATION, PERCENTAGE

SHIFT = Input("shift", "Reference's clock is ahead by", DURATION, us="s", si="s", optional=True)
WINDOW = Input("window", "Average over", DURATION, us="s", si="s", limits=POSITIVE, optional=True)
LEAST_FLOW = Input(
    "least_flow",
    "Least share of the top flow",
    PERCENTAGE,
    limits=Limits(at_least=0.0, below=1.0),
    default="15 %",
    help="Smaller flows are left out, since the zero's error is most of their reading.",
)
STEADY_WITHIN = Input(
    "steady_within",
    "Steady within",
    PERCENTAGE,
    limits=POSITIVE,
    default="10 %",
    help="How far the reference's mean may change from a window's first half to its second. Otherwise it is left out.",
)
SETTINGS = (SHIFT, WINDOW, LEAST_FLOW, STEADY_WITHIN)

_MOST_GRID_POINTS = 1 << 17
_LEAST_CORRELATION = 0.9
_LEAST_COVERAGE = 0.8


@dataclass(frozen=True)
class ReferenceLog:
    source: str
    name: str
    """The name of the result that the reference measures."""
    unit: str
    flows: np.ndarray
    """In `unit`; NaN where a row could not be read."""
    times: np.ndarray | None


@dataclass(frozen=True)
class Pairing:
    runs: Rows
    summary: str
    seconds: np.ndarray
    flows: np.ndarray
    """The meter's own, in SI, against seconds from its first reading."""
    reference_seconds: np.ndarray
    reference_flows: np.ndarray
    """On the meter's clock, in the reference's own unit."""
    used: list[tuple[float, float]]
    """The stretches of time that gave runs."""


def _usual_step(seconds: np.ndarray) -> float:
    return float(np.ptp(seconds) / (len(seconds) - 1) if not (steps := np.diff(seconds)).all() else np.median(steps))


def _smoothed(seconds: np.ndarray, flows: np.ndarray, width: float) -> np.ndarray:
    """A running mean, which takes out of the faster log the noise that the slower one cannot show."""
    first, last = np.searchsorted(seconds, seconds - width / 2), np.searchsorted(seconds, seconds + width / 2, "right")
    running = np.concatenate([[0.0], np.cumsum(flows)])
    return (running[last] - running[first]) / (last - first)


def find_shift(
    seconds: np.ndarray, flows: np.ndarray, their_seconds: np.ndarray, their_flows: np.ndarray
) -> float | None:
    """How far their clock is ahead: where the two flows correlate best, over at least half of the shorter log."""
    span = max(np.ptp(seconds), np.ptp(their_seconds))
    step = max(min(_usual_step(seconds), _usual_step(their_seconds)), span / _MOST_GRID_POINTS)
    ours, theirs = (
        np.interp(np.arange(t[0], t[-1], step), t, y) for t, y in ((seconds, flows), (their_seconds, their_flows))
    )
    if min(len(ours), len(theirs)) < 8 or not (ours.std() and theirs.std()):
        return None
    ours, theirs = ((y - y.mean()) / y.std() for y in (ours, theirs))
    size = 1 << (len(ours) + len(theirs)).bit_length()

    def summed(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """The sum of their products where the two logs overlap, at each lag."""
        return np.fft.irfft(np.fft.rfft(a[::-1], size) * np.fft.rfft(b, size), size)[: len(a) + len(b) - 1]

    ones, their_ones = np.ones(len(ours)), np.ones(len(theirs))
    count, x, y = summed(ones, their_ones).round(), summed(ours, their_ones), summed(ones, theirs)
    spreads = (summed(ours**2, their_ones) - x**2 / count) * (summed(ones, theirs**2) - y**2 / count)
    telling = (2 * count >= min(len(ours), len(theirs))) & (spreads > 0.01 * count**2)
    correlation = np.where(telling, (summed(ours, theirs) - x * y / count) / np.sqrt(np.maximum(spreads, 1e-9)), 0)
    best = int(np.argmax(correlation))
    shift = their_seconds[0] - seconds[0] + (best - len(ours) + 1) * step
    return float(shift) if correlation[best] >= _LEAST_CORRELATION else None


def _means(window: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    inside = (window >= 0) & (window < count)
    rows = np.bincount(window[inside], minlength=count)
    return np.bincount(window[inside], values[inside], count) / np.where(rows, rows, np.nan)


def pair_logs(
    log: Log, rows: np.ndarray, reference: ReferenceLog, table: TableInput, form: Form, texts: Mapping[str, str]
) -> Pairing:
    """`rows` are the meter's readings in `log`, and `form` is what the runs will share. Raises VenturiError."""
    if log.is_simulated()[rows].any():
        raise VenturiError("Some of these readings are simulated or replayed, so they cannot calibrate a meter.")
    settings, times = read_all(SETTINGS, texts), log.times()[rows]
    result = reference.name if np.isfinite(log.at_rows(reference.name, rows)).any() else log.calculator.headline
    flows = log.at_rows(result, rows)
    if reference.times is None or np.isnat(times).all():
        return _row_by_row(log, rows, reference, table, form, result)
    ours, theirs = (_in_order(*pair) for pair in ((times, flows), (reference.times, reference.flows)))
    if min(len(ours), len(theirs)) < 2 or not all(t[-1] > t[0] for t in (times[ours], reference.times[theirs])):
        raise VenturiError("Each log needs readings at two or more times.")
    seconds, their_seconds = (
        (t - times[ours[0]]) / np.timedelta64(1, "s") for t in (times[ours], reference.times[theirs])
    )
    flows, their_flows = flows[ours], reference.flows[theirs]
    steps = _usual_step(seconds), _usual_step(their_seconds)
    smooth, their_smooth = _smoothed(seconds, flows, max(steps)), _smoothed(their_seconds, their_flows, max(steps))
    shift = settings["shift"] if "shift" in settings else find_shift(seconds, smooth, their_seconds, their_smooth)
    if shift is None:
        raise refuse(SHIFT, "it could not be found, since the two flows do not rise and fall together. Type it.")
    their_seconds = their_seconds - shift
    length = float(settings.get("window", max(1.0, 10 * max(steps))))
    if length < max(steps):
        raise refuse(WINDOW, f"must be at least the slower log's interval, {format_short(max(steps), 3)} s.")
    count = min(int(seconds[-1] / length) + 1, 10_000_000)
    windows = [np.floor(t / length + 1e-9).astype(np.int64) for t in (seconds, their_seconds)]
    means = _means(windows[1], their_flows, count)
    halves = _means(np.floor(2 * their_seconds / length + 1e-9).astype(np.int64), their_flows, 2 * count)
    drifts = np.nan_to_num(np.abs(halves[1::2] - halves[::2]))
    filled = [
        np.bincount(w[(w >= 0) & (w < count)], minlength=count) * step for w, step in zip(windows, steps, strict=True)
    ]
    covered = np.minimum(*filled) >= _LEAST_COVERAGE * length - max(steps) / 2
    covered &= np.minimum(*filled) > 0
    if not covered.any():
        raise refuse(SHIFT, "with it, the two logs share no window of time.")
    large = covered & (means > max(settings["least_flow"] * means[covered].max(), 0))
    kept = np.flatnonzero(large & (drifts <= settings["steady_within"] * means))
    if not 0 < len(kept) <= MOST_TABLE_ROWS:
        raise refuse(WINDOW, f"it gives {len(kept)} steady runs, and from 1 to {MOST_TABLE_ROWS} can be used.")
    run_of = np.where(np.isin(windows[0], kept), np.searchsorted(kept, windows[0]), -1)
    summary = (
        f"{len(kept)} runs of {format_short(length, 4)} s each, with the reference's clock "
        f"{format_short(abs(shift), 7)} s {'behind' if shift < 0 else 'ahead'}. Left out: "
        f"{np.count_nonzero(covered & ~large)} windows with little flow, and {large.sum() - len(kept)} unsteady ones."
    )
    runs = _averaged(log, rows[ours], run_of, table, form, result, reference, means[kept])
    stretches = np.split(kept, np.flatnonzero(np.diff(kept) > 1) + 1)
    used = [(float(each[0] * length), float((each[-1] + 1) * length)) for each in stretches]
    return Pairing(runs, summary, seconds, smooth, their_seconds, their_smooth, used)


def _in_order(times: np.ndarray, flows: np.ndarray) -> np.ndarray:
    sound = np.flatnonzero(np.isfinite(flows) & ~np.isnat(times))
    return sound[np.argsort(times[sound], kind="stable")]


def _row_by_row(
    log: Log, rows: np.ndarray, reference: ReferenceLog, table: TableInput, form: Form, result: str
) -> Pairing:
    if len(rows) != len(reference.flows) or len(rows) > MOST_TABLE_ROWS:
        raise VenturiError(
            f"Without times in both, the logs are paired row by row, up to {MOST_TABLE_ROWS} rows. The meter has "
            f"{len(rows)} readings and the reference {len(reference.flows)}."
        )
    flows, numbers = log.at_rows(result, rows), np.arange(1.0, len(rows) + 1)
    kept = np.flatnonzero((reference.flows > 0) & (flows > 0))
    if not len(kept):
        raise VenturiError("No row has both a reading and a reference flow above zero.")
    runs = _averaged(log, rows[kept], np.arange(len(kept)), table, form, result, reference, reference.flows[kept])
    summary = f"{len(kept)} runs, paired row by row, of {len(rows)} rows."
    return Pairing(runs, summary, numbers, flows, numbers, reference.flows, [])


def _averaged(
    log: Log,
    rows: np.ndarray,
    run_of: np.ndarray,
    table: TableInput,
    form: Form,
    result: str,
    reference: ReferenceLog,
    references: np.ndarray,
) -> Rows:
    """Each run has its rows' mean conditions, and the main reading that gives their mean flow under those."""
    calculator, count, (part, row) = log.calculator, len(references), log.locate(int(rows[0]))
    assert part.outcome is not None
    logged, main = as_typed(part.entry, row).form, calculator.main_input
    for spec in calculator.inputs:
        if isinstance(spec, DeviceChoice) and spec.name != "meter":
            names = {each.inputs.get(spec.name, spec.implied_device) for each in (form, logged)}
            if len(names) > 1:
                raise refuse(spec, f"the tab and the readings differ: {' and '.join(sorted(names))}.")
    specs = [calculator.input[spec.name] for spec in table.columns if spec.name in calculator.input]
    barometers = log.at_rows("barometer", rows)
    # The runs will count from the tab's barometer, so readings that had another are given as absolute.
    same_air = np.allclose(barometers, form_barometer(calculator, form), rtol=1e-6)
    typed = part.outcome.case.typed_display()
    absolute = {spec.name: "kPa abs" for spec in specs if spec.quantity.is_level and not same_air}
    display: Display = replace(typed, chosen={**typed.chosen, **absolute}).at(barometers)
    numbers = {spec.name: display.convert(spec, log.at_rows(spec.name, rows)) for spec in specs}
    units = {spec.name: display.unit(spec) for spec in specs}
    means = {name: _means(run_of, each, count) for name, each in numbers.items()}
    wanted, inside = _means(run_of, log.at_rows(result, rows), count), run_of >= 0
    low, high = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(low, run_of[inside], numbers[main][inside])
    np.maximum.at(high, run_of[inside], numbers[main][inside])
    rivals = {name for group in calculator.alternatives if means.keys() & {*group} for name in group}
    constants = logged.with_inputs(dict.fromkeys({*means, *rivals}, ""))

    def miss(reading: np.ndarray) -> np.ndarray:
        columns = {
            name: InputColumn(units[name].symbol, Floats(each)) for name, each in (means | {main: reading}).items()
        }
        return evaluate(read_case(calculator, constants, columns), result, notices=False).array(result) - wanted

    at_low, is_bracketed = miss(low), miss(low) * miss(high) < 0
    for _ in range(30):
        middle = (low + high) / 2
        is_beyond = miss(middle) * at_low <= 0
        low, high = np.where(is_beyond, low, middle), np.where(is_beyond, middle, high)
    means[main] = np.where(is_bracketed, low, means[main])
    return tuple(
        {name: units[name].label(format_short(each[run], 7)) for name, each in means.items()}
        | {reference.name: f"{format_short(references[run], 7)} {reference.unit}"}
        for run in range(count)
    )
