"""A smooth motion from the rows of a lift table: flat dwells, with splines between them."""

from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise
from math import degrees, radians
from operator import attrgetter

import numpy as np
from scipy.interpolate import BSpline

from camcad.geometry.jet import Array, Jet
from camcad.motion.fitted.dwells import Dwell, find_dwells
from camcad.motion.fitted.knots import best_fit
from camcad.motion.fitted.limits import within
from camcad.motion.fitted.spline import Fit, Flank
from camcad.motion.laws import Stretch
from camcad.motion.piecewise import HAIR, Motion, Piece, Segment

_MOST_DOUBTS = 12
_EVIDENCE = 20.0
"""By how much a doubtful dwell must better the score. A false one notches the acceleration."""
_middle = attrgetter("middle")


@dataclass(frozen=True)
class Rows:
    """Lifts at angles in radians, in order, within a cycle from 0 to `span`."""

    phi: Array
    lift: Array
    span: float
    closed: bool


def fit_motion(rows: Rows, noise: float, tolerance: float) -> Motion:
    """In the lifts' own units. The caller checks that a very tight tolerance could be kept."""
    stroke = float(np.ptp(rows.lift))
    band = min(tolerance, max(stroke / 20, 5 * noise))
    dwells = _dwells(rows, band)

    @cache
    def fitted(before: Dwell | None, after: Dwell | None) -> tuple[Flank, Fit]:
        flank = _flank(rows, noise, before, after)
        return flank, best_fit(flank, rows.span)

    def score(chosen: list[Dwell]) -> float:
        return sum(fitted(*pair)[1].score for pair in _neighbours(rows, chosen))

    for doubtful in [dwell for dwell in dwells if not dwell.certain][:_MOST_DOUBTS]:
        others = [dwell for dwell in dwells if dwell is not doubtful]
        if score(others) < score(dwells) + _EVIDENCE:
            dwells = others

    lowest = float(rows.lift.min())
    floors = [dwell.level for dwell in dwells if dwell.level <= lowest + band]
    floor = min(floors, default=0.0 if lowest >= -band else -np.inf)

    def limited(chosen: list[Dwell]) -> list[Fit]:
        return [within(*fitted(*pair), tolerance, floor) for pair in _neighbours(rows, chosen)]

    fits = limited(dwells)
    if not floors and any(np.abs(fit.errors).max() > tolerance for fit in fits):
        # A sharp V that touches the base circle: come to rest at its tip.
        tip = (float(rows.phi[rows.lift.argmin()]),) * 2
        fits = limited(sorted([*dwells, Dwell(lowest, tip, tip, tip, True)], key=_middle))
    pieces, segments = _laid_out(rows, fits, dwells[0].level if dwells else 0.0)
    return Motion(pieces, rows.closed, 1.0, segments)


def _dwells(rows: Rows, band: float) -> list[Dwell]:
    phi, lift = rows.phi, rows.lift
    if not rows.closed:
        return find_dwells(phi, lift, band)
    # Begin on a flank, so that no dwell is cut in two.
    first = int(np.abs(lift - np.roll(lift, 1)).argmax())
    turns, index = np.divmod(np.arange(first - 1, first + len(phi) + 1), len(phi))
    dwells = find_dwells(phi[index] + rows.span * turns, lift[index], band)
    return sorted((d.shifted(-(d.middle // rows.span) * rows.span) for d in dwells), key=_middle)


def _neighbours(rows: Rows, dwells: list[Dwell]) -> list[tuple[Dwell | None, Dwell | None]]:
    """The dwells on either side of each flank."""
    if not dwells:
        return [(None, None)]
    if rows.closed:
        return list(pairwise([*dwells, dwells[0].shifted(rows.span)]))
    opening = [] if dwells[0].holds[0] <= rows.phi[0] else [None]
    closing = [] if dwells[-1].holds[1] >= rows.phi[-1] else [None]
    return list(pairwise([*opening, *dwells, *closing]))


def _flank(rows: Rows, noise: float, before: Dwell | None, after: Dwell | None) -> Flank:
    phi, lift = rows.phi, rows.lift
    if rows.closed and not before:
        # A flank's side is the least likely place for a jump, which a seam would hide.
        first = int(np.abs(lift - lift.min() - 0.3 * np.ptp(lift)).argmin())
        turns, index = np.divmod(np.arange(first, first + len(phi)), len(phi))
        return Flank(phi[index] + rows.span * turns, lift[index], noise, None, None, True)
    if rows.closed:
        phi, lift = np.concatenate([phi + k * rows.span for k in range(-1, 3)]), np.tile(lift, 4)
    start, end = before.middle if before else -np.inf, after.middle if after else np.inf
    inside = (phi >= start - HAIR) & (phi < end - HAIR)
    return Flank(phi[inside], lift[inside], noise, before, after, rows.closed)


def _laid_out(
    rows: Rows, fits: list[Fit], level: float
) -> tuple[tuple[Piece, ...], tuple[Segment, ...]]:
    """The splines, cut to the cycle, with a dwell wherever there is none."""
    turns = (-2, -1, 0, 1) if rows.closed else (0,)
    pieces: list[Piece] = []
    segments: list[Segment] = []
    angle = 0.0

    def rest(until: float) -> None:
        if until - angle > 100 * HAIR:
            pieces.append(Piece(angle, until, Stretch(angle, until, (level,))))
            segments.append(Segment("dwell", "", degrees(angle), degrees(until), 0.0))

    level = float(fits[0].curve.c[0]) if fits else level
    for shift, fit in ((turn * rows.span, fit) for turn in turns for fit in fits):
        start, end = np.clip(fit.knots[[0, -1]] + shift, 0, rows.span).tolist()
        if end - start > 100 * HAIR:
            rest(start)
            start = pieces[-1].end if pieces else 0.0
            function = partial(_on_spline, fit.curve, shift)
            pieces.append(Piece(start, end, function, _detail(fit.knots) + shift))
            change = float(fit.curve(end - shift) - fit.curve(start - shift))
            segments.append(Segment("table", "", degrees(start), degrees(end), change))
            angle = end
        if end < rows.span / 2 or end == angle:
            level = float(fit.curve.c[-1])
    rest(rows.span)
    pieces[-1] = replace(pieces[-1], end=rows.span)
    return tuple(pieces), tuple(segments)


def _on_spline(curve: BSpline, shift: float, phi: Array, order: int) -> Jet:
    return Jet(*(curve(phi - shift, k) for k in range(order + 1)))


def _detail(knots: Array) -> Array:
    narrow = np.diff(knots) < radians(1)
    return np.linspace(knots[:-1][narrow], knots[1:][narrow], 4, endpoint=False).ravel()
