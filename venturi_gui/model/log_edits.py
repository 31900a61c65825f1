"""Changing rows of the log. Each function returns a new session."""

import numpy as np
from msgspec.structs import replace

from venturi_gui.model.log import Log
from venturi_gui.model.session import TEXT_COLUMNS, LogEntry, Session


def as_typed(entry: LogEntry, row: int) -> LogEntry:
    """One row as a reading of its own, as if it had been typed."""
    if entry.series is None:
        return entry
    numbers = {name: (float(column.values.array[row]), column.unit) for name, column in entry.series.columns.items()}
    typed = {name: f"{number!r} {unit}".rstrip() for name, (number, unit) in numbers.items()}
    texts = {name: entry.text(name, row) for name in TEXT_COLUMNS}
    return replace(entry, form=entry.form.with_inputs(typed), time=entry.time_of(row), series=None, **texts)


def with_row_replaced(session: Session, log: Log, row: int, reading: LogEntry) -> Session:
    """An imported series parts around the row, so that its other rows stay as they were."""
    part, inner = log.index(row)
    entry, position = log.parts[part].entry, log.positions[part]
    pieces = [reading]
    if entry.series and inner > 0:
        pieces.insert(0, replace(entry, series=entry.series.take(slice(inner))))
    if entry.series and inner + 1 < entry.length:
        pieces.append(replace(entry, series=entry.series.take(slice(inner + 1, None))))
    return session.with_log((*session.log[:position], *pieces, *session.log[position + 1 :]))


def without_rows(session: Session, log: Log, rows: np.ndarray) -> Session:
    keep = np.ones(len(log), dtype=bool)
    keep[rows] = False
    entries: list[LogEntry | None] = list(session.log)
    for part, position, start in zip(log.parts, log.positions, log.starts, strict=False):
        kept = keep[start : start + part.entry.length]
        if not kept.any():
            entries[position] = None
        elif part.entry.series and not kept.all():
            entries[position] = replace(part.entry, series=part.entry.series.take(kept))
    return session.with_log(entry for entry in entries if entry is not None)
