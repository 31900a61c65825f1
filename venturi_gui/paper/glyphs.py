"""Characters that no installed font has. Qt would leave them out of a page without a trace."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any

from PySide6.QtGui import QTextLayout

from venturi_gui.charts.document import Document
from venturi_gui.model.errors import listed_with_and
from venturi_gui.paper.canvas import type_of


@cache
def has_glyph(character: str) -> bool:
    """In the page's font, or in any that Qt falls back on."""
    layout = QTextLayout(character, type_of(9).font)
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return not character.isprintable() or all(index for run in layout.glyphRuns() for index in run.glyphIndexes())


def stand_in() -> str:
    return "□" if has_glyph("□") else "?"


def with_stand_ins(document: Document) -> tuple[Document, list[str]]:
    """The document with a visible mark for each such character, and those characters."""
    missing: dict[str, None] = {}

    def marked(text: str) -> str:
        lacking = [character for character in dict.fromkeys(text) if not has_glyph(character)]
        missing.update(dict.fromkeys(lacking))
        return text.translate({ord(character): stand_in() for character in lacking})

    return _with_texts(document, marked), list(missing)


def font_warning(document: Document) -> str:
    """Empty if every character can be drawn."""
    if not (missing := with_stand_ins(document)[1]):
        return ""
    codes = listed_with_and([f"{character} (U+{ord(character):04X})" for character in missing], 4)
    return f"No font on this computer has {codes}. Each is printed as {stand_in()}. Install a font for that language."


def _with_texts(part: Any, change: Callable[[str], str]) -> Any:
    if isinstance(part, str):
        return part if part.isascii() else change(part)
    if isinstance(part, list | tuple):
        return tuple(_with_texts(each, change) for each in part)
    if is_dataclass(part) and not isinstance(part, type):
        return replace(part, **{each.name: _with_texts(getattr(part, each.name), change) for each in fields(part)})
    return part
