"""The time that really passed between logged readings, which their stamps alone do not always give."""

from datetime import datetime

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from venturi_gui.model.errors import counted
from venturi_gui.model.framework.fields import DeviceChoice
from venturi_gui.model.physics.constants import DAY, HOUR, MINUTE
from venturi_gui.model.records.evaluated_entry import EvaluatedEntry
from venturi_gui.model.records.log import Log
from venturi_gui.model.records.session import GAP_NOTE
from venturi_gui.model.records.times import FIRST_DATED, format_time

_SECOND = np.timedelta64(1, "s")
_JITTER = 0.5
"""Seconds. A computer stamps a quick instrument's readings unevenly, so no shorter interval is a gap."""
_STEADY_RUN = 10
"""That many equal intervals in a row are a logger's pace, and not gaps."""


def plain_name(name: str) -> str:
    """The same for names that differ only in their capitals, or in their kind of space."""
    return " ".join(name.split()).casefold()


def timed_groups(log: Log) -> dict[str, np.ndarray]:
    """Rows in the order logged, by a label. Different machines', files' or fluids' readings are not one series."""
    times, machines, areas = log.times(), log.machine_names(), log.texts("area")
    sources = log.each_row(lambda batch: batch.entry.source, object)
    codes: dict[tuple[str, str, str, str, bool], int] = {}
    undated = times < FIRST_DATED
    # A named machine's dated readings are one series, whichever files they came from.
    sources[machines.astype(bool) & ~undated] = ""
    keys = zip(machines, areas, sources, fluid_names(log), undated.tolist(), strict=True)
    which = np.array([codes.setdefault(key, len(codes)) for key in keys], dtype=np.int64)
    firsts: dict[tuple[object, ...], int] = {}
    alike = [firsts.setdefault((*map(plain_name, key[:2]), *key[2:]), code) for key, code in codes.items()]
    which = np.array(alike, dtype=np.int64)[which]
    rows = np.flatnonzero(~np.isnat(times))
    rows = rows[np.argsort(which[rows], kind="stable")]
    labels = [
        (", ".join(filter(None, key[:4])) or "Unnamed readings") + (" (undated)" if key[4] else "") for key in codes
    ]
    groups = np.split(rows, np.flatnonzero(np.diff(which[rows])) + 1)
    return {labels[which[g[0]]]: g for g in groups if len(g) > 1 and times[g].min() < times[g].max()}


def fluid_names(log: Log) -> np.ndarray:
    """Each row's fluid or gas by name, or no names if all rows have the same."""
    specs = [s for s in log.calculator.inputs if isinstance(s, DeviceChoice) and s.logged and s.name != "meter"]

    def name(batch: EvaluatedEntry) -> str:
        return ", ".join(batch.entry.form.inputs.get(spec.name, spec.implied_device) for spec in specs)

    return log.each_row(name if len({*map(name, log.batches)}) > 1 else lambda batch: "", object)


class Timeline(Struct, frozen=True):
    rows: np.ndarray
    """Of the log, in the order that they were taken."""
    seconds: np.ndarray
    """Each row's, from the first stamp."""
    first: datetime
    last: datetime
    """The first and the last row's stamps."""
    gap: float
    """The longest interval that is not a gap."""
    repeated_hours: tuple[datetime, ...]
    """The stamp of the last row before the clock went back, each time that it did."""
    remarks: tuple[str, ...]

    def seconds_at(self, time: datetime) -> float:
        """Within the series. A clock time that came twice is taken at its first coming."""
        if time == self.last:
            return float(self.seconds[-1])
        elapsed = (time - self.first).total_seconds() + HOUR * sum(time > end for end in self.repeated_hours)
        return float(np.clip(elapsed, self.seconds[0], self.seconds[-1]))


def timeline(log: Log, rows: np.ndarray) -> Timeline:
    """`rows` are one of `timed_groups`."""
    times = log.memoized("times", None, log.times)
    line = _timeline(times, _as_taken(log, rows, times))
    marked = _marked_gaps(log, line.rows)
    if not len(marked):
        return line
    # A short one, as when a peak goes over the range, would otherwise pass for the computer's jitter.
    shortest = float((line.seconds[marked] - line.seconds[marked - 1]).min())
    gap = min(line.gap, max(0.999 * shortest, 1.5 * usual_step(line.seconds)[0]))
    remark = (
        f"The recording has {counted(len(marked), 'marked gap')}, and the notes give the cause. "
        "If the instrument was over its range, the real flow was higher than these figures show."
    )
    return replace(line, gap=gap, remarks=(*line.remarks, remark))


def timeline_of(times: np.ndarray) -> Timeline:
    """For one file's times, in its own order. They must be known, and not all the same."""
    return _timeline(times, _oldest_first(np.arange(len(times)), times))


def _timeline(times: np.ndarray, rows: np.ndarray) -> Timeline:
    """`rows` are in the order that they were taken, as far as that is known."""
    stamps = times[rows]
    clock = (stamps - stamps.min()) / _SECOND
    of_day = (stamps - stamps.astype("datetime64[D]")) / _SECOND
    changes = _clock_changes(clock, of_day)
    repeated = tuple(stamps[changes].tolist())
    remarks = [
        f"The clock went back an hour after {format_time(time)}, as at the end of summer time. Both hours are counted."
        for time in repeated[:3]
    ]
    seconds = clock + HOUR * np.searchsorted(changes, np.arange(len(clock)))
    if (backward := np.diff(seconds) < 0).any():
        remarks.append(
            f"After {format_time(stamps[backward.argmax()].item())} the times run backwards, so the rows were sorted. "
            "Readings that overlap are averaged, not added. If the logger's clock was reset, the totals are too low."
        )
    order = np.argsort(seconds, kind="stable")
    rows, stamps, seconds = rows[order], stamps[order], seconds[order] - seconds.min()
    remarks += _missed_change_remarks(seconds, stamps, of_day[order])
    spread, gap, sharing = _spread_out(seconds)
    if sharing:
        remarks.append(f"{sharing} rows share their time stamp with others, and are spread evenly over its interval.")
    if sharing and len(np.unique(seconds)) == 2:
        remarks.append("With only two stamps the logger's pace is unknown, so the totals may be far too high.")
    return Timeline(rows, spread, stamps[0].item(), stamps[-1].item(), gap, repeated, tuple(remarks))


def _marked_gaps(log: Log, rows: np.ndarray) -> np.ndarray:
    """The places in `rows` that follow one."""

    def is_marked(batch: EvaluatedEntry) -> np.ndarray | bool:
        series = batch.entry.series
        notes = series.texts["note"].array if series and "note" in series.texts else ()
        marks = {note for note in {*notes} if note.startswith(GAP_NOTE)}
        return np.array([note in marks for note in notes]) if marks else False

    return np.flatnonzero(log.memoized("gaps", None, lambda: log.each_row(is_marked, bool))[rows][1:]) + 1


def _as_taken(log: Log, rows: np.ndarray, times: np.ndarray) -> np.ndarray:
    """Each file's rows stay in its own order, or its reverse if it lists the newest first. The earliest file leads."""
    numbers: dict[str, int] = {}
    files = np.empty(len(rows), np.int64)
    for batch, places, _ in log.by_batch(rows):
        files[places] = numbers.setdefault(batch.entry.source, len(numbers))
    order = np.argsort(files, kind="stable")
    runs = np.split(rows[order], np.flatnonzero(np.diff(files[order])) + 1)
    runs = [_oldest_first(run, times) for run in runs]
    return np.concatenate(sorted(runs, key=lambda run: times[run].min()))


def _oldest_first(rows: np.ndarray, times: np.ndarray) -> np.ndarray:
    is_newest_first = np.sign(np.diff(times[rows]) / _SECOND).sum() < 0
    return rows[::-1] if is_newest_first else rows


def usual_step(seconds: np.ndarray) -> tuple[float, bool]:
    """The usual interval between rows, and whether the logger keeps to it."""
    steps = np.abs(np.diff(seconds))
    steps = steps[steps > 0]
    usual = float(np.quantile(steps, 0.5, method="lower"))
    return usual, bool(np.mean(np.abs(steps - usual) < 0.2 * usual) > 0.7)


def usual_gap(seconds: np.ndarray) -> float:
    """The longest interval that is not a gap. For a steady logger, one missed sample already is."""
    usual, is_steady = usual_step(seconds)
    steps = np.diff(seconds)
    gap = usual * (5 if not is_steady else 2.5 if _outruns_its_stamps(steps, usual) else 1.5)
    return max(gap, 1.5 * _slowest_pace(steps), _JITTER)


def _outruns_its_stamps(steps: np.ndarray, usual: float) -> bool:
    """A 75 s logger that is stamped to the minute skips every fifth minute, and has missed nothing."""
    between_skips = np.diff(np.flatnonzero(steps == 2 * usual))
    if usual not in (1, MINUTE) or len(between_skips) < 2:
        return False
    return bool(np.mean(np.abs(between_skips - np.median(between_skips)) <= 1) > 0.8)


def _slowest_pace(steps: np.ndarray) -> float:
    """For a logger whose rate was changed part of the way through."""
    changes = np.flatnonzero(np.abs(np.diff(steps)) > 0.05 * steps[1:]) + 1
    starts = np.append(0, changes)
    return float(steps[starts[np.diff(starts, append=len(steps)) >= _STEADY_RUN]].max(initial=0.0))


def _clock_changes(clock: np.ndarray, of_day: np.ndarray) -> np.ndarray:
    """The rows after which the clock was put back an hour, while the logger ran on at its usual pace."""
    steps, (usual, is_steady), gap = np.diff(clock), usual_step(clock), usual_gap(clock)
    is_hourly = is_steady and abs(usual - HOUR) < MINUTE and np.mean(steps == 0) < 0.3
    gap, found = max(gap, 3.5 * usual), []  # a sample or two may be missed at the change
    for at in np.flatnonzero(
        (steps <= 0 if is_hourly else steps < 0) & (steps >= -HOUR) & (steps + HOUR <= gap)
    ).tolist():
        around = np.delete(steps[max(at - 1, 0) : at + 2], min(at, 1))
        at_night = of_day[at + 1] <= 3 * HOUR or of_day[at + 1] >= DAY - HOUR
        # By day, it must not be a file that merely begins again.
        by_hand = is_steady and usual <= 10 * MINUTE and clock[:at].min(initial=np.inf) < clock[at + 1]
        if usual <= HOUR + MINUTE and ((around >= 0) & (around <= gap)).all() and (at_night or by_hand):
            found.append(at)
    return np.array(found, dtype=np.int64)


def _missed_change_remarks(seconds: np.ndarray, stamps: np.ndarray, of_day: np.ndarray) -> list[str]:
    """An interval at night that is an hour out may be a change of the clock, but the times cannot prove it."""
    (usual, is_steady), steps = usual_step(seconds), np.diff(seconds)
    an_hour_out = np.abs(np.abs(steps - usual) - HOUR) < 0.2 * min(usual, HOUR)
    remarks = []
    for at in np.flatnonzero(an_hour_out & (steps > 0) & (of_day[1:] <= 4 * HOUR + usual))[:3] if is_steady else ():
        after = format_time(stamps[at].item())
        if steps[at] > 1.5 * usual:
            remarks.append(f"One hour is missing after {after}. If summer time began then, nothing was missed.")
        else:
            length, totals = ("longer", "high") if steps[at] > usual else ("shorter", "low")
            remarks.append(
                f"The interval after {after} is an hour {length} than the others. If the clock was changed then, "
                f"the totals are an hour's worth too {totals}."
            )
    return remarks


def _spread_out(seconds: np.ndarray) -> tuple[np.ndarray, float, int]:
    """For a logger that is quicker than its stamps: the rows' times, the gap, and how many rows shared a stamp."""
    starts = np.flatnonzero(np.diff(seconds, prepend=-np.inf))
    stamps, counts, gap = seconds[starts], np.diff(starts, append=len(seconds)), usual_gap(seconds)
    if len(stamps) == len(seconds):
        return seconds, gap, 0
    step = usual_step(stamps)[0]
    per_stamp = float(np.median(np.repeat(counts, counts)))
    following = np.diff(stamps, append=np.inf)
    opens, closes = np.diff(stamps, prepend=-np.inf) > gap, following > gap
    # Beside a gap, the logger ran for only a part of the stamp's interval.
    spacing = np.minimum(following, step) / np.where(opens | closes, np.maximum(counts, per_stamp), counts)
    late = np.where(opens & ~closes, np.minimum(following, step) - spacing * counts, 0.0)
    place = np.arange(len(seconds)) - np.repeat(starts, counts)
    spread = np.repeat(stamps + late, counts) + place * np.repeat(spacing, counts)
    # A stamp that holds fewer rows than the others is no gap, but one that is missing is.
    return spread, gap if per_stamp == 1 else max(gap - step / 2, step) * (1 + 1e-9), int(counts[counts > 1].sum())
