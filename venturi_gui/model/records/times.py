"""The times of readings: local clock time, with or without a date."""

import re
from datetime import date, datetime, timedelta
from functools import lru_cache

import numpy as np

from venturi_gui.model.framework.entries import refuse
from venturi_gui.model.framework.fields import Field

UNDATED = datetime(1, 1, 1)
"""Times from a logger that gives no date count from here."""
FIRST_DATED = np.datetime64(UNDATED.replace(year=2))


def has_date(time: datetime) -> bool:
    return time.year != UNDATED.year


def first_day(times: np.ndarray) -> date | None:
    dated = times[times >= FIRST_DATED]
    return dated.min().item().date() if len(dated) else None


@lru_cache(maxsize=64)  # each keystroke asks for the session's date many times
def day_in(text: str) -> date | None:
    """None for text that is not a date."""
    try:
        time = parse_time(text.strip())
    except (ValueError, OverflowError):
        return None
    return time.date() if has_date(time) else None


def format_time(time: datetime | None) -> str:
    """ISO order, which no country misreads. An undated time is hours from the start of its first day."""
    if time is None:
        return ""
    fraction = f".{time.microsecond // 1000:03}" if time.microsecond else ""
    if not has_date(time):
        return f"{(time - UNDATED).days * 24 + time.hour}:{time:%M:%S}{fraction}"
    return time.isoformat(" ", "seconds") + fraction


def parse_time(text: str, day: datetime | None = None) -> datetime:
    """Reads `format_time`'s form, day.month.year, and AM or PM. A time alone is on `day`. Raises ValueError."""
    if match := re.fullmatch(r"(?i)(.* )?(0?[1-9]|1[0-2])(:[\d:.]+) ?([ap])m", text):
        hour = int(match[2]) % 12 + (12 if match[4] in "pP" else 0)
        text = f"{match[1] or ''}{hour}{match[3]}"
    if match := re.fullmatch(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", text):
        midnight = datetime(day.year, day.month, day.day) if day and has_date(day) else UNDATED
        return midnight + timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=float(match[3] or 0))
    if match := re.match(r"(\d\d?)\.(\d\d?)\.(\d{4})", text):
        text = f"{match[3]}-{match[2]:0>2}-{match[1]:0>2}{text[match.end() :]}"
    return datetime.fromisoformat(re.sub(r" (\d:)", r" 0\1", text)).replace(tzinfo=None)


def read_time(spec: Field, text: str, day: datetime | None = None) -> datetime | None:
    try:
        return parse_time(text, day) if text else None
    except (ValueError, OverflowError):
        raise refuse(spec, "write it as year-month-day and time: 2026-03-01 14:30.") from None
