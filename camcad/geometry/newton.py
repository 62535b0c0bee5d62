"""Newton-Raphson for one small system at many angles at once, with implicit derivatives."""

from collections.abc import Callable, Sequence

import numpy as np

from camcad.geometry.jet import Array, Jet

Residuals = Callable[[Sequence[Jet], bool], Sequence[Jet]]
"""Maps the unknowns to as many real residuals, each scaled to about 1.

With the flag set, all else must be held still, and the jets are of order 1.
"""

_CONVERGED = 1e-12


def linearised(residuals: Residuals, unknowns: Array) -> tuple[Array, Array]:
    """The residuals (angle, equation) and the Jacobians (angle, equation, unknown)."""
    size, count = unknowns.shape
    directions = np.eye(size)[:, :, None]
    found = residuals([Jet(q, d) for q, d in zip(unknowns, directions, strict=True)], True)
    values, jacobian = np.empty((size, count)), np.empty((size, size, count))
    for row, residual in enumerate(found):
        values[row], jacobian[row] = residual[0], residual[1]
    return values.T, jacobian.transpose(2, 0, 1)


def solve(
    residuals: Residuals, guess: Array, stride: Array, rounds: int = 12
) -> tuple[Array, Array]:
    """The root near `guess` (unknown, angle), NaN where none is found, and the Jacobians.

    No unknown moves further than its `stride` in one round.
    """
    unknowns = np.array(guess, dtype=float)
    for _ in range(rounds):
        values, jacobian = linearised(residuals, unknowns)
        error = np.abs(values).max(axis=1)
        busy = error > _CONVERGED
        if not busy.any():
            break
        step = solve_linear(jacobian[busy], values[busy, :, None])[..., 0].T
        unknowns[:, busy] -= step / np.maximum(1, np.abs(step / stride[:, None]).max(axis=0))
    unknowns[:, ~(error <= 1e3 * _CONVERGED)] = np.nan
    return unknowns, jacobian


def differentiate(residuals: Residuals, root: Array, jacobian: Array, order: int) -> list[Jet]:
    """The root as jets: each derivative is what keeps that derivative of the residuals zero."""
    terms = [[value] for value in root]
    inverse = solve_linear(jacobian, np.eye(len(root))) if order else jacobian
    for n in range(1, order + 1):
        found = residuals([Jet(*known, 0.0) for known in terms], False)
        drift = np.stack([np.broadcast_to(residual[n], root[0].shape) for residual in found])
        for known, rate in zip(terms, np.einsum("aue,ea->ua", inverse, drift), strict=True):
            known.append(-rate)
    return [Jet(*known) for known in terms]


def solve_linear(matrices: Array, right: Array) -> Array:
    """NaN for a singular matrix, so that one bad angle does not stop the others."""
    right = np.broadcast_to(right, (len(matrices), *right.shape[-2:]))
    if matrices.shape[1] == 1:
        return right / matrices
    try:
        return np.linalg.solve(matrices, right)
    except np.linalg.LinAlgError:
        regular = np.abs(np.linalg.det(matrices)) > 0
        result = np.full(right.shape, np.nan)
        result[regular] = np.linalg.solve(matrices[regular], right[regular])
        return result
