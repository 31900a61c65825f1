"""A warning for laptops whose language parts thousands with a point, where "1.200" is likely meant as 1200."""

import re

from PySide6.QtCore import QLocale

_POINT_AND_THREE_DIGITS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}\.\d{3}(?![\d.,]|[eE][-+\d])")


def thousands_warning(entry: str) -> str:
    match = _POINT_AND_THREE_DIGITS.search(entry)
    if match is None or QLocale().decimalPoint() != ",":
        return ""
    return f"⚠ {match[0]} is read as about {round(float(match[0]))}. For thousands, type {match[0].replace('.', '')}."
