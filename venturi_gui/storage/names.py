"""The names that each stored page and device may use for its inputs, tables and columns."""

from collections.abc import Iterable, Mapping
from functools import cache
from importlib import import_module

from msgspec import Struct

from venturi_gui.model.calculators import calculator_named, calculator_names, device_kinds
from venturi_gui.model.framework.fields import DeviceChoice, Input, TableInput
from venturi_gui.model.records import report_choices, site, waiting
from venturi_gui.model.records.session import TEXT_COLUMNS, names_page
from venturi_gui.model.uncertainty import budget_form
from venturi_gui.model.uncertainty.formulas import form as formula_form

_ONLY_SIZED = ("sonic_nozzle", "furnace", "flume", "carburetor")
_SURVEY_PAGES = ("survey", "survey.measures", "survey.history", "survey.power", "survey.sizing", "survey.future")
_WITH_SETTINGS = {
    "carburetor.compensation": "model.calculators.carburetor.compensation",
    "furnace.zones": "model.calculators.furnace.year",
    "halmi.wall_sheet": "charts.wall_sheet",
    "flume.wall_sheet": "charts.wall_sheet",
}
"""Pages, with the module whose SETTINGS are their inputs."""

# These pages' fields are declared by the window, out of reach of this layer. A test holds the two together.
_OF_THE_WINDOW = {
    **dict.fromkeys(map(names_page, calculator_names()), " ".join(TEXT_COLUMNS)),
    "tabs": "venturi halmi",
    "live": "average_over",
}


class Names(Struct, frozen=True):
    inputs: frozenset[str]
    tables: Mapping[str, frozenset[str]] = {}
    """Each with its columns."""
    devices: frozenset[str] = frozenset()


def _names(specs: Iterable[Input] = (), others: Iterable[str] = ()) -> Names:
    inputs, tables, devices = set(others), {}, set()
    for spec in specs:
        if isinstance(spec, TableInput):
            tables[spec.name] = frozenset(column.name for column in spec.columns)
        else:
            inputs.add(spec.name)
        if isinstance(spec, DeviceChoice):
            devices.add(spec.name)
    return Names(frozenset(inputs), tables, frozenset(devices))


def page_names() -> set[str]:
    from venturi_gui.model.calibration import record

    return {
        *calculator_names(),
        *map(budget_form.budget_page, (*calculator_names(), *formula_form.SUBJECTS)),
        *map(record.calibration_page, record.CALIBRATED),
        *(f"{name}.reverse" for name in (*record.CALIBRATED, *_ONLY_SIZED)),
        *_SURVEY_PAGES,
        *_OF_THE_WINDOW,
        site.PAGE,
        waiting.PAGE,
        report_choices.PAGE,
        "charts",
        *_WITH_SETTINGS,
    }


@cache
def names_on(page: str) -> Names:
    """`page` is one of `page_names`. What declares it is imported only now, to keep it out of the launch."""
    if page in calculator_names():
        return _names(calculator_named(page).inputs)
    if page in _OF_THE_WINDOW:
        return _names(others=_OF_THE_WINDOW[page].split())
    if page in _SURVEY_PAGES:
        return _on_the_survey(page)
    if page.startswith("budget."):
        return _on_a_budget(page.removeprefix("budget."))
    if page.endswith(".calibration"):
        from venturi_gui.model.calibration import record

        calibration = import_module(f"venturi_gui.model.calculators.{page}")
        return _names((calibration.RUNS, *calibration.OPTIONS, *record.DETAILS), [record.ORIGIN])
    if page.endswith(".reverse"):
        sizing = calculator_named(page.removesuffix(".reverse")).sizing
        of_the_meter_choice = ("least_readable", "full_scale") if page == "venturi.reverse" else ()
        return _names(sizing.inputs if sizing else (), of_the_meter_choice)
    if page in _WITH_SETTINGS:
        return _names(import_module(f"venturi_gui.{_WITH_SETTINGS[page]}").SETTINGS)
    if page == site.PAGE:
        return _names(others=(*site.site_names(page), site.BAROMETER_DAY))
    if page == waiting.PAGE:
        return Names(frozenset(), {name: names_on(name).inputs.union(waiting.LABELS) for name in calculator_names()})
    if page == report_choices.PAGE:
        return _names(others=(*report_choices.SECTIONS, *report_choices.DETAILS))
    return _on_the_charts()


def _on_the_survey(page: str) -> Names:
    from venturi_gui.model.survey.pages import PAGES

    return _names(PAGES[page])


def _on_a_budget(subject: str) -> Names:
    from venturi_gui.model.session_budgets import SEED, TRIALS

    shared = (budget_form.TITLE, budget_form.NUMBER, TRIALS, SEED)
    if subject in formula_form.SUBJECTS:
        return _names((*formula_form.LIBRARY_KIND.inputs, *shared))
    of_a_set = (spec for spec in budget_form.INSTRUMENT_SET.inputs if spec.name != "calculator")
    return _names((*of_a_set, budget_form.MEASURAND, *shared))


def _on_the_charts() -> Names:
    from venturi_gui.charts.flow_chart_settings import INPUTS

    return _names(INPUTS)


@cache
def names_in(kind: str) -> Names | None:
    """None for what is no kind of device. Calculators are imported only as far as the one that has it."""
    kinds = (each for name in calculator_names() for each in calculator_named(name).device_kinds)
    found = next((each for each in kinds if each.name == kind), None) or device_kinds().get(kind)
    return _names(found.inputs) if found else None
