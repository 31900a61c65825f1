"""`venturi calc`."""

from argparse import Namespace
from dataclasses import asdict

from venturi_gui.api import calculate
from venturi_gui.cli.common import assignments, library, print_json, print_notices, print_table
from venturi_gui.model.calculators import calculator_named
from venturi_gui.model.errors import VenturiError
from venturi_gui.model.framework.calculator import Calculator
from venturi_gui.model.framework.display import NO_VALUE, Display
from venturi_gui.model.framework.entries import fill_form, remarks_on_entries
from venturi_gui.model.framework.fields import Choice, TableInput
from venturi_gui.model.framework.outcome import Outcome, solve
from venturi_gui.model.framework.unknown_site import require_the_site
from venturi_gui.model.uncertainty.budget_form import default_budget
from venturi_gui.model.uncertainty.headline import headlines


def run(options: Namespace) -> int:
    calculator, texts = calculator_named(options.calculator), assignments(options.inputs)
    if not texts:
        if not options.json:
            _print_inputs(calculator)
        example = " ".join(f'{name}="{text}"' for name, text in calculator.example.items())
        raise VenturiError(f"no inputs were given. For example: venturi calc {calculator.name} {example}")
    form = fill_form(calculator.inputs, texts, library())
    if options.json:
        print_json(asdict(calculate(calculator.name, **texts)))
        return 0
    outcome = require_the_site(solve(calculator, form))
    display = outcome.display(Display(options.units) if options.units else None)
    print_results(outcome, calculator.suited_display(display, [form]))
    for remark in remarks_on_entries(calculator.inputs, texts):
        print(f"Note [unit_meaning]: {remark}")
    if options.working:
        _print_working(outcome)
    return 0


def _print_working(outcome: Outcome) -> None:
    for step in outcome.working():
        print(f"\n{step.title}\n  {step.equation}\n  = {step.numbers}\n  = {step.result}")
    if assumed := outcome.assumptions():
        print("\nWhat was assumed", *assumed, sep="\n  ")


def _print_inputs(calculator: Calculator) -> None:
    rows = [("Input", "Meaning", "Default", "Units or choices")]
    for spec in calculator.inputs:
        listed = spec.options if isinstance(spec, Choice) else [u.symbol for u in spec.quantity.units if u.listed]
        if not isinstance(spec, TableInput):
            rows.append(
                (spec.name, spec.label, spec.default or ("optional" if spec.optional else ""), ", ".join(listed))
            )
    print_table(rows)


def print_results(outcome: Outcome, display: Display) -> None:
    calculator = outcome.calculator
    rows, uncertain = [], headlines(outcome, default_budget(calculator), display)
    answer = uncertain[calculator.headline]
    for spec in calculator.results:
        text = str(uncertain.get(spec.name) or display.show(spec, outcome.state.get(spec.name)))
        if spec.name == calculator.headline:
            rows.append((spec.label, answer.with_remark()))
        elif text != NO_VALUE:
            rows.append((spec.label, text))
    print_table([*rows, *calculator.conditions(outcome.state, display)])
    if answer.mostly:
        print(answer.mostly)
    print_notices(outcome.notices(display))
