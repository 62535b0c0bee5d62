"""A linear or a rocking cam may be given by its working edge alone; this closes it behind."""

from cmath import phase
from collections.abc import Callable
from itertools import pairwise
from math import tau

import numpy as np

from camcad.geometry.jet import Array
from camcad.geometry.outline import Arc, Piece
from camcad.geometry.plane import cross
from camcad.geometry.tracing.region import extent_of

Backing = Callable[[complex, complex, Array], list[Piece]]
"""Given the edge's first and last point, and points along it: pieces from the last to the first."""

NOTE = "its line is open, and is closed behind, away from the follower"


def below(first: complex, last: complex, points: Array) -> list[Piece]:
    floor = 1j * (points.imag.min() - 0.1 * extent_of(points))
    corners = [last, last.real + floor, first.real + floor, first]
    return [Arc.between(complex(a), complex(b)) for a, b in pairwise(corners)]


def round_axis(axis: complex, first: complex, last: complex, points: Array) -> list[Piece]:
    spokes = points - axis
    way = 1 if cross(spokes[:-1], spokes[1:]).sum() > 0 else -1
    radius = float(np.abs(spokes).min()) / 2
    if not radius:
        return [Arc.between(last, first)]
    start = axis + radius * (last - axis) / abs(last - axis)
    hub = Arc.about(axis, start, way * (way * phase((first - axis) / (last - axis)) % tau or tau))
    return [Arc.between(last, start), hub, Arc.between(hub.end, first)]
