"""What a calculator says about being sized: which inputs can be found, and from which results."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeAlias

from msgspec import Struct

from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.fields import POSITIVE, Choice, Input, Limits, Result, Text
from venturi_gui.model.framework.values import V
from venturi_gui.model.units.unit import Quantity

Entries: TypeAlias = Mapping[str, str]
Fact: TypeAlias = tuple[str, str]
"""A label and its text."""

SIZE, READING = "size", "reading"
TAG = Text("tag", "Tag number", optional=True, help="For the data sheet, such as FE-101.")
DESIGN_READING = Text(
    "design_reading", "Design reading", optional=True, help="At the maximum, if it is not to be the one at the left."
)


def target(result: Result, typed_as: Quantity | None = None, limits: Limits = POSITIVE) -> Input:
    """A result as something to ask for."""
    return Input(result.name, result.label, typed_as or result.quantity, us=result.us, si=result.si, limits=limits)


@dataclass(frozen=True, kw_only=True)
class Unknown(Generic[V]):
    label: str
    """As it is offered, such as "The bore"."""
    input: Input | Callable[[Entries], Input]
    """Where an alternative to it was typed, that is found instead. A function raises InputError if there is none."""
    describe: Callable[[V, Input, Display], Fact | None] = lambda values, spec, display: None
    """The answer, where it takes more than the input's label and value."""
    objection: Callable[[V], str] = lambda values: ""
    """Why a value that gives the wanted result is of no use, if it is not."""


@dataclass(frozen=True, kw_only=True)
class Size(Unknown[V]):
    """A meter of another size is another meter, so its certificate and the like are left behind."""

    keeps: tuple[Input, ...] = ()
    """Those of the present meter's inputs that hold for the new one too."""
    carries: Callable[[V, Display], dict[str, str]] = lambda values, display: {}
    """Further entries for the new meter, from the values of the present one."""
    remark: Callable[[V], str] = lambda values: ""
    """What the reader must know of how the new meter differs from the present one, whose values it is given."""
    standard_sizes: Callable[[Entries], tuple[float, ...]] = lambda entries: ()
    """In SI and rising, where no others are made."""


class Sizing(Struct, Generic[V], frozen=True, kw_only=True, dict=True):
    meter: tuple[Input, ...]
    """The inputs that describe the meter, as against its service."""
    size: Size[V]
    reading: Unknown[V] | None = None
    """What rises with the flow. Without one there are no lower flows and no data sheet."""
    finds_first: str = SIZE
    """When the form has both."""
    targets: tuple[Input, ...]
    """A wanted value is for the first of these that knows its unit."""
    noun: str = "flow"
    examples: str
    """Of wanted values, for the field's placeholder and its help."""

    @property
    def unknowns(self) -> dict[str, Unknown[V]]:
        return {SIZE: self.size, READING: self.reading} if self.reading else {SIZE: self.size}

    @cached_property
    def find(self) -> Choice:
        options = {role: unknown.label for role, unknown in self.unknowns.items()}
        return Choice("unknown", "Find", options=options, default=self.finds_first)

    @cached_property
    def maximum(self) -> Text:
        label = f"Maximum {self.noun}" if self.reading else f"Wanted {self.noun}"
        return Text("maximum_flow", label, help=f"Such as {self.examples}.")

    @cached_property
    def lower_flows(self) -> tuple[Text, ...]:
        """Falling."""
        if not self.reading:
            return ()
        normal = Text("normal_flow", f"Normal {self.noun}", optional=True, help=self.maximum.help)
        minimum = Text("minimum_flow", f"Minimum {self.noun}", optional=True, help=self.maximum.help)
        return normal, minimum

    @property
    def inputs(self) -> tuple[Input, ...]:
        """Those of the Size view."""
        if not self.reading:
            return (self.maximum,)
        return self.find, self.maximum, *self.lower_flows, DESIGN_READING, TAG
