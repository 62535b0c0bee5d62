"""How exact a lift table is, judged from its own values."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from camcad.geometry.jet import Array

SIGMAS = 5.0
"""A tolerance, in standard deviations of the noise."""

FINEST = 2e-9
"""The least noise that is assumed, as a share of the stroke."""

_ENOUGH = 20


def noise_of(phi: Array, lift: Array) -> float:
    """The standard deviation of the values' errors. The angles must rise strictly."""
    stroke = float(np.ptp(lift))
    rounding = _step(lift) / 12**0.5
    moving = np.count_nonzero(np.diff(lift))
    if moving < _ENOUGH and rounding > stroke / 1000:
        rounding = stroke / 10_000  # A few round numbers were chosen, not rounded.
    coarse, fine = (np.abs(roughness(phi, lift, order)[_moves(lift, order)]) for order in (4, 6))
    if len(fine) < _ENOUGH:
        return max(rounding, FINEST * stroke)
    # Noise shows alike in differences of any order, while the motion fades from the higher ones.
    # Kinks spoil a few windows, and in a short table those are a large share.
    share, deviate = (80, 1.28) if len(fine) > 5 * _ENOUGH else (50, 0.675)
    low, high = (float(np.percentile(rough, share)) / deviate for rough in (coarse, fine))
    if high < rounding / 100:
        rounding = 0.0  # Exact values that happen to be round, as on a straight ramp.
    scatter = max(low, high) if low < 2 * high else high if len(fine) > 2 * _ENOUGH else 0.0
    return max(scatter if scatter > 1.3 * rounding else rounding, FINEST * stroke)


def roughness(phi: Array, lift: Array, order: int) -> Array:
    """Divided differences, scaled so that unit noise in the lifts gives unit noise in them."""
    if len(phi) <= order:
        return phi[:0]
    at = sliding_window_view(phi, order + 1)
    at = (at - at[:, :1]) / (at[:, -1:] - at[:, :1])
    weights = np.column_stack(
        [1 / np.delete(at[:, k : k + 1] - at, k, axis=1).prod(axis=1) for k in range(order + 1)]
    )
    weighted = (weights * sliding_window_view(lift, order + 1)).sum(axis=1)
    return weighted / np.linalg.norm(weights, axis=1)


def stray_row(phi: Array, lift: Array, noise: float) -> int | None:
    """A row far off the curve on which its neighbours lie, as after a slip in typing."""
    rough = np.abs(roughness(phi, lift, 4))
    if len(rough) < _ENOUGH or rough.max() < 3 * SIGMAS * noise:
        return None
    middle = int(rough.argmax()) + 2
    near = np.arange(max(middle - 6, 0), min(middle + 7, len(phi)))
    for row in near[np.abs(near - middle) <= 2]:
        others = near[near != row]
        if np.abs(roughness(phi[others], lift[others], 4)).max() < rough.max() / 6:
            return int(row)
    return None


def acceleration_jumps(phi: Array, lift: Array, noise: float) -> list[float]:
    """The angles at which a fine, exact table shows its acceleration to jump."""
    kept = np.append(True, np.diff(phi) > 0)
    phi, lift = phi[kept], lift[kept]
    if len(phi) < _ENOUGH:
        return []
    steps = np.diff(phi)
    acceleration = 2 * np.diff(np.diff(lift) / steps) / (steps[1:] + steps[:-1])
    doubt = 100 * noise / (steps[1:] * steps[:-1])
    change = np.pad(np.abs(np.diff(acceleration)), 3, constant_values=np.inf)
    # A jump between two rows is spread over three changes.
    around = sliding_window_view(change, 7)
    size, beside = around[:, 2:5].sum(axis=1), around[:, [0, 1, 5, 6]].max(axis=1)
    found = (size > 10 * beside + doubt[1:]) & (size > 0.05 * np.abs(acceleration).max())
    found &= (around[:, 3] > around[:, 2]) & (around[:, 3] >= around[:, 4])
    middles = (phi[1:-2] + phi[2:-1]) / 2
    return [
        float(np.average(middles[k - 1 : k + 2], weights=around[k, 2:5]))
        for k in np.flatnonzero(found)
    ]


def _moves(lift: Array, order: int) -> Array:
    if len(lift) <= order:
        return np.zeros(0, dtype=bool)
    return np.ptp(sliding_window_view(lift, order + 1), axis=1) > 0


def _step(lift: Array) -> float:
    """The largest step of which all changes are multiples, to eleven figures."""
    unit = 10.0 ** (np.floor(np.log10(np.abs(lift).max() or 1.0)) - 11)
    return float(np.gcd.reduce(np.diff(np.rint(lift / unit).astype(np.int64))) * unit)
