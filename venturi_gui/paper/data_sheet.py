"""One page on a meter that has been sized: its service, its dimensions, and how it reads at lower flows."""

from contextlib import suppress

import numpy as np

from venturi_gui.charts.document import Block, Bullets, Document, Facts, Heading, Paragraph, Signatures, TextTable
from venturi_gui.charts.sizing import duty_table
from venturi_gui.model.calculators.venturi import CALCULATOR as VENTURI
from venturi_gui.model.calculators.venturi.declaration import Venturi
from venturi_gui.model.context import Context
from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.calculator import ORIGIN_INPUTS, Calculator
from venturi_gui.model.framework.display import NO_VALUE, Display
from venturi_gui.model.framework.entries import is_numeric
from venturi_gui.model.framework.examples import example_fields, still_examples
from venturi_gui.model.framework.field_text import shown_with_unit
from venturi_gui.model.framework.fields import DeviceChoice, Input, TableInput
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import Outcome
from venturi_gui.model.framework.sizing import Fact
from venturi_gui.model.records.session import Session
from venturi_gui.model.sizing.meter import (
    Duty,
    Sized,
    alternatives_of,
    has_a_reading,
    likely_unknown,
    read_maximum,
    reading_at,
    size_fact,
    size_meter,
    sizing_of,
    sizing_page,
)
from venturi_gui.model.uncertainty.headline import headlines
from venturi_gui.model.uncertainty.measurements import calculator_measurement
from venturi_gui.model.units.numbers import format_number
from venturi_gui.paper.calculator_page import session_facts

_SHARES = (0.25, 0.5, 0.75)
_MOST_RESULTS = 11


def data_sheet(context: Context, sized: Sized, tag: str = "") -> Document:
    head: list[Block] = [Heading("Flow meter data sheet", 0), Facts([("Tag number", tag or "not given")])]
    blocks = [
        *head,
        *session_facts(context.session),
        *_sheet(context, sized),
        Signatures(["Prepared by", "Checked by"]),
    ]
    return Document(f"Flow meter data sheet {tag}".rstrip(), blocks)


def sizing_answer(context: Context, calculator: Calculator) -> list[Block]:
    """What the calculator's Size view comes to, for the first page of a report."""
    form, display = context.form(calculator), context.calculator_display(calculator)
    texts = {sizing_of(calculator).find.name: likely_unknown(calculator, form)}
    texts |= context.session.forms[sizing_page(calculator)].inputs
    try:
        sized = size_meter(calculator, form, read_maximum(calculator, form, texts, display), texts, display)
    except InputError as error:
        return [Paragraph(f"The {calculator.title} meter cannot be sized. {error}")]
    answer = " ".join(f"{label}: {text}." for label, text in sized.facts)
    return [Paragraph(answer, is_lead=True), *_sheet(context, sized)]


def _sheet(context: Context, sized: Sized) -> list[Block]:
    outcome, display = sized.at_maximum, sized.display
    calculator = outcome.calculator
    budget = context.budget(calculator)
    of_the_meter, of_the_service = _inputs(sized)
    examples = [spec for spec in example_fields(sized.form, calculator.inputs) if spec.name in outcome.case.units]
    blocks: list[Block] = []
    if examples:
        blocks.append(Paragraph(f"Warning. {still_examples(examples)}"))
    blocks += [Heading("Meter", 2), Facts(of_the_meter), Heading("Service", 2), Facts(of_the_service)]
    if has_a_reading(sized):
        blocks += [Heading("At each flow", 2), duty_table(sized, _duties(sized), budget)]
    blocks += [Heading("At the maximum flow", 2), Facts(_results(outcome, budget, display))]
    for notice in outcome.notices(display):
        blocks.append(Paragraph(f"{'Warning' if notice.serious else 'Note'}. {notice.title}. {notice.message}"))
    if errors := _errors_of_readings(outcome, budget):
        blocks += [Paragraph("The ± assumes these errors in the readings:"), Bullets(errors)]
    if assumed := [*filter(None, [sized.remark, *outcome.assumptions()])]:
        blocks.append(Paragraph(" ".join(["What was assumed:", *assumed])))
    return blocks


def meter_choice_page(
    session: Session, form: Form, display: Display, flow: Fact, answer: str, ranking: TextTable
) -> Document:
    """`form` has the service's conditions, and no meter."""
    typed = (spec for spec in VENTURI.inputs if spec.name in form.inputs)
    service = [(spec.label, shown_with_unit(spec, form.inputs[spec.name], display)) for spec in typed]
    blocks = [Heading("Choice of a meter", 0), *session_facts(session), Paragraph(answer, is_lead=True)]
    return Document("Choice of a meter", [*blocks, Facts([flow, *service]), ranking])


def _inputs(sized: Sized) -> tuple[list[Fact], list[Fact]]:
    """Those of the meter, and those of its service. A library fluid goes by its name, and a meter by its values."""
    outcome, display, entries = sized.at_maximum, sized.display, sized.form.entries()
    calculator, state = outcome.calculator, outcome.state
    conditions = dict(calculator.conditions(state, display))
    meter_inputs = sizing_of(calculator).meter
    meter_names = {spec.name for spec in meter_inputs}
    shown = outcome.case.typed | (meter_names & entries.keys())
    shown -= {*calculator.unused_inputs(state), *(spec.name for spec in ORIGIN_INPUTS)}
    size = size_fact(sized)
    if size:
        shown -= set(alternatives_of(calculator, size[0]))

    def is_shown(spec: Input) -> bool:
        if spec.name not in shown or spec.name not in state or spec.label in conditions:
            return False
        return not isinstance(spec, TableInput) and not (is_numeric(spec) and np.isnan(state[spec.name]))

    def fact(spec: Input) -> Fact:
        if is_numeric(spec):
            return spec.label, display.brief(spec, state[spec.name])
        return spec.label, shown_with_unit(spec, entries[spec.name], display)

    of_the_meter = [fact(spec) for spec in meter_inputs if is_shown(spec)]
    of_the_service = [fact(spec) for spec in calculator.inputs if is_shown(spec) and spec.name not in meter_names]
    if not isinstance(state, Venturi) and "device" not in shown:
        of_the_meter.insert(0, ("Kind of meter", calculator.title))
    for spec in calculator.inputs:
        if isinstance(spec, DeviceChoice) and spec.implied_device and spec.name not in entries:
            of_the_service.insert(0, (spec.label, spec.implied_device))
    if size:
        of_the_meter.append(size[1])
    to_order = [each for each in sized.facts if each[0] not in dict(of_the_meter) | dict(of_the_service)]
    return [*of_the_meter, *to_order], [*of_the_service, *conditions.items()]


def _duties(sized: Sized) -> list[Duty]:
    """The user's own, or else shares of the maximum as far down as a flow can be given."""
    if len(sized.duties) > 1:
        return list(sized.duties)
    lower = []
    for share in _SHARES:
        with suppress(InputError):
            outcome = reading_at(sized, sized.goal._replace(value=share * sized.goal.value))
            lower.append(Duty(f"{100 * share:g} %", outcome))
    return [*lower, *sized.duties]


def _results(outcome: Outcome, budget: Form, display: Display) -> list[Fact]:
    calculator, state = outcome.calculator, outcome.state
    answers = headlines(outcome, budget, display)
    texts = {name: str(each) for name, each in answers.items()}
    texts[calculator.headline] = answers[calculator.headline].with_remark()
    results = [(s.label, texts.get(s.name) or display.show(s, state.get(s.name))) for s in calculator.results]
    results = [each for each in results if each[1] != NO_VALUE][:_MOST_RESULTS]
    if isinstance(state, Venturi):
        results = [(label.replace("Reynolds number", "Reynolds number in the throat"), text) for label, text in results]
        in_pipe = format_number(float(state.throat_reynolds * state.flowing_beta), 3)
        results.append(("Reynolds number in the pipe", in_pipe))
    return results


def _errors_of_readings(outcome: Outcome, budget: Form) -> list[str]:
    """The reader of a sheet cannot see the budget."""
    inputs = outcome.calculator.input
    try:
        components = calculator_measurement(outcome, budget).components
    except InputError:
        return []
    of_readings = [each for each in components if each.input in outcome.case.values and inputs[each.input].logged]
    return [f"{inputs[each.input].label}, {each.remark}" for each in of_readings if each.standard and each.remark]
