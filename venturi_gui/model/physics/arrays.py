"""The types of the equations' arguments. Every equation takes one reading, or an array of them."""

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Numbers: TypeAlias = float | NDArray[np.floating[Any]]
Mask: TypeAlias = bool | np.bool_ | NDArray[np.bool_]
"""Where something holds: one truth value, or one for each row."""
Shaped = TypeVar("Shaped", bound=Numbers)
"""For a function that gives a float for a float, and an array for an array."""
PerRow: TypeAlias = Any
"""Outside the physics: a scalar for one reading, or an array for a series, as only the caller knows."""


def highest(values: Numbers) -> Numbers:
    """NaN is left out, and is the answer only if there is nothing else.

    >>> float(highest(np.array([1.0, np.nan, 2.0])))
    2.0
    """
    return np.fmax.reduce(values, None, initial=np.nan)


def lowest(values: Numbers) -> Numbers:
    """As `highest`.

    >>> float(lowest(np.array([1.0, np.nan, 2.0])))
    1.0
    """
    return np.fmin.reduce(values, None, initial=np.nan)


def middle_of(values: Numbers) -> float:
    """One number that stands for all the rows: the median of at most a thousand of them, spread evenly.

    >>> middle_of(np.array([1.0, np.nan, 2.0, 9.0]))
    2.0
    >>> middle_of(np.array([9.0, 1.0, 2.0, 4.0]))
    3.0
    """
    if not np.ndim(values):
        return float(values)
    sample = np.ravel(values)[:: max(np.size(values) // 1000, 1)]
    known = np.sort(sample[np.isfinite(sample)])
    if not len(known):
        return np.nan
    # np.median would load NumPy's masked arrays, which slows the launch.
    return float(known[(len(known) - 1) // 2] + known[len(known) // 2]) / 2
