"""B-splines, rational or not, as exact pieces of an outline."""

from itertools import pairwise

import numpy as np

from camcad.geometry.jet import Array, Jet
from camcad.geometry.outline import Arc, Curve, Piece
from camcad.geometry.plane import cross, dot


def spline_pieces(degree: int, knots: Array, controls: Array, weights: Array) -> list[Piece]:
    """The spline, cut at each repeated knot that lets its direction or curvature jump."""
    first, last = knots[degree], knots[len(controls)]
    values, repeats = np.unique(knots, return_counts=True)
    cuts = values[(repeats >= degree - 1) & (values > first) & (values < last)]
    pieces: list[Piece] = []
    for start, end in pairwise([first, *cuts, last]):
        low = int(np.searchsorted(knots, start, "right")) - 1 - degree
        high = int(np.searchsorted(knots, end, "left"))
        own = controls[low:high]
        reach = np.abs(own - own[0]).max()
        if end - start <= 1e-12 * (last - first) or not reach:
            continue
        curve = _curve(degree, knots[low : high + degree + 1], own, weights[low:high])
        chord = own[-1] - own[0]
        straight = np.abs(cross(chord, own - own[0])).max() < 1e-10 * reach * abs(chord)
        if straight and dot(chord, np.diff(own)).min() >= 0:
            a, b = map(complex, curve.at(np.array([0.0, 1.0]))[0])
            pieces += [Arc.between(a, b)] if a != b else []
        else:
            pieces.append(curve)
    return pieces


def _curve(degree: int, knots: Array, controls: Array, weights: Array) -> Curve:
    from scipy.interpolate import BSpline

    # Far from the origin, derivatives would lose their digits.
    origin, rational = controls[0], bool(np.ptp(weights))
    weights = weights if rational else np.ones(len(weights))
    local = (controls - origin) * weights
    spline = BSpline(knots, np.column_stack([local.real, local.imag, weights]), degree)

    def function(t: Array) -> Jet:
        terms = [spline(t, k) if k <= degree else np.zeros((len(t), 3)) for k in range(4)]
        point = Jet(*[term[:, 0] + 1j * term[:, 1] for term in terms])
        return (point / Jet(*[term[:, 2] for term in terms]) if rational else point) + origin

    return Curve(function, float(knots[degree]), float(knots[-degree - 1]), len(controls))
