"""Evaluating a case: results, problems and notices, for one reading or an array of them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from typing import Any

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from venturi_gui.model.errors import InputError, Problem
from venturi_gui.model.framework.assumptions import Assumption, Span
from venturi_gui.model.framework.barometer import (
    ALTITUDE,
    BAROMETER,
    IMPOSSIBLE_BAROMETER,
    SITE,
    UNKNOWN_SITE_LIMITS,
    SiteValues,
)
from venturi_gui.model.framework.calculator import Calculator, Step, Wanted
from venturi_gui.model.framework.case import Case, is_column, pick, read_case
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.entries import is_numeric, limit_reason, problem_with, refuse
from venturi_gui.model.framework.fields import Field, Input, State
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.rules import NoticeRule, ProblemRule
from venturi_gui.model.framework.values import NamedValues
from venturi_gui.model.physics.arrays import PerRow


@dataclass(frozen=True)
class Notice:
    code: str
    title: str
    message: str
    serious: bool


class Outcome(Struct, frozen=True, dict=True):
    """`row` is ignored for a single reading. A refused row has NaN for every result."""

    case: Case
    state: NamedValues
    """Of the calculator's own class of values."""
    valid: PerRow
    """True for each row that is not refused."""
    refused: tuple[tuple[ProblemRule, PerRow], ...]
    """The problem rules that apply, each with its rows."""
    unanswered: tuple[tuple[NoticeRule, PerRow], ...]
    """The notice rules that withhold the flow, each with its rows."""
    withheld: State
    """The results as they were before any rows lost theirs, since a message may quote one."""
    wanted: tuple[str, ...]
    """The results that were asked for, if not all."""

    @property
    def calculator(self) -> Calculator:
        return self.case.calculator

    @property
    def assumes_sea_level(self) -> bool:
        """Whether a gauge or vacuum reading is counted from a barometer that nobody gave."""
        return self.site.uses_barometer and self.site.barometer_source == "unknown"

    @cached_property
    def results_high_up(self) -> dict[str, np.ndarray]:
        """Those that have a ± or were wanted, at the highest site that is allowed for while the site is not known."""
        there = evaluate(self.case.varied(barometer=self.site.barometer + UNKNOWN_SITE_LIMITS[0]), *self.wanted)
        names = (*(spec.name for spec in self.calculator.uncertain_results), *self.wanted)
        return {name: there.array(name) for name in names}

    def rows(self, index: np.ndarray) -> "Outcome":
        """Some rows of a series, without calculating them again."""

        def picked(values: State) -> dict[str, Any]:
            return {name: pick(value, index) for name, value in values.items()}

        return replace(
            self,
            case=self.case.rows(index),
            state=self.calculator.values(picked(self.state)),
            valid=self.valid[index],
            refused=tuple((rule, rows[index]) for rule, rows in self.refused if rows[index].any()),
            unanswered=tuple((rule, rows[index]) for rule, rows in self.unanswered if rows[index].any()),
            withheld=picked(self.withheld),
        )

    def array(self, name: str) -> np.ndarray:
        """A value for every row, NaN where there is none."""
        value = self.state.get(name, np.nan)
        return value if is_column(value) else np.broadcast_to(value, np.shape(self.valid) or (1,))

    @property
    def site(self) -> SiteValues:
        return SiteValues(self.state)

    def row(self, row: int = 0) -> NamedValues:
        return self.calculator.values({name: pick(value, row) for name, value in self.state.items()})

    def _before_withholding(self, row: int) -> NamedValues:
        return self.row(row).changed(**{name: pick(value, row) for name, value in self.withheld.items()})

    def results(self, row: int = 0) -> dict[str, float | str | None]:
        """The declared results as plain Python values."""
        plain: dict[str, float | str | None] = {}
        for spec in self.calculator.results:
            value = float(pick(self.state.get(spec.name, np.nan), row))
            plain[spec.name] = None if not np.isfinite(value) else spec.words[int(value)] if spec.words else value
        return plain

    def display(self, display: Display | None = None, row: int = 0) -> Display:
        """`display`, or the typed units, counting gauge and vacuum from this row's barometer."""
        return (display or self.case.typed_display()).at(pick(self.site.barometer, row))

    def problems(self, display: Display | None = None, row: int = 0) -> list[Problem]:
        state, shown = self._before_withholding(row), self.display(display, row)
        with np.errstate(all="ignore"):
            return [problem_with(r.input, r.reason(state, shown)) for r, rows in self.refused if pick(rows, row)]

    @cached_property
    def flagged(self) -> tuple[tuple[NoticeRule, PerRow], ...]:
        """The notice rules that apply, each with its rows."""
        if not np.any(self.valid):
            return ()
        others = (rule for rule in self.calculator.notices if not rule.withholds)
        with np.errstate(all="ignore"):
            return (*self.unanswered, *_applying(others, self.state, self.answered))

    @property
    def answered(self) -> PerRow:
        """True for each row that is not refused, and whose flow is not withheld."""
        return reduce(lambda rows, found: rows & ~found[1], self.unanswered, self.valid)

    def has_serious_notice(self) -> PerRow:
        """True for each row with a serious notice."""
        masks = (rows for rule, rows in self.flagged if rule.serious)
        return reduce(np.logical_or, masks, np.zeros(np.shape(self.valid), dtype=bool)[()])

    def notices(self, display: Display | None = None, row: int = 0) -> list[Notice]:
        rules = [rule for rule, rows in self.flagged if pick(rows, row)]
        if not rules:
            return []
        state, shown = self._before_withholding(row), self.display(display, row)
        with np.errstate(all="ignore"):
            return [Notice(rule.code, rule.title, rule.message(state, shown), rule.serious) for rule in rules]

    def working(self) -> list[Step]:
        """For one reading. There is none for a flow that is withheld."""
        return self.calculator.working(self.state) if self.answered else []

    def assumptions(self, row: int = 0) -> list[str]:
        """What was taken for granted, each with the range that it leaves."""
        if not pick(self.answered, row):
            return []
        values, calculator = self.row(row), self.calculator
        described = (each.described(values, calculator.subject) for each in calculator.assumptions)
        return [*dict.fromkeys(filter(None, described))]

    @cached_property
    def spans(self) -> list[tuple[Assumption, Span]]:
        """The assumptions that leave a range, each with that."""
        return [(each, span) for each in self.calculator.assumptions if (span := each.span_at(self.state))]

    def allows_for(self, code: str) -> bool:
        """Whether the ± has an allowance for that assumption."""
        return any(each.code == code for each, _ in self.spans)


def _applying(rules: Iterable[NoticeRule], state: NamedValues, among: PerRow) -> list[tuple[NoticeRule, PerRow]]:
    found = ((rule, rule.when(state)) for rule in rules)
    masks = [(rule, rows & among) for rule, rows in found if np.count_nonzero(rows)]
    return [(rule, rows) for rule, rows in masks if np.count_nonzero(rows)]


@cache
def _limit_rules(calculator: Calculator) -> dict[str, ProblemRule]:
    def of(spec: Input) -> ProblemRule:
        return ProblemRule(
            spec,
            lambda state: np.logical_not(spec.limits.admit(state[spec.name])),
            lambda state, display: limit_reason(spec, state[spec.name], display),
        )

    return {spec.name: of(spec) for spec in calculator.inputs if is_numeric(spec)}


@cache
def _overflow(calculator: Calculator, wanted: tuple[str, ...]) -> ProblemRule:
    names = [spec.name for spec in calculator.results if not spec.optional and (not wanted or spec.name in wanted)]
    return ProblemRule(
        calculator.input[calculator.main_input],
        lambda state: ~np.isfinite(state[names[0]] if len(names) == 1 else sum(state[name] for name in names)),
        lambda state, display: "no result can be calculated from values this large or small.",
    )


def evaluate(case: Case, *wanted: str, notices: bool = True) -> Outcome:
    """Calculate every row that nothing refuses. Never raises for a bad number.

    Problem rules are tried in stages, and a row that fails one is not judged by the next. With some results
    `wanted`, the calculator may skip what is needed neither for those nor, if they are asked for, for `notices`.
    Without `notices` nothing is withheld or asked for either, so that a slope can be taken at a method's very limit.
    """
    calculator, limits = case.calculator, _limit_rules(case.calculator)
    refused: list[tuple[ProblemRule, PerRow]] = []
    unanswered: list[tuple[NoticeRule, PerRow]] = []

    def apply(stage: Iterable[ProblemRule], valid: PerRow) -> PerRow:
        judged = valid
        for rule in stage:
            rows = rule.when(values)
            if rows is not False and np.count_nonzero(rows) and (rows := rows & judged).any():
                refused.append((rule, rows))
                valid = valid & ~rows
        return valid

    with np.errstate(all="ignore"):
        state: dict[str, Any] = case.inputs()
        values = calculator.values(state)
        shape = next((value.shape for value in state.values() if is_column(value)), ())
        broken = [r for name, r in limits.items() if name in state and not r.input.limits.admit_all(state[name])]
        if SiteValues(state).barometer_source != "measured":  # it then follows from a height, which has its own limits
            broken = [rule for rule in broken if rule.input.name != BAROMETER.name]
        of_the_air = [rule for rule in broken if rule.input.name in (*SITE, ALTITUDE)]
        valid = apply(of_the_air, np.ones(shape, dtype=bool)[()])
        valid = apply(broken, apply([IMPOSSIBLE_BAROMETER], valid))
        if valid.any():
            state |= calculator.derive(values)
            valid = apply((rule for rule in calculator.problem_rules if not rule.after), valid)
        if valid.any():
            state |= _on_rows(
                lambda rows: calculator.compute(calculator.values(rows), Wanted(wanted, notices)), state, valid
            )
            valid = apply((rule for rule in calculator.problem_rules if rule.after), valid)
            valid = apply([_overflow(calculator, wanted)], valid)
        if notices and valid.any():
            valid = apply(calculator.questions, valid)
            unanswered = _applying((rule for rule in calculator.notices if rule.withholds), values, valid)
        withheld = {name: state[name] for name in calculator.result if name in state} if refused or unanswered else {}
        for _, rows in unanswered:
            for name in state.keys() & {
                *(spec.name for spec in calculator.uncertain_results),
                *calculator.follow_the_flow,
            }:
                state[name] = np.where(rows, np.nan, state[name])[()]
        if refused:
            for name in calculator.result.keys() & state.keys() if wanted else calculator.result:
                state[name] = np.where(valid, state.get(name, np.nan), np.nan)[()]
    return Outcome(case, values, valid, tuple(refused), tuple(unanswered), withheld, wanted)


def _on_rows(compute: Callable[[State], dict[str, Any]], state: State, valid: PerRow) -> dict[str, Any]:
    if valid.all():
        return compute(state)
    results = compute({name: pick(value, valid) for name, value in state.items()})
    for name, values in results.items():
        if is_column(values):
            results[name] = np.full(valid.shape, False if values.dtype == bool else np.nan)
            results[name][valid] = values
    return results


def solve_case(case: Case, display: Display | None = None) -> Outcome:
    """Evaluate one reading, or raise InputError with its problems in the units of `display`."""
    outcome = evaluate(case)
    if not outcome.valid:
        raise InputError(*outcome.problems(display))
    return outcome


def require_flow(outcome: Outcome, about: Field, display: Display | None = None) -> Outcome:
    """For one reading that is of no use without its flow. Raises InputError, which names `about`."""
    if not outcome.answered:
        notice = outcome.notices(display)[0]
        raise refuse(about, f"no flow can be given there. {notice.message}")
    return outcome


def solve(calculator: Calculator, form: Form, display: Display | None = None) -> Outcome:
    return solve_case(read_case(calculator, form), display)
