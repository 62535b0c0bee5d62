"""How far a list of points strays from the curve that it stands for."""

from math import floor, log, log10, sqrt
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from camcad.geometry.jet import Array
from camcad.geometry.plane import cross
from camcad.geometry.tracing.region import extent_of

_FINEST = 1e-9  # Of the size: no fit aims closer than this.
_LEAST_POINTS = 40


class Scatter(NamedTuple):
    """The usual error of a point, and the most by which a fit may miss one.

    With `random` errors, many misses on one side show a fault of the fit, however small each is.
    """

    usual: float
    most: float
    random: bool = True

    def explains(self, misses: Array, freedom: int) -> bool:
        """Whether these misses, left by a fit with so many coefficients, are only scatter."""
        spare = max(len(misses) - freedom, 1)
        allowed = self.usual**2 * (spare + 3 * sqrt(2 * spare))
        return bool(
            np.abs(misses).max() <= self.most and (not self.random or misses @ misses <= allowed)
        )


def scatter_of(points: Array, tolerance: float | None = None) -> Scatter:
    """From the points' last digit and their roughness, unless a tolerance is given."""
    size = extent_of(points)
    if tolerance is not None:
        return Scatter(max(tolerance / 4, _FINEST * size), max(tolerance, _FINEST * size), False)
    digit, noise = _last_digit(points), _noise(points)
    # Round numbers far apart were chosen, not rounded.
    chosen = digit >= 1 or digit > 0.1 * np.median(np.abs(np.diff(points))) or digit > 0.005 * size
    rounding = max(0.0 if chosen else digit / sqrt(12), _FINEST * size)
    usual = 1.25 * noise if noise > 1.3 * rounding else rounding
    return Scatter(usual, usual * (sqrt(2 * log(len(points))) + 0.5))


def _last_digit(points: Array) -> float:
    """The coarsest rounding, whether to so many decimals or to so many figures."""
    values = np.abs(np.concatenate([points.real, points.imag]))
    largest = values.max()
    values = values[values > 1e-9 * largest]
    decades = np.floor(np.log10(values) + 1e-12)
    for figures in range(1, 13):
        digits = 10.0 ** (decades + 1 - figures)
        if np.abs(values - digits * np.round(values / digits)).max() < 4e-15 * largest:
            return 10.0 ** (floor(log10(largest) + 1e-12) + 1 - figures)
    return 0.0


def _noise(points: Array) -> float:
    """High differences shrink with their order on a smooth curve, but level off on noise."""
    if len(points) < _LEAST_POINTS:
        return 0.0
    lower, higher = _roughness(points, 5), _roughness(points, 9)
    if higher > 0.1 * np.median(np.abs(np.diff(points))) and len(points) >= 4 * _LEAST_POINTS:
        return _noise(points[::4]) or higher  # Noise as large as the spacing hides from this test.
    return higher if higher > 0.6 * lower else 0.0


def _roughness(points: Array, order: int) -> float:
    """A robust deviation, from divided differences taken across the curve."""
    windows = sliding_window_view(points, order + 1)[:: 1 + len(points) // 4000]
    along = np.cumsum(np.abs(np.diff(windows, prepend=windows[:, :1])), axis=1)
    apart = (along[:, :, None] - along[:, None, :]) / along[:, -1:, None] + np.eye(order + 1)
    weights = 1 / apart.prod(axis=2)
    difference = (weights * (windows - windows[:, :1])).sum(axis=1)
    across = cross(np.sign(windows[:, -1] - windows[:, 0]), difference)
    return 1.4826 * float(np.median(np.abs(across) / np.linalg.norm(weights, axis=1)))
