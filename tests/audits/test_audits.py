"""A short run of the blind audits. Its plants are not the reported ones, so that mending it tunes nothing to those."""

import re
from pathlib import Path

import numpy as np
import pytest

from tests.audits import audit, true_plant
from tests.audits.technician import Technician

pytestmark = pytest.mark.slow


def test_the_true_plant_owes_nothing_to_the_product():
    source = Path(true_plant.__file__).read_text(encoding="utf-8")
    assert set(re.findall(r"(?m)^(?:from|import) ([\w.]+)", source)) == {
        "dataclasses",
        "functools",
        "numpy",
        "tests.closed_loop.truth",
    }


@pytest.mark.long
def test_plans_hold_in_500_made_up_plants():
    shares = audit.shares(500)
    assert shares.plans_held >= 0.9
    assert shares.steps_held >= 0.85
    assert abs(shares.median_error) <= 0.05
    assert shares.median_half_width < 0.25
    assert shares.starving <= 0.01


def test_plans_hold_in_the_first_few():
    """So few can show only a gross fault, so a fifth of them may miss where a tenth of the 500 may."""
    shares = audit.shares(12, first=0)
    assert min(shares.plans_held, shares.steps_held, shares.of_the_best) >= 0.8
    assert (shares.starving, shares.median_half_width < 0.3) == (0, True)


@pytest.mark.parametrize("effect", true_plant.EFFECTS)
def test_each_effect_can_be_switched_on_alone(effect):
    def as_seen(seed, effects):
        chance = np.random.default_rng(seed)
        plant = true_plant.made_up(chance, effects)
        return plant.with_control("variable-speed").energy, Technician(chance, plant, effects).session().forms

    assert any(as_seen(seed, [effect]) != as_seen(seed, []) for seed in range(30))
