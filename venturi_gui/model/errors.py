"""Refusals, worded for the user."""

from collections.abc import Sequence
from dataclasses import dataclass


class VenturiError(Exception):
    """Something the user can put right. Its text is shown as it is."""


class ParseError(VenturiError, ValueError):
    """Text that is not a number or unit. The caller adds which field held it."""


@dataclass(frozen=True)
class Problem:
    name: str
    label: str
    reason: str
    table: str = ""
    row: int = -1
    """With `table`, the index of the row whose column `name` is at fault."""

    def in_table(self, table: str, label: str, row: int) -> "Problem":
        return Problem(self.name, f"{label}, row {row + 1}, {self.label}", self.reason, table, row)

    def __str__(self) -> str:
        return f"{self.label}: {self.reason}"


class InputError(VenturiError, ValueError):
    """One or more inputs that no result can come from."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return str(self.problems[0])


def quoted(text: str, longest: int = 40) -> str:
    """The user's text on one short line, for use inside a message."""
    line = " ".join(text.split())
    return f'"{line if len(line) <= longest else line[: longest - 1] + "…"}"'


def listed(names: Sequence[object], most: int) -> str:
    """The first few of a list that may be long, for use inside a message."""
    return ", ".join(map(str, names[:most])) + ", …" * (len(names) > most)
