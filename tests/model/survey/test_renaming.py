from dataclasses import replace

import pytest

from tests.support import DATA
from venturi_gui.model.context import Context
from venturi_gui.model.framework.devices import Library
from venturi_gui.model.survey import fields as f
from venturi_gui.model.survey.renaming import with_name_carried
from venturi_gui.model.survey.result import Survey
from venturi_gui.storage.sessions import read_session


def opened(name):
    return Context(read_session(DATA / "plants" / f"{name}.venturi")[0], Library(), "SI")


def retyped(context, table, column, old, new):
    """The context with only that cell changed, and with the name carried."""
    form = context.session.forms["survey"]
    rows = list(form.tables[table.name])
    at = [cells[column] for cells in rows].index(old)
    rows[at] = rows[at] | {column: new}
    typed = replace(context, session=context.session.with_form("survey", form.with_table(table.name, tuple(rows))))
    return typed, replace(typed, session=with_name_carried(typed, table, at, column, old), logs={})


def figures(context):
    survey = Survey.of(context).solved()
    assert (survey.problems, list(survey.unlisted)) == ((), [])
    future = survey.future_plant
    gauges = [check.modelled for check in survey.found.gauge_checks]
    return [survey.demand.whole.value, survey.found.yearly_energy, len(survey.measures()), bool(future), *gauges]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("plant", "table", "column", "old"),
    [
        ("works_expansion", f.PIPES, "pipe", "Ring N"),
        ("works_expansion", f.PIPES, "pipe", "Ring E"),
        ("works_expansion", f.PIPES, "pipe", "Packing"),
        ("works_expansion", f.MACHINES, "area", "Forming"),
        ("works_expansion", f.PUMPS, "pump", "P1 Vane"),
        ("pipe_named_header", f.PIPES, "pipe", "Header"),
    ],
)
def test_a_new_name_changes_no_figure_and_leaves_none_of_the_old(plant, table, column, old):
    before = opened(plant)
    _, after = retyped(before, table, column, old, "Renamed")
    assert figures(after) == pytest.approx(figures(before))
    tables = [rows for form in after.session.forms.values() for name, rows in form.tables.items() if name != "gauges"]
    assert old not in [text for rows in tables for cells in rows for text in cells.values()]


@pytest.mark.parametrize(
    ("table", "column", "old", "new"),
    [
        (f.MACHINES, "area", "Packing", "Dispatch"),  # the other type stays in Packing
        (f.MACHINES, "area", "Forming", "Ring S"),
        (f.PIPES, "pipe", "Ring N", "Ring S"),
        (f.PIPES, "pipe", "Trunk", "Header"),
        (f.PUMPS, "pump", "P1 Vane", "P2 Claw"),
    ],
)
def test_a_move_or_anothers_name_is_not_carried(table, column, old, new):
    typed, carried = retyped(opened("works_expansion"), table, column, old, new)
    assert carried.session == typed.session
