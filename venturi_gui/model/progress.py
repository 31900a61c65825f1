"""How long work reports its progress and is stopped."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[float], None]
"""Called with the fraction done. It stops the work by raising Cancelled."""


class Cancelled(Exception):
    pass


def no_progress(fraction: float) -> None:
    pass


def part_of(progress: Progress, start: float, end: float) -> Progress:
    return lambda fraction: progress(start + fraction * (end - start))
