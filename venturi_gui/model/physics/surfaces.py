"""A scalar property library's answers for a million rows, by polynomials through a few of them."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from venturi_gui.model.physics.arrays import Numbers

Lookup: TypeAlias = Callable[[float, float], tuple[float, ...]]
"""Some properties at one point, NaN where there are none. Fits are remembered by it, so it must be hashable."""
_Span: TypeAlias = tuple[float, float]

TOLERANCE = 1e-7
"""Relative. It is far below any library's own error, and small enough for a budget's derivatives."""
_FEW_ROWS = 150
_DEGREE = 9
_ROWS_AT_ONCE = 25_000
_NODES = np.cos(np.linspace(math.pi, 0, _DEGREE + 1))


def on_rows(lookup: Lookup, first: Numbers, second: Numbers, wanted: tuple[int, ...]) -> list[Numbers]:
    """The `wanted` properties of every row. Where no polynomial fits, as at a change of phase, each is looked up.

    >>> x = np.linspace(1, 2, 1000)
    >>> (product,) = on_rows(lambda a, b: (a * math.exp(b),), x, x[::-1], (0,))
    >>> bool(np.allclose(product, x * np.exp(x[::-1]), rtol=1e-6, atol=0))
    True
    """
    x, y = np.broadcast_arrays(np.asarray(first, float), np.asarray(second, float))
    return [each.reshape(x.shape)[()] for each in _rows(lookup, x.ravel(), y.ravel(), wanted)]


def _rows(lookup: Lookup, x: np.ndarray, y: np.ndarray, wanted: tuple[int, ...]) -> np.ndarray:
    if len(x) <= _FEW_ROWS:
        pairs = [*zip(x.tolist(), y.tolist(), strict=True)]
        known = {pair: lookup(*pair) if math.isfinite(sum(pair)) else None for pair in {*pairs}}
        found = [[row[at] if (row := known[pair]) else math.nan for pair in pairs] for at in wanted]
        return np.array(found, float)
    ends, results = [(float(each.min()), float(each.max())) for each in (x, y)], np.empty((len(wanted), len(x)))
    if not math.isfinite(sum(map(sum, ends))):
        part = np.isfinite(x + y)
        results[:] = np.nan
        results[:, part] = _rows(lookup, x[part], y[part], wanted)
        return results
    across, up = map(_rounded_out, ends)
    if (fit := _fit(lookup, across, up)) is not None and all(fit.polynomials[at] for at in wanted):
        for start in range(0, len(x), _ROWS_AT_ONCE):
            some = slice(start, start + _ROWS_AT_ONCE)
            u, v = _scaled(x[some], across), _scaled(y[some], up)
            for result, at in zip(results, wanted, strict=True):
                result[some] = _evaluate(fit.polynomials[at], u, v)
        return results
    if across[0] == across[1] and up[0] == up[1]:
        return np.repeat(_rows(lookup, x[:1], y[:1], wanted), len(x), axis=1)
    by_x = up[0] == up[1] or (across[0] < across[1] and (fit.is_rougher_across if fit else len(x) % 2))
    values, (low, high) = (x, ends[0]) if by_x else (y, ends[1])
    part = values <= max(low, min((low + high) / 2, math.nextafter(high, low)))
    for rows in map(np.flatnonzero, (part, ~part)):
        results[:, rows] = _rows(lookup, x[rows], y[rows], wanted)
    return results


def _rounded_out(span: _Span) -> _Span:
    """So that each chunk of a simulation finds the last one's fit."""
    low, high = span
    if high - low <= 1e-13 * abs(high):
        return low, low
    step = 2.0 ** (math.ceil(math.log2(high - low)) - 4)
    return math.floor(low / step) * step or min(low, step), math.ceil(high / step) * step


def _scaled(values: np.ndarray, span: _Span) -> Numbers:
    return (values - (span[0] + span[1]) / 2) * (2 / (span[1] - span[0])) if span[0] < span[1] else 0.0


class _Fit(NamedTuple):
    polynomials: list[list[list[float]]]
    """For each property, its coefficients by the powers of both coordinates. Empty for one that is too rough."""
    is_rougher_across: bool


@lru_cache(maxsize=256)
def _fit(lookup: Lookup, across: _Span, up: _Span) -> _Fit | None:
    """None if the lookup fails somewhere."""
    xs, ys = (((low + high) / 2 + (high - low) / 2 * _NODES).tolist() for low, high in (across, up))
    known = {(x, y): lookup(x, y) for x in {*xs} for y in {*ys}}
    table = np.array([[known[x, y] for y in ys] for x in xs]).transpose(2, 0, 1)
    if not np.isfinite(table).all():
        return None
    to_series, to_powers = _transforms()
    polynomials, roughness = [], np.zeros(2)
    for values in table:
        series = to_series @ values @ to_series.T
        sizes = np.abs(series) / max(np.abs(values).min(), 1e-300)
        tails = np.array([sizes[-2:].max(), sizes[:, -2:].max()])
        roughness = np.maximum(roughness, tails)
        powers = to_powers @ np.where(sizes > TOLERANCE / 20, series, 0.0) @ to_powers.T
        rows = [np.trim_zeros(row, "b").tolist() for row in powers]
        last = max((at for at, row in enumerate(rows) if row), default=0)
        polynomials.append([row or [0.0] for row in rows[: last + 1]] if tails.max() < TOLERANCE else [])
    return _Fit(polynomials, bool(roughness[0] > roughness[1]))


@lru_cache(maxsize=1)
def _transforms() -> tuple[np.ndarray, np.ndarray]:
    """From values at the nodes to a Chebyshev series, and from that to powers."""
    from numpy.polynomial import chebyshev  # kept out of the launch

    to_powers = np.zeros((_DEGREE + 1, _DEGREE + 1))
    for order in range(_DEGREE + 1):
        to_powers[: order + 1, order] = chebyshev.cheb2poly([0] * order + [1])
    return np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)), to_powers


def _evaluate(polynomial: list[list[float]], u: Numbers, v: Numbers) -> Numbers:
    return _horner([_horner(row, v) for row in polynomial], u)


def _horner(coefficients: Sequence[Numbers], x: Numbers) -> Numbers:
    if len(coefficients) == 1:
        return coefficients[0]
    total = coefficients[-1] * x + coefficients[-2]
    for coefficient in reversed(coefficients[:-2]):
        total *= x
        total += coefficient
    return total
