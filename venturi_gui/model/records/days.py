"""A timed log's flow and totals for each calendar day."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

import numpy as np
from msgspec.structs import replace

from venturi_gui.model.framework.forms import Form
from venturi_gui.model.physics.constants import DAY, HOUR
from venturi_gui.model.progress import Progress
from venturi_gui.model.records.log import Log
from venturi_gui.model.records.time_series import Summary, Totalled, summarise, totals_over
from venturi_gui.model.records.timeline import Timeline
from venturi_gui.model.records.times import FIRST_DATED

MOST_DAYS = 800


@dataclass(frozen=True)
class Day:
    date: date
    summary: Summary
    """Of the calculator's headline."""
    totals: list[Totalled]
    not_covered: float
    """Seconds of the whole day that are in a gap, or outside the span."""
    flagged: int


def dates_between(first: datetime, last: datetime) -> list[date]:
    """A span that ends at midnight has nothing of the day that then begins. Undated readings have no days."""
    if np.datetime64(first) < FIRST_DATED:
        return []
    count = (last.date() - first.date()).days + (last.time() != time.min)
    return [first.date() + timedelta(days=number) for number in range(count)]


def by_day(
    log: Log, line: Timeline, span: tuple[datetime, datetime], gap: float, budget: Form, progress: Progress
) -> list[Day]:
    flows, is_flagged = log.at_rows(log.calculator.headline, line.rows), log.has_serious_notice()[line.rows]
    dates, days = dates_between(*span), list[Day]()
    for day in dates:
        progress(len(days) / len(dates))
        midnight = datetime.combine(day, time.min)
        start = line.seconds_at(max(midnight, span[0]))
        end = line.seconds_at(min(midnight + timedelta(days=1), span[1]))
        first, stop = np.searchsorted(line.seconds, (start, end))
        near = slice(max(first - 1, 0), stop + 1)
        part = replace(line, rows=line.rows[near], seconds=line.seconds[near])
        summary = summarise(part.seconds, flows[near], start, end, gap)
        length = DAY + HOUR * sum(stamp.date() == day for stamp in line.repeated_hours)
        totals = totals_over(log, part, start, end, gap, budget)
        days.append(Day(day, summary, totals, length - summary.covered, int(is_flagged[first:stop].sum())))
    return days
