"""One calculator's logged readings as numbered rows with results. Nothing is calculated until asked for."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np

from venturi_gui.model.calculator import Calculator
from venturi_gui.model.case import read_case
from venturi_gui.model.display import Display
from venturi_gui.model.errors import InputError
from venturi_gui.model.outcome import Outcome, evaluate
from venturi_gui.model.progress import Progress, no_progress, part_of
from venturi_gui.model.session import TEXT_COLUMNS, UNDATED, Form, LogEntry, Session
from venturi_gui.model.uncertainty.headline import expanded_uncertainties

_BLOCK = 64


class Evaluated:
    """A log entry and its results."""

    def __init__(self, calculator: Calculator, entry: LogEntry) -> None:
        self.calculator = calculator
        self.entry = entry
        self.derived: dict[str, Any] = {}
        """For other modules to remember what they worked out from this entry."""
        self._budget: Form | None = None
        self._uncertainties: dict[int, np.ndarray] = {}

    @cached_property
    def _read(self) -> Outcome | str:
        series = self.entry.series
        form, time = self.entry.form, self.entry.time_of(self.entry.length - 1)
        if "date" in self.calculator.input and time and time.year != UNDATED.year:
            # A calibration that has run out since was still good when the reading was taken.
            form = form.with_inputs({"date": time.date().isoformat()})
        try:
            return evaluate(read_case(self.calculator, form, series.columns if series else None))
        except InputError as error:
            return str(error)

    @property
    def outcome(self) -> Outcome | None:
        """None if the entry's text cannot be read, as in a file that was edited by hand."""
        return None if isinstance(self._read, str) else self._read

    def fault(self, row: int, display: Display | None = None) -> str:
        """Why a row has no result; empty if it has one."""
        if isinstance(self._read, str):
            return self._read
        if np.atleast_1d(self._read.valid)[row]:
            return ""
        return str(self._read.problems(display, row)[0])

    def array(self, name: str) -> np.ndarray:
        return self.outcome.array(name) if self.outcome else np.full(self.entry.length, np.nan)

    def uncertainty(self, row: int, budget: Form) -> float:
        """U of the headline. Worked out a block at a time, so that scrolling a large import stays quick."""
        if self.outcome is None:
            return np.nan
        if budget != self._budget:
            self._budget, self._uncertainties = budget, {}
        block = row // _BLOCK
        if block not in self._uncertainties:
            rows = slice(block * _BLOCK, (block + 1) * _BLOCK)
            part = evaluate(self.outcome.case.rows(rows)) if self.entry.series else self.outcome
            self._uncertainties[block] = expanded_uncertainties(part, budget)
        return float(self._uncertainties[block][row % _BLOCK])


class Log:
    def __init__(self, calculator: Calculator, session: Session, known: "list[Evaluated] | None" = None) -> None:
        """Results in `known` are reused for the entries that are still the same objects."""
        self.calculator = calculator
        reusable = {id(part.entry): part for part in known or ()}
        self.positions = [i for i, entry in enumerate(session.log) if entry.calculator == calculator.name]
        """Where each of `parts` stands in the session's log."""
        entries = [session.log[position] for position in self.positions]
        self.parts = [reusable.get(id(entry)) or Evaluated(calculator, entry) for entry in entries]
        self.derived: dict[str, Any] = {}
        """For other modules to remember what they worked out from these rows."""
        self.starts = [0, *accumulate(entry.length for entry in entries)]

    def __len__(self) -> int:
        return self.starts[-1]

    def __iter__(self) -> Iterator[tuple[Evaluated, int]]:
        return ((part, row) for part in self.parts for row in range(part.entry.length))

    def index(self, row: int) -> tuple[int, int]:
        """Which part holds a row, and where in it."""
        part = bisect_right(self.starts, row) - 1
        return part, row - self.starts[part]

    def locate(self, row: int) -> tuple[Evaluated, int]:
        part, inner = self.index(row)
        return self.parts[part], inner

    def array(self, name: str) -> np.ndarray:
        """An input or result of every row, in SI."""
        return np.concatenate([np.empty(0), *(part.array(name) for part in self.parts)])

    def doubtful(self) -> np.ndarray:
        """True for each row with a serious notice."""
        masks = (p.outcome.doubtful() if p.outcome else False for p in self.parts)
        return np.concatenate(
            [np.empty(0, bool), *(np.broadcast_to(m, p.entry.length) for m, p in zip(masks, self.parts, strict=True))]
        )

    def times(self) -> np.ndarray:
        def of(entry: LogEntry) -> np.ndarray:
            if entry.series and entry.series.times is not None:
                return entry.series.times.array
            return np.full(entry.length, np.datetime64(entry.time or "NaT", "ms"))

        return np.concatenate([np.empty(0, "datetime64[ms]"), *(of(part.entry) for part in self.parts)])

    def texts(self, name: str) -> np.ndarray:
        """Every row's machine, area or note, or the text typed for an input."""

        def of(entry: LogEntry) -> np.ndarray:
            if entry.series and name in entry.series.texts:
                return entry.series.texts[name].array
            own = name in TEXT_COLUMNS
            return np.full(entry.length, getattr(entry, name) if own else entry.form.inputs.get(name, ""), object)

        return np.concatenate([np.empty(0, object), *(of(part.entry) for part in self.parts)])

    def uncertainties(self, budget: Form, progress: Progress = no_progress) -> np.ndarray:
        arrays = [np.empty(0)]
        for part, start in zip(self.parts, self.starts, strict=False):
            share = part_of(progress, start / len(self), (start + part.entry.length) / len(self))
            outcome = part.outcome
            arrays.append(expanded_uncertainties(outcome, budget, progress=share) if outcome else part.array(""))
        return np.concatenate(arrays)
