"""Root finding on arrays. SciPy's solvers are scalar and slow to import."""

from collections.abc import Callable

import numpy as np

from venturi_gui.model.units import Numbers


def bisect(rising: Callable[[Numbers], Numbers], low: Numbers, high: Numbers, steps: int = 60) -> Numbers:
    """Where `rising` crosses zero between `low` and `high`, element by element."""
    for _ in range(steps):
        middle = (low + high) / 2
        below = rising(middle) < 0
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return ((low + high) / 2)[()]
