"""Propagation of distributions: JCGM 101, clauses 7 and 8."""

import math
import threading
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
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

_CHUNK = 50_000  # small enough to stay in the processor's cache
_THREADS = 2  # more would only queue for the interpreter
_BINS = 80


@dataclass(frozen=True)
class Simulation:
    trials: int
    seed: int
    outside: int
    """Trials that fell outside the physics. The statistics are of the others."""
    mean: float
    standard: float
    probability: float
    symmetric: tuple[float, float]
    shortest: tuple[float, float]
    noise: float
    """The standard error of the symmetric interval's ends, from the limited number of trials."""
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
    run = _Run(measurement, trials, seed)
    run.finish(progress)
    offsets, centre, scale = run.offsets, run.centre, run.scale
    with np.errstate(all="ignore"):
        offsets.sort()  # NaN goes last
        infinity = np.float32(np.inf)
        inside = offsets[np.searchsorted(offsets, -infinity, side="right") : np.searchsorted(offsets, infinity)]
        if len(inside) < FEWEST_TRIALS // 2:
            reason = f"{trials - len(inside)} of {trials} fell outside the physics, leaving too few to use."
            raise InputError(Problem("trials", "Trials", reason))
        return _summarise(inside, centre, scale, trials, seed, measurement.coverage.interval_probability)


class _Run:
    """Chunks are drawn in one order, so that a seed gives the same trials, and calculated on several threads."""

    def __init__(self, measurement: Measurement, trials: int, seed: int) -> None:
        self.offsets = np.empty(trials, np.float32)
        """Scaled distances from a typical result. Single precision is ample for those, and sorts twice as fast."""
        self.centre, self.scale = 0.0, 1.0
        self._measurement, self._copula = measurement, copula_for(measurement)
        self._generator = np.random.Generator(np.random.SFC64(seed))
        self._drawn, self._drawing = 0, threading.Lock()

    def finish(self, progress: Progress) -> None:
        progress(0.0)
        self._add_a_chunk()  # by itself, since it sets the centre and the scale
        with ThreadPoolExecutor(_THREADS, "Monte Carlo") as pool:
            waiting: deque[Future[None]] = deque()
            for start in range(_CHUNK, len(self.offsets), _CHUNK):
                progress(start / len(self.offsets))
                waiting.append(pool.submit(self._add_a_chunk))
                if len(waiting) > _THREADS:  # no more, so that cancelling is quick
                    waiting.popleft().result()
            for each in waiting:
                each.result()

    def _add_a_chunk(self) -> None:
        with np.errstate(all="ignore"):
            with self._drawing:
                start, chunk = self._drawn, self.offsets[self._drawn : self._drawn + _CHUNK]
                self._drawn += len(chunk)
                inputs = _draw_inputs(self._measurement, self._copula, self._generator, len(chunk))
            results = self._measurement.function(inputs)
            if not start:
                self.centre, self.scale = _typical(np.atleast_1d(results))
            chunk[:] = (results - self.centre) * (1 / self.scale)


def _typical(results: np.ndarray) -> tuple[float, float]:
    """A middling result, and about how far the others lie from it."""
    sample = np.sort(results[np.isfinite(results)][:1000])
    if not len(sample):
        return 0.0, 1.0
    low, middle, high = (float(sample[len(sample) * tenths // 10]) for tenths in (1, 5, 9))
    return middle, max(high - low or abs(middle) or 1.0, 1e-300)


def _draw_inputs(
    measurement: Measurement, copula: Copula, generator: np.random.Generator, count: int
) -> dict[str, np.ndarray]:
    correlated = dict(zip(copula.members, copula.draw(generator, count), strict=True))
    inputs = dict(measurement.values)
    for index, c in enumerate(measurement.components):
        if c.input in inputs and c.standard > 0:
            if index in correlated:
                errors = correlated[index]
            elif c.limits:
                errors = draw(generator, "rectangular", c.dof, (c.limits[1] - c.limits[0]) / math.sqrt(12), count)
                errors += (c.limits[0] + c.limits[1]) / 2
            else:
                errors = draw(generator, c.distribution, c.dof, c.standard, count)
            errors += inputs[c.input]
            inputs[c.input] = errors
    return inputs


def _summarise(
    ordered: np.ndarray, centre: float, scale: float, trials: int, seed: int, probability: float
) -> Simulation:
    def result(index: int) -> float:
        return centre + scale * float(ordered[index])

    count, total, squares = len(ordered), 0.0, 0.0
    for start in range(0, count, _CHUNK):
        chunk = ordered[start : start + _CHUNK].astype(float)
        total, squares = total + float(chunk.sum()), squares + float(np.einsum("i,i", chunk, chunk))
    span = min(round(probability * count), count - 1)
    low = (count - span - 1) // 2
    reach = min(math.ceil(math.sqrt(low)), low)  # the binomial scatter of a rank in the tail
    narrowest = int(np.argmin(ordered[span:] - ordered[: count - span]))
    tails = min(count // 2000, low, narrowest), -1 - min(count // 2000, count - 1 - span - narrowest, low)
    edges = np.linspace(ordered[tails[0]], ordered[tails[1]], _BINS + 1, dtype=np.float32)
    return Simulation(
        trials,
        seed,
        trials - count,
        centre + scale * total / count,
        scale * math.sqrt(max(squares - total**2 / count, 0.0) / (count - 1)),
        probability,
        (result(low), result(low + span)),
        (result(narrowest), result(narrowest + span)),
        max(result(end + reach) - result(end - reach) for end in (low, low + span)) / 2,
        centre + scale * edges.astype(float),
        np.diff(np.searchsorted(ordered, edges)) / count,
    )


def tolerance(linear: Propagation, simulation: Simulation) -> float:
    """JCGM 101, 8.2: half a unit in the second digit of the standard uncertainty, which must be finite.

    The trials' own noise is allowed for, up to as much again, or the verdict would change with the seed.
    """
    digit = 10.0 ** (int(f"{linear.standard:.1e}".partition("e")[2]) - 1) if linear.standard else 0.0
    return digit / 2 + min(2 * simulation.noise, digit / 2)


def difference_of_ends(linear: Propagation, simulation: Simulation) -> float:
    """How far the linear interval is from the symmetric one, at the end where they differ more."""
    low, high = simulation.symmetric
    return float(max(abs(linear.interval[0] - low), abs(linear.interval[1] - high)))


def validates(linear: Propagation, simulation: Simulation) -> bool:
    if not math.isfinite(linear.standard) or simulation.outside > 0.001 * simulation.trials:
        return False
    return difference_of_ends(linear, simulation) <= tolerance(linear, simulation)
