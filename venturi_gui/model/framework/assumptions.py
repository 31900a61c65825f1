"""What a calculation takes for granted, and the range that this leaves for the real result.

Each range becomes an allowance in the ±. Where it would be too wide to be of use, the calculator asks for the fact.
"""

from collections.abc import Callable
from typing import Generic, NamedTuple

import numpy as np
from msgspec import Struct

from venturi_gui.model.framework.fields import Input
from venturi_gui.model.framework.rules import ProblemRule
from venturi_gui.model.framework.values import Reads
from venturi_gui.model.physics.arrays import Mask, Numbers
from venturi_gui.model.units.numbers import format_number

NEGLIGIBLE = 5e-4
"""Of the result. It is a quarter of the narrowest ± that a meter is likely to have."""


class Span(NamedTuple):
    """How far below and above a value the real one may be. It always holds zero."""

    low: Numbers
    high: Numbers

    @property
    def reach(self) -> Numbers:
        return np.maximum(-self.low, self.high)

    def where(self, applies: Mask) -> "Span":
        return Span(np.where(applies, self.low, 0.0)[()], np.where(applies, self.high, 0.0)[()])

    def plus(self, other: "Span") -> "Span":
        return Span(self.low + other.low, self.high + other.high)


def either_way(size: Numbers) -> Span:
    return Span(-np.abs(size), np.abs(size))


def reaching(*effects: Numbers) -> Span:
    """The least span that holds each of them. One that is NaN, as at no flow, is left out."""
    low: Numbers = 0.0
    high: Numbers = 0.0
    for effect in effects:
        low, high = np.fmin(low, effect), np.fmax(high, effect)
    return Span(low, high)


class Question(NamedTuple):
    input: Input
    reason: str
    above: float = 0.05
    """The reach of the span from which there is no result until it is answered."""


class Assumption(Struct, Generic[Reads], frozen=True, kw_only=True):
    code: str
    title: str
    """Names its row in the budget."""
    statement: str
    """What is taken for granted, as a sentence."""
    is_made: Callable[[Reads], bool] = lambda values: True
    """From the choices, and from which inputs are given."""
    span: Callable[[Reads], Span] | None = None
    """Of the real result over the one given, less 1. None for a matter of good practice, which no range can hold."""
    input: str = ""
    """If given, the span is of this input, in its SI unit. A budget row on the input then takes its place."""
    results: tuple[str, ...] = ()
    """Those that it moves, if not all."""
    remedy: str = ""
    """How to narrow it."""
    asks: Question | None = None

    def span_at(self, values: Reads) -> Span | None:
        """None where it is not made, or moves no row by enough to matter."""
        if self.span is None or not self.is_made(values):
            return None
        with np.errstate(all="ignore"):
            span = reaching(*self.span(values))
            matters = span.reach > (0.0 if self.input else NEGLIGIBLE)
        count = np.count_nonzero(matters)
        if not count:
            return None
        return span if count == np.size(matters) else span.where(matters)

    def described(self, values: Reads, subject: str) -> str:
        """For one row. Empty if it does not matter there."""
        if self.span is None:
            return self.statement if self.is_made(values) else ""
        if (span := self.span_at(values)) is None:
            return ""
        if self.input:
            return f"{self.statement} The ± allows for that."
        return f"{self.statement} The ± allows for a real {subject} that is {_in_words(span)}."

    def problem_rule(self) -> ProblemRule[Reads]:
        question = self.asks
        assert question is not None

        def is_too_wide(values: Reads) -> Mask:
            span = self.span_at(values)
            return span is not None and span.reach > question.above

        return ProblemRule(question.input, is_too_wide, lambda values, display: question.reason, after=True)


def _in_words(span: Span) -> str:
    lower, higher = (f"{format_number(100 * abs(float(end)), 2)} %" for end in span)
    if span.high < NEGLIGIBLE:
        return f"up to {lower} lower"
    if -span.low < NEGLIGIBLE:
        return f"up to {higher} higher"
    return f"up to {lower} lower or higher" if lower == higher else f"from {lower} lower to {higher} higher"


def taken_for_granted(code: str, statement: str, is_made: Callable[[Reads], bool] | None = None) -> Assumption[Reads]:
    """One that is only listed."""
    return Assumption(code=code, title="", statement=statement, is_made=is_made or (lambda values: True))
