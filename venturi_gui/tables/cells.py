"""What one cell of a file looks like."""

import re
from collections.abc import Iterable
from functools import lru_cache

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
    rf"|(?:{_MONTH},? )?\d{{1,2}}\.?[- /]?{_MONTH}[- /,]*\d{{2,4}}|\d{{4}}[- /]{_MONTH}[- /]\d{{1,2}}"
    rf"|(?:{_MONTH},? )?{_MONTH} \d{{1,2}}(?:st|nd|rd|th)?,? \d{{4}}"
)
CLOCK = r"\d{1,4}:\d{2}(?::\d{2}(?:[.,]\d+|:\d{1,3})?)?(?:\s*[AaPp]\.?\s?[Mm]\.?)?"
ZONE = (
    r"Z|\(?(?:UTC|GMT)\s?(?:[-+]\d{1,2}(?::?\d\d)?)?\)?|[-+]\d\d(?::?\d\d)?(?: ?\(?[A-Z]{3,4}\)?)?"
    r"|\(?[A-Z]{1,4}[TZ]\)?|Uhr|[A-Z][a-z]+/[A-Z][\w/]+|(?:[A-Z][a-z.]+ ){1,4}Time"
)
STAMP = re.compile(rf"(?P<date>{DATE})?(?:T|\s*[-,]\s+|\s+|_|^|$)(?:(?P<clock>{CLOCK})\s*(?P<zone>{ZONE})?)?")
_DAY = r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}"
# Other ways to write a date with a time, each with the way that STAMP reads.
_RESPELLINGS = tuple(
    (re.compile(pattern), template)
    for pattern, template in (
        (rf"({DATE})[-T_ ,]+(\d\d?)[-._h](\d\d)(?:[-._m](\d\d(?:[.,]\d+)?)s?)?(\s.*)?", r"\1 \2:\3:\4\5"),
        (rf"((?:(?:{DATE})[T ]+)?{CLOCK})\s+(?:to|-|–|bis|à)\s+(?:(?:{DATE})[T ]+)?{CLOCK}", r"\1"),  # a period's start
        (rf"(?:DT#)?({DATE})[-:/]({CLOCK}.*)", r"\1 \2"),
        (rf"({CLOCK})[\s,]+({DATE})", r"\2 \1"),
        (rf"(?:{_MONTH} )?({_MONTH}) +(\d\d?) ({CLOCK}(?: [A-Z]{{3,4}})?) (\d{{4}})", r"\1 \2 \4 \3"),
        (r"((?:19|20)\d\d)(\d\d)(\d\d)[-T_ ](\d\d):?(\d\d):?(\d\d(?:[.,]\d+)?)?(\D.*)?", r"\1-\2-\3 \4:\5:\6\7"),
        (r"(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?)[日일] ?(.*)", r"\1-\2-\3 \4"),
        (rf"({_DAY} )?(?:上午|午前|오전) ?({CLOCK})", r"\1\2 AM"),
        (rf"({_DAY} )?(?:下午|午後|오후) ?({CLOCK})", r"\1\2 PM"),
    )
)
_MARK = re.compile(
    r"[-+]?(?:nan|inf(?:inity)?|over(?:flow|range)?|under(?:range)?|ovf|ol)|n/?a|n\.a\.|null|none|err(?:or)?\s?\d*|invalid|missing"
    r"|burn\s?out|open|not given|[-*?#_+—–]+(?:[.,][-*#]+)?|#-?\d+|#[A-Z/0]+[!?]?",
    re.IGNORECASE,
)
_DITTO = re.compile(r"""-? ?(?:["“”„″〃]|''|,,) ?-?|ditto|dito|do\.|dto\.?|idem|same(?: as above)?""", re.IGNORECASE)


def stamp_parts(cell: str) -> re.Match[str] | None:
    """A match with the groups date, clock and zone."""
    if len(cell) >= 60:
        return None
    if match := STAMP.fullmatch(cell):
        return match if match["date"] or match["clock"] or not cell else None  # "T" alone is a name
    for pattern, template in _RESPELLINGS if len(cell) > 7 else ():
        if other := pattern.fullmatch(cell):
            cell = re.sub(r":(?!\d)", "", other.expand(template)).strip()  # it may have had no seconds
            if match := STAMP.fullmatch(cell):
                return match
    return None


def is_stamp(cell: str) -> bool:
    return bool(cell) and stamp_parts(cell) is not None


@lru_cache(maxsize=1 << 14)
def is_value(cell: str) -> bool:
    """A number, with or without its unit, or a date or time."""
    return len(cell) < 60 and (_WITH_UNIT.fullmatch(cell) is not None or is_stamp(cell))


@lru_cache(maxsize=256)
def is_mark(cell: str) -> bool:
    """A logger's or a spreadsheet's way of saying that there is no value."""
    return len(cell) < 20 and _MARK.fullmatch(cell) is not None


def plain(cell: str) -> str:
    return cell.removeprefix(EXACT).strip()


def may_have_ditto(text: str) -> bool:
    """A quick look at many cells at once. Every ditto mark has one of these characters."""
    return any(character in text for character in "\"'“”„″〃dDsS") or ("," in text and ",," in text)


def is_ditto(cell: str) -> bool:
    """A hand-kept sheet's way of repeating the cell above."""
    return len(cell) < 14 and _DITTO.fullmatch(cell) is not None


def filled_on(cells: Iterable[str]) -> list[str]:
    """Each empty cell repeats the one before it."""
    filled = []
    last = ""
    for cell in cells:
        last = cell or last
        filled.append(last)
    return filled
