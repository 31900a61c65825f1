"""How an instrument's raw signal becomes a reading: a linear scale, and then a zero."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from msgspec import Struct

from venturi_gui.model.errors import InputError, ParseError, Problem, quoted
from venturi_gui.model.framework.devices import Record
from venturi_gui.model.framework.fields import Field
from venturi_gui.model.units.numbers import LONGEST_TEXT, parse_number, split_number
from venturi_gui.model.units.unit import Unit, normalise

_NUMBER = r"([-+−]?[.,]?\d+(?:[.,]\d+)*(?:[eE][-+]?\d+)?)"
_SPAN = rf"{_NUMBER}\s*(?:\.{{2,3}}|…|–|-|to)\s*{_NUMBER}\s*(.*?)"
# It is slow to compile, so that is left until it is first used.
_SCALE = rf"{_SPAN}\s*(?:\bto\b|=>?|->|→)\s*{_SPAN}(?P<root>[\s,]*\(?(?:sqrt|square[ -]root|√)\)?)?"
_ELECTRICAL = {"a": ("A", 1.0), "ma": ("A", 1e-3), "v": ("V", 1.0), "mv": ("V", 1e-3)}
_LIVE_ZERO_RANGE = (3.6, 20.5)
"""mA. By NAMUR NE 43 a 4–20 mA transmitter has failed at or below the first, and is at its stop at the second."""


class Signal(Record, frozen=True):
    """As typed. A logged reading holds the value after both."""

    scale: str = ""
    zero: str = ""

    def __str__(self) -> str:
        parts = (self.scale and f"scaled from {self.scale}", self.zero and f"corrected for a zero of {self.zero}")
        return ", and ".join(filter(None, parts))


class Scale(Struct, frozen=True):
    signals: tuple[float, float]
    signal_unit: str
    readings: tuple[float, float]
    unit: str
    square_root: bool
    """Whether the transmitter has already taken the root, so that its signal follows the flow."""

    def fraction(self, signal: np.ndarray) -> np.ndarray:
        return (signal - self.signals[0]) / (self.signals[1] - self.signals[0])

    def reading(self, signal: np.ndarray) -> np.ndarray:
        share, (low, high) = self.fraction(signal), self.readings
        return low + (high - low) * (share * abs(share) if self.square_root else share)

    def has_failed(self, signal: np.ndarray) -> np.ndarray:
        if sorted(self.signals) != [4, 20] or normalise(self.signal_unit) != "ma":
            return np.zeros(np.shape(signal), bool)
        return (signal <= _LIVE_ZERO_RANGE[0]) | (signal >= _LIVE_ZERO_RANGE[1])

    def factor_from(self, unit: str) -> float | None:
        """Turns a signal in `unit` into one in the scale's. None if they are not of a kind."""
        theirs, ours = (re.sub("olts?|dc$", "", normalise(each)) for each in (unit, self.signal_unit))
        if theirs in _ELECTRICAL and ours in _ELECTRICAL and _ELECTRICAL[theirs][0] == _ELECTRICAL[ours][0]:
            return _ELECTRICAL[theirs][1] / _ELECTRICAL[ours][1]
        return 1.0 if theirs == ours or not (theirs and ours) else None


@contextmanager
def naming_signal(spec: Field, part: str) -> Iterator[None]:
    """Turns a ParseError into an InputError about an input's "scale" or "zero"."""
    try:
        yield
    except ParseError as error:
        raise InputError(Problem(f"{spec.name} {part}", f"{spec.label}'s {part}", str(error))) from None


def read_scale(text: str, spec: Field) -> Scale:
    """Raises ParseError."""
    if len(text) > LONGEST_TEXT or not (match := re.fullmatch(_SCALE, text.strip())):
        raise ParseError(f'{quoted(text)} is not a scale. Write it as "4..20 mA to 0..25 inH2O".')
    first, last, low, high = (parse_number(match[group]) for group in (1, 2, 4, 5))
    if first == last or low == high:
        raise ParseError("the two ends of a scale must differ.")
    if match["root"] and (low != 0 or spec.quantity.difference):
        raise ParseError("a square-root signal needs a differential or a head whose scale starts at 0.")
    return Scale((first, last), match[3], (low, high), spec.quantity.unit(match[6]).symbol, bool(match["root"]))


def read_zero(text: str, spec: Field, unit: Unit, scale: Scale | None) -> float:
    """What to subtract from numbers that are in `unit`. It may be given as the signal at rest. Raises ParseError."""
    (number, _, spelling), quantity = split_number(text), spec.quantity
    if (level := quantity.find(spelling)) and {level.reference, unit.reference} <= {"vac", "gauge"}:
        return number * level.scale / unit.scale * (1 if level.reference == unit.reference else -1)
    difference = quantity.difference or quantity
    is_signal = spelling and not difference.find(spelling) and rests_at_zero(spec, unit)
    if is_signal and scale and scale.signal_unit and (factor := scale.factor_from(spelling)):
        return float(scale.reading(np.array(number * factor)))
    return number * difference.unit(spelling).scale / unit.scale if number or spelling else 0.0


def rests_at_zero(spec: Field, unit: Unit) -> bool:
    """As a differential does on an idle line, and a temperature or an absolute pressure does not."""
    return spec.quantity.difference is None or unit.reference in ("gauge", "vac")
