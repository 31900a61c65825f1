"""The declaration of a calculator, which forms, commands, the log, budgets and reports all read."""

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeAlias

from msgspec import Struct

from venturi_gui.model.framework.assumptions import Assumption
from venturi_gui.model.framework.declared import inputs_of, results_of
from venturi_gui.model.framework.devices import DeviceKind, Rows
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.fields import Choice, Field, Input, Result, Text
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.rules import NoticeRule, ProblemRule
from venturi_gui.model.framework.sizing import Sizing
from venturi_gui.model.framework.values import NamedValues, Reads, V
from venturi_gui.model.physics.arrays import Numbers
from venturi_gui.model.physics.constants import ATMOSPHERE

Conditions: TypeAlias = Callable[[V, Display], list[tuple[str, str]]]


class Wanted(NamedTuple):
    """What a caller needs. A calculator may skip the rest, for speed."""

    results: tuple[str, ...] = ()
    """Empty for every result."""
    with_notices: bool = True


class Step(Struct, frozen=True):
    """One line of "Show working"."""

    title: str
    equation: str
    numbers: str
    result: str


class StatedUncertainty(Struct, frozen=True):
    """An uncertainty that follows from the case itself: a maker's figure, a certificate, a standard."""

    standard: Numbers
    """Standard uncertainty in the input's SI unit."""
    distribution: str
    source: str
    input: str = ""
    """The input that it applies to, where that is an alternative of the one the row names."""
    coverage_factor: float = 2.0
    """For a normal distribution, the k at which its source states it."""


class DefaultInstrument(Struct, Generic[Reads], frozen=True):
    """A row of the default budget whose instrument has a range. Beyond it, a likely instrument stands in."""

    input: str
    limit: Callable[[Reads, Numbers], Numbers]
    """The ± limit, from the values and the row's own limit."""
    remark: str


class Total(Struct, frozen=True):
    """What a result adds up to over time."""

    rate: str
    field: Field
    if_constant: tuple[str, ...] = ()
    """Values that must be the same in every row for the sum to mean anything."""


class BudgetPreset(Struct, frozen=True):
    name: str
    rows: Rows
    coverage: str
    remarks: str


INSTRUMENT_ACCURACY = Text(
    "instrument_accuracy",
    "Instrument accuracy",
    optional=True,
    help='Takes the place of the input\'s first budget row. Write it as "differential: 0.3 % of 25 inH2O".',
)
SCATTER = Text(
    "scatter_of_mean",
    "Scatter of the mean",
    optional=True,
    help='The standard uncertainty that scatter gives a mean flow, as in "0.4 %, ν = 12".',
)
REPLAYED = "replayed"
SIMULATED_READING = Choice(
    "simulated_reading", "Simulated", options={"yes": "Yes", REPLAYED: "Replayed"}, optional=True
)
WARNINGS_IN_MEAN = Text("warnings_in_mean", "Warnings in the mean", optional=True)
ORIGIN_INPUTS = (INSTRUMENT_ACCURACY, SCATTER, WARNINGS_IN_MEAN, SIMULATED_READING)
"""What a live reading says of where it came from. They are inputs of every calculator, so they go wherever it goes."""

_DOUBTFUL_MEAN: NoticeRule[NamedValues] = NoticeRule(
    "doubtful_mean",
    "A mean of doubtful readings",
    lambda state: WARNINGS_IN_MEAN.name in state,
    lambda state, display: f"Some of the readings in this mean had a warning: {state[WARNINGS_IN_MEAN.name]}.",
)
SIMULATED_NOTICE: NoticeRule[NamedValues] = NoticeRule(
    "simulated",
    "Simulated",
    lambda state: SIMULATED_READING.name in state and state[SIMULATED_READING.name] != REPLAYED,
    lambda state, display: "This reading comes from the simulated manometer, and is not a measurement.",
)
_REPLAYED_NOTICE: NoticeRule[NamedValues] = NoticeRule(
    "replayed",
    "Replayed",
    lambda state: SIMULATED_READING.name in state and state[SIMULATED_READING.name] == REPLAYED,
    lambda state, display: "This reading was played back from a capture, and was not measured at the time shown.",
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Calculator(Generic[V]):
    name: str
    title: str
    values: type[V]
    """The class that declares its inputs and results. Its functions and rules are given one of these."""
    headline: str
    """The result shown in large type, whose uncertainty the budget gives."""
    main_input: str
    """The reading that most sets the headline, which the Uncertainty tab plots U against."""
    usual_range: float = 0.0
    """The least that such a plot spans, in SI."""
    compute: Callable[[V, Wanted], dict[str, Any]]
    """Pure. Gets only rows that nothing refuses; returns the results and any terms that wordings need."""
    example: Mapping[str, str]
    derive: Callable[[V], dict[str, Any]] = lambda state: {}
    """Fills in inputs that follow from others. Runs before the problem rules, so it must bear any number."""
    validate: Callable[[V], None] = lambda values: None
    """Raises InputError when the wrong set of inputs is given. Looks at names and choices, not numbers."""
    can_lack: Callable[[V], tuple[str, ...]] = lambda values: ()
    """Inputs that are not needed after all, given the values of those before them."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    """The input that takes a device's value, where their names differ."""
    alternatives: tuple[tuple[str, ...], ...] = ()
    """Groups of inputs that say the same thing. At most one is given, and `derive` finds the others."""
    estimated_from: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For an input that is estimated when it is not given, the inputs that the estimate rests on."""
    problem_rules: tuple[ProblemRule[V], ...] = ()
    notices: tuple[NoticeRule[V], ...] = ()
    assumptions: tuple[Assumption[V], ...] = ()
    follow_the_flow: tuple[str, ...] = ()
    """The results that are withheld with those that have a ±."""
    subject: str = "flow"
    """What the headline is, for the middle of a sentence."""
    working: Callable[[V], list[Step]] = lambda state: []
    conditions: Conditions[V] = lambda state, display: []
    """What a reader must know beside the results, as label and text: a base, an assumed barometer."""
    us_units: Callable[[Form], dict[str, str]] = lambda form: {}
    """US units that suit a form better than its fields' own, by field name."""
    report_conditions: Conditions[V] | None = None
    """Those that a report states for its logged readings, if not all of them."""
    unused_inputs: Callable[[V], tuple[str, ...]] = lambda state: ()
    """Inputs that were given but play no part, and so are not printed."""
    sizing: Sizing[V] | None = None
    due_date: str = ""
    """The input, if any, against which the day of a reading matters."""
    kept_by_machine: tuple[str, ...] = ()
    """Inputs that belong to a machine, and come back from the log when its name is typed."""
    totals: tuple[Total, ...] = ()
    device_kinds: tuple[DeviceKind, ...] = ()
    default_barometer: float = ATMOSPHERE
    is_on_site: Callable[[Form], bool] = lambda form: True
    """Whether a reading takes the site's barometer."""
    budget: Rows = ()
    """The default uncertainty budget, as rows of the budget table."""
    stated: Mapping[str, Callable[[V], StatedUncertainty | None]] = field(default_factory=dict)
    """By input name, for budget rows of the kind "stated". None where the row does not apply."""
    default_instruments: tuple[DefaultInstrument[V], ...] = ()
    budget_presets: tuple[BudgetPreset, ...] = ()
    si_example: Mapping[str, str] = field(default_factory=dict)
    """Round SI values, in place of the example's."""
    method: str = ""
    sources: tuple[str, ...] = ()
    inputs: tuple[Input, ...] = ()
    results: tuple[Result, ...] = ()
    """Those that `values` declares. Only a copy that reads other columns from a file is given its own."""

    def __post_init__(self) -> None:
        if not self.inputs:
            object.__setattr__(self, "inputs", (*inputs_of(self.values), *ORIGIN_INPUTS))
            object.__setattr__(self, "results", results_of(self.values))
            object.__setattr__(self, "notices", (*self.notices, _DOUBTFUL_MEAN, SIMULATED_NOTICE, _REPLAYED_NOTICE))

    @cached_property
    def input(self) -> dict[str, Input]:
        return {spec.name: spec for spec in self.inputs}

    @cached_property
    def device_inputs(self) -> frozenset[str]:
        """The names of the inputs that a device can give."""
        return frozenset(self.renamed.get(spec.name, spec.name) for kind in self.device_kinds for spec in kind.inputs)

    def suited_display(self, display: Display, forms: Iterable[Form]) -> Display:
        """`display`, with any units that suit all of `forms` better than those that nobody picked."""
        suited = [self.us_units(form) for form in forms] if display.system == "US" else []
        agreed = suited[0] if suited and suited.count(suited[0]) == len(suited) else {}
        return replace(display, chosen={**agreed, **display.chosen}) if agreed else display

    def usual_inputs(self, typed: Container[str]) -> list[Input]:
        """For a dialog: those that a reading has of its own, and any others that are `typed`."""
        rare = {*self.device_inputs, *self.result, "date", *(spec.name for spec in ORIGIN_INPUTS)}
        return [spec for spec in self.inputs if spec.name in typed or spec.name not in rare]

    @cached_property
    def questions(self) -> tuple[ProblemRule[V], ...]:
        return tuple(each.problem_rule() for each in self.assumptions if each.asks)

    @cached_property
    def result(self) -> dict[str, Result]:
        return {spec.name: spec for spec in self.results}

    @cached_property
    def uncertain_results(self) -> tuple[Result, ...]:
        """The headline, and then the others that have a ±."""
        others = (spec for spec in self.results if spec.has_uncertainty and spec.name != self.headline)
        return self.result[self.headline], *others
