"""Where each curve's label goes: along its own curve, clear of the other curves and labels.

Coordinates are the page's or the screen's, with y downwards.
"""

import math
from dataclasses import dataclass

import numpy as np

_PLACES = (0.86, 0.78, 0.93, 0.7, 0.62, 0.54, 0.46, 0.38, 0.3, 0.22, 0.14)
_SAMPLES = 90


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
    """Above the curve, or else below it, or else on it. Also returns points along the label."""
    at = np.tile((np.array(_PLACES) * (len(path) - 1)).astype(int), 3)
    side = np.repeat([-1, 1, 0], len(_PLACES))
    chord = path[np.minimum(at + 4, len(path) - 1)] - path[np.maximum(at - 4, 0)]
    angle = np.arctan2(chord[:, 1] * np.where(chord[:, 0] < 0, -1, 1), np.abs(chord[:, 0]))
    along, across = np.column_stack([np.cos(angle), np.sin(angle)]), np.column_stack([-np.sin(angle), np.cos(angle)])
    centres = path[at] + 0.68 * height * side[:, None] * across

    def count_near(points: np.ndarray, distance: np.ndarray | float) -> np.ndarray:
        if not len(points):
            return np.zeros(len(at), int)
        lengthwise, crosswise = (np.abs(points @ axis.T - (centres * axis).sum(axis=1)) for axis in (along, across))
        return ((lengthwise < (width + height) / 2) & (crosswise < distance)).sum(axis=0)

    reach = np.abs(along) * width / 2 + height / 2
    fits = ((centres - reach >= frame[:2]) & (centres + reach <= frame[2:])).all(axis=1)
    # A label midway between two curves could belong to either, and a sharp bend of its own would cross it.
    crossed = count_near(others, np.where(side, 1.1, 0.6) * height) + count_near(path, 0.45 * height * abs(side))
    cost = np.where(fits & (count_near(taken, 1.1 * height) == 0) & ((side == 0) | (crossed == 0)), crossed, np.inf)
    best = int(np.argmin(cost))
    if np.isinf(cost[best]):
        return None
    spine = centres[best] + np.linspace(-width / 2, width / 2, 2 + int(2 * width / height))[:, None] * along[best]
    return Placement(centres[best, 0], centres[best, 1], math.degrees(angle[best]), not side[best]), spine


def _visible(line: np.ndarray, frame: tuple[float, float, float, float]) -> np.ndarray:
    """The part of a line inside the frame, as evenly spaced points."""
    left, top, right, bottom = frame
    line = line[np.isfinite(line).all(axis=1)]
    if len(line) < 2:
        return np.empty((0, 2))
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])
    start, end = 0.0, along[-1]
    is_whole = (line.min(axis=0) >= (left - 1, top - 1)).all() and (line.max(axis=0) <= (right + 1, bottom + 1)).all()
    for count in (8 * _SAMPLES, _SAMPLES)[
        bool(is_whole) :
    ]:  # the first pass finds the stretch that a zoomed view shows
        distances = np.linspace(start, end, count)
        x, y = (np.interp(distances, along, coordinate) for coordinate in line.T)
        inside = (x >= left) & (x <= right) & (y >= top) & (y <= bottom)
        if not inside.any():
            break
        start, end = distances[inside][[0, -1]]
    return np.column_stack([x[inside], y[inside]])
