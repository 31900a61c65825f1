"""A short run of the sweep. Its draws are the first of the long run's."""

import re
from pathlib import Path

import pytest

from tests.sweep import draws, fuller_models
from tests.sweep.sweep import SHARES, swept
from tests.without_pyaga8 import needs_pyaga8

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("module", [fuller_models, draws])
def test_the_fuller_models_owe_nothing_to_the_product(module):
    assert not re.search(r"venturi_gui|tests\.support", Path(module.__file__).read_text(encoding="utf-8"))


@needs_pyaga8
@pytest.mark.parametrize("name", draws.DRAWS)
def test_every_answer_holds_the_truth_and_few_ordinary_readings_have_none(name):
    whole, ordinary = swept(name, round(1000 * SHARES[name]), ordinary=False), swept(name, 100, ordinary=True)
    assert [*whole.misses, *ordinary.misses] == []
    assert ordinary.share_unanswered < 0.02
