"""What one cell of a file looks like."""

import re

EXACT = "\x01"
"""Starts a number that a workbook stored as a number, so that no decimal mark is in question."""

_NUMBER = r"[-+−]?\s?[.,]?\d[\d.,'\u00a0\u202f ]*(?:[eE][-+]?\d+)?"
_WITH_UNIT = re.compile(
    rf"{EXACT}?(?:{_NUMBER}(?<![,\s])|\d+[ -]\d+/\d+|\d+/\d+)"
    rf"\s?(?:[^\W\d_]|[%°\"])[^,;\t]{{0,14}}|{EXACT}?{_NUMBER}(?<!,)"
)
_MONTH = r"[^\W\d_]{3,9}\.?"
DATE = (
    r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}"
    rf"|(?:{_MONTH},? )?\d{{1,2}}\.?[- /]?{_MONTH}[- /,]*\d{{2,4}}"
    rf"|(?:{_MONTH},? )?{_MONTH} \d{{1,2}}(?:st|nd|rd|th)?,? \d{{4}}"
)
CLOCK = r"\d{1,4}:\d{2}(?::\d{2}(?:[.,]\d+)?)?\s?(?:[AaPp]\.?[Mm]\.?)?"
ZONE = r"Z|(?:UTC|GMT)(?:[-+]\d{1,2}(?::?\d\d)?)?|[-+]\d\d(?::?\d\d)?"
STAMP = re.compile(rf"(?P<date>{DATE})?(?:T|,?\s+|_|^|$)(?:(?P<clock>{CLOCK})\s?(?P<zone>{ZONE})?)?")
_MARK = re.compile(
    r"[-+]?(?:nan|inf(?:inity)?|over(?:flow|range)?|under(?:range)?|ovf|ol)|n/?a|n\.a\.|null|none|err(?:or)?\s?\d*|invalid|missing"
    r"|burn\s?out|open|not given|[-*?#_+—–]+(?:[.,][-*#]+)?|#-?\d+|#[A-Z/0]+[!?]?",
    re.IGNORECASE,
)


def is_stamp(cell: str) -> bool:
    return bool(cell) and len(cell) < 60 and STAMP.fullmatch(cell) is not None


def is_value(cell: str) -> bool:
    """A number, with or without its unit, or a date or time."""
    return len(cell) < 60 and (_WITH_UNIT.fullmatch(cell) is not None or is_stamp(cell))


def is_mark(cell: str) -> bool:
    """A logger's or a spreadsheet's way of saying that there is no value."""
    return len(cell) < 20 and _MARK.fullmatch(cell) is not None


def plain(cell: str) -> str:
    return cell.removeprefix(EXACT).strip()
