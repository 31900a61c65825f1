"""The times of readings: local clock time, with or without a date."""

import re
from datetime import datetime, timedelta

import numpy as np

from venturi_gui.model.entries import refuse
from venturi_gui.model.fields import Field

UNDATED = datetime(1, 1, 1)
"""Times from a logger that gives no date count from here."""
FIRST_DATED = np.datetime64(UNDATED.replace(year=2))


def has_date(time: datetime) -> bool:
    return time.year != UNDATED.year


def format_time(time: datetime | None) -> str:
    """ISO order, which no country misreads. An undated time is hours from the start of its first day."""
    if time is None:
        return ""
    fraction = f".{time.microsecond // 1000:03}" if time.microsecond else ""
    if not has_date(time):
        return f"{(time - UNDATED).days * 24 + time.hour}:{time:%M:%S}{fraction}"
    return time.isoformat(" ", "seconds") + fraction


def read_time(spec: Field, text: str) -> datetime | None:
    """The reverse of `format_time`."""
    try:
        if match := re.fullmatch(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", text):
            return UNDATED + timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=float(match[3] or 0))
        return datetime.fromisoformat(text).replace(tzinfo=None) if text else None
    except ValueError:
        raise refuse(spec, "write it as year-month-day and time: 2026-03-01 14:30.") from None
