"""The survey's pages."""

import math

from msgspec.structs import replace

from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.devices import Row, Rows
from venturi_gui.model.framework.entries import read_all
from venturi_gui.model.framework.examples import as_example
from venturi_gui.model.framework.fields import NOT_NEGATIVE, Input, Limits
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.records.session import Session
from venturi_gui.model.uncertainty.gum import effective_dof
from venturi_gui.model.units.quantities import AREA, ENERGY
from venturi_gui.storage.migrations.invented_plant import MEASURES, PLANT

_SURVEY, _MEASURES, _WHAT_IF, _HISTORY = "survey", "survey.measures", "survey.what_if", "survey.history"
_SUBJECTS = {"target": "", "more_machines": "machine", "size": "pipe", "more_pumps": "pump"}
"""For each change that a what-if could make, the input that said to what."""
_CLEAR = "Reduce a filter's or valve's loss"
"""Release 1.1's label for that change, which a pasted row kept."""

_VISIT = (
    *(Input(name, name, AREA, limits=NOT_NEGATIVE) for name in ("opening", "other_error")),
    Input("scatter", "scatter", AREA, limits=NOT_NEGATIVE, default="0 m2"),
    Input("dof", "dof", limits=Limits(at_least=1.0), default="1e6"),
    Input("readings", "readings", limits=Limits(at_least=1.0)),
)
_LEFT_OUT_BY_1_0 = 0.03
"""It kept the flow's errors, and not the opening's. The default budget gives an opening this much at 1 inHg vac, and
less at any deeper vacuum, until the flow's own errors take over."""


def with_the_invented_plant_marked(session: Session) -> Session:
    """Release 1.0 did not mark its example, and 1.1 not its remarks, so they are known by their values."""
    if (form := session.forms.get(_SURVEY)) is None:
        return session
    untouched = [name for name, text in form.inputs.items() if PLANT.inputs.get(name) == text]
    if form.tables == PLANT.tables and not form.examples:
        marked = [*untouched, *form.tables]
    else:
        marked = [*form.examples, *(name for name in untouched if name == "remarks")]
    return session.with_form(_SURVEY, as_example(form, dict.fromkeys(marked)))


def with_its_measures(session: Session) -> Session:
    """Release 1.0's one what-if becomes a measure. The invented plant had a measure that was never stored."""
    forms = dict(session.forms)
    what_if = forms.pop(_WHAT_IF, None)
    if _MEASURES in forms:
        tables = {name: _by_their_keys(rows) for name, rows in forms[_MEASURES].tables.items()}
        forms[_MEASURES] = replace(forms[_MEASURES], tables=tables)
    elif what_if:
        forms[_MEASURES] = Form(tables={"measures": _as_measure(what_if.inputs)})
    elif _SURVEY in forms and "pipes" in forms[_SURVEY].examples:
        forms[_MEASURES] = MEASURES
    return replace(session, forms=forms)


def _by_their_keys(rows: Rows) -> Rows:
    return tuple(cells | {"change": "clear"} if cells.get("change") == _CLEAR else cells for cells in rows)


def _as_measure(texts: dict[str, str]) -> Rows:
    rows = []
    for change, subject in _SUBJECTS.items():
        if change in texts:
            of_what = {"subject": texts[subject]} if subject in texts else {}
            rows.append({"measure": "What if", "change": change, "value": texts[change], **of_what})
    return tuple(rows)


def with_visits_errors_joined(session: Session) -> Session:
    """Release 1.0 kept an earlier visit's scatter apart from its other errors, and no barometer."""
    form = session.forms.get(_HISTORY)
    if form is None or "earlier" not in form.tables:
        return session
    return session.with_form(_HISTORY, form.with_table("earlier", tuple(map(_joined, form.tables["earlier"]))))


def _joined(cells: Row) -> Row:
    if "barometer" in cells and "scatter" not in cells:
        return cells
    kept = {name: text for name, text in cells.items() if name != "scatter"}
    try:
        visit = read_all(_VISIT, cells)
    except InputError:  # it has no ±, or else a fault that the survey will name
        return {name: text for name, text in kept.items() if name != "other_error"}
    parts = [(visit["other_error"], visit["dof"]), (visit["scatter"], max(visit["readings"] - 1, 1))]
    if "barometer" not in cells:
        parts.append((_LEFT_OUT_BY_1_0 * visit["opening"], math.inf))
    standard = math.hypot(*(error for error, _ in parts))
    shares = [(error / standard, dof) for error, dof in parts if error]
    dof = min(effective_dof(shares, 1.0), 1e6)
    return kept | {"other_error": f"{standard!r} m2", "dof": repr(float(dof))}


def with_promises_as_ranges(session: Session) -> Session:
    """Release 1.2 kept a promised saving's ±, which reached as far on each side."""
    form = session.forms.get(_HISTORY)
    if form is None or "promises" not in form.tables:
        return session
    return session.with_form(_HISTORY, form.with_table("promises", tuple(map(_as_a_range, form.tables["promises"]))))


def _as_a_range(cells: Row) -> Row:
    kept = {name: text for name, text in cells.items() if name != "uncertainty"}
    try:
        promise = read_all([Input(name, name, ENERGY) for name in ("saving", "uncertainty")], cells)
    except InputError:  # it has no ±
        return kept
    saving, uncertainty = float(promise["saving"]), float(promise["uncertainty"])
    return kept | {"least_saving": f"{saving - uncertainty!r} J", "most_saving": f"{saving + uncertainty!r} J"}
