import re
from pathlib import Path

import pytest

from tests.closed_loop import truth
from tests.closed_loop.cases import CASES

pytestmark = pytest.mark.slow


def test_the_truth_owes_nothing_to_the_product():
    source = Path(truth.__file__).read_text(encoding="utf-8")
    assert re.findall(r"(?m)^\s*(?:from|import) (\w+)", source) == ["numpy"]


def quick_or_long(label):
    """Each slow family has one case that always runs."""
    always = (
        "Calibrated Halmi nozzle, a curve",
        "Total mass, deep vacuum, no barometer",
        "Rise, deep vacuum, no barometer",
        "Demand, deep vacuum, no barometer",
    )
    is_slow = label.startswith(("Calibrated", "Total mass", "Rise", "Demand")) and label not in always
    return pytest.param(label, marks=[pytest.mark.long] if is_slow else [])


@pytest.mark.parametrize("label", [*map(quick_or_long, CASES)])
def test_the_interval_holds_the_truth_and_is_no_wider_than_it_need_be(label):
    score = CASES[label]()
    assert score.given >= 0.9
    assert score.held >= 0.93
    assert score.width >= 0.85
    assert score.width <= 1.15 or score.wider_since
    assert (score.leaks or 0) <= 0.05
