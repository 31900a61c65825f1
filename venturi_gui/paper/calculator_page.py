"""A calculator's present reading on paper, with the view that is in front."""

from dataclasses import replace

from venturi_gui.charts.calculators import Reading, plots_of, present_reading, tables_of
from venturi_gui.charts.document import (
    Block,
    Bullets,
    Document,
    Equation,
    Facts,
    Figure,
    Formula,
    Heading,
    OwnWords,
    PageBreak,
    Paragraph,
)
from venturi_gui.model.calculators.carburetor import CALCULATOR as CARBURETOR
from venturi_gui.model.calculators.carburetor import DISCLAIMER
from venturi_gui.model.context import Context
from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.calculator import Calculator
from venturi_gui.model.framework.display import NO_VALUE, Display
from venturi_gui.model.framework.examples import example_fields, still_examples
from venturi_gui.model.framework.field_text import shown_with_unit
from venturi_gui.model.framework.fields import DeviceChoice
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import Outcome
from venturi_gui.model.framework.unknown_site import without_question
from venturi_gui.model.records.session import Session
from venturi_gui.model.uncertainty.headline import headline, headlines
from venturi_gui.paper.methods import method_of

WORKING = "Show working"
_HUNG_ON_A_WALL = ("furnace", "halmi", "flume")
"""The calculators whose plots are read in place of the program."""


def session_facts(session: Session) -> list[Block]:
    pairs = (("Site", session.site), ("Technician", session.technician), ("Date", session.date))
    return [Facts(given)] if (given := [(label, OwnWords(text)) for label, text in pairs if text]) else []


def input_facts(outcome: Outcome, display: Display, form: Form) -> list[tuple[str, str]]:
    """Every input that was typed or came from a device, but for those that play no part."""
    case, facts = outcome.case, []
    entries = form.entries()
    for spec in case.calculator.inputs:
        if (
            spec.name in case.values
            and spec.name in entries
            and spec.name not in case.calculator.unused_inputs(outcome.state)
        ):
            text = shown_with_unit(spec, entries[spec.name], display)
            if isinstance(spec, DeviceChoice) and (serial := form.devices[spec.name].serial):
                text += f", serial number {serial}"
            facts.append((spec.label, text + (" (example)" if spec.name in form.examples else "")))
    return facts


def inputs_and_conditions(outcome: Outcome, display: Display, form: Form) -> list[tuple[str, str]]:
    """An input that the calculator states in its own words is not said again as typed."""
    calculator = outcome.calculator
    conditions = dict(calculator.conditions(outcome.state, display))
    restated = {*conditions, *(spec.label for spec in calculator.inputs if spec.name.capitalize() in conditions)}
    inputs = (*_unchosen_fluid(outcome), *input_facts(outcome, display, form))
    return [*(fact for fact in inputs if fact[0] not in restated), *conditions.items()]


def _unchosen_fluid(outcome: Outcome) -> list[tuple[str, str]]:
    """The fluid that choosing none amounts to. One that was chosen, or typed as a model, is among the inputs."""
    if "fluid_model" in outcome.case.typed:
        return []
    choices = (spec for spec in outcome.calculator.inputs if isinstance(spec, DeviceChoice))
    return [
        (spec.label, spec.implied_device)
        for spec in choices
        if spec.implied_device and spec.name not in outcome.case.devices
    ]


def answer_blocks(reading: Reading, form: Form) -> list[Block]:
    """The main result, and all that there is to know about it."""
    outcome, calculator = reading.outcome, reading.outcome.calculator
    examples = still_examples(example_fields(without_question(form), calculator.inputs))
    answer = headline(outcome, reading.budget, reading.display)
    words = answer.with_remark() if outcome.answered else "none can be given."
    return [
        *([Paragraph(f"Warning. This is not a measurement. {examples}")] if examples else []),
        Paragraph(f"{calculator.result[calculator.headline].label}: {words}", is_lead=True),
        *(Paragraph(f"{'Warning' if n.serious else 'Note'}. {n.title}. {n.message}") for n in reading.notices),
    ]


def inputs_and_results(reading: Reading, form: Form) -> list[Block]:
    outcome, display, calculator = reading.outcome, reading.display, reading.outcome.calculator
    texts = {name: str(each) for name, each in headlines(outcome, reading.budget, display).items()}
    results = [
        (spec.label, texts.get(spec.name) or display.show(spec, outcome.state.get(spec.name)))
        for spec in calculator.results
        if spec.name != calculator.headline
    ]
    blocks: list[Block] = [
        Heading("Inputs", 2),
        Facts(inputs_and_conditions(outcome, display, form), in_two_columns=True),
    ]
    if known := [fact for fact in results if fact[1] != NO_VALUE]:
        blocks += [Heading("Further results", 2), Facts(known, in_two_columns=True)]
    return blocks


def equations(outcome: Outcome) -> Facts:
    steps = outcome.working()
    return Facts(
        [(Formula(each.title), Equation(f"{each.equation}\n= {each.numbers} = {each.result}")) for each in steps]
    )


def _working(outcome: Outcome) -> list[Block]:
    blocks: list[Block] = [Heading("Method and working", 2), Paragraph(method_of(outcome.calculator, [outcome]))]
    if outcome.answered:
        blocks += [Paragraph("In SI base units unless a step says otherwise."), equations(outcome)]
    if assumed := outcome.assumptions():
        blocks += [Heading("What was assumed", 2), Bullets(assumed)]
    return blocks


def plot_block(reading: Reading, title: str) -> Block:
    name = reading.outcome.calculator.name
    try:
        return Figure(plots_of(name)[title](reading), is_ruled=name in _HUNG_ON_A_WALL)
    except InputError as error:
        return Paragraph(f"There is no chart. {error}")


def _table_block(reading: Reading, title: str) -> Block:
    try:
        return tables_of(reading.outcome.calculator.name)[title](reading)
    except InputError as error:
        return Paragraph(f"There is no table. {error}")


def calculator_page(context: Context, calculator: Calculator, view: str = WORKING) -> Document:
    """`view` is the title of a plot, a table or the working. Any other gives the reading alone. Raises InputError."""
    reading, form = present_reading(context, calculator), context.form(calculator)
    figures = inputs_and_results(reading, form)
    if view == WORKING:
        body = [*figures, *_working(reading.outcome)]
    elif view in plots_of(calculator.name):
        plot = plot_block(reading, view)
        body = [replace(plot, is_tall=True) if isinstance(plot, Figure) else plot, *figures]
    elif view in tables_of(calculator.name):
        body = [*figures, _table_block(reading, view)]
    else:
        body = figures
    head = [Heading(calculator.title, 0), *session_facts(context.session), *answer_blocks(reading, form)]
    if calculator is CARBURETOR and view != WORKING:  # whose method ends with it
        body.append(Paragraph(DISCLAIMER))
    return Document(calculator.title, [*head, *body, PageBreak()])
