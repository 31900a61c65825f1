"""Where each curve's label goes: along its own curve, clear of the other curves and labels.

Coordinates are the page's or the screen's, with y downwards. A point is held as x + iy, which turns by multiplying.
"""

import cmath
import math

import numpy as np
from msgspec import Struct

_PLACES = (0.86, 0.78, 0.93, 0.7, 0.62, 0.54, 0.46, 0.38, 0.3, 0.22, 0.14)
_SAMPLES = 90
_EVENLY = np.linspace(0, 1, _SAMPLES)
_NO_POINTS = np.empty(0, complex)


class Placement(Struct, frozen=True):
    x: float
    y: float
    degrees: float
    on_line: bool
    """There was no room beside the curve, so the label interrupts it and needs a background."""


def place_labels(
    lines: list[np.ndarray], widths: list[float], height: float, frame: tuple[float, float, float, float]
) -> list[Placement | None]:
    """`lines` are (n, 2) arrays, and `frame` is left, top, right, bottom. A width of 0 means no label."""
    paths = [_visible(line, frame) for line in lines]
    taken = _NO_POINTS
    placements: list[Placement | None] = []
    for index, (path, width) in enumerate(zip(paths, widths, strict=True)):
        others = np.concatenate([_NO_POINTS, *paths[:index], *paths[index + 1 :]])
        best = _best_place(path, width, height, frame, others, taken) if width and len(path) else None
        placements.append(best)
        if best:
            steps = 1 + int(2 * width / height)
            spine = (np.arange(steps + 1) / steps - 0.5) * cmath.rect(width, math.radians(best.degrees))
            taken = np.concatenate([taken, complex(best.x, best.y) + spine])
    return placements


def _best_place(
    path: np.ndarray,
    width: float,
    height: float,
    frame: tuple[float, float, float, float],
    others: np.ndarray,
    taken: np.ndarray,
) -> Placement | None:
    """The first clear place above the curve, or else below it, or else the one on it that crosses least."""
    left, top, right, bottom = frame
    points, last, best, fewest = np.concatenate([taken, others, path]), len(path) - 1, None, math.inf
    for side in (-1, 1, 0):
        # A label midway between two curves could belong to either, and a sharp bend of its own would cross it.
        clearances = np.repeat((1.1, 1.1, 0.45) if side else (1.1, 0.6, 0.0), (len(taken), len(others), len(path)))
        for place in _PLACES:
            at = int(place * last)
            chord = complex(path[min(at + 4, last)] - path[max(at - 4, 0)])
            angle = math.atan2(-chord.imag if chord.real < 0 else chord.imag, abs(chord.real))
            along = cmath.rect(1.0, angle)
            centre = complex(path[at]) + 0.68j * height * side * along
            reach_x, reach_y = ((abs(part) * width + height) / 2 for part in (along.real, along.imag))
            if not (
                left + reach_x <= centre.real <= right - reach_x and top + reach_y <= centre.imag <= bottom - reach_y
            ):
                continue
            seen = (points - centre) / (along * height)
            is_near = (np.abs(seen.real) < (width / height + 1) / 2) & (np.abs(seen.imag) < clearances)
            placement, crossed = (
                Placement(centre.real, centre.imag, math.degrees(angle), not side),
                int(np.count_nonzero(is_near)),
            )
            if not crossed:
                return placement
            if not side and crossed < fewest and not is_near[: len(taken)].any():
                best, fewest = placement, crossed
    return best


def _visible(line: np.ndarray, frame: tuple[float, float, float, float]) -> np.ndarray:
    """The part of a line inside the frame, as evenly spaced points."""

    def is_inside(points: np.ndarray, margin: float) -> np.ndarray:
        x, y, (left, top, right, bottom) = points.real, points.imag, frame
        return (x >= left - margin) & (x <= right + margin) & (y >= top - margin) & (y <= bottom + margin)

    points = np.ascontiguousarray(line, float).view(complex)[:, 0]
    points = points[np.isfinite(points)]
    if len(points) < 2:
        return _NO_POINTS
    along = np.concatenate([[0], np.abs(points[1:] - points[:-1]).cumsum()])
    start, end = 0.0, along[-1]
    if not is_inside(points, 1).all():  # find the stretch that a zoomed view shows
        distances = np.linspace(start, end, 8 * _SAMPLES)
        if not len(distances := distances[is_inside(np.interp(distances, along, points), 0)]):
            return _NO_POINTS
        start, end = distances[0], distances[-1]
    even = np.interp(start + (end - start) * _EVENLY, along, points)
    return even[is_inside(even, 0)]
