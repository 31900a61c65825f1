"""A known history of power, written in random forms, lengths and splits. Its energy comes back, or a question does."""

import math
import random
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np
import pytest

pytestmark = pytest.mark.slow

WATTS_AN_AMP = math.sqrt(3) * 400 * 0.85
MEASURES = {
    "kW": ("Power (kW)", "Active power [kW]", "kW", "Leistung (kW)", "P_avg_kW"),
    "W": ("Power (W)", "Watts"),
    "A": ("Current (A)", "Amps"),
    "interval": ("Energy (kWh)", "Usage (kWh)"),
    "register": ("Energy (kWh)", "Meter reading (kWh)"),
}


def true_history(draw, count, minutes):
    """One pump's kW in each interval: by day, by night, and with stops."""
    hours = np.arange(count) * minutes / 60
    is_day = (hours % 24 >= draw.choice([5, 6, 8])) & (hours % 24 < draw.choice([16, 18, 22]))
    by_day = draw.uniform(5, 200)
    kilowatts = np.where(is_day, by_day, by_day * draw.choice([0, 0, 0.4, 0.9]))
    noise = np.random.default_rng(draw.getrandbits(32)).normal(1, draw.choice([0, 0.02, 0.1]), count)
    return np.round(kilowatts * noise, 2)


def as_logged(draw, kilowatts, measure, minutes, is_a_phase):
    """One more value than there are intervals, as a logger closes its file."""
    kilowatts = kilowatts / 3 if is_a_phase and measure != "A" else kilowatts
    if measure == "register":
        return draw.uniform(0, 9e4) + np.append(0, np.cumsum(kilowatts * minutes / 60))
    factor = {"kW": 1, "W": 1e3, "A": 1e3 / WATTS_AN_AMP, "interval": minutes / 60}[measure]
    values = factor * np.append(kilowatts, kilowatts[-1])
    if measure in ("kW", "W") and draw.random() < 0.2:  # the clamp is turned round part of the way through
        values[draw.randrange(len(values)) :] *= -1
    return values


def written(draw):
    """The files' texts, and the true kWh."""
    minutes = draw.choice([1, 5, 10, 15, 15, 30])
    count = draw.choice([2, 3] if minutes < 10 else [4, 7, 15]) * 1440 // minutes
    histories = [true_history(draw, count, minutes) for _ in range(draw.choice([1, 1, 2, 3]))]
    measure = draw.choice(list(MEASURES))
    phases = draw.choice([[""], [""], ["L1", "L2", "L3"], ["Phase A", "Phase B", "Phase C"]])
    pumps = draw.choice([["Pump 1", "Pump 2", "Pump 3"], ["North", "South", "Yard"]]) if len(histories) > 1 else [""]
    columns = {
        f"{pump} {phase}".strip(): as_logged(draw, kilowatts, measure, minutes, len(phases) > 1)
        for pump, kilowatts in zip(pumps, histories, strict=False)
        for phase in phases
    }
    is_down = len(columns) > 1 and draw.random() < 0.4
    is_on_change = measure in ("kW", "W", "A") and (is_down or len(columns) == 1) and draw.random() < 0.4
    if measure in ("kW", "A") and not is_on_change and draw.random() < 0.3:
        next(iter(columns.values()))[draw.randrange(count)] = draw.choice([65535, -9999, math.nan])
    heading = draw.choice(MEASURES[measure])
    separator = draw.choice(",;\t")
    style = draw.choice(["%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M", "%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M %p"])
    stamps = [f"{datetime(2025, 3, 13) + timedelta(minutes=minutes * at):{style}}" for at in range(count + 1)]

    def file_of(first, last):
        if is_down or is_on_change:
            head = ["Time", *["Equipment"] * is_down, heading]
            rows = [
                [stamps[at], *[name] * is_down, f"{values[at]:.4f}"]
                for at in range(first, last + 1)
                for name, values in columns.items()
                if not is_on_change or at in (first, last) or values[at] != values[at - 1]
            ]
        else:
            head = ["Time", *(f"{name} {heading}".strip() for name in columns)]
            rows = [[stamps[at], *(f"{each[at]:.4f}" for each in columns.values())] for at in range(first, last + 1)]
        rows = rows[::-1] if draw.random() < 0.15 else rows
        if separator == ";":
            rows = [[stamp, *(cell.replace(".", ",") for cell in cells)] for stamp, *cells in rows]
        return "\n".join(separator.join(cells) for cells in [head, *rows])

    cuts = draw.choice([[0, count], [0, count], [0, count // 2, count], [0, count // 3, 2 * count // 3, count]])
    overlap = draw.choice([0, 0, 300 // minutes])
    texts = [file_of(max(first - overlap, 0), last) for first, last in pairwise(cuts)]
    draw.shuffle(texts)
    return texts, sum(each.sum() for each in histories) * minutes / 60


@pytest.mark.parametrize(
    "first_seed", [0, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(40, 800, 40))]
)
def test_the_energy_comes_back_within_a_hundredth_or_a_question_does(power, first_seed):
    asked = []
    wrong = {}
    for seed in range(first_seed, first_seed + 40):
        texts, true_kwh = written(random.Random(seed))
        found = power(texts)
        if isinstance(found, str):
            assert "Settle it with" in found, seed
            asked.append(found)
        elif (ratio := found["mean_power"] * found["covered_time"] / 3.6e6 / true_kwh) != pytest.approx(1, abs=0.01):
            wrong[seed] = ratio
    assert not wrong
    assert len(asked) <= 4, asked
