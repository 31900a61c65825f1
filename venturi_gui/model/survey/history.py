"""Each machine's flow over several surveys, and whether a rise is more than the uncertainty of the difference."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Any

from venturi_gui.model.calculators.venturi import CALCULATOR
from venturi_gui.model.context import Context
from venturi_gui.model.devices import Rows, name_key
from venturi_gui.model.entries import read_rows, refuse
from venturi_gui.model.fields import NOT_NEGATIVE, Input, Limits, Table, Text
from venturi_gui.model.quantities import AREA
from venturi_gui.model.session import Form
from venturi_gui.model.survey.errors import expanded_uncertainty
from venturi_gui.model.survey.openings import Source
from venturi_gui.model.survey.study import readings_of
from venturi_gui.model.times import first_day, has_date, parse_time

_DATE = Text("date", "Date")
# One row for each machine of each earlier survey, with standard uncertainties. The session keeps these,
# so the comparison opens whole without the earlier files.
EARLIER = Table(
    "earlier",
    "Earlier surveys",
    columns=(
        Text("file", "File"),
        _DATE,
        Text("area", "Area", optional=True),
        Text("machine", "Machine"),
        Input("opening", "Opening", AREA, limits=NOT_NEGATIVE),
        Text("meters", "Meters", optional=True),
        Input("meter_error", "Meters' error", AREA, limits=NOT_NEGATIVE, optional=True),
        Input("other_error", "Other errors", AREA, limits=NOT_NEGATIVE, optional=True),
        Input("scatter", "Scatter", AREA, limits=NOT_NEGATIVE, optional=True),
        Input("readings", "Readings", limits=Limits(at_least=1.0)),
    ),
)


@dataclass(frozen=True)
class Visit:
    file: str
    date: date
    area: str
    machine: str
    opening: float
    errors: dict[Source, float] | None


@dataclass(frozen=True)
class Trend:
    visits: list[Visit]
    """Oldest first, two or more."""
    rise: float
    """Of the opening, from the first visit to the last."""
    uncertainty: float

    @property
    def may_leak(self) -> bool:
        return self.rise > self.uncertainty


def session_date(context: Context) -> date | None:
    """That of the first dated reading, or else the one in the session's details."""
    if day := first_day(context.log(CALCULATOR).times()):
        return day
    try:
        time = parse_time(context.session.date.strip())
    except (ValueError, OverflowError):
        return None
    return time.date() if has_date(time) else None


def summarise(context: Context, file: str, when: date) -> Rows:
    """A session's machines as rows of EARLIER. `when` dates a machine whose own readings do not."""
    readings, rows = readings_of(context), []
    for area, machine in readings.names():
        found = readings.opening(area, machine)
        assert found is not None
        opening = found[0]
        row = {"file": file, "area": area, "machine": machine, "readings": str(opening.count)}
        row["date"] = (opening.day or when).isoformat()
        parts = {
            "opening": [opening.area],
            "meter_error": [u for source, u in opening.errors.items() if source.meter and source.row >= 0],
            "other_error": [u for source, u in opening.errors.items() if not source.meter],
            "scatter": [u for source, u in opening.errors.items() if source.row < 0],
        }
        row["meters"] = ", ".join(
            sorted({source.meter for source in opening.errors if source.meter and source.row >= 0})
        )
        rows.append(
            row | {name: f"{math.hypot(*parts[name])!r} m2" for name in (["opening"] if opening.unsure else parts)}
        )
    return tuple(rows)


def _visit(row: dict[str, Any]) -> Visit:
    try:
        when = date.fromisoformat(row["date"])
    except ValueError:
        raise refuse(_DATE, "must be year-month-day.") from None
    # The same meter makes the same error at each visit, so that cancels. The weather and the gauges' errors need not.
    visit = f"{row['file']} {when}"
    sources = {
        Source("meter", 0, row.get("meters", "")): "meter_error",
        Source("other", 0, visit): "other_error",
        Source("scatter", 0, visit, max(row["readings"] - 1, 1)): "scatter",
    }
    errors = {source: float(row.get(name, 0.0)) for source, name in sources.items()} if "other_error" in row else None
    return Visit(row["file"], when, row.get("area", ""), row["machine"], float(row["opening"]), errors)


def trends(context: Context, form: Form) -> list[Trend]:
    """For each machine that was measured at two or more visits, this session among them or not."""
    now = context.log(CALCULATOR).remembered(
        "visit",
        (context.budget(CALCULATOR), context.session.date),
        lambda: summarise(context, "this session", session_date(context) or date.today()),
    )
    by_machine: dict[tuple[str, str], list[Visit]] = {}
    for visit in sorted(read_rows(EARLIER, (*form.tables.get(EARLIER.name, ()), *now), _visit), key=lambda v: v.date):
        by_machine.setdefault((name_key(visit.area), name_key(visit.machine)), []).append(visit)
    found = []
    for visits in (visits for visits in by_machine.values() if len(visits) > 1):
        first, last, uncertainty = visits[0], visits[-1], math.nan
        if first.errors is not None and last.errors is not None:
            uncertainty = expanded_uncertainty(((1.0, last.errors), (-1.0, first.errors)), context.budget(CALCULATOR))
        found.append(Trend(visits, last.opening - first.opening, uncertainty))
    return found
