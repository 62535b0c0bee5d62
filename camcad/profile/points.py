"""The profile at the file's step: the paper's characteristic points, or the envelope's own."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, degrees, floor, log10

import numpy as np

from camcad.errors import MechanismError
from camcad.geometry.faces import Round
from camcad.geometry.grid import Grid, describe
from camcad.geometry.jet import Array
from camcad.geometry.polyline import Polyline
from camcad.kinematics.rig import Surface
from camcad.profile.analysis import Analysis
from camcad.profile.corners import corners, distinct, with_corners
from camcad.profile.state import Course
from camcad.profile.synthesis import Synthesis

CHUNK = 20_000
"""Angles solved at a time, so that memory does not grow with a fine step."""


@dataclass(frozen=True)
class Profile:
    """One surface as it is written, rounded to six decimals, in the cam's axes.

    `points` are the rows of the value table, at `phi` in radians. `drawn` is the line to draw:
    the same points with any corners filled in, or an analysed cam's whole outline.
    `sense` is 1 where `drawn` runs with the material on its left.
    """

    surface: Surface
    closed: bool
    phi: Array
    unrounded: Array
    drawn: Array
    sense: int

    @cached_property
    def points(self) -> Array:
        return self.unrounded.round(6)


def chunks(phi: Array, overlap: int = 0) -> list[Array]:
    return [phi[k : k + CHUNK + overlap] for k in range(0, len(phi) - overlap, CHUNK)]


def exact(course: Synthesis, surface: Surface, phi: Array) -> Profile:
    """`phi` runs from 0 to the end of the cycle, both included."""
    rows = _finite(course, np.concatenate([course.envelope(part, surface) for part in chunks(phi)]))
    first = int(course.grid.closed)
    found = corners(course, course.rig.surfaces.index(surface))
    return _designed(course, surface, phi, rows, with_corners(phi[first:], rows[first:], found))


def characteristic(course: Synthesis, surface: Surface, phi: Array, crossings: Array) -> Profile:
    """`crossings` belong to phi[1:], and lie half a step before it."""
    if not np.isfinite(crossings).all():
        _refuse_step(course, surface, phi, ~np.isfinite(crossings))
    crossings, places = _finite(course, crossings), (phi[1:] + phi[:-1]) / 2
    start, end = course.envelope(phi[[0, -1]], surface)
    # Two positions on either side of a corner cross inside the one at the corner.
    kept = np.ones(len(places), dtype=bool)
    found = corners(course, course.rig.surfaces.index(surface))
    for corner in found:
        kept &= np.abs(places - corner.phi) > phi[1] / 2 - 1e-8
    places, points = places[kept], crossings[kept]
    if not course.grid.closed:
        places, points = np.r_[0, places, phi[-1]], np.r_[start, points, end]
    drawn = with_corners(places, points, found)
    return _designed(course, surface, phi, np.append(start, crossings), drawn)


def _designed(
    course: Synthesis, surface: Surface, phi: Array, rows: Array, drawn: Array
) -> Profile:
    """A closed cycle's table leaves out the row at 0, which is also its last."""
    closed, sense = course.grid.closed, course.sense * surface.side
    first = int(closed)
    return Profile(surface, closed, phi[first:], rows[first:], drawn.round(6), sense)


def analysed(course: Analysis, phi: Array) -> Profile:
    """The contact points at each step; a closed cycle's first is also its last."""
    steps = phi[:-1] if course.grid.closed else phi
    points = np.concatenate([course.at(part).contacts[0].point[0] for part in chunks(steps)])
    if course.grid.closed:
        phi, points = phi[1:], np.roll(points, -1)
    outline = course.outline
    drawn = distinct(outline.points if outline.closed else outline.edge.vertices)
    return Profile(course.surface, outline.closed, phi, points, drawn.round(6), 1)


def surveyed(course: Course, index: int) -> Polyline:
    """The true surface as a close polyline, whatever the step."""
    if isinstance(course, Analysis):
        return course.outline.edge
    contact = course.survey.contacts[index]
    points = with_corners(course.grid.phi, contact.point[0], corners(course, index))
    return Polyline(points[:: course.sense * contact.surface.side], course.grid.closed)


def round_step(most: float, span: float) -> float:
    """The largest handy step, in degrees, that is at most `most` and divides the cycle."""
    decade = 10.0 ** floor(log10(most))
    for factor in (5, 2, 1, 0.5, 0.2, 0.1):
        step = factor * decade
        if step <= most and abs(span / step - round(span / step)) < 1e-6:
            return float(f"{step:.3g}")
    return span / ceil(span / most)


def _finite(course: Course, points: Array) -> Array:
    """Pull in the points of an undercut that runs off to infinity, so that it can be drawn."""
    limit = 50 * course.size
    wild = ~(np.abs(points) <= limit)
    return np.where(wild, limit * np.nan_to_num(np.sign(points)), points) if wild.any() else points


def _refuse_step(course: Synthesis, surface: Surface, phi: Array, missing: Array) -> None:
    grid = Grid.plain(phi[1:], course.grid.closed)
    cure = "a smaller step"
    if isinstance(surface.face, Round):
        path = course.rig.relative(course.survey.poses, surface).place(surface.face.center)
        most = degrees(abs(surface.face.radius) / np.abs(path[1]).max())
        cure = f"step: {round_step(most, round(degrees(phi[-1]), 6)):g}"
    raise MechanismError(
        f"a step of {degrees(phi[1]):g}° is too coarse: consecutive positions of the follower do "
        f"not cross {describe(grid.spans(missing))}; use {cure}, or method: exact",
        "step",
    )
