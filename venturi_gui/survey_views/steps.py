"""The steps of a visit, how far each has got, and the answers that stay in view."""

import math
from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from venturi_gui.model.context import Context
from venturi_gui.model.errors import InputError, Problem
from venturi_gui.model.framework.display import NO_VALUE
from venturi_gui.model.framework.entries import is_filled
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.survey import fields as f
from venturi_gui.model.survey.plan.ordering import Plan
from venturi_gui.model.survey.plausible.outcome import Range
from venturi_gui.model.survey.result import Survey
from venturi_gui.model.survey.sizing.form import future_form
from venturi_gui.survey_views.words import RangeText, SurveyText


class Step(NamedTuple):
    title: str
    adds: str
    """What doing it would add to the answer."""
    tables: tuple[str, ...] = ()
    """Of the survey's own page."""
    page: str = ""
    """A page that is all its own."""

    @property
    def takes_input(self) -> bool:
        return bool(self.tables or self.page)


MACHINES = Step("Machines", "Gives the plant's demand", (f.MACHINES.name,))
PIPES = Step("Pipes", "Adds who is starved, and the sizes needed", (f.PIPES.name, f.RESTRICTIONS.name))
GAUGES = Step("Gauges", "Adds blockages, and checks the pumps", (f.GAUGES.name,))
LEAKS = Step("Leaks", "Adds the air that leaks draw", (f.LEAKS.name,))
PUMPS = Step("Pumps", "Adds the energy and its cost", (f.PUMPS.name, f.CURVES.name))
POWER = Step("Measured power", "Adds a measured baseline", (f.PUMP_READINGS.name,), f.POWER_PAGE)
SHIFTS = Step("Shifts", "Adds the waste at night and when shut", (f.SHIFTS.name,))
SCHEMATIC = Step("Schematic", "Shows where the vacuum is lost")
MEASURES = Step("Measures", "Adds a plan, with savings and paybacks", page=f.MEASURES_PAGE)
FUTURE = Step("Future plant", "Adds more machines, or a new area", page=f.FUTURE_PAGE)
SIZING = Step("Sizing", "Shows the pumps, receiver and pipes to buy")
EARLIER_VISITS = Step("Earlier visits", "Adds what has changed, and what was saved", page=f.HISTORY_PAGE)


class Standing(Enum):
    TO_DO = auto()
    DONE = auto()
    FAULTY = auto()
    ONLY_SHOWS = auto()


def standing_of(step: Step, survey: Form, context: Context, problems: Sequence[Problem]) -> Standing:
    if not step.takes_input:
        return Standing.ONLY_SHOWS
    if any((problem.table or problem.name) in step.tables for problem in problems):
        return Standing.FAULTY
    tables = [survey.tables.get(name, ()) for name in step.tables]
    own = future_form(context) if step is FUTURE else context.session.forms.get(step.page, Form())
    tables += own.tables.values()
    is_begun = any(is_filled(cells) for rows in tables for cells in rows)
    return Standing.DONE if is_begun else Standing.TO_DO


def faulty_steps(survey: Survey) -> list[Step]:
    """Those with a fault on a page of their own, which `Survey.problems` leaves out."""
    checks: list[tuple[Step, Callable[[], object]]] = [
        (MEASURES, lambda: survey.has_pumps and survey.measures()),
        (FUTURE, lambda: survey.has_pipes and survey.future_plant),
    ]
    faulty = []
    for step, check in checks:
        try:
            check()
        except InputError:
            faulty.append(step)
    return faulty


class Answer(NamedTuple):
    title: str
    figure: str
    detail: str = ""


def demand_answer(text: SurveyText | None) -> Answer:
    if text is None:
        return Answer("Plant demand", NO_VALUE)
    standard, actual = text.demand()
    return Answer("Plant demand", standard, f"{actual} at the header")


def energy_answer(text: SurveyText) -> Answer | None:
    """None until there are pumps."""
    survey = text.survey
    if not (survey.has_pumps and survey.plant.pumps_in_service and math.isfinite(survey.found.yearly_energy)):
        return None
    energy = survey.found.yearly_energy
    cost = "" if math.isnan(survey.price) else f"which costs {text.cost_of(energy)}"
    return Answer("The pumps use, in a year", text.display.show(f.ENERGY, energy), cost)


def saved_answer(text: SurveyText) -> Answer | None:
    """None unless the pumps' power has been measured since an earlier visit. Raises InputError."""
    verifications = text.survey.verifications
    if not (verifications and math.isfinite(verifications[-1].saved)):
        return None
    saving = _in_money_or_energy(text, verifications[-1].saved_range)
    return Answer("Really saved, in a year", saving.middle, saving.ends)


def _in_money_or_energy(text: SurveyText, energy: Range, other_saving: float = 0.0) -> RangeText:
    if math.isfinite(text.survey.price):
        return text.money_range(energy.times(text.survey.price, plus=other_saving))
    saving = text.range_of(f.SAVING, energy)
    return saving._replace(middle=text.display.unit(f.SAVING).label(saving.middle))


def plan_answer(text: SurveyText, plan: Plan) -> Answer | None:
    """None unless it saves energy."""
    if not (plan.total and plan.total.energy.middle > 0):
        return None
    saving = _in_money_or_energy(text, plan.total.energy, plan.total.measure.other_saving)
    verb = "may save" if text.survey.plausible.header_disagrees else "saves"
    return Answer(f"The plan {verb}, in a year", saving.middle, saving.ends)
