"""Cells as text, to and from a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from venturi_gui.model.numbers import NO_BREAK_SPACE

_NUMBER = re.compile(rf"[+-]?[\d{NO_BREAK_SPACE}]*\.?\d+(e[+-]?\d+)?")
_FORMULA_START = re.compile(r"'*[\s]*[=+\-@]")


def guard(text: str) -> str:
    """Keep a spreadsheet from running text as a formula. `unguard` gives the text back exactly."""
    return f"'{text}" if _FORMULA_START.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text


def as_tab_separated(rows: Iterable[Sequence[str]]) -> str:
    def cell(text: str) -> str:
        return text.replace(NO_BREAK_SPACE, "") if _NUMBER.fullmatch(text) else guard(" ".join(text.splitlines()))

    out = io.StringIO()
    csv.writer(out, delimiter="\t", lineterminator="\n").writerows(map(cell, row) for row in rows)
    return out.getvalue()


def from_tab_separated(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text.strip("\r\n"), newline=None), delimiter="\t"))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    return [[unguard(cell.strip()) for cell in row] for row in rows]
