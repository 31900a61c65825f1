"""What makes a survey's totals doubtful although they can be worked out."""

from collections.abc import Sequence

import numpy as np

from venturi_gui.model.errors import listed
from venturi_gui.model.survey.study import Study, machine_label, name_in_area

_WIDE_SPREAD = 0.25
_LEAST_LIKELY_DUTY = 0.01
_DIP = 1.05
_MOST_NAMED = 5


def survey_cautions(study: Study) -> list[str]:
    plant, unlisted = study.plant, study.unlisted
    site_is_known = plant.settings["barometer_source"] != "assumed"
    found: tuple[tuple[str, Sequence[str], str], ...] = (
        (
            "Logged, but not in this survey",
            [name_in_area(machine, area) for area, machine in unlisted[: _MOST_NAMED + 1]],
            "Take from the log adds them.",
        ),
        (
            "Logged with sea level assumed, although the site's barometer is known",
            [machine_label(m) for m in plant.machines if site_is_known and m.opening.at_sea_level],
            "Select those readings in the log, and press Edit.",
        ),
        (
            "Readings that differ by over a quarter",
            [machine_label(m) for m in plant.machines if m.opening.spread > _WIDE_SPREAD],
            "Check that they are of one type of machine.",
        ),
        (
            "A duty of 1 % or less",
            [machine_label(m) for m in plant.machines if 0 < m.duty <= _LEAST_LIKELY_DUTY],
            "It is a percentage, not a fraction.",
        ),
        (
            "A dip in the capacity",
            [pump.name for pump in plant.pumps if _dips(pump.capacities)],
            "Check the curve's points.",
        ),
    )
    return [f"{what}: {listed(names, _MOST_NAMED)}. {advice}" for what, names, advice in found if names]


def _dips(capacities: np.ndarray) -> bool:
    """A real curve has at most one hump, so no point lies well below others on both sides of it."""
    rims = np.minimum(np.maximum.accumulate(capacities), np.maximum.accumulate(capacities[::-1])[::-1])
    return bool((_DIP * capacities < rims).any())
