"""A smooth outline through points, within their own scatter, with corners and straights kept."""

from collections.abc import Sequence
from itertools import groupby
from math import radians, tau
from typing import NamedTuple

import numpy as np

from camcad.geometry.arcs import lines_through
from camcad.geometry.jet import Array
from camcad.geometry.outline import Arc, Piece
from camcad.geometry.polyline import Polyline
from camcad.geometry.tracing.landmarks import landmarks, untrimmed
from camcad.geometry.tracing.pieces import ends, is_line
from camcad.geometry.tracing.region import circle_through
from camcad.geometry.tracing.scatter import scatter_of
from camcad.geometry.tracing.smoothing import Smoother

_SHARP_IN_POINTS = radians(38)
_SHARP_IN_LINES = radians(19)
_LEAST_LINES = 6


class Fit(NamedTuple):
    """`moved` is the furthest that any of the fitted `points` lies from the pieces."""

    pieces: list[Piece]
    moved: float
    points: int


def fit_points(
    points: Array, tolerance: float | None, closed: bool = True, sharp: float = _SHARP_IN_POINTS
) -> Fit:
    """No point may follow itself. A tolerance of 0 joins the points with lines."""
    if tolerance == 0:
        return _unfitted(points, closed)
    scatter, count = scatter_of(points, tolerance), len(points)
    if closed and count >= 20:
        center, radius, misses = circle_through(points)
        steps = np.abs(points - np.roll(points, 1))
        if scatter.explains(misses, 3) and steps.max() < min(4 * np.median(steps), sharp * radius):
            return Fit([Arc.about(center, center + radius, tau)], np.abs(misses).max(), count)
    kept = _spaced(points, closed, min(scatter.usual, scatter_of(points).usual))
    if tolerance is None and sharp == _SHARP_IN_LINES:
        inner = slice(None) if closed else slice(1, -1)
        corner = landmarks(kept, closed, scatter.usual, sharp).corner
        kept = kept.copy()
        kept[inner] = untrimmed(kept, corner)[inner]
    spline = Smoother(kept, closed, scatter, sharp)
    if spline.polygon:
        return _unfitted(kept, closed)
    pieces, moved = spline.fitted()
    return Fit(pieces, moved if np.array_equal(kept, points) else _far(pieces, points), count)


def fit_lines(chain: Sequence[Piece], tolerance: float | None, closed: bool = True) -> Fit:
    """A chain with each run of short lines fitted, and every other piece as it was."""
    curved = [k for k, piece in enumerate(chain) if not is_line(piece)]
    if closed and not curved:
        return fit_points(np.array([ends(p)[0] for p in chain]), tolerance, True, _SHARP_IN_LINES)
    fits, first = [], curved[0] if closed else 0
    for lines, group in groupby([*chain[first:], *chain[:first]], is_line):
        run = list(group)
        if lines and len(run) >= _LEAST_LINES:
            points = np.array([*(ends(line)[0] for line in run), ends(run[-1])[1]])
            fits.append(fit_points(points, tolerance, False, _SHARP_IN_LINES))
        else:
            fits.append(Fit(run, 0.0, 0))
    pieces = [piece for fit in fits for piece in fit.pieces]
    return Fit(pieces, max(fit.moved for fit in fits), sum(fit.points for fit in fits))


def _unfitted(points: Array, closed: bool) -> Fit:
    return Fit([*lines_through(*points.tolist(), *points[: int(closed)].tolist())], 0.0, 0)


def _spaced(points: Array, closed: bool, noise: float) -> Array:
    """Points so close that noise hides their order are replaced by their mean."""
    least = 8 * noise
    if np.abs(np.diff(points, append=points[: int(closed)])).min() >= least:
        return points
    starts, listed = [0], points.tolist()
    for k, point in enumerate(listed):
        if abs(point - listed[starts[-1]]) >= least:
            starts.append(k)
    if closed and abs(listed[starts[-1]] - listed[0]) < least:
        starts.pop()
    if len(starts) < 4:
        return points
    means = np.add.reduceat(points, starts) / np.diff(starts, append=len(points))
    if not closed:
        means[[0, -1]] = points[[0, -1]]
    return means


def _far(pieces: Sequence[Piece], points: Array) -> float:
    u = np.linspace(0, 1, max(100_000 // len(pieces), 50))
    line = Polyline(np.concatenate([piece.at(u)[0] for piece in pieces]), closed=False)
    return float(np.abs(line.nearest(points).distance).max())
