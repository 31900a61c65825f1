"""Each calculator's plots, in a module of the calculator's name that exports PLOTS and may export TABLES."""

from collections.abc import Callable, Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from msgspec import Struct

from venturi_gui.model.context import Context
from venturi_gui.model.framework.calculator import Calculator
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import Notice, Outcome
from venturi_gui.model.records.log import Log

if TYPE_CHECKING:
    from venturi_gui.charts.chart import Chart
    from venturi_gui.charts.document import TextTable


class Reading(Struct, frozen=True):
    """One valid reading, with what is needed to show it."""

    outcome: Outcome
    display: Display
    budget: Form
    log: Log
    forms: Mapping[str, Form]
    """The session's pages, for plots that have settings of their own."""
    notices: list[Notice]


def present_reading(context: Context, calculator: Calculator) -> Reading:
    """The reading on the calculator's tab. Raises InputError."""
    outcome = context.solve(calculator)
    display = context.calculator_display(calculator)
    notices = outcome.notices(display)
    return Reading(
        outcome, display, context.budget(calculator), context.log(calculator), context.session.forms, notices
    )


def plots_of(calculator: str) -> Mapping[str, Callable[[Reading], "Chart"]]:
    """By short title. A calculator with no tab has none."""
    if find_spec(f"{__name__}.{calculator}") is None:
        return {}
    return import_module(f"{__name__}.{calculator}").PLOTS


def tables_of(calculator: str) -> Mapping[str, Callable[[Reading], "TextTable"]]:
    return getattr(import_module(f"{__name__}.{calculator}"), "TABLES", {})
