"""The least-squares quintic spline through rows of a lift table, on given knots."""

from dataclasses import dataclass
from functools import cached_property
from math import log, tau

import numpy as np
from scipy.interpolate import BSpline
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve

from camcad.geometry.jet import Array
from camcad.motion.fitted.dwells import Dwell

DEGREE = 5
_SUPPORT = DEGREE + 1
_AT_REST = 3  # So many equal coefficients leave no velocity and no acceleration at an end.
_STIFFNESS = 1e-5  # Just enough to settle spans that hold too few rows.
_DENSE = 250


@dataclass(frozen=True, eq=False)
class Flank:
    """The rows from the middle of one dwell to the middle of the next.

    Without a dwell an end is free, or on a `closed` cycle meets the other end.
    """

    phi: Array
    lift: Array
    noise: float
    before: Dwell | None
    after: Dwell | None
    closed: bool

    @property
    def periodic(self) -> bool:
        return self.closed and self.before is None

    @cached_property
    def departures(self) -> list[tuple[float, float]]:
        """For each end, the way that the lift leaves its dwell, and where it is clear of it."""
        found = []
        for dwell, way in ((self.before, 1), (self.after, -1)):
            away = self.lift[::way] - (dwell.level if dwell else 0.0)
            clear = int(np.argmax(np.abs(away) >= min(40 * self.noise, np.abs(away).max() / 2)))
            found.append((float(np.sign(away[clear])), float(self.phi[::way][clear])))
        return found


@dataclass(frozen=True, eq=False)
class Fit:
    """`knots` include both ends, once each. `errors` are the curve less the rows."""

    knots: Array
    curve: BSpline
    errors: Array
    noise: float

    @cached_property
    def misfit(self) -> float:
        return float(self.errors @ self.errors) / self.noise**2

    @property
    def score(self) -> float:
        """Schwarz's criterion: a knot must explain more than noise would. Less is better."""
        return self.misfit + max(log(len(self.errors)), 4.0) * len(self.knots)


def fit_spline(
    flank: Flank, knots: Array, weights: Array | None = None, held: Array | None = None
) -> Fit:
    """`held` lists (angle, lift) points through which the curve must pass."""
    start, end = knots[0], knots[-1]
    vector, unknown, values = _layout(flank, knots)
    count = len(unknown)
    # Six neighbouring basis functions never overlap their namesakes, so six curves give them all.
    basis = BSpline.construct_fast(vector, np.eye(_SUPPORT)[np.arange(count) % _SUPPORT], DEGREE)
    widths = np.repeat(np.diff(knots), 3)
    probes = np.repeat(knots[:-1], 3) + widths * np.tile([0.1, 0.5, 0.9], len(knots) - 1)
    held = np.zeros((0, 2)) if held is None else held
    at = np.concatenate([np.clip(flank.phi, start, end), held[:, 0]])
    scale = np.ones(len(flank.phi)) if weights is None else weights
    scale = np.concatenate([scale, np.full(len(held), 1e3 * scale.max())])
    rows = np.vstack(
        [basis(at) * scale[:, None], basis(probes, 3) * (_STIFFNESS * widths**3)[:, None]]
    )
    wanted = np.concatenate([np.append(flank.lift, held[:, 1]) * scale, np.zeros(len(probes))])
    span = np.searchsorted(knots[1:-1], np.concatenate([at, probes]), "right")[:, None]
    columns = span + (np.arange(_SUPPORT) - span) % _SUPPORT

    while True:
        free = unknown >= 0
        rest = wanted - (rows * np.where(free, 0.0, values)[columns]).sum(axis=1)
        if free.any():
            places = np.unique(unknown[free], return_inverse=True)[1]
            index = np.zeros(count, dtype=int)
            index[free] = places
            values[free] = _least_squares(rows * free[columns], index[columns], rest)[places]
        if not _pin_overshoot(flank, vector, unknown, values):
            break
    curve = BSpline.construct_fast(vector, values, DEGREE)
    return Fit(knots, curve, curve(at[: len(flank.phi)]) - flank.lift, flank.noise)


def _layout(flank: Flank, knots: Array) -> tuple[Array, Array, Array]:
    """The full knot vector; each coefficient's unknown, or -1; and the known coefficients."""
    spans = len(knots) - 1
    unknown, values = np.arange(spans + DEGREE), np.zeros(spans + DEGREE)
    if flank.periodic:
        turns, index = np.divmod(np.arange(-DEGREE, spans + _SUPPORT), spans)
        return knots[index] + tau * turns, unknown % spans, values
    for dwell, part in ((flank.before, slice(_AT_REST)), (flank.after, slice(-_AT_REST, None))):
        if dwell:
            unknown[part], values[part] = -1, dwell.level
    return np.concatenate([[knots[0]] * DEGREE, knots, [knots[-1]] * DEGREE]), unknown, values


def _pin_overshoot(flank: Flank, vector: Array, unknown: Array, values: Array) -> bool:
    """A spline keeps to the side of a level on which its coefficients lie; hold those near a
    dwell to the side on which the rows leave it. Tells whether any had strayed."""
    pinned = False
    for dwell, way, (side, clear) in zip(
        (flank.before, flank.after), (1, -1), flank.departures, strict=True
    ):
        if dwell:
            centres = vector[_AT_REST:-_AT_REST]
            near = way * (centres - clear) < 0
            near[::way][_AT_REST] = True
            strayed = near & (unknown >= 0) & (side * (values - dwell.level) < 0)
            unknown[strayed], values[strayed] = -1, dwell.level
            pinned |= bool(strayed.any())
    return pinned


def _least_squares(rows: Array, columns: Array, wanted: Array) -> Array:
    """Each row of the matrix is given by its few entries and their columns."""
    size = int(columns.max()) + 1
    if size <= _DENSE and len(rows) < 20_000:
        places = columns[:, :, None] * size + columns[:, None, :]
        products = rows[:, :, None] * rows[:, None, :]
        normal = np.bincount(places.ravel(), products.ravel(), size**2).reshape(size, size)
        right = np.bincount(columns.ravel(), (rows * wanted[:, None]).ravel(), size)
        return np.linalg.solve(normal, right)
    lines = np.repeat(np.arange(len(rows)), _SUPPORT)
    matrix = coo_array((rows.ravel(), (lines, columns.ravel()))).tocsr()
    return np.atleast_1d(spsolve((matrix.T @ matrix).tocsc(), matrix.T @ wanted))
