"""Propagation of distributions: JCGM 101, clauses 7 and 8."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from venturi_gui.model.errors import InputError, Problem
from venturi_gui.model.progress import Progress, no_progress
from venturi_gui.model.uncertainty.copula import Copula, copula_for
from venturi_gui.model.uncertainty.distributions import draw
from venturi_gui.model.uncertainty.gum import Propagation
from venturi_gui.model.uncertainty.measurement import Measurement

DEFAULT_TRIALS = 1_000_000
FEWEST_TRIALS = 100
MOST_TRIALS = 50_000_000
DEFAULT_SEED = 1

# Small enough to stay in the processor's cache. Each chunk has its own random stream, so the
# result does not depend on the number of threads.
_CHUNK = 1 << 15
_BINS = 80


@dataclass(frozen=True)
class Simulation:
    trials: int
    outside: int
    """Trials that fell outside the physics. The statistics are of the others."""
    mean: float
    standard: float
    probability: float
    symmetric: tuple[float, float]
    shortest: tuple[float, float]
    edges: np.ndarray
    fractions: np.ndarray
    """The histogram: the fraction of trials between each pair of edges."""


def simulate(
    measurement: Measurement,
    trials: int = DEFAULT_TRIALS,
    seed: int = DEFAULT_SEED,
    progress: Progress = no_progress,
) -> Simulation:
    if not FEWEST_TRIALS <= trials <= MOST_TRIALS:
        raise InputError(Problem("trials", "Trials", f"must be from {FEWEST_TRIALS} to {MOST_TRIALS}."))
    if seed < 0:
        raise InputError(Problem("seed", "Seed", "must be 0 or more."))
    copula = copula_for(measurement)
    results = np.empty(trials)

    def run(start: int) -> None:
        progress(start / trials)
        chunk = results[start : start + _CHUNK]
        generator = np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(start,))))
        with np.errstate(all="ignore"):
            chunk[:] = measurement.function(_draw_inputs(measurement, copula, generator, len(chunk)))
        chunk[np.isinf(chunk)] = np.nan

    with ThreadPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        list(pool.map(run, range(0, trials, _CHUNK)))
    results.sort()  # NaN goes last
    inside = results[: np.searchsorted(results, np.inf)]
    if len(inside) < FEWEST_TRIALS // 2:
        reason = f"{trials - len(inside)} of {trials} fell outside the physics, leaving too few to use."
        raise InputError(Problem("trials", "Trials", reason))
    with np.errstate(all="ignore"):
        return _summarise(inside, trials, measurement.coverage.interval_probability)


def _draw_inputs(
    measurement: Measurement, copula: Copula, generator: np.random.Generator, count: int
) -> dict[str, np.ndarray]:
    correlated = dict(zip(copula.members, copula.draw(generator, count), strict=True))
    inputs = dict(measurement.values)
    for index, c in enumerate(measurement.components):
        if c.input in inputs and c.standard > 0:
            errors = correlated.get(index)
            errors = draw(generator, c.distribution, c.dof, c.standard, count) if errors is None else errors
            errors += inputs[c.input]
            inputs[c.input] = errors
    return inputs


def _summarise(ordered: np.ndarray, trials: int, probability: float) -> Simulation:
    count = len(ordered)
    mean, scale = float(ordered.mean()), float(ordered[-1] - ordered[0]) or 1.0
    deviations = ((ordered[start : start + _CHUNK] - mean) / scale for start in range(0, count, _CHUNK))
    variance = sum(float(np.square(chunk).sum()) for chunk in deviations) / (count - 1)
    span = min(round(probability * count), count - 1)
    low = (count - span - 1) // 2
    narrowest = int(np.argmin(ordered[span:] - ordered[: count - span]))
    tail = min(count // 2000, low, narrowest)
    edges = np.linspace(ordered[tail], ordered[-1 - min(count // 2000, count - 1 - span - narrowest, low)], _BINS + 1)
    return Simulation(
        trials,
        trials - count,
        mean,
        math.sqrt(variance) * scale,
        probability,
        (float(ordered[low]), float(ordered[low + span])),
        (float(ordered[narrowest]), float(ordered[narrowest + span])),
        edges,
        np.diff(np.searchsorted(ordered, edges)) / count,
    )


def validates(linear: Propagation, simulation: Simulation) -> bool:
    """JCGM 101, 8.2: both ends agree to half a unit in the second digit of the standard uncertainty."""
    if not math.isfinite(linear.standard) or simulation.outside > 0.001 * simulation.trials:
        return False
    digit = 10.0 ** (int(f"{linear.standard:.1e}".partition("e")[2]) - 1) if linear.standard else 0.0
    low, high = simulation.symmetric
    ends = (linear.value - linear.expanded - low, linear.value + linear.expanded - high)
    return bool(max(map(abs, ends)) <= digit / 2)
