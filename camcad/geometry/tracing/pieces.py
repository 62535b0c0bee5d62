"""Cutting, moving and mending the pieces of an outline."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from camcad.geometry.arcs import portion
from camcad.geometry.jet import Array, Jet
from camcad.geometry.outline import Arc, Curve, Piece


class Affine(NamedTuple):
    """Maps z to `direct` z + `mirrored` conj(z) + `shift`."""

    direct: complex = 1
    mirrored: complex = 0
    shift: complex = 0

    @staticmethod
    def of_axes(x: complex, y: complex, origin: complex) -> "Affine":
        return Affine((x - 1j * y) / 2, (x + 1j * y) / 2, origin)

    def moved(self, piece: Piece) -> Piece:
        """An arc stays an arc unless it is stretched into an ellipse."""
        direct, mirrored, shift = self
        if self == (1, 0, 0):
            return piece
        small, large = sorted((abs(direct), abs(mirrored)))
        if isinstance(piece, Arc) and (not piece.turn or small <= 1e-12 * large):
            start = direct * piece.start + mirrored * piece.start.conjugate() + shift
            heading = direct * piece.heading + mirrored * piece.heading.conjugate()
            turn = piece.turn if abs(direct) == large else -piece.turn
            return Arc(start, heading / abs(heading), piece.length * abs(heading), turn)

        def function(u: Array) -> Jet:
            point = piece.at(u)
            return point * direct + point.conjugate() * mirrored + shift

        return Curve(function, 0.0, 1.0, piece.detail if isinstance(piece, Curve) else 16)


def is_line(piece: Piece) -> bool:
    return isinstance(piece, Arc) and not piece.turn


def ends(piece: Piece) -> tuple[complex, complex]:
    if isinstance(piece, Arc):
        return piece.start, piece.end
    start, end = piece.at(np.array([0.0, 1.0]))[0]
    return complex(start), complex(end)


def rough_points(piece: Piece) -> Array:
    """Evenly spaced in u, both ends included: enough to tell sizes and insides."""
    if is_line(piece):
        return np.array(ends(piece))
    count = 4 + int(12 * abs(piece.turn)) if isinstance(piece, Arc) else max(4 * piece.detail, 16)
    return piece.at(np.linspace(0, 1, count + 1))[0]


def part(piece: Piece, first: float, last: float) -> Piece:
    """The stretch from one value of u to a higher one."""
    if isinstance(piece, Curve):
        span = piece.last - piece.first
        return replace(piece, first=piece.first + span * first, last=piece.first + span * last)
    return portion(piece, first, last)


def mended(chain: Sequence[Piece], slack: float) -> tuple[list[Piece], float]:
    """A closed chain with each gap wider than `slack` shut, and the widest gap.

    A line gives way before a curve, and a curve before an arc.
    """
    places = [list(ends(piece)) for piece in chain]
    stiffness = [0 if is_line(p) else 1 if isinstance(p, Curve) else 2 for p in chain]
    moved, widest = set(), 0.0
    for k in range(len(chain)):
        before = (k - 1) % len(chain)
        gap = abs(places[k][0] - places[before][1])
        if gap > slack:
            widest = max(widest, gap)
            yields, end, holds = (
                (k, 0, before) if stiffness[k] < stiffness[before] else (before, 1, k)
            )
            places[yields][end] = places[holds][1 - end]
            moved.add(yields)
    return [_stretched(p, *places[k]) if k in moved else p for k, p in enumerate(chain)], widest


def _stretched(piece: Piece, start: complex, end: complex) -> Piece:
    if isinstance(piece, Arc):
        if start == end:
            return Arc.about(piece.center, piece.start, float(np.copysign(2 * np.pi, piece.turn)))
        return Arc.between(start, end, piece.turn)
    old_start, old_end = ends(piece)

    def function(u: Array) -> Jet:
        share = Jet.variable(u, 3)
        return piece.at(u) + (1 - share) * (start - old_start) + share * (end - old_end)

    return Curve(function, 0.0, 1.0, piece.detail)
