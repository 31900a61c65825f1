"""Correlations between inputs' errors."""

from collections.abc import Mapping

import numpy as np

from venturi_gui.model.errors import InputError, Problem


def check_correlations(correlations: tuple[tuple[str, str, float], ...], labels: Mapping[str, str]) -> None:
    """Refuse correlations that no real errors could have. `labels` names every input that may appear."""

    def refuse(reason: str) -> InputError:
        return InputError(Problem("correlations", "Correlations", reason))

    pairs = set()
    for first, second, coefficient in correlations:
        if unknown := [name for name in (first, second) if name not in labels]:
            raise refuse(f"{unknown[0]} has no uncertainty in the budget.")
        both = f"{labels[first]} and {labels[second]}"
        if first == second:
            raise refuse(f"{labels[first]} cannot be correlated with itself.")
        if frozenset((first, second)) in pairs:
            raise refuse(f"{both} are listed twice.")
        if not -1 <= coefficient <= 1:
            raise refuse(f"the coefficient of {both} must lie between −1 and 1.")
        pairs.add(frozenset((first, second)))
    names, matrix = correlation_matrix(correlations)
    if names:
        eigenvalues, vectors = np.linalg.eigh(matrix)
        if eigenvalues[0] < -1e-10:
            culprits = ", ".join(labels[n] for n, w in zip(names, vectors[:, 0], strict=True) if abs(w) > 0.05)
            raise refuse(
                f"those of {culprits} cannot all hold at once: a combination of them would have a negative "
                f"variance (the matrix has the eigenvalue {eigenvalues[0]:.3g}). Pairs not listed count as 0."
            )


def correlation_matrix(correlations: tuple[tuple[str, str, float], ...]) -> tuple[list[str], np.ndarray]:
    names = list(dict.fromkeys(name for first, second, _ in correlations for name in (first, second)))
    matrix = np.eye(len(names))
    for first, second, coefficient in correlations:
        i, j = names.index(first), names.index(second)
        matrix[i, j] = matrix[j, i] = coefficient
    return names, matrix
