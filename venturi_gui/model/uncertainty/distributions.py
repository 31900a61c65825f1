"""The distributions of an error, each scaled to a standard uncertainty of one."""

import math

import numpy as np

DISTRIBUTIONS = {
    "normal": "Normal",
    "rectangular": "Rectangular",
    "triangular": "Triangular",
    "arcsine": "Arcsine",
    "t": "Student's t",
}

HALF_WIDTHS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}
"""Of the bounded distributions, in standard uncertainties."""


def draw(generator: "np.random.Generator", distribution: str, dof: float, scale: float, count: int) -> np.ndarray:
    """Errors of standard uncertainty `scale`. Student's t has that scale, as in JCGM 101, 6.4.9."""
    if distribution == "rectangular":  # the usual case: two draws from each random word, in 2³² steps
        steps = generator.bit_generator.random_raw((count + 1) // 2).view(np.int32)[:count]
        return steps * float(HALF_WIDTHS[distribution] * scale / 2**31)
    if distribution in HALF_WIDTHS:
        return _bounded(distribution, generator.random(count), scale)
    heavy = distribution == "t" and math.isfinite(dof)
    errors = generator.standard_t(dof, count) if heavy else generator.standard_normal(count)
    errors *= scale
    return errors


def from_normal(distribution: str, dof: float, normal: np.ndarray) -> np.ndarray:
    """The errors at the same quantiles as standard normal draws, for correlated inputs."""
    if distribution == "normal" or (distribution == "t" and not math.isfinite(dof)):
        return normal
    from scipy.special import ndtr, stdtrit

    if distribution == "t":
        return -np.sign(normal) * stdtrit(dof, ndtr(-np.abs(normal)))
    return _bounded(distribution, ndtr(normal), 1.0)


def _bounded(distribution: str, quantiles: np.ndarray, scale: float) -> np.ndarray:
    """Uses `quantiles` up."""
    errors = quantiles
    errors -= 0.5
    if distribution == "arcsine":
        errors = np.sin(np.pi * errors) / 2
    elif distribution == "triangular":
        errors = np.sign(errors) * (1 - np.sqrt(1 - 2 * np.abs(errors))) / 2
    errors *= 2 * HALF_WIDTHS[distribution] * scale
    return errors
