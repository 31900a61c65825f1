"""A session together with the library and the units it is being looked at in."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from venturi_gui.model.calculators import calculator_named, current_form
from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.barometer import SITE
from venturi_gui.model.framework.calculator import Calculator
from venturi_gui.model.framework.case import form_barometer
from venturi_gui.model.framework.devices import Library
from venturi_gui.model.framework.display import Display
from venturi_gui.model.framework.forms import Form, LiveInputs
from venturi_gui.model.framework.outcome import Outcome, solve
from venturi_gui.model.framework.unknown_site import form_lacks_the_site, lacks_the_site, with_question
from venturi_gui.model.records.known_site import typed_site
from venturi_gui.model.records.log import Log
from venturi_gui.model.records.session import Session
from venturi_gui.model.records.site import site_is_answered
from venturi_gui.model.uncertainty.budget_form import active_budget
from venturi_gui.model.units.unit import System

_FOLLOWERS = {
    "charts": {"inlet_pressures": "inlet_pressure", "lowest": "differential"},
    "survey": {"target": "inlet_pressure"},
    "leak_up": {"start_pressure": "inlet_pressure", "end_pressure": "inlet_pressure"},
    "pump_down": {"start_pressure": "inlet_pressure", "end_pressure": "inlet_pressure"},
}
"""Pages that take the units picked on the Venturi tab, with the field there that each of their own names follows."""


@dataclass(frozen=True)
class Context:
    """Never changes, so work on another thread can keep one."""

    session: Session
    library: Library
    system: System = "US"
    units: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    logs: dict[str, Log] = field(default_factory=dict, compare=False, repr=False)
    """Handed from one context to the next, so that an edit recalculates only what it touched."""
    live: Mapping[str, LiveInputs] = field(default_factory=dict)
    """By calculator."""
    pressure_unit: str = ""
    """As for a Display."""

    def display(self, page: str) -> Display:
        own = self.units.get(page, {})
        calculator, _, view = page.partition(".")
        if view == "wall_sheet" and (unit_of_head := self.units.get(calculator, {}).get("head")):
            return Display(self.system, {"step": unit_of_head, "highest_head": unit_of_head, **own})
        if page not in _FOLLOWERS:
            return Display(self.system, own, pressure_unit=self.pressure_unit)
        typed = self.units.get("venturi", {})
        alike = {name: typed[leader] for name, leader in _FOLLOWERS[page].items() if leader in typed}
        if page != "charts" and not typed.get("inlet_pressure", "").endswith(("vac", "abs")):
            alike = {}  # a vacuum is never asked for in gauge units
        return Display(self.system, {**typed, **alike, **own}, pressure_unit=self.pressure_unit)

    def display_for(self, calculator: Calculator, forms: Iterable[Form]) -> Display:
        return calculator.suited_display(self.display(calculator.name), forms)

    def typed_form(self, calculator: Calculator) -> Form:
        return current_form(self.session, calculator, self.library, self.system)

    def form(self, calculator: Calculator) -> Form:
        """With the present values of any instruments that it follows, and the question of a site that it lacks."""
        if calculator.name not in self._forms:
            form, live = self.typed_form(calculator), self.live.get(calculator.name)
            form = form.with_inputs(live.entries) if live else form
            if form_lacks_the_site(calculator, form, self._solved):
                form = with_question(form, is_example=calculator.name not in self.session.forms and not live)
            self._forms[calculator.name] = form
        return self._forms[calculator.name]

    @cached_property
    def _forms(self) -> dict[str, Form]:
        return {}

    def log_lacks_the_site(self, calculator: Calculator) -> bool:
        """Whether the site has yet to be asked for, and logged readings rest on it."""
        outcomes = (batch.outcome for batch in self.log(calculator).batches if batch.outcome)
        return not site_is_answered(self.session) and any(map(lacks_the_site, outcomes))

    def has_old_barometer(self, calculator: Calculator) -> bool:
        """Whether a reading that is taken now would rest on the site's barometer of another day."""
        site, form = typed_site(self.session, calculator), self.form(calculator)
        if not site or site.day == date.today() or form.inputs.get("barometer") != site.barometer:
            return False
        return form_lacks_the_site(calculator, form.with_inputs(dict.fromkeys(SITE, "")))

    def calculator_display(self, calculator: Calculator) -> Display:
        """For the reading on the calculator's tab."""
        form = self.form(calculator)
        return self.display_for(calculator, [form]).at(form_barometer(calculator, form))

    def log_display(self, calculator: Calculator) -> Display:
        log = self.log(calculator)
        forms = (batch.entry.form for batch in log.batches)
        return log.memoized("display", self.display(calculator.name), lambda: self.display_for(calculator, forms))

    def solve(self, calculator: Calculator) -> Outcome:
        """The reading on the calculator's tab. Raises InputError."""
        form, live = self.form(calculator), self.live.get(calculator.name)
        if live and live.problems:
            raise InputError(*live.problems)
        return self._solved(calculator, form)

    def _solved(self, calculator: Calculator, form: Form) -> Outcome:
        """For the tab's form, or that with other entries. Each is solved once."""
        key = calculator.name, *form.inputs.items()
        if key not in self._outcomes:
            self._outcomes[key] = solve(calculator, form, self.display_for(calculator, [form]))
        return self._outcomes[key]

    @cached_property
    def _outcomes(self) -> dict[Hashable, Outcome]:
        return {}

    def budget(self, calculator: Calculator) -> Form:
        return active_budget(self.session.forms, calculator)

    def log(self, calculator: Calculator) -> Log:
        log = self.logs.get(calculator.name)
        if log is None or not log.is_of(self.session):
            log = self.logs[calculator.name] = Log(calculator, self.session, log)
        return log


def worked_logs(session: Session, known: Mapping[str, Log]) -> dict[str, Log]:
    """For Context.logs, with every reading calculated, so that a worker thread can spare the window that."""
    context = Context(session, Library(), logs=dict(known))
    for name in {entry.calculator for entry in session.log}:
        context.log(calculator_named(name)).has_serious_notice()
    return context.logs
