"""Whether a reading that has neither a barometer nor an elevation needs one, and how it is asked for."""

from collections.abc import Callable

import numpy as np
from msgspec.structs import replace

from venturi_gui.model.errors import InputError
from venturi_gui.model.framework.barometer import ELEVATION, SITE
from venturi_gui.model.framework.calculator import Calculator
from venturi_gui.model.framework.case import pick
from venturi_gui.model.framework.entries import ask_for
from venturi_gui.model.framework.field_text import typed_unit
from venturi_gui.model.framework.forms import Form
from venturi_gui.model.framework.outcome import Outcome, solve

WORTH_ASKING = 0.05
EXAMPLE_ELEVATION = "0 m"


def site_matters(outcome: Outcome) -> bool:
    """Whether a site up to 2000 m could move any flow, heat or cost of any row by over 5 %, or rule the row out."""
    if not outcome.assumes_sea_level:
        return False
    for spec in outcome.calculator.uncertain_results:
        here, there = outcome.array(spec.name), outcome.results_high_up[spec.name]
        stays = np.abs(there - here) <= WORTH_ASKING * np.abs(here)
        if np.any(np.isfinite(here) & ~stays):
            return True
    return False


def ratios_high_up(outcome: Outcome, result: str) -> np.ndarray:
    """Each row's result at the highest site that is allowed for, over that at sea level."""
    with np.errstate(all="ignore"):
        return outcome.results_high_up[result] / outcome.array(result)


def lacks_the_site(outcome: Outcome) -> bool:
    """Whether it matters, and nobody has given it or said that it is unknown."""
    return SITE.isdisjoint(outcome.case.typed) and site_matters(outcome)


def form_lacks_the_site(
    calculator: Calculator, form: Form, solver: Callable[[Calculator, Form], Outcome] = solve
) -> bool:
    """As `lacks_the_site`, for a reading that may be unfinished, or of a machine that is idle for the moment."""
    if ELEVATION.name not in calculator.input or not SITE.isdisjoint(form.inputs):
        return False
    main = calculator.main_input
    for each in (form, form.with_inputs({main: calculator.example.get(main, "")})):
        try:
            outcome = solver(calculator, each)
        except InputError:
            continue
        if outcome.state[calculator.headline] != 0:
            return site_matters(outcome)
    levels = (spec for spec in calculator.inputs if spec.quantity.is_level and spec.name in form.inputs)
    units = (typed_unit(spec, form.inputs[spec.name]) for spec in levels)
    return calculator.is_on_site(form) and any(unit and unit.reference == "vac" for unit in units)


def site_needed() -> InputError:
    """For the commands and the API, which have nobody to ask."""
    return ask_for(
        ELEVATION,
        "the air pressure at the site could move the result by over 5 %. Add barometer=… as it was read there, or "
        "elevation=…, or elevation=unknown for a range that holds up to 2000 m.",
    )


def require_the_site(outcome: Outcome) -> Outcome:
    if lacks_the_site(outcome):
        raise site_needed()
    return outcome


def barometer_used(outcome: Outcome, row: int = 0) -> tuple[float | None, str | None]:
    """And its source. None where it was neither given nor needed."""
    if outcome.site.barometer_source == "unknown" and not outcome.assumes_sea_level:
        return None, None
    return float(pick(outcome.site.barometer, row)), outcome.site.barometer_source


def with_question(form: Form, is_example: bool = False) -> Form:
    """With the elevation as one more example value. Only a reading that is wholly an example is worked out with it."""
    inputs = {**form.inputs, ELEVATION.name: EXAMPLE_ELEVATION} if is_example else form.inputs
    return replace(form, inputs=inputs, examples=(*form.examples, ELEVATION.name))


def has_question(form: Form) -> bool:
    return ELEVATION.name in form.examples


def without_question(form: Form) -> Form:
    return form.with_inputs({ELEVATION.name: ""}) if has_question(form) else form


def with_example_kept(form: Form) -> Form:
    return form.with_inputs({ELEVATION.name: EXAMPLE_ELEVATION}) if has_question(form) else form
