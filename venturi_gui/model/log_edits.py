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
    position, part, inner = log.find(row)
    entry, pieces = part.entry, [reading]
    if entry.series and inner > 0:
        pieces.insert(0, replace(entry, series=entry.series.take(slice(inner))))
    if entry.series and inner + 1 < entry.length:
        pieces.append(replace(entry, series=entry.series.take(slice(inner + 1, None))))
    return session.with_log((*session.log[:position], *pieces, *session.log[position + 1 :]))


def without_rows(session: Session, log: Log, rows: np.ndarray) -> Session:
    remaining, kept, done = np.unique(rows), list[LogEntry](), 0
    while len(remaining):
        position, part, inner = log.find(int(remaining[0]))
        entry, start = part.entry, remaining[0] - inner
        count = np.searchsorted(remaining, start + entry.length)
        kept += session.log[done:position]
        if entry.series and count < entry.length:
            others = np.delete(np.arange(entry.length), remaining[:count] - start)
            kept.append(replace(entry, series=entry.series.take(others)))
        remaining, done = remaining[count:], position + 1
    return session.with_log((*kept, *session.log[done:]))
