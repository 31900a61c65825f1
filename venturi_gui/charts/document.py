"""What goes on paper, as plain data. All text is plain: nothing in it is read as markup."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from venturi_gui.charts.chart import Chart


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Facts:
    """Labels with their texts."""

    pairs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class TextTable:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: frozenset[int] = frozenset()
    """The columns that line up on the right."""
    title: str = ""
    note: str = ""
    details: Sequence[str] = ()
    """If given, a text for each row that runs under it across the whole table."""


@dataclass(frozen=True)
class Figure:
    chart: Chart
    full_page: bool = False


Block: TypeAlias = Heading | Paragraph | Facts | TextTable | Figure


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]
    landscape: bool = False
    """The way up that suits it, unless the user chooses."""
