"""One quintic spline through points, by least squares.

It has repeated knots at the joints, and gains single ones only where it misses the points by
more than their scatter explains.
"""

from itertools import pairwise
from math import tau
from typing import Any

import numpy as np

from camcad.geometry.jet import Array
from camcad.geometry.outline import SMOOTH_JOINT, Arc, Piece
from camcad.geometry.plane import cross
from camcad.geometry.tracing.landmarks import BEND, CORNER, DEGREE, JERK, Run, landmarks
from camcad.geometry.tracing.nurbs import spline_pieces
from camcad.geometry.tracing.pieces import Affine, ends, is_line
from camcad.geometry.tracing.region import extent_of
from camcad.geometry.tracing.scatter import Scatter

_SLIGHT = 0.015  # A curvature, times the size.
_FIRM, _FAINT = 1e3, 1e-4  # Weights, where a point has 1.


class Smoother:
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
        for start, end in pairwise(stretches[:-1] if len(stretches) > 2 else stretches):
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
        for _ in range(200):
            places = np.array(sorted({*self._knots, *self._joints}))
            knots, controls, misses = self._solve(places)
            fresh = self._further_knots(places, misses)
            if not len(fresh) and not self._soften(knots, controls):
                break
            self._knots.update(fresh)
        pieces, moved = [], float(np.abs(misses).max())
        for piece in spline_pieces(DEGREE, knots, controls, np.ones(len(controls))):
            simple, miss = self._simplified(piece)
            pieces.append(simple)
            moved = max(moved, miss)
        if self._closed and 0 not in self._joints and is_line(pieces[0]) and is_line(pieces[-1]):
            pieces[0] = Arc.between(ends(pieces.pop())[0], ends(pieces[0])[1])
        return [Affine(shift=complex(self._origin)).moved(piece) for piece in pieces], moved

    def _soften(self, knots: Array, controls: Array) -> bool:
        """Take back each jump in curvature that came out too slight to believe; whether any did."""
        from scipy.interpolate import BSpline

        spline, hair = BSpline(knots, controls, DEGREE), 1e-9 * self._along[-1]
        least, fixed = (
            _SLIGHT / extent_of(self._points),
            {0.0, self._along[-1], *np.ravel(self._straights)},
        )
        slight = [
            t
            for t, kind in self._joints.items()
            if kind == BEND and t not in fixed
            if abs(spline(t + hair, 2) - spline(t - hair, 2)) < least
        ]
        self._joints |= dict.fromkeys(slight, JERK)
        return bool(slight)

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
            bad |= (np.abs(sums) > 2.5 * scatter.usual * np.sqrt(sizes)).reshape(-1, 3).any(axis=1)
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
        # A wide span's error spills into the narrow ones near it, so it is cut first.
        widths = np.diff(places) * (bad & free)
        widest = np.max([np.roll(widths, shift) for shift in range(-4, 5)], axis=0)
        return along[(first + last)[widths > 0.55 * widest] // 2]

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
