"""Library devices: named sets of typed inputs, such as a meter's bore and coefficient."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import lru_cache
from typing import Generic, TypeAlias

import msgspec
from msgspec import Struct

from venturi_gui.model.errors import ParseError
from venturi_gui.model.framework.fields import Input
from venturi_gui.model.framework.values import V
from venturi_gui.model.units.numbers import split_number

Row: TypeAlias = dict[str, str]
"""One row of a table as it was typed, by column name."""
Rows: TypeAlias = tuple[Row, ...]


class Record(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    """Stored data. Never changed in place, dictionaries included, so that undo can share it.

    Unknown fields are refused: dropping one silently would lose data or change a result. Records hold no
    cycles, so the garbage collector is spared a long log's.
    """


class Device(Record, frozen=True):
    kind: str
    name: str
    serial: str = ""
    notes: str = ""
    values: dict[str, str] = {}
    tables: dict[str, Rows] = {}

    @property
    def key(self) -> tuple[str, str]:
        return self.kind, name_key(self.name)


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Names that differ only in case, spacing or hyphens are the same name."""
    return " ".join(name.casefold().replace("_", " ").replace("-", " ").split())


def _inches(text: str) -> float | None:
    try:
        value, _, unit = split_number(text)
    except ParseError:
        return None
    return value if unit.lower() in ("", '"', "in", "inch") else None


class DeviceKind(Struct, Generic[V], frozen=True):
    """What the library's editor asks for, for one kind of device."""

    name: str
    label: str
    """Singular, as in "Venturi meter"."""
    values: type[V]
    inputs: tuple[Input, ...]
    alternatives: tuple[tuple[str, ...], ...] = ()
    """Groups of inputs of which at most one may be given."""
    validate: Callable[[V], None] = lambda values: None
    """Raises InputError for values that cannot go together."""
    unused: Callable[[Mapping[str, str]], Collection[str]] = lambda texts: ()
    """The inputs that the choices made so far have no use for, which the editor hides."""
    rare: Callable[[Mapping[str, str]], Collection[str]] = lambda texts: ()
    """Those that it hides until more are asked for."""


class Library(Struct, frozen=True):
    built_in: tuple[Device, ...] = ()
    own: tuple[Device, ...] = ()
    set_aside: tuple[str, ...] = ()
    """A sentence on each of the user's devices that could not be read."""
    in_the_log: tuple[Device, ...] = ()
    """Those that the session's readings were taken with, as on another laptop. A tab offers them too."""

    def of_kind(self, kind: str) -> list[Device]:
        return [device for device in (*self.built_in, *self.own) if device.kind == kind]

    def find(self, kind: str, name: str) -> Device | None:
        # The user's own come first: a later release may add a built-in of the same name.
        key = (kind, name_key(name))
        return next((device for device in (*self.own, *self.built_in) if device.key == key), None)

    def find_by_size(self, kind: str, text: str) -> Device | None:
        """A built-in device named for its size in inches, however that size is written."""
        size = _inches(text)
        return next((d for d in self.built_in if size and d.kind == kind and _inches(d.name) == size), None)

    def free_name(self, kind: str, name: str, also_taken: Iterable[Device] = ()) -> str:
        taken = {device.key for device in (*self.built_in, *self.own, *also_taken)}
        candidate, number = name, 1
        while (kind, name_key(candidate)) in taken:
            number += 1
            candidate = f"{name} ({number})"
        return candidate
