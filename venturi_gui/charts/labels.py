"""Where each curve's label goes: along its own curve, clear of the other curves and labels.

Coordinates are the page's or the screen's, with y downwards.
"""

import math
from dataclasses import dataclass

import numpy as np

_PLACES = (0.86, 0.78, 0.93, 0.7, 0.62, 0.54, 0.46, 0.38, 0.3, 0.22, 0.14)
_SAMPLES = 160


@dataclass(frozen=True)
class Placement:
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
    taken = np.empty((0, 2))
    placements: list[Placement | None] = []
    for index, (path, width) in enumerate(zip(paths, widths, strict=True)):
        others = np.concatenate([np.empty((0, 2)), *paths[:index], *paths[index + 1 :]])
        best = _best_place(path, width, height, frame, others, taken) if width and len(path) else None
        placements.append(best[0] if best else None)
        taken = np.concatenate([taken, best[1]]) if best else taken
    return placements


def _best_place(
    path: np.ndarray,
    width: float,
    height: float,
    frame: tuple[float, float, float, float],
    others: np.ndarray,
    taken: np.ndarray,
) -> tuple[Placement, np.ndarray] | None:
    fallback, fewest = None, math.inf
    for side in (-1, 1, 0):
        for place in _PLACES:
            at = int(place * (len(path) - 1))
            direction = path[min(at + 4, len(path) - 1)] - path[max(at - 4, 0)]
            if not direction.any():
                continue
            direction = direction / np.hypot(*direction) * (-1 if direction[0] < 0 else 1)
            centre = path[at] + side * 0.68 * height * np.array([-direction[1], direction[0]])
            spine = centre + np.linspace(-width / 2, width / 2, 2 + int(2 * width / height))[:, None] * direction
            inside = (spine >= np.add(frame[:2], height / 2)).all() and (
                spine <= np.subtract(frame[2:], height / 2)
            ).all()
            if not inside or _count_near(spine, taken, 1.1 * height):
                continue
            # A label midway between two curves could belong to either.
            crossed = _count_near(spine, others, (1.1 if side else 0.6) * height)
            crossed += _count_near(spine, path, 0.45 * height) if side else 0  # a sharp bend of its own curve
            placement = Placement(centre[0], centre[1], math.degrees(math.atan2(direction[1], direction[0])), not side)
            if not crossed:
                return placement, spine
            if not side and crossed < fewest:
                fallback, fewest = (placement, spine), crossed
    return fallback


def _count_near(spine: np.ndarray, points: np.ndarray, distance: float) -> int:
    return int((np.square(spine[:, None] - points[None]).sum(axis=2) < distance**2).sum())


def _visible(line: np.ndarray, frame: tuple[float, float, float, float]) -> np.ndarray:
    """The part of a line inside the frame, as evenly spaced points."""
    left, top, right, bottom = frame
    line = line[np.isfinite(line).all(axis=1)]
    if len(line) < 2:
        return np.empty((0, 2))
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])
    start, end = 0.0, along[-1]
    for count in (16 * _SAMPLES, _SAMPLES):  # the first pass finds the stretch that a zoomed view shows
        distances = np.linspace(start, end, count)
        x, y = (np.interp(distances, along, coordinate) for coordinate in line.T)
        inside = (x >= left) & (x <= right) & (y >= top) & (y <= bottom)
        if not inside.any():
            break
        start, end = distances[inside][[0, -1]]
    return np.column_stack([x[inside], y[inside]])
