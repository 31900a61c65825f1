"""The rows that every budget gains from what a reading leaves open: the site, and the calculator's assumptions."""

from collections.abc import Container, Iterator, Sequence

import numpy as np

from venturi_gui.model.framework.barometer import BAROMETER, UNKNOWN_SITE_LIMITS
from venturi_gui.model.framework.fields import Field
from venturi_gui.model.framework.outcome import Outcome
from venturi_gui.model.uncertainty.measurement import Component, allowance
from venturi_gui.model.units.quantities import PERCENTAGE

METHOD = Field("method", "Method", PERCENTAGE)
"""A factor of 1 on the result, for an allowance that is not on any one input."""

_UNKNOWN_SITE = "The site is not known, so the range holds any up to 2000 m (6600 ft). Give the elevation to narrow it."


def allowances(outcome: Outcome, results: Sequence[str], budgeted: Container[str]) -> Iterator[Component]:
    """`budgeted` are the inputs that the budget has rows for. Several `results` are so many operating points."""
    if outcome.assumes_sea_level:
        yield allowance(BAROMETER.name, UNKNOWN_SITE_LIMITS, "Unknown site", _UNKNOWN_SITE)
    for each, span in outcome.spans:
        moves = [not each.results or result in each.results for result in results]
        if each.input in budgeted or not any(moves):
            continue
        limits = span if all(moves) else span.where(np.array(moves))
        advice = f"{each.statement} {each.remedy}".rstrip()
        yield allowance(each.input or METHOD.name, limits, each.title, advice)
