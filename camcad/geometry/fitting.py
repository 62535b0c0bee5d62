"""A smooth outline through points, within their own scatter, with corners and straights kept.

One quintic spline is fitted by least squares. It has repeated knots at the joints, and gains
single ones only where it misses the points by more than their scatter explains.
"""

from collections.abc import Sequence
from itertools import groupby, pairwise
from math import radians, tau
from typing import Any, NamedTuple

import numpy as np

from camcad.geometry.jet import Array
from camcad.geometry.landmarks import BEND, CORNER, DEGREE, Run, landmarks
from camcad.geometry.nurbs import spline_pieces
from camcad.geometry.outline import SMOOTH_JOINT, Arc, Piece
from camcad.geometry.pieces import Affine, ends, is_line
from camcad.geometry.plane import cross
from camcad.geometry.polyline import Polyline
from camcad.geometry.region import circle_through
from camcad.geometry.scatter import Scatter, scatter_of

_SHARP_IN_POINTS = radians(38)
_SHARP_IN_LINES = radians(19)
_LEAST_LINES = 6
_FIRM, _FAINT = 1e3, 1e-4  # Weights, where a point has 1.


class Fit(NamedTuple):
    """`moved` is the furthest that any of the `count` fitted points lies from the pieces."""

    pieces: list[Piece]
    moved: float
    count: int


def fit_points(
    points: Array, tolerance: float | None, closed: bool = True, sharp: float = _SHARP_IN_POINTS
) -> Fit:
    """No point may follow itself. A tolerance of 0 joins the points with lines."""
    if tolerance == 0:
        return Fit(_lines(points, closed), 0.0, 0)
    scatter, count = scatter_of(points, tolerance), len(points)
    if closed and count >= 20:
        center, radius, misses = circle_through(points)
        steps = np.abs(points - np.roll(points, 1))
        if scatter.explains(misses, 3) and steps.max() < min(4 * np.median(steps), sharp * radius):
            return Fit([Arc.about(center, center + radius, tau)], np.abs(misses).max(), count)
    kept = _spaced(points, closed, min(scatter.usual, scatter_of(points).usual))
    spline = _Spline(kept, closed, scatter, sharp)
    if spline.polygon:
        return Fit(_lines(kept, closed), 0.0, 0)
    pieces, moved = spline.fitted()
    return Fit(pieces, moved if len(kept) == count else max(moved, _far(pieces, points)), count)


def fit_lines(chain: Sequence[Piece], tolerance: float | None) -> Fit:
    """A closed chain with each run of short lines fitted, and every other piece as it was."""
    curved = [k for k, piece in enumerate(chain) if not is_line(piece)]
    if not curved:
        return fit_points(np.array([ends(p)[0] for p in chain]), tolerance, True, _SHARP_IN_LINES)
    fits = []
    for lines, group in groupby([*chain[curved[0] :], *chain[: curved[0]]], is_line):
        run = list(group)
        if lines and len(run) >= _LEAST_LINES:
            points = np.array([*(ends(line)[0] for line in run), ends(run[-1])[1]])
            fits.append(fit_points(points, tolerance, False, _SHARP_IN_LINES))
        else:
            fits.append(Fit(run, 0.0, 0))
    pieces = [piece for fit in fits for piece in fit.pieces]
    return Fit(pieces, max(fit.moved for fit in fits), sum(fit.count for fit in fits))


def _lines(points: Array, closed: bool) -> list[Piece]:
    corners = [*points.tolist(), *points[: int(closed)].tolist()]
    return [Arc.between(a, b) for a, b in pairwise(corners)]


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


class _Spline:
    """A closed list is held with its first point again at its end."""

    def __init__(self, points: Array, closed: bool, scatter: Scatter, sharp: float) -> None:
        self._closed, self._scatter = closed, scatter
        corner, straight, lengths = landmarks(points, closed, scatter.usual, sharp)
        self.polygon = bool(corner.all())
        marked = corner | straight | np.roll(straight, 1)
        order = np.arange(len(points))
        if closed:
            first = np.argmax(marked) if marked.any() else self._calmest(points, lengths)
            order = np.append(np.roll(order, -first), first)
        self._origin = points[order[0]]
        self._points = points[order] - self._origin
        self._along = along = np.append(0, np.cumsum(lengths[order[:-1]]))
        marks = np.flatnonzero(marked[order])
        self._joints = {along[k]: CORNER if corner[order[k]] else BEND for k in marks}
        self._knots = {0.0, along[-1]}
        for start, end in pairwise(sorted({0, *marks, len(order) - 1})):
            if end - start > DEGREE:
                self._survey(slice(start, end + 1))
        cuts = sorted({0.0, along[-1], *(t for t, kind in self._joints.items() if kind <= BEND)})
        self._straights = [span for span in pairwise(cuts) if self._is_straight(*span)]

    def _calmest(self, points: Array, lengths: Array) -> int:
        """A point far from any joint, at which to open the loop."""
        stretches = Run(points, np.cumsum(lengths) - lengths, self._scatter).stretches()
        k = int(np.argmax(np.diff(stretches)))
        return (stretches[k] + stretches[k + 1]) // 2

    def _survey(self, window: slice) -> None:
        along = self._along[window]
        run = Run(self._points[window], along, self._scatter)
        stretches = run.stretches()
        joints = dict(run.joints(stretches))
        self._joints |= joints
        fixed = np.array([along[0], *joints, along[-1]])
        for start, end in pairwise(stretches):
            middle = along[(start + end) // 2]
            if np.abs(fixed - middle).min() > (along[end] - along[start]) / 4:
                self._knots.add(middle)

    def _between(self, start: float, end: float) -> Array:
        first = np.searchsorted(self._along, start)
        return self._points[first : np.searchsorted(self._along, end, "right")]

    def _is_straight(self, start: float, end: float) -> bool:
        points = self._between(start, end)
        if len(points) < 3:
            return True
        centred = points - points.mean()
        return self._scatter.explains(cross(np.sign(np.sqrt(centred @ centred)), centred), 2)

    def fitted(self) -> tuple[list[Piece], float]:
        for _ in range(60):
            places = np.array(sorted({*self._knots, *self._joints}))
            knots, controls, misses = self._solve(places)
            fresh = self._further_knots(places, misses)
            if not len(fresh):
                break
            self._knots.update(fresh)
        pieces, moved = [], float(np.abs(misses).max())
        for piece in spline_pieces(DEGREE, knots, controls, np.ones(len(controls))):
            simple, miss = self._simplified(piece)
            pieces.append(simple)
            moved = max(moved, miss)
        return [Affine(shift=complex(self._origin)).moved(piece) for piece in pieces], moved

    def _solve(self, places: Array) -> tuple[Array, Array, Array]:
        """The knots, the control points, and how far each point lies across the curve."""
        from scipy import sparse
        from scipy.interpolate import BSpline
        from scipy.sparse.linalg import splu

        along, period = self._along, self._along[-1]
        knots = np.repeat(places, [DEGREE + 1 - self._joints.get(t, DEGREE) for t in places])
        if self._closed:
            once = knots[knots < period]
            count, index = len(once), np.arange(-DEGREE, len(once) + DEGREE + 1)
            index += np.count_nonzero(once == 0) - 1
            knots = once[index % count] + period * (index // count)
        else:
            knots = np.concatenate([[0], knots, [period]])
            count = len(knots) - DEGREE - 1

        def basis(t: Array) -> Any:
            rows = BSpline.design_matrix(t, knots, DEGREE)
            return sparse.csr_array((rows.data, rows.indices % count, rows.indptr), (len(t), count))

        # Differences within each span hold a straight side straight, and settle what the points
        # leave open in favour of an even curvature.
        widths, middles = np.diff(places), (places[1:] + places[:-1]) / 2
        inside = basis((places[:-1, None] + widths[:, None] * np.linspace(0.01, 0.99, 6)).ravel())
        spacing = np.diff(along)[np.searchsorted(along, middles) - 1]
        straight = np.searchsorted(np.ravel(self._straights), middles) % 2
        penalties = [
            sparse.kron(sparse.diags_array(weight), np.diff(np.eye(6), order, axis=0)) @ inside
            for order, weight in (
                (2, _FIRM * straight),
                (3, _FAINT * np.minimum(5 * spacing / widths, 10) ** 3),
            )
        ]
        weights = np.ones(len(along))
        weights[[0, -1]] = 0.5**0.5 if self._closed else _FIRM
        matrix = sparse.vstack([sparse.diags_array(weights) @ basis(along), *penalties]).tocsr()
        wanted = np.zeros((matrix.shape[0], 2))
        wanted[: len(along)] = (self._points * weights).view(float).reshape(-1, 2)
        solver, found = splu((matrix.T @ matrix).tocsc()), np.zeros((count, 2))
        for _ in range(3):  # Wins back the digits that the normal equations lose.
            found += solver.solve(matrix.T @ (wanted - matrix @ found))
        controls = (found[:, 0] + 1j * found[:, 1])[np.arange(len(knots) - DEGREE - 1) % count]
        spline = BSpline(knots, controls, DEGREE)
        off = (self._points - spline(along)) * np.sign(spline(along, 1)).conjugate()
        # A small slip along the curve is no miss, but a large one cuts a corner.
        slip = np.abs(off.real) - 0.05 * np.gradient(along) - self._scatter.most
        return knots, controls, np.where(slip > np.abs(off.imag), slip, off.imag)

    def _further_knots(self, places: Array, misses: Array) -> Array:
        """The middle point of each span that misses too far, or else of those beside it."""
        along, scatter, count = self._along, self._scatter, len(places) - 1
        span = np.minimum(np.searchsorted(places, along, "right") - 1, count - 1)
        bad = np.bincount(span, np.abs(misses) > scatter.most, count) > 0
        if scatter.random:
            third = 3 * span + (2.999 * (along - places[span]) / np.diff(places)[span]).astype(int)
            sums, sizes = (np.bincount(third, w, 3 * count) for w in (misses, None))
            bad |= (np.abs(sums) > 3 * scatter.usual * np.sqrt(sizes)).reshape(-1, 3).any(axis=1)
        margin = 1e-3 * np.diff(places)
        first = np.searchsorted(along, places[:-1] + margin)
        last = np.searchsorted(along, places[1:] - margin) - 1
        middles = (places[1:] + places[:-1]) / 2
        free = (first <= last) & (np.searchsorted(np.ravel(self._straights), middles) % 2 == 0)
        stuck = bad & ~free
        for _ in range(3):
            stuck = np.roll(stuck, 1) | np.roll(stuck, -1)
            bad |= stuck
            stuck &= ~free
        return along[(first + last)[bad & free] // 2]

    def _simplified(self, piece: Piece) -> tuple[Piece, float]:
        """A line or an arc in place of a piece that is one, and how far that misses its points."""
        if isinstance(piece, Arc):
            return piece, 0.0
        point, tangent = piece.at(np.array([0.0, 0.5, 1.0])).terms[:2]
        start, middle, end = map(complex, point)
        if (piece.first, piece.last) in self._straights:
            return Arc.between(start, end), 0.0
        turn = 2 * float(np.angle((end - middle) / (middle - start)))
        points = self._between(piece.first, piece.last)
        if not 1e-3 < abs(turn) < tau - 0.1 or len(points) < 4:
            return piece, 0.0
        arc = Arc.between(start, end, turn)
        misses = np.abs(points - arc.center) - arc.radius
        kinks = np.abs(np.angle(arc.at(np.array([0.0, 1.0]))[1] / tangent[::2]))
        smooth = [self._joints.get(t) != CORNER for t in (piece.first, piece.last)]
        if self._scatter.explains(misses, 0) and (kinks * smooth).max() < SMOOTH_JOINT / 20:
            return arc, float(np.abs(misses).max())
        return piece, 0.0
